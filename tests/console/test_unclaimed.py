from django.urls import reverse

from kenshin.metering.models import Reading, Unclaimed
from tests.factories import add_contract, bill_now, point, with_file
from tests.support.usage_files import deliver, month_of, monthly, monthly_name

VIEW = "metering.view_reading"


def test_usage_is_listed_until_its_contract_arrives_and_is_then_billed(catalog, staff_with):
    client = staff_with(VIEW)
    add_contract(2)
    assert "with no contract: 1." in deliver(monthly(month_of(), month_of(point(2)))).out
    page = client.get(reverse("admin:unclaimed")).text
    assert point(1) in page and point(2) not in page and "Take off the list" not in page
    assert "10 November 2024 – 9 December 2024" in page
    assert "usage but no contract: 1" in client.get(reverse("admin:index")).text

    add_contract(1)

    assert not Unclaimed.objects.exists() and "but no contract" not in client.get(reverse("admin:index")).text
    assert [bill["kwh"] for bill in bill_now()] == [260, 260]


def test_the_list_is_searched_by_number_as_typed(catalog, staff_with):
    rows = "".join(f"{point(1, area)},2024-11-10,2024-12-09,1\n" for area in ("01", "03"))
    with_file("import_usage", f"supply_point,from,to,kwh\n{rows}")
    client = staff_with(VIEW)
    for asked, count in {"": 2, "０１-00": 1, "x\0": 0}.items():
        assert client.get(reverse("admin:unclaimed"), {"number": asked}).text.count("– 9 December 2024") == count


def test_a_dismissed_supply_point_keeps_its_usage_and_only_new_usage_lists_it_again(catalog, staff_with):
    deliver(monthly(month_of(days=1)))
    url = reverse("admin:unclaimed_dismiss", args=[Unclaimed.objects.get().pk])
    assert staff_with(VIEW).post(url).status_code == 403
    assert staff_with(VIEW, "metering.delete_reading").post(url).url == reverse("admin:unclaimed")
    deliver(monthly(month_of(days=1)))
    assert not Unclaimed.objects.exists() and Reading.objects.exists()
    deliver(monthly(month_of(days=1, total=2)), monthly_name(1))
    assert Unclaimed.objects.exists()
