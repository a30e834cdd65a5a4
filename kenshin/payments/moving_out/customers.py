"""Each customer's particulars, with the credit and the deposit that `import_balances` reads."""

from collections.abc import Iterator
from typing import Any

from django.db.models import F, Sum

from kenshin.billing.deposits.queries import deposits_of
from kenshin.billing.models import Entry, OpenItem
from kenshin.contracts.models import Customer
from kenshin.payments.moving_out._chunks import in_chunks

_PARTICULARS = ("name", "kana", "email", "phone", "postcode", "address", "language", "fixed_day")
CUSTOMER_FIELDS = ("customer", *_PARTICULARS, "electronic_consent", "credit", "deposit")


def customer_records() -> Iterator[dict[str, Any]]:
    for customers in in_chunks(Customer.objects.filter(erased_on=None).defer("search_text"), by="number"):
        ids = [one.pk for one in customers]
        entries, items = (model.objects.filter(customer__in=ids).values_list("customer") for model in (Entry, OpenItem))
        balances = dict(entries.annotate(yen=Sum(F("receivable") + F("advances"))))
        unpaid, deposits = dict(items.annotate(yen=Sum("owed"))), deposits_of(ids)
        for one in customers:
            yield {
                "customer": one.number,
                **{name: getattr(one, name) for name in _PARTICULARS},
                "electronic_consent": "yes" if one.electronic_consent else "no",
                "credit": unpaid.get(one.pk, 0) - balances.get(one.pk, 0),
                "deposit": deposits.get(one.pk, 0),
            }
