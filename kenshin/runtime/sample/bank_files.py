"""The files that the demo's bank and collector send."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple


class Sent(NamedTuple):
    """A transfer to the retailer."""

    day: date
    amount: int
    payer: str
    code: str = ""
    edi: str = ""
    serial: str = ""
    cancels: bool = False


def debit_result(request: bytes, codes: Mapping[int, str]) -> bytes:
    """The answer to a request with line breaks: all paid, but for the customer numbers that have a code."""
    header, *records, trailer, end = request.splitlines()
    records = [one[:111] + codes.get(int(one[91:111]), "0").encode() + one[112:] for one in records]
    paid = [int(one[80:90]) for one in records if one[111:112] == b"0"]
    failed = [int(one[80:90]) for one in records if one[111:112] != b"0"]
    totals = f"{len(paid):06}{sum(paid):012}{len(failed):06}{sum(failed):012}".encode()
    return b"\r\n".join([header, *records, trailer[:19] + totals + trailer[55:], end, b""])


def statement(transfers: Sequence[Sent]) -> bytes:
    def era(day: date) -> str:
        return f"{day.year - 2018:02}{day:%m%d}"

    first, last = min(one.day for one in transfers), max(one.day for one in transfers)
    received, cancelled = ([one.amount for one in transfers if one.cancels == flag] for flag in (False, True))
    records = [
        f"1010{era(last)}{era(first)}{era(last)}0999{'ﾐﾎﾝ':15}001{'ﾎﾝﾃﾝ':15}11234567ﾐﾎﾝﾃﾞﾝﾘﾖｸ(ｶ",
        *(
            f"2{one.serial:6}{era(one.day) * 2}{one.amount:010}{0:010}{one.code and one.code.zfill(10):10}"
            f"{one.payer:48}{'ﾚｲｼﾞ':15}{'ｴｷﾏｴ':15}{'1' * one.cancels:1}{one.edi}"
            for one in transfers
        ),
        f"8{len(received):06}{sum(received):012}{len(cancelled):06}{sum(cancelled):012}",
        "9",
    ]
    return b"".join(record.encode("cp932").ljust(200) + b"\r\n" for record in records)


def store_row(type_: str, barcode: str, day: date) -> dict[str, object]:
    return {
        "種別": type_,
        "収納日": f"{day:%Y%m%d}",
        "収納時刻": "0944",
        "バーコード情報": f"EAN{barcode}",
        "金額": int(barcode[37:43]),
        "コンビニ本部コード": "999",
        "コンビニ名": "みほんマート",
        "コンビニ店舗コード": "010001",
    }
