"""Three years of a small retailer. A step is one working day: people act, the nightly work runs, and all is checked.

The seed and the number of steps decide everything, so the same two replay the same history.
"""

import os
from collections import deque
from contextlib import contextmanager
from functools import partial
from math import inf
from random import Random
from unittest.mock import patch

from django.test import override_settings

from kenshin.billing import operations
from kenshin.billing.corrections import deciding, finding
from kenshin.common.calendar import DAY
from kenshin.notifications import sending, sweeping
from kenshin.payments.dunning import ladder
from tests.simulation import books, cashier, desk, money, office  # noqa: F401
from tests.simulation.crashes import cut_off
from tests.simulation.dealing import Dealer
from tests.simulation.notices import Postbag
from tests.simulation.world import DAYS, FIRST_DAY, World

ACTIONS_A_STEP = 6
# Days after the three years, used only while an action or a crash has never happened. The levy is known that far.
_EXTRA_DAYS = range(DAYS + 30, DAYS + 301, 30)
_NIGHTLY_WORK = ("a decision", "finding corrections", "a bill run", "dunning", "a sweep", "a send")


class Simulation:
    def __init__(self, smtp, *, seed, steps=None, crashes=0.15, stripe=None):
        """`crashes` is the chance that each piece of nightly work is cut off. Above 0 it needs real commits."""
        self.seed, self.steps, self.crashes = seed, steps, crashes
        self.world, self.log = World(seed, stripe), deque(maxlen=25)
        self.postbag, self.dealer = Postbag(self.world, smtp), Dealer(self.world, log=self.log)
        self.counts = self.dealer.counts
        self._lengths, self._fate = {}, Random(f"crashes {seed}")

    def run(self):
        """A random history in which every action is done, and each piece of nightly work is cut off, at least once."""
        world = self.world
        days = [*sorted(world.random.sample(range(1, DAYS), self.steps - 1)), DAYS]
        with self._open(), self._replayable():
            for offset in days:
                # On some days no mail goes, so that notices can cease to be owed while they wait.
                with self._day(offset, mail=world.chance(0.8)):
                    self.dealer.deal(ACTIONS_A_STEP)
            for offset in _EXTRA_DAYS:
                if self._left_out():
                    with self._day(offset):
                        self._catch_up()
            assert not self._left_out(), f"never happened: {self._left_out()}. Give such an action its `needs`"
        return self.counts

    def follow(self, script):
        """A written history: for each number of days after the first day, the functions of the `World` to do."""
        with self._open():
            for offset, actions in script.items():
                with self._day(offset):
                    for action in actions:
                        assert self.dealer.attempt(action) == "done", f"the script's {action.__name__} was not done"

    def lose_a_sender(self, world):
        """For a script: a sender dies when the server has taken its first mail."""
        office.read_meters(world)
        operations.run_billing(today=world.today)
        sweeping.create_owed(today=world.today)
        assert cut_off(self._send, after=0, statements=False), "there was no mail to send"
        self.counts["crash in a send"] += 1

    @contextmanager
    def _open(self):
        with (
            patch.dict(os.environ, KENSHIN_TODAY=str(FIRST_DAY)),
            override_settings(ATTACH_BILLS=False),
            # So that even this small book is worked in several transactions, and a crash can fall between them.
            patch.object(operations, "CHUNK_SIZE", 3),
            patch.object(deciding, "CHUNK_SIZE", 3),
        ):
            office.open_catalog(self.world)
            desk.take_over_book(self.world)
            yield

    @contextmanager
    def _replayable(self):
        try:
            yield
        except Exception as error:
            error.add_note("\n".join(["The last things done:", *self.log]))
            error.add_note(f"Seed {self.seed} failed on {self.world.today}.")
            error.add_note(f"Replay it with: make simulate SEED={self.seed} STEPS={self.steps}")
            raise

    def _left_out(self):
        crashes = [f"crash in {name}" for name in _NIGHTLY_WORK if self.crashes]
        return [one.__name__ for one in self.dealer.never_done()] + [one for one in crashes if not self.counts[one]]

    def _catch_up(self):
        for action in self.dealer.never_done():
            self.dealer.insist(action)
        if "crash in a decision" in self._left_out():
            self.dealer.insist(office.reissue_all)

    @contextmanager
    def _day(self, offset, *, mail=True):
        """People act in the block. Usage then arrives, the nightly work runs, and all is checked."""
        world = self.world
        world.today = today = FIRST_DAY + offset * DAY
        os.environ["KENSHIN_TODAY"] = str(today)
        yield
        office.read_meters(world)

        while world.decisions:
            self._work("a decision", partial(deciding.carry_out, world.decisions.pop(0), today=today))
        find = partial(finding.find_corrections, today=today)
        self._work("finding corrections", find)
        self._work("a bill run", partial(operations.run_billing, today=today))
        find()
        self._work("dunning", partial(ladder.advance, today=today))
        self._work("a sweep", partial(sweeping.create_owed, today=today))
        if mail:
            self._work("a send", self._send)

        world.read_requests()
        books.check_days(world)
        books.check_money(world)
        money.check_reports(world)
        money.check_chasing(world)
        self.postbag.check(all_sent=mail, repeats=self.counts["crash in a send"])
        books.check_audit()

    def _send(self):
        """A notice that goes out can make another owed, such as the withdrawal of what it announced."""
        today = self.world.today
        while True:
            report = sending.send_waiting(today=today)
            assert not (report.broken or report.fault), report
            if not sweeping.create_owed(today=today):
                return

    def _work(self, name, work):
        """Do it. It may first be cut off."""
        after = self._crash_point(name)
        while (length := cut_off(work, after=after)) > after:
            self.counts[f"crash in {name}"] += 1
            self.log.append(f"{self.world.today} crash in {name}, after {after} statements and mails")
            books.check_money(self.world)
            books.check_audit()
            after = inf
        self._lengths[name] = length

    def _crash_point(self, name):
        """Somewhere within the length that the work had last time. On an extra day, so early that it cannot miss."""
        never_yet = f"crash in {name}" in self._left_out()
        if never_yet and self.world.today > FIRST_DAY + DAYS * DAY:
            return 1
        if self._fate.random() < self.crashes * (4 if never_yet else 1):
            return int(self._fate.random() * self._lengths.get(name, 40))
        return inf
