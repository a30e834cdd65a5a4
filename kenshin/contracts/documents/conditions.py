"""The sections of the important matters that are not about prices. Their wording is in conditions.toml."""

from collections.abc import Iterator
from decimal import Decimal

from django.db.models import Q

from kenshin.common.text import format_day, in_language
from kenshin.contracts.documents.prices import plain
from kenshin.contracts.documents.wording import Block, Writer, heading, listed, paragraph, table
from kenshin.tariffs.models import PowerMix, Source, WordingChange

RETAILER = ("name", "representative", "address", "registration", "phone", "hours", "email", "url")


def retailer(write: Writer) -> Iterator[Block]:
    particulars = ((write.say(field), getattr(write.retailer, field)) for field in RETAILER)
    yield table("facts", (row for row in particulars if row[1]))
    yield from write.paragraphs("contact")


def applying(write: Writer) -> list[Block]:
    return write.paragraphs("how", "start", "cooling_off")


def switching(write: Writer) -> list[Block]:
    return write.paragraphs("losses", "each")


def supply(write: Writer) -> Iterator[Block]:
    plan = write.plan
    sentences = [write.say("area", area=plan.get_area_display())]
    if plan.rider_of:
        sentences.append(write.say("rider"))
    if plan.year_round:
        sentences.append(write.say("year_round"))
    yield paragraph(in_language("", " ").join(sentences))
    sizes = listed(f"{amperes}A" for amperes in sorted(write.versions[0].base))
    yield from write.paragraphs("amperes", "voltage", sizes=sizes)


def grid(write: Writer) -> list[Block]:
    return write.paragraphs("access", "faults", "interruption", "equipment")


def termination(write: Writer) -> list[Block]:
    return write.paragraphs("change", "plan_end", "grounds", "vacated")


def power(write: Writer) -> Iterator[Block]:
    if write.plan.sources:
        yield from write.paragraphs("sources", sources=listed(Source(code).label for code in write.plan.sources))
    for kind in PowerMix.Kind.values:
        if mix := write.plan.power_mixes.filter(kind=kind).order_by("fiscal_year", "id").last():
            shares = [(str(source.label), Decimal(mix.shares.get(source, 0))) for source in Source]
            shares = [*(row for row in shares if row[1]), (write.say("certificates"), mix.certificates)]
            rows = [(label, f"{plain(share)}%") for label, share in shares]
            yield heading(write.say(kind, year=mix.fiscal_year))
            yield table("figures", [*rows, (write.say("co2"), str(mix.co2))])
    yield from write.paragraphs("published")


def privacy(write: Writer) -> list[Block]:
    return write.paragraphs("use", "credit", "delivery")


def amendments(write: Writer) -> Iterator[Block]:
    """Each amended clause as it now reads, and those announced for later."""
    reaches = Q(plan=None) | Q(plan__in=[write.plan.pk, write.plan.rider_of_id])
    changes = WordingChange.objects.filter(reaches, status=WordingChange.Status.PUBLISHED).select_related("plan")
    in_force = {(change.plan_id, change.clause): change for change in changes if change.effective_on <= write.today}
    for change in changes:
        if change.effective_on > write.today or change in in_force.values():
            day = format_day(change.effective_on)
            yield heading(write.say("clause", terms=change.terms, name=change.clause, day=day))
            yield paragraph(change.new_text or write.say("removed"))
