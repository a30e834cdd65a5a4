"""The call centre's last days: applications in every state, scheduled changes, a warning and a note."""

from datetime import timedelta
from typing import Any

from django.contrib.auth.models import User

from kenshin.contracts import documents
from kenshin.contracts.models import Agent, Application, BankAccount, Contract, Ground, Terms
from kenshin.contracts.operations import applications, changes, customers, payment, supply, terminations
from kenshin.contracts.operations.premises import Request
from kenshin.contracts.visibility import SALES_AGENT
from kenshin.runtime.sample import people
from kenshin.runtime.sample.state import Sample
from kenshin.tariffs.queries import Catalog

BY = "staff"


def fill(sample: Sample) -> None:
    catalog, request = Catalog(), Request(today=sample.today, by=BY)
    aqua, standard = (catalog.plans_by_code[code] for code in ("aqua-energy-100", "standard-s"))
    running = Terms.objects.on(sample.today).filter(contract__end_on=None).select_related("contract__customer")
    terms = list(running.order_by("contract")[:40])
    agent = Agent.objects.create(
        name="みほん販売株式会社", address="東京都見本区本町2-3-4", phone="0120-000-001", hours="平日 10時から18時"
    )
    agent.users.set(User.objects.filter(groups__name=SALES_AGENT, agents=None))
    by_agent = {"agent": agent, "entered_by": agent.users.first(), "channel": Application.Channel.DOOR}

    _apply(sample, plan=aqua, payment_method="card")
    _apply(sample, plan=standard, **by_agent)
    for held in [one.contract for one in terms if "long-term" in one.options][:1]:
        # A second meter beside a long-term discount, which Aqua excludes.
        same = {name: getattr(held.customer, name) for name in ("name", "kana", "email", "phone")}
        _apply(sample, plan=aqua, customer=held.customer, address=held.address, premises=held.premises, **same)
        text = "離れのメーターをアクアエナジー100にしたいとのこと。長期契約割引の終了と期中解約金をご案内済み。"
        customers.add_note(customer=held.customer, text=text, by=BY)
    accepted = _apply(sample, plan=aqua, payment_method="card", **by_agent)
    applications.accept_application(accepted, request=request, metering_day=13)
    applications.record_document_delivered(accepted, delivered_on=sample.today)
    cooled = _apply(sample, plan=standard, **by_agent)
    applications.accept_application(cooled, request=request, metering_day=4)
    applications.cool_off(cooled, request=Request(today=sample.today, by=BY, reason="はがきでお申し出がありました。"))
    why = Request(today=sample.today, by=BY, reason="供給地点特定番号とご住所が一致しないため。")
    applications.reject_application(_apply(sample, plan=standard), request=why)
    applications.withdraw_application(_apply(sample, plan=standard), request=request)

    for one in [one for one in terms if one.plan_id == standard.pk and not one.options][:1]:
        changes.join_rider(contract=one.contract, rider=aqua, request=request)
    _schedule([one.contract for one in terms], terms[0].amperes, sample, request)


def _schedule(contracts: list[Contract], amperes: int, sample: Sample, request: Request) -> None:
    first, last, later = contracts[0], contracts[-1], sample.today + timedelta(days=20)
    changes.change_amperes(contract=first, amperes=60 if amperes == 50 else 50, request=request)
    account = BankAccount(
        bank="0999", branch="101", account_type="1", account_number="7654321", account_holder=first.customer.kana
    )
    payment.change_payment_method(contract=first, method="debit", bank_account=account, request=request)
    detail = "メーターの前に荷物が置かれており、検針と点検ができません。"
    terminations.warn(contract=last, ground=Ground.BREACH, detail=detail, remedy_by=later, today=sample.today, by=BY)
    supply.move_out(contract=contracts[-2], request=Request(today=sample.today, by=BY, effective_on=later))


def _apply(sample: Sample, **fields: Any) -> Application:
    random = sample.random
    (name,) = people.japanese_names(random, 1)
    usual = {
        "name": name.written,
        "kana": name.kana,
        "email": f"{name.latin}.new@example.com",
        "supply_point": f"030001{random.randrange(10**16):016}",
        "address": people.address(random, "tokyo"),
        "start_on": sample.today + timedelta(days=random.randint(5, 25)),
        "amperes": random.choice([30, 40, 50]),
        "payment_method": "transfer",
        "channel": Application.Channel.CALL,
        "entered_by": User.objects.get(username=BY),
    }
    application = Application(consents_to_matters=True, electronic_consent=True, **usual | fields)
    digest = documents.current_matters(application.plan, today=sample.today).digest
    applications.submit_application(application, matters_digest=digest, today=sample.today)
    return application
