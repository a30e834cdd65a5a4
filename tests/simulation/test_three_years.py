"""`make simulate` runs this with another seed and more steps."""

import os
from collections import Counter

from kenshin.billing.models import Bill
from kenshin.notifications.models import Notice
from tests.simulation.dealing import ACTIONS
from tests.simulation.running import Simulation

CHOSEN = {name: int(text) for name in ("seed", "steps") if (text := os.environ.get(f"SIMULATION_{name.upper()}"))}


def test_three_years_of_changes_and_crashes_leave_bills_cash_and_notices_right(transactional_db, smtp, stripe):
    simulation = Simulation(smtp, stripe=stripe, **{"seed": 2, "steps": 8} | CHOSEN)
    counts = simulation.run()

    notices = Counter(Notice.objects.standing().values_list("kind", flat=True))
    print(f"\nSeed {simulation.seed}: {len(simulation.world.supplies)} contracts, {Bill.objects.count()} bills")
    for title, found in [("Done", counts), ("Notices", notices)]:
        print(f"{title} ({found.total()}):", ", ".join(f"{name} {count}" for name, count in sorted(found.items())))
    assert {action.__name__ for action in ACTIONS} <= set(counts)
