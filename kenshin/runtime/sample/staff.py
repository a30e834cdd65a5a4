"""A member of staff who may do everything."""

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from kenshin.runtime.sample.state import Sample


def fill(sample: Sample) -> None:
    login = sample.add_login(role=_("Staff console"), path="/console/", username="staff")
    User.objects.create_superuser(
        login.username, "staff@example.com", login.password, last_name="見本", first_name="花子"
    )
