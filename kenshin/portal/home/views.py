from django.utils.translation import pgettext_lazy

from kenshin.portal.frame import CustomerPage


class Home(CustomerPage):
    template_name = "portal/base.html"
    title = pgettext_lazy("portal", "Home")
    section = "home"
