"""Receipts and certificates of payments, for a customer who asks at the desk."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy

from kenshin.common.refusal import Refusal
from kenshin.console.base import Page
from kenshin.console.base._downloads import shown_of
from kenshin.console.base.paging import PER_PAGE
from kenshin.console.links import customer_crumbs
from kenshin.console.outbox.notices import pdf_response
from kenshin.console.registry import Link, action, route
from kenshin.contracts.models import Customer
from kenshin.payments.proofs.printing import ProofFile, render_certificate, render_receipt
from kenshin.payments.proofs.received import remittances_of, years_paid


@route("customers/<int:pk>/receipts/", name="payment_proofs")
class PaymentProofs(Page):
    permission = "billing.view_payment"
    title = gettext_lazy("Receipts and certificates")
    template_name = "console/payments/proofs.html"

    @cached_property
    def customer(self) -> Customer:
        return get_object_or_404(Customer, pk=self.kwargs["pk"])

    def crumbs(self) -> list[Link]:
        return customer_crumbs(self.customer)

    def context(self) -> dict[str, Any]:
        remittances = remittances_of(self.customer)
        page = Paginator(remittances, PER_PAGE).get_page(self.request.GET.get("page"))
        paged = {"previous": page.number - 1, "next": page.number + 1 if page.has_next() else None}
        rows = shown_of(self.request, remittances, on_screen=list(page))
        return {"customer": self.customer, "years": years_paid(self.customer), "rows": rows, "page": paged}


class _ProofPdf(PaymentProofs):
    def file(self) -> ProofFile:
        raise NotImplementedError

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        try:
            file = self.file()
        except Refusal as refusal:
            messages.error(request, refusal.message)
            return redirect(reverse("admin:payment_proofs", args=[self.customer.pk]))
        return pdf_response(file.content, file.name)


@route("customers/<int:pk>/receipts/<int:payment>.pdf", name="payment_receipt")
class ReceiptPdf(_ProofPdf):
    def file(self) -> ProofFile:
        return render_receipt(get_object_or_404(self.customer.payments, pk=self.kwargs["payment"]), today=self.today)


@route("customers/<int:pk>/payments/<int:year>.pdf", name="paid_in_year")
class PaymentCertificatePdf(_ProofPdf):
    def file(self) -> ProofFile:
        return render_certificate(self.customer, year=self.kwargs["year"], today=self.today)


action(
    Customer,
    PaymentProofs.title,
    "admin:payment_proofs",
    permission=PaymentProofs.permission,
    icon="receipt_long",
    possible=lambda customer, today: not customer.erased_on and customer.payments.exists(),
)
