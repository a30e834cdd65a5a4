"""Who is supplied, and the accounts that they pay from."""

from django.conf import settings
from django.contrib.postgres.indexes import GinIndex
from django.contrib.postgres.search import SearchVectorField
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.db.models.functions import Lower, Replace
from django.utils.translation import gettext_lazy as _

from kenshin.common import banks
from kenshin.common.addresses import Address
from kenshin.common.db import append_only
from kenshin.common.history import history_indexes, tracked
from kenshin.common.mail_addresses import MailField
from kenshin.common.text import search_key
from kenshin.contracts.models._addressed import postcode_field
from kenshin.tariffs.models.fields import digits

# The words of `search_text`, in the form in which PostgreSQL can index their beginnings without an extension.
SEARCH_WORDS = "array_to_tsvector(string_to_array(search_text, ' '))"

CUSTOMER_NUMBER = r"\A(?=.*[0-9])[0-9A-Z]+(?:-[0-9A-Z]+)*\Z"
# Customers by a list of numbers without their hyphens, which callers and cash machines leave out. Give the list twice.
NUMBER_AMONG = "(number = ANY(%s) OR (number LIKE '%%-%%' AND replace(number, '-', '') = ANY(%s)))"

# In place of a name or an address, after the retention period. Bills are Japanese, and print it.
ERASED = "（消去済み）"


def search_text(name: str, kana: str, phone: str, email: str) -> str:
    """The words with which a search may begin: every tail of the names, the phone and its last groups, the address."""
    tails = [key[start:] for key in map(search_key, (name, kana)) for start in range(len(key))]
    phone = search_key(phone)
    return " ".join(filter(None, dict.fromkeys([*tails, phone, phone[-8:], phone[-4:], search_key(email)])))


def debit_number(*, customer_id: int, number: str) -> str:
    """The 顧客番号 by which the bank knows a customer. It is all digits, so a number with letters has a stand-in."""
    return number if number.isdigit() else f"99{customer_id:018}"


@tracked(inserts=False, exclude=["search_text"])
class Customer(models.Model):
    number = models.CharField(
        _("customer number"),
        max_length=20,
        unique=True,
        db_collation="C",
        validators=[RegexValidator(CUSTOMER_NUMBER, _("Enter digits, with any capital letters and hyphens."))],
    )
    name = models.CharField(_("full name"), max_length=100)
    kana = models.CharField(_("name in kana"), max_length=100, blank=True, default="", db_default="")
    email = MailField(_("email"), blank=True, default="", db_default="")
    phone = models.CharField(_("telephone"), max_length=20, blank=True, default="", db_default="")
    postcode = postcode_field(_("postcode"))
    address = models.CharField(
        _("postal address"),
        max_length=200,
        blank=True,
        default="",
        db_default="",
        help_text=_("Leave empty to write to the place of supply."),
    )
    language = models.CharField(_("language"), max_length=2, choices=settings.LANGUAGES, default="ja", db_default="ja")
    electronic_consent = models.BooleanField(_("consents to electronic delivery"), default=False)
    fixed_day = models.PositiveSmallIntegerField(
        _("agreed day for bills collected together"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(31)],
    )
    search_text = models.TextField(editable=False)
    erased_on = models.DateField(_("personal data erased on"), null=True, blank=True, editable=False)

    class Meta:
        verbose_name, verbose_name_plural = _("customer"), _("customers")
        indexes = [
            GinIndex(models.Func(template=SEARCH_WORDS, output_field=SearchVectorField()), name="customer_search"),
            models.Index(Lower("email"), name="customer_by_email"),
            models.Index(
                Replace("number", models.Value("-"), models.Value("")),
                condition=models.Q(number__contains="-"),
                name="customer_by_bare_number",
            ),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def debit_number(self) -> str:
        return debit_number(customer_id=self.pk, number=self.number)

    @property
    def postal_address(self) -> Address:
        return Address(text=self.address, postcode=self.postcode)


class Note(models.Model):
    """What staff want the next person who takes this customer's call to know."""

    customer = models.ForeignKey(Customer, models.PROTECT, related_name="notes", verbose_name=_("customer"))
    text = models.TextField(_("note"), max_length=4000)
    by = models.CharField(_("entered by"), max_length=150)
    written_at = models.DateTimeField(_("written at"), auto_now_add=True)

    class Meta:
        ordering = ["-id"]
        verbose_name, verbose_name_plural = _("note"), _("notes")
        indexes = history_indexes(at="written_at", by="by")

    def __str__(self) -> str:
        return self.text[:50]


class BankAccount(models.Model):
    """A direct-debit account. A change of account is a new row, so that past requests can still be explained."""

    class Type(models.TextChoices):
        ORDINARY = "1", _("Ordinary account")
        CURRENT = "2", _("Current account")
        TAX_RESERVE = "3", _("Tax reserve account")
        OTHER = "9", _("Other")

    bank = models.CharField(_("bank code"), max_length=4, validators=[digits(4)])
    branch = models.CharField(_("branch code"), max_length=3, validators=[digits(3)])
    account_type = models.CharField(_("account type"), max_length=1, choices=Type)
    account_number = models.CharField(_("account number"), max_length=7, validators=[digits(7)])
    account_holder = models.CharField(_("account holder"), max_length=60)
    # The 顧客番号 of a mandate that was brought over from an earlier system. Without it, the customer's own is used.
    debit_number = models.CharField(
        _("number that the bank knows"), max_length=20, blank=True, default="", db_default="", editable=False
    )

    class Meta:
        verbose_name, verbose_name_plural = _("bank account"), _("bank accounts")
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.bank}-{self.branch} ****{self.account_number[-3:]}"

    @property
    def bank_name(self) -> str:
        """With its code, or only the code if the list of banks lacks it."""
        return str(banks.all_banks().get(self.bank, self.bank))

    @property
    def branch_name(self) -> str:
        return str(banks.branches_of(self.bank).get(self.branch, self.branch))
