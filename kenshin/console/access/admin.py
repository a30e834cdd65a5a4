"""The staff, their roles, and what an administrator does when one is locked out or leaves."""

from datetime import timedelta
from typing import Any, cast

from allauth.mfa.models import Authenticator
from django.conf import settings
from django.contrib.auth.models import User
from django.db.models import Exists, OuterRef, QuerySet
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.console.access import operations
from kenshin.console.access.forms import StaffForm
from kenshin.console.access.names import name_of
from kenshin.console.access.roles import ROLES, label_of, roles_of
from kenshin.console.base import OperationPage, Page, page_of
from kenshin.console.registry import Link, Section, nav, route

VIEW, CHANGE = "console.view_staffmember", "console.change_staffmember"
_NEW_LINK = "password_link_for"

nav(Section.SETTINGS, gettext_lazy("Staff"), "admin:staff", icon="badge", permission=VIEW, order=70)


def _staff() -> QuerySet[User]:
    second_step = Authenticator.objects.filter(user=OuterRef("pk"), type=Authenticator.Type.TOTP)
    return User.objects.filter(is_staff=True).annotate(has_second_step=Exists(second_step)).prefetch_related("groups")


def _described(member: User) -> dict[str, Any]:
    return {"member": member, "name": name_of(member), "roles": [label_of(role) for role in roles_of(member)]}


@route("staff/", name="staff")
class Staff(Page):
    permission = VIEW
    title = gettext_lazy("staff")
    template_name = "console/access/staff.html"

    def context(self) -> dict[str, Any]:
        page = page_of(self.request, _staff().order_by("-is_active", "username"))
        return {"page": page, "rows": [_described(member) for member in page.rows]}


class MemberPage(Page):
    @cached_property
    def member(self) -> User:
        return get_object_or_404(_staff(), pk=self.kwargs["pk"])

    def crumbs(self) -> list[Link]:
        return [Link(_("Staff"), reverse("admin:staff"))]


@route("staff/<int:pk>/", name="staff_member")
class Member(MemberPage):
    permission = VIEW
    template_name = "console/access/member.html"

    def get_title(self) -> str:
        return name_of(self.member)

    def context(self) -> dict[str, Any]:
        context = _described(self.member)
        # Shown once, and only to the administrator who has just asked for it.
        if self.request.session.pop(_NEW_LINK, None) == self.member.pk and not self.member.has_usable_password():
            path = operations.password_link(self.member)
            context["link"] = settings.SITE_URL + path if settings.SITE_URL else self.request.build_absolute_uri(path)
            context["days"] = timedelta(seconds=settings.PASSWORD_RESET_TIMEOUT).days
        return context


class StaffOperation(MemberPage, OperationPage):
    permission = CHANGE

    @property
    def administrator(self) -> User:
        return cast(User, self.request.user)

    def crumbs(self) -> list[Link]:
        if "pk" not in self.kwargs:
            return super().crumbs()
        return [*super().crumbs(), Link(name_of(self.member), reverse("admin:staff_member", args=[self.member.pk]))]

    def facts(self) -> list[tuple[Any, object]]:
        return [(_("full name"), name_of(self.member)), (_("User name"), self.member.username)]

    def show_link(self, member: User) -> str:
        self.request.session[_NEW_LINK] = member.pk
        return reverse("admin:staff_member", args=[member.pk])


class StaffFormPage(StaffOperation):
    form_class = StaffForm

    def facts(self) -> list[tuple[Any, object]]:
        everything = _("May do everything, and alone manages staff, API tokens and the retailer's settings.")
        return [*((role.label, role.summary) for role in ROLES.values()), (_("Administrator"), everything)]


@route("staff/new/", name="staff_add")
class Add(StaffFormPage):
    title = submit_label = gettext_lazy("Add a member of staff")
    intro = gettext_lazy("You will get a link to hand over, with which they choose their own password.")

    def perform(self, form: StaffForm) -> str:
        return self.show_link(operations.add_member(by=self.administrator, **form.cleaned_data))


@route("staff/<int:pk>/edit/", name="staff_edit")
class Edit(StaffFormPage):
    title = gettext_lazy("Change name and roles")

    def get_initial(self) -> dict[str, Any]:
        names = {name: getattr(self.member, name) for name in ("last_name", "first_name", "email")}
        return names | {"roles": roles_of(self.member)}

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        del form.fields["username"]  # The history knows people by it.
        return form

    def perform(self, form: StaffForm) -> None:
        operations.edit_member(by=self.administrator, member=self.member, **form.cleaned_data)


@route("staff/<int:pk>/deactivate/", name="staff_deactivate")
class Deactivate(StaffOperation):
    title = submit_label = gettext_lazy("Deactivate the account")
    intro = gettext_lazy("They are signed out at once and cannot sign in. What they did stays in the history.")
    dangerous = True

    def perform(self, form: Any) -> None:
        operations.deactivate(by=self.administrator, member=self.member)


@route("staff/<int:pk>/password/", name="staff_password")
class ResetPassword(StaffOperation):
    title = submit_label = gettext_lazy("Issue a password link")
    intro = gettext_lazy(
        "Their password and any earlier link stop working. A deactivated account becomes active again."
    )
    done_message = ""

    def perform(self, form: Any) -> str:
        operations.reset_password(by=self.administrator, member=self.member)
        return self.show_link(self.member)


@route("staff/<int:pk>/second-step/", name="staff_second_step")
class ResetSecondStep(StaffOperation):
    title = submit_label = gettext_lazy("Reset two-step sign-in")
    intro = gettext_lazy("Be sure who is asking. They are signed out, and set up their app again at the next sign-in.")
    dangerous = True

    def perform(self, form: Any) -> None:
        operations.reset_second_step(by=self.administrator, member=self.member)
