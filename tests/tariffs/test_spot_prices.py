from datetime import date

from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating.half_hours import MISSING
from kenshin.tariffs.spot.queries import prices_at_revisions
from tests.support.spot import store_spot

JUNE_30, JULY_1, JULY_2, JULY_3 = date(2024, 6, 30), date(2024, 7, 1), date(2024, 7, 2), date(2024, 7, 3)


def test_the_catalog_gives_the_prices_in_force_and_their_revisions_give_them_back(db, django_assert_num_queries):
    store_spot("tokyo", JUNE_30, JULY_1, 1000)
    store_spot("tokyo", JULY_1, JULY_2, [None] + [1100] * 47)
    store_spot("kansai", JULY_2, JULY_3, 900)
    store_spot("tokyo", JUNE_30, JULY_1, 1050)
    catalog = Catalog()
    with django_assert_num_queries(2):
        spot = catalog.spot("tokyo", JUNE_30, JULY_3)
        catalog.spot("tokyo", JULY_1, JULY_2)
    assert spot.sen.tolist() == [1050] * 48 + [MISSING] + [1100] * 47 + [MISSING] * 48
    assert spot.revisions == (1, 0, None)

    store_spot("tokyo", JUNE_30, JULY_3, 2000)
    assert prices_at_revisions("tokyo", start_on=JUNE_30, revisions=spot.revisions).sen.tolist() == spot.sen.tolist()
