"""What an adjustment's formulas must have, and whose tariff a change to one alters."""

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal
from kenshin.tariffs.models import Adjustment, Plan, PlanVersion
from kenshin.tariffs.models.factors import MARKET_FIELDS
from kenshin.tariffs.rating.charges.block import BlockCharge


def check_formulas(adjustment: Adjustment) -> None:
    if any(getattr(adjustment, field) not in (None, "") for field in MARKET_FIELDS.values()):
        _check_market(adjustment)
    for field in ("base_price", "per_1000"):
        if adjustment.weights and getattr(adjustment, field) is None:
            message = _("A formula with weights needs this too. Add it, or remove the weights.")
            raise Refusal("missing_key", message, place=(field,))
    if adjustment.block_per_1000 is not None and not adjustment.weights:
        message = _("This belongs to a formula on fuel prices. Give the weights too, or remove it.")
        raise Refusal("missing_key", message, place=("block_per_1000",))
    has_figure = adjustment.has_block_figure or adjustment.block_per_1000 is not None
    if not has_figure and adjustment.pk and adjustment.block_units.exists():
        message = _("Figures for a minimum charge have been entered for some months. Remove those first.")
        raise Refusal("in_use", message, place=("has_block_figure",))


def _check_market(adjustment: Adjustment) -> None:
    if adjustment.weights:
        message = _("An adjustment follows fuel prices or the market, not both. Make two adjustments, or remove one.")
        raise Refusal("invalid_value", message, place=(next(iter(adjustment.weights)),))
    for key, field in MARKET_FIELDS.items():
        if key != "cap" and getattr(adjustment, field) in (None, ""):
            message = _("A formula on the market needs this too. Add it, or remove the rest of that formula.")
            raise Refusal("missing_key", message, place=(field,))
    stored = Adjustment.objects.filter(pk=adjustment.pk).first()
    if adjustment.cap is not None and not (stored and stored.cap == adjustment.cap):
        message = _("This cap is on fuel prices. Give a cap on spot prices with the rest of the market formula.")
        raise Refusal("invalid_value", message, place=("cap",))
    market = adjustment.market
    assert market
    if market.upper < market.lower:
        message = _("The upper threshold is below the lower one. Check both figures.")
        raise Refusal("invalid_number", message, place=("market_upper",))


def plans_whose_formula_changes(stored: Adjustment, new: Adjustment) -> QuerySet[Plan] | None:
    """None if no formula changes. Giving a formula where there were only published figures changes none."""
    versions = PlanVersion.objects.filter(status="published", adjustments__contains=[stored.code])
    if (stored.weights and stored.formula != new.formula) or stored.market not in (None, new.market):
        return Plan.objects.filter(pk__in=versions.values("plan"))
    if stored.block_per_1000 not in (None, new.block_per_1000):
        blocks = [(version.plan_id, version.prices(names={}).charge(BlockCharge)) for version in versions]
        return Plan.objects.filter(pk__in=[id_ for id_, block in blocks if block and block.kind == "minimum"])
    return None
