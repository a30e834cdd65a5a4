"""An administrator, and the two people that a change of prices needs."""

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from kenshin.console.access import operations
from kenshin.console.access.roles import label_of
from kenshin.runtime.sample.state import Sample


def fill(sample: Sample) -> None:
    login = sample.add_login(role=_("Administrator"), path="/console/", username="staff")
    administrator = User.objects.create_superuser(
        login.username, "staff@example.com", login.password, last_name="見本", first_name="花子"
    )
    for username, role, first_name in [("editor", "tariff editor", "一郎"), ("approver", "tariff approver", "恵")]:
        login = sample.add_login(role=str(label_of(role)), path="/console/", username=username)
        names = {"last_name": "見本", "first_name": first_name, "email": f"{username}@example.com"}
        member = operations.add_member(by=administrator, username=username, roles=[role], **names)
        member.set_password(login.password)
        member.save(update_fields=["password"])
