"""What a customer can ask for on a contract. Each can be a dry run, which gives its consequence."""

from collections.abc import Callable
from typing import Any

from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy
from rest_framework import serializers as s

from kenshin.api.fields import Day, Input, Output, Previewable
from kenshin.api.registry import Call, Scope, endpoint, grant
from kenshin.api.v1.contracts import Change, contract_with
from kenshin.api.v1.customers import NewBankAccount, new_account
from kenshin.api.v1.plans import plan_coded
from kenshin.common.addresses import Address
from kenshin.common.refusal import Refusal
from kenshin.contracts import models
from kenshin.contracts.eligibility import check_not_future
from kenshin.contracts.operations import changes, payment, supply
from kenshin.contracts.operations.premises import MAX_REASON, Outcome, Request
from kenshin.contracts.parsing import Names
from kenshin.contracts.timeline.items import describe_items
from kenshin.tariffs.models import Option

WRITE = Scope("contracts:write", gettext_lazy("Make and withdraw contract changes"))
TERMINATE = Scope("contracts:terminate", gettext_lazy("Warn and terminate"))
CORRECT = grant(Scope("contracts:correct", gettext_lazy("Correct the past of contracts")), "contracts.correct")
ADD, MAY_TERMINATE = "contracts.add_change", "contracts.terminate"


def size_input(advice: str = "", *, required: bool = False) -> s.CharField:
    help_text = f"Such as `30A`, `8kVA` or `0.5kW`. A bare number is in the plan's unit. {advice}".strip()
    return s.CharField(required=required, allow_blank=not required, max_length=20, help_text=help_text)


class Effect(Output):
    contract = s.IntegerField(help_text="A change can reach other contracts at the premises.")
    field = s.CharField(help_text="Such as `plan`, `amperes`, `size`, `option`, `payment`, `end_on` or `fee`.")
    code = s.CharField(help_text="The option or the kind of change concerned, if any.")
    on = Day()
    name = s.CharField()
    old = s.CharField()
    new = s.CharField()


class Consequence(Output):
    dry_run = s.BooleanField()
    change = Change()
    fee = s.IntegerField(help_text="Mid-term fees that arise, less those that fall away.")
    effects = Effect(many=True, help_text="Everything that differs, in words for the customer.")


class Reasoned(Input):
    reason = s.CharField(required=False, allow_blank=True, max_length=MAX_REASON)


class Withdrawal(Reasoned):
    correction = s.BooleanField(
        required=False, help_text="Reach into the past. It needs a `reason` and the scope `contracts:correct`."
    )


class Dated(Withdrawal):
    received_on = Day(required=False, help_text="By default, today.")
    effective_on = Day(required=False, help_text="By default the next metering day; for how bills are paid, at once.")
    accept_unusual = s.BooleanField(required=False, help_text="Take a date that is refused as `implausible_date`.")


class JoinRider(Dated):
    plan = s.CharField(max_length=50, help_text="The rider.")
    agree = s.BooleanField(default=False, help_text="The customer gives up what it excludes, and accepts any fee.")
    agreed_day = s.BooleanField(default=False, help_text="Start off a metering day. It needs a `reason`.")


class ChangePlan(Dated):
    plan = s.CharField(max_length=50)
    size = size_input("A plan that is sized otherwise needs it. Without it, the contract keeps its size.")
    year_round = s.BooleanField(default=False, help_text="The customer confirms year-round use.")


class ChangeAmperes(Dated):
    amperes = s.IntegerField()


class ChangeSize(Dated):
    size = size_input(required=True)


class EndOption(Dated):
    option = s.CharField(max_length=50)


class StartOption(EndOption):
    gas = s.BooleanField(default=False, help_text="The premises have a gas plan, to be billed together.")


class ChangePayment(Dated):
    payment_method = s.ChoiceField(models.PaymentMethod.values)
    bank_account = NewBankAccount(required=False)


class Switch(Dated):
    enabled = s.BooleanField()


class OnDay(Dated):
    effective_on = Day()


class MoveOutRequest(OnDay):
    address = s.CharField(
        required=False,
        allow_blank=True,
        max_length=200,
        help_text="Where post goes from that day, with any postcode.",
    )


def request_of(call: Call) -> Request:
    if call.data.get("correction"):
        call.require(*CORRECT)
    names = ("received_on", "effective_on", "reason", "correction", "accept_unusual")
    given = {name: call.data[name] for name in names if name in call.data}
    check_not_future(given.get("received_on", call.today), today=call.today, field="received_on")
    return Request(today=call.today, by=call.by, **given)


def consequence(call: Call, outcome: Outcome, *, made: bool = True) -> dict[str, Any]:
    """`made` says that the change is a new one, which a dry run leaves without an id."""
    effects = [
        {"contract": amendment.contract_id, **item, **words._asdict(), "name": words.label}
        for amendment in outcome.amendments
        for item, words in zip(amendment.items, describe_items(amendment.items, call.catalog), strict=True)
    ]
    items = [item for amendment in outcome.amendments for item in amendment.items]
    fee = sum(item["new"] - item["old"] for item in items if item["field"] == "fee")
    if made and call.dry_run:
        outcome.change.pk = None
    return {"dry_run": call.dry_run, "change": outcome.change, "fee": fee, "effects": effects}


def _request(name: str, body: type[Input]) -> Callable[[Callable[..., object]], Callable[..., object]]:
    return endpoint(f"POST contracts/<int:id>/{name}/", WRITE, ADD, query=Previewable, body=body, answer=Consequence)


def _do(call: Call, id: int, operation: Callable[..., Outcome], *given: str, **values: Any) -> object:
    """Call an operation with `values`, and with the fields of the body that are `given` under their own names."""
    values |= {name: call.data[name] for name in given}
    return consequence(call, operation(contract=contract_with(id), request=request_of(call), **values))


def _option(call: Call) -> Option:
    try:
        return Names(call.catalog).option(call.data["option"])
    except Refusal as refusal:
        raise Refusal(refusal.code, refusal.message, place=("option",)) from None


@_request("join-rider", JoinRider)
def join_rider(call: Call, id: int) -> object:
    """Join a rider, from a metering day."""
    return _do(call, id, changes.join_rider, "agree", "agreed_day", rider=plan_coded(call, call.data["plan"]))


@_request("leave-rider", Dated)
def leave_rider(call: Call, id: int) -> object:
    """Return to the rider's base plan, from a metering day."""
    return _do(call, id, changes.leave_rider)


@_request("change-plan", ChangePlan)
def change_plan(call: Call, id: int) -> object:
    """Move to another base plan."""
    plan = plan_coded(call, call.data["plan"])
    return _do(call, id, changes.change_plan, "year_round", plan=plan, size=call.data.get("size", ""))


@_request("change-size", ChangeSize)
def change_size(call: Call, id: int) -> object:
    """Change the contract's size: its current, capacity or power."""
    return _do(call, id, changes.change_size, "size")


@_request("change-amperes", ChangeAmperes)
def change_amperes(call: Call, id: int) -> object:
    """Change the contract current.

    It is `change-size` with a size in amperes.
    """
    return _do(call, id, changes.change_amperes, "amperes")


@_request("start-option", StartOption)
def start_option(call: Call, id: int) -> object:
    """Start an option."""
    return _do(call, id, changes.start_option, "gas", option=_option(call))


@_request("end-option", EndOption)
def end_option(call: Call, id: int) -> object:
    """End an option, with any mid-term fee."""
    return _do(call, id, changes.end_option, option=_option(call))


@_request("gas-plan", Switch)
def record_gas_plan(call: Call, id: int) -> object:
    """Record that a gas plan starts or ends at the premises."""
    return _do(call, id, changes.record_gas_plan, gas=call.data["enabled"])


@_request("payment-method", ChangePayment)
def change_payment_method(call: Call, id: int) -> object:
    """Change the payment method.

    A debit or card waits until its set-up is confirmed, and the earlier method stays until then.
    """
    method, account = call.data["payment_method"], new_account(call.data)
    return _do(call, id, payment.change_payment_method, method=method, bank_account=account)


@_request("paper-slip", Switch)
def set_paper_slip(call: Call, id: int) -> object:
    """Start or end the mailed paper slip."""
    return _do(call, id, payment.set_paper_slip, paper=call.data["enabled"])


@_request("combined-billing", Switch)
def set_combined_billing(call: Call, id: int) -> object:
    """Start or end collecting the bills with the customer's others."""
    return _do(call, id, payment.set_combined_billing, together=call.data["enabled"])


@_request("move-start", OnDay)
def move_start(call: Call, id: int) -> object:
    """Move the first day of supply."""
    return _do(call, id, supply.move_start)


@_request("move-out", MoveOutRequest)
def move_out(call: Call, id: int) -> object:
    """End the supply.

    `effective_on` is the first day without it. A second move-out replaces the first.
    """
    return _do(call, id, supply.move_out, forward_to=Address(text=call.data.get("address", "")))


@_request("switch-out", OnDay)
def switch_out(call: Call, id: int) -> object:
    """End the supply because another retailer takes it over.

    It is `move-out`, recorded and confirmed as a switch.
    """
    return _do(call, id, supply.switch_out)


@endpoint("POST changes/<int:id>/withdraw/", WRITE, ADD, query=Previewable, body=Withdrawal, answer=Consequence)
def withdraw_change(call: Call, id: int) -> object:
    """Call off a change before it takes effect, and the changes that rested on it.

    One of the retailer's own decisions, such as a termination, also needs a `reason` and `contracts:terminate`.
    """
    change, request = get_object_or_404(models.Change, pk=id), request_of(call)
    if change.kind in models.Change.DECISIONS and not request.correction:
        call.require(TERMINATE, MAY_TERMINATE)
    return consequence(call, changes.withdraw_on_request(change=change, request=request), made=False)


@endpoint("POST changes/<int:id>/confirm-setup/", WRITE, ADD, query=Previewable, body=Dated, answer=Consequence)
def confirm_payment_setup(call: Call, id: int) -> object:
    """Record that the bank or the card company has set a payment method up."""
    change = get_object_or_404(models.Change, pk=id)
    return consequence(call, payment.confirm_payment_setup(change=change, request=request_of(call)), made=False)
