"""The parallel run: start a comparison, watch it, and follow each cause to where it is mended."""

from pathlib import Path
from typing import Any, cast

from django import forms
from django.contrib.auth.models import User
from django.db.models import Count, Q
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.billing.comparing import operations
from kenshin.billing.comparing._groups import CauseGroup
from kenshin.billing.comparing._side_by_side import side_by_side
from kenshin.billing.comparing._theirs import LAYOUT, TheirBill
from kenshin.billing.comparing.tasks import share_comparison
from kenshin.billing.models import BillComparison, ComparedBill, PastBill
from kenshin.common import limits
from kenshin.common.broker import wake
from kenshin.common.refusal import Refusal
from kenshin.common.tables.mappings import column_label
from kenshin.common.text import format_month, labelled, listed
from kenshin.common.uploads import is_too_large, spooled
from kenshin.console.base import MonthField, OperationPage, Page, page_of
from kenshin.console.comparing._mending import shown
from kenshin.console.imports.admin import UploadForm
from kenshin.console.imports.mappings import mappables_for
from kenshin.console.registry import Link, Section, nav, route
from kenshin.console.runs.figures import PATIENCE
from kenshin.contracts.models import Contract
from kenshin.intake.kinds import BILLS_TO_COMPARE
from kenshin.intake.operations import keep_for_mapping, plain_name, rows_to_map
from kenshin.tariffs.queries import Catalog

VIEW, START = "billing.view_billcomparison", "billing.add_billcomparison"
_TITLE = gettext_lazy("Parallel run")
_COLUMNS = {column.name: column for column in LAYOUT}
_MOST_GROUPS = 100

nav(Section.BILLING, _TITLE, "admin:comparison", icon="difference", permission=VIEW, order=80)


def _source(comparison: BillComparison) -> str:
    if comparison.since:
        return _("Past bills from %(month)s") % {"month": format_month(comparison.since)}
    return comparison.file_name or _("All past bills")


def _problems(comparison: BillComparison) -> list[tuple[int, str]]:
    return [
        (line, labelled(column_label(_COLUMNS[column]), message) if column in _COLUMNS else message)
        for line, column, message in comparison.problems
    ]


@route("comparison/", name="comparison")
class ComparisonPage(Page):
    permission = VIEW
    title = _TITLE
    template_name = "console/comparing/result.html"

    def context(self) -> dict[str, Any]:
        context: dict[str, Any] = {"has_past_bills": PastBill.objects.exists()}
        newest = BillComparison.objects.order_by("pk").last()
        if newest and not newest.finished_at:
            done = newest.chunks.aggregate(
                all=Count("pk"), rated=Count("rows"), explained=Count("pk", filter=Q(groups__isnull=False))
            )
            context["running"] = {
                "source": _source(newest),
                "done": done["rated"] + done["explained"],
                "all": 2 * done["all"],
                "is_late": not newest.planned and newest.started_at < timezone.now() - 8 * PATIENCE,
            }
        elif newest and newest.fault:
            context["fault"] = {"source": _source(newest), "problems": _problems(newest)[-3:]}
        if latest := operations.latest_comparison():
            catalog, groups = Catalog(), list(map(CauseGroup.read, latest.groups))
            differing, unrated = ([one for one in groups if bool(one.example) == held] for held in (False, True))
            context |= {
                "comparison": latest,
                "source": _source(latest),
                "problems": _problems(latest),
                "differing": sum(group.bills for group in differing),
                "unrated": sum(group.bills for group in unrated),
                "yen": sum(group.yen for group in differing),
                "sections": [
                    (title, [shown(one, self.request, catalog) for one in own[:_MOST_GROUPS]], len(own))
                    for title, own in [(_("Likely causes"), differing), (_("Cannot be rated"), unrated)]
                    if own
                ],
            }
        return context


class _Below(Page):
    def crumbs(self) -> list[Link]:
        return [Link(_TITLE, reverse("admin:comparison"))]


class _Start(_Below, OperationPage):
    permission = START
    submit_label = gettext_lazy("Compare")
    intro = gettext_lazy("Nothing is issued or sent. The result takes the place of the last one.")
    done_message = ""

    def start(self, data: dict[str, Any]) -> None:
        raise NotImplementedError

    def perform(self, form: Any) -> str:
        self.start(form.cleaned_data)
        wake(share_comparison.name)
        return self.next_url()


@route("comparison/upload/", name="comparison_upload")
class CompareFile(_Start):
    title = gettext_lazy("Compare a file")
    form_class = UploadForm
    _mapping_url = ""

    def next_url(self) -> str:
        return self._mapping_url or super().next_url()

    def _keep_for_mapping(self, path: Path, *, name: str, refusal: Refusal) -> None:
        """If this person may map the file, and it has enough columns."""
        user, needed = self.request.user, sum(column.required for column in LAYOUT)
        is_wide = any(len(cells) >= needed for _line, cells in rows_to_map(path))
        may_map = isinstance(user, User) and BILLS_TO_COMPARE in mappables_for(user) and is_wide
        if may_map and (file := keep_for_mapping(path, name=name, user=cast(User, user), refusal=refusal)):
            self._mapping_url = f"{reverse('admin:import_map', args=[file.pk])}?table={BILLS_TO_COMPARE.code}"

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        if is_too_large(self.request):
            form.fields["file"].error_messages["required"] = limits.too_large(limits.UPLOAD_BYTES).message
        return form

    def facts(self) -> list[tuple[str, object]]:
        return [
            (_("Columns needed"), listed(column_label(column) for column in LAYOUT if column.required)),
            (_("Further columns"), listed(column_label(column) for column in LAYOUT if not column.required)),
            (_("Formats"), _("Excel (xlsx) or CSV. A file of past bills will do.")),
        ]

    def start(self, data: dict[str, Any]) -> None:
        with spooled(data["file"].chunks()) as path:
            try:
                operations.compare_file(path, name=plain_name(data["file"].name), by=self.by, today=self.today)
            except Refusal as refusal:
                self._keep_for_mapping(path, name=data["file"].name, refusal=refusal)
                if self._mapping_url:
                    return
                message = refusal.message
                if refusal.code == "missing_column":
                    message = _("The file needs columns headed %(columns)s. Check its headings.")
                    message %= {"columns": self.facts()[0][1]}
                raise Refusal(refusal.code, message, place=("file",)) from None


@route("comparison/past-bills/", name="comparison_past")
class ComparePastBills(_Start):
    title = gettext_lazy("Compare the past bills")

    def fields(self) -> dict[str, forms.Field]:
        hint = _("Leave it empty to compare them all.")
        return {"since": MonthField(label=_("From the bill month"), required=False, help_text=hint)}

    def start(self, data: dict[str, Any]) -> None:
        operations.compare_past_bills(since=data["since"], by=self.by, today=self.today)


class _AboutLatest(_Below):
    @cached_property
    def comparison(self) -> BillComparison:
        if latest := operations.latest_comparison():
            return latest
        raise Http404

    @cached_property
    def groups(self) -> dict[str, CauseGroup]:
        return {group.finding.key: group for group in map(CauseGroup.read, self.comparison.groups)}


@route("comparison/again/", name="comparison_again")
class CompareAgain(_AboutLatest, _Start):
    title = gettext_lazy("Compare again")

    def facts(self) -> list[tuple[str, object]]:
        return [(_("Compared with"), _source(self.comparison))]

    def start(self, data: dict[str, Any]) -> None:
        operations.compare_again(self.comparison, by=self.by, today=self.today)


@route("comparison/bills/", name="comparison_bills")
class ComparedBills(_AboutLatest):
    permission = VIEW
    title = gettext_lazy("Bills that do not agree")
    template_name = "console/comparing/bills.html"

    def context(self) -> dict[str, Any]:
        rows, catalog = self.comparison.differences.order_by("pk"), Catalog()
        if key := self.request.GET.get("group"):
            rows = rows.filter(groups__contains=[key]) if key in self.groups else rows.none()
        page = page_of(self.request, rows)
        contracts = Contract.objects.select_related("customer").in_bulk({row.contract_id for row in page.rows})
        groups = {key: shown(self.groups[key], self.request, catalog) for key in {row.groups[0] for row in page.rows}}
        listed_rows = []
        for row in page.rows:
            theirs = TheirBill._make(row.theirs)
            yen = None if row.ours is None else theirs.total - row.ours
            listed_rows.append((row, theirs, contracts.get(row.contract_id), yen, groups[row.groups[0]].title))
        group = shown(self.groups[key], self.request, catalog) if key and key in self.groups else None
        return {"page": page, "rows": listed_rows, "group": group}


@route("comparison/bills/<int:pk>/", name="comparison_bill")
class ComparedBillPage(_AboutLatest):
    permission = VIEW
    template_name = "console/comparing/bill.html"

    @cached_property
    def row(self) -> ComparedBill:
        return get_object_or_404(self.comparison.differences, pk=self.kwargs["pk"])

    def get_title(self) -> str:
        return _("Comparison for %(month)s") % {"month": format_month(TheirBill._make(self.row.theirs).bill_month)}

    def crumbs(self) -> list[Link]:
        url = f"{reverse('admin:comparison_bills')}?group={self.row.groups[0]}"
        return [*super().crumbs(), Link(ComparedBills.title, url)]

    def context(self) -> dict[str, Any]:
        catalog = Catalog()
        both = side_by_side(TheirBill._make(self.row.theirs), catalog=catalog, today=self.today)
        groups = [self.groups[key] for key in self.row.groups]
        has_changed = self.row.ours != (both.rating.total if both.rating else None)
        if both.held:
            groups, has_changed = [both.held], False
        return {
            "both": both,
            "has_changed": has_changed,
            "contract": Contract.objects.select_related("customer").filter(pk=both.contract_id or 0).first(),
            "groups": [shown(group, self.request, catalog, contract_id=both.contract_id) for group in groups],
        }
