"""The parts of a catalog file that are published to customers: plans, versions, wording and power mix."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal
from kenshin.tariffs.catalog.document import Node, Readers
from kenshin.tariffs.catalog.keys import read_key, readers_of, without_defaults
from kenshin.tariffs.catalog.rows import NAMES, merged, one_of, required_if_new
from kenshin.tariffs.comparison import same_subject
from kenshin.tariffs.models import Area, Certificate, Change, Plan, PlanVersion, PowerMix, WordingChange
from kenshin.tariffs.operations import plans, power_mix, publishing
from kenshin.tariffs.operations.book import Book
from kenshin.tariffs.plan_ends import announced_ends
from kenshin.tariffs.power_mix import current_mixes
from kenshin.tariffs.rating.charge import charge_keys
from kenshin.tariffs.rating.per_bill import DISCOUNT_KEY


def _amounts(table: Node) -> dict[str, str]:
    return {key: str(node.number()) for key, node in table.items()}


def _yen(table: Node) -> dict[str, int]:
    return {key: node.whole() for key, node in table.items()}


def _discounts(table: Node) -> dict[str, Any]:
    return {
        code: read_key(node, DISCOUNT_KEY) if isinstance(node.value, dict) else node.whole()
        for code, node in table.items()
    }


def _version(plan: Plan, node: Node) -> PlanVersion:
    readers = readers_of(charge_keys())
    values = node.fields(_VERSION | readers, required=("effective_on",))
    figures = {name: values.pop(name) for name in readers if name in values}
    version = PlanVersion(plan=plan, **values)
    version.charge_figures = without_defaults(figures, charge_keys())
    return version


_PLAN = NAMES | {
    "area": one_of(Area),
    "size": one_of(Plan.SizeUnit),
    "service": one_of(Plan.Service),
    "on_sale": Node.flag,
    "rider_of": Node.itself,
    "excludes": Node.texts,
    "drops": Node.texts,
    "sources": Node.texts,
    "year_round": Node.flag,
    "known_from": Node.month,
    "known_through": Node.month,
    "ends_on": lambda node: None if node.value is False else node.day(),
    "correction": Node.paragraph,
    "versions": Node.elements,
    "wording": Node.itself,
    "certificates": Node.elements,
    "power_mix": Node.elements,
}
_CHANGE: Readers = {
    "effective_on": Node.day,
    "reason": one_of(Change.Reason),
    "explanation": Node.paragraph,
    "correction": Node.paragraph,
}
_VERSION = _CHANGE | {
    "starts": one_of(PlanVersion.Starts),
    "proration": one_of(PlanVersion.PartMonths),
    "adjustments": Node.texts,
    "discounts": _discounts,
    "addons": _yen,
    "fees": _yen,
}
_WORDING = _CHANGE | {"clause": Node.text, "old_text": Node.paragraph, "new_text": Node.paragraph}
_CERTIFICATE: Readers = {
    "reference": Node.text,
    "fiscal_year": Node.whole,
    "kwh": lambda node: int(node.number(0, most=10**12)),
    "bought_on": Node.day,
    "seller": Node.text,
}
_POWER_MIX: Readers = {
    "fiscal_year": Node.whole,
    "kind": one_of(PowerMix.Kind),
    "shares": _amounts,
    "certificates": Node.number,
    "co2": lambda node: node.number(3),
}


@dataclass
class PlanLoader:
    today: date
    book: Book
    published: list[Change] = field(default_factory=list)
    _references: set[str] = field(default_factory=set)
    accept_unusual: bool = False

    def plans(self, table: Node) -> None:
        read = [
            (code, node, node.fields(_PLAN, required=required_if_new(Plan, code, "name", "area")))
            for code, node in table.keyed(Node.code).items()
        ]
        for code, node, values in sorted(read, key=lambda plan: "rider_of" in plan[2]):
            parts = {key: values.pop(key, ()) for key in ("versions", "wording", "certificates", "power_mix")}
            end = {key: values.pop(key) for key in ("ends_on", "correction") if key in values}
            if "rider_of" in values:
                known = Plan.objects.in_bulk(field_name="code")
                values["rider_of"] = base = known[values["rider_of"].one_of(list(known), code="unknown_reference")]
                values = {"size": base.size, "service": base.service} | values
            with node.here():
                plan = merged(Plan, {"code": code}, values)
                plans.save_plan(plan)
            with node.here(reason=("correction",)):
                if "ends_on" in end:
                    self._end(plan, **end)
                elif end:
                    raise Refusal("missing_key", _("%(key)s is missing. Add it.") % {"key": "ends_on"})
            self._publish((each, _version(plan, each)) for each in parts["versions"])
            if parts["wording"]:
                self.wording(parts["wording"], plan)
            for each in parts["certificates"]:
                self._certificate(plan, each)
            for each in parts["power_mix"]:
                self._power_mix(plan, each)

    def wording(self, array: Node, plan: Plan | None = None) -> None:
        self._publish(
            (node, WordingChange(plan=plan, **node.fields(_WORDING, required=("effective_on", "clause"))))
            for node in array.elements()
        )

    def _end(self, plan: Plan, *, ends_on: date | None, correction: str = "") -> None:
        """A date that was since corrected stays so, unless the file now gives a new correction."""
        loaded = any(end.ends_on == ends_on and correction in ("", end.reason) for end in announced_ends(plan))
        if loaded or ends_on == plan.ends_on:
            return
        if ends_on and not (plan.ends_on and correction):
            plans.announce_plan_end(
                plan, ends_on=ends_on, today=self.today, book=self.book, accept_unusual=self.accept_unusual
            )
        else:
            plans.correct_plan_end(
                plan,
                ends_on=ends_on,
                reason=correction,
                today=self.today,
                book=self.book,
                accept_unusual=self.accept_unusual,
            )

    def _publish(self, changes: Iterable[tuple[Node, PlanVersion | WordingChange]]) -> None:
        for node, change in sorted(changes, key=lambda pair: pair[1].effective_on):
            if not _is_loaded(change):
                with node.here():
                    publishing.publish_directly(
                        change, today=self.today, book=self.book, accept_unusual=self.accept_unusual
                    )
                self.published.append(change)

    def _certificate(self, plan: Plan, node: Node) -> None:
        values = node.fields(_CERTIFICATE, required=("reference", "fiscal_year", "kwh"))
        key = {"reference": values["reference"], "plan": plan, "fiscal_year": values["fiscal_year"]}
        with node.here():
            if values["reference"] in self._references:
                message = _("This certificate is already in the register. Check its number.")
                raise Refusal("duplicate_key", message, place=("reference",))
            self._references.add(values["reference"])
            certificate = merged(Certificate, key, values)
            power_mix.save_certificate(
                certificate, book=self.book, today=self.today, accept_unusual=self.accept_unusual
            )

    def _power_mix(self, plan: Plan, node: Node) -> None:
        """Figures that were since corrected or withdrawn stay so, unless the file now gives a new correction."""
        readers = _POWER_MIX | {"correction": Node.paragraph, "withdrawn": Node.flag}
        values = node.fields(readers, required=("fiscal_year", "kind"))
        correction, withdrawn = values.pop("correction", ""), values.pop("withdrawn", False)
        same = {"plan": plan, "fiscal_year": values["fiscal_year"], "kind": values["kind"]}
        standing, stored = current_mixes().filter(**same), PowerMix.objects.filter(**same, withdrawn=withdrawn)
        if withdrawn:
            if (mix := standing.first()) and not stored.filter(correction=correction).exists():
                with node.here(reason=("correction",)):
                    power_mix.withdraw_power_mix(mix, reason=correction, today=self.today)
            return
        node.fields(readers, required=tuple(_POWER_MIX))
        loaded = stored.filter(correction=correction) if correction else stored
        if not (standing.filter(**values).exists() or loaded.filter(**values).exists()):
            mix = PowerMix(plan=plan, correction=correction, **values)
            with node.here():
                power_mix.publish_power_mix(mix, today=self.today, book=self.book, accept_unusual=self.accept_unusual)


def _is_loaded(change: PlanVersion | WordingChange) -> bool:
    """One that was since withdrawn or corrected stays so, unless the file now gives a new correction."""
    return any(
        all(getattr(stored, name) == getattr(change, name) for name in change.CONTENT)
        and (stored.status == Change.Status.PUBLISHED or change.correction in ("", stored.correction))
        for stored in same_subject(change).filter(effective_on=change.effective_on).exclude(published_on=None)
    )
