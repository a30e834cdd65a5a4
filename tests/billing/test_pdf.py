from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pytest
from django.utils import translation

from kenshin.billing import pdf as bill_pdf
from kenshin.billing.formats import pdf_1
from kenshin.billing.models import Bill
from kenshin.billing.pdf import render_bill
from kenshin.billing.run.drafting import Draft
from kenshin.billing.run.issuing import issue
from kenshin.billing.statement import statement_of
from kenshin.billing.stored import rerate, supply_of
from kenshin.common import pdf
from kenshin.contracts.models import Contract, Customer, PendingItem
from kenshin.tariffs.models import Levy, Option, Plan, Policy, Retailer
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Carried, rate_items
from tests.factories import add_contract, add_reading, bill_now, command, load_catalog, with_file
from tests.support.pdf import missing, pages_of, text_of

REVISION = """
[[plans.standard-s.versions]]
effective_on = 2024-11-25
base = { 30 = "1000.00" }
tiers = [{ up_to = 120, price = "30.00" }, { price = "40.00" }]
"""
MARKUP = '#panic("x") *a* $b$ <c> @d \\ ] // e'


@pytest.fixture(autouse=True)
def _catalog(db, today):
    today("2024-12-12")
    load_catalog()


def billed(*, kwh=260, items=(), **changes):
    contract = add_contract(**changes)
    add_reading(contract, kwh)
    for label, amount, taxable in items:
        PendingItem.objects.create(
            contract=contract, kind="mid_term_fee", label=label, amount=amount, taxable=taxable, charge_from=date.min
        )
    bill_now()
    return contract.bills.get()


def issued(contract, supply, items, rating, **more):
    day = date(2024, 12, 20)
    draft = Draft(contract.pk, contract.customer_id, day.replace(day=1), supply, items, rating, "debit", day, **more)
    issue([draft], catalog=Catalog(), today=day)
    return Bill.objects.get(pk=draft.number)


def test_the_command_writes_one_page_with_the_six_items_of_a_qualified_invoice(tmp_path):
    command("bill_pdf", billed(name="髙﨑 𠮷男").number, tmp_path / "bill.pdf")

    written = (tmp_path / "bill.pdf").read_bytes()
    assert len(pages_of(written)) == 1
    assert b"<pdfaid:part>2</pdfaid:part>" in written
    assert not missing(
        text_of(written),
        "適格請求書",
        "みほん電力株式会社",
        "登録番号 T7123456789012",
        "2024年11月10日～2024年12月9日（30日間）",
        "2024年12月分 電気料金",
        "10%対象 8,868円 806円",
        "髙﨑 𠮷男 様",
    )
    assert "架空" not in text_of(written)


def test_an_unknown_number_is_refused_and_writes_nothing(tmp_path):
    assert command("bill_pdf", "nothing", tmp_path / "bill.pdf", status=1).err.startswith("unknown_bill")
    assert not (tmp_path / "bill.pdf").exists()


def test_each_segment_shows_its_version_and_each_line_its_arithmetic():
    with_file("load_catalog", REVISION)
    bill = billed(options="gas-set", payment_method="transfer")

    text = text_of(render_bill(bill))

    with translation.override("ja"):
        statement = statement_of(bill, Catalog())
        assert not missing(text, *(segment.version for segment in statement.segments))
    assert not missing(text, *(line.label + line.arithmetic.replace("-", "−") for line in statement.lines))
    assert not missing(text, "935.25 × 15/30", "1,000.00 × 15/30", "2024年11月25日～2024年12月9日（15日間） 130 kWh")


def test_later_edits_later_bills_and_the_readers_language_change_no_byte(today):
    bill = billed(options="gas-set")
    before = render_bill(bill)

    Customer.objects.update(name="別の 名前", address="別の住所")
    Contract.objects.update(address="別の場所")
    Retailer.objects.update(name="別の電力", invoice_number="")
    Plan.objects.update(name="別のプラン")
    Option.objects.update(name="別の割引")
    Levy.objects.update(unit=9, invented=True)
    Policy.objects.update_or_create(defaults={"tax_percent": 12})
    today("2025-01-12")
    add_reading(bill.contract, 333, "2024-12-10", "2025-01-09")
    assert len(bill_now()) == 2

    with translation.override("ja"):
        assert render_bill(Bill.objects.get(pk=bill.pk)) == before
    assert "260333" in text_of(render_bill(Bill.objects.get(month="2025-01-01")))


def test_without_a_registration_number_it_does_not_claim_to_be_qualified():
    Retailer.objects.update(invoice_number="")
    text = text_of(render_bill(billed()))

    assert text.startswith("請求書")
    assert "適格" not in text


def test_untaxed_items_are_marked_and_totalled_apart():
    text = text_of(render_bill(billed(items=[("延滞利息", 123, False), ("期中解約金", 5000, True)])))

    assert not missing(text, "延滞利息 ※", "10%対象 13,868円 1,260円", "対象外 ※ 123円", "ご請求金額 13,991")
    assert "期中解約金※" not in text


def test_a_negative_total_asks_for_no_payment():
    text = text_of(render_bill(billed(items=[("過去のご請求の訂正", -20000, True)])))

    assert not missing(text, "−11,132円", "今回のお支払いはありません")
    assert "お支払期日" not in text


def test_a_separate_invoice_has_a_date_in_place_of_a_period():
    items = [Carried("construction", "工事費負担金", 33000, True)]
    text = text_of(render_bill(issued(add_contract(), None, items, rate_items(items, Catalog().rules))))

    assert not missing(text, "取引年月日 2024年12月20日", "工事費負担金", "10%対象 33,000円 3,000円")
    assert "kWh" not in text


def test_a_revision_names_the_bill_that_it_replaces():
    first, catalog = billed(), Catalog()
    supply, rating = supply_of(first.month, first.inputs, catalog.prices), rerate(first, first.basis, catalog)
    second = issued(first.contract, supply, [], rating, revision=2, replaces=first.number)

    assert f"請求書番号{first.number}を訂正" in text_of(render_bill(second))
    assert "訂正" not in text_of(render_bill(first))


def test_a_bill_on_an_invented_factor_says_so():
    Levy.objects.update(invented=True)

    assert "デモ用の架空の値" in text_of(render_bill(billed()))


def test_the_longest_name_and_address_print_whole():
    name, address = "W" * 100, "東京都見本区" + "長い町名" * 48

    assert not missing(text_of(render_bill(billed(name=name, address=address))), name + "様", address)


@pytest.mark.parametrize(
    ("name", "printed"),
    [(MARKUP, MARKUP), ("김 😀 花子", "〓 〓 花子"), ("葛\U000e0100城 辻\U000e01ef", "葛\U000e0100城 辻")],
)
def test_a_name_is_printed_as_text_whatever_is_in_it(name, printed):
    assert not missing(text_of(render_bill(billed(name=name))), printed)


def test_threads_each_get_their_own_document():
    bill = billed()
    data = pdf_1.data(bill, bill_pdf._party_of(bill), Catalog().versions)
    names = [f"見本 {n}号" for n in range(8)]

    with ThreadPoolExecutor(4) as pool:
        files = pool.map(lambda name: pdf.render(bill_pdf.TEMPLATE, data | {"name": name}), names)

    assert [missing(text_of(file), name) for name, file in zip(names, files, strict=True)] == [[]] * 8
