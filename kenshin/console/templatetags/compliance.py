from datetime import date

from django import template
from django.urls import reverse
from django.utils.translation import gettext as _

from kenshin.console.registry import Link
from kenshin.notifications.compliance.topics import rounds_of
from kenshin.notifications.kinds.announcements import Announcement, subject_of
from kenshin.notifications.kinds.tariff_changes import ChangeComing, ChangeCorrected
from kenshin.tariffs.operations.publishing import AnyChange

register = template.Library()


@register.simple_tag
def notice_links(change: AnyChange, today: date) -> list[Link]:
    """From a tariff change to the preview of its notice, and once it is published, to the proof."""
    news, links = Announcement.of(subject_of(change), today=today), []
    if not change.retired_on and (news.is_change or news.is_past_correction):
        kind = ChangeComing if news.is_change else ChangeCorrected
        url = f"{reverse('admin:notice_preview_find')}?what={kind.name}:{news.subject}"
        links.append(Link(_("Preview a notice"), url, "preview"))
    if any(rounds_of(news)):
        links.append(Link(_("Proof of notice"), reverse("admin:compliance_topic", args=[news.subject]), "fact_check"))
    return links
