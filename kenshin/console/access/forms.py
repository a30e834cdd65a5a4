from typing import Any

from allauth.account.adapter import get_adapter
from allauth.account.forms import LoginForm
from allauth.mfa.base.forms import AuthenticateForm
from allauth.mfa.totp.forms import ActivateTOTPForm
from django import forms
from django.contrib.auth.models import User
from django.utils.translation import gettext_lazy as _

from kenshin.common.text import compact
from kenshin.console.access.roles import ADMINISTRATOR, ROLES


class StaffLoginForm(LoginForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        attrs = {"autocomplete": "username", "autocapitalize": "none", "autofocus": True}
        self.fields["login"] = forms.CharField(label=_("User name"), max_length=150, widget=forms.TextInput(attrs))
        self.fields["password"].help_text = ""

    def user_credentials(self) -> dict[str, str]:
        return {"username": self.cleaned_data["login"], "password": self.cleaned_data["password"]}

    def clean(self) -> Any:
        cleaned = super().clean()
        if self.user and not self.user.is_staff:
            raise get_adapter().validation_error("username_password_mismatch")
        return cleaned


class CodeField(forms.CharField):
    """Takes a code as a Japanese keyboard types it, and with the space that the app shows."""

    def __init__(self) -> None:
        attrs = {"autocomplete": "one-time-code", "inputmode": "numeric"}
        super().__init__(label=_("Verification code"), max_length=20, widget=forms.TextInput(attrs))

    def to_python(self, value: Any) -> str:
        return compact(super().to_python(value) or "")


class SecondStepForm(AuthenticateForm):
    code = CodeField()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["code"].widget.attrs["autofocus"] = True


class FirstCodeForm(ActivateTOTPForm):
    code = CodeField()


class StaffForm(forms.Form):
    username = forms.CharField(label=_("User name"), max_length=150, validators=[User.username_validator])
    last_name = forms.CharField(label=_("Family name"), max_length=150)
    first_name = forms.CharField(label=_("Given name"), max_length=150, required=False)
    email = forms.EmailField(label=_("email"), max_length=254, required=False)
    roles = forms.MultipleChoiceField(
        label=_("Roles"),
        required=False,
        choices=[*((name, role.label) for name, role in ROLES.items()), (ADMINISTRATOR, _("Administrator"))],
        widget=forms.CheckboxSelectMultiple,
    )
