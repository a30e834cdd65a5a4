"""Publishing a plan's power mix, and keeping the register of certificates that its actuals rest on."""

from datetime import date
from decimal import Decimal

from django.db import transaction
from django.utils.translation import gettext as _

from kenshin.common import locks
from kenshin.common.refusal import Refusal, save_valid
from kenshin.tariffs.models import Certificate, PowerMix, Source
from kenshin.tariffs.operations.book import Book
from kenshin.tariffs.operations.plans import check_known
from kenshin.tariffs.power_mix import certified_kwh, current_mixes, kwh_to_certify


@transaction.atomic
def publish_power_mix(mix: PowerMix, *, today: date, book: Book) -> None:
    locks.BOOK.take()
    check_power_mix(mix, book=book)
    mix.published_on = today
    save_valid(mix)


def check_power_mix(mix: PowerMix, *, book: Book) -> None:
    check_known(mix.shares, mix.plan.sources or Source.values, "shares")
    if (total := sum(map(Decimal, mix.shares.values()))) != 100:
        message = _("The shares add up to %(total)s. Make them add up to 100.")
        raise Refusal("invalid_shares", message % {"total": total}, place=("shares",))
    if mix.certificates != 100 and (mix.plan.sources or mix.co2 == 0):
        message = _("A renewable or zero-CO2 claim needs certificates for every kWh. Set certificates to 100.")
        raise Refusal("certificates_short", message, place=("certificates",))
    _check_covered(mix, book=book)


@transaction.atomic
def save_certificate(certificate: Certificate, *, book: Book) -> None:
    locks.BOOK.take()
    was = Certificate.objects.filter(pk=certificate.pk).first()
    save_valid(certificate)
    if was and (
        was.kwh > certificate.kwh or (was.plan, was.fiscal_year) != (certificate.plan, certificate.fiscal_year)
    ):
        _check_actuals_without(was, book=book)


@transaction.atomic
def delete_certificate(certificate: Certificate, *, book: Book) -> None:
    locks.BOOK.take()
    Certificate.objects.filter(pk=certificate.pk).delete()
    _check_actuals_without(certificate, book=book)


def _check_actuals_without(certificate: Certificate, *, book: Book) -> None:
    for mix in current_mixes().filter(plan=certificate.plan, fiscal_year=certificate.fiscal_year):
        try:
            _check_covered(mix, book=book)
        except Refusal as refusal:
            message = _("Published actuals rest on this certificate. Enter the one that takes its place first.")
            raise Refusal(refusal.code, message, place=("kwh",)) from None


def _check_covered(mix: PowerMix, *, book: Book) -> None:
    if mix.kind != PowerMix.Kind.ACTUAL or not mix.certificates:
        return
    billed, held = book.billed_kwh(mix.plan, mix.fiscal_year), certified_kwh(mix.plan, mix.fiscal_year)
    if (short := kwh_to_certify(billed, mix.certificates) - held) > 0:
        message = _(
            "%(billed)s kWh were billed on this plan in fiscal %(year)s, and the register has certificates for "
            "%(held)s kWh. Enter certificates for %(short)s kWh more."
        ) % {"billed": f"{billed:,}", "year": mix.fiscal_year, "held": f"{held:,}", "short": f"{short:,}"}
        raise Refusal("certificates_short", message, place=("certificates",))
