from django.urls import path

from kenshin.portal.bills import views

urlpatterns = [
    path("my/<int:contract>/bills/", views.Bills.as_view(), name="bills"),
    path("my/<int:contract>/bills.csv", views.BillsCsv.as_view(), name="bills_csv"),
    path("my/<int:contract>/bills/earlier/<int:past>/", views.PastBillPage.as_view(), name="past_bill"),
    path("my/bills/<slug:bill>/", views.BillPage.as_view(), name="bill"),
    path("my/bills/<slug:bill>.pdf", views.BillPdf.as_view(), name="bill_pdf"),
    path("my/bills/<slug:bill>.csv", views.BillCsv.as_view(), name="bill_csv"),
    path("my/bills/<slug:bill>/half-hours/", views.BillHalfHours.as_view(), name="bill_half_hours"),
]
