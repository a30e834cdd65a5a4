"""Old debts in the download of a console list."""

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from kenshin.console.access.roles import ADMINISTRATOR
from kenshin.payments.models import Dispute
from tests.console.test_downloads import links_in, rows_at
from tests.old_debts.conftest import TODAY
from tests.support.staff import client_for


def test_more_old_debts_take_no_more_queries(owe):
    staff, counts = client_for(ADMINISTRATOR), []
    for months in (["2024-05"], ["2024-06", "2024-07", "2024-08"]):
        for past in (owe(2, month) for month in months):
            Dispute.objects.create(customer=past.contract.customer, bill_id=past.bill_id, opened_on=TODAY, reason="?")
        link = links_in(staff.get(reverse("admin:disputes")))[0]
        with CaptureQueriesContext(connection) as queries:
            assert past.reference in str(rows_at(staff, link))
        counts.append(len(queries))

    assert counts[0] == counts[1]
