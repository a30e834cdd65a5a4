from typing import Any, ClassVar

from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from kenshin.console.base import OperationPage
from kenshin.contracts.forms import PaymentForm
from kenshin.tariffs.queries import Catalog


class ConfirmedPage(OperationPage):
    """A form about a customer or an application. `sections` maps a field to the heading that goes above it."""

    template_name = "console/changes/form.html"
    submit_label: StrOrPromise = _("Confirm")
    done_message: StrOrPromise = _("The change is recorded.")
    sections: ClassVar[dict[str, StrOrPromise]] = {}

    @cached_property
    def catalog(self) -> Catalog:
        return Catalog()

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        rows = [(self.sections.get(one.name), one, one.name in PaymentForm.ACCOUNT) for one in context["form"]]
        return context | {"rows": rows}
