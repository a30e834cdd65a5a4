from django.contrib.auth.models import User

from kenshin.common.text import is_japanese


def name_of(user: User) -> str:
    """The family name comes first in Japanese, and in any language for a name in Japanese script."""
    names = [user.last_name, user.first_name]
    in_order = names if is_japanese() or not user.last_name.isascii() else names[::-1]
    return " ".join(filter(None, in_order)) or user.username
