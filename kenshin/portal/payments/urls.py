from django.urls import path

from kenshin.portal.payments import account, card_form, link, proofs, webhook

urlpatterns = [
    path("my/<int:contract>/payments/", account.Payments.as_view(), name="payments"),
    path("my/<int:contract>/card/", card_form.SaveCard.as_view(), name="card"),
    path("my/<int:contract>/pay-overdue/", account.PayOverdue.as_view(), name="pay_overdue"),
    path("my/<int:contract>/receipts/<int:payment>.pdf", proofs.OwnReceipt.as_view(), name="receipt"),
    path("my/<int:contract>/payments/<int:year>.pdf", proofs.OwnPaymentCertificate.as_view(), name="paid_in_year"),
    path("my/bills/<slug:bill>/pay/", account.PayBill.as_view(), name="pay_bill"),
    path("pay/<str:token>/", link.Pay.as_view(), name="pay"),
    path("pay/<str:token>/card/", card_form.PayByCard.as_view(), name="pay_card"),
    path("pay/<str:token>/slip/", link.PayAtStore.as_view(), name="pay_slip"),
    path("pay/<str:token>/barcode/", link.StoreBarcode.as_view(), name="pay_barcode"),
    path("stripe/webhook/", webhook.stripe_webhook, name="stripe_webhook"),
]
