"""Contract documents as PDFs: one customer's particulars, then the important matters. Always in Japanese."""

from collections.abc import Collection, Sequence
from datetime import date
from pathlib import Path
from typing import Any

from django.utils import translation

from kenshin.common import pdf
from kenshin.common.text import format_day, listed
from kenshin.contracts.addressing import PostTo, post_for, post_for_application
from kenshin.contracts.documents.matters import current_matters, writer_for
from kenshin.contracts.documents.prices import option_terms
from kenshin.contracts.models import (
    Agent,
    Application,
    Contract,
    Customer,
    Document,
    ImportantMatters,
    PaymentMethod,
    Terms,
)
from kenshin.contracts.own_prices import own_catalog
from kenshin.contracts.plan_offers import options_of
from kenshin.contracts.timed_options import with_timed_ends
from kenshin.tariffs.models import Logo, Option, Plan, Policy, Retailer
from kenshin.tariffs.queries import Catalog

TEMPLATE = Path(__file__).with_name("document.typ")
BEFORE_SIGNING = ("applying", "switching")

Rows = list[tuple[str, str]]


@translation.override("ja")
def render_pre_contract(application: Application, *, reissue: Document | None = None) -> bytes:
    """`reissue` is the unsaved later revision that this is for."""
    issued_on = reissue.issued_on if reissue else application.received_on
    rows = [
        *([("お申込者", application.name)] if application.billing_name else []),
        ("お申込日", format_day(application.received_on)),
        ("お申込みの方法", application.get_channel_display()),
        ("供給地点特定番号", application.supply_point),
        ("需要場所", str(application.place)),
        ("供給開始予定日", format_day(application.start_on)),
        ("料金プラン", application.plan.name),
        *_size_rows([application]),
        ("供給方式・電圧", application.get_wiring_display()),
        ("周波数", f"{application.frequency}Hz"),
        ("オプション", _options(application.options)),
        *_other_options(application.options, plan=application.plan, on=application.received_on),
        ("お支払方法", _payment(application, on=application.received_on)),
        ("電磁的方法による交付", _consent(application.customer or application)),
    ]
    return _render(
        application.matters,
        title="契約締結前交付書面（重要事項説明書）",
        lead="電気事業法第2条の13に基づき、供給条件をご説明する書面です。よくお読みのうえ、大切に保管してください。",
        reference=f"申込番号 {application.number}",
        issued_on=issued_on,
        **_addressed(post_for_application(application, on=issued_on)),
        particulars=[*_reissued(reissue), ("お申込みの内容", rows), *_agent(application.agent)],
    )


@translation.override("ja")
def render_post_contract(
    application: Application,
    contract: Contract,
    matters: ImportantMatters,
    *,
    today: date,
    reissue: Document | None = None,
) -> bytes:
    """`reissue` is the unsaved later revision that this is for."""
    cools_off = application.has_cooling_off and (reissue is None or reissue.restarts_cooling_off)
    rows = [
        ("契約年月日", format_day(contract.entered_on if reissue else today)),
        ("お申込みの方法", application.get_channel_display()),
        *_contract_rows(contract, from_day=contract.start_on),
        ("お支払方法", _payment(application, on=application.received_on)),
    ]
    if application.has_cooling_off and (seller := application.entered_by):
        rows.append(("担当者", f"{seller.last_name} {seller.first_name}".strip() or seller.get_username()))
    if application.has_cooling_off and not cools_off:
        rows.append(
            ("クーリング・オフ", "期間は終了しています。この書面の再発行により、あらためて始まることはありません。")
        )
    return _render(
        matters,
        title="契約締結後交付書面（ご契約内容のお知らせ）",
        lead="次のとおりご契約が成立しました。電気事業法第2条の14に基づく書面ですので、大切に保管してください。",
        reference=f"申込番号 {application.number}",
        issued_on=today,
        **_addressed(post_for(contract, on=today)),
        particulars=[*_reissued(reissue), ("ご契約の内容", rows), *_agent(application.agent)],
        cooling_off=_cooling_off() if cools_off else None,
        without=BEFORE_SIGNING,
    )


@translation.override("ja")
def render_terms(contract: Contract, *, today: date, on: date | None = None) -> bytes:
    """The whole terms of any contract, imported ones too, for a customer who is owed more than the changed items.

    They are those of the plan that it is `on` that day, by default today, with every announced price.
    """
    day = max(min(on or today, contract.last_day or date.max), contract.start_on)
    terms = contract.terms.on(day).get()
    application = Application.objects.filter(contract=contract).first()
    # An imported contract was formed elsewhere, on a day that is not known here.
    formed = [("契約年月日", format_day(contract.entered_on))] if application else []
    rows = [*formed, *_contract_rows(contract, from_day=day), ("お支払方法", _payment(terms, on=day))]
    return _render(
        current_matters(terms.plan, today=today, catalog=own_catalog(contract, day, Catalog())),
        title="ご契約内容と供給条件",
        lead=f"{format_day(day)}時点のご契約について、供給条件のすべてを記載した書面です。大切に保管してください。",
        reference=f"お客さま番号 {contract.customer.number}",
        issued_on=today,
        **_addressed(post_for(contract, on=today)),
        particulars=[("ご契約の内容", rows), *_agent(application.agent if application else None)],
        without=BEFORE_SIGNING,
    )


def _reissued(reissue: Document | None) -> list[tuple[str, Rows]]:
    if reissue is None:
        return []
    replaced = reissue.application.latest_document(reissue.kind)
    standing = f"{format_day(replaced.issued_on)}発行の書面に代わるものです。"
    if reissue.kind == Document.Kind.POST_CONTRACT:
        standing += "供給条件はご契約時のものです。その後の改定は、別途のお知らせをご覧ください。"
    corrected = "\n".join(f"{label}：{old} → {new}" for label, old, new in reissue.corrected_rows)
    rows = [("この書面について", standing), ("理由", reissue.reason), ("訂正した事項", corrected)]
    return [(f"再発行（第{reissue.revision}版）", [row for row in rows if row[1]])]


def _addressed(post: PostTo) -> dict[str, Any]:
    return {"name": post.name, "address": str(post.address)}


def _render(
    matters: ImportantMatters, *, reference: str, issued_on: date, without: Collection[str] = (), **parts: Any
) -> bytes:
    retailer = Retailer.current()
    data = {
        "issuer": {field: getattr(retailer, field) for field in ("name", "address", "registration", "phone")},
        "reference": reference,
        "edition": str(matters),
        "issued_on": issued_on,
        "issued_day": format_day(issued_on),
        "sections": [section for section in matters.content["ja"]["sections"] if section["key"] not in without],
    }
    return pdf.render(TEMPLATE, {"cooling_off": None} | data | parts, logo=Logo.for_pdf())


def _contract_rows(contract: Contract, *, from_day: date) -> Rows:
    ended = [("最終供給日", format_day(contract.last_day))] if contract.last_day else []
    history = list(contract.terms.live().select_related("plan").order_by("start_on"))
    shown = with_timed_ends(history, contract=contract, catalog=Catalog())
    rows = [terms for terms in shown if from_day < (terms.end_on or date.max)]
    course = [terms for terms in rows if terms.start_on <= max(from_day, contract.last_day or date.max)]
    return [
        *([("ご契約者", contract.customer.name)] if contract.billing_name else []),
        ("お客さま番号", contract.customer.number),
        ("供給地点特定番号", contract.supply_point.number),
        ("需要場所", str(contract.place)),
        ("供給開始日", format_day(contract.start_on)),
        *ended,
        ("料金プラン", _over_time(course, [terms.plan.name for terms in course])),
        *_size_rows(course),
        ("供給方式・電圧", contract.get_wiring_display()),
        ("周波数", f"{contract.frequency}Hz"),
        ("検針日", f"原則として毎月{contract.metering_day}日"),
        ("オプション", _over_time(course, [_options(terms.options) for terms in course])),
        *_other_options({code for terms in course for code in terms.options}, plan=course[0].plan, on=from_day),
        ("電磁的方法による交付", _consent(contract.customer)),
    ]


def _size_rows(course: Sequence[Any]) -> Rows:
    """For an application, or for terms that follow one another. There is no row if none of them has a size."""
    names = {each.size_name for each in course if each.size_in_words}
    values = [str(each.size) or each.size_in_words or "定めなし" for each in course]
    return [(names.pop() if len(names) == 1 else "ご契約の大きさ", _over_time(course, values))] if names else []


def _over_time(course: Sequence[Terms], values: Sequence[str]) -> str:
    """The first value, and each change that is scheduled with its day."""
    changes = zip(course[1:], values, values[1:], strict=False)
    return "\n".join([values[0], *(f"{format_day(t.start_on)}から {new}" for t, old, new in changes if new != old)])


def _options(codes: Collection[str]) -> str:
    return listed(Option.objects.filter(code__in=codes)) or "なし"


def _other_options(codes: Collection[str], *, plan: Plan, on: date) -> Rows:
    """The term and fee of options that are held, and that the plan's important matters do not describe."""
    catalog = Catalog()
    others = set(codes) - {option.code for option in options_of(plan, catalog=catalog, on=on)} if codes else ()
    if not others:
        return []
    write = writer_for(plan, today=on, catalog=catalog)
    said = [block["text"] for code in sorted(others) for block in option_terms(write, catalog.options[code])]
    return [("オプションの条件", "\n".join(said))] if said else []


def _payment(chosen: Application | Terms, *, on: date) -> str:
    """It gives the fee of a method that the price table leaves out while it is not offered."""
    waits = isinstance(chosen, Application) and chosen.payment_method in (PaymentMethod.DEBIT, PaymentMethod.CARD)
    method = chosen.get_payment_method_display() + ("（登録が済むまでは振込）" if waits else "")
    if chosen.payment_method != PaymentMethod.TRANSFER:
        catalog = own_catalog(chosen.contract, on, Catalog()) if isinstance(chosen, Terms) else Catalog()
        prices = catalog.prices_on(chosen.plan_id, on)
        fee = prices and prices.fees.get(chosen.payment_method)
        method += f"（手数料 1か月{fee:,}円）" if fee else ""
    return method + ("（検針票を郵送）" if chosen.paper else "")


def _consent(person: Application | Customer) -> str:
    return "承諾あり" if person.electronic_consent else "承諾なし（書面でお渡しします）"


def _agent(agent: Agent | None) -> list[tuple[str, Rows]]:
    if agent is None:
        return []
    rows = [
        ("名称", agent.name),
        ("所在地", agent.address),
        ("電話", agent.phone),
        ("受付時間", agent.hours),
        ("メール", agent.email),
        ("当社との関係", "当社に代わり、ご契約の媒介・代理を行います。電気は当社が供給します。"),
    ]
    return [("販売代理店", [row for row in rows if row[1]])]


def _cooling_off() -> dict[str, Any]:
    """The notice that the Specified Commercial Transactions Act wants in red, in a red box."""
    days, retailer = Policy.current().cooling_off_days, Retailer.current()
    return {
        "title": "クーリング・オフのお知らせ",
        "clauses": [
            f"この書面を受け取った日を含めて{days}日以内であれば、書面または電磁的記録（電子メールなど）により、"
            "無条件でお申込みの撤回またはご契約の解除（クーリング・オフ）ができます。その効力は、通知を発した時に生じます。",
            "クーリング・オフについて事実と異なることを告げられて誤認し、または威迫されて困惑したために行わなかった場合は、"
            f"あらためてクーリング・オフができる旨の書面を受け取った日を含めて{days}日以内であれば、行うことができます。",
            "損害賠償や違約金は請求しません。すでに電気をご使用の場合も、その料金その他の金銭は請求しません。",
            "すでにお支払いいただいた金銭は、すみやかに全額をお返しします。"
            "土地、建物その他の工作物の現状が変更されている場合は、無償で元に戻すよう請求できます。",
            "引き続き電気をご使用になるには、ほかの小売電気事業者とのご契約が必要です。",
        ],
        "recipient": f"通知先　{retailer.address}　{retailer.name}　{retailer.email}".strip(),
    }
