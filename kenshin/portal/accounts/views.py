from django.contrib.auth.mixins import LoginRequiredMixin
from django.utils.translation import gettext_lazy as _

from kenshin.portal.frame import Page


class NoContract(LoginRequiredMixin, Page):
    template_name = "portal/accounts/no_contract.html"
    title = _("No contract has this email address")
