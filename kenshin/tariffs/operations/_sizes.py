"""A contract can only be billed while its size has a price."""

from datetime import date

from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day
from kenshin.tariffs.models import PlanVersion
from kenshin.tariffs.operations.book import Book
from kenshin.tariffs.rating.sizes import CHOICES, Size


def check_sizes_kept(
    version: PlanVersion, *, instead_of: PlanVersion | None, over: PlanVersion, today: date, book: Book
) -> None:
    """Refuse to put `version` in the place of another, on the days of `over`, if that drops a size in use.

    A base plan keeps the sizes of its riders' contracts too, since they can return to it.
    """
    plan, from_on = over.plan, over.effective_on
    later = plan.versions.filter(status=PlanVersion.Status.PUBLISHED, effective_on__gt=from_on).first()
    until, plans = later.effective_on if later else date.max, [plan, *plan.riders.all()]
    asked = [Size(plan.size, value) for value in CHOICES.get(plan.size, ())]
    kept, before = version.prices(names={}).sizes, instead_of.prices(names={}).sizes if instead_of else asked
    for size in asked:
        if size in kept or size not in before:
            continue
        if count := book.holders_of_size(plans, size=size, from_on=from_on, until=until, today=today):
            message = _(
                "From %(day)s there would be no base charge for %(size)s, and contracts or applications have "
                "that size (%(count)s in all). Keep its base charge, or change their size first."
            ) % {"day": format_day(from_on), "size": size.words.en, "count": f"{count:,}"}
            raise Refusal("size_in_use", message, place=("base",))
