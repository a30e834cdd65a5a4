"""allauth's forms, as customers get them."""

from typing import Any

from allauth.account import forms as allauth
from allauth.account.adapter import get_adapter
from django import forms
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from kenshin.common.mail_addresses import MailFormField, spellings_of
from kenshin.common.refusal import Refusal
from kenshin.portal.accounts import logins
from kenshin.portal.frame.mail import check_may_mail


class AddressField(MailFormField):
    def __init__(self) -> None:
        attrs = {"autocomplete": "username", "autocapitalize": "none", "inputmode": "email", "spellcheck": "false"}
        # A browser would refuse full-width letters in an input of the type for email.
        super().__init__(label=_("Email address"), max_length=254, widget=forms.TextInput(attrs))

    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").lower()


class LoginForm(allauth.LoginForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["login"] = AddressField()
        self.fields["password"].help_text = ""
        self.fields["password"].widget.attrs.pop("placeholder", None)

    def user_credentials(self) -> dict[str, str]:
        typed = self.cleaned_data["login"]
        spellings = spellings_of(typed)
        address = next(filter(logins.login_at, spellings), typed) if len(spellings) > 1 else typed
        return {"email": address, "password": self.cleaned_data["password"]}

    def clean(self) -> Any:
        cleaned = super().clean()
        if self.user and self.user.is_staff:
            raise get_adapter().validation_error("email_password_mismatch")
        return cleaned


class LinkForm(forms.Form):
    email = AddressField()

    def clean(self) -> Any:
        try:
            check_may_mail()
        except Refusal as refusal:
            self.add_error("email", refusal.message)
        return super().clean()

    def save(self, request: HttpRequest) -> None:
        logins.ask_for_link(self.cleaned_data["email"])


class PasswordForm(allauth.ResetPasswordKeyForm):
    def save(self) -> None:
        super().save()
        if not self.user.is_staff:  # Whose links do not come by mail.
            logins.confirm_mailbox(self.user)
