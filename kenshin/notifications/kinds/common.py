"""What several kinds share."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from datetime import date, timedelta
from fractions import Fraction
from functools import partial

from django.db.models import DateField, ExpressionWrapper, F
from django.db.models.expressions import Combinable
from django.utils.translation import gettext as _

from kenshin.billing.impact.differences import MONTHS, YearDifference
from kenshin.common.text import format_yen
from kenshin.contracts.documents import render_terms
from kenshin.contracts.models import Contract
from kenshin.notifications.documents import Attachment, Block, Document, Facts, Highlight, Paragraph
from kenshin.notifications.kinds.base import Kind
from kenshin.notifications.models import Notice
from kenshin.tariffs.models import Policy


def soon() -> timedelta:
    """The law says "without delay" and names no number. This is the deadline that staff are held to."""
    return timedelta(days=Policy.current().prompt_notice_days)


def soon_for_many() -> timedelta:
    return timedelta(days=Policy.current().mass_notice_days)


def after(field: str, days: timedelta | None = None) -> Combinable:
    return ExpressionWrapper(F(field) + (soon() if days is None else days), DateField())


def contract_of(notice: Notice) -> Contract:
    assert notice.contract
    return notice.contract


def contract_ids(notices: Iterable[Notice]) -> list[int]:
    return [notice.contract_id for notice in notices if notice.contract_id]


def subject_ids(notices: Iterable[Notice]) -> list[int]:
    return [int(notice.subject) for notice in notices]


def whole_terms(notice: Notice, *, whole: bool, today: date, on: date | None = None) -> Attachment | None:
    """The document that goes with a letter, since listing the changed items alone needs the customer's consent."""
    return Attachment("terms.pdf", partial(render_terms, contract_of(notice), today=today, on=on)) if whole else None


class ToMany(Kind):
    """A kind whose subject many contracts share, so that it is read once for them all."""

    def still_owed(self, subject: str, ids: Sequence[int], *, today: date) -> Collection[int]:
        """Those of these contracts that are owed it."""
        raise NotImplementedError

    def write(self, subject: str, notices: Sequence[Notice], *, whole: bool, today: date) -> Iterable[Document]:
        raise NotImplementedError

    def no_longer_owed(self, notices: Sequence[Notice], *, today: date) -> Iterable[Notice]:
        for subject, group in _by_subject(notices).items():
            owed = set(self.still_owed(subject, contract_ids(group), today=today))
            yield from (notice for notice in group if notice.contract_id not in owed)

    def compose(self, notices: Sequence[Notice], *, whole: bool, today: date) -> list[Document]:
        documents = {
            subject: iter(self.write(subject, group, whole=whole, today=today))
            for subject, group in _by_subject(notices).items()
        }
        return [next(documents[notice.subject]) for notice in notices]


def _by_subject(notices: Iterable[Notice]) -> dict[str, list[Notice]]:
    groups = defaultdict[str, list[Notice]](list)
    for notice in notices:
        groups[notice.subject].append(notice)
    return groups


class Estimate:
    """What other prices would have meant on a customer's own bills. The words are looked up once for a batch."""

    def __init__(self) -> None:
        self.none = Paragraph(_("We have no bills of yours yet to work from, so we cannot give an estimate in yen."))
        self.unrated = Paragraph(_("Your past bills cannot be worked out at these prices, so we give no estimate."))
        self.spans = {1: _("On your latest bill"), MONTHS: _("On your last 12 months")}
        self.part = _("On your last %(count)s bills")
        self.signs = {1: _("%(yen)s more"), -1: _("%(yen)s less"), 0: _("No difference")}
        self.monthly = _("About %(difference)s a month")
        self.used = _("%(kwh)s kWh, at your contract current of %(amperes)s A")
        self.used_at = _("%(kwh)s kWh, at %(size)s")
        stand_in = _("Where we lack your half-hourly readings, we assumed how your usage was spread over the day.")
        self.stand_in = Paragraph(stand_in, small=True)
        self.labels = _("Electricity used"), _("At the prices before"), _("At the prices after")
        footnote = _(
            "We worked out your past usage at both prices, with tax, on the contract that you will then have. "
            "What you actually pay will depend on how much you use."
        )
        self.footnote = Paragraph(footnote, small=True)

    def blocks(self, year: YearDifference) -> list[Block]:
        if not year.bills:
            return [self.unrated if year.left_out else self.none]
        label = self.spans.get(year.bills) or self.part % {"count": year.bills}
        monthly = round(Fraction(year.yen, year.bills)) if year.bills > 1 else 0
        note = self.monthly % {"difference": self._signed(monthly)} if monthly else ""
        values = {"kwh": f"{year.kwh:,}", "amperes": year.amperes, "size": year.size.words.en}
        used = (self.used if year.amperes else self.used_at if year.size.value else "%(kwh)s kWh") % values
        figures = used, format_yen(year.old), format_yen(year.new)
        facts = Facts(list(zip(self.labels, figures, strict=True)))
        footnotes = [self.footnote, self.stand_in] if year.estimated else [self.footnote]
        return [Highlight(label, self._signed(year.yen), note), facts, *footnotes]

    def _signed(self, yen: int) -> str:
        return self.signs[(yen > 0) - (yen < 0)] % {"yen": format_yen(abs(yen))}
