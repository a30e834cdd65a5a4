from celery import shared_task
from django.utils import translation

from kenshin.portal.accounts import logins


@shared_task(autoretry_for=[OSError], retry_backoff=15, max_retries=4)
def send_password_link(address: str, language: str) -> None:
    with translation.override(language):
        logins.send_link(address)
