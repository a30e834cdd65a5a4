"""Names, phone numbers, postcodes and bank accounts, in the operations and in `contracts.csv`."""

import pytest
from django.core.exceptions import ValidationError

from kenshin.common.addresses import Address
from kenshin.contracts.addressing import post_for
from kenshin.contracts.bank_accounts import account_doubts, read_account
from kenshin.contracts.forms import ParsedField
from kenshin.contracts.models import Agent, BankAccount, Contract, Customer
from kenshin.contracts.operations.customers import update_billing, update_customer, update_site
from kenshin.contracts.operations.forwarding import forward_post
from kenshin.contracts.parsing import parse_supply_point
from kenshin.contracts.particulars import PARSERS, postcode_doubts
from kenshin.tariffs.models import Retailer
from tests.factories import add_contract, as_csv, contract_row, point, with_file
from tests.support.contracts import ask, day, move_out, refused

ISLAND = "東京都大島町元町1-1"


@pytest.mark.parametrize(
    ("field", "good", "bad"),
    [
        (
            "phone",
            ["03-1234-5678", "０９０ー1234ー5678", "03(1234)5678", "+81 90 1234 5678", "0312345678 内線12"],
            ["でんわなし", "1234-5678", "090-1234-567", "03-1234-56789", "0000000000", "-"],
        ),
        ("kana", ["ヤマダ ハナコ", "やまだ　はなこ", "ｶ)ﾐﾎﾝｼﾞﾕｰ", "ABCショウジ"], ["kensin 漢字", "山田 ハナコ", "123"]),
        (
            "name",
            ["髙﨑 𠮷男", "Liam O'Example", "株式会社3M", "=1+1", "+1", "-2+3", "@A1"],
            ["090-1234-5678", "03(1234)5678", "１２３", "hanako@example.com"],
        ),
        ("address", [ISLAND], ["〒100-0101", "1-2-3", "hanako@example.com"]),
        ("postcode", ["100-0101", "〒１０００１０１"], ["100-010", "100-01011", "東京"]),
    ],
)
def test_a_value_that_cannot_be_what_its_field_asks_for_is_refused(field, good, bad):
    assert all(map(PARSERS[field], good))
    for text in bad:
        with refused(f"invalid_{field}"):
            PARSERS[field](text)


@pytest.mark.parametrize(
    ("postcode", "text", "doubt"),
    [
        ("1000101", "大島町 元町一丁目1", None),
        ("1000013", "東京都千代田区霞ヶ関1-1", None),
        ("1901221", "瑞穂町大字箱根ケ崎2335", None),
        ("1001101", "東京都三宅村神着1", None),
        ("1000109", ISLAND, "no postcode 100-0109"),
        ("1000102", ISLAND, "the address is elsewhere"),
        ("1000001", ISLAND, "the address is elsewhere"),
        ("1000101", f"〒100-0001 {ISLAND}", "another postcode"),
        ("5300001", "大阪市北区梅田1-1", "not in the Tokyo area"),
        ("1000101", "東京都大島町元町", "Add the block"),
    ],
)
def test_a_postcode_is_doubted_if_it_does_not_exist_or_fit_the_address_or_the_area(postcode, text, doubt):
    found = [one.message for one in postcode_doubts(Address(text=text, postcode=postcode), field="x", area="tokyo")]
    assert doubt in found[0] if doubt else not found


@pytest.mark.parametrize(
    ("typed", "codes"),
    [
        (("ゆうちょ銀行", "10170", "12345671"), ("9900", "018", "1234567", "1")),
        (("9900", "10170-2", "4561"), ("9900", "018", "0000456", "1")),
        (("郵貯", "００１７０－３", "12345"), ("9900", "019", "0012345", "2")),
        (("ゆうちょ", "〇一八店", "1234567"), ("9900", "018", "1234567", "")),
        (("みずほ銀行", "戸越支店", "123"), ("0001", "123", "0000123", "")),
        (("ミズホ", "とうきょう", "123"), ("0001", "001", "0000123", "")),
        (("三菱UFJ銀行（0005）", "本店", "123"), ("0005", "001", "0000123", "")),
        (("横浜信用金庫", "1", "123"), ("1280", "001", "0000123", "")),
        (("999", "1", "123"), ("0999", "001", "0000123", "")),
    ],
)
def test_an_account_is_read_from_names_codes_or_japan_post_banks_numbers(typed, codes):
    assert read_account(**dict(zip(("bank", "branch", "account_number"), typed, strict=True))) == codes


@pytest.mark.parametrize(
    ("bank", "branch", "number", "saying"),
    [
        ("9900", "10170", "1234567", "ends in 1"),
        ("9900", "00170", "1234567", "up to six digits"),
        ("9900", "10171", "12345671", "ends in 0"),
        ("三菱", "1", "1", "could be 三菱UFJ銀行（0005）"),
        ("みずほ", "みほん", "1", "not in our list"),
        ("みずほ", "10170", "12345671", "up to 3 digits"),
    ],
)
def test_an_account_that_cannot_be_read_is_refused_with_its_cure(bank, branch, number, saying):
    with refused("invalid_number", saying):
        read_account(bank=bank, branch=branch, account_number=number)


def test_a_box_that_holds_a_list_names_the_line_at_fault():
    field = ParsedField(lambda text: list(map(parse_supply_point, text.splitlines())))
    with pytest.raises(ValidationError, match='"0312" is not a supply point number'):
        field.clean(f"{point(1)}\n0312")


def test_a_code_that_the_list_lacks_is_doubted():
    codes = [("0001", "001"), ("0001", "012"), ("0999", "001")]
    found = [[one.code for one in account_doubts(bank=bank, branch=branch)] for bank, branch in codes]
    assert found == [[], ["unknown_branch"], ["unknown_bank"]]


def test_only_what_changes_is_checked_so_an_old_value_still_saves(catalog):
    customer = add_contract().customer
    Customer.objects.update(phone="でんわなし", kana="kensin 漢字")
    update_customer(customer, phone="でんわなし", kana="kensin 漢字", language="en")
    with refused("invalid_phone"):
        update_customer(customer, phone="なし")
    with refused("missing_value", "no address"):
        update_customer(customer, postcode="100-0101")


def test_a_doubtful_postcode_is_stored_as_given_once_it_is_confirmed(catalog):
    contract = add_contract()
    with refused("unusual_postcode"):
        update_site(contract, postcode="100-0001", address=ISLAND)
    update_site(contract, postcode="100-0001", address=ISLAND, accept_unusual=True)
    assert str(Contract.objects.get().place) == f"〒100-0001 {ISLAND}"


def test_a_caller_that_gives_no_postcode_leaves_no_wrong_one_behind(catalog):
    contract = add_contract(address=f"〒100-0101 {ISLAND}")
    update_site(contract, address="東京都大島町元町2-2")
    assert contract.postcode == "1000101"
    update_site(contract, address="〒100-0000 東京都見本区見本町1-1")
    assert contract.postcode == "1000000"
    update_site(contract, address="東京都見本区見本町1-1")
    assert contract.postcode == ""


def test_a_newer_address_takes_the_place_of_a_forwarding_address(catalog):
    contract, later = add_contract(), day("2025-04-01")
    leaving = move_out(contract, ask("2025-03-01")).change
    forward_post(move_out=leaving, to=Address(text="見本市1-1"))
    update_customer(contract.customer, address="見本市2-2", today=later)
    assert post_for(contract, on=later).address.text == "見本市2-2"
    forward_post(move_out=leaving, to=Address(text="見本市1-1"))
    update_billing(contract, billing_address="見本市3-3", today=later)
    assert post_for(contract, on=later).address.text == "見本市3-3"


def test_a_file_gives_postcodes_a_billing_address_and_japan_post_banks_numbers(catalog):
    addresses = {
        "郵便番号": "100-0101",
        "請求先名": "見本商事",
        "請求先郵便番号": 600001,
        "請求先住所": "札幌市中央区北一条西1",
    }
    account = {"bank": "ゆうちょ銀行", "branch": 10170, "account_number": 12345671, "account_holder": "ミホン"}
    row = contract_row(address=ISLAND, phone=9012345678, **addresses, **account)
    row |= {"electronic_consent": "yes", "debit_number": 77}  # Or the import would have a note on each.
    assert with_file("import_contracts", as_csv([row])).out.count("\n") == 1
    contract = Contract.objects.get()
    assert (str(contract.place), contract.customer.phone) == (f"〒100-0101 {ISLAND}", "09012345678")
    assert tuple(map(str, post_for(contract, on=day("2024-12-01")))) == ("見本商事", "〒060-0001 札幌市中央区北一条西1")
    assert list(BankAccount.objects.values_list("branch", "account_type", "account_number")) == [
        ("018", "1", "1234567")
    ]
    assert "1 already there" in with_file("import_contracts", as_csv([row])).out


def test_a_file_refuses_impossible_rows_and_lists_the_doubtful_ones_that_it_stores(catalog):
    slips = [{"phone": "でんわなし"}, {"kana": "kensin 漢字"}, {"start_on": "2072-04-10"}, {"start_on": "1024-04-10"}]
    slips += [{"start_on": "1924-04-10", "bill_from": "2024-11-10"}, {"end_on": "2052-01-01"}, {"postcode": "100"}]
    slips += [{"billing_postcode": "1000101"}, {"postcode": "530-0001"}]
    result = with_file("import_contracts", as_csv([contract_row(n, **one) for n, one in enumerate(slips)]), status=1)
    assert [line.split(": ")[2] for line in result.err.splitlines()] == [
        *("phone", "kana", "start_on", "start_on", "start_on", "end_on", "postcode", "billing_address")
    ]
    assert "Line 10: 530-0001 is the postcode of 大阪府大阪市北区梅田" in result.out
    assert Contract.objects.get().postcode == "5300001"


def test_a_row_that_was_imported_before_these_checks_and_columns_is_still_known(catalog, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("kenshin.contracts.imports._again.check_row", lambda row, today: None)
        add_contract(phone="でんわなし")
    result = with_file("import_contracts", as_csv([contract_row(phone="でんわなし", 郵便番号="100-0101")]))
    assert "1 already there" in result.out and "without their postcode" in result.out


def test_the_retailer_s_and_an_agent_s_phone_must_hold_a_number_unless_it_is_stored_already(catalog):
    def load(phone, status=0):
        return with_file("load_catalog", f'[retailer]\nphone = "{phone}"', status=status)

    load("0120-000-000（通話料無料）")
    assert "is not a phone number" in load("0120-000-00", status=1).err
    Retailer.objects.update(phone="でんわなし")
    load("でんわなし")
    with pytest.raises(ValidationError, match="is not a phone number"):
        Agent(name="見本販売", address=ISLAND, phone="でんわなし", hours="平日").full_clean()
