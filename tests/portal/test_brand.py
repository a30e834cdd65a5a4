import base64

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from hypothesis import given
from hypothesis import strategies as st

from kenshin.portal.frame.colours import WHITE, contrast, palette, parse
from kenshin.tariffs.models import Brand

PNG = base64.b64decode(
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="
)


def save(client, image=None, **values):
    files = {"image": SimpleUploadedFile("logo.png", image)} if image else {}
    values = {"name": "そよかぜでんき", "colour": "#aa2255"} | values | files
    return client.post("/console/brand/", values, headers={"accept-language": "en"})


def test_the_name_logo_and_colour_set_in_the_console_reach_customers(admin_client, me):
    save(admin_client, PNG)

    assert 'alt="そよかぜでんき"' in me.get("/my/").text
    assert "--brand:#aa2255" in me.get("/brand/colours.css").text
    assert (me.get("/brand/logo").content, me.get("/brand/logo")["Content-Type"]) == (PNG, "image/png")


def test_a_logo_stays_until_it_is_removed(admin_client):
    save(admin_client, PNG)
    save(admin_client, colour="#000000")
    assert admin_client.get("/brand/logo").content == PNG

    save(admin_client, remove="on")
    assert admin_client.get("/brand/logo").status_code == 404


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"image": b"<svg xmlns='http://www.w3.org/2000/svg'/>"}, "not a whole PNG"),
        ({"image": PNG[:-5]}, "not a whole PNG"),
        ({"image": PNG * 4000}, "200 kB at most"),
        ({"colour": "red;}"}, "six digits"),
    ],
    ids=["svg", "cut short", "too big", "colour"],
)
def test_a_bad_logo_or_colour_is_refused_with_the_cure(admin_client, values, message):
    assert message in save(admin_client, **values).text
    assert not Brand.objects.exists()


@given(st.binary(min_size=3, max_size=3))
def test_text_can_be_read_whatever_the_brand_colour(colour):
    shades = {name: parse(shade) for name, shade in palette(f"#{colour.hex()}").items()}

    assert contrast(shades["brand"], shades["on-brand"]) >= 4.5
    assert min(contrast(shades["ink"], ground) for ground in (WHITE, shades["tint"])) >= 4.5


def test_a_missing_page_is_in_the_retailer_s_look_and_the_console_keeps_its_own(admin_client, catalog):
    assert "portal.css" in admin_client.get("/nothing/").text
    assert "portal.css" not in admin_client.get("/console/nothing/").text
