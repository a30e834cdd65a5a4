"""A customer's own receipts and certificates of payments."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest
from django.shortcuts import get_object_or_404, redirect

from kenshin.billing.models import Payment
from kenshin.common.refusal import Refusal
from kenshin.payments.proofs.printing import ProofFile, render_certificate, render_receipt
from kenshin.portal.frame import CustomerPage
from kenshin.portal.frame.downloads import pdf_file


class _ProofDownload(CustomerPage):
    def file(self) -> ProofFile:
        raise NotImplementedError

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        try:
            return pdf_file(*self.file())
        except Refusal as refusal:
            messages.error(request, refusal.message)
            return redirect(self.url("payments"))


class OwnReceipt(_ProofDownload):
    payment: Payment

    def find(self) -> None:
        self.payment = get_object_or_404(self.customer.payments, pk=self.kwargs["payment"])

    def file(self) -> ProofFile:
        return render_receipt(self.payment, today=self.today)


class OwnPaymentCertificate(_ProofDownload):
    def file(self) -> ProofFile:
        return render_certificate(self.customer, year=self.kwargs["year"], today=self.today)
