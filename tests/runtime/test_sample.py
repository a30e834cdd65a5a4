from collections import Counter
from datetime import date

from django.contrib.auth import authenticate
from django.core.management import call_command
from django.db.models import Max, Sum

from kenshin.billing import certificates
from kenshin.billing.comparing.operations import compare_past_bills, run_comparison
from kenshin.billing.models import Bill, Correction, Hold, PastBill
from kenshin.billing.moving_in.balances import brought_over
from kenshin.billing.receivables.posting import first_open_day
from kenshin.contracts.models import Contract, Customer, PaymentMethod, Terms
from kenshin.metering.models import UsageDay
from kenshin.payments.dunning.queries import live_proposals
from kenshin.payments.models import Dispute, DunningStep
from kenshin.runtime import sample
from kenshin.tariffs.models import FuelPrice, Levy, Plan, PlanVersion, PowerMix, SpotDay


def test_years_from_now_the_sample_is_a_whole_book_with_only_its_three_holds(db):
    today = date(2031, 4, 29)
    staff, *_others, night, market = sample.fill(today=today, customers=20)

    assert authenticate(username=staff.username, password=staff.password).is_staff
    assert Counter(Hold.objects.values_list("reason", flat=True)) == {
        "missing_usage": 1,
        "implausible_usage": 1,
        "misaligned_usage": 1,
    }
    assert len(set(Terms.objects.values_list("plan", flat=True))) == Plan.objects.count() == 12
    assert set(Terms.objects.values_list("payment_method", flat=True)) == set(PaymentMethod.values)
    assert Contract.objects.count() > Customer.objects.count() >= 20

    bills = Bill.objects.filter(contract__customer__name="髙﨑 𠮷男", kind=Bill.Kind.PERIOD)
    assert bills.count() >= 13
    assert all(bill.billed_on == bill.end_on and 100 < bill.kwh < 700 for bill in bills)
    by_month = dict(Bill.objects.values_list("month").annotate(Sum("kwh")))
    assert by_month[date(2031, 2, 1)] > 1.2 * by_month[date(2030, 6, 1)]
    assert UsageDay.objects.aggregate(last=Max("day"))["last"] == date(2031, 4, 28)

    for factors in (FuelPrice.objects.filter(month__year__gte=2030), Levy.objects.filter(year__gte=2030)):
        assert set(factors.values_list("invented", flat=True)) == {True}
    assert not Levy.objects.get(year=2025).invented
    assert {cover.shortfall for cover in certificates.register()} == {0}
    assert PowerMix.objects.filter(fiscal_year=2031, kind="plan").exists()
    assert PlanVersion.objects.filter(status="published", effective_on__gt=today).count() == 1
    assert {"open", "reissued", "carried"} <= set(Correction.objects.values_list("status", flat=True))
    assert set(DunningStep.objects.values_list("rung", flat=True)) == {1, 2} and live_proposals(today)
    assert Dispute.objects.exists() and first_open_day() == date(2031, 3, 1)

    def bills_of(plan):
        return list(
            Bill.objects.filter(contract__in=Terms.objects.filter(plan__code=plan).values("contract")).order_by("month")
        )

    def having(code, plan):
        return [any(line.get("code") == code for line in bill.lines) for bill in bills_of(plan)]

    assert having("welcome", "home-kansai") == [True] * 3 + [False] * 3
    assert having("debit-discount", "home-kansai") == [False] + [True] * 5
    assert having("repair-cover", "home-okinawa") == having("all-electric", "night") == [True] * 6
    assert [login.username for login in (night, market)] == [
        bills_of(plan)[0].contract.customer.email for plan in ("night", "market")
    ]
    assert SpotDay.objects.invented().count() == SpotDay.objects.count()
    assert SpotDay.objects.latest("day").day == date(2031, 4, 30)
    assert {"spot", "procurement"} <= set(bills_of("market")[-1].basis.data["invented"])
    assert PastBill.objects.count() == 36 and all(brought_over())
    assert run_comparison(compare_past_bills(by="", today=today)).agreeing == 36
    call_command("audit")
