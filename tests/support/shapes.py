"""A fictional plan of each shape, and eleven contracts on them with their usage for July 2024."""

from tests.factories import FIXTURES, command

SHAPES = FIXTURES / "shapes"
BILLING_DAY = "2024-07-22"


def load_shapes():
    """`west-home` (block), `shop` (kVA), `power` (seasons), `night` (bands, demand), `spot`, `bundle` (fixed block)."""
    command("load_catalog", FIXTURES / "retailer.toml", SHAPES / "catalog.toml")


def load_shape_book():
    """Call it on `BILLING_DAY`. Contracts 4, 5, 9, 10 and 11 also need Tokyo's and Chubu's prices for June and July."""
    load_shapes()
    command("import_contracts", SHAPES / "contracts.csv")
    command("import_requests", SHAPES / "requests.csv")
    command("import_usage", SHAPES / "usage.csv", SHAPES / "half-hours.csv")
