"""Files of contracts, requests, usage, prices and payments. A worker reads them, so ask until the state is settled."""

from django.http import FileResponse, Http404, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy
from rest_framework import serializers as s

from kenshin.api.fields import Output, Query
from kenshin.api.paging import Paging, filtered
from kenshin.api.registry import Call, Scope, endpoint
from kenshin.common.tables.download import CONTENT_TYPES
from kenshin.common.tables.writing import FORMATS
from kenshin.intake import models, operations
from kenshin.intake._choices import LABELS
from kenshin.intake.kinds import permission_to_import, permissions_to_read_rows
from kenshin.intake.queries import refused_rows_download

READ = Scope("imports:read", gettext_lazy("Read the history of imports and their refused rows"))
WRITE = Scope("imports:write", gettext_lazy("Import files"))
VIEW, ADD = "intake.view_import", "intake.add_import"


class ImportTally(Output):
    code = s.CharField(help_text="`total`, or what became of the rows, such as `matched`, `queued` or `twin`.")
    name = s.CharField(source="label")
    is_part = s.BooleanField(help_text="Whether it is part of `total`.")
    rows = s.IntegerField()
    yen = s.IntegerField()


class Import(Output):
    id = s.IntegerField()
    name = s.CharField()
    kind = s.CharField(help_text=f"One of {', '.join(f'`{kind}`' for kind in models.Kind.values)}; else empty.")
    state = s.ChoiceField(models.Import.State.values, help_text="It is being read while `checking` or `importing`.")
    size = s.IntegerField()
    sha256 = s.CharField(source="digest")
    received_at = s.DateTimeField()
    sent_by = s.CharField(source="sent_by.username", allow_null=True, help_text="Null for the folder or a command.")
    run_by = s.CharField(help_text="For an import by command, the account on the server that ran it; else empty.")
    choices = s.ListField(child=s.CharField(), help_text="Such as `update`, `replace`, if chosen on upload.")
    rows_done = s.IntegerField()
    rows_expected = s.IntegerField(help_text="An estimate until the file has been read once; 0 if there is none.")
    added = s.IntegerField(help_text="Until the state is `done`, the counts are those of the preview.")
    skipped = s.IntegerField()
    refused = s.IntegerField()
    notes = s.ListField(child=s.CharField())
    tallies = ImportTally(many=True, help_text="For a statement or a list of payments: where its money went.")


class ImportProblem(Output):
    line = s.IntegerField()
    code = s.CharField()
    message = s.CharField()
    cells = s.ListField(child=s.CharField(), help_text="The row as it came, if the file is a table.")


class Sending(Query):
    name = s.CharField(max_length=200, help_text="The file's name, for the history.")
    preview = s.BooleanField(default=False, help_text="Check the file, and wait for it to be confirmed.")
    update = s.BooleanField(  # type: ignore[assignment]  # A field does not hide the method of its name.
        default=False, help_text="As `--update`, for a kind whose command has it."
    )
    replace = s.BooleanField(default=False, help_text="As `import_contracts --replace`.")
    accept_unusual = s.BooleanField(default=False, help_text="As `--accept-unusual`, for a kind whose command has it.")
    take_back = s.BooleanField(default=False, help_text="As `--take-back` of `import_balances`.")


class ImportFilter(Paging):
    kind = s.ChoiceField(models.Kind.values, required=False)
    state = s.ChoiceField(models.Import.State.values, required=False)


class TableFormat(Query):
    format = s.ChoiceField(FORMATS, default="csv")


def _to_decide(call: Call, id: int) -> models.Import:
    file = get_object_or_404(models.Import, pk=id)
    call.require(WRITE, permission_to_import(file.kind) if file.kind else ADD)
    return file


def _to_read(call: Call, id: int) -> models.Import:
    file = get_object_or_404(models.Import, pk=id)
    for permission in permissions_to_read_rows(file.kind):
        call.require(READ, permission)
    return file


@endpoint("POST imports/", WRITE, ADD, query=Sending, takes_file=True, answer=Import, status=202)
def send_file(call: Call) -> object:
    """Send a file, as the whole body.

    Its kind is recognised from its content, and needs the permission `intake.import_KIND`.
    """
    assert call.file
    return operations.receive(
        call.file,
        name=call.query["name"],
        user=call.user,
        preview=call.query["preview"],
        choices=[name for name in LABELS if call.query[name]],
        check_allowed=lambda kind: call.require(WRITE, permission_to_import(kind)),
    )


@endpoint("GET imports/", READ, VIEW, query=ImportFilter, answer=Import, many="paged")
def list_imports(call: Call) -> object:
    """List the files that have come in."""
    return filtered(models.Import.objects.select_related("sent_by"), call, kind="kind", state="state")


@endpoint("GET imports/<int:id>/", READ, VIEW, answer=Import)
def get_import(call: Call, id: int) -> object:
    """Get a file's state, progress and counts."""
    return get_object_or_404(models.Import, pk=id)


@endpoint("POST imports/<int:id>/confirm/", WRITE, ADD, answer=Import, status=202)
def confirm_import(call: Call, id: int) -> object:
    """Import a previewed file."""
    return operations.confirm(file=_to_decide(call, id), user=call.user)


@endpoint("POST imports/<int:id>/discard/", WRITE, ADD, answer=Import)
def discard_import(call: Call, id: int) -> object:
    """Discard a previewed file."""
    return operations.discard(file=_to_decide(call, id))


@endpoint("GET imports/<int:id>/problems/", READ, VIEW, query=Paging, answer=ImportProblem, many="paged")
def list_import_problems(call: Call, id: int) -> object:
    """List what was refused, in line order."""
    return _to_read(call, id).problems.all()


@endpoint(
    "GET imports/<int:id>/refused-rows/",
    READ,
    VIEW,
    query=TableFormat,
    answer=FileResponse,
    media=CONTENT_TYPES.values(),
)
def download_refused_rows(call: Call, id: int) -> HttpResponseBase:
    """Download the refused rows as a table to mend and send again."""
    if not (file := _to_read(call, id)).has_rows_to_mend:
        raise Http404
    return refused_rows_download(file, format=call.query["format"])
