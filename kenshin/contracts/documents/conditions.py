"""The sections of the important matters that are not about prices. Their wording is in conditions.toml."""

from collections.abc import Iterator
from decimal import Decimal

from django.db.models import Q

from kenshin.common.calendar import fiscal_year_of
from kenshin.common.text import format_day, listed
from kenshin.contracts.documents.prices import plain
from kenshin.contracts.documents.wording import Block, Writer, heading, paragraph, table
from kenshin.contracts.imports.contract_rows import usual_frequency
from kenshin.tariffs.household import sizes_in_words
from kenshin.tariffs.models import Plan, PlanVersion, PowerMix, Source, WordingChange
from kenshin.tariffs.power_mix import current_mixes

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
    is_power = plan.service == Plan.Service.POWER
    yield from write.paragraphs("power_area" if is_power else "area", area=plan.get_area_display())
    if plan.rider_of:
        yield from write.paragraphs("rider")
    if plan.year_round:
        yield from write.paragraphs("year_round")
    sizes = write.versions[0].sizes
    if plan.size == Plan.SizeUnit.AMPERES:
        yield from write.paragraphs("amperes" if len(sizes) > 1 else "one_size", sizes=listed(map(str, sizes)))
    else:
        yield from write.paragraphs(f"size_{plan.size}", range=sizes_in_words(sizes))
    yield from write.paragraphs("power_voltage" if is_power else "voltage")
    yield from write.paragraphs("frequency", hertz=usual_frequency(plan.area))


def grid(write: Writer) -> list[Block]:
    return write.paragraphs("access", "faults", "interruption", "equipment")


def termination(write: Writer) -> Iterator[Block]:
    yield from write.paragraphs("change")
    if any(prices.starts == PlanVersion.Starts.NEXT_PERIOD for prices in write.versions or write.all_versions):
        yield from write.paragraphs("next_period")
    yield from write.paragraphs("plan_end", "grounds", *(["rider"] if write.plan.rider_of else []), "vacated")


def power(write: Writer) -> Iterator[Block]:
    if write.plan.sources:
        yield from write.paragraphs("sources", sources=listed(Source(code).label for code in write.plan.sources))
        if write.plan.rider_of and set(write.plan.rider_of.sources) != set(write.plan.sources):
            yield from write.paragraphs("base")
    mixes = _mixes(write)
    for mix in mixes:
        shares = [(str(source.label), Decimal(mix.shares.get(source, 0))) for source in Source]
        shares = [*(row for row in shares if row[1]), (write.say("certificates"), mix.certificates)]
        rows = [(label, f"{plain(share)}%") for label, share in shares]
        yield heading(write.say(mix.kind, year=mix.fiscal_year))
        yield table("figures", [*rows, (write.say("co2"), str(mix.co2))])
    yield from write.paragraphs(*([] if mixes else ["unpublished"]), "published")


def _mixes(write: Writer) -> list[PowerMix]:
    """The latest plan up to this fiscal year, next year's plan, and the actuals of the latest year that is over."""
    year = fiscal_year_of(write.today)
    mixes = list(current_mixes().filter(plan=write.plan).order_by("fiscal_year"))
    planned = [mix for mix in mixes if mix.kind == PowerMix.Kind.PLAN]
    return [
        *[mix for mix in planned if mix.fiscal_year <= year][-1:],
        *[mix for mix in planned if mix.fiscal_year == year + 1],
        *[mix for mix in mixes if mix.kind == PowerMix.Kind.ACTUAL and mix.fiscal_year < year][-1:],
    ]


def privacy(write: Writer) -> list[Block]:
    return write.paragraphs("use", "credit", "delivery")


def amendments(write: Writer) -> Iterator[Block]:
    """Each amended clause as it now reads, and those announced for later. A reworded section reads so in place."""
    reaches = Q(plan=None) | Q(plan__in=[write.plan.pk, write.plan.rider_of_id])
    changes = WordingChange.objects.filter(reaches, status=WordingChange.Status.PUBLISHED).select_related("plan")
    in_force = {(change.plan_id, change.clause): change for change in changes if change.effective_on <= write.today}
    for change in changes:
        is_announced = change.effective_on > write.today and write.plan.pk not in change.unaffected_plan_ids
        if is_announced or (change in in_force.values() and not change.section):
            day = format_day(change.effective_on)
            yield heading(write.say("clause", terms=change.terms, name=change.clause, day=day))
            yield paragraph(change.new_text or write.say("removed"))
