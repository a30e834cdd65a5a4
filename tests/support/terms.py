"""A plain plan whose versions and general terms a test sets as it goes."""

from tests.factories import add_contract, with_file

BASE = '30 = "900.00", 40 = "1200.00"'
TIERS = 'tiers = [{{ price = "{price}" }}]'


def load_toml(text, *args, **kwargs):
    return with_file("load_catalog", text, *args, **kwargs)


def add_version(effective_on, *, price="30.00", plan="plain", base=BASE, more="", **kwargs):
    """A flat price, and a base of 300 yen for each 10 A."""
    return load_toml(
        f'[plans.{plan}]\nname = "みほん"\narea = "tokyo"\n[[plans.{plan}.versions]]\neffective_on = {effective_on}\n'
        f'base = {{ {base} }}\n{TIERS.format(price=price)}\nreason = "economy"\n{more}',
        **kwargs,
    )


def add_next_period(effective_on, *, price, more="", **kwargs):
    return add_version(effective_on, price=price, more=f'starts = "next_period"\n{more}', **kwargs)


def plain_contract(n=1, **changes):
    return add_contract(n, **{"plan": "plain"} | changes)
