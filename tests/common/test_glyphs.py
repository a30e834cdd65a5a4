import pytest

from kenshin.common.pdf.glyphs import printable


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("髙﨑 𠮷男 ㈱ ①", "髙﨑 𠮷男 ㈱ ①"),
        ("\ufa19田", "\ufa19田"),
        ("葛\U000e0100城", "葛\U000e0100城"),
        ("\U0001d400", "A"),
        ("a\u202eb\u200b\tc\r\nd", "ab c\nd"),
        ("\ue000\U0002a6d6\ud800😀", "〓〓〓〓"),
    ],
)
def test_only_what_the_font_cannot_print_is_changed(typed, printed):
    assert printable(typed) == printed
