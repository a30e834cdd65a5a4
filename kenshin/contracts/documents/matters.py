"""The important matters of a plan: what a customer must be told before applying.

A version is named by the digest of its content. Showing one stores nothing; it is kept when somebody applies on it.
"""

import hashlib
import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

from django.conf import settings
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal
from kenshin.common.text import is_japanese, listed
from kenshin.contracts.documents import conditions, prices
from kenshin.contracts.documents.wording import ADDITION, Block, Writer, clauses
from kenshin.contracts.models import ImportantMatters
from kenshin.tariffs.models import Plan, Retailer, WordingChange
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rewording import published_rewordings


class Section(NamedTuple):
    """`items` are those of article 3-12 of the Electricity Business Act's regulations that the section gives.

    A `boxed` one bears particularly on the decision, so the law wants it in a box at 12 points or more.
    """

    write: Callable[[Writer], Iterable[Block]]
    items: tuple[int, ...]
    boxed: bool = False


# Items 2 and 4, about an agent, differ from one application to the next: each document's particulars give them.
SECTIONS = (
    Section(prices.risk, (7, 8), boxed=True),
    Section(prices.charges, (7,), boxed=True),
    Section(prices.adjustments, (8,), boxed=True),
    Section(prices.base_plan, (7, 8), boxed=True),
    Section(prices.term, (17, 18), boxed=True),
    Section(prices.leaving, (20, 21, 22), boxed=True),
    Section(conditions.switching, (26,), boxed=True),
    Section(conditions.applying, (5, 6)),
    Section(conditions.supply, (12, 13, 25)),
    Section(prices.billing, (11, 14)),
    Section(prices.payment, (10, 15)),
    Section(prices.costs, (9, 10)),
    Section(conditions.grid, (16, 25)),
    Section(conditions.termination, (23,)),
    Section(conditions.power, (24,)),
    Section(conditions.privacy, (26,)),
    Section(conditions.amendments, (26,)),
    Section(conditions.retailer, (1, 3, 19)),
)


def writer_for(plan: Plan, *, today: date, catalog: Catalog, draft: WordingChange | None = None) -> Writer:
    """With a `draft` of a rewording, it writes as if that were published."""
    rewordings = [*published_rewordings(besides=draft), *([draft] if draft else [])]
    return Writer(
        section="", plan=plan, today=today, retailer=Retailer.current(), catalog=catalog, rewordings=rewordings
    )


def write_sections(writer: Writer, sections: Sequence[Section] = SECTIONS) -> Iterator[dict[str, Any]]:
    """In the active language. A section with nothing to say of the plan is left out."""
    for write, items, boxed in sections:
        own = replace(writer, section=write.__name__)
        if blocks := list(write(own)):
            blocks += [] if write is conditions.amendments else own.paragraphs(ADDITION)
            by_size = f"title_{writer.plan.size}"
            yield {
                "key": own.section,
                "title": own.say(by_size if by_size in clauses()[own.section] else "title"),
                "items": list(items),
                "boxed": boxed,
                "blocks": blocks,
            }


def has_matters(plan: Plan, *, catalog: Catalog) -> bool:
    """A plan has none until it has prices, nor a rider until its base plan has."""
    return all(catalog.published[pk] for pk in (plan.pk, plan.rider_of_id) if pk)


def current_matters(
    plan: Plan, *, today: date, catalog: Catalog | None = None, draft: WordingChange | None = None
) -> ImportantMatters:
    """The version to show today, with the prices in force and those announced. It is not stored."""
    catalog = catalog or Catalog()
    plan = catalog.plans[plan.pk]
    for each in filter(None, [plan, plan.rider_of]):
        if not catalog.published[each.pk]:
            message = _("%(plan)s has no prices yet. Publish a tariff version, or choose another plan.")
            raise Refusal("not_eligible", message % {"plan": each}, place=("plan",))

    writer = writer_for(plan, today=today, catalog=catalog, draft=draft)
    content: dict[str, Any] = {"plan": plan.code}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            content[language] = {"plan_name": str(plan), "sections": list(write_sections(writer))}
    digest = hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()
    return ImportantMatters(digest=digest, plan=plan, content=content)


def check_current(plan: Plan, *, digest: str, today: date) -> ImportantMatters:
    """The version that a customer was shown, provided that it is still this plan's current one."""
    matters = current_matters(plan, today=today)
    if digest != matters.digest:
        message = _(
            "These are not the current important matters of %(plan)s. They may have changed since they were shown. "
            "Go through the current ones, and apply again."
        )
        raise Refusal("matters_outdated", message % {"plan": plan}, place=("matters",))
    return matters


def check_retailer_complete() -> None:
    """No lawful document can be issued without these."""
    retailer = Retailer.current()
    if lacking := [
        name for name in ("name", "address", "registration", "phone", "hours") if not getattr(retailer, name)
    ]:
        message = _("Contract documents must give the retailer's %(fields)s. Staff enter these in the console.")
        fields = listed(field.verbose_name for field in Retailer._meta.fields if field.name in lacking)
        raise Refusal("retailer_incomplete", message % {"fields": fields})


def keep(matters: ImportantMatters) -> ImportantMatters:
    """Store a version, unless it is stored already."""
    defaults = {"plan": matters.plan, "content": matters.content}
    return ImportantMatters.objects.get_or_create(digest=matters.digest, defaults=defaults)[0]


def matters_json(matters: ImportantMatters) -> dict[str, Any]:
    """One version in the active language."""
    language = "ja" if is_japanese() else "en"
    return {
        "digest": matters.digest,
        "plan": matters.content["plan"],
        "language": language,
        **matters.content[language],
    }


def matters_html(matters: ImportantMatters) -> SafeString:
    """One version in the active language, as a fragment that brings its own style."""
    return render_to_string("contracts/matters.html", {"matters": matters_json(matters)})
