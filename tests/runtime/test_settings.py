import pytest
from django.core.exceptions import ImproperlyConfigured

from kenshin.config import environment
from tests.support.services import Installation


def test_behind_tls_the_deployment_checks_are_clean(tmp_path):
    arguments = ["check", "--deploy", "--fail-level=WARNING"]

    assert "no issues" in Installation(tmp_path).run(*arguments, KENSHIN_URL="https://billing.example.jp").stdout


def test_a_request_for_an_unknown_host_is_refused(client):
    assert client.get("/console/", headers={"host": "elsewhere.example"}).status_code == 400


def test_mail_is_not_configured_until_its_address_is_given(settings, monkeypatch):
    assert not settings.EMAIL_CONFIGURED

    monkeypatch.setenv("EMAIL_URL", "smtp+tls://bills%40example.jp:p%2Fw@mail.example.jp")

    assert environment.mail() == {
        "EMAIL_HOST": "mail.example.jp",
        "EMAIL_PORT": 587,
        "EMAIL_HOST_USER": "bills@example.jp",
        "EMAIL_HOST_PASSWORD": "p/w",
        "EMAIL_USE_TLS": True,
        "EMAIL_USE_SSL": False,
    }


@pytest.mark.parametrize(
    "url", ["billing.example.jp", "https://", "https://example.jp:x", "https://example.jp/kenshin"]
)
def test_a_public_address_that_cannot_work_is_refused(url, monkeypatch):
    monkeypatch.setenv("KENSHIN_URL", url)

    with pytest.raises(ImproperlyConfigured, match="KENSHIN_URL"):
        environment.site()
