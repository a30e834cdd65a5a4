"""Every table that holds something about a person: how their rows are found, and what erasure does to them.

Export and erasure both read this list, and a tracked model's history follows its entry. A test fails for a model that
is linked to a customer and is not here, and for a text column that is neither blanked nor said to be `KEPT`.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from django.apps import apps
from django.db.models import CharField, Model, OuterRef, Q, QuerySet, Subquery, Value
from django.db.models.functions import Cast, Concat, Left

from kenshin.billing.models import Correction, Payment
from kenshin.contracts.models import ERASED, FormerSupplyPoint, SupplyPoint
from kenshin.metering.models import Reading
from kenshin.payments.models import SharedDebt
from kenshin.privacy.people import Keys, events_of

Find = Callable[[Keys], Q]


@dataclass(frozen=True)
class Holding:
    """`blank` gives the value that each personal column gets. Rows that nothing else needs are `deleted` instead."""

    label: str
    find: Find
    blank: Mapping[str, Any] = field(default_factory=dict)
    deleted: bool = False

    @property
    def model(self) -> type[Model]:
        return apps.get_model(self.label)

    def tables(self, keys: Keys) -> Iterator[QuerySet[Any]]:
        """The person's rows, and then those of their history."""
        rows = self.model._base_manager.filter(self.find(keys))
        yield rows
        if events := events_of(self.model):
            yield events.objects.filter(pgh_obj__in=list(rows.values_list("pk", flat=True)))


def _via(path: str) -> Find:
    """`path` ends in the singular of one of the `Keys`."""
    return lambda keys: Q(**{f"{path}__in": getattr(keys, path.rpartition("__")[2] + "s")})


def _among(name: str) -> Find:
    return lambda keys: Q(pk__in=getattr(keys, name))


def _empty(*columns: str) -> dict[str, Any]:
    return dict.fromkeys(columns, "")


def _while_supplied(first: str) -> Find:
    """Usage belongs to a supply point, where other people lived before and after."""

    def find(keys: Keys) -> Q:
        found = Q(pk__in=[])
        for contract in keys.contracts:
            until = {f"{first}__lt": contract.end_on} if contract.end_on else {}
            found |= Q(supply_point=contract.supply_point_id, **{f"{first}__gte": contract.start_on}, **until)
        return found

    return find


def _entered_readings(keys: Keys) -> Q:
    """With those that were entered under a number that has since been corrected."""
    found = _while_supplied("start_on")(keys)
    for former in FormerSupplyPoint.objects.filter(contract__in=keys.contracts).select_related("contract"):
        days = (former.contract.start_on, former.contract.last_day or date.max)
        found |= Q(supply_point=former.supply_point_id, start_on__range=days, supply_point__contracts=None)
    return Q(digest="", pk__in=Reading.objects.filter(found).values("source"))


def _own_decisions(keys: Keys) -> Q:
    """The reason for a decision on many bills is about none of their customers."""
    return Q(size=1, pk__in=Correction.objects.filter(contract__in=keys.contracts).values("decision"))


def _receipts(keys: Keys) -> Q:
    """One that went back to the queue belongs to the customer who was given it next."""
    payments = Payment.objects.filter(customer__in=keys.customers)
    ids = dict(payments.values_list("reference", "pk"))
    return Q(reference__in=list(ids), queued_on=None) | Q(payment__in=list(ids.values()))


def _files_shared(keys: Keys) -> Q:
    return Q(pk__in=SharedDebt.objects.filter(customer__in=keys.customers).values("export"))


def _records(keys: Keys) -> Q:
    return _customer(keys) | _via("application")(keys)


_customer, _contract, _bill, _notice = _via("customer"), _via("contract"), _via("bill__contract"), _via("notice")
_CONTACT = {"name": ERASED, **_empty("kana", "email", "phone", "search_text"), "electronic_consent": False}
_ADDRESSES = {"address": ERASED, **_empty("postcode", "billing_name", "billing_postcode", "billing_address")}
_POINT_NUMBER = Subquery(SupplyPoint.objects.filter(pk=OuterRef("supply_point")).values("number"))
_AREA_ONLY = Concat(Left("supply_point", 2), Value("0" * 20))
_NO_ACCOUNT = {"bank": "0000", "branch": "000", "account_number": "0000000", **_empty("account_holder", "debit_number")}
_NO_LOGIN = {
    "username": Concat(Value("erased:"), Cast("id", CharField())),
    **_empty("email", "first_name", "last_name"),
    "password": "!",
    "is_active": False,
    "last_login": None,
}

HOLDINGS = [
    Holding("contracts.Customer", _among("customers"), _CONTACT | _empty("address", "postcode")),
    Holding("contracts.Forwarding", _customer, deleted=True),
    Holding("contracts.Note", _customer, deleted=True),
    Holding("contracts.BankAccount", _among("accounts"), _NO_ACCOUNT),
    Holding("contracts.SupplyPoint", lambda keys: Q(pk__in=[each.supply_point_id for each in keys.contracts])),
    Holding("contracts.Contract", _customer, _ADDRESSES | {"address_words": "", "premises": _POINT_NUMBER}),
    Holding("contracts.FormerSupplyPoint", _contract),
    Holding("contracts.Terms", _contract),
    Holding("contracts.BillingMark", _contract),
    Holding("contracts.PendingItem", _contract),
    Holding("contracts.Change", _contract, _empty("reason")),
    Holding("contracts.Amendment", _contract, _empty("reason")),
    Holding("contracts.Consent", _via("amendment__contract")),
    Holding("contracts.BreachWarning", _contract, _empty("detail")),
    Holding(
        "contracts.Application",
        _among("applications"),
        _CONTACT | _ADDRESSES | {"supply_point": _AREA_ONLY} | _empty("premises", "reason"),
    ),
    Holding("contracts.Document", _via("application"), deleted=True),
    Holding("metering.Reading", _while_supplied("start_on")),
    Holding("metering.UsageDay", _while_supplied("day")),
    Holding("metering.Statement", _while_supplied("start_on")),
    Holding("metering.Source", _entered_readings, _empty("reason")),
    Holding("billing.Addressee", _contract, {"name": ERASED, "address": ERASED, "place": ERASED}),
    Holding("billing.Bill", _contract),
    Holding("billing.PastBill", _contract),
    Holding("billing.Construction", _bill, {"description": ERASED, "withdrawal": ""}),
    Holding("billing.ComparedBill", _contract, deleted=True),
    Holding("billing.Hold", _contract),
    Holding("billing.KnownPeaks", _contract, deleted=True),
    Holding("billing.AcceptedCharge", _contract, _empty("reason")),
    Holding("billing.Correction", _contract),
    Holding("billing.Restatement", _bill),
    Holding("billing.SettledAtIssue", _bill),
    Holding("billing.FirstDebit", _bill),
    Holding("billing.Decision", _own_decisions, _empty("reason")),
    Holding("billing.Penalty", _contract, _empty("reason", "withdrawal")),
    Holding("billing.OneOffItem", _contract, _empty("reason", "withdrawal")),
    Holding("billing.OpenItem", _customer),
    Holding("billing.Payment", _customer, _empty("reason", "reversal")),
    Holding("billing.Refund", _customer, _empty("reason")),
    Holding("billing.DepositMove", _customer, _empty("reason", "undoing")),
    Holding("billing.UndoneRefund", _customer, _empty("reason")),
    Holding("billing.InterestWaiver", _bill, _empty("reason", "withdrawal")),
    Holding("billing.Entry", _customer),
    Holding("payments.Debit", _contract, _empty("holder")),
    Holding("payments.FailedDebit", _customer),
    Holding("payments.Receipt", _receipts, _empty("payer", "detail", "reason", "file")),
    Holding("payments.Slip", _bill),
    Holding("payments.Card", _customer, _empty("brand", "last4") | {"expires": None}),
    Holding("payments.CardAttempt", _customer),
    Holding("payments.CardMovement", _via("attempt__customer")),
    Holding("payments.CardRefund", _customer, _empty("reason")),
    Holding("payments.LinkRequest", _bill),
    Holding("payments.DunningStep", _bill),
    Holding("payments.Proposal", _contract, _empty("reason")),
    Holding("payments.Dispute", _customer, _empty("reason", "outcome")),
    Holding("payments.InstalmentPlan", _customer, _empty("reason", "outcome")),
    Holding("payments.Instalment", _via("plan__customer")),
    Holding("payments.PlannedBill", _bill),
    Holding("payments.UncollectedBill", _bill),
    Holding("payments.ChasedOldDebt", _bill),
    Holding("payments.SharedDebt", _customer),
    Holding("payments.CreditExport", _files_shared),
    Holding("notifications.Notice", _among("notices")),
    Holding("notifications.Attempt", _notice, _empty("reply")),
    Holding("notifications.Bounce", _notice, _empty("address", "reply")),
    Holding("notifications.Copy", _notice, deleted=True),
    Holding("notifications.File", _notice, deleted=True),
    Holding("auth.User", _among("users"), _NO_LOGIN),
    Holding("account.EmailConfirmation", _via("email_address__user"), deleted=True),
    Holding("account.EmailAddress", _via("user"), deleted=True),
    Holding("mfa.Authenticator", _via("user"), deleted=True),
    Holding("privacy.Record", _records),
]

# Models that are linked to a person or their supply point, and hold nothing of theirs. A part of a batch is
# gone before anyone in it can be erased.
IMPERSONAL = {"notifications.BatchPart", "metering.Unclaimed"}

# Text columns that erasure leaves, by model. They hold numbers, codes and Kenshin's own words, and nobody's name.
KEPT = {
    "contracts.Customer": {"number"},
    "contracts.SupplyPoint": {"number"},
    "contracts.FormerSupplyPoint": {"bill_numbers"},
    "contracts.Contract": {"earlier_metering_days"},
    "contracts.Terms": {"options"},
    "contracts.PendingItem": {"label", "bill_number", "code"},
    "contracts.Change": {"value"},
    "contracts.Amendment": {"items"},
    "contracts.Consent": {"warnings", "statement"},
    "contracts.Application": {"options"},
    "metering.UsageDay": {"slots"},
    "metering.Source": {"name", "digest"},
    "billing.Bill": {"number", "lines", "inputs"},
    "billing.PastBill": {"reference"},
    "billing.Restatement": {"lines", "inputs"},
    "billing.Construction": {"reference"},
    "billing.Hold": {"detail"},
    "billing.Correction": {"causes", "held_detail"},
    "billing.Penalty": {"bills"},
    "billing.OneOffItem": {"reference", "label"},
    "billing.FirstDebit": {"reference"},
    "billing.Payment": {"reference"},
    "billing.Refund": {"reference"},
    "billing.DepositMove": {"reference"},
    "payments.Debit": {"customer_number", "novelty"},
    "payments.Receipt": {"reference", "candidates", "resembles"},
    "payments.Slip": {"barcode", "further_bills"},
    "payments.Card": {"stripe_customer", "setup_intent", "method"},
    "payments.CardAttempt": {"extras", "intent", "code"},
    "payments.CardMovement": {"stripe_id"},
    "payments.CardRefund": {"stripe_id", "code"},
    "payments.CreditExport": {"recipient", "reason"},
    "notifications.Notice": {"kind", "subject"},
}


def names_staff(column: str) -> bool:
    """Columns that say who acted: a member of staff's user name, or a customer's number."""
    return column == "by" or (column.endswith("_by") and column not in ("pay_by", "remedy_by"))
