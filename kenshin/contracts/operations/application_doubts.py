"""What is unlikely in an application or its acceptance, and who may sell."""

from collections.abc import Iterator
from datetime import date

from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day
from kenshin.contracts.models import Application
from kenshin.contracts.plan_offers import options_of
from kenshin.contracts.visibility import agent_of, is_sales_agent
from kenshin.tariffs.queries import Catalog

USUAL_DAYS_AHEAD = 183
# A switch waits for a metering day, which can be about six weeks after the day that was asked for.
USUAL_DAYS_MOVED = 45
# The switching system takes a move-in up to this long ago.
USUAL_DAYS_PAST = 31


def name_the_agent(application: Application) -> None:
    """The documents must name the company that sold, so a sales agent's application carries theirs."""
    if application.entered_by and is_sales_agent(application.entered_by):
        application.agent = agent_of(application.entered_by)
        if application.agent is None:
            message = _(
                "Your account belongs to no sales company, and the applicant's documents must name one. "
                "Ask the retailer's support desk to add you to yours under Sales agents."
            )
            raise Refusal("agent_required", message)
    if application.agent and not application.agent.address:  # An import of contracts added it by name.
        message = _("The documents must say how to reach %(agent)s. Enter its particulars under Sales agents first.")
        raise Refusal("agent_required", message % {"agent": application.agent})


def application_doubts(application: Application, *, catalog: Catalog) -> Iterator[Refusal]:
    yield from far_start(application.start_on, today=application.received_on)
    yield from other_plans_options(application, catalog=catalog)


def far_start(start_on: date, *, today: date) -> Iterator[Refusal]:
    if (start_on - today).days > USUAL_DAYS_AHEAD:
        message = _("%(day)s is more than six months away. Check the year and the month.")
        yield _doubt(message % {"day": format_day(start_on)}, field="start_on")


def other_plans_options(application: Application, *, catalog: Catalog) -> Iterator[Refusal]:
    own = options_of(application.plan, catalog=catalog, on=application.start_on)
    for option in (catalog.options[code] for code in application.options):
        if option not in own:
            message = _("%(option)s is not an option of %(plan)s, and takes nothing off its bills.")
            yield Refusal("unusual_option", message % {"option": option, "plan": application.plan}, place=("options",))


def acceptance_doubts(application: Application, *, asked_for: date, today: date) -> Iterator[Refusal]:
    """`application.start_on` is the start that is being accepted."""
    values = {"day": format_day(application.start_on), "asked": format_day(asked_for), "days": USUAL_DAYS_PAST}
    if abs((application.start_on - asked_for).days) > USUAL_DAYS_MOVED:
        yield _doubt(_("%(day)s is far from %(asked)s, which the applicant asked for.") % values, field="start_on")
    elif (today - application.start_on).days > USUAL_DAYS_PAST:
        yield _doubt(
            _("%(day)s is more than %(days)s days ago. Supply is billed from then.") % values, field="start_on"
        )
    if application.entered_by and not application.agent and is_sales_agent(application.entered_by):
        message = _(
            "A sales agent entered this application, and it names no sales company. "
            "Correct the application first, so that the contract document names it."
        )
        yield Refusal("agent_required", message)


def _doubt(message: str, *, field: str) -> Refusal:
    return Refusal("implausible_date", message, place=(field,))
