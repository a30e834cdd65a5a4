"""`{{ number|shown_number }}` gives a bill's number as people know it. For an old debt that is its reference."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property

from django import template

from kenshin.billing.models import PastBill
from kenshin.billing.models.bills import is_old_debt
from kenshin.billing.old_debts import shown_number

register = template.Library()


class AllReferences:
    """For a long list: the first old debt in it reads the references of all."""

    @cached_property
    def by_number(self) -> dict[str, str]:
        return dict(PastBill.objects.filter(bill__isnull=False).values_list("bill", "reference"))

    @contextmanager
    def in_use(self) -> Iterator[None]:
        token = _in_use.set(self)
        try:
            yield
        finally:
            _in_use.reset(token)


_in_use = ContextVar[AllReferences | None]("references", default=None)


@register.filter("shown_number")
def _shown_number(number: str | None) -> str | None:
    if not number or not is_old_debt(number):
        return number
    references = _in_use.get()
    return (references.by_number.get(number) if references else None) or shown_number(number)
