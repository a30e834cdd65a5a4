from django.utils.html import format_html
from django.utils.safestring import SafeString


def card_label(title: object, detail: object = "", aside: object = "") -> SafeString:
    """The label of a radio button or check box that has more to say: a line below, and a price or the like beside."""
    return format_html('<b>{}</b><span class="k-aside">{}</span><small>{}</small>', title, aside, detail)
