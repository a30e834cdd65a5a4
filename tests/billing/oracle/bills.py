"""The oracle: a book's bills in fractions, written from the rules alone. It imports nothing from the product."""

from datetime import date
from fractions import Fraction
from itertools import groupby, pairwise
from math import floor

from tests.billing.oracle.days import DAY, days, due_on, half_up, month_days, months_on, periods, reading_day
from tests.billing.oracle.lines import Held, Stretch, rate_segment

DAILY_KWH_FOR_EACH = {"amperes": Fraction(24, 10), "kva": 24, "kw": 48}


def outcomes(book):
    """By supply point and month, a bill's figures or the reasons that hold it; and the cases that they reached."""
    found, reached = {}, set()
    for contract in book["contracts"]:
        end_on, counted, at_bank = contract["end_on"] or date.max, [], False
        span = {"first": contract["bill_from"], "until": min(end_on, book["billing_days"][-1])}
        for month, start, end in periods(book["catalog"], contract, **span):
            supplied = days(max(start, contract["bill_from"]), min(end, end_on))
            if not (billed_on := next((day for day in book["billing_days"] if day > supplied[-1]), None)):
                continue
            first_run = billed_on == book["billing_days"][0]
            bill = ExpectedBill(book, contract, month=month, period=days(start, end), supplied=supplied)
            options = bill.options(counted, earned=at_bank and not first_run and contract["debit_succeeds"])
            if reasons := bill.reasons_to_hold():
                outcome = reasons
                reached |= reasons if len(reasons) == 1 else set()
            else:
                outcome = bill.figures(options) | {"due_on": str(due_on(bill.terms, billed_on))}
                reached |= bill.cases
                at_bank |= first_run and contract["payment_method"] == "debit" and outcome["total"] > 0
            found[contract["supply_point"], f"{month:%Y-%m}"] = outcome
    return found, reached


def segments_of(catalog, contract, supplied, cases):
    def on(day):
        held = [terms for terms in contract["terms"] if terms[0] <= day]
        _, code, size = held[-1]
        *_, (joined, _, _) = next(groupby(reversed(held), key=lambda terms: terms[1]))[1]
        begun = []
        for index, version in enumerate(catalog["plans"][code]["versions"]):
            first = version["effective_on"]
            if version.get("starts") == "next_period" and first <= day:
                [(_, start, end)] = periods(catalog, contract, first=first, until=first + DAY)
                if start < first <= day < end:
                    cases.add("waits for a version" if joined < first else "joins on the new version")
                    first = end if joined < first else first
            begun += [index] if first <= day else []
        return code, size, begun[-1]

    return [
        Stretch(list(run), plan["size"], Fraction(size or 0), plan["versions"][index])
        for (code, size, index), run in groupby(supplied, key=on)
        for plan in [catalog["plans"][code]]
    ]


class ExpectedBill:
    def __init__(self, book, contract, *, month, period, supplied):
        self.book, self.catalog, self.terms = book, book["catalog"], book["catalog"]["terms"]
        self.contract, self.month, self.period, self.supplied, self.cases = contract, month, period, supplied, set()
        self.segments = segments_of(self.catalog, contract, supplied, self.cases)
        self.last = self.segments[-1].version
        self.agreed = {day for start, end, _ in contract["agreed"] for day in days(start, end)} & set(supplied)
        self.gaps = {day for day in supplied if None in contract["half_hours"].get(day, [None])}
        self.factor_month = month
        if self.terms["first_counts_as_previous_month"] and contract["metering_day"] == 1:
            self.factor_month = months_on(month, -1)
        self.note(
            {
                "factors of the month before": self.factor_month != month,
                "due on a day of the month": "due_day_of_month" in self.terms,
                "moved in": supplied[0] == contract["start_on"] != period[0],
                "moved out": supplied[-1] != period[-1],
                "agreed usage": self.agreed,
                **{f"sized by {segment.unit}": True for segment in self.segments},
            }
        )
        for before, after in pairwise(self.segments):
            changed = "unit" if before.unit != after.unit else "size" if before.size != after.size else "prices"
            self.cases.add(f"change of {changed}")

    def note(self, cases):
        self.cases |= {case for case, reached in cases.items() if reached}

    def options(self, counted, *, earned):
        """Those that this bill has. `counted` lists each option once for each earlier bill that had it."""
        priced = {*self.last.get("discounts", ()), *self.last.get("addons", ())}
        held = {code for code, start, end in self.contract["options"] if start <= self.supplied[-1] < (end or date.max)}
        options = set()
        for code in priced:
            option = self.catalog["options"][code]
            if code in held and counted.count(code) == option.get("ends_after_bills"):
                self.cases.add("timed option over")
            elif earned if "earned_by" in option else code in held:
                options.add(code)
                self.note({"earned discount": "earned_by" in option})
        counted += options
        return options

    def daily_kwh(self):
        half_hours = self.contract["half_hours"]
        daily = {day: Fraction(sum(half_hours[day]), 1000) for day in self.supplied if day not in self.gaps}
        units = {segment.unit for segment in self.segments}
        by_size = len(units) == 1 and units <= DAILY_KWH_FOR_EACH.keys()
        sizes = {day: segment.size if by_size else 1 for segment in self.segments for day in segment.days}
        for source in ("readings", "agreed"):
            for start, end, kwh in self.contract[source]:
                if start in sizes:
                    read = days(start, end)
                    metered = source == "readings" and self.gaps.isdisjoint(read) and any(daily[day] for day in read)
                    spread = {day: daily[day] if metered else sizes[day] for day in read}
                    each = Fraction(kwh) / sum(spread.values())
                    daily |= {day: each * share for day, share in spread.items()}
                    if any(start < segment.days[0] < end for segment in self.segments):
                        self.cases.add(f"shared by {'half-hours' if metered else 'size' if by_size else 'days'}")
        return daily

    def denominator(self):
        proration = self.last.get("proration", "period")
        own = self.period if proration == "period" else self.supplied
        month = 30 if proration == "thirty" else month_days(own[0])
        irregular = abs(len(own) - month) > self.terms["irregular_period_days"]
        self.cases.add(f"{proration} proration by {'the month' if irregular else 'its own days'}")
        return month if irregular else len(own)

    def contract_power(self):
        opening = reading_day(self.catalog, self.contract, months_on(self.month, -12))
        first = max(self.contract["start_on"], opening)
        peaks = [(0, "nothing")]
        for day, slots in self.contract["half_hours"].items():
            if first <= day <= self.supplied[-1]:
                source = "this period" if day >= self.period[0] else "an earlier period"
                source = "its first day" if day == opening else source
                peaks.append((Fraction(2 * max(wh or 0 for wh in slots), 1000), source))
        kw, source = max(peaks)
        self.cases.add(f"contract power from {source}" if half_up(kw) else "contract power of 0.5")
        return half_up(kw) or Fraction(1, 2)

    def weights(self, segment):
        version, metered = segment.version, self.contract["half_hours"]
        equal = {day: [1] * 48 for day in segment.days}
        if not self.agreed.isdisjoint(segment.days):
            self.cases.add("equal weights for agreed usage")
        elif not self.gaps.isdisjoint(segment.days):
            if "spot" in version or any(band.keys() & {"days", "hours"} for band in version["bands"]):
                raise Held("missing_half_hours")
            self.cases.add("equal weights for seasons")
        elif any(any(metered[day]) for day in segment.days):
            return metered
        else:
            self.cases.add("equal weights for no use")
        return equal

    def reasons_to_hold(self):
        """Measure and rate the segments. The rules rank no reason above another, so it gives all that apply."""
        reasons, daily, denominator = set(), self.daily_kwh(), self.denominator()
        limit = sum(
            len(each.days) * (DAILY_KWH_FOR_EACH.get(each.unit, 0) * each.size or 1200) for each in self.segments
        )
        if len(daily) < len(self.supplied):
            reasons.add("missing_usage")
        if sum(daily.values()) > limit and not self.agreed:
            reasons.add("implausible_usage")
        self.kwh, self.rated, so_far = half_up(sum(daily.values())), [], 0
        for segment in self.segments:
            segment.ratio = Fraction(len(segment.days), denominator)
            segment.exact = sum(daily.get(day, 0) for day in segment.days)
            segment.kwh = half_up(so_far + segment.exact) - half_up(so_far)
            so_far += segment.exact
            if segment.unit == "demand":
                segment.size = self.contract_power()
                reasons |= {"missing_half_hours"} if self.gaps and not self.agreed else set()
            try:
                segment.weights = self.weights(segment) if segment.version.keys() & {"bands", "spot"} else None
                given = {"area": self.contract["area"], "month": self.factor_month, "unused": not self.kwh}
                self.rated.append(rate_segment(self.book, segment, **given, cases=self.cases))
            except Held as held:
                reasons.add(held.args[0])
        return reasons or ({"negative_charge"} if sum(yen for yen, _, _ in self.rated) < 0 else set())

    def discount(self, rule, priced):
        if isinstance(rule, int):
            form, yen = "in yen", rule
        elif "per_kwh" in rule:
            form, yen = "per kWh", Fraction(rule["per_kwh"]) * self.kwh
        else:
            form, yen = "in per cent", priced * Fraction(rule["percent"]) / 100
            if yen > rule.get("cap", yen):
                form, yen = "capped", rule["cap"]
        self.cases.add(f"discount {form}")
        return yen

    def leaving_fee(self):
        end_on, yen = self.contract["end_on"], 0
        for code, start, end in self.contract["options"] if self.supplied[-1] + DAY == end_on else ():
            option = self.catalog["options"][code]
            if option.get("fee_on_leaving") and not end:
                renewals = [months_on(start, option["term_months"] * n) for n in range(1, 9)]
                if not any(months_on(day, -option["free_last_months"]) <= end_on <= day for day in renewals):
                    # The fee is quoted before the last half-hours are metered, so measured power counts as no size.
                    kilo = 0 if self.segments[-1].unit == "demand" else self.segments[-1].kilo
                    yen += next(step["yen"] for step in option["mid_term_fee"] if kilo <= step.get("up_to", kilo))
                    self.cases.add("fee on leaving")
        return yen

    def figures(self, options):
        lines, priced, billed = map(sum, zip(*self.rated, strict=True))
        off = sum(
            self.discount(rule, priced) for code, rule in self.last.get("discounts", {}).items() if code in options
        )
        charge = floor(max(0, lines - off))
        levy = floor(billed * Fraction(self.catalog["levy"][months_on(self.factor_month, -4).year]))
        listed = self.last.get("fees", {})
        by_method = listed.get(self.contract["payment_method"], 0)
        fees = by_method or (listed.get("paper", 0) if self.contract["paper"] else 0)
        addons = sum(yen for code, yen in self.last.get("addons", {}).items() if code in options)
        other = addons + self.leaving_fee()
        total, rate = charge + levy + fees + other, self.terms["tax_percent"]
        self.note(
            {
                "discount down to 0": off > lines,
                "add-on": addons,
                "fee for the method": by_method,
                "fee for paper": fees and not by_method,
            }
        )
        figures = {"kwh": int(self.kwh), "charge": charge, "levy": levy, "fees": fees, "other": other, "total": total}
        return figures | {"tax": total * rate // (100 + rate)}
