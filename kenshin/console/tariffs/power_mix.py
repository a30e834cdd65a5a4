"""The power mix of each plan, and the register of certificates behind it."""

from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase, HttpResponseRedirect
from django.shortcuts import get_object_or_404
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.billing import certificates
from kenshin.billing.book import BOOK
from kenshin.common.calendar import fiscal_year_of
from kenshin.console.base import OperationPage, Page, page_of
from kenshin.console.registry import Link, route
from kenshin.console.tariffs.base import EntryPage, FigureField, RowForm, entry_routes, link
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Consequence
from kenshin.tariffs.models import Certificate, Plan, PowerMix, Source
from kenshin.tariffs.operations import power_mix
from kenshin.tariffs.power_mix import current_mixes

POWER_MIX = gettext_lazy("power mix")
CERTIFICATES = gettext_lazy("non-fossil certificates")


@route("power-mix/", name="power_mix")
class MixesPage(Page):
    permission = "tariffs.view_powermix"
    title = POWER_MIX
    template_name = "console/tariffs/power_mix.html"

    def context(self) -> dict[str, Any]:
        mixes = list(current_mixes())
        return {"plans": [(plan, [mix for mix in mixes if mix.plan == plan]) for plan in Plan.objects.all()]}


class MixForm(RowForm):
    class Meta(RowForm.Meta):
        model = PowerMix
        fields = ("fiscal_year", "kind", "certificates", "co2")

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        mix = self.instance
        self.sources = [source for source in Source if source in (mix.plan.sources or Source.values)]
        for source in self.sources:
            self.fields[source.value] = FigureField(label=source.label, required=False, initial=mix.shares.get(source))

    def shares(self) -> list[forms.BoundField]:
        return [self[source.value] for source in self.sources]

    def filled(self) -> Any:
        given = {source.value: self.cleaned_data[source.value] for source in self.sources}
        self.instance.shares = {code: str(share) for code, share in given.items() if share is not None}
        return self.instance


@route("power-mix/<int:pk>/publish/", name="power_mix_publish")
class PublishMixPage(OperationPage):
    permission = "tariffs.add_powermix"
    template_name = "console/tariffs/power_mix_form.html"
    form_class = MixForm
    submit_label = gettext_lazy("Publish")
    done_message = gettext_lazy("The power mix is published.")

    @cached_property
    def plan(self) -> Plan:
        return get_object_or_404(Plan, pk=self.kwargs["pk"])

    def get_title(self) -> str:
        return _("Publish the power mix of %(plan)s") % {"plan": self.plan}

    def crumbs(self) -> list[Link]:
        return [link(POWER_MIX, "power_mix")]

    def get_form_kwargs(self) -> dict[str, Any]:
        mix = PowerMix(plan=self.plan, fiscal_year=fiscal_year_of(self.today), kind=PowerMix.Kind.PLAN, shares={})
        if last := self.plan.power_mixes.order_by("id").last():
            mix.shares, mix.certificates, mix.co2 = last.shares, last.certificates, last.co2
        return super().get_form_kwargs() | {"instance": mix}

    def act(self, data: Data) -> Consequence:
        mix = self.form.filled()
        power_mix.check_power_mix(mix, book=BOOK)
        texts = [_("It is shown to the public, and each of the plan's customers is owed a notice.")]
        if self.plan.power_mixes.filter(fiscal_year=mix.fiscal_year, kind=mix.kind).exists():
            texts.append(_("It takes the place of what is published for that year. Both are kept."))
        if self.confirming:
            power_mix.publish_power_mix(mix, today=self.today, book=BOOK)
        return Consequence(warnings=[*texts])


@route("certificates/", name="certificates")
class RegisterPage(Page):
    permission = "tariffs.view_certificate"
    title = CERTIFICATES
    template_name = "console/tariffs/certificates.html"

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponseBase:
        if not request.user.has_perm("tariffs.add_certificate"):
            raise PermissionDenied
        certificates.count_billed()
        return HttpResponseRedirect(request.path)

    def context(self) -> dict[str, Any]:
        return {
            "up_to_date": certificates.count_billed_if_quick(),
            "covers": certificates.register(),
            "counted_at": certificates.counted_at(),
            "bought": page_of(self.request, Certificate.objects.select_related("plan")),
        }


@entry_routes("certificates")
class CertificatePage(EntryPage):
    model = Certificate
    fields = ("reference", "plan", "fiscal_year", "kwh", "bought_on", "seller")
    intro = gettext_lazy("Only renewable non-FIT certificates belong here. Split one that serves two plans.")

    def crumbs(self) -> list[Link]:
        return [link(CERTIFICATES, "certificates")]

    def get_initial(self) -> dict[str, Any]:
        return {} if self.entry.pk else {"fiscal_year": fiscal_year_of(self.today), **self.request.GET.dict()}

    def perform(self, form: Any) -> None:
        power_mix.save_certificate(form.instance, book=BOOK)

    def remove(self) -> None:
        power_mix.delete_certificate(self.entry, book=BOOK)
