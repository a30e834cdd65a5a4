"""Issued bills. A bill never changes, and keeps all that is needed to rate it and print it again."""

from datetime import date
from typing import Self

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from kenshin.billing.models.sql import IsReplaced
from kenshin.common.calendar import DAY
from kenshin.common.db import append_only
from kenshin.contracts.models import Contract

# It is in the number of every old debt, as in 202410-0000012E1-1, and in that of no other bill.
OLD_DEBT_MARK = "E"


class Basis(models.Model):
    """What many bills of one month share, as it stood on their billing day: factors, rules, issuer, plan names."""

    digest = models.CharField(max_length=64, unique=True)
    data = models.JSONField()

    class Meta:
        triggers = [append_only()]

    def __str__(self) -> str:
        return self.digest


class Addressee(models.Model):
    """The name and addresses that a contract's bills were made out to, shared by them until one changes."""

    contract = models.ForeignKey(Contract, models.PROTECT, related_name="+")
    name = models.CharField(max_length=100)
    address = models.CharField(max_length=210)  # With its postcode.
    place = models.CharField(max_length=200)

    class Meta:
        triggers = [append_only()]

    def __str__(self) -> str:
        return self.name


def first_revision(number: str) -> str:
    """The number that a bill had before any correction. A separate invoice has no revisions."""
    stem, _dash, revision = number.rpartition("-")
    return f"{stem}-1" if revision.isdigit() else number


def is_old_debt(number: str) -> bool:
    return OLD_DEBT_MARK in number


def is_replaced() -> IsReplaced:
    return IsReplaced("pk")


class BillQuerySet(models.QuerySet["Bill"]):
    def current(self) -> Self:
        """Bills that no revision has replaced."""
        return self.filter(~is_replaced())

    def periodic(self) -> Self:
        return self.filter(kind=Bill.Kind.PERIOD)

    def issued_here(self) -> Self:
        """Without the debts that came from the earlier system."""
        return self.exclude(kind=Bill.Kind.EARLIER)


class Bill(models.Model):
    """The bill for the supplied days of one metering period, an invoice that has no period, or an old debt.

    Its number is made of its month, contract and revision, so issuing needs no shared counter.
    """

    class Kind(models.TextChoices):
        PERIOD = "period", _("Electricity bill")
        SEPARATE = "separate", _("Separate invoice")
        EARLIER = "earlier", _("Bill from the earlier system")

    number = models.CharField(_("bill number"), max_length=24, primary_key=True, db_collation="C")
    kind = models.CharField(_("kind"), max_length=10, choices=Kind, default=Kind.PERIOD, db_default=Kind.PERIOD)
    contract = models.ForeignKey(
        Contract, models.PROTECT, db_index=False, related_name="bills", verbose_name=_("contract")
    )
    month = models.DateField(_("bill month"))
    revision = models.PositiveSmallIntegerField(_("revision"), default=1, db_default=1)
    replaces = models.ForeignKey(
        "self", models.PROTECT, null=True, db_index=False, related_name="successors", verbose_name=_("replaces")
    )
    start_on = models.DateField(_("from"), null=True)
    end_on = models.DateField(null=True)
    billed_on = models.DateField(_("billed on"))
    due_on = models.DateField(_("due on"))

    kwh = models.IntegerField("kWh")
    charge = models.IntegerField(_("electricity charge"))
    levy = models.IntegerField(_("renewable energy levy"))
    fees = models.IntegerField(_("fees"))
    other = models.IntegerField(_("other items"))
    total = models.IntegerField(_("total"))
    tax = models.IntegerField(_("consumption tax included"))

    lines = models.JSONField()
    inputs = models.JSONField()
    basis = models.ForeignKey(Basis, models.PROTECT, db_index=False, related_name="+")
    addressee = models.ForeignKey(Addressee, models.PROTECT, db_index=False, related_name="+")

    objects = BillQuerySet.as_manager()

    class Meta:
        verbose_name, verbose_name_plural = _("bill"), _("bills")
        constraints = [
            # Revisions are numbered and each replaces one other, so a period has exactly one current bill.
            models.UniqueConstraint(name="one_bill_per_revision", fields=["contract", "month", "kind", "revision"]),
            models.UniqueConstraint(name="replaced_once", fields=["replaces"], condition=Q(replaces__isnull=False)),
            models.CheckConstraint(
                name="revision_replaces_a_bill",
                condition=Q(revision=1, replaces=None) | Q(revision__gt=1, replaces__isnull=False) | ~Q(kind="period"),
            ),
            models.CheckConstraint(
                name="bill_adds_up", condition=Q(total=F("charge") + F("levy") + F("fees") + F("other"))
            ),
        ]
        triggers = [append_only()]

    def __str__(self) -> str:
        return self.shown_number

    @property
    def is_old_debt(self) -> bool:
        """It stands for what was unpaid of a past bill. See `moving_in.arrears`."""
        return is_old_debt(self.number)

    @property
    def shown_number(self) -> str:
        """What customers and staff know it as."""
        return self.inputs["reference"] if self.is_old_debt else self.number

    @property
    def is_for_a_month(self) -> bool:
        """It is a month's electricity bill, ours or the earlier system's."""
        return self.kind != Bill.Kind.SEPARATE

    @property
    def last_day(self) -> date | None:
        return self.end_on - DAY if self.end_on else None
