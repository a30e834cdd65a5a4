from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect

from kenshin.portal.frame import CustomerPage, panel
from kenshin.privacy.exporting import export


class Download(CustomerPage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseRedirect:
        """Where signing in again leads."""
        return redirect("portal:account")

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return export(self.customer, today=self.today, by=self.by, own=True).response()


@panel("account", "portal/privacy/download.html", order=90)
def download(page: CustomerPage) -> dict[str, Any]:
    return {"holders": list(dict.fromkeys(contract.customer for contract in page.contracts))}
