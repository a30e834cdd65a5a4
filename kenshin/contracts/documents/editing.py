"""Rewording a section of the important matters, as a draft that is then published like any change of wording.

Only paragraphs can be reworded. Tables and formulas come from the catalog, and so does each name or figure in a
paragraph, which staff see as a blank such as 【お支払期日までの日数】. A rewording must keep its blanks.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import date
from string import Formatter
from typing import NamedTuple

from django.utils import translation
from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal
from kenshin.common.text import in_language
from kenshin.contracts.documents.matters import SECTIONS, has_matters, write_sections, writer_for
from kenshin.contracts.documents.prices import plain
from kenshin.contracts.documents.wording import ADDITION, built_in, clauses
from kenshin.tariffs.models import Plan, WordingChange
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rewording import published_rewordings, reworded

MAX_PARAGRAPH = 2000
EDITABLE = [section.write.__name__ for section in SECTIONS if section.write.__name__ not in ("risk", "amendments")]


class EditableParagraph(NamedTuple):
    """Its wording with blanks, and the plans that print it."""

    name: str
    ja: str
    en: str
    plans: list[Plan]


def section_title(section: str) -> str:
    """With no plan's name, in the active language."""
    words = built_in(section, "title")
    return re.sub(r" ?[（(]\{\w+\}[）)]", "", in_language(words["ja"], words["en"]))


def plans_in_scope(change: WordingChange, *, catalog: Catalog) -> list[Plan]:
    plans = [plan for plan in catalog.plans.values() if change.plan_id in (None, plan.pk, plan.rider_of_id)]
    return [plan for plan in plans if has_matters(plan, catalog=catalog)]


def paragraphs_of(change: WordingChange, *, today: date, catalog: Catalog) -> list[EditableParagraph]:
    """The paragraphs that a draft can reword, as the draft has them or else as they were last published."""
    printers = defaultdict[str, list[Plan]](list)
    plans = plans_in_scope(change, catalog=catalog)
    for plan in plans:
        writer = writer_for(plan, today=today, catalog=catalog)
        list(write_sections(writer))
        for plan_id, section, name in dict.fromkeys(writer.printed):
            if (plan_id, section) == (plan.pk, change.section):
                printers[name].append(plan)
    latest = reworded(published_rewordings(), plan=change.plan, on=date.max)
    found = []
    for name in [*clauses()[change.section], ADDITION]:
        if name in printers or name in change.paragraphs:
            words = change.paragraphs.get(name) or latest.get((change.section, name)) or built_in(change.section, name)
            found.append(EditableParagraph(name, _shown(words["ja"], "ja"), _shown(words["en"], "en"), printers[name]))
    return found


def reword(change: WordingChange, *, texts: Mapping[str, tuple[str, str]], catalog: Catalog) -> None:
    """Fill in an unsaved draft from the Japanese and the English of some paragraphs of its section.

    English that is left as it was while the Japanese changes is dropped, and English pages then show the Japanese.
    """
    section = change.section
    before = reworded(published_rewordings(besides=change), plan=change.plan, on=change.effective_on)
    change.paragraphs, old_texts = {}, []
    for name, (japanese, english) in texts.items():
        was = before.get((section, name))
        old = was or built_in(section, name)
        ja = _stored(japanese, section=section, name=name, language="ja")
        en = _stored(english, section=section, name=name, language="en") if ja and english.strip() else ""
        if ja != old["ja"]:
            change.paragraphs[name] = {"ja": ja, "en": "" if en == old["en"] else en, "was": was and was["ja"]}
            old_texts.append(old["ja"])
    if not change.paragraphs:
        raise Refusal("nothing_changed", _("The Japanese wording is as it was. Change at least one paragraph."))
    with translation.override("ja"):
        change.clause = f"重要事項「{section_title(section)}」"
    new_texts = [words["ja"] for words in change.paragraphs.values()]
    change.old_text, change.new_text = (
        "\n".join(_as_announced(text, catalog=catalog) for text in side if text) for side in (old_texts, new_texts)
    )
    change.unaffected_plan_ids = list(_unaffected_plans(change, catalog=catalog))


def _unaffected_plans(change: WordingChange, *, catalog: Catalog) -> Iterator[int]:
    nothing = WordingChange(plan=change.plan, section=change.section, effective_on=change.effective_on)
    # A correction also concerns those who were told of the change that it replaces.
    for plan in plans_in_scope(change, catalog=catalog):
        writers = [
            writer_for(plan, today=change.effective_on, catalog=catalog, draft=d) for d in (change, nothing, None)
        ]
        with translation.override("ja"):
            new, *others = (list(write_sections(writer)) for writer in writers)
        if all(new == other for other in others):
            yield plan.pk


def _blank(field: str, language: str) -> str:
    return f"【{built_in('blanks', field.removeprefix('policy.'))[language]}】"


def _shown(wording: str, language: str) -> str:
    parts = Formatter().parse(wording)
    return "".join(text + (_blank(field, language) if field else "") for text, field, *_format in parts)


def _as_announced(wording: str, *, catalog: Catalog) -> str:
    """With the numbers of the general terms. What differs from plan to plan stays a named blank."""

    def filled(field: str) -> str:
        owner, _dot, name = field.partition(".")
        return plain(getattr(catalog.policy, name)) if owner == "policy" else _blank(field, "ja")

    return "".join(text + (filled(field) if field else "") for text, field, *_format in Formatter().parse(wording))


def _stored(typed: str, *, section: str, name: str, language: str) -> str:
    """Typed text as a template. Braces that were typed stay text."""
    place = (f"{name}_{language}",)
    text = "\n".join(line.strip() for line in typed.splitlines() if line.strip())
    if name != ADDITION and not any(character.isalnum() for character in text):
        raise Refusal(
            "missing_value", _("The law requires this paragraph. Reword it, but do not empty it."), place=place
        )
    if len(text) > MAX_PARAGRAPH:
        message = _("This is longer than %(limit)s characters. Shorten it.")
        raise Refusal("too_long", message % {"limit": MAX_PARAGRAPH}, place=place)
    text = text.replace("{", "{{").replace("}", "}}")
    fields = {field for _text, field, *_format in Formatter().parse(built_in(section, name)[language]) if field}
    for field in sorted(fields):
        # The plan's name is not a condition, so a rewording may do without it.
        if (blank := _blank(field, language)) not in text and field != "plan":
            message = _("Keep %(blank)s in this paragraph. The right name or figure is printed in its place.")
            raise Refusal("missing_value", message % {"blank": blank}, place=place)
    for field in {*fields, "plan"}:
        text = text.replace(_blank(field, language), f"{{{field}}}")
    if stray := next((blank for key in clauses()["blanks"] if (blank := _blank(key, language)) in text), None):
        message = _("%(blank)s cannot be filled in here. Remove it, or write it out.")
        raise Refusal("invalid_value", message % {"blank": stray}, place=place)
    return text
