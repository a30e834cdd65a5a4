from django.urls import path

from kenshin.portal.payments import account, card_form, link, webhook

urlpatterns = [
    path("my/<int:contract>/payments/", account.Payments.as_view(), name="payments"),
    path("my/<int:contract>/card/", card_form.SaveCard.as_view(), name="card"),
    path("my/bills/<slug:bill>/pay/", account.PayBill.as_view(), name="pay_bill"),
    path("pay/<str:token>/", link.Pay.as_view(), name="pay"),
    path("pay/<str:token>/card/", card_form.PayByCard.as_view(), name="pay_card"),
    path("pay/<str:token>/slip/", link.PayAtStore.as_view(), name="pay_slip"),
    path("stripe/webhook/", webhook.stripe_webhook, name="stripe_webhook"),
]
