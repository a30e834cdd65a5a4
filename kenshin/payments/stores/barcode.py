"""The 44 digits of a GS1-128 payment barcode, and its bars."""

from datetime import date

# Receipts for this much or more need a revenue stamp.
STAMP_FROM = 50_000
MAX_AMOUNT = 300_000

# The widths of bar, space, bar, space, bar, space for each Code 128 value.
_WIDTHS = """
    212222 222122 222221 121223 121322 131222 122213 122312 132212 221213 221312 231212 112232 122132 122231
    113222 123122 123221 223211 221132 221231 213212 223112 312131 311222 321122 321221 312212 322112 322211
    212123 212321 232121 111323 131123 131321 112313 132113 132311 211313 231113 231311 112133 112331 132131
    113123 113321 133121 313121 211331 231131 213113 213311 213131 311123 311321 331121 312113 312311 332111
    314111 221411 431111 111224 111422 121124 121421 141122 141221 112214 112412 122114 122411 142112 142211
    241211 221114 413111 241112 134111 111242 121142 121241 114212 124112 124211 411212 421112 421211 212141
    214121 412121 111143 111341 131141 114113 114311 411113 411311 113141 114131 311141 411131 211412 211214
    211232 2331112
""".split()  # noqa: SIM905
_FNC1, _START_C, _STOP = 102, 105, 106


def check_digit(digits: str) -> str:
    return str(-(3 * sum(map(int, digits[::2])) + sum(map(int, digits[1::2]))) % 10)


def number(*, issuer: str, company: str, serial: int, pay_by: date, amount: int) -> str:
    """Each slip has a serial of its own, so its reissue count is always 0."""
    digits = f"91{issuer}{company}{serial:016}0{pay_by:%y%m%d}{amount >= STAMP_FROM:d}{amount:06}"
    return digits + check_digit(digits)


def serial_of(digits: str) -> int:
    return int(digits[13:29])


def identity_of(digits: str) -> str:
    """The part that tells slips apart. The post office reports another date, and so another check digit."""
    return digits[2:30]


def caption(digits: str) -> list[str]:
    """The two lines under the bars, from which a cashier can key the number in."""
    return [f"(91){digits[2:8]}-{digits[8:30]}", f"{digits[30:36]}-{digits[36]}-{digits[37:43]}-{digits[43]}"]


def bars(digits: str) -> list[int]:
    """The widths in modules of bars and spaces in turn, in code set C."""
    values = [_FNC1, *(int(digits[at : at + 2]) for at in range(0, len(digits), 2))]
    check = (_START_C + sum(place * value for place, value in enumerate(values, 1))) % 103
    return [int(width) for value in (_START_C, *values, check, _STOP) for width in _WIDTHS[value]]
