from django.utils.translation import pgettext_lazy

from kenshin.portal.frame import CustomerPage, own_nav


class Home(CustomerPage):
    template_name = "portal/home/home.html"
    title = pgettext_lazy("portal", "Home")
    section = "home"


own_nav("home", Home.title, icon="home", order=10)
