from django.urls import path

from kenshin.portal.changes import contact, options, overview, terms

_BASE = "my/<int:contract>/contract"

urlpatterns = [
    path(f"{_BASE}/", overview.Overview.as_view(), name="contract"),
    path(f"{_BASE}/agreed/<int:consent>/", overview.Agreed.as_view(), name="consent"),
    path(f"{_BASE}/plan/<slug:plan>/", terms.SwitchPlan.as_view(), name="switch_plan"),
    path(f"{_BASE}/amperes/", terms.ChangeAmperes.as_view(), name="change_amperes"),
    path(f"{_BASE}/options/start/", options.StartAddOn.as_view(), name="start_option"),
    path(f"{_BASE}/options/end/", options.EndOwnOption.as_view(), name="end_option"),
    path(f"{_BASE}/payment/", terms.ChangePayment.as_view(), name="change_payment"),
    path(f"{_BASE}/paper/", terms.PaperSlip.as_view(), name="paper_slip"),
    path(f"{_BASE}/move-out/", terms.MoveOut.as_view(), name="move_out"),
    path(f"{_BASE}/withdraw/<int:change>/", terms.Withdraw.as_view(), name="withdraw"),
    path(f"{_BASE}/details/", contact.Details.as_view(), name="details"),
    path(f"{_BASE}/billing-address/", contact.BillingAddress.as_view(), name="billing_address"),
    path(f"{_BASE}/email/", contact.NewAddress.as_view(), name="change_email"),
    path(f"{_BASE}/email/code/", contact.AddressCode.as_view(), name="email_code"),
]
