"""Plans with their prices, important matters and power mix; the options; and quotes."""

from collections.abc import Sequence
from dataclasses import fields
from typing import Any

from django.http import Http404
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from rest_framework import serializers as s

from kenshin.api.fields import Day, Exact, Input, Month, Output, Query, missing_field, texts
from kenshin.api.registry import ANY_STAFF, Call, Scope, endpoint
from kenshin.common._hints import look_up
from kenshin.common.refusal import Refusal
from kenshin.contracts import documents
from kenshin.contracts.models import PaymentMethod
from kenshin.contracts.parsing import parse_amperes
from kenshin.contracts.queries import open_plans
from kenshin.contracts.sizes import read_size, split_size
from kenshin.tariffs import models, quotes
from kenshin.tariffs.comparison import price_items
from kenshin.tariffs.power_mix import current_mixes
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Prices
from kenshin.tariffs.rating.sizes import CHOICES, NO_SIZE, Size

READ = Scope("plans:read", gettext_lazy("Read plans and get quotes"))


def plan_coded(call: Call, code: str) -> models.Plan:
    """The plan that a body's `plan` names."""
    try:
        return look_up(code, call.catalog.plans_by_code, code="unknown_plan")
    except Refusal as refusal:
        raise Refusal(refusal.code, refusal.message, place=("plan",)) from None


class Tier(Output):
    up_to = s.IntegerField(allow_null=True, help_text="kWh; null for the last tier.")
    price = Exact()


class WordedPrice(Output):
    key = s.CharField(help_text="The same in every version and language.")
    name = s.CharField(source="label")
    value = s.CharField()


class Version(Output):
    effective_on = Day()
    base = s.DictField(child=Exact(), help_text="A month's base charge, by amperes. Empty for any other form.")
    tiers = Tier(many=True)
    tier_proration = s.ChoiceField(models.PlanVersion.Proration.values)
    minimum = Exact(allow_null=True)
    adjustments = texts()
    discounts = s.DictField(child=s.IntegerField(), help_text="Yen a month, by option.")
    fees = s.DictField(child=s.IntegerField(), help_text="By payment method, or `paper`.")
    other_discounts = s.DictField(child=s.DictField(), help_text="By option: `percent` and `cap`, or `per_kwh`.")
    addons = s.DictField(child=s.IntegerField(), help_text="Yen a month, by option.")
    starts = s.ChoiceField(models.PlanVersion.Starts.values)
    proration = s.ChoiceField(models.PlanVersion.PartMonths.values)
    figures = s.DictField(help_text="Its charges' keys, such as `block` or `bands`, as a catalog file has them.")
    sizes = texts(help_text="Those that a contract can have, such as `30A` or `8kVA`. Empty if it takes none.")
    price_rows = WordedPrice(many=True, help_text="Every figure and rule in words, whatever the plan's shape.")
    warnings = s.ListField(child=s.CharField(), help_text="Risks to the customer. Show these with the prices.")


class Plan(Output):
    code = s.CharField()
    name = s.CharField()
    area = s.ChoiceField(models.Area.values)
    size = s.ChoiceField(models.Plan.SizeUnit.values, help_text="What a contract's size goes by.")
    service = s.ChoiceField(models.Plan.Service.values)
    on_sale = s.BooleanField(help_text="False keeps it from public pages and new applications.")
    rider_of = s.CharField(allow_null=True)
    open = s.BooleanField(help_text="Whether it takes new customers today.")
    ends_on = Day(allow_null=True)
    year_round = s.BooleanField(help_text="Whether an applicant must confirm year-round use.")
    excludes = texts(help_text="Options that cannot be held at the same premises.")
    drops = texts(help_text="Options that end on joining.")
    versions = Version(many=True, help_text="The published ones, oldest first.")


class FeeStep(Output):
    up_to = s.IntegerField(allow_null=True, help_text="kVA or kW, 10 A counting as 1; null for the last step.")
    yen = s.IntegerField()


class Option(Output):
    code = s.CharField()
    name = s.CharField(source="__str__")
    term_months = s.IntegerField(allow_null=True)
    mid_term_fee = s.IntegerField(help_text="For the smallest contracts.")
    free_last_months = s.IntegerField()
    needs_gas = s.BooleanField()
    fee_steps = FeeStep(many=True, help_text="The mid-term fee by size. A contract with no size takes the first.")
    fee_on_leaving = s.BooleanField(help_text="Whether the fee is also due when the customer ends the supply.")
    ends_after_bills = s.IntegerField(allow_null=True)
    earned_by = s.CharField(help_text="`debit` for a discount that comes by itself and cannot be asked for; or empty.")


class Block(Output):
    kind = s.ChoiceField(["text", "heading", "facts", "figures"])
    text = s.CharField(required=False)
    rows = s.ListField(child=s.ListField(child=s.CharField()), required=False)


class Section(Output):
    key = s.CharField()
    title = s.CharField()
    boxed = s.BooleanField(help_text="The law wants it in a box, at 12 points or more.")
    blocks = Block(many=True)


class ImportantMatters(Output):
    digest = s.CharField(help_text="Give it as `matters` in the application.")
    plan = s.CharField()
    plan_name = s.CharField()
    language = s.CharField()
    sections = Section(many=True)


class PowerMix(Output):
    plan = s.CharField(source="plan.code")
    fiscal_year = s.IntegerField()
    kind = s.ChoiceField(models.PowerMix.Kind.values)
    shares = s.DictField(child=Exact(), help_text="Per cent, by source.")
    certificates = Exact(help_text="Per cent covered by renewable non-FIT non-fossil certificates.")
    co2 = Exact(help_text="The adjusted factor, in kg per kWh.")
    published_on = Day()
    correction = s.CharField(help_text="Why these figures replace earlier ones; empty if they are no correction.")


class Household(Input):
    area = s.ChoiceField(models.Area.values, required=False, help_text="Quote every plan that is open there.")
    plan = s.CharField(required=False, max_length=50, help_text="Quote this plan alone.")
    amperes = s.IntegerField(required=False, help_text="Give this or `size`, unless a plan takes no size.")
    size = s.CharField(required=False, allow_blank=True, max_length=20, help_text="Such as `30A`, `8kVA` or `5kW`.")
    service = s.ChoiceField(
        models.Plan.Service.values,
        required=False,
        help_text="By default, `power` for kW, or else `lighting`.",
    )
    kwh = s.ListField(
        child=s.IntegerField(min_value=0, max_value=quotes.MAX_KWH),
        min_length=1,
        max_length=quotes.MAX_MONTHS,
        help_text="One figure for each bill month.",
    )
    first_month = Month(required=False, help_text="By default, this month.")
    options = texts(required=False, max_length=20)
    payment_method = s.ChoiceField(PaymentMethod.values, required=False, help_text="By default, `debit`.")
    paper = s.BooleanField(required=False)


class QuotedLine(Output):
    kind = s.CharField()
    name = s.CharField(source="label")
    arithmetic = s.CharField()
    amount = Exact()


class QuotedMonth(Output):
    month = Month()
    version = Day(source="prices.effective_on")
    kwh = s.IntegerField(source="rating.kwh")
    total = s.IntegerField(source="rating.total")
    tax = s.IntegerField(source="rating.tax")
    lines = QuotedLine(many=True)
    borrowed = s.DictField(child=Month(), help_text="Each factor not known yet, and the month whose figure was used.")


class Quote(Output):
    plan = s.CharField(source="plan.code")
    name = s.CharField(source="plan")
    total = s.IntegerField()
    size = s.CharField(help_text="The size that it was rated at, such as `30A` or `3kW`; empty if it has none.")
    warnings = s.ListField(child=s.CharField(), help_text="Risks to the customer. Show these with the total.")
    notes = s.ListField(child=s.CharField(), help_text="What the figures rest on. Show these with them.")
    months = QuotedMonth(many=True)


class LeftOut(Output):
    plan = s.CharField()
    code = s.CharField()
    message = s.CharField()


class Comparison(Output):
    quotes = Quote(many=True, help_text="The cheapest first.")
    left_out = LeftOut(many=True)


class PlanFilter(Query):
    area = s.ChoiceField(models.Area.values, required=False)


class MixFilter(Query):
    plan = s.CharField(required=False, max_length=50)
    fiscal_year = s.IntegerField(required=False)


def _plan(call: Call, code: str) -> models.Plan:
    if code not in call.catalog.plans_by_code:
        raise Http404
    return call.catalog.plans_by_code[code]


def _shown(call: Call, plan: models.Plan) -> dict[str, Any]:
    return vars(plan) | {
        "name": str(plan),
        "rider_of": plan.rider_of and plan.rider_of.code,
        "open": plan in open_plans(call.catalog, on=call.today),
        "versions": [_version(prices, call.catalog) for prices in call.catalog.published[plan.pk]],
    }


def _version(prices: Prices, catalog: Catalog) -> dict[str, Any]:
    version, discounts = catalog.versions[prices.id], prices.discounts.items()
    return {field.name: getattr(prices, field.name) for field in fields(prices)} | {
        "discounts": {code: yen for code, yen in discounts if isinstance(yen, int)},
        "other_discounts": {code: table for code, table in discounts if not isinstance(table, int)},
        "figures": version.charge_figures,
        "sizes": [str(size) for size in prices.sizes if size.value],
        "price_rows": price_items(version, catalog),
        "warnings": quotes.warnings_of([prices]),
    }


def _size(data: dict[str, Any], plans: Sequence[models.Plan]) -> Size:
    """A bare number is in the unit of the one plan asked about, or else in amperes."""
    text, units = data.pop("size", ""), {plan.size for plan in plans}
    if "amperes" in data:
        if text:
            raise Refusal("invalid_value", _("Give either amperes or a size."), place=("size",))
        return Size("amperes", parse_amperes(str(data.pop("amperes"))))
    if not text and units == {"amperes"}:
        raise missing_field("amperes")
    if not text and not (units and units <= CHOICES.keys()):
        return NO_SIZE
    own = plans[0].size if len(units) == 1 and units <= CHOICES.keys() else "amperes"
    return read_size(text, unit=split_size(text)[1] or own)


@endpoint("GET plans/", READ, ANY_STAFF, query=PlanFilter, answer=Plan, many="all")
def list_plans(call: Call) -> object:
    """List the plans and riders, with their prices."""
    return [_shown(call, plan) for plan in call.catalog.plans.values() if call.query.get("area") in (None, plan.area)]


@endpoint("GET plans/<slug:code>/", READ, ANY_STAFF, answer=Plan)
def get_plan(call: Call, code: str) -> object:
    """Get a plan."""
    return _shown(call, _plan(call, code))


@endpoint("GET plans/<slug:code>/important-matters/", READ, ANY_STAFF, answer=ImportantMatters)
def get_important_matters(call: Call, code: str) -> object:
    """Get what a customer must be shown before applying."""
    return documents.matters_json(documents.current_matters(_plan(call, code), today=call.today, catalog=call.catalog))


@endpoint("GET options/", READ, ANY_STAFF, answer=Option, many="all")
def list_options(call: Call) -> object:
    """List the options."""
    return list(call.catalog.options.values())


@endpoint("GET power-mix/", READ, ANY_STAFF, query=MixFilter, answer=PowerMix, many="all")
def list_power_mix(call: Call) -> object:
    """List the published power mix, as planned and as it turned out."""
    lookups = {"plan": "plan__code", "fiscal_year": "fiscal_year"}
    return current_mixes().filter(**{lookups[name]: value for name, value in call.query.items()})


@endpoint("POST quotes/", READ, ANY_STAFF, body=Household, answer=Comparison, writes=False)
def quote(call: Call) -> object:
    """Work out each plan's bills for a usage, line by line.

    Give `area` or `plan`. Nothing is stored.
    """
    area, code = call.data.pop("area", None), call.data.pop("plan", None)
    if bool(area) == bool(code):
        raise Refusal("invalid_value", _("Give either an area or a plan."), place=("area",))
    plans = [plan_coded(call, code)] if code else open_plans(call.catalog, on=call.today, area=area)
    size = _size(call.data, plans)
    household = quotes.Household(size=size, **call.data)
    if code:
        return quotes.Comparison([quotes.quote(plans[0], household, today=call.today, catalog=call.catalog)], [])
    found = quotes.compare(plans, household, today=call.today, catalog=call.catalog)
    left_out = [{"plan": plan.code, "code": why.code, "message": why.message} for plan, why in found.left_out]
    return {"quotes": found.quotes, "left_out": left_out}
