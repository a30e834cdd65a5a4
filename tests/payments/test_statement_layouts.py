"""Statements in the shapes that banks' websites give. The rows are invented."""

# ruff: noqa: E501

import io
from datetime import date

import openpyxl
import pytest

from kenshin.common.imports import Report
from kenshin.common.refusal import Refusal
from kenshin.common.tables import open_table
from kenshin.common.uploads import spooled
from kenshin.payments.receipts.table import PAYMENTS
from kenshin.payments.receipts.websites.cells import payer_in, wording
from kenshin.payments.receipts.websites.columns import STATEMENT
from kenshin.payments.receipts.websites.reading import read_statement

DAY = date(2024, 12, 20)
PLAIN = "日付,摘要,入金,出金\n"
BANKS = {
    "MUFG": """日付,摘要,摘要内容,支払い金額,預かり金額,差引残高,メモ,未資金化区分,入払区分
2024/12/20,振込９,ミホン　タロウ,,"9,088","109,088",家賃,,振替入金
2024/12/23,口座振替３,ﾃﾞﾝﾜ,500,,"108,588",,,振替支払い""",
    "MUFG for companies": """金融機関コード,取引日,入払区分,取引金額,振込依頼人名,摘要
0005,061220,1,9088,ﾐﾎﾝ ﾀﾛｳ,振込
0005,061223,2,500,,手数料""",
    "SMBC": """年月日,お引出し,お預入れ,お取り扱い内容,残高,メモ,ラベル
R06.12.23,500,,カード手数料,108588,,
R06.12.20,,9088,パソコン振込　ミホン　タロウ,109088,,""",
    "Mizuho": """店名,見本支店
照会期間,2024.12.01,2024.12.28

明細通番,日付,お引出金額,お預入金額,残高,お取引内容
1,2024.12.20,-,"\\9,088","\\109,088",振込 ﾐﾎﾝ ﾀﾛｳ
2,2024.12.23,"\\500",-,"\\108,588",手数料
合計,,500,"9,088",,
以上""",
    "Resona": """レコード区分,年,月,日,時,分,連絡先名,取引名,取扱日付　年,取扱日付　月,取扱日付　日,金額,取引後残高,摘要,コメント
明細,2024,12,28,9,30,見本電力,入金,2024,12,20,9088,109088,振込　ﾐﾎﾝ ﾀﾛｳ,
明細,2024,12,28,9,30,見本電力,支払,2024,12,23,500,108588,手数料,
合計,2024,12,28,9,30,見本電力,入金,2024,12,28,9088,,,""",
    "Japan Post for companies": """取引日,入出金区分,取引内容,送金人名等,受入明細番号,取扱口数,取引金額,現在（貸付）高,EDI情報等
20241223,払出,料金,,,,500,108588,
20241220,受入,振込,ﾐﾎﾝ ﾀﾛｳ,000123,1,"9,088",109088,""",
    "Rakuten": """取引日,入出金(円),取引後残高(円),入出金内容
20241220,9088,109088,ミホン　タロウ
20241223,-500,108588,振込手数料""",
    "SBI Sumishin": """"日付","内容","出金金額(円)","入金金額(円)","残高(円)","メモ"
"2024/12/23","ATM　ゆうちょ銀行","500",,"108,588","-"
"2024/12/20","振込＊ミホン　タロウ",,"9,088","109,088","-\"""",
    "PayPay": """操作日(年),操作日(月),操作日(日),操作時刻(時),操作時刻(分),取引順番号,摘要,お支払金額,お預り金額,残高,メモ
2024,12,20,9,5,00101,振込 ミホン タロウ,,9088,109088,
2024,12,23,9,5,00101,振込手数料,500,,108588,""",
    "GMO Aozora": """日付,摘要,入金金額,出金金額,残高,メモ
20241220,振込  ミホン タロウ,9088,0,109088,
20241223,振込手数料,0,500,108588,""",
    "Sony": """お取り引き日,摘要,参考情報,お預け入れ額,お引き出し額,差し引き残高
2024年12月20日,振込 ミホン タロウ,,"9,088",,"109,088"
2024年12月23日,カード,,,500,"108,588\"""",
    "Seven": """取引日,お取引内容,お支払金額（円）,お預り金額（円）,残高（円）
2024/12/20 10:15:00,ミホン　タロウ　様,,9088,109088
2024/12/23 09:00:00,ATM,500,,108588""",
    "a regional bank": """照会口座,番号,勘定日,（起算日）,出金金額（円）,入金金額（円）,小切手区分,残高（円）,取引区分,明細区分,金融機関名,支店名,摘要
普通 0000000,001,令和6年12月23日,令和6年12月20日,,"9,088",,"109,088",振込入金,,見本銀行,本店,ﾐﾎﾝ ﾀﾛｳ
普通 0000000,002,令和6年12月23日,,500,,,"108,588",出金,,,,ﾃｽｳﾘﾖｳ
入金件数,入金合計,出金件数,出金合計,,,,,,,,,
1,9088,1,500,1,2,,,,,,,""",
    "a shinkin with no years": """照会期間,2024年12月1日～2025年1月5日
お取引日,お支払金額,お預り金額,お取引内容,残高
12月1日,,"100,000",繰越,"100,000"
12月20日,,"*9,088",ﾌﾘｺﾐﾐﾎﾝ ﾀﾛｳ,"109,088"
12月23日,*500,,ﾃｽｳﾘﾖｳ,"108,588\"""",
    "a passbook's years": f"{PLAIN}06-12-20,テレ振込 ミホン タロウ,9088,\n06-12-23,手数料,,500",
    "a name in two columns": "日付,摘要1,摘要2,区分,金額\n24/12/20,送金 ミホン,タロウ,入金,9088\n24/12/23,料金,,出金,500",
    "a date and a direction in parts": "取引年,取引月,取引日,入出金,金額[円],お取引内容（摘要）\n6,12,20,入金,9088,振込（ミホン タロウ）\n6,12,23,出金,500,料金",
    "a name among the remarks": "日付,摘要,入金,出金,備考\n2024/12/20,振込,9088,,ﾐﾎﾝ ﾀﾛｳ ｻﾏ\n2024/12/23,料金,,500,",
    "English": "Date,Description,Debit,Credit,Balance\n2024-12-20,ミホン タロウ,,9088,109088\n2024-12-23,Fee,500,,108588",
}


def read(content):
    problems = []
    report = Report("file", on_problem=lambda line, refusal: problems.append((line, refusal.code)))
    with (
        spooled([content if isinstance(content, bytes) else content.encode()]) as path,
        open_table(path, PAYMENTS, finders=[STATEMENT.recognise]) as table,
    ):
        lines = read_statement(table, report=report, today=date(2024, 12, 28))
    report.flush()
    return lines, problems, report.notes


@pytest.mark.parametrize("encoding", ["cp932", "utf-8-sig"])
@pytest.mark.parametrize("bank", BANKS)
def test_each_banks_statement_gives_its_deposit_and_its_withdrawal(bank, encoding):
    lines, problems, _notes = read(BANKS[bank].encode(encoding))

    assert [(one.day, one.yen, one.payer) for one in lines if one.yen > 0] == [(DAY, 9088, "ミホン タロウ")]
    assert [one.yen for one in lines if one.yen < 0] == [-500] and not problems


def test_a_statement_saved_as_a_workbook_is_the_same_statement():
    book = openpyxl.Workbook()
    for row in (
        ["入出金明細"],
        PLAIN.strip().split(","),
        [DAY, "振込 ﾐﾎﾝ ﾀﾛｳ", 9088],
        ["合計", None, 9088],
    ):
        book.active.append(row)
    book.save(saved := io.BytesIO())

    (one,), (other,) = read(saved.getvalue())[0], read(f'{PLAIN}R6.12.20,振込　ミホン　タロウ,"¥9,088",\n')[0]
    assert (one.day, one.yen, one.likeness) == (DAY, 9088, other.likeness)


@pytest.mark.parametrize(
    ("text", "payer"),
    [
        ("振込１", ""),
        ("振込1001ミホン", "1001ミホン"),
        ("振込ＩＢ１ ｶ)ﾐﾎﾝ", "カ)ミホン"),
        ("フリコミ 1001 ミホン", "1001 ミホン"),
        ("ﾈｯﾄ 国内 ﾐﾎﾝ", "ミホン"),
        ("見本銀行 普通預金 1234567 ミホン（依頼人名：1001 ミホン）", "1001 ミホン"),
        ("振込 IBARAKI TARO", "IBARAKI TARO"),
        ("送金 ソウキンジ テレサ", "ソウキンジ テレサ"),
        ("振込 202412-0000001-1 ミホン", "202412-0000001-1 ミホン"),
    ],
)
def test_only_the_banks_own_words_are_taken_from_a_name(text, payer):
    assert payer_in([wording(text)]) == payer


@pytest.mark.parametrize(
    ("row", "code"),
    [
        ("01/02/2024,ミホン,100,", "ambiguous_date"),
        ("06/12/24,ミホン,100,", "ambiguous_date"),
        ("12/20,ミホン,100,", "ambiguous_date"),
        ("2024/13/20,ミホン,100,", "invalid_date"),
        (",ミホン,100,", "missing_value"),
        ("2024/12/20,ミホン,9,088", "invalid_amount"),
        ("2024/12/20,ミホン,9.088,", "ambiguous_number"),
        ("2024/12/20,ミホン,タロウ,9088,5", "too_many_cells"),
    ],
)
def test_a_row_that_cannot_be_read_for_certain_is_refused(row, code):
    assert read(f"{PLAIN}{row}\n")[:2] == ([], [(2, code)])


def test_old_eras_are_read_and_a_short_year_is_reported():
    assert read(f"{PLAIN}H31.04.30,ミホン,1,\n")[0][0].day == date(2019, 4, 30)
    assert '"06-12-20" was read as 20 December 2024' in read(BANKS["a passbook's years"])[2][0]


@pytest.mark.parametrize(
    "content",
    [
        "日付,摘要,金額\n2024/12/20,ミホン,9088\n",
        "日付,摘要,金額,残高\n2024/12/20,ミホン,9088,109088\n2024/12/23,手数料,500,108588\n",
        "取引日,入金日,摘要,入金額\n2024/12/19,2024/12/20,ミホン,9088\n",
        "日付,摘要,入金額,お預り金額\n2024/12/20,ミホン,9088,1\n",
        "お客さま番号,入金日,入金額,振込依頼人名\n1001,2024/12/20,9088,ミホン\n",
        "ご利用日,ご利用先,金額\n2024/12/20,ミホン,9088\n",
    ],
)
def test_a_table_whose_columns_are_in_doubt_is_refused_whole(content):
    with pytest.raises(Refusal, match="missing_column"):
        read(content)


def test_a_statement_that_stops_inside_a_row_is_refused():
    with pytest.raises(Refusal, match="cut_off"):
        read("日付,摘要,入金,出金,残高\n2024/12/20,ミホン,90")


def test_a_dated_row_with_no_amount_is_reported():
    lines, _problems, notes = read(f"{PLAIN}2024/12/01,繰越,,\n2024/12/20,ミホン,,\n")

    assert not lines and notes == ["Rows with a date and no amount were passed over: 1. The first is line 3."]


@pytest.mark.parametrize(
    ("rows", "sums"),
    [
        (["振込,100", "手数料,5-", "手数料,(6)", "手数料,▲7", "手数料,-¥8"], [100, -5, -6, -7, -8]),
        (["入金,100", "出金,5", "入金,-100"], [100, -5, -100]),
    ],
)
def test_money_out_is_told_by_its_sign_or_its_kind(rows, sums):
    content = "日付,摘要,区分,金額\n" + "".join(f"2024/12/20,ミホン,{row}\n" for row in rows)

    assert [one.yen for one in read(content)[0]] == sums
