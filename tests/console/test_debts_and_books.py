import csv
from datetime import date

import pytest

from kenshin.contracts.models import Change
from kenshin.payments.books import summary
from kenshin.payments.books.reports import REPORTS
from kenshin.payments.dunning import ladder
from kenshin.payments.models import CreditExport, Dispute, DunningStep, Ladder, Proposal
from kenshin.tariffs.models import Retailer
from tests.console.test_payments import clerk, confirm, url  # noqa: F401
from tests.payments.conftest import bills, example_book  # noqa: F401
from tests.support.staff import client_for


@pytest.fixture
def staff(clerk, today):  # noqa: F811
    """A billing clerk, on a day when a termination is proposed for each of the nine contracts that still run."""
    Retailer.objects.update(debit_consignor_code="")  # Otherwise the debit bills would wait for their first debit.
    for day in (date(2025, 2, 1), date(2025, 2, 9), date(2025, 2, 17)):
        ladder.advance(today=day)
        ladder.record_told(dict.fromkeys(DunningStep.objects.values_list("pk", flat=True), day))
    today(day)
    return clerk


def rows_of(response):
    return list(csv.reader(response.getvalue().decode("utf-8-sig").splitlines()))


def test_a_person_confirms_one_proposal_and_puts_off_another(staff, django_assert_max_num_queries):
    first, second = Proposal.objects.order_by("pk")[:2]
    assert "Terminations for debt are proposed" in staff.get(url("index")).text
    assert client_for("support").get(url("proposal_confirm", first.pk)).status_code == 403

    assert "will be 3 March 2025" in confirm(staff, url("proposal_confirm", first.pk), reason="No answer")
    assert Change.objects.get(kind="termination").by == staff.user.username
    assert "no longer holds" in staff.post(url("proposal_confirm", first.pk), {"reason": "Again"}).text
    assert (
        "from tomorrow"
        in staff.post(url("proposal_put_off", second.pk), {"reason": "x", "again_on": "2025-02-17"}).text
    )
    staff.post(url("proposal_put_off", second.pk), {"reason": "Promised", "again_on": "2025-03-01"})

    assert "put off until 1 March 2025" in staff.get(url("customer", second.contract.customer_id)).text
    with django_assert_max_num_queries(33):
        assert len(staff.get(url("proposals")).context["rows"]) == 7
        assert staff.get(url("overdue")).text.count("Termination notified") == 1


def test_support_records_a_dispute_about_the_customers_own_bill_and_closes_it(staff):
    support, bill = client_for("support"), staff.bills[1001]
    address = url("dispute_open", bill.contract.customer_id)
    assert support.post(address, {"bill": staff.bills[1002].pk, "reason": "x"}).context["form"].errors
    support.post(address, {"bill": bill.pk, "reason": "<b>Too high</b>"})

    assert "&lt;b&gt;Too high" in staff.get(url("disputes")).text
    assert len(staff.get(url("proposals")).context["rows"]) == 8
    support.post(url("dispute_close", Dispute.objects.get().pk), {"outcome": "The meter is right"})
    assert "The meter is right" in staff.get(url("customer", bill.contract.customer_id)).text
    assert "The meter is right" in staff.get(url("history"), {"by": support.user}).text


def test_credit_sharing_needs_its_permission_and_is_logged(staff):
    customer = staff.bills[1001].contract.customer
    data = {"recipient": "見本電力", "reason": "Asked", "days": 21, "format": "csv", "customer": "１００１"}
    assert client_for("support").post(url("credit_export"), data).status_code == 403
    assert "nothing to share" in staff.post(url("credit_export"), data | {"days": 22}).text
    review = staff.post(url("credit_export"), data).context
    assert not CreditExport.objects.exists()

    _header, row = rows_of(staff.post(url("credit_export"), data | {"confirmed": review["digest"]}))

    assert (row[0], row[-2:]) == (customer.name, [str(staff.bills[1001].total), "21"])
    for page in (url("credit_exports"), url("customer", customer.pk), f"{url('history')}?by={staff.user}"):
        assert "見本電力" in staff.get(page).text


def test_the_ladder_is_edited_within_limits(staff):
    data = {"top": 1, "wait_days": 0, "reminder_days": 7, "final_days": 7, "minimum": 500}
    assert "wait_days" in staff.post(url("ladder"), data).context["form"].errors
    staff.post(url("ladder"), data | {"wait_days": 9})
    assert Ladder.current().wait_days == 9 and not staff.get(url("proposals")).context["rows"]


def test_each_report_is_a_page_and_a_file_with_the_same_rows(staff):
    for name in REPORTS:
        page = staff.get(url("reports"), {"report": name}).context
        assert len(rows_of(staff.get(url("reports"), {"report": name, "format": "csv"}))) == len(page["rows"]) + 1
        assert bool(page["rows"]) == (name != "subsidy")
    assert staff.get(url("reports"), {"format": "xlsx"}).getvalue().startswith(b"PK")
    assert "from 1 to 24 months" in staff.get(url("reports"), {"first": "2020-01", "format": "csv"}).text
    assert client_for("support").get(url("reports")).status_code == 403


def test_no_file_is_given_while_many_entries_wait_to_be_summed(staff, monkeypatch):
    monkeypatch.setattr(summary, "FEW_ENTRIES", 5)
    for address in (url("reports") + "?format=csv", url("journal", "2024-12", "freee")):
        assert "not in the totals yet" in staff.get(address, follow=True).text
    summary.summarise(wait=False)
    assert "202412-open.csv" in staff.get(url("journal", "2024-12", "freee"))["Content-Disposition"]


def test_a_month_is_closed_and_its_journal_has_the_edited_names(staff):
    assert "not over yet" in staff.post(url("close_month", "2025-02")).text
    staff.post(url("close_month", "2024-12"))
    assert "Month closed" in staff.get(url("months")).text

    data = {field.name: field.value() for field in staff.get(url("journal_accounts")).context["form"]}
    assert "sales-name" in staff.post(url("journal_accounts"), data | {"sales-name": "𠮷"}).context["form"].errors
    staff.post(url("journal_accounts"), data | {"sales-name": "電灯料"})
    assert ",電灯料," in staff.get(url("journal", "2024-12", "yayoi")).content.decode("cp932")
