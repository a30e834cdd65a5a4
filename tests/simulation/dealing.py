"""The actions of the simulation, and how they are dealt so that each is done at least once, whatever the seed."""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from kenshin.common.refusal import Refusal
from tests.simulation.world import NothingToDo

_DRAWS = 5  # How often an action that must be done is tried, each time with other random choices.


class Card(NamedTuple):
    copies: int
    needs: tuple[Callable, ...]


ACTIONS: dict[Callable, Card] = {}


def action(*, copies=1, needs=()):
    """Put a function of the `World` in the deck. It raises `NothingToDo` when it has nothing to act on.

    `needs` are the actions, or other functions of the `World`, that give it something to act on, at once or some
    months later. What the nightly work brings by itself, such as an unpaid bill, need not be named.
    """

    def register(function):
        ACTIONS[function] = Card(copies, tuple(needs))
        return function

    return register


class Dealer:
    """Deals from a shuffled deck. An action that fails before it has ever been done is owed until it has been."""

    def __init__(self, world, *, log):
        self.world, self.log, self.counts = world, log, Counter()
        self._deck, self._dealt = [], set()

    def never_done(self):
        return [one for one in _by_name(ACTIONS) if not self.counts[one.__name__]]

    def deal(self, count):
        """First what is owed, and then `count` actions that find something to act on, even if they are refused."""
        for owed in self.never_done():
            if owed in self._dealt:
                self.insist(owed)
        while count:
            if not self._deck:
                self._deck = [one for one in _by_name(ACTIONS) for _copy in range(ACTIONS[one].copies)]
                self.world.random.shuffle(self._deck)
            self._dealt.add(dealt := self._deck.pop())
            count -= self.attempt(dealt) != "idle"

    def insist(self, function):
        """Do it, after what it needs if it cannot be done without. Some needs take time, so this may yet fail."""
        if not self._draw(function) and function in ACTIONS:
            for need in ACTIONS[function].needs:
                self.insist(need)
            self._draw(function)

    def _draw(self, function):
        return any(self.attempt(function) == "done" for _draw in range(_DRAWS))

    def attempt(self, function):
        outcome, detail = "done", ""
        try:
            function(self.world)
        except NothingToDo:
            return "idle"
        except Refusal as refusal:
            outcome, detail = "refused", f": {refusal.code}"
        self.counts[function.__name__ if outcome == "done" else outcome] += 1
        self.log.append(f"{self.world.today} {function.__name__} {outcome}{detail}")
        self.world.read_requests()
        return outcome


def _by_name(functions):
    """So that a history does not depend on the order of imports."""
    return sorted(functions, key=lambda function: function.__name__)
