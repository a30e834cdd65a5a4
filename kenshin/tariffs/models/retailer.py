"""The retailer's own particulars, and the numbers of its general terms. Each table has one row."""

from typing import Self

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from kenshin.common.history import tracked
from kenshin.common.phones import check_company_phone
from kenshin.tariffs.models.fields import digits
from kenshin.tariffs.rating import Rules


def validate_invoice_number(value: str) -> None:
    # The check digit is not tested: it is only known to hold for companies, not for sole traders.
    if not (len(value) == 14 and value[0] == "T" and value[1:].isascii() and value[1:].isdigit()):
        raise ValidationError(_("An invoice registration number is T followed by 13 digits."))


class Singleton(models.Model):
    id = models.SmallIntegerField(primary_key=True, default=1, editable=False)

    class Meta:
        abstract = True
        constraints = [models.CheckConstraint(name="%(class)s_has_one_row", condition=models.Q(id=1))]

    @classmethod
    def current(cls) -> Self:
        """The stored row, or an unsaved one with the defaults."""
        return cls._default_manager.first() or cls()


@tracked()
class Retailer(Singleton):
    class TransferAccountType(models.TextChoices):
        ORDINARY = "1", _("Ordinary account")
        CURRENT = "2", _("Current account")
        SAVINGS = "4", _("Savings account")
        OTHER = "9", _("Other")

    TRANSFER_KEYS = ("bank_name", "branch_name", "account_type", "account_number", "account_holder")

    name = models.CharField(_("company name"), max_length=100)
    representative = models.CharField(_("representative"), max_length=100, blank=True)
    address = models.CharField(_("address"), max_length=200)
    registration = models.CharField(_("retailer registration number"), max_length=20, blank=True)
    invoice_number = models.CharField(
        _("invoice registration number"), max_length=14, blank=True, validators=[validate_invoice_number]
    )
    phone = models.CharField(_("telephone"), max_length=30, blank=True)
    hours = models.CharField(_("opening hours"), max_length=100, blank=True)
    email = models.EmailField(_("email"), blank=True)
    url = models.URLField(_("address of the customer pages"), blank=True)

    debit_consignor_code = models.CharField(_("consignor code"), max_length=10, blank=True, validators=[digits(10)])
    debit_consignor_name = models.CharField(_("consignor name"), max_length=40, blank=True)
    debit_bank = models.CharField(_("bank code"), max_length=4, blank=True, validators=[digits(4)])
    debit_branch = models.CharField(_("branch code"), max_length=3, blank=True, validators=[digits(3)])
    debit_account_type = models.CharField(_("account type"), max_length=1, blank=True, validators=[digits(1)])
    debit_account_number = models.CharField(_("account number"), max_length=7, blank=True, validators=[digits(7)])

    # The account that customers pay into. It is given whole or not at all.
    transfer_bank_name = models.CharField(_("name of the bank"), max_length=40, blank=True)
    transfer_branch_name = models.CharField(_("name of the branch"), max_length=40, blank=True)
    transfer_account_type = models.CharField(_("account type"), max_length=1, blank=True, choices=TransferAccountType)
    transfer_account_number = models.CharField(_("account number"), max_length=7, blank=True, validators=[digits(7)])
    transfer_account_holder = models.CharField(_("account holder"), max_length=60, blank=True)

    class Meta(Singleton.Meta):
        verbose_name = verbose_name_plural = _("retailer")

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        check_company_phone(self)
        if self.transfer and (missing := [key for key, value in self.transfer.items() if not value]):
            message = _("Customers need this to make a transfer. Give the whole account, or none of it.")
            raise ValidationError({f"transfer_{key}": message for key in missing})

    @property
    def transfer(self) -> dict[str, str]:
        """The account for transfers by `TRANSFER_KEYS`, or nothing while there is none."""
        account = {key: getattr(self, f"transfer_{key}") for key in self.TRANSFER_KEYS}
        return account if any(account.values()) else {}

    @property
    def takes_debits(self) -> bool:
        return all(getattr(self, field.name) for field in self._meta.fields if field.name.startswith("debit_"))


def _between(least: int, most: int) -> list[MinValueValidator | MaxValueValidator]:
    return [MinValueValidator(least), MaxValueValidator(most)]


def _usual_limit(label: StrOrPromise, *, default: int) -> "models.PositiveIntegerField[int, int]":
    """A figure beyond it is questioned as a likely slip."""
    return models.PositiveIntegerField(label, default=default, db_default=default, validators=_between(1, 9_999_999))


@tracked()
class Policy(Singleton):
    second_approver = models.BooleanField(_("a second person approves each change of prices or wording"), default=True)
    irregular_period_days = models.PositiveSmallIntegerField(
        _("days by which a period may differ from its month"), default=5, validators=_between(0, 31)
    )
    due_days = models.PositiveSmallIntegerField(_("days to pay a bill"), default=30, validators=_between(1, 365))
    due_day_of_month = models.PositiveSmallIntegerField(
        _("day of the month on which bills fall due"),
        null=True,
        blank=True,
        validators=_between(1, 31),
        help_text=_("The first such day once the days to pay have passed. Leave it empty to count the days alone."),
    )
    first_counts_as_previous_month = models.BooleanField(
        _("a reading on the 1st counts as the month before"),
        default=False,
        db_default=False,
        help_text=_("Metering day 1 then takes the levy, subsidy and adjustments of the month before its bill month."),
    )
    together_wait_days = models.PositiveSmallIntegerField(
        _("days that bills collected together wait for a held one"), default=10, validators=_between(0, 31)
    )
    tax_percent = models.PositiveSmallIntegerField(_("consumption tax (%)"), default=10, validators=_between(0, 100))
    tariff_notice_days = models.PositiveSmallIntegerField(
        _("days' notice of a tariff change"), default=30, validators=_between(1, 365)
    )
    plan_end_notice_months = models.PositiveSmallIntegerField(
        _("months' notice of the end of a plan"), default=6, validators=_between(1, 60)
    )
    termination_notice_days = models.PositiveSmallIntegerField(
        _("days' notice of a termination"), default=15, validators=_between(1, 365)
    )
    warning_days = models.PositiveSmallIntegerField(
        _("least days that a warning gives"), default=7, db_default=7, validators=_between(1, 365)
    )
    acknowledgement_days = models.PositiveSmallIntegerField(
        _("days to acknowledge an application"), default=1, validators=_between(0, 30)
    )
    prompt_notice_days = models.PositiveSmallIntegerField(
        _("days to tell one customer without delay"), default=3, validators=_between(0, 30)
    )
    mass_notice_days = models.PositiveSmallIntegerField(
        _("days to tell many customers without delay"), default=7, validators=_between(0, 30)
    )
    cooling_off_days = models.PositiveSmallIntegerField(_("days to cool off"), default=8, validators=_between(8, 365))
    interest_percent = models.DecimalField(
        _("late interest (% a year)"), max_digits=4, decimal_places=2, default=10, validators=_between(0, 20)
    )
    interest_year_days = models.PositiveSmallIntegerField(
        _("days in a year of late interest"), default=365, validators=_between(360, 366)
    )
    interest_grace_days = models.PositiveSmallIntegerField(
        _("days after the due date with no late interest"), default=10, validators=_between(0, 365)
    )
    penalty_factor = models.PositiveSmallIntegerField(
        _("penalty for theft, as a multiple of the shortfall"), default=3, validators=_between(1, 10)
    )
    penalty_months = models.PositiveSmallIntegerField(
        _("most months of a theft of unknown span"), default=6, validators=_between(1, 60)
    )
    item_approval_yen = models.PositiveIntegerField(
        _("one-off items on one bill that need no second person (yen)"),
        default=30_000,
        db_default=30_000,
        validators=_between(0, 99_999_999),
    )
    retention_years = models.PositiveSmallIntegerField(
        _("years for which a former customer's data is kept"), default=10, validators=_between(1, 30)
    )
    tax_year_end_month = models.PositiveSmallIntegerField(
        _("last month of the retailer's tax year"), default=3, db_default=3, validators=_between(1, 12)
    )
    run_stop_percent = models.PositiveSmallIntegerField(
        _("move in yen per kWh that stops a bill run (percent; 0 for never)"),
        default=25,
        db_default=25,
        validators=_between(0, 1000),
    )
    daily_kwh_per_kva = _usual_limit(_("most usage that is billed (kWh a day for each kVA)"), default=24)
    daily_kwh_per_kw = _usual_limit(_("most usage that is billed (kWh a day for each kW)"), default=48)
    daily_kwh_without_size = _usual_limit(
        _("most usage that is billed with measured contract power or no size (kWh a day)"), default=1200
    )
    usual_levy_yen = _usual_limit(_("usual limit of the levy and the subsidy (yen per kWh)"), default=10)
    usual_unit_yen = _usual_limit(_("usual limit of an adjustment's unit, up or down (yen per kWh)"), default=40)
    usual_trade_price_yen = _usual_limit(_("usual limit of a trade price (yen)"), default=400_000)
    usual_price_yen = _usual_limit(_("usual limit of an energy price (yen per kWh)"), default=150)
    usual_monthly_yen = _usual_limit(_("usual limit of a base or minimum charge (yen a month)"), default=20_000)

    class Meta(Singleton.Meta):
        verbose_name = verbose_name_plural = _("general terms")

    def __str__(self) -> str:
        return str(self._meta.verbose_name)

    @property
    def rules(self) -> Rules:
        return Rules(**{name: getattr(self, name) for name in Rules._fields})
