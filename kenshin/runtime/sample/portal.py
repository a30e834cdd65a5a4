"""A brand, and a customer's login, with that customer's last bills in the inbox."""

from django.utils.translation import gettext as _

from kenshin.billing.models import Bill
from kenshin.contracts.models import Customer
from kenshin.notifications.models import News, Source
from kenshin.portal.accounts import logins
from kenshin.runtime.sample.contracts import FIRST_CUSTOMER
from kenshin.runtime.sample.state import Sample
from kenshin.tariffs.models import Brand
from kenshin.tariffs.operations.entries import save_settings


def fill(sample: Sample) -> None:
    save_settings(Brand(name="みほん電力", name_en="Mihon Power"))
    customer = Customer.objects.get(number=str(FIRST_CUSTOMER))
    login = sample.add_login(role=_("Customer"), path="/my/", username=customer.email)
    user = logins.make_login(customer.email)
    user.set_password(login.password)
    user.save(update_fields=["password"])
    logins.confirm_mailbox(user)
    latest = Bill.objects.filter(contract__customer=customer).order_by("-month").values_list("pk", flat=True)[:3]
    News.objects.create(source=Source.BILL, keys=list(latest)[::-1])
