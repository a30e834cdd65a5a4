"""The months of the books: closing them, their journals, and the account names that those use."""

from datetime import date
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Q, Sum
from django.db.models.functions import TruncMonth
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseRedirect
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.http import content_disposition_header
from django.utils.translation import gettext_lazy as _

from kenshin.billing.models import ClosedMonth, Entry
from kenshin.billing.receivables.posting import first_open_day
from kenshin.common.calendar import add_months, month_of
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_month
from kenshin.common.values import parse_month
from kenshin.console.base import OperationPage, Page
from kenshin.console.books.reports import VIEW, still_summing
from kenshin.console.registry import Link, Section, nav, route
from kenshin.payments.books import closing
from kenshin.payments.books.accounts import FIELDS, journal_accounts, rename_accounts
from kenshin.payments.books.bank import BankTie
from kenshin.payments.books.journal import PRODUCTS, journal_file, open_month_warning
from kenshin.payments.books.reports import MONEY_RECEIVED, account_label
from kenshin.payments.books.summary import summarise_if_quick
from kenshin.payments.models import BankBalance, DayTotal, JournalAccount

TITLE = _("Closing and journals")

nav(Section.BOOKS, TITLE, "admin:months", icon="menu_book", permission=VIEW, order=20)


def month_named(text: str) -> date:
    try:
        return parse_month(text)
    except Refusal:
        raise Http404 from None


@route("books/", name="months")
class Months(Page):
    permission = VIEW
    title = TITLE
    template_name = "console/books/months.html"

    def context(self) -> dict[str, Any]:
        complete, closings = summarise_if_quick(before=date.max), list(ClosedMonth.objects.order_by("month"))
        billed = Q(account="receivable", kind__in=[Entry.Kind.BILL, Entry.Kind.CANCELLATION])
        months = DayTotal.objects.values(month=TruncMonth("posted_on")).annotate(
            billed=Sum("amount", filter=billed, default=0),
            received=Sum("amount", filter=MONEY_RECEIVED, default=0),
        )
        ties = {month: BankTie(month) for month in BankBalance.objects.values_list("month", flat=True)}
        rows = [
            {
                **row,
                "closing": next((one for one in closings if one.month >= row["month"]), None),
                "tie": ties.get(row["month"]),
            }
            for row in months.order_by("-month")
        ]
        lead, warning = open_month_warning(), "" if complete else still_summing()
        return {"rows": rows, "now": month_of(self.today), "products": PRODUCTS, "lead": lead, "warning": warning}


@route("books/<str:month>/journal/<str:product>/", name="journal")
class Journal(Page):
    permission = VIEW

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        month, product = month_named(kwargs["month"]), PRODUCTS.get(kwargs["product"])
        if product is None:
            raise Http404
        name = f"journal-{kwargs['product']}-{month:%Y%m}{'' if closing.is_closed(month) else '-open'}.csv"
        try:
            if not summarise_if_quick(before=add_months(month, 1)):
                raise Refusal("still_summing", still_summing())
            content = journal_file(product, month)
        except Refusal as refusal:
            messages.error(request, refusal.message)
            return HttpResponseRedirect(reverse("admin:months"))
        headers = {"Content-Disposition": content_disposition_header(True, name), "Cache-Control": "private, no-store"}
        return HttpResponse(content, content_type=f"text/csv; charset={product.encoding}", headers=headers)


class _Form(OperationPage):
    def crumbs(self) -> list[Link]:
        return [Link(TITLE, reverse("admin:months"))]


@route("books/<str:month>/close/", name="close_month")
class Close(_Form):
    permission = "billing.add_closedmonth"
    template_name = "console/books/close.html"
    submit_label = _("Close for good")
    done_message = _("The month is closed.")
    dangerous = True

    @cached_property
    def month(self) -> date:
        return month_named(self.kwargs["month"])

    def get_title(self) -> str:
        return _("Close the books through %(month)s") % {"month": format_month(self.month)}

    def context(self) -> dict[str, Any]:
        opens = max(add_months(self.month, 1), first_open_day())
        return {"loose_ends": closing.loose_ends(self.month), "opens": opens, "tie": BankTie(self.month)}

    def perform(self, form: forms.Form) -> None:
        closing.close_month(self.month, today=self.today, by=self.by)


class AccountsForm(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.accounts = journal_accounts()
        validators = {field.name: field.validators for field in JournalAccount._meta.fields}
        for account, row in self.accounts.items():
            for name, field in forms.fields_for_model(JournalAccount, FIELDS).items():
                assert field
                field.initial, field.validators = getattr(row, name), validators[name]
                field.widget.attrs["aria-label"] = f"{account_label(account)}: {field.label}"
                self.fields[f"{account}-{name}"] = field

    def rows(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [(account_label(account), [self[f"{account}-{name}"] for name in FIELDS]) for account in self.accounts]


@route("books/accounts/", name="journal_accounts")
class Accounts(_Form):
    permission = "payments.change_journalaccount"
    title = _("journal accounts")
    intro = _("Write each name and tax category exactly as your accounting product has it.")
    template_name = "console/books/accounts.html"
    form_class = AccountsForm

    def perform(self, form: AccountsForm) -> None:
        data = form.cleaned_data
        rename_accounts({account: {name: data[f"{account}-{name}"] for name in FIELDS} for account in form.accounts})
