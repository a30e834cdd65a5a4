"""What the ledger adds up to, kept so that no report reads the ledger itself, and the accountant's names for it."""

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from kenshin.common.history import tracked
from kenshin.tariffs.models import Plan
from kenshin.tariffs.models.retailer import Singleton

YAYOI_WIDTH = 24


class Summary(Singleton):
    """The totals below hold each ledger entry up to `last_entry`, exactly once."""

    last_entry = models.BigIntegerField(default=0)

    class Meta(Singleton.Meta):
        default_permissions = ()
        permissions = [("view_books", "Can see the reports and export the journal")]

    def __str__(self) -> str:
        return str(self.last_entry)


class DayTotal(models.Model):
    """What one kind of entry did to one account on one day. Debits are positive."""

    posted_on = models.DateField()
    kind = models.CharField(max_length=12)
    account = models.CharField(max_length=12)
    amount = models.BigIntegerField()

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(name="one_day_total", fields=["posted_on", "kind", "account"])]

    def __str__(self) -> str:
        return f"{self.posted_on} {self.account}"


class SalesTotal(models.Model):
    """The bills posted in `month`, less those cancelled in it, with the corrections that were carried in it.

    `unused_kwh` were billed and not used, as those that a minimum charge includes. The levy and subsidy count them.
    """

    month = models.DateField()
    bill_month = models.DateField()
    plan = models.ForeignKey(Plan, models.PROTECT, related_name="+")
    bills = models.IntegerField()
    kwh = models.BigIntegerField()
    charge = models.BigIntegerField()
    levy = models.BigIntegerField()
    unused_kwh = models.BigIntegerField(db_default=0)
    subsidised_kwh = models.BigIntegerField()
    subsidy = models.DecimalField(max_digits=18, decimal_places=2)

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(name="one_sales_total", fields=["month", "bill_month", "plan"])]

    def __str__(self) -> str:
        return f"{self.month:%Y-%m} {self.plan_id}"


class DueTotal(models.Model):
    """What the entries of `month` added to the receivables that fall due on one day."""

    month = models.DateField()
    due_on = models.DateField()
    amount = models.BigIntegerField()

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(name="one_due_total", fields=["month", "due_on"])]

    def __str__(self) -> str:
        return f"{self.month:%Y-%m} {self.due_on}"


def validate_for_yayoi(value: str) -> None:
    try:
        width = len(value.encode("cp932"))
    except UnicodeEncodeError as error:
        message = _("Shift_JIS has no %(character)s. Use another spelling.")
        raise ValidationError(message, params={"character": value[error.start]}) from None
    if width > YAYOI_WIDTH:
        raise ValidationError(_("Use at most 12 full-width or 24 half-width characters."))


@tracked()
class JournalAccount(models.Model):
    """What an account of the ledger is called in the accounting product. One with no row has its usual names."""

    account = models.CharField(_("account in the ledger"), max_length=12, unique=True)
    name = models.CharField(_("account name"), max_length=YAYOI_WIDTH, validators=[validate_for_yayoi])
    sub_account = models.CharField(
        _("sub-account"), max_length=YAYOI_WIDTH, blank=True, validators=[validate_for_yayoi]
    )
    yayoi = models.CharField(_("tax category in Yayoi"), max_length=YAYOI_WIDTH, validators=[validate_for_yayoi])
    moneyforward = models.CharField(_("tax category in Money Forward"), max_length=40)
    freee = models.CharField(_("tax category in freee"), max_length=40)

    class Meta:
        default_permissions = ("view", "change")
        verbose_name, verbose_name_plural = _("journal account"), _("journal accounts")

    def __str__(self) -> str:
        return self.name
