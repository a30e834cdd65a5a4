from typing import Any

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from kenshin.common.refusal import Refusal
from kenshin.portal.best_plan.comparing import advise
from kenshin.portal.frame import CustomerPage
from kenshin.portal.home.views import Home


class BestPlan(CustomerPage):
    template_name = "portal/best_plan/best_plan.html"
    title = _("Best plan for me")
    section = "home"
    switch_to = "portal:best_plan"

    def back(self) -> tuple[StrOrPromise, str]:
        return Home.title, self.url("home")

    def context(self) -> dict[str, Any]:
        try:
            advice = advise(self.contract, today=self.today, catalog=self.catalog)
        except Refusal:  # The present plan cannot be priced, which is nothing that a customer can mend.
            advice = None
        if not advice:
            return {}
        by_month = zip(*(choice.quote.months for choice in advice.choices), strict=True)
        return {
            "advice": advice,
            "best": advice.choices[0],
            "months": list(by_month),
            "kwh": sum(advice.kwh),
            "sizes_differ": len({choice.quote.size for choice in advice.choices}) > 1,
        }
