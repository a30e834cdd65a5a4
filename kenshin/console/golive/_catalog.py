"""Loading the bundled catalog, or an uploaded one, after a review of what it publishes."""

from base64 import b64decode, b64encode
from contextlib import nullcontext
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.billing.queries import bills_under
from kenshin.common import limits
from kenshin.common.imports import describe
from kenshin.common.refusal import Refusal
from kenshin.common.text import labelled
from kenshin.common.uploads import spooled
from kenshin.console.golive import _operations
from kenshin.console.golive._forms import UnderGoLive
from kenshin.console.registry import route
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Consequence
from kenshin.tariffs.catalog.loader import BUNDLED
from kenshin.tariffs.models import PlanVersion

# The file is carried through the review in a hidden field.
_MOST_BYTES = limits.MB


class _CatalogForm(forms.Form):
    source = forms.ChoiceField(
        label=gettext_lazy("Catalog"),
        choices=[("file", gettext_lazy("Our own file")), ("bundled", gettext_lazy("The bundled catalog"))],
        initial="file",
        widget=forms.RadioSelect,
    )
    file = forms.FileField(label=gettext_lazy("File"), required=False, help_text=gettext_lazy("A catalog in TOML."))
    content = forms.CharField(widget=forms.HiddenInput, required=False)

    def clean_content(self) -> bytes:
        try:
            return b64decode(self.cleaned_data["content"])
        except ValueError:
            return b""


@route("go-live/catalog/", name="go_live_catalog")
class LoadCatalog(UnderGoLive):
    # Only those who could turn the second approver off anyway.
    permission = "tariffs.change_policy"
    title = submit_label = gettext_lazy("Load a catalog")
    intro = gettext_lazy("It adds plans, prices, factors and settings to what is there, whole or not at all.")
    done_message = gettext_lazy("The catalog is loaded.")
    form_class = _CatalogForm

    def get_form_kwargs(self) -> dict[str, Any]:
        kwargs = super().get_form_kwargs()
        if upload := kwargs.pop("files", {}).get("file"):
            upload.seek(0)
            kwargs["data"] = kwargs["data"].copy()
            kwargs["data"]["content"] = b64encode(upload.read(_MOST_BYTES + 1)).decode()
        return kwargs

    def act(self, data: Data) -> Consequence:
        bundled, content = data["source"] == "bundled", data["content"]
        if not bundled and not content:
            raise Refusal("missing_value", _("Choose a file that is not empty."), place=("file",))
        if not bundled and len(content) > _MOST_BYTES:
            raise limits.too_large(_MOST_BYTES)
        with nullcontext(BUNDLED) if bundled else spooled([content]) as path:
            try:
                changes, doubt = _operations.load_in_console(path, today=self.today)
            except Refusal as refusal:
                raise Refusal(refusal.code, _with_line(refusal)) from None
        found = Consequence(notes=[labelled(_("To be published"), change) for change in changes])
        if changes:
            found.warnings.append(_("No second person approves these. Once published, they can only be corrected."))
        else:
            found.notes.append(_("It publishes no new prices or wording. Its factors and settings are stored."))
        corrections = [change for change in changes if isinstance(change, PlanVersion) and change.correction]
        if count := sum(bills_under(change).count() for change in corrections):
            found.warnings.append(_("Issued bills that this affects: %(count)s") % {"count": f"{count:,}"})
        if bundled:
            found.warnings.append(_("These are other retailers' published prices. Enter your own before you bill."))
        if doubt:
            found.warnings += [_with_line(doubt), _("Only the first unusual figure is shown. Check the rest too.")]
            found.consent = _("I have checked this, and it is right")
        return found


def _with_line(refusal: Refusal) -> str:
    text = describe(refusal)
    return labelled(_("Line %(line)s") % {"line": refusal.line}, text) if refusal.line else text
