"""Seeded random books as plain data: a catalog, spot prices, and contracts with their changes and usage."""

from datetime import date
from itertools import pairwise
from random import Random

from tests.billing.oracle.days import DAY, days, months_on, periods, reading_day
from tests.billing.oracle.lines import TIMES

AREAS = {"tokyo": "03", "kansai": "06"}
AMPERES = (10, 15, 20, 30, 40, 50, 60)
SIZES = {"amperes": AMPERES, "kva": (1, 6, 7, 10, 12, 49), "kw": ("0.5", 1, 3, 6, 11, 49), "demand": [""], "none": [""]}
ENERGY = ("tiers", "minimum block", "minimum block", "fixed block", "bands", "bands", "seasons", "spot")
ENERGY += ("spot and tiers", "spot and bands")
OPTIONS = {
    "flat": {},
    "share": {},
    "each": {},
    "cover": {},
    "welcome": {"ends_after_bills": 2},
    "by-debit": {"earned_by": "debit"},
    "term": {
        "term_months": 12,
        "free_last_months": 2,
        "fee_on_leaving": True,
        "mid_term_fee": [{"up_to": 3, "yen": 3000}, {"up_to": 6, "yen": 5000}, {"yen": 10000}],
    },
}


class RandomBook(Random):
    """Three months of bills, over New Year or over the change of levy in May."""

    def book(self, *, contracts):
        self.first = self.choice([date(2024, 11, 20), date(2025, 3, 10)])
        self.last = self.first + self.randint(85, 100) * DAY
        self.months = [f"{months_on(self.first, n):%Y-%m}" for n in range(-1, 5)]
        self.catalog = self.factors()
        self.catalog["plans"] = {
            f"{area}-{unit}-{n}": self.plan(area, unit) for area in AREAS for unit in SIZES for n in (1, 2)
        }
        return {
            "catalog": self.catalog,
            "prices": {area: self.prices() for area in AREAS},
            "contracts": [self.contract(n) for n in range(1, contracts + 1)],
            "opens_on": self.first - DAY,
            "billing_days": [self.first + self.randint(35, 45) * DAY, self.last],
        }

    def chance(self, percent):
        return self.randrange(100) < percent

    def some(self, percent, **keys):
        return {key: value for key, value in keys.items() if self.chance(percent)}

    def yen(self, low, high):
        sen = self.randint(low * 100, high * 100)
        return f"{'-' * (sen < 0)}{abs(sen) // 100}.{abs(sen) % 100:02}"

    def day(self):
        return self.first + self.randint(1, 84) * DAY

    def by_month(self, percent, low, high):
        return {month: self.yen(low, high) for month in self.months if self.chance(percent)}

    def factors(self):
        def fuel():
            weights = {"crude": "0.0140", "lng": "0.3483", "coal": "0.7227"}
            return {"weights": weights, "base_price": self.randrange(40_000, 60_000, 100), "per_1000": "0.165"}

        def market(lower, upper, **cap):
            window = {
                "area": self.choice([*AREAS]),
                "months_before": self.randint(1, 2),
                "from_day": self.randint(1, 28),
            }
            rule = window | {"lower": lower, "upper": upper, "loss_percent": "6.9", **cap}
            return {"market": rule, "units": self.by_month(20, -2, 2)}

        adjustments = {
            "published": {"units": self.by_month(97, -4, 4)},
            "published-block": {"units": self.by_month(100, -4, 4), "block_units": self.by_month(85, -60, 60)},
            "fuel": fuel() | {"cap": 61_000, "units": self.by_month(30, -4, 4)},
            "fuel-block": fuel() | {"block_per_1000": "2.475", "block_units": self.by_month(30, -60, 60)},
            "market": market(self.yen(13, 14), self.yen(15, 16)),
            "market-capped": market("7.00", "11.60", cap="14.50"),
        }
        trade = {"crude": (60_000, 90_000), "lng": (70_000, 110_000), "coal": (15_000, 45_000)}
        moved = months_on(self.first, 1, on=self.choice([7, 12, 22, 23]))
        return {
            "terms": {
                "due_days": self.randint(10, 30),
                "tax_percent": self.choice([10, 10, 8]),
                "irregular_period_days": self.choice([5, 5, 3]),
                "first_counts_as_previous_month": self.chance(60),
                "run_stop_percent": 0,
                **self.some(60, due_day_of_month=self.choice([3, 27, 31])),
            },
            "options": {code: {"name": code, **keys} for code, keys in OPTIONS.items()},
            "adjustments": {code: {"name": code, **keys} for code, keys in adjustments.items()},
            "fuel_prices": {
                month: {fuel: self.randint(*span) for fuel, span in trade.items()} for month in self.months
            },
            "levy": {2024: "3.49", 2025: "3.98"},
            "subsidy": self.by_month(50, 1, 4),
            "metering_exceptions": [{"area": "tokyo", "metering_day": 15, "month": f"{moved:%Y-%m}", "date": moved}],
        }

    def prices(self):
        prices, level = {}, 0
        for day in days(months_on(self.first, -2, on=1), self.last):
            level = self.randint(900, 2000) if day.day == 1 else level
            prices[day] = self.choices(range(1, 2 * level), k=48)
        if self.chance(30):
            prices[self.day()][self.randrange(48)] = None
        return prices

    def plan(self, area, unit):
        dates = [date(2023, 1, 1), *sorted({self.day() for _ in range(self.randint(0, 2))})]
        versions = [{"effective_on": day, **self.version(unit)} for day in dates]
        for version in versions[1:]:
            version |= self.some(60, starts="next_period")
        return {"name": f"見本{self.randrange(10**6)}", "area": area, "size": unit, "versions": versions}

    def tiers(self, above=0):
        bounds = sorted(self.sample(range(above + 1, above + 300), self.randint(0, 2)))
        return [*({"up_to": bound, "price": self.yen(18, 45)} for bound in bounds), {"price": self.yen(18, 45)}]

    def bands(self, *, hourly):
        def hours(starts, ends):
            return f"{TIMES[self.randint(*starts)]}-{TIMES[self.randint(*ends)]}"

        conditions = [
            {"season": "winter", "days": "workdays", "hours": [hours((14, 20), (21, 24)), hours((30, 34), (35, 44))]},
            {"days": "workdays", "hours": [hours((14, 20), (34, 44))]},
            {"days": "holidays", **self.some(70, hours=[hours((18, 22), (28, 34))])},
            {"hours": [hours((42, 47), (1, 16))]},
        ]
        chosen = [each for each in conditions if hourly and self.chance(60)]
        chosen += [{"season": "winter"}] if not chosen or self.chance(30) else []
        bands = [
            {
                "name": f"時間帯{n}",
                **each,
                **({"tiers": self.tiers()} if self.chance(30) else {"price": self.yen(12, 48)}),
            }
            for n, each in enumerate([*chosen, {}])
        ]
        keys = {"bands": bands}
        if any("season" in band for band in bands):
            spans = [f"12-{self.randint(1, 31):02}..01-{self.randint(1, 31):02}", f"04-{self.randint(1, 30):02}..05-10"]
            keys["seasons"] = {"winter": spans}
        if any("days" in band for band in bands):
            weekly = self.choice([["sun"], ["sat", "sun"]])
            keys["holidays"] = {"weekly": weekly, **self.some(75, national=True, dates=["01-02", "05-01", "12-31"])}
        return keys

    def version(self, unit):
        bases = [{"amount": self.yen(200, 1500)}]
        if unit != "none":
            steps = [{"up_to": 3, "amount": self.yen(900, 1200)}, {"up_to": 6, "amount": self.yen(1500, 2500)}]
            bases += [{"per_unit": self.yen(200, 1200)}, {"steps": steps, "per_unit": self.yen(300, 600)}]
        if unit == "amperes":
            bases += [{size: self.yen(size * 30, size * 31) for size in AMPERES}] * 2
        keys = self.some(85, base=self.choice(bases))
        keys |= self.some(30, halve_unused=False) if keys else {}
        energy = self.choice(ENERGY)
        if energy == "minimum block":
            keys["block"] = {"kwh": self.randint(8, 15), "amount": self.yen(300, 800)}
        if energy == "fixed block":
            keys["block"] = {"kind": "fixed", "kwh": self.randint(100, 300), "amount": self.yen(3000, 9000)}
        if energy.endswith(("tiers", "block")):
            keys["tiers"] = self.tiers(keys.get("block", {}).get("kwh", 0))
        if energy.endswith(("bands", "seasons")):
            keys |= self.bands(hourly=energy != "seasons")
        if energy.startswith("spot"):
            keys["spot"] = {"loss_percent": self.choice(["0", "6.9", "7.8"]), **self.some(50, cap=self.yen(15, 30))}
        if energy != "spot":
            keys |= self.some(50, tier_proration="width")
        pers = [per for per in ("kwh", "size", "month") if self.chance(25) and (per, unit) != ("size", "none")]
        charges = [{"name": per, "per": per, "price": self.yen(1, 9 if per == "kwh" else 250)} for per in pers]
        discounts = {
            "flat": self.choice([55, 102, 3000]),
            "share": {"percent": self.choice(["0.5", "3", "8"]), **self.some(50, cap=self.randint(50, 500))},
            "each": {"per_kwh": self.yen(1, 2)},
            "by-debit": 55,
            "welcome": self.choice([500, {"percent": "10"}]),
        }
        lists = {
            "charges": charges,
            "adjustments": self.sample(sorted(self.catalog["adjustments"]), self.randint(0, 3)),
            "discounts": self.some(85, **discounts) | {"term": 110},
            "addons": self.some(85, cover=330),
            "fees": self.some(50, transfer=220, sms=210, card=55, debit=33, store=330, paper=110),
        }
        keys |= {key: value for key, value in lists.items() if value}
        return (
            keys
            | self.some(35, minimum=self.yen(250, 2500))
            | {"proration": self.choice(["period", "calendar", "thirty"])}
        )

    def contract(self, number):
        area = self.choice([*AREAS])
        plans = [code for code, plan in self.catalog["plans"].items() if plan["area"] == area]
        bill_from = self.first + self.randint(0, 30) * DAY
        start_on = bill_from - self.choice([0, 0, self.randint(30, 420), 400]) * DAY
        end_on = self.last - self.randint(1, 30) * DAY if self.chance(30) else None
        changes = sorted(self.sample(days(bill_from + DAY, end_on or self.last), self.randint(0, 3)))
        terms, unit, code, size = [], None, None, None
        for day in [start_on, *changes]:
            before = unit
            if resized := size and self.chance(50):
                size = self.choice([other for other in SIZES[unit] if other != size])
            else:
                code = self.choice([other for other in plans if other != code])
                unit = self.catalog["plans"][code]["size"]
            terms.append((day, code, size := size if resized or unit == before else self.choice(SIZES[unit])))
        held = [code for code in OPTIONS if code != "by-debit" and self.chance(40)]
        # The rules do not say whether another system's bills count towards a number of bills.
        options = [(code, start_on, None) for code in held if code != "welcome" or start_on == bill_from]
        if "flat" not in held and self.chance(40):
            options.append(("flat", *sorted(self.sample(days(bill_from + DAY, end_on or self.last), 2))))
        contract = {
            "supply_point": f"{AREAS[area]}{number:020}",
            "customer": number,
            "area": area,
            "metering_day": self.choice([1, 1, 15, 15, 31, self.randint(2, 30)]),
            "start_on": start_on,
            "bill_from": bill_from,
            "end_on": end_on,
            "terms": terms,
            "options": options,
            "payment_method": self.choice(["debit", "debit", "card", "transfer", "sms", "store"]),
            "debit_succeeds": self.chance(70),
            "paper": self.chance(40),
        }
        contract |= self.usage(contract)
        # Two earlier days, one at the edge of twelve periods. A day before the contract's start is another tenant's.
        edge = reading_day(self.catalog, contract, months_on(bill_from, -11)) - self.randint(0, 1) * DAY
        for day, most in [(bill_from - self.randint(1, 300) * DAY, 4000), (edge, 12_000)]:
            contract["half_hours"][day] = self.slots(self.randint(500, most))
        return contract

    def slots(self, most):
        return self.choices(range(most + 1), k=48)

    def usage(self, contract):
        half_hours, readings, agreed = {}, [], []
        until = contract["end_on"] or self.last
        for _, start, end in periods(self.catalog, contract, first=contract["bill_from"], until=until):
            start, end = max(start, contract["bill_from"]), min(end, until)
            most = self.choice([0, 12, 300, 600, 800, 800])
            metered = {day: self.slots(most) for day in days(start, end)} if self.chance(88) else {}
            if metered and most > 12 and self.chance(60):
                metered[self.choice([*metered])][self.randrange(48)] = self.randrange(250, 7000, 250)
            if gap := metered and self.chance(10):
                metered[self.choice([*metered])][self.randrange(48)] = None
            half_hours |= metered
            bounds = sorted({start, end, *self.some(30, middle=self.choice(days(start, end))).values()})
            most *= 20 if self.chance(8) else 1
            read = [
                (first, after, self.yen(0, most * (after - first).days // 33)[:-1]) for first, after in pairwise(bounds)
            ]
            readings += read if self.chance(90 if gap or not metered else 40) else []
            agreed += [(*self.choice(read)[:2], self.yen(0, 300)[:-1])] if self.chance(12) else []
        return {"half_hours": half_hours, "readings": readings, "agreed": agreed}
