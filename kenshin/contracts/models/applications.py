"""Applications for a new contract, and the agents who take them."""

from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from kenshin.common.db import never_deleted
from kenshin.common.history import tracked
from kenshin.common.mail_addresses import MailField
from kenshin.common.phones import check_company_phone
from kenshin.common.references import check_distinct
from kenshin.contracts.models._addressed import Addressed
from kenshin.contracts.models._sized import Sized
from kenshin.contracts.models.contracts import Contract, PaymentMethod
from kenshin.contracts.models.customers import BankAccount, Customer
from kenshin.contracts.models.documents import Document, ImportantMatters
from kenshin.tariffs.models import Plan


@tracked()
class Agent(models.Model):
    """A company that sells for the retailer. The contract documents must name it and say how to reach it."""

    name = models.CharField(_("company name"), max_length=100, unique=True)
    address = models.CharField(_("address"), max_length=200)
    phone = models.CharField(_("telephone"), max_length=30)
    hours = models.CharField(_("opening hours"), max_length=100)
    email = MailField(_("email"), blank=True)
    users = models.ManyToManyField(
        settings.AUTH_USER_MODEL, blank=True, related_name="agents", verbose_name=_("its sales people")
    )

    class Meta:
        verbose_name, verbose_name_plural = _("sales agent"), _("sales agents")

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        check_distinct(self, "name")
        check_company_phone(self)


@tracked(exclude=["search_text"])
class Application(Sized, Addressed):
    class Channel(models.TextChoices):
        WEB = "web", _("Web")
        SHOP = "shop", _("At a counter")
        CALL = "call", _("The customer called")
        POST = "post", _("By post")
        DOOR = "door", _("Door-to-door sale")
        TELEPHONE = "telephone", _("Telephone sale")

    class Status(models.TextChoices):
        RECEIVED = "received", _("Waiting for a decision")
        ACCEPTED = "accepted", _("Accepted")
        REJECTED = "rejected", _("Rejected")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        COOLED_OFF = "cooled_off", _("Cooled off")

    customer = models.ForeignKey(
        Customer, models.PROTECT, null=True, blank=True, related_name="applications", verbose_name=_("customer")
    )
    name = models.CharField(_("full name"), max_length=100)
    kana = models.CharField(_("name in kana"), max_length=100, blank=True)
    email = MailField(_("email"), blank=True)
    phone = models.CharField(_("telephone"), max_length=20, blank=True)
    language = models.CharField(_("language"), max_length=2, choices=settings.LANGUAGES, default="ja")

    supply_point = models.CharField(_("supply point number"), max_length=22, db_index=True)
    address = models.CharField(_("place of supply"), max_length=200)
    premises = models.CharField(
        _("premises"), max_length=50, blank=True, help_text=_("Shared by contracts at one place.")
    )
    metering_day = models.PositiveSmallIntegerField(
        _("metering day"), null=True, blank=True, validators=[MinValueValidator(1), MaxValueValidator(31)]
    )
    wiring = models.CharField(
        _("supply method"), max_length=10, choices=Contract.Wiring, default=Contract.Wiring.THREE_WIRE
    )
    frequency = models.PositiveSmallIntegerField(
        _("frequency"), choices=[(50, "50 Hz"), (60, "60 Hz")], null=True, blank=True
    )
    start_on = models.DateField(_("supplied from"))

    plan = models.ForeignKey(Plan, models.PROTECT, related_name="applications", verbose_name=_("plan"))
    amperes = models.PositiveSmallIntegerField(_("contract current"))
    capacity = models.DecimalField(_("kVA or kW"), max_digits=3, decimal_places=1, default=0, db_default=0)
    options = ArrayField(models.SlugField(), default=list, blank=True, verbose_name=_("options"))
    payment_method = models.CharField(_("payment method"), max_length=10, choices=PaymentMethod)
    bank_account = models.ForeignKey(
        BankAccount, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("bank account")
    )
    paper = models.BooleanField(_("paper slip"), default=False)

    matters = models.ForeignKey(
        ImportantMatters, models.PROTECT, editable=False, related_name="+", verbose_name=_("important matters shown")
    )
    consents_to_matters = models.BooleanField(_("has seen and accepts the important matters"), default=False)
    electronic_consent = models.BooleanField(_("consents to electronic delivery"), default=False)
    year_round = models.BooleanField(_("confirms year-round use"), default=False)
    gas = models.BooleanField(_("has a gas plan at the premises, billed together"), default=False)
    gives_up_discounts = models.BooleanField(_("gives up discounts that the plan excludes"), default=False)

    channel = models.CharField(_("sales channel"), max_length=10, choices=Channel)
    agent = models.ForeignKey(
        Agent, models.PROTECT, null=True, blank=True, related_name="applications", verbose_name=_("sales agent")
    )
    entered_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("entered by")
    )
    received_on = models.DateField(_("received on"))
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.RECEIVED, db_index=True)
    decided_on = models.DateField(_("decided on"), null=True, blank=True)
    decided_by = models.CharField(_("decided by"), max_length=150, blank=True)
    reason = models.TextField(_("reason"), max_length=2000, blank=True)
    contract = models.OneToOneField(
        Contract, models.PROTECT, null=True, blank=True, related_name="application", verbose_name=_("contract")
    )
    document_on = models.DateField(_("contract document delivered on"), null=True, blank=True)
    search_text = models.TextField(blank=True, editable=False)
    erased_on = models.DateField(_("personal data erased on"), null=True, blank=True, editable=False)

    class Meta:
        verbose_name, verbose_name_plural = _("application"), _("applications")
        constraints = [
            models.CheckConstraint(
                name="accepted_has_contract",
                condition=Q(status__in=["accepted", "cooled_off"], contract__isnull=False)
                | Q(status__in=["received", "rejected", "withdrawn"], contract=None),
            )
        ]
        indexes = [
            models.Index(name="application_to_erase", fields=["decided_on"], condition=Q(contract=None, erased_on=None))
        ]
        triggers = [never_deleted()]

    def __str__(self) -> str:
        return f"{self.number} {self.name}"

    @property
    def number(self) -> str:
        return f"A{self.pk or 0:07}"

    @property
    def has_cooling_off(self) -> bool:
        return self.channel in (self.Channel.DOOR, self.Channel.TELEPHONE)

    def latest_document(self, kind: str) -> Document:
        """Its PDF is read when it is asked for."""
        return self.documents.defer("pdf").revision(kind).get()
