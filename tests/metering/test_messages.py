import re
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta
from itertools import permutations
from random import Random

import pytest
from django.db import connection, transaction
from django.utils import timezone

from kenshin.common import clock
from kenshin.intake.folder import empty_folder
from kenshin.intake.models import Import
from kenshin.metering.formats import occto_daily
from kenshin.metering.models import Reading, Source, Statement, UsageDay
from tests.factories import add_contract, add_reading, bill_now, holds, load_catalog, point
from tests.support.corrections import found
from tests.support.usage_files import (
    P,
    daily,
    daily_name,
    deliver,
    message,
    month_of,
    monthly,
    monthly_name,
    tepco,
    zipped,
)

pytestmark = pytest.mark.django_db

ONES = ["1"] * 48
SMALL = monthly(month_of(days=2))


@pytest.fixture
def contract(today):
    today("2024-12-10")
    load_catalog()
    return add_contract()


def in_force():
    """The current readings, and the current days that have any value."""
    readings = Reading.objects.current().values_list("supply_point__number", "start_on", "end_on", "kwh")
    days = UsageDay.objects.order_by("supply_point", "day", "standing", "-revision")
    days = days.distinct("supply_point", "day", "standing").values_list("supply_point__number", "day", "slots", "wh")
    return sorted(readings), sorted(day for day in days if day[2] != [None] * 48)


def stored():
    return [model.objects.count() for model in (Source, Statement, Reading, UsageDay)]


def after(*files):
    with transaction.atomic():
        for file in files:
            deliver(*file)
        state, rows = in_force(), stored()
        for file in files:
            deliver(*file)
        assert stored() == rows
        transaction.set_rollback(True)
    return state


def billed():
    return [bill["kwh"] for bill in bill_now()]


def test_the_months_total_is_billed_and_without_one_the_half_hours_are(contract):
    add_contract(2)
    assert "61 added" in deliver(monthly(month_of(), month_of(point(2), total=None))).out
    assert billed() == [260, 259]


@pytest.mark.parametrize(
    "text",
    [
        month_of(total=None, slots=["", *ONES[1:]]),
        month_of(total=None, slots=[None, *ONES[1:]]),
        month_of(total=None, slots=ONES[1:]),
        re.sub("<JPMR00013><JP06423>20241120.*?</JPMR00013>", "", month_of(total=None)),
        month_of(days=0),
        month_of().replace("<JP06404>1", "<JP06404>2"),
    ],
    ids=["empty", "no value", "no row", "no day", "not given", "partial supply with no share"],
)
def test_what_is_missing_holds_the_bill_and_is_never_zero(contract, text):
    assert re.search("half-hour missing|gave no data", deliver(monthly(text)).out)
    assert (billed(), holds()) == ([], [(1, "2024-12", "missing_usage")])


def test_partial_supply_is_billed_by_our_share(contract):
    text = month_of().replace("<JP06404>1", "<JP06404>2").replace("<JP06426>", "<JP06427>100</JP06427><JP06426>")
    deliver(monthly(text.replace("<JP06424>", "<JP06425>0.07</JP06425><JP06424>")))
    assert billed() == [100] and UsageDay.objects.first().wh == 48 * 70


def test_daily_usage_is_never_billed_and_never_replaces_confirmed(contract):
    deliver(daily({P: [None, *ONES[1:]]}), daily_name())
    assert UsageDay.objects.values_list("standing", "slots", "wh").get() == ("provisional", [None] + [1000] * 47, None)
    deliver(monthly(month_of(total=None, days=29)))
    deliver(daily({P: ONES}), daily_name(1))
    assert billed() == []
    deliver(monthly(month_of(total=None)), monthly_name(1))
    deliver(daily({P: ["2"] * 48}), daily_name(2))
    assert billed() == [259]


def test_an_update_under_an_issued_bill_opens_a_correction_and_a_lower_one_does_not(contract):
    deliver(monthly(month_of()), monthly_name(1))
    bill_now()
    deliver(monthly(month_of(total=200)), monthly_name(0))
    assert found() == []
    deliver(monthly(month_of(total=300)), monthly_name(2))
    assert [(one.old_kwh, one.kwh) for one in found()] == [(260, 300)]
    assert list(Reading.objects.order_by("revision").values_list("kwh", flat=True)) == [200, 260, 300]


@pytest.mark.parametrize("seed", range(4))
def test_in_every_order_each_supply_point_ends_with_its_highest_update_alone(seed):
    random = Random(seed)

    def any_month(number):
        slots = [random.choice(["0.1", "0.2", ""]), *ONES[1:]]
        first, days, total = f"2024-11-1{random.randrange(2)}", random.randrange(4), random.choice([None, 1, 2])
        return month_of(number, total=total, slots=slots, first=first, days=days)

    updates = [{point(n): any_month(point(n)) for n in random.sample(range(12), 10)} for _update in range(3)]
    files = [(monthly(*points.values()), monthly_name(update)) for update, points in enumerate(updates)]
    expected = after((monthly(*(updates[0] | updates[1] | updates[2]).values()),))
    for order in permutations(files):
        assert after(*order) == expected


def test_a_day_split_over_files_is_put_together_and_replaced_whole_in_every_order():
    old = daily({P: ["9"] * 48, point(2): ONES}), daily_name(0)
    morning = daily({P: [None, *ONES[1:]]}, slots=range(24)), daily_name(1, 1)
    evening = daily({P: ["2"] * 48}, slots=range(23, 48)), daily_name(1, 2)
    day = date(2024, 12, 9)
    expected = [(P, day, [None] + [1000] * 22 + [2000] * 25, None), (point(2), day, [1000] * 48, 48000)]
    for order in permutations([old, morning, evening]):
        assert after(*order) == ([], expected)


def test_a_message_sent_again_in_any_wrapping_does_not_undo_what_staff_entered(contract):
    text = monthly(month_of())
    deliver(text)
    add_reading(contract, 270)
    for again in [(text,), (text, "renamed"), (zipped({f"../{monthly_name()}": text}), "download.zip")]:
        assert " 0 added, 31 already there" in deliver(*again).out
    assert billed() == [270]


def test_a_new_message_with_no_update_number_is_the_latest_word_and_says_so():
    deliver(SMALL, monthly_name(5))
    assert "has no update number" in deliver(monthly(month_of(days=2, total=7)), "renamed").out
    assert Reading.objects.current().get().kwh == 7


@pytest.mark.django_db(transaction=True)
def test_two_imports_of_one_file_at_once_store_it_once():
    def run(_number):
        try:
            return deliver(SMALL).out
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        assert sorted(" 3 added" in out for out in pool.map(run, range(2))) == [False, True]
    assert stored() == [1, 1, 1, 2]


def moved_last(name, parent, text):
    return re.sub(f"(<{name}>[^<]*</{name}>)(.*?)(</{parent}>)", r"\2\1\3", text)


FORMS = {
    "zip": lambda text: zipped({"folder/message.xml": text, "__MACOSX/._message.xml": "\0"}),
    "indented": lambda text: text.replace("><", ">\r\n  <"),
    "namespace": lambda text: text.replace("<SBD-MSG>", '<SBD-MSG xmlns="urn:example">'),
    "prefix": lambda text: re.sub("<(/?)JP0", r"<\1a:JP0", text).replace("<SBD-MSG>", '<SBD-MSG xmlns:a="urn:a">'),
    "unknown elements": lambda text: text.replace("<JP06", "<NEW><JP06424>9</JP06424></NEW><JP06"),
    "bare slot codes": lambda text: text.replace("<JP06219>0", "<JP06219>"),
    "other order": lambda text: moved_last("JP00002", "JPTRM", moved_last("JP06219", "JPMR0001[04]", text)),
    "mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "Shift_JIS": lambda text: text.replace("UTF-8", "Shift_JIS").encode("cp932"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_message_gives_the_same_usage(form):
    rising = [f"0.{n:02}" for n in range(48)]
    texts = monthly(month_of(days=2, slots=rising)), daily({P: rising, point(2): ONES})
    readings, days = after(*((FORMS[form](text), "file") for text in texts))
    assert readings == [(P, date(2024, 11, 10), date(2024, 11, 12), 260)]
    assert [day[2] for day in days] == [list(range(0, 480, 10))] * 3 + [[1000] * 48]


def test_a_daily_message_too_large_for_memory_is_turned_round_on_disk(monkeypatch):
    monkeypatch.setattr(occto_daily, "_HELD", 50)
    deliver(daily({point(n * 251): [f"{n}.{slot:03}" for slot in range(48)] for n in range(9)}), daily_name())
    assert [day[2] for day in in_force()[1]] == [[n * 1000 + slot for slot in range(48)] for n in range(9)]


REFUSED = {
    "unsupported_message: .*high-voltage": message("1210"),
    "unsupported_message: .*meter exchange": message("1320"),
    "unsupported_message: .*single half-hour": message("1110"),
    "unknown_format": "<html></html>",
    "mixed_messages": SMALL.replace("</JPMGRP>", "<JPTRM><JP00002>1120</JP00002></JPTRM></JPMGRP>"),
    "damaged_file: .*cut off": monthly(*(month_of(point(n), days=1) for n in range(150)))[:-30],
    "damaged_file: This zip": zipped({"a.xml": SMALL})[:-30],
    "unsupported_file: .*b.csv": zipped({"a.xml": SMALL, "b.csv": "a,b"}),
    "xml_entities": SMALL.replace("<SBD-MSG>", '<!DOCTYPE a [<!ENTITY b "c">]><SBD-MSG>'),
    "too_deep": SMALL.replace("<JP06404>", "<a>" * 28 + "</a>" * 28 + "<JP06404>"),
    "too_large: One XML record": SMALL.replace("<JP06404>", " " * 8_100_000 + "<JP06404>"),
    "too_large: This unpacks": zipped({"a.xml": SMALL + " " * 11_000_000}),
    "missing_value: JP06116": daily({P: ONES}, day=""),
    "invalid_value: JP06219": daily({P: ONES}).replace("<JP06219>48", "<JP06219>49"),
}


@pytest.mark.parametrize("problem", REFUSED)
def test_a_file_that_cannot_be_taken_is_refused_by_name_and_none_of_it_is_kept(problem):
    assert re.match(f"FILE:1: {problem}", deliver(REFUSED[problem], status=1).err)
    assert stored() == [0, 0, 0, 0]


def test_a_fault_refuses_its_supply_point_by_number_and_day_and_the_others_are_kept():
    twice = month_of(point(3), days=1, slots=[*ONES, "2"]).replace("<JP06219>49", "<JP06219>48")
    text = monthly(month_of(point(2), days=1, slots=["-1"]), twice, month_of("3.00E+20"), month_of(days=1))
    errors = deliver(text, status=1).err + deliver(daily({P: ONES, point(4): "x" * 48}), daily_name(), status=1).err
    assert [tuple(line.split(": ")[1:3]) for line in errors.splitlines()] == [
        ("negative_usage", f"{point(2)}.2024-11-10.JP06424"),
        ("conflicting_usage", f"{point(3)}.2024-11-10"),
        ("damaged_number", "JP06400"),
        ("invalid_number", f"{point(4)}.23:30.JP06125"),
    ]
    assert [day[0] for day in in_force()[1]] == [P, P]


def test_a_total_that_overlaps_a_reading_in_part_is_refused(contract):
    add_reading(contract)
    assert f"overlapping_reading: {P}: " in deliver(SMALL, status=1).err


def test_the_watched_folder_knows_messages_and_kurashi_tepco(tmp_path):
    (tmp_path / monthly_name().replace("xml", "zip")).write_bytes(zipped({"message": SMALL}))
    (tmp_path / daily_name(3)).write_text(daily({P: ONES}))
    (tmp_path / "download.csv").write_bytes(tepco().encode("cp932"))
    empty_folder(tmp_path, now=timezone.now() + timedelta(minutes=2), today=clock.today)
    assert sorted(Import.objects.values_list("kind", "added")) == [("usage", 1), ("usage", 1), ("usage", 3)]
    assert set(Source.objects.values_list("update_number", flat=True)) == {0, 3, None}
    assert UsageDay.objects.get(day="2024-12-01").slots == [250] * 48
