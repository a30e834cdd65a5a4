"""Three years of a small retailer. A step is one working day: people act, the nightly work runs, and all is checked.

The seed and the number of steps decide everything, so the same two replay the same history.
"""

import os
from collections import Counter, deque
from functools import partial
from math import inf
from random import Random
from unittest.mock import patch

from django.test import override_settings

from kenshin.billing import operations
from kenshin.billing.corrections import deciding, finding
from kenshin.common.calendar import DAY
from kenshin.common.refusal import Refusal
from kenshin.notifications import sending, sweeping
from tests.simulation import books, desk, office
from tests.simulation.crashes import cut_off
from tests.simulation.notices import Postbag
from tests.simulation.world import DAYS, FIRST_DAY, NothingToDo, World

ACTIONS_A_STEP = 6


class Simulation:
    def __init__(self, smtp, *, seed, steps, crashes=0.15):
        """`crashes` is the chance that each piece of nightly work is cut off. Above 0 it needs real commits."""
        self.seed, self.steps, self.crashes = seed, steps, crashes
        self.world = World(seed)
        self.postbag = Postbag(self.world, smtp)
        self.counts, self.log = Counter(), deque(maxlen=25)
        self._deck, self._idle, self._lengths, self._fate = [], [], {}, Random(f"crashes {seed}")

    def run(self):
        world = self.world
        days = [*sorted(world.random.sample(range(1, DAYS), self.steps - 1)), DAYS]
        with (
            patch.dict(os.environ, KENSHIN_TODAY=str(FIRST_DAY)),
            override_settings(ATTACH_BILLS=False),
            # So that even this small book is worked in several transactions, and a crash can fall between them.
            patch.object(operations, "CHUNK_SIZE", 3),
            patch.object(deciding, "CHUNK_SIZE", 3),
        ):
            office.open_catalog(world)
            desk.take_over_book(world)
            for step, offset in enumerate(days, 1):
                world.today = FIRST_DAY + offset * DAY
                os.environ["KENSHIN_TODAY"] = str(world.today)
                try:
                    self._step()
                except Exception as error:
                    error.add_note("\n".join(["The last things done:", *self.log]))
                    error.add_note(f"Seed {self.seed} failed at step {step}, on {world.today}.")
                    error.add_note(f"Replay it with: make simulate SEED={self.seed} STEPS={self.steps}")
                    raise
        return self.counts

    def _step(self):
        world, today = self.world, self.world.today
        for _action in range(ACTIONS_A_STEP):
            self._act()
        office.read_meters(world)

        while world.decisions:
            self._work("a decision", partial(deciding.carry_out, world.decisions.pop(0), today=today))
        find = partial(finding.find_corrections, today=today)
        self._work("finding corrections", find)
        self._work("a bill run", partial(operations.run_billing, today=today))
        find()
        self._work("a sweep", partial(sweeping.create_owed, today=today))
        # On some days no mail goes, so that notices can cease to be owed while they wait.
        if all_sent := world.chance(0.8):
            self._work("a send", self._send)

        world.read_requests()
        books.check_days(world)
        books.check_money(world)
        self.postbag.check(all_sent=all_sent, repeats=self.counts["crash in a send"])
        books.check_audit()

    def _act(self):
        """Actions are dealt from a shuffled deck. One that had nothing to act on is dealt twice in the next round."""
        while True:
            if not self._deck:
                self._deck, self._idle = [*desk.ACTIONS, *office.ACTIONS, *dict.fromkeys(self._idle)], []
                self.world.random.shuffle(self._deck)
            action, outcome = self._deck.pop(), "done"
            try:
                action(self.world)
            except NothingToDo:
                self._idle.append(action)
                continue
            except Refusal as refusal:
                outcome = f"refused: {refusal.code}"
            self.counts[action.__name__ if outcome == "done" else "refused"] += 1
            self.log.append(f"{self.world.today} {action.__name__} {outcome}")
            return self.world.read_requests()

    def _send(self):
        """A notice that goes out can make another owed, such as the withdrawal of what it announced."""
        today = self.world.today
        while True:
            report = sending.send_waiting(today=today)
            assert not (report.broken or report.fault), report
            if not sweeping.create_owed(today=today):
                return

    def _work(self, name, work):
        """Do it. It may first be cut off, at a point within the length that it had last time."""
        never_yet = not self.counts[f"crash in {name}"]
        if self._fate.random() < self.crashes * (4 if never_yet else 1):
            after = int(self._fate.random() * self._lengths.get(name, 40))
            if cut_off(work, after=after) <= after:
                return
            self.counts[f"crash in {name}"] += 1
            self.log.append(f"{self.world.today} crash in {name}, after {after} statements and mails")
            books.check_money(self.world)
            books.check_audit()
        self._lengths[name] = cut_off(work, after=inf)
