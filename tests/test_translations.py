"""The Japanese catalog matches the source. `make messages` brings its entries up to date."""

import ast
import io
import re
from collections import defaultdict
from pathlib import Path

import pytest
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from babel.messages.pofile import read_po
from django.utils.translation.template import templatize

PACKAGE = Path(__file__).parents[1] / "kenshin"
KEYWORDS = {
    **DEFAULT_KEYWORDS,
    "gettext_lazy": None,
    "gettext_noop": None,
    "ngettext_lazy": (1, 2),
    "pgettext_lazy": ((1, "c"), 2),
    "npgettext_lazy": ((1, "c"), 2, 3),
}
PLACEHOLDER = re.compile(r"%%|%(?:\(\w+\))?[\d.]*[sdfr]|\{\w*(?:[!:][^{}]*)?\}")

# A word that the glossary has put aside, and the one to use.
INSTEAD = {
    "取り?下げ|撤回|取消": "取り消す, 取り消し",
    "スタッフ": "担当者",
    "コンソール": "管理画面",
    "月次単価": "月別単価",
    "消滅日": "解約日, 最終供給日",
    "特約": "追加プラン",
    "否認": "不承認",
    "廃止": "ご使用の終了",
    "預り金": "過入金, お預かり金",
    "お支払方法": "お支払い方法",
    "お客様|顧客": "お客さま",
    "通知期間": "予告期間",
    "記帳": "計上",
    "～": "〜",
}
KANA_OR_KANJI = "[ぁ-んァ-ヶー一-龥]"
ASCII_PUNCTUATION = re.compile(rf'{KANA_OR_KANJI}[,.:;?!()"]|(?:[,;?!("]|: |(?<!\w)\)){KANA_OR_KANJI}|[“”，．]')
# Their text goes to a terminal or to another program.
FOR_OPERATORS = re.compile(
    r"api/|.*/management/|runtime/(?!admin)|tariffs/catalog/|common/imports|notifications/bounces/imap"
)
FOR_OPERATORS_ONLY = {
    "There is no bill %(value)s. Take the number from export_bills.",
    "This is not signed with STRIPE_WEBHOOK_SECRET, or is more than five minutes old.",
}


def forms(text):
    return (text,) if isinstance(text, str) else tuple(text)


def placeholders(text):
    return set(PLACEHOLDER.findall(text)) - {"%%"}


@pytest.fixture(scope="module")
def used():
    """Each message, with the files that use it."""
    found = defaultdict(set)
    for path in PACKAGE.rglob("*"):
        if path.suffix in {".py", ".html", ".txt"} and "migrations" not in path.parts:
            source = path.read_text()
            if path.suffix != ".py":
                source = "\n".join(line.strip() for line in templatize(source).splitlines())
            messages = extract("python", io.BytesIO(source.encode()), KEYWORDS)
            for _, message, _, context in messages:
                found[context, forms(message)].add(path.relative_to(PACKAGE).as_posix())
    assert found
    return found


@pytest.fixture(scope="module")
def japanese():
    with (PACKAGE / "locale/ja/LC_MESSAGES/django.po").open("rb") as file:
        entries = [entry for entry in read_po(file) if entry.id]
    return {(entry.context, forms(entry.id)): "" if entry.fuzzy else forms(entry.string)[0] for entry in entries}


def test_every_message_is_translated(used, japanese):
    assert [message for message in used if not japanese.get(message)] == []


def test_every_translation_is_used(used, japanese):
    assert japanese.keys() - used.keys() == set()


def test_a_translation_has_the_placeholders_of_its_message(japanese):
    pairs = [(english[-1], text) for (_, english), text in japanese.items() if text]

    assert [pair for pair in pairs if placeholders(pair[0]) != placeholders(pair[1])] == []


def test_the_japanese_has_one_word_for_one_thing(japanese):
    texts = [text.replace("申込みの撤回", "") for text in japanese.values()]  # The law's term, in cooling-off.

    assert [(text, better) for word, better in INSTEAD.items() for text in texts if re.search(word, text)] == []


def test_the_japanese_on_pages_has_japanese_punctuation(used, japanese):
    on_pages = [japanese.get(key, "") for key, files in used.items() if not all(map(FOR_OPERATORS.match, files))]

    assert [text for text in on_pages if ASCII_PUNCTUATION.search(PLACEHOLDER.sub("0", text))] == []


def test_no_message_on_a_page_names_a_command_or_a_setting(used, japanese):
    """This reaches the pages that show only when something is wrong. A file's column may be named to its author."""
    named = re.compile(r"[A-Z]+_[A-Z_]+|kenshin [a-z]|Celery|\b[Ww]orkers?\b|\b(?:load|import|export|send|run)_[a-z]+")
    on_pages = [key for key, files in used.items() if not all(FOR_OPERATORS.match(file) for file in files)]

    assert [key for key in on_pages if named.search(" ".join(key[1])) and key[1][0] not in FOR_OPERATORS_ONLY] == []


def test_the_words_that_charges_hold_follow_the_same_rules():
    calls = [
        node
        for path in (PACKAGE / "tariffs").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Phrase"
    ]
    pairs = [[arg.value for arg in call.args] for call in calls if all(isinstance(a, ast.Constant) for a in call.args)]
    assert len(pairs) > 100

    # Japanese may name a thing that English leaves out, but each `fill` is given what both use.
    assert [ja for ja, en in pairs if not placeholders(ja) >= placeholders(en)] == []
    assert [ja for ja, _en in pairs if any(re.search(word, ja) for word in INSTEAD)] == []
    assert [ja for ja, _en in pairs if ASCII_PUNCTUATION.search(PLACEHOLDER.sub("0", ja))] == []
    assert [en for _ja, en in pairs if re.search(KANA_OR_KANJI, en)] == []
