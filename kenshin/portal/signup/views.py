"""Applying on the web: the steps, the review, the code that proves the mailbox, and the receipt."""

from itertools import islice
from typing import Any, cast

from django.conf import settings
from django.contrib import messages
from django.core import signing
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.cache import add_never_cache_headers
from django.utils.functional import cached_property
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from kenshin.billing.models.going_live import is_rehearsing
from kenshin.common import _allowances
from kenshin.common.refusal import Refusal
from kenshin.common.text import bracketed
from kenshin.contracts import documents
from kenshin.contracts.models import Application
from kenshin.contracts.operations.application_doubts import application_doubts
from kenshin.contracts.operations.applications import submit_application
from kenshin.contracts.operations.payment import NEEDS_SETUP
from kenshin.contracts.operations.submissions import submitted_once
from kenshin.contracts.queries import open_plans, plan_risks
from kenshin.portal.frame import FormPage, Page, public_nav
from kenshin.portal.frame.ownership import customers_of
from kenshin.portal.frame.throttle import throttle
from kenshin.portal.signup.draft import KEY, Draft
from kenshin.portal.signup.forms import STEPS, MattersForm, StepForm
from kenshin.portal.signup.mailbox import Challenge, CodeForm
from kenshin.tariffs.option_terms import price_in_words

LABELS = [*(step.label for step in STEPS), pgettext_lazy("step", "Review"), pgettext_lazy("step", "Email")]
RECEIPT = "application_receipt"


def url_of(step: type[StepForm]) -> str:
    return reverse("portal:apply" if step is STEPS[0] else f"portal:apply_{step.slug}")


def _is_open(page: Page) -> bool:
    try:
        documents.check_retailer_complete()
    except Refusal:
        return False
    return bool(settings.EMAIL_CONFIGURED and not is_rehearsing() and open_plans(page.catalog, on=page.today))


class Closed(Page):
    template_name = "portal/signup/closed.html"
    title = _("We cannot take applications online at present")

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return redirect("portal:apply") if _is_open(self) else super().get(request, *args, **kwargs)


class Stage(FormPage):
    """A page that needs the steps before `number` to be in order, and otherwise goes to the first that is not."""

    section = "apply"
    acts_once = False  # Sending has a guard for the whole application, whichever page it is sent from.
    number: int

    @cached_property
    def draft(self) -> Draft:
        return Draft(self.request, catalog=self.catalog, today=self.today)

    @cached_property
    def forms(self) -> list[StepForm]:
        return list(islice(self.draft.forms(), self.number))

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not _is_open(self):
            return redirect("portal:apply_closed")
        self.prepare()
        if KEY not in request.session and self.number > len(STEPS) and RECEIPT in request.session:
            return redirect(request.session[RECEIPT])
        last = self.forms[-1]
        if len(self.forms) < self.number and not last.is_valid():
            return redirect(url_of(type(last)) + ("?check" if self.draft.has_answered(type(last)) else ""))
        response = super().dispatch(request, *args, **kwargs)
        add_never_cache_headers(response)
        return response

    def prepare(self) -> None:
        """Take in what the request brings, before the steps are checked."""

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | {"labels": LABELS, "number": self.number}


class Step(Stage):
    template_name = "portal/signup/step.html"
    number = 1

    @property
    def step(self) -> type[StepForm]:
        return STEPS[self.number - 1]

    def get_title(self) -> str:
        return str(self.step.title)

    def prepare(self) -> None:
        self.draft.suggest(self.request.GET)
        if self.request.method == "POST":
            self.draft.remember(self.step, self.request.POST)

    def get_form(self, form_class: Any = None) -> StepForm:
        checked = self.request.method == "POST" or "check" in self.request.GET
        return self.forms[-1] if checked else self.draft.unchecked(self.forms[-1])

    def context(self) -> dict[str, Any]:
        if not isinstance(form := self.forms[-1], MattersForm):
            return {}
        sections = documents.matters_json(form.matters)["sections"]
        losses = next(section for section in sections if section["key"] == "switching")
        return {"matters": documents.matters_html(form.matters), "losses": losses}

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if "back" in request.POST and self.number > 1:
            return redirect(url_of(STEPS[self.number - 2]))
        return super().post(request, *args, **kwargs)

    def perform(self, form: StepForm) -> str:
        if "review" in self.request.GET or self.number == len(STEPS):
            return reverse("portal:apply_review")
        return url_of(STEPS[self.number])


class Sending(Stage):
    @cached_property
    def application(self) -> Application:
        return self.draft.application(self.forms[-1])

    @cached_property
    def challenge(self) -> Challenge:
        return Challenge(self.request, "application")

    def submit(self) -> str:
        throttle(self.request, "apply")
        with submitted_once(self.draft.stored["token"]) as submission:
            if not submission.next_url:
                digest = cast(MattersForm, self.forms[-1]).matters.digest
                # The steps and the review have shown the applicant what looked wrong.
                submit_application(self.application, matters_digest=digest, today=self.today, accept_unusual=True)
                _allowances.APPLICATIONS.take_or_refuse(self.application.email)
                receipt = urlencode({"receipt": signing.dumps(self.application.number, salt=RECEIPT)})
                submission.next_url = f"{reverse('portal:applied')}?{receipt}"
        self.draft.discard()
        self.challenge.end()
        self.request.session[RECEIPT] = submission.next_url
        return submission.next_url


class Review(Sending):
    template_name = "portal/signup/review.html"
    title = _("Check your application")
    number = len(STEPS) + 1

    @cached_property
    def is_verified(self) -> bool:
        return customers_of(self.request.user).filter(email__iexact=self.application.email).exists()

    def context(self) -> dict[str, Any]:
        prices = self.catalog.prices_on(self.application.plan_id, self.application.start_on)
        options = []
        for option in map(self.catalog.options.__getitem__, self.application.options):
            price = prices and price_in_words(option, prices)
            options.append(f"{option}{bracketed(price)}" if price else str(option))
        return {
            "one": self.application,
            "options": options,
            "risks": plan_risks(self.application.plan, self.catalog, on=self.application.start_on),
            "waits": self.application.payment_method in NEEDS_SETUP,
            "doubts": [doubt.message for doubt in application_doubts(self.application, catalog=self.catalog)],
        }

    def perform(self, form: Any) -> str:
        if self.is_verified:
            return self.submit()
        self.challenge.send(self.application.email)
        if "code" in self.request.POST:
            messages.success(self.request, _("We have sent the code again."))
        return reverse("portal:apply_code")


class Code(Sending):
    template_name = "portal/signup/code.html"
    title = _("Confirm your email address")
    submit_label = _("Send my application")
    form_class = CodeForm
    number = len(STEPS) + 2

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if self.challenge.address != self.application.email:
            return redirect("portal:apply_review")
        return super().get(request, *args, **kwargs)

    def perform(self, form: CodeForm) -> str:
        if self.challenge.check(form.cleaned_data["code"]) != self.application.email:
            return reverse("portal:apply_review")
        return self.submit()


class Applied(Page):
    template_name = "portal/signup/applied.html"
    title = _("We have received your application")

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        try:
            number = signing.loads(request.GET.get("receipt", ""), salt=RECEIPT)
        except signing.BadSignature:
            return redirect("portal:apply")
        return self.render_to_response(self.get_context_data(number=number))


public_nav("apply", pgettext_lazy("portal menu", "Apply"), order=50)
