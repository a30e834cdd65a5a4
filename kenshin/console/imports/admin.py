"""Importing files: upload, preview, confirm, watch, and take the refused rows away to mend."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.common import limits
from kenshin.common.refusal import Refusal
from kenshin.common.tables.download import wanted_format
from kenshin.common.text import listed
from kenshin.common.uploads import is_too_large, spooled
from kenshin.common.values import quoted
from kenshin.console.base import OperationPage, Page, page_of
from kenshin.console.imports import _exports  # noqa: F401 (it registers its page)
from kenshin.console.imports._code_fields import unknown_codes
from kenshin.console.imports._problems import in_plain_words, plain_notes, plain_sentence
from kenshin.console.imports.mappings import mappables_for
from kenshin.console.registry import Attention, Link, Section, attention, nav, route
from kenshin.contracts.models import Customer
from kenshin.intake import operations
from kenshin.intake._choices import LABELS, offered
from kenshin.intake.kinds import permission_to_import, permissions_to_read_rows
from kenshin.intake.models import Import, Kind
from kenshin.intake.queries import imported_before, refused_rows_download
from kenshin.tariffs.queries import Catalog

State = Import.State
VIEW, ADD = "intake.view_import", "intake.add_import"
_TONES = {State.DONE: "success", State.REFUSED: "danger", State.DUPLICATE: "neutral", State.DISCARDED: "neutral"}

nav(Section.TOP, gettext_lazy("Imports"), "admin:imports", icon="upload_file", permission=VIEW, order=10)


def _url(file: Import) -> str:
    return reverse("admin:import", args=[file.pk])


def _crumbs() -> list[Link]:
    return [Link(_("Imports"), reverse("admin:imports"))]


def _status(file: Import) -> tuple[str, str]:
    if file.state == State.DONE and file.refused:
        return _("Some rows refused"), "warning"
    return file.get_state_display(), _TONES.get(State(file.state), "info")


def _is_unclaimed(file: Import) -> bool:
    busy = Import.objects.filter(state__in=Import.BUSY)
    waited = file.changed_at < timezone.now() - timedelta(seconds=15)
    return file.state in Import.BUSY and waited and not busy.filter(attempts__gt=0).exists()


def _placed(file: Import) -> list[tuple[dict[str, Any], list[dict[str, Any]]]]:
    """Each tally that lists its rows, with those rows and their customers."""
    customers = Customer.objects.in_bulk([one["customer_id"] for one in file.placements if one["customer_id"]])
    rows = defaultdict(list)
    for one in file.placements:
        shown = {"day": date.fromisoformat(one["day"]), "customer": customers.get(one["customer_id"])}
        rows[one["tally"]].append(one | shown)
    return [(tally, rows[tally["code"]]) for tally in file.tallies if rows[tally["code"]]]


@route("imports/", name="imports")
class Imports(Page):
    permission = VIEW
    title = gettext_lazy("Imports")
    template_name = "console/imports/list.html"

    def context(self) -> dict[str, Any]:
        files = (
            Import.objects.select_related("sent_by")
            .defer("first_rows", "header", "top_rows", "codes_found", "placements")
            .order_by("-pk")
        )
        if (kind := self.request.GET.get("kind", "")) in Kind.values:
            files = files.filter(kind=kind)
        if "refused" in self.request.GET:
            files = files.filter(refused__gt=0)
        page = page_of(self.request, files)
        rows = [(file, *_status(file)) for file in page.rows]
        return {"page": page, "files": rows, "kinds": Kind.choices, "kind": kind}


class UploadForm(forms.Form):
    file = forms.FileField(label=gettext_lazy("File"))


@route("imports/upload/", name="import_upload")
class Upload(OperationPage):
    permission = ADD
    title = gettext_lazy("Import a file")
    intro = gettext_lazy("The file is checked first. Nothing is stored until you have seen the preview and confirmed.")
    submit_label = gettext_lazy("Upload and preview")
    edits_stored = False
    form_class = UploadForm
    done_message = ""

    def crumbs(self) -> list[Link]:
        return _crumbs()

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        if is_too_large(self.request):
            form.fields["file"].error_messages["required"] = limits.too_large(limits.UPLOAD_BYTES).message
        return form

    def facts(self) -> list[tuple[str, object]]:
        kinds = [str(kind.label) for kind in Kind if self.request.user.has_perm(permission_to_import(kind))]
        return [
            (_("You may import"), " / ".join(kinds)),
            (_("Formats"), _("Excel (xlsx), CSV, and files as the grid operator, the exchange or the bank sends them")),
            (_("Largest upload"), limits.format_limit(limits.UPLOAD_BYTES)),
            (_("Watched folder"), settings.INBOX),
        ]

    def perform(self, form: Any) -> str:
        upload, user = form.cleaned_data["file"], self.request.user
        assert isinstance(user, User)
        with spooled(upload.chunks()) as path:
            try:
                return _url(
                    operations.receive(path, name=upload.name, user=user, preview=True, check_allowed=self._check)
                )
            except Refusal as refusal:
                if mappables_for(user) and (
                    file := operations.keep_for_mapping(path, name=upload.name, user=user, refusal=refusal)
                ):
                    return _url(file)
                refusal.message = plain_sentence(refusal)
                raise

    def _check(self, kind: str) -> None:
        if not self.request.user.has_perm(permission_to_import(kind)):
            message = _("This file is of the kind “%(kind)s”, which you may not import. Ask for a role that may.")
            raise Refusal("permission_denied", message % {"kind": Kind(kind).label}, place=("file",))


class _AboutImport(Page):
    @cached_property
    def file(self) -> Import:
        return get_object_or_404(Import.objects.select_related("sent_by", "started_by"), pk=self.kwargs["pk"])

    @property
    def may_read_rows(self) -> bool:
        return self.request.user.has_perms(permissions_to_read_rows(self.file.kind))

    @property
    def may_decide(self) -> bool:
        if not self.file.kind:
            return bool(mappables_for(self.request.user))
        return self.request.user.has_perms([ADD, permission_to_import(self.file.kind)])

    def get_title(self) -> str:
        return self.file.name

    def crumbs(self) -> list[Link]:
        return _crumbs()


@route("imports/<int:pk>/", name="import")
class ImportPage(_AboutImport, OperationPage):
    permission = VIEW
    template_name = "console/imports/import.html"
    done_message = ""

    def context(self) -> dict[str, Any]:
        file, live = self.file, self.file.state in Import.BUSY
        shown = self.may_read_rows and not live
        problems = page_of(self.request, file.problems.defer("cells").order_by("pk")) if shown else None
        may_map = bool(file.top_rows and shown and mappables_for(self.request.user))
        return {
            "file": file,
            "status": _status(file),
            "live": live,
            "notes": plain_notes(file),
            "unclaimed": _is_unclaimed(file),
            "earlier": imported_before(file),
            "may_read_rows": self.may_read_rows,
            "may_decide": self.may_decide,
            "may_map": may_map,
            "choices": [(name, LABELS[name], name in file.choices) for name in offered(file.kind)],
            "unknown_codes": listed(map(quoted, unknown_codes(file)[:10])) if may_map and file.refused else "",
            "placed": _placed(file) if shown and file.state in (State.PREVIEWED, State.DONE) else [],
            "problems": problems,
            "sentences": in_plain_words(file, problems.rows) if problems else [],
        }

    def perform(self, form: Any) -> str:
        user = self.request.user
        if not self.may_decide or not isinstance(user, User):
            raise PermissionDenied
        decision, kinds_own = self.request.POST.get("decision"), offered(self.file.kind)
        ticked = [name for name in kinds_own if name in self.request.POST]
        # Only what has been previewed is imported, so other ticks lead to another preview.
        if decision == "check" or (decision == "import" and set(ticked) != set(kinds_own) & set(self.file.choices)):
            operations.choose(file=self.file, choices=ticked, user=user)
        elif decision == "import":
            operations.confirm(file=self.file, user=user)
        elif decision == "discard":
            operations.discard(file=self.file)
        return _url(self.file)


@route("imports/<int:pk>/refused/", name="import_refused")
class RefusedRows(_AboutImport):
    permission = VIEW

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if not self.may_read_rows:
            raise PermissionDenied
        if not self.file.has_rows_to_mend:
            raise Http404
        return refused_rows_download(self.file, format=wanted_format(request))


@attention(permission=VIEW)
def refused_files(today: date, catalog: Catalog) -> Iterator[Attention]:
    """Nobody watches a file from the folder go in, so its refusals are shown here."""
    recent = Import.objects.filter(rows_erased=False, changed_at__gt=timezone.now() - timedelta(days=3))
    if files := list(recent.filter(sent_by=None, run_by="", refused__gt=0).only("name").order_by("-pk")[:3]):
        title = _("Files in the watched folder were refused, in whole or in part")
        yield Attention(title, listed(file.name for file in files), reverse("admin:imports") + "?refused=1")
