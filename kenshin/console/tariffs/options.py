"""The form for an option's terms."""

from typing import Any

from django import forms
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from kenshin.billing.book import BOOK
from kenshin.common.refusal import Refusal
from kenshin.console.registry import Link
from kenshin.console.tariffs.base import EntryPage, FigureField, RowForm, entry_routes, link
from kenshin.tariffs.models import Option
from kenshin.tariffs.operations import entries

OPTIONS = _("Options and adjustments")
# The form always has so many rows for larger contracts, and one more than are stored.
LEAST_FEE_ROWS = 2


class NamedEntryPage(EntryPage):
    fixed = ("code",)
    hints = {"code": _("Files and programs use this. It cannot be changed later.")}

    def crumbs(self) -> list[Link]:
        return [link(OPTIONS, "options")]


class OptionForm(RowForm):
    """Each of `larger_fees` is a pair of fields, after the fee for the smallest contracts."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        stored, names = self.instance.larger_fees, list(self.fields)
        self.pairs = [(f"above_{n}", f"yen_{n}") for n in range(1, max(len(stored) + 1, LEAST_FEE_ROWS) + 1)]
        for number, (above, yen) in enumerate(self.pairs, 1):
            given = stored[number - 1] if number <= len(stored) else {}
            label = gettext("Larger contracts %(number)s: above this size (kVA or kW)") % {"number": number}
            self.fields[above] = FigureField(label=label, decimals=0, required=False, initial=given.get("above"))
            label = gettext("Larger contracts %(number)s: mid-term fee") % {"number": number}
            self.fields[yen] = FigureField(label=label, decimals=0, required=False, initial=given.get("yen"))
        at = names.index("mid_term_fee") + 1
        self.order_fields([*names[:at], *(name for pair in self.pairs for name in pair), *names[at:]])
        earned = self.fields["earned_by"]
        assert isinstance(earned, forms.ChoiceField)
        earned.choices = [("", pgettext_lazy("earned when", "Never: a customer asks for it")), *Option.EarnedBy.choices]

    def clean(self) -> dict[str, Any] | None:
        self.instance.larger_fees = []
        for pair in self.pairs:
            above, yen = map(self.cleaned_data.get, pair)
            if above is not None and yen is not None:
                self.instance.larger_fees.append({"above": above, "yen": yen})
            elif (above, yen) != (None, None) and not self.errors.keys() & set(pair):
                self.add_error(pair[yen is None], gettext("Give both the size and its fee, or neither."))
        return super().clean()


@entry_routes("options")
class OptionPage(NamedEntryPage):
    model = Option
    form_base = OptionForm
    fields = (  # type: ignore[assignment]
        *("code", "name", "name_en", "needs_gas", "ends_after_bills", "earned_by"),
        *("term_months", "mid_term_fee", "free_last_months", "fee_on_leaving"),
    )
    hints = NamedEntryPage.hints | {
        "ends_after_bills": _("It then ends by itself. Leave this empty for an option that runs on."),
        "earned_by": _("An earned discount goes on the bills of every plan that prices it. Nobody applies for it."),
        "above_1": _("Only if the fee goes by size. 10 A count as 1. A contract with no size pays the fee above."),
        "fee_on_leaving": _("It goes on the final bill. It is never due on cooling-off, or when you end the supply."),
    }
    intro = _("What an option takes off or costs is one of the figures of each tariff version.")

    def perform(self, form: Any) -> None:
        try:
            entries.save_option(form.instance, book=BOOK, accept_unusual=self.accept_unusual)
        except Refusal as refusal:
            for each in getattr(refusal, "doubts", [refusal]):
                each.place = ("above_1",) if each.place == ("larger_fees",) else each.place
            raise
