"""An application: received, with the pre-contract document; accepted, with the contract document; or rejected."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from django.conf import settings
from django.db.models import F, QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext

from kenshin.common.text import format_day
from kenshin.contracts.models import Application
from kenshin.contracts.models import Document as Kept
from kenshin.contracts.operations.applications import forget_document_delivered, record_document_delivered
from kenshin.notifications.documents import Attachment, Block, Document, Facts, Heading, Highlight, Link, Paragraph
from kenshin.notifications.kinds.base import Kind, Owed, Sweep
from kenshin.notifications.kinds.common import after, contract_of, subject_ids
from kenshin.notifications.models import Notice, Source
from kenshin.tariffs.models import Policy

Status = Application.Status


def _new(sweep: Sweep) -> QuerySet[Application]:
    return Application.objects.filter(pk__in=sweep.new(Source.APPLICATION))


def _applications(notices: Sequence[Notice]) -> list[Application]:
    found = Application.objects.select_related("plan__rider_of").in_bulk(subject_ids(notices))
    return [found[id_] for id_ in subject_ids(notices)]


def attached(document: Kept) -> Attachment:
    return Attachment(document.filename, lambda: bytes(document.pdf))


def _kept(application: Application, kind: str) -> Attachment:
    return attached(application.latest_document(kind))


def cooling_off_right() -> list[Block]:
    right = _(
        "You may cancel in writing or by email, at no cost, within %(days)s days of receiving the contract "
        "document, counting that day. The red box in the document says how."
    )
    return [Heading(_("Cooling-off")), Paragraph(right % {"days": Policy.current().cooling_off_days})]


def _particulars(application: Application) -> list[tuple[str, str]]:
    return [
        (pgettext("notice", "Place of supply"), application.address),
        (_("Plan"), str(application.plan)),
        *([(application.size_name, application.size_in_words)] if application.size_in_words else []),
    ]


class ApplicationReceived(Kind):
    name = "application_received"
    label = gettext_lazy("Application received")
    watches = [Source.APPLICATION]

    def owed(self, sweep: Sweep) -> Iterator[Owed]:
        # Its deadline is nearer than a decision's, so that it goes out first.
        deadline = after("received_on", timedelta(days=Policy.current().acknowledgement_days))
        yield Owed(_new(sweep), subject=F("pk"), application=F("pk"), customer=F("customer_id"), deadline=deadline)

    def compose(self, notices: Sequence[Notice], *, whole: bool, today: date) -> Iterator[Document]:
        lead = _("Thank you for your application. The contract is formed once we accept it, and we will tell you then.")
        document = _(
            "The document that comes with this notice sets out the prices and conditions (in Japanese). "
            "Please read it and keep it. If you did not apply, please contact us."
        )
        for application in _applications(notices):
            facts = [
                (pgettext("notice", "Applied on"), format_day(application.received_on)),
                *_particulars(application),
                (_("Planned start of supply"), format_day(application.start_on)),
            ]
            yield Document(
                _("We have received your application"),
                [Paragraph(lead), Facts(facts), Paragraph(document)],
                _kept(application, Kept.Kind.PRE_CONTRACT),
            )


class ApplicationAccepted(Kind):
    name = "application_accepted"
    label = gettext_lazy("Application accepted")
    watches = [Source.APPLICATION]

    def owed(self, sweep: Sweep) -> Iterator[Owed]:
        rows = _new(sweep).filter(status=Status.ACCEPTED)
        yield Owed(rows, subject=F("pk"), application=F("pk"), contract=F("contract_id"), deadline=after("decided_on"))

    def no_longer_owed(self, notices: Sequence[Notice], *, today: date) -> list[Notice]:
        pairs = zip(notices, _applications(notices), strict=True)
        return [notice for notice, application in pairs if application.status == Status.COOLED_OFF]

    def delivered(self, notices: Sequence[Notice]) -> None:
        for notice, application in zip(notices, _applications(notices), strict=True):
            assert notice.delivered_on
            record_document_delivered(application, delivered_on=notice.delivered_on, revision=1)

    def came_back(self, notice: Notice, *, today: date) -> None:
        assert notice.delivered_on
        forget_document_delivered(_applications([notice])[0], delivered_on=notice.delivered_on)

    def compose(self, notices: Sequence[Notice], *, whole: bool, today: date) -> Iterator[Document]:
        for notice, application in zip(notices, _applications(notices), strict=True):
            contract = contract_of(notice)
            formed = (pgettext("notice", "Date of the contract"), format_day(contract.entered_on))
            blocks: list[Block] = [
                Paragraph(_("Thank you for your application. We have accepted it, and your contract is now formed.")),
                Highlight(_("First day of supply"), format_day(contract.start_on)),
                Facts([formed, *_particulars(application)]),
            ]
            first = contract.terms.live().filter(plan=application.plan).order_by("start_on").first()
            if application.plan.rider_of and first and first.start_on > contract.start_on:
                names = {"plan": application.plan, "base": application.plan.rider_of, "day": format_day(first.start_on)}
                blocks.append(Paragraph(_("%(plan)s starts on %(day)s. Until then you are on %(base)s.") % names))
            blocks.append(Paragraph(_("Your contract document (in Japanese) comes with this notice. Please keep it.")))
            if application.email and settings.SITE_URL:
                blocks.append(
                    Link(_("Set a password for My page"), settings.SITE_URL + reverse("account_reset_password"))
                )
            if application.has_cooling_off:
                blocks += cooling_off_right()
            yield Document(_("Your contract is formed"), blocks, _kept(application, Kept.Kind.POST_CONTRACT))


class ApplicationRejected(Kind):
    name = "application_rejected"
    label = gettext_lazy("Application rejected")
    watches = [Source.APPLICATION]

    def owed(self, sweep: Sweep) -> Iterator[Owed]:
        rows = _new(sweep).filter(status=Status.REJECTED)
        yield Owed(rows, subject=F("pk"), application=F("pk"), customer=F("customer_id"), deadline=after("decided_on"))

    def compose(self, notices: Sequence[Notice], *, whole: bool, today: date) -> Iterator[Document]:
        lead = _("Thank you for your application. We are sorry that we cannot accept it.")
        closing = _("This application has formed no contract, and there is nothing to pay for it.")
        for application in _applications(notices):
            facts = Facts([(pgettext("notice", "Reason"), application.reason), *_particulars(application)])
            yield Document(_("We could not accept your application"), [Paragraph(lead), facts, Paragraph(closing)])
