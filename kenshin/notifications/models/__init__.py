from kenshin.notifications.models.audiences import MixMoment
from kenshin.notifications.models.delivery import Attempt, Copy, Dictionary, File, MailServer
from kenshin.notifications.models.news import News, Scan, Source
from kenshin.notifications.models.notices import Notice, PaperBatch, Recipient

__all__ = [
    "Attempt",
    "Copy",
    "Dictionary",
    "File",
    "MailServer",
    "MixMoment",
    "News",
    "Notice",
    "PaperBatch",
    "Recipient",
    "Scan",
    "Source",
]
