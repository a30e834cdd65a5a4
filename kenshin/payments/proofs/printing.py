"""The two PDFs. They are in Japanese, are made when asked for, and say how things stand on that day."""

from collections import Counter
from datetime import date
from pathlib import Path
from typing import NamedTuple

from django.forms import model_to_dict
from django.utils import translation
from django.utils.translation import gettext as _

from kenshin.billing.models import Bill, Payment
from kenshin.billing.old_debts import wrapped_number
from kenshin.billing.stored import ISSUER
from kenshin.common import pdf
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day, format_month
from kenshin.contracts.addressing import post_for_customer
from kenshin.contracts.models import Customer
from kenshin.payments.proofs.received import (
    PaidBack,
    Remittance,
    refunds_of,
    remittance_with,
    remittances_of,
    years_paid,
)
from kenshin.payments.stores.barcode import STAMP_FROM
from kenshin.tariffs.models import Logo, Retailer

_HERE = Path(__file__).parent
_METHODS: dict[str, str] = {
    Payment.Kind.DEBIT: "口座振替",
    Payment.Kind.TRANSFER: "銀行振込",
    Payment.Kind.CARD: "クレジットカード",
    Payment.Kind.STORE: "コンビニ払い",
    Payment.Kind.OTHER: "その他",
}


class ProofFile(NamedTuple):
    name: str
    content: bytes


def render_receipt(payment: Payment, *, today: date) -> ProofFile:
    """For the whole debit or card charge that the payment is part of, less what was refunded of it."""
    paid = remittance_with(payment)
    if paid.why_no_receipt:
        raise Refusal("no_receipt", paid.why_no_receipt)
    heading, by_card = _heading(payment.customer, today=today), payment.kind == Payment.Kind.CARD
    with translation.override("ja"):
        uses = [
            [_subject(bill), wrapped_number(bill), bill.addressee.place, _yen(yen)] for bill, yen in paid.bills.items()
        ]
        uses += [["保証金", "", "", _yen(paid.deposit)]] * bool(paid.deposit)
        data = heading | {
            "title": "領収書",
            "reference": f"領収書番号 {paid.number}",
            "amount": _yen(paid.kept),
            "received": _yen(paid.amount),
            "paid_on": format_day(payment.paid_on),
            "method": _METHODS[payment.kind],
            "purpose": _purpose(paid),
            "refunds": [[_refund_label(one), format_day(one.on), _yen(-one.amount)] for one in paid.refunds],
            "uses": uses + [["お預り金（今後のご請求に充当）", "", "", _yen(paid.credit)]] * bool(paid.credit),
            "by_card": by_card,
            "has_deposit": bool(paid.deposit),
            "stamp": not by_card and paid.amount >= STAMP_FROM,
        }
    content = pdf.render(_HERE / "receipt.typ", data, logo=Logo.for_pdf())
    return ProofFile(name=f"receipt-{paid.number}.pdf", content=content)


def render_certificate(customer: Customer, *, year: int, today: date) -> ProofFile:
    """Money counts in the year in which it moved, so a later refund never changes an earlier year's total."""
    if year not in years_paid(customer):
        raise Refusal("nothing_paid", _("No payment was received in %(year)s. Choose another year.") % {"year": year})
    heading = _heading(customer, today=today)
    in_year = [one for one in reversed(remittances_of(customer)) if one.first.paid_on.year == year]
    paid = [one for one in in_year if one.is_final]
    refunds = [refund for refund in reversed(refunds_of(customer)) if refund.on.year == year]
    received, refunded = sum(one.amount for one in paid), sum(refund.amount for refund in refunds)
    places = Counter[str]()
    for one in paid:
        for bill, yen in one.bills.items():
            places[bill.addressee.place] += yen
    with translation.override("ja"):
        rows = [(one.first.paid_on, _paid_row(one, with_places=len(places) > 1)) for one in paid]
        rows += [(refund.on, _refund_row(refund)) for refund in refunds]
        data = heading | {
            "title": "支払証明書",
            "reference": f"{year}年分　お客さま番号 {customer.number}",
            "period": f"{format_day(date(year, 1, 1))}〜{format_day(min(date(year, 12, 31), today))}",
            "place": next(iter(places)) if len(places) == 1 else "",
            "amount": _yen(received - refunded),
            "received": _yen(received),
            "refunded": _yen(-refunded) if refunded else "",
            "rows": [[format_day(day), *row] for day, row in sorted(rows, key=lambda pair: pair[0])],
            "has_deposit": any(one.deposit for one in paid) or any(one.of_deposit for one in refunds),
            "unconfirmed": any(one.first.provisional and not one.first.reversed_on for one in in_year),
        }
    name = f"payments-{year}-{customer.number}.pdf"
    return ProofFile(name=name, content=pdf.render(_HERE / "certificate.typ", data, logo=Logo.for_pdf()))


def _heading(customer: Customer, *, today: date) -> dict[str, object]:
    if customer.erased_on:
        raise Refusal("erased", _("This customer's name has been erased, so nothing can be issued in it."))
    post = post_for_customer(customer, on=today)
    with translation.override("ja"):
        return {
            "issued_on": today,
            "issued": format_day(today),
            "issuer": model_to_dict(Retailer.current(), ISSUER),
            "name": post.name,
            "address": str(post.address),
            "customer": customer.number,
        }


def _yen(amount: int) -> str:
    return f"{amount:,}".replace("-", "−")


def _subject(bill: Bill) -> str:
    return f"{format_month(bill.month)}分 電気料金" if bill.is_for_a_month else "電気のご契約に伴うご請求"


def _purpose(paid: Remittance) -> str:
    if paid.deposit:
        return "電気料金等" if paid.bills or paid.credit else "保証金"
    if not paid.bills:
        return "電気料金のお預り金"
    return "電気料金" if all(bill.is_for_a_month for bill in paid.bills) and not paid.credit else "電気料金等"


def _paid_row(paid: Remittance, *, with_places: bool) -> list[object]:
    """The method, each use with its small print, and the amount."""
    uses = [
        [_subject(bill), f"{bill.shown_number}　{bill.addressee.place if with_places else ''}".strip(), _yen(yen)]
        for bill, yen in paid.bills.items()
    ]
    uses += [["保証金", "", _yen(paid.deposit)]] * bool(paid.deposit)
    uses += [["お預り金", "", _yen(paid.credit)]] * bool(paid.credit)
    if refunded := paid.amount - paid.kept:
        uses.append(["のちにご返金した分", "", _yen(refunded)])
    return [_METHODS[paid.first.kind], uses, _yen(paid.amount)]


def _refund_label(refund: PaidBack) -> str:
    if refund.of_deposit:
        return "保証金のご返金"
    return "ご返金" if refund.amount > 0 else "ご返金の取り消し"


def _refund_row(refund: PaidBack) -> list[object]:
    if payment := refund.payment:
        method, about = _METHODS[payment.kind], f"{format_day(payment.paid_on)}のお支払い分"
    else:
        method, about = _METHODS[Payment.Kind.TRANSFER], ""
    return [method, [[_refund_label(refund), about, ""]], _yen(-refund.amount)]
