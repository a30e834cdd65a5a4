"""Every action is done whatever the seed, or the run fails and names it."""

import pytest

from kenshin.common.refusal import Refusal
from tests.simulation import dealing, running
from tests.simulation.dealing import Dealer, action
from tests.simulation.running import Simulation
from tests.simulation.world import NothingToDo, World


@pytest.fixture(autouse=True)
def _empty_deck(db, monkeypatch):
    monkeypatch.setattr(dealing, "ACTIONS", {})

    @action()
    def wait(world):
        pass


def test_an_action_that_chance_never_prepares_is_done_after_what_it_needs():
    done = []

    def lend(world):
        done.append("lend")

    @action(needs=[lend])
    def collect(world):
        if "lend" not in done:
            raise NothingToDo
        done.append("collect")

    dealer = Dealer(World(seed=1), log=[])
    dealer.deal(3)
    assert dealer.never_done() == [collect]

    dealer.deal(0)
    assert (done, dealer.never_done()) == (["lend", "collect"], [])


def test_a_run_fails_if_an_action_is_always_refused(smtp, monkeypatch):
    @action()
    def refund(world):
        raise Refusal("no_credit", "There is none.")

    monkeypatch.setattr(running, "DAYS", 2)
    monkeypatch.setattr(running, "_EXTRA_DAYS", [3])
    with pytest.raises(AssertionError, match=r"never happened: \['refund'\]"):
        Simulation(smtp, seed=1, steps=1, crashes=0).run()
