"""Publishing a plan's power mix."""

from datetime import date
from decimal import Decimal

from django.db import transaction
from django.utils.translation import gettext as _

from kenshin.common import db
from kenshin.common.refusal import Refusal, save_valid
from kenshin.tariffs.models import PowerMix, Source
from kenshin.tariffs.operations.plans import CATALOG_LOCK, check_known


@transaction.atomic
def publish_power_mix(mix: PowerMix, *, today: date) -> None:
    db.lock(CATALOG_LOCK)
    check_known(mix.shares, mix.plan.sources or Source.values, "shares")
    if (total := sum(map(Decimal, mix.shares.values()))) != 100:
        message = _("The shares add up to %(total)s. Make them add up to 100.")
        raise Refusal("invalid_shares", message % {"total": total}, place=("shares",))
    if mix.certificates != 100 and (mix.plan.sources or mix.co2 == 0):
        message = _("A renewable or zero-CO2 claim needs certificates for every kWh. Set certificates to 100.")
        raise Refusal("certificates_short", message, place=("certificates",))
    mix.published_on = today
    save_valid(mix)
