"""What every notice that asks for money says: what is paid, what is left, and how this customer can pay it."""

from collections.abc import Callable, Collection, Sequence
from datetime import date
from functools import cache, cached_property

from django.conf import settings
from django.utils.translation import gettext as _

from kenshin.billing.models import Bill, OpenItem
from kenshin.billing.models.bills import is_old_debt
from kenshin.billing.old_debts import shown_numbers
from kenshin.billing.settled import settled_parts
from kenshin.common.text import bracketed, format_day, format_yen, labelled
from kenshin.contracts.models import PaymentMethod
from kenshin.notifications.documents import Block, Facts, Heading, Link, Paragraph, SlipWanted, Table
from kenshin.payments import ways
from kenshin.payments._collecting import in_plan
from kenshin.payments.cards import gateway
from kenshin.payments.links.signing import OverdueLink, PayLink, link_maker
from kenshin.payments.models import CollectionSettings
from kenshin.payments.queries import collected_by, debit_days
from kenshin.payments.stores.barcode import MAX_AMOUNT

_COLUMNS = ("number", "total", "due_on", "open_item__owed", "inputs__payment_method", "contract__customer__number")


class Asking:
    """The blocks for a batch of notices. Give it every bill of the batch, and each method one notice's, oldest first.

    It makes a few queries and looks each word up once, in the language that is active. `shown` has what the customer
    knows each bill as.
    """

    def __init__(self, numbers: Collection[str], *, whole: bool, today: date) -> None:
        self._whole, self._today = whole, today
        rows = Bill.objects.filter(pk__in=numbers).values_list(*_COLUMNS, named=True)
        self._bills = {row.number: row for row in rows}
        self.shown = shown_numbers(self._bills)
        self._settled = settled_parts([n for n, bill in self._bills.items() if self.left([n]) < bill.total])
        self.collected = collected_by(self._open(list(self._bills)), today=today)
        self._debit_days = debit_days(self.collected)
        self._day, self._how = cache(format_day), Heading(_("How to pay"))
        self._collection = cache(_collection_in_words)

    def left(self, numbers: Sequence[str]) -> int:
        return sum(self._bills[number].open_item__owed or 0 for number in numbers)

    def amounts(self, numbers: Sequence[str]) -> list[Block]:
        """From the amount billed to what is left. Nothing, while the two are the same."""
        if not (parts := [self._settled[number] for number in numbers if number in self._settled]):
            return []
        deductions = [
            (_("Already paid, or covered by credit"), sum(part.paid for part in parts)),
            (_("Reductions and adjustments"), sum(part.reduced for part in parts)),
        ]
        rows = [
            (self._total_label(numbers), format_yen(sum(self._bills[number].total for number in numbers))),
            *((label, format_yen(yen)) for label, yen in deductions if yen),
            (_("Still to pay"), format_yen(self.left(numbers))),
        ]
        return [Facts(rows)]

    def _total_label(self, numbers: Sequence[str]) -> str:
        """An old debt may be only a part of what was billed."""
        return _("Unpaid amount brought over") if all(map(is_old_debt, numbers)) else _("Amount billed")

    def interest_warning(self, numbers: Sequence[str]) -> Paragraph:
        if numbers and all(map(is_old_debt, numbers)):
            return Paragraph(_("If you have already paid, please ignore this."), small=True)
        late = _("Payment after the due date may bear late interest. If you have already paid, please ignore this.")
        return Paragraph(late, small=True)

    def listing(self, numbers: Sequence[str]) -> list[Block]:
        """What is left of each open bill, and then their sums."""
        if not (numbers := self._open(numbers)):
            return []
        rows = [(self.shown[n], self._day(self._bills[n].due_on), format_yen(self.left([n]))) for n in numbers]
        total = [Facts([(_("Still to pay"), format_yen(self.left(numbers)))])] if len(numbers) > 1 else []
        return [Table([_("Bill number"), _("Due date"), _("Still to pay")], rows), *(self.amounts(numbers) or total)]

    def ways(self, numbers: Sequence[str], *, by: date | None = None) -> list[Block]:
        """How the bills get paid. One that Kenshin collects is offered no second way, or it might be paid twice.

        `by` is the day that the notice gives for paying, if that is not the due date.
        """
        numbers, blocks = self._open(numbers), list[Block]()
        for number in (number for number in numbers if number in self.collected):
            named = self.shown[number] if len(numbers) > 1 else ""
            blocks.append(self._collection(self.collected[number], self._debit_days.get(number), named))
        if self._planned.intersection(numbers):
            blocks.append(Paragraph(_("This bill is in your instalment plan. Please go on paying as the plan says.")))
        if by_hand := self._by_hand(numbers):
            slip = self.slip(by_hand, by=by)
            at_store = [_slip_in_words(slip)] if slip else []
            # With neither cards nor stores, a link's page would only repeat the account.
            online = gateway.enabled() or (self._takes_slips and self.left(by_hand) <= MAX_AMOUNT)
            links, transfer = self.links(by_hand) if online else [], self._transfer(by_hand)
            usual = self._bills[by_hand[-1]].inputs__payment_method
            offered = (
                [*transfer, *at_store, *links] if usual == PaymentMethod.TRANSFER else [*at_store, *links, *transfer]
            )
            blocks += [self._how, *(offered or [Paragraph(_("Please contact us, and we will tell you how to pay."))])]
        return blocks

    def slip(self, numbers: Sequence[str], *, by: date | None = None) -> SlipWanted | None:
        """For `Document.slip`: the store slip that `ways` says is enclosed, if any."""
        if not (self._whole and (numbers := self._by_hand(numbers)) and self._takes_slips):
            return None
        amount = self.left(numbers)
        return SlipWanted(tuple(numbers), amount, good_through=by or self._today) if amount <= MAX_AMOUNT else None

    def links(self, numbers: Sequence[str]) -> list[Block]:
        """Buttons for the open bills, and the last day on which they all work. Overdue bills share one."""
        if not (self._make_link and (numbers := self._open(numbers))):
            return []
        links = [self._make_link(number, self._bills[number].due_on) for number in numbers]
        if len(links) > 1 and all(self._bills[number].due_on < self._today for number in numbers):
            buttons = [Link(_("Pay all that is overdue online"), OverdueLink(*links[0]).url)]
        else:
            buttons = [Link(self._link_label(link.number, named=len(links) > 1), link.url) for link in links]
        last_day = min(link.last_day for link in links)
        return [*buttons, Paragraph(self._link_note % {"day": self._day(last_day)}, small=True)]

    def _link_label(self, number: str, *, named: bool) -> str:
        owed = self.left([number])
        at_store = self._bills[number].inputs__payment_method == PaymentMethod.STORE or not gateway.enabled()
        label = self._link_words[at_store and self._takes_slips and owed <= MAX_AMOUNT] % {"amount": format_yen(owed)}
        return f"{label}{bracketed(self.shown[number])}" if named else label

    def _transfer(self, numbers: Sequence[str]) -> list[Block]:
        if not self._account:
            return []
        quote = ways.transfer_quote(self._bills[numbers[0]].contract__customer__number, numbers)
        lead = _("To pay by bank transfer, send %(amount)s to this account.") % {
            "amount": format_yen(self.left(numbers))
        }
        return [Paragraph(f"{lead}\n{ways.quote_advice(quote)}"), self._account]

    def _open(self, numbers: Sequence[str]) -> list[str]:
        return [number for number in numbers if self._bills[number].open_item__owed]

    def _by_hand(self, numbers: Sequence[str]) -> list[str]:
        return [
            number for number in self._open(numbers) if number not in self.collected and number not in self._planned
        ]

    @cached_property
    def _planned(self) -> set[str]:
        return set(OpenItem.objects.filter(in_plan(), bill__in=list(self._bills)).values_list("pk", flat=True))

    @cached_property
    def _account(self) -> Facts | None:
        account = ways.transfer_account()
        return account and Facts(account.rows())

    @cached_property
    def _takes_slips(self) -> bool:
        return CollectionSettings.current().takes_slips

    @cached_property
    def _make_link(self) -> Callable[[str, date], PayLink] | None:
        return link_maker(today=self._today) if settings.SITE_URL else None

    @cached_property
    def _link_words(self) -> dict[bool, str]:
        return {False: _("Pay %(amount)s online"), True: _("Show the barcode for paying %(amount)s at a store")}

    @cached_property
    def _link_note(self) -> str:
        return _("This link works through %(day)s.")


def _collection_in_words(method: PaymentMethod, debit_on: date | None, number: str) -> Paragraph:
    if method == PaymentMethod.CARD:
        text = _("We will charge this to your saved card. You need do nothing.")
    elif debit_on:
        text = _("We will collect this by direct debit on %(day)s. Please have it in your account by the day before.")
        text %= {"day": format_day(debit_on)}
    else:
        text = _("We will collect this by direct debit from your account. You need do nothing.")
    return Paragraph(labelled(number, text) if number else text)


def _slip_in_words(slip: SlipWanted) -> Paragraph:
    text = _("You can pay %(amount)s at a convenience store with the enclosed slip.")
    return Paragraph(text % {"amount": format_yen(slip.amount)})
