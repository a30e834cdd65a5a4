"""Plans of every size unit in Tokyo, beside the bundled ones."""

from tests.factories import add_contract, with_file

_PLAN = """
[plans.{code}]
name = "{name}"
area = "tokyo"
{keys}
[[plans.{code}.versions]]
effective_on = 2024-04-01
{figures}
"""
_FLAT = 'tiers = [{ price = "30.00" }]'
_PER_UNIT = f'base = {{ per_unit = "300.00" }}\n{_FLAT}'
_PLANS = {
    "shop": ("見本ショップ", 'size = "kva"', _PER_UNIT),
    "shop-green": ("見本ショップ緑", 'size = "kva"\nrider_of = "shop"', _PER_UNIT),
    "small-shop": ("見本小型", 'size = "kva"', f'base = {{ steps = [{{ up_to = 10, amount = "900.00" }}] }}\n{_FLAT}'),
    "power": ("見本動力", 'size = "kw"\nservice = "power"', _PER_UNIT),
    "market": ("見本市場連動", 'size = "demand"', 'spot = { loss_percent = "6.9" }'),
    "measured": ("見本実量", 'size = "demand"', _PER_UNIT),
    "simple": ("見本シンプル", 'size = "none"', _FLAT),
    "retired": ("見本旧プラン", 'size = "kva"\non_sale = false', _PER_UNIT),
}


def load_sized_plans():
    texts = (_PLAN.format(code=code, name=one[0], keys=one[1], figures=one[2]) for code, one in _PLANS.items())
    with_file("load_catalog", "".join(texts), "--accept-unusual")


def sized_contract(plan, size="", n=1, **more):
    return add_contract(n, plan=plan, amperes=size, **more)


def course(contract):
    """The plan and size of each of its live terms."""
    return [f"{one.plan.code} {one.size}".strip() for one in contract.terms.live().order_by("start_on")]
