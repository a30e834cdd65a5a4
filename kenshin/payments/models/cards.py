"""Cards that Stripe keeps for us, and each attempt to take money from one. No card number is here."""

from datetime import date
from uuid import uuid4

import pgtrigger
from django.db import models
from django.db.models import BooleanField, F, Func, OuterRef, Q, Value
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from kenshin.billing.models import Bill, Payment
from kenshin.common.db import append_only, never_deleted
from kenshin.common.history import tracked
from kenshin.common.text import format_yen
from kenshin.contracts.models import Customer

TAKEN_BACK = Q(refunded__gt=0) | Q(disputed__gt=0)
NOT_BOOKED = TAKEN_BACK & Q(booked__gt=0) & Q(booked__gt=F("amount") - F("refunded") - F("disputed"))
_BRANDS = {"amex": "American Express", "diners": "Diners Club", "jcb": "JCB", "unionpay": "UnionPay"}
_CAUSES = {
    "insufficient_funds": _("The card's limit or balance is too low"),
    "card_velocity_exceeded": _("The card's limit or balance is too low"),
    "expired_card": _("The card has expired"),
    "lost_card": _("The card can no longer be used"),
    "stolen_card": _("The card can no longer be used"),
    "processing_error": _("The card company had a fault"),
    "issuer_not_available": _("The card company had a fault"),
}


class Card(models.Model):
    """The row is made when the customer starts to save a card, so of two cards the later row is the later choice."""

    class Status(models.TextChoices):
        STARTED = "started"
        ACTIVE = "active"
        RETIRED = "retired"  # Replaced or removed here, and still to be detached at Stripe.
        DETACHED = "detached"

    customer = models.ForeignKey(Customer, models.PROTECT, related_name="cards")
    status = models.CharField(max_length=10, choices=Status, default=Status.STARTED)
    started_on = models.DateField()
    stripe_customer = models.CharField(max_length=255)
    setup_intent = models.CharField(max_length=255, unique=True, db_collation="C")
    method = models.CharField(max_length=255, blank=True)
    brand = models.CharField(max_length=30, blank=True)
    last4 = models.CharField(max_length=4, blank=True)
    expires = models.DateField(null=True)  # The first of its last month.

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(name="one_card_each", fields=["customer"], condition=Q(status="active"))]
        indexes = [models.Index(name="card_to_detach", fields=["id"], condition=Q(status="retired"))]
        triggers = [never_deleted()]

    def __str__(self) -> str:
        if not self.last4:
            return str(_("Saved card"))
        return f"{_BRANDS.get(self.brand, self.brand.title())} •••• {self.last4}"


class CardAttempt(models.Model):
    """One try at a bill, stored before Stripe hears of it. With no `card`, the customer types one on the link's page.

    `extras` are the other bills that it pays, with their amounts, which are part of `amount`.
    """

    class Status(models.TextChoices):
        PENDING = "pending", pgettext_lazy("card", "Under way")
        PAID = "paid", pgettext_lazy("card", "Paid")
        DECLINED = "declined", pgettext_lazy("card", "Declined")
        # A retry failed, and another follows. The customer is told of the first decline and the last, not of this.
        DECLINED_AGAIN = "declined_again", pgettext_lazy("card", "Declined again")
        AUTHENTICATION = "authentication", pgettext_lazy("card", "Needs authentication")
        REJECTED = "rejected", pgettext_lazy("card", "Rejected by Stripe")
        CANCELLED = "cancelled", pgettext_lazy("card", "Called off")

    FAILURES = (Status.DECLINED, Status.AUTHENTICATION)

    key = models.UUIDField(default=uuid4, unique=True)
    customer = models.ForeignKey(Customer, models.PROTECT, related_name="card_attempts")
    bill = models.ForeignKey(Bill, models.PROTECT, db_index=False, related_name="card_attempts")
    card = models.ForeignKey(Card, models.PROTECT, null=True, db_index=False, related_name="+")
    amount = models.PositiveIntegerField(_("amount"))
    extras = models.JSONField(default=dict)
    started_on = models.DateField()
    started_at = models.DateTimeField(auto_now_add=True)
    by = models.CharField(_("entered by"), max_length=150, blank=True)

    status = models.CharField(max_length=15, choices=Status, default=Status.PENDING)
    intent = models.CharField(max_length=255, blank=True, db_collation="C")
    code = models.CharField(max_length=100, blank=True)  # Stripe's word for what went wrong.
    retry_on = models.DateField(null=True)  # Set if the bank declined it and advised trying later.
    server_errors = models.PositiveIntegerField(default=0, db_default=0)
    refunded = models.PositiveIntegerField(default=0)
    disputed = models.PositiveIntegerField(default=0)
    booked = models.PositiveIntegerField(default=0)  # What the ledger has of it.

    finished_by_another = False  # Set by `advance`, where another process came first.

    class Meta:
        verbose_name, verbose_name_plural = _("card charge"), _("card charges")
        default_permissions = ("view", "add")
        constraints = [
            models.UniqueConstraint(name="one_charge_at_a_time", fields=["customer"], condition=Q(status="pending")),
            models.UniqueConstraint(name="intent_is_one_charge", fields=["intent"], condition=~Q(intent="")),
        ]
        indexes = [
            models.Index(name="charge_by_status", fields=["status", "id"]),
            models.Index(name="charge_taken_back", fields=["id"], condition=TAKEN_BACK),
        ]
        triggers = [
            never_deleted(),
            pgtrigger.ReadOnly(name="charge_is_final", fields=["key", "customer", "bill", "card", "amount", "extras"]),
        ]

    def __str__(self) -> str:
        return self.intent or str(self.key)

    @staticmethod
    def covers(number: OuterRef | Value) -> Q:
        """The attempts that are for this bill, alone or among others."""
        return Q(bill=number) | Q(Func(F("extras"), number, function="jsonb_exists", output_field=BooleanField()))

    @classmethod
    def bars_card(cls, today: date) -> Q:
        """The failures that keep their card from being tried on their bill today."""
        return Q(status__in=cls.FAILURES, retry_on=None) | Q(retry_on__gt=today)

    def idempotency_key(self, step: str) -> str:
        """Stripe replays a server error for a day under the same key, so each such error leads to a new key."""
        return f"{self.key}:{step}:{self.server_errors}" if self.server_errors else f"{self.key}:{step}"

    @property
    def cause(self) -> str:
        """`code` in words, where that adds to the status."""
        return str(_CAUSES.get(self.code, ""))

    @property
    def parts(self) -> dict[str, int]:
        """The amount for each bill."""
        return {self.bill_id: self.amount - sum(self.extras.values()), **self.extras}

    @property
    def kept(self) -> int:
        """What Stripe has not given back of a charge that was paid."""
        return max(0, self.amount - self.refunded - self.disputed)


class CardMovement(models.Model):
    """Money that Stripe took back from a paid charge, or gave again. The row says that the ledger has it.

    `amount` is negative when money left. `lost` is the part that went to bad debts because the charge had no more to
    give back, and is negative when such a loss is recovered.
    """

    class Kind(models.TextChoices):
        REFUND = "refund", _("Refunded at Stripe")
        REFUND_FAILED = "refund_failed", _("The refund did not reach the card")
        DISPUTE = "dispute", _("Disputed at Stripe")
        DISPUTE_RETURNED = "dispute_returned", _("Returned after a dispute")

    attempt = models.ForeignKey(CardAttempt, models.PROTECT, related_name="movements")
    stripe_id = models.CharField(max_length=255, unique=True, db_collation="C")
    kind = models.CharField(max_length=20, choices=Kind)
    amount = models.IntegerField()
    lost = models.IntegerField(default=0)
    moved_on = models.DateField()

    class Meta:
        default_permissions = ()
        ordering = ["pk"]
        triggers = [append_only()]

    def __str__(self) -> str:
        return self.stripe_id


@tracked(exclude=["key", "attempt", "payment", "kept_before", "asked_at", "stripe_id", "code"])
class CardRefund(models.Model):
    """A refund that staff asked for, stored before Stripe hears of it.

    With a `payment`, it comes off that part of a charge that paid several bills. `kept_before` is what was left of the
    charge when staff reviewed the refund.
    """

    class Status(models.TextChoices):
        PENDING = "pending", pgettext_lazy("card", "Under way")
        DONE = "done", pgettext_lazy("card", "Refunded")
        FAILED = "failed", pgettext_lazy("card", "Failed")
        CANCELLED = "cancelled", pgettext_lazy("card", "Called off")

    key = models.UUIDField(default=uuid4, unique=True)
    customer = models.ForeignKey(Customer, models.PROTECT, related_name="card_refunds", verbose_name=_("customer"))
    attempt = models.ForeignKey(CardAttempt, models.PROTECT, related_name="refunds")
    payment = models.ForeignKey(Payment, models.PROTECT, null=True, db_index=False, related_name="+")
    amount = models.PositiveIntegerField(_("amount"))
    kept_before = models.PositiveIntegerField()
    reason = models.TextField(_("reason"))
    by = models.CharField(_("entered by"), max_length=150)
    asked_on = models.DateField(_("entered on"))
    asked_at = models.DateTimeField(auto_now_add=True)

    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.PENDING)
    stripe_id = models.CharField(max_length=255, blank=True)
    code = models.CharField(max_length=100, blank=True)  # Stripe's word for what went wrong.

    class Meta:
        verbose_name, verbose_name_plural = _("refund to a card"), _("refunds to cards")
        default_permissions = ("view",)
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(name="one_refund_at_a_time", fields=["attempt"], condition=Q(status="pending"))
        ]
        triggers = [
            never_deleted(),
            pgtrigger.ReadOnly(name="refund_is_final", fields=["key", "customer", "attempt", "payment", "amount"]),
        ]

    def __str__(self) -> str:
        return format_yen(self.amount)
