from celery import shared_task

from kenshin.privacy import traces


@shared_task
def forget_old_submissions() -> None:
    traces.forget_old_submissions()
