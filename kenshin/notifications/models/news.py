"""Which facts the sweep has yet to look at.

Comparing every bill and contract with every notice would take minutes, and remembering the highest id seen would miss
a row that commits after a later one. So a trigger notes the keys that each statement wrote, in that statement's own
transaction. The apps that write those rows know nothing of it.
"""

import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.db import models

from kenshin.billing.models import Bill, Correction
from kenshin.contracts.models import Amendment, Application, BreachWarning, Change, Contract, Terms
from kenshin.payments.models import CardAttempt, DunningStep, FailedDebit, InstalmentPlan, LinkRequest

KEYS_PER_ROW = 5000


class Source(models.TextChoices):
    """To watch another table, add a name here and a proxy with its triggers below."""

    BILL = "bill"
    CONTRACT = "contract"  # Entered, edited, or given new terms.
    CHANGE = "change"
    AMENDMENT = "amendment"
    APPLICATION = "application"
    WARNING = "warning"
    DUNNING_STEP = "dunning_step"
    CORRECTION = "correction"  # Changed or closed.
    FAILED_DEBIT = "failed_debit"
    CARD_ATTEMPT = "card_attempt"
    LINK_REQUEST = "link_request"
    INSTALMENT_PLAN = "instalment_plan"  # Made or ended.


class News(models.Model):
    """Keys of rows that were written. It has no `kind` until it is handed to each kind that watches its source."""

    source = models.CharField(max_length=20)
    kind = models.CharField(max_length=40, db_default="")
    keys = ArrayField(models.TextField())

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.source


class Scan(models.Model):
    """A pass over the whole book that a kind has made, and need not make again."""

    kind = models.CharField(max_length=40)
    key = models.CharField(max_length=100)

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(name="scanned_once", fields=["kind", "key"])]

    def __str__(self) -> str:
        return f"{self.kind} {self.key}"


def _noted(source: Source, *, column: str = "id", update: bool = False) -> pgtrigger.Trigger:
    return pgtrigger.Trigger(
        name="news_of_update" if update else "news_of_insert",
        level=pgtrigger.Statement,
        when=pgtrigger.After,
        operation=pgtrigger.Update if update else pgtrigger.Insert,
        referencing=pgtrigger.Referencing(new="written"),
        func=f"""
            INSERT INTO notifications_news (source, keys)
            SELECT '{source.value}', array_agg(key) FROM (
                SELECT {column}::text AS key, (row_number() OVER () - 1) / {KEYS_PER_ROW} AS part FROM written
            ) numbered GROUP BY part;
            RETURN NULL;
        """,
    )


class _Watched:
    proxy = True
    default_permissions = ()


class WatchedBill(Bill):
    class Meta(_Watched):
        triggers = [_noted(Source.BILL, column="number")]


class WatchedContract(Contract):
    class Meta(_Watched):
        triggers = [_noted(Source.CONTRACT, update=True)]


class WatchedTerms(Terms):
    class Meta(_Watched):
        triggers = [_noted(Source.CONTRACT, column="contract_id")]


class WatchedChange(Change):
    class Meta(_Watched):
        triggers = [_noted(Source.CHANGE), _noted(Source.CHANGE, update=True)]


class WatchedAmendment(Amendment):
    class Meta(_Watched):
        triggers = [_noted(Source.AMENDMENT)]


class WatchedApplication(Application):
    class Meta(_Watched):
        triggers = [_noted(Source.APPLICATION), _noted(Source.APPLICATION, update=True)]


class WatchedDunningStep(DunningStep):
    class Meta(_Watched):
        triggers = [_noted(Source.DUNNING_STEP)]


class WatchedWarning(BreachWarning):
    class Meta(_Watched):
        triggers = [_noted(Source.WARNING)]


class WatchedFailedDebit(FailedDebit):
    class Meta(_Watched):
        triggers = [_noted(Source.FAILED_DEBIT)]


class WatchedCardAttempt(CardAttempt):
    class Meta(_Watched):
        triggers = [_noted(Source.CARD_ATTEMPT, update=True)]


class WatchedLinkRequest(LinkRequest):
    class Meta(_Watched):
        triggers = [_noted(Source.LINK_REQUEST)]


class WatchedCorrection(Correction):
    class Meta(_Watched):
        triggers = [_noted(Source.CORRECTION, update=True)]


class WatchedInstalmentPlan(InstalmentPlan):
    class Meta(_Watched):
        triggers = [_noted(Source.INSTALMENT_PLAN), _noted(Source.INSTALMENT_PLAN, update=True)]
