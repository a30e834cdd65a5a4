from django.conf import settings
from django.db import models
from django.utils.translation import gettext, pgettext_lazy


class Kind(models.TextChoices):
    """In the order in which files that arrive together are imported."""

    CONTRACTS = "contracts", pgettext_lazy("import", "Contracts")
    REQUESTS = "requests", pgettext_lazy("import", "Contract changes")
    HISTORY = "history", pgettext_lazy("import", "Past bills")
    BALANCES = "balances", pgettext_lazy("import", "Opening balances")
    USAGE = "usage", pgettext_lazy("import", "Usage")
    PRICES = "prices", pgettext_lazy("import", "Spot prices")
    PAYMENTS = "payments", pgettext_lazy("import", "Payments")
    ITEMS = "items", pgettext_lazy("import", "One-off items")


class Import(models.Model):
    """One file. Its counts, notes and problems are those of its preview until it is imported."""

    class State(models.TextChoices):
        UNMAPPED = "unmapped", pgettext_lazy("import", "Awaiting its column mapping")
        CHECKING = "checking", pgettext_lazy("import", "Checking")
        PREVIEWED = "previewed", pgettext_lazy("import", "Awaiting confirmation")
        IMPORTING = "importing", pgettext_lazy("import", "Importing")
        DONE = "done", pgettext_lazy("import", "Imported")
        DUPLICATE = "duplicate", pgettext_lazy("import", "Imported before")
        REFUSED = "refused", pgettext_lazy("import", "Refused")
        DISCARDED = "discarded", pgettext_lazy("import", "Discarded")

    BUSY = (State.CHECKING, State.IMPORTING)
    UNDECIDED = (State.UNMAPPED, State.PREVIEWED)
    OPEN = (*BUSY, *UNDECIDED)

    name = models.CharField(max_length=255)
    kind = models.CharField(max_length=10, choices=Kind, blank=True)
    size = models.BigIntegerField()
    digest = models.CharField(max_length=64, db_index=True)
    language = models.CharField(max_length=10)
    received_at = models.DateTimeField(auto_now_add=True)
    sent_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    started_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    # For a file imported by command: the account on the server that ran it.
    run_by = models.CharField(max_length=100, blank=True, db_default="")

    # For a file in the watched folder: its name there and what tells it from a later one, and where it was put.
    found_as = models.JSONField(null=True)
    filed_as = models.TextField(blank=True)

    # What its sender chose, such as to update what is stored: see `_choices`.
    choices = models.JSONField(default=list, db_default=[])
    state = models.CharField(max_length=10, choices=State)
    changed_at = models.DateTimeField(auto_now=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    rows_done = models.BigIntegerField(default=0)
    rows_expected = models.BigIntegerField(default=0)
    added = models.BigIntegerField(default=0)
    skipped = models.BigIntegerField(default=0)
    refused = models.BigIntegerField(default=0)
    notes = models.JSONField(default=list)
    header = models.JSONField(default=list)
    first_rows = models.JSONField(default=list)
    # Of a table that staff may map: its first rows with their lines, titles and all.
    top_rows = models.JSONField(default=list, db_default=[])
    # By column of codes, such as the plan: the different values that the file has there.
    codes_found = models.JSONField(default=dict, db_default={})
    # Of a file of money: `Tally` and `Placement` in `common.imports`.
    tallies = models.JSONField(default=list, db_default=[])
    placements = models.JSONField(default=list, db_default=[])
    rows_erased = models.BooleanField(default=False)

    class Meta:
        default_permissions = ("view", "add")
        permissions = [(f"import_{kind}", f"Can import {kind}") for kind in Kind.values]
        indexes = [
            models.Index(fields=["state"], name="import_state"),
            models.Index(fields=["changed_at"], condition=models.Q(rows_erased=False), name="import_with_rows"),
            models.Index(fields=["id"], condition=models.Q(sent_by=None, filed_as=""), name="import_in_folder"),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def sender(self) -> str:
        if self.run_by:
            return gettext("Command (%(account)s)") % {"account": self.run_by}
        return str(self.sent_by or gettext("Watched folder"))

    @property
    def has_rows_to_mend(self) -> bool:
        return bool(self.refused and any(self.header)) and self.state != self.State.REFUSED


class Piece(models.Model):
    """An upload waits in the database, since the web server and the worker need not share a disk."""

    file = models.ForeignKey(Import, models.PROTECT, related_name="pieces")
    data = models.BinaryField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.file_id}/{self.pk}"


class Problem(models.Model):
    """Why a row or the whole file was refused, with the row's cells if it is a table's."""

    file = models.ForeignKey(Import, models.PROTECT, related_name="problems", db_index=False)
    line = models.BigIntegerField()
    code = models.TextField()
    message = models.TextField()
    cells = models.JSONField()

    class Meta:
        default_permissions = ()
        indexes = [models.Index(fields=["file", "id"], name="problem_of_file")]

    def __str__(self) -> str:
        return f"{self.line}: {self.code}: {self.message}"
