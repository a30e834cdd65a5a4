"""A carried correction: what the customer then owes, and what the books then say."""

import random
from datetime import date, timedelta

import pytest
from django.db import connection
from django.db.models import Sum

from kenshin.billing import certificates
from kenshin.billing.corrections import deciding
from kenshin.billing.models import Bill, Entry, OpenItem, Payment, Recheck, Restatement
from kenshin.billing.queries import balance_of, usage_history
from kenshin.billing.receivables import operations
from kenshin.billing.receivables.history import balance_history, describe_entry
from kenshin.billing.receivables.settling import NewPayment
from kenshin.common import clock
from kenshin.contracts.models import PendingItem
from kenshin.payments.books import summary
from kenshin.payments.books.closing import close_month
from kenshin.payments.books.reports import REPORTS, Span
from kenshin.payments.dunning import ladder
from kenshin.payments.models import DunningStep
from tests.factories import add_contract, add_reading, bill_now, command
from tests.support.corrections import bill_january, found, revise, set_subsidy, settle_all

WRONG, RIGHT = 36_786, 3_851
DECEMBER, JANUARY, JUNE = date(2024, 12, 1), date(2025, 1, 1), date(2025, 6, 1)
STAFF = {"by": "staff", "reason": "As agreed"}


@pytest.fixture
def contract(catalog, today):
    """Billed on 10 December for 1000 kWh, where 100 were used. It is due on 9 January."""
    today("2024-12-10")
    contract = add_contract(payment_method="transfer")
    add_reading(contract, 1000)
    assert bill_now()[0]["total"] == WRONG
    yield contract
    command("audit")


def pay(contract, amount):
    day = clock.today()
    payment = NewPayment(contract.customer_id, "transfer", f"paid {Payment.objects.count()}", amount, day)
    return operations.record_payment(payment, today=day)


def owed():
    return list(OpenItem.objects.order_by("due_on").values_list("owed", flat=True))


def waiting(kind):
    return sum(PendingItem.objects.filter(kind=kind, bill_number="").values_list("amount", flat=True))


def posted(account):
    return Entry.objects.aggregate(yen=Sum(account))["yen"]


def report(name, first=DECEMBER, last=JUNE):
    summary.summarise()
    return REPORTS[name].make(Span(first, last), JUNE).totals


def test_who_paid_the_right_amount_in_time_is_not_chased_and_bears_no_interest(contract, today):
    today("2025-01-08")
    pay(contract, RIGHT)
    today("2025-01-12")
    assert revise(contract, 100, "carry").amount == RIGHT

    assert (owed(), balance_of(contract.customer_id), waiting("correction")) == ([], 0, 0)
    for days in range(0, 60, 10):
        assert not any(ladder.advance(today=date(2025, 1, 15) + timedelta(days)).values())
    assert waiting("late_interest") == 0


def test_a_reminder_asks_for_the_right_amount(contract, today):
    revise(contract, 100, "carry")
    ladder.advance(today=date(2025, 1, 20))
    assert DunningStep.objects.get().owed == RIGHT


@pytest.mark.parametrize(("kwh", "chased"), [(100, False), (1001, True)])
def test_a_bill_is_not_chased_while_a_correction_that_lowers_it_awaits_a_decision(contract, kwh, chased):
    revise(contract, kwh)
    ladder.advance(today=date(2025, 1, 20))
    assert DunningStep.objects.exists() is chased


@pytest.mark.parametrize(("paid", "corrected_first"), [(RIGHT, True), (RIGHT, False), (WRONG, False)])
def test_interest_goes_by_the_right_amount(contract, today, paid, corrected_first):
    if corrected_first:
        revise(contract, 100, "carry")
    today("2025-03-10")
    pay(contract, paid)
    if not corrected_first:
        revise(contract, 100, "carry")

    # 60 days at 10% on the charge of 3,282 less its 299 of tax.
    assert waiting("late_interest") == 49
    assert waiting("correction") == RIGHT - paid


def test_money_that_went_to_the_wrong_bill_as_the_oldest_moves_on_to_the_next(contract, today):
    pay(contract, RIGHT)
    pay(contract, bill_january(contract, today)["total"])
    revise(contract, 100, "carry")
    assert (owed(), waiting("correction")) == ([], 0)


def test_a_reduction_that_waits_settles_its_bill_when_the_payment_is_reversed(contract):
    payment = pay(contract, WRONG)
    revise(contract, 100, "carry")
    assert waiting("correction") == RIGHT - WRONG
    operations.reverse_payment(payment, today=clock.today(), **STAFF)
    assert (owed(), waiting("correction")) == ([RIGHT], 0)


def test_a_reduction_that_waits_settles_another_bill_before_that_is_chased(contract, today):
    pay(contract, WRONG)
    january = bill_january(contract, today)["total"]
    revise(contract, 100, "carry")
    assert owed() == [january]

    assert not any(ladder.advance(today=date(2025, 2, 20)).values())
    assert (owed(), waiting("correction"), waiting("late_interest")) == ([], RIGHT - WRONG + january, 0)


def test_lowering_a_written_off_bill_lowers_the_bad_debt_and_gives_no_credit(contract):
    operations.write_off(contract.bills.get(), today=clock.today(), **STAFF)
    revise(contract, 100, "carry")
    assert (posted("bad_debt"), balance_of(contract.customer_id), waiting("correction")) == (RIGHT, 0, 0)


def test_a_reissue_takes_back_the_reduction_that_a_carry_gave(contract):
    revise(contract, 100, "carry")
    revise(contract, 200, "reissue")
    [revision] = bill_now()
    assert (revision["other"], owed()) == (0, [revision["total"]])
    assert (posted("unbilled"), posted("sundry"), report("levy")) == (0, 0, [200, 698])


def test_a_carry_restates_the_reports_in_its_own_month_and_the_next_bill_adds_no_other_income(contract, today):
    pay(contract, WRONG)
    today("2025-01-05")
    close_month(DECEMBER, today=clock.today(), by="staff")
    names = ("sales", "levy", "subsidy", "tax")
    closed = [report(name, last=DECEMBER) for name in names]
    set_subsidy("2.50")
    add_reading(contract, 100)
    settle_all("carry")

    assert [report(name, last=DECEMBER) for name in names] == closed
    assert report("levy", first=JANUARY) == [100 - 1000, 349 - 3490]
    assert (report("sales"), report("subsidy")) == ([1, 100, 3032], [100, 250])
    assert report("tax")[:6] == [3032, 349, 220, 0, 3601, 327]

    january = bill_january(contract, today)
    assert (january["other"], posted("sundry"), posted("unbilled")) == (3601 - WRONG, 0, 0)
    assert posted("tax_expense") == Bill.objects.aggregate(yen=Sum("tax"))["yen"]


def test_later_charts_and_the_count_for_certificates_have_the_right_kwh(contract, today):
    certificates.count_billed()
    revise(contract, 100, "carry")
    certificates.count_billed()
    assert sum(certificates.counted_kwh().values()) == 100

    bill_january(contract, today)
    december, january = contract.bills.order_by("month")
    assert [kwh for _month, kwh in usage_history(january, months=2)] == [100, 260]
    assert usage_history(december, months=1) == [(DECEMBER, 1000)]


@pytest.mark.parametrize("billed", [False, True])
def test_a_correction_that_release_1_carried_is_restated_when_it_is_looked_at_again(
    contract, today, monkeypatch, billed
):
    pay(contract, WRONG)
    with monkeypatch.context() as release_1:
        release_1.setattr(deciding, "restate_carried", lambda *args, **kwargs: None)
        revise(contract, 100, "carry")
    kwh = 100 + (bill_january(contract, today)["kwh"] if billed else 0)
    assert report("levy")[0] == kwh + 900
    command("audit")

    for _twice in range(2):
        Recheck.objects.create(month=DECEMBER, contract_ids=[contract.pk])
        assert found() == []
        assert (report("levy")[0], posted("sundry"), Restatement.objects.count()) == (kwh, 0, 2)


def test_the_running_balance_shows_a_reduction_and_cancels_a_bill_before_its_revision(contract):
    revise(contract, 100, "carry")
    revise(contract, 200, "reissue")
    history = [(describe_entry(entry), entry.balance) for entry in balance_history(contract.customer_id)][::-1]
    assert history[:2] == [("Bill for December 2024", WRONG), ("Reduction by a correction", RIGHT)]
    assert history[2][0] == "Bill for December 2024 cancelled, to be replaced"
    assert history[-1][1] == sum(owed()) and max(balance for _words, balance in history) == WRONG


def test_audit_finds_a_restatement_that_was_changed(contract):
    revise(contract, 100, "carry")
    with connection.cursor() as cursor:
        cursor.execute("SET LOCAL session_replication_role = replica")
        for change, status in (("+", 1), ("-", 0)):
            cursor.execute(f"UPDATE billing_restatement SET levy = levy {change} 1 WHERE sign = 1")
            result = command("audit", status=status)
            assert all((words in result.out + result.err) == status for words in ("right amounts", "corrected figures"))


@pytest.mark.parametrize("seed", range(4))
def test_after_any_history_the_reports_and_the_debt_are_those_of_the_last_figures(contract, today, seed):
    deal, paid = random.Random(seed), 0
    actions = ["carry", "carry", "carry", "reissue", "pay", "bill"]
    deal.shuffle(actions)
    january = {"kwh": 0, "levy": 0, "total": 0, "other": 0}
    for action, kwh in zip(actions, deal.sample(range(1, 899), len(actions)), strict=True):
        if action == "pay":
            paid += pay(contract, kwh * 50).amount
        elif action == "bill":
            today("2025-01-10")
            january = bill_january(contract, today)
        else:
            right = revise(contract, kwh, action)
    truly = right.amount + january["total"] - january["other"] - paid

    assert report("levy") == [right.kwh + january["kwh"], right.kwh * 349 // 100 + january["levy"]]
    assert (posted("sundry"), posted("unbilled")) == (0, waiting("correction"))
    assert balance_of(contract.customer_id) + waiting("correction") == truly
