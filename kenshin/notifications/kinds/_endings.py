"""The end of a contract or of a rider, and its withdrawal, in sentences: the last day, the final bill, what to do."""

from collections.abc import Collection, Iterator, Sequence
from datetime import date

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from kenshin.common.calendar import DAY
from kenshin.common.text import format_day, format_yen
from kenshin.contracts.models import Amendment, Change, Contract
from kenshin.contracts.timeline.items import Item, dependant_sentence, describe_items, forwarding_sentence
from kenshin.notifications.documents import Block, Facts, Heading, Highlight, Paragraph
from kenshin.tariffs.queries import Catalog

Kind = Change.Kind
Words = tuple[str, list[Block]]


def in_words(amendment: Amendment, catalog: Catalog) -> Words | None:
    """The title and the text, if the amendment is about an ending of its own contract."""
    change = amendment.change
    if change.contract_id != amendment.contract_id:
        return None
    if change.kind in Change.ENDINGS:
        field, words = "end_on", _supply(amendment)
    elif change.kind == Kind.LEAVE_RIDER:
        field, words = "plan", _rider(amendment, catalog)
    else:
        return None
    if words is None:
        return None
    title, blocks = words
    return title, [
        *blocks,
        *side_effects(amendment.items, catalog, besides=[field]),
        Paragraph(_("If this is not what you expect, please contact us.")),
        Facts([(pgettext("notice", "Place of supply"), amendment.contract.address)]),
    ]


def _supply(amendment: Amendment) -> Words | None:
    if not (item := next((one for one in amendment.items if one["field"] == "end_on"), None)):
        return None
    was, ends_on = (day and date.fromisoformat(day) for day in (item["old"], item["new"]))
    kind, contract = amendment.change.kind, amendment.contract
    if amendment.step == Amendment.Step.WITHDRAWN or not ends_on:
        lead = _("Your supply was to end after %(last)s. That is called off.") % {"last": format_day(was - DAY)}
        blocks = [Paragraph(lead), *_supply_until(ends_on)]
        if amendment.rebill_from:
            blocks.append(Paragraph(_("We will correct the final bill that we sent you, and tell you separately.")))
        return _("The end of your contract is called off"), blocks
    if ends_on <= contract.start_on:
        return _("Your contract is cancelled"), _never_supplied(amendment)
    lead, advice = _why_and_what_to_do(kind)
    if amendment.change.is_switch:
        advice = _("From %(day)s your new retailer supplies you. If you did not ask to switch, contact us at once.")
    blocks = [Paragraph(lead), Highlight(_("Last day of supply"), format_day(ends_on - DAY))]
    if was:
        replaces = _("This replaces the last day that we gave you before, %(last)s.")
        blocks.append(Paragraph(replaces % {"last": format_day(was - DAY)}))
    blocks += final_bill(ends_on, corrected=bool(amendment.rebill_from))
    blocks += [Heading(_("What you need to do")), Paragraph(advice % {"day": format_day(ends_on)})]
    return _("The end of your contract"), blocks


def _why_and_what_to_do(kind: str) -> tuple[str, str]:
    if kind == Kind.VACATED:
        return _("We found that the premises had been vacated, and have ended the contract."), _(
            "If you still use electricity there, contact us at once: from %(day)s it may be cut off. "
            "If you have moved, please tell us your new address for the final bill."
        )
    if kind == Kind.DESIGNATED_AREA:
        return _("Your contract ends because the grid operator's island supply starts there."), _(
            "From %(day)s the grid operator supplies your area, and we cannot. "
            "Please contact the grid operator about your contract from that day."
        )
    return _("We have your request to end the supply. Thank you for having been our customer."), _(
        "If you are moving, switch off the breaker when you leave, and tell us your new address if you have not yet. "
        "To use electricity there from %(day)s on, you need a new contract."
    )


def _never_supplied(amendment: Amendment) -> list[Block]:
    if amendment.change.kind == Kind.COOLING_OFF:
        lead = _("Your contract is cancelled under the cooling-off rules. There is nothing to pay.")
    else:
        lead = _("Your contract is cancelled from its start. There is nothing to pay for electricity.")
    bills = _("No final bill will come. We will cancel any bill for electricity, and return what you paid for it.")
    advice = _(
        "We will not supply these premises. To have electricity there you need a contract with another retailer. "
        "If you were switching to us, ask your earlier retailer whether its contract goes on."
    )
    return [Paragraph(lead), Paragraph(bills), Heading(_("What you need to do")), Paragraph(advice)]


def _rider(amendment: Amendment, catalog: Catalog) -> Words | None:
    items = [one for one in amendment.items if one["field"] == "plan"]
    if len(items) != 1:
        return None
    day, old, new = date.fromisoformat(items[0]["on"]), catalog.plans[items[0]["old"]], catalog.plans[items[0]["new"]]
    if amendment.step == Amendment.Step.WITHDRAWN:
        stays = _("You were to leave %(plan)s on %(day)s. That is called off, and you stay on %(plan)s.")
        names = {"plan": new, "day": format_day(day)}
        return _("You stay on %(plan)s") % names, [Paragraph(stays % names)]
    names = {"plan": old, "base": new, "day": format_day(day)}
    return _("You are leaving %(plan)s") % names, [
        Paragraph(_("We have your request to leave %(plan)s.") % names),
        Highlight(_("Your last day on this plan"), format_day(day - DAY)),
        Paragraph(_("From %(day)s your contract is on %(base)s. Your supply goes on, and you need not apply.") % names),
        Paragraph(_("Your bills go on as usual, at the prices of %(base)s for what you use from that day.") % names),
    ]


def final_bill(ends_on: date, *, corrected: bool = False) -> list[Block]:
    if corrected:
        text = _("We have already billed days around %(last)s. We will correct those bills, and tell you separately.")
    else:
        text = _(
            "Your final bill covers what you use through %(last)s. We send it once we have the meter's reading, "
            "and you pay it as you do now."
        )
    return [Heading(_("Your final bill")), Paragraph(text % {"last": format_day(ends_on - DAY)})]


def supply_now(contract: Contract) -> list[Block]:
    return _supply_until(contract.end_on)


def _supply_until(ends_on: date | None) -> list[Block]:
    if not ends_on:
        return [Paragraph(_("Your supply and your bills go on as before. You need not do anything."))]
    return [
        Paragraph(_("Your supply still ends, as was arranged separately.")),
        Highlight(_("Last day of supply"), format_day(ends_on - DAY)),
        *final_bill(ends_on),
    ]


def side_effects(items: Sequence[Item], catalog: Catalog, *, besides: Collection[str] = ()) -> Iterator[Block]:
    """What else an ending or its withdrawal does, a sentence for each."""
    others = [item for item in items if item["field"] not in ("end_on", *besides)]
    if others:
        yield Paragraph("\n".join(_sentence(item, catalog) for item in others))


def _sentence(item: Item, catalog: Catalog) -> str:
    [described] = describe_items([item], catalog)
    names = {"day": format_day(described.on), "item": described.label, "new": described.new}
    match item["field"], bool(item["new"]):
        case "scheduled", True:
            text = _("The change that you arranged for %(day)s (%(change)s) will take place after all.")
        case "scheduled", False:
            text = _("The change that you arranged for %(day)s (%(change)s) will not take place.")
        case "fee", True:
            text = _("%(item)s: %(amount)s is added to your first bill from %(day)s.")
        case "fee", False:
            text = _("%(item)s: you do not have to pay the %(amount)s.")
        case "option", True:
            text = _("%(item)s still applies from %(day)s.")
        case "option", False:
            text = _("%(item)s no longer applies from %(day)s.")
        case "moved" | "withdrawn", _either:
            return dependant_sentence(item, catalog)
        case "forwarding", _either:
            return forwarding_sentence(item)
        case _other:
            text = _("%(item)s from %(day)s: %(new)s.")
    if item["field"] == "scheduled":
        names["change"] = str(Kind(item["code"]).label)
    elif item["field"] == "fee":
        names["amount"] = format_yen(item["new"] or item["old"])
    return text % names
