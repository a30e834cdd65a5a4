"""Contracts and their dated terms. Every range includes `start_on` and excludes `end_on`; no `end_on` means open."""

from datetime import date
from typing import Any, Self

import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.contrib.postgres.indexes import GinIndex
from django.contrib.postgres.search import SearchVectorField
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from kenshin.common.addresses import search_words
from kenshin.common.calendar import DAY
from kenshin.common.db import never_deleted, no_overlap
from kenshin.common.history import tracked
from kenshin.contracts.models._addressed import Addressed
from kenshin.contracts.models._sized import Sized
from kenshin.contracts.models.customers import ERASED, BankAccount, Customer
from kenshin.tariffs.models import AREA_PREFIXES, Area, Plan

# As `SEARCH_WORDS` is for a customer.
ADDRESS_WORDS = "array_to_tsvector(string_to_array(address_words, ' '))"


class PaymentMethod(models.TextChoices):
    DEBIT = "debit", _("Direct debit")
    CARD = "card", _("Card")
    TRANSFER = "transfer", _("Transfer")
    SMS = "sms", _("SMS link")
    STORE = "store", _("Convenience store")


class SupplyPoint(models.Model):
    """A meter's place on the grid. Usage belongs to it, whether or not it has a contract."""

    number = models.CharField(_("supply point number"), max_length=22, unique=True, db_collation="C")

    class Meta:
        verbose_name, verbose_name_plural = _("supply point"), _("supply points")
        constraints = [
            models.CheckConstraint(name="supply_point_has_22_digits", condition=Q(number__regex="^[0-9]{22}$"))
        ]

    def __str__(self) -> str:
        return self.number

    @property
    def area(self) -> str:
        return AREA_PREFIXES[self.number[:2]]


class ContractQuerySet(models.QuerySet["Contract"]):
    def supplied_from(self, day: date) -> Self:
        """Contracts with a supplied day on or after this one."""
        return self.filter(Q(end_on=None) | (Q(end_on__gt=day) & Q(end_on__gt=F("start_on"))))

    def supplied_on(self, day: date) -> Self:
        return self.supplied_from(day).filter(start_on__lte=day)

    def in_district(self, *, area: str, metering_day: int) -> Self:
        """Contracts that are read on this day of the month, or once were."""
        once = Q(earlier_metering_days__contains=[{"day": metering_day}])
        return self.filter(Q(metering_day=metering_day) | once, area=area)


@tracked(inserts=False, exclude=["row_digest", "address_words", "earlier_metering_days"])
class Contract(Addressed):
    """The supply of one supply point to one customer. One that ends on the day it starts never ran."""

    class Wiring(models.TextChoices):
        TWO_WIRE_100 = "1p2w-100", _("Single-phase two-wire, 100 V")
        TWO_WIRE_200 = "1p2w-200", _("Single-phase two-wire, 200 V")
        THREE_WIRE = "1p3w", _("Single-phase three-wire, 100/200 V")
        THREE_PHASE = "3p3w-200", _("Three-phase three-wire, 200 V")

    customer = models.ForeignKey(Customer, models.PROTECT, related_name="contracts", verbose_name=_("customer"))
    supply_point = models.ForeignKey(
        SupplyPoint, models.PROTECT, related_name="contracts", verbose_name=_("supply point")
    )
    premises = models.CharField(
        _("premises"), max_length=50, db_index=True, db_collation="C", help_text=_("Shared by contracts at one place.")
    )
    address = models.CharField(_("place of supply"), max_length=200)
    area = models.CharField(_("area"), max_length=10, choices=Area)
    metering_day = models.PositiveSmallIntegerField(_("metering day"))
    # If the grid operator moved it: [{"day": 10, "until": the first bill month of the next day}, …]. See `district_of`.
    earlier_metering_days = models.JSONField(null=True, blank=True, editable=False)
    wiring = models.CharField(
        _("supply method"), max_length=10, choices=Wiring, default=Wiring.THREE_WIRE, db_default=Wiring.THREE_WIRE
    )
    frequency = models.PositiveSmallIntegerField(_("frequency"), choices=[(50, "50 Hz"), (60, "60 Hz")], default=50)
    start_on = models.DateField(_("supplied from"))
    end_on = models.DateField(_("first day without supply"), null=True, blank=True)
    bill_from = models.DateField(_("billed from"))
    entered_on = models.DateField(_("entered on"), help_text=_("The day it was accepted or imported."))
    # Of one that was imported. Any other has its agent in its application.
    agent = models.ForeignKey(
        "Agent", models.PROTECT, null=True, blank=True, db_index=False, related_name="+", verbose_name=_("sales agent")
    )
    # Of the row that it was imported from, by which that row is known again whatever has changed since.
    row_digest = models.BigIntegerField(null=True, blank=True, editable=False)
    address_words = models.TextField(blank=True, editable=False, default="", db_default="")

    objects = ContractQuerySet.as_manager()

    class Meta:
        verbose_name, verbose_name_plural = _("contract"), _("contracts")
        constraints = [
            *no_overlap("one_contract_per_supply_point", per="supply_point"),
            models.CheckConstraint(name="billed_after_start", condition=Q(bill_from__gte=F("start_on"))),
            models.CheckConstraint(name="metering_day_exists", condition=Q(metering_day__range=(1, 31))),
        ]
        indexes = [
            models.Index(
                name="contract_to_erase", fields=["end_on"], condition=Q(end_on__isnull=False) & ~Q(address=ERASED)
            ),
            GinIndex(models.Func(template=ADDRESS_WORDS, output_field=SearchVectorField()), name="contract_by_address"),
        ]
        triggers = [never_deleted()]

    def __str__(self) -> str:
        return self.supply_point.number

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.address_words = "" if self.address == ERASED else search_words(self.place, self.billed_at)
        super().save(*args, **kwargs)

    @property
    def last_day(self) -> date | None:
        return self.end_on - DAY if self.end_on else None

    def is_supplied_on(self, day: date) -> bool:
        return self.start_on <= day < (self.end_on or date.max)


class TermsQuerySet(models.QuerySet["Terms"]):
    def live(self) -> Self:
        return self.filter(replaced_at=None)

    def on(self, day: date) -> Self:
        return self.live().filter(Q(end_on=None) | Q(end_on__gt=day), start_on__lte=day)

    def supplied_from(self, day: date) -> Self:
        """Live terms under which there is supply on this day or a later one."""
        outlasts = Q(contract__end_on__gt=day) & Q(contract__end_on__gt=F("start_on"))
        return self.live().filter(Q(end_on=None) | Q(end_on__gt=day), Q(contract__end_on=None) | outlasts)


class Terms(Sized, models.Model):
    """What a contract is on over a range of days. Its first row is how it opened; the rest follow from its changes.

    The live rows of a contract leave no gap from its start, and the last is open even after supply has ended, because
    a final bill still needs a payment method. A row is never edited: a change marks it replaced and adds others.
    """

    contract = models.ForeignKey(Contract, models.PROTECT, related_name="terms")
    start_on = models.DateField(_("from"))
    end_on = models.DateField(null=True)
    plan = models.ForeignKey(Plan, models.PROTECT, related_name="terms", verbose_name=_("plan"))
    amperes = models.PositiveSmallIntegerField(_("contract current"))
    capacity = models.DecimalField(_("kVA or kW"), max_digits=3, decimal_places=1, default=0, db_default=0)
    options = ArrayField(models.SlugField(), default=list, verbose_name=_("options"))
    payment_method = models.CharField(_("payment method"), max_length=10, choices=PaymentMethod)
    bank_account = models.ForeignKey(
        BankAccount, models.PROTECT, null=True, db_index=False, related_name="+", verbose_name=_("bank account")
    )
    paper = models.BooleanField(_("paper slip"), default=False)
    together = models.BooleanField(_("combined billing"), default=False, db_default=False)
    gas = models.BooleanField(_("gas plan at the premises"), default=False, db_default=False)
    replaced_at = models.DateTimeField(null=True)

    objects = TermsQuerySet.as_manager()

    class Meta:
        verbose_name = verbose_name_plural = _("contract terms")
        constraints = no_overlap("one_terms_per_day", per="contract", replaced_at=None)
        triggers = [
            never_deleted(),
            pgtrigger.Protect(
                name="only_replaced", operation=pgtrigger.Update, condition=pgtrigger.AnyChange(exclude=["replaced_at"])
            ),
        ]

    def __str__(self) -> str:
        return f"{self.plan} {self.size_in_words}".rstrip()


class BillingMark(models.Model):
    """How far a contract is billed, as the bill run records it. Kept narrow, because each bill updates it.

    Every day before `unbilled_from` is billed, and none from `billed_until` on. They differ while a period is held.
    """

    contract = models.OneToOneField(Contract, models.PROTECT, primary_key=True, related_name="mark")
    unbilled_from = models.DateField()
    billed_until = models.DateField()

    def __str__(self) -> str:
        return str(self.billed_until)


@tracked()
class PendingItem(models.Model):
    """An amount that goes onto the contract's first bill issued from `charge_from` on."""

    class Kind(models.TextChoices):
        MID_TERM_FEE = "mid_term_fee", _("Mid-term fee")
        LATE_INTEREST = "late_interest", _("Late interest")
        CORRECTION = "correction", _("Difference from a correction")
        PENALTY = "penalty", _("Penalty")
        ONE_OFF = "one_off", _("One-off item")

    contract = models.ForeignKey(Contract, models.PROTECT, related_name="pending_items", verbose_name=_("contract"))
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    label = models.CharField(_("description"), max_length=200)
    amount = models.IntegerField(_("amount"))
    taxable = models.BooleanField(_("taxable"))
    charge_from = models.DateField(_("charged from"))
    bill_number = models.CharField(_("bill number"), max_length=24, blank=True)
    # What it is for: a mid-term fee has the change that ended an option and its code; late interest, a bill's number.
    change = models.ForeignKey("Change", models.PROTECT, null=True, blank=True, related_name="+")
    code = models.SlugField(blank=True, db_index=False, default="", db_default="")

    class Meta:
        verbose_name, verbose_name_plural = _("item for the next bill"), _("items for the next bill")
        indexes = [
            models.Index(name="item_not_yet_billed", fields=["contract"], condition=Q(bill_number="")),
            models.Index(name="item_by_code", fields=["code"]),
        ]
        triggers = [
            pgtrigger.Protect(
                name="billed_item_is_final",
                operation=pgtrigger.Update | pgtrigger.Delete,
                condition=~pgtrigger.Q(old__bill_number=""),
            )
        ]

    def __str__(self) -> str:
        return self.label
