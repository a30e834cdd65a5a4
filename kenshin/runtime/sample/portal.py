"""A brand, and three customers' logins, with the first one's last bills in the inbox."""

from django.utils.translation import gettext as _

from kenshin.billing.models import Bill
from kenshin.contracts.models import Customer, Terms
from kenshin.notifications.models import News, Source
from kenshin.portal.accounts import logins
from kenshin.runtime.sample.contracts import FIRST_CUSTOMER
from kenshin.runtime.sample.state import Sample
from kenshin.tariffs.models import Brand
from kenshin.tariffs.operations.entries import save_settings


def fill(sample: Sample) -> None:
    save_settings(Brand(name="みほん電力", name_en="Mihon Power"))
    customer = Customer.objects.get(number=str(FIRST_CUSTOMER))
    _add_login(sample, customer, role=_("Customer"))
    for plan, role in [
        ("night", _("Customer on a time-of-use plan")),
        ("market", _("Customer on a market-linked plan")),
    ]:
        terms = Terms.objects.filter(plan__code=plan).earliest("contract_id")
        _add_login(sample, terms.contract.customer, role=role)
    latest = Bill.objects.filter(contract__customer=customer).order_by("-month").values_list("pk", flat=True)[:3]
    News.objects.create(source=Source.BILL, keys=list(latest)[::-1])


def _add_login(sample: Sample, customer: Customer, *, role: str) -> None:
    login = sample.add_login(role=role, path="/my/", username=customer.email)
    user = logins.make_login(customer.email)
    user.set_password(login.password)
    user.save(update_fields=["password"])
    logins.confirm_mailbox(user)
