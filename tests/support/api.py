"""Calling the API with a real token."""

from django.test import Client

from kenshin.api.registry import scopes_open_to
from kenshin.api.tokens import issue_token
from kenshin.common import clock
from tests.support.staff import ADMINISTRATOR, member


class Api:
    """By default an administrator's token, with every scope. Each call checks the status and returns the JSON."""

    def __init__(self, role=ADMINISTRATOR, *, scopes=None, **options):
        self.user = member(role)
        scopes = scopes or [scope.name for scope in scopes_open_to(self.user)]
        self.token, self.secret = issue_token(
            user=self.user, name="Test", scopes=scopes, today=clock.today(), **options
        )
        self.client = Client(headers={"Authorization": f"Bearer {self.secret}"}, enforce_csrf_checks=True)

    def call(self, method, path, data=None, *, status=200, **headers):
        url = path if path.startswith("http") else f"/api/v1/{path}"
        send = getattr(self.client, method.lower())
        body = {} if method == "GET" else {"data": {} if data is None else data, "content_type": "application/json"}
        self.response = response = send(url, **body, headers=headers)
        assert response.status_code == status, response.getvalue()
        return response.json() if response["Content-Type"] == "application/json" else response.getvalue()

    def get(self, path, **options):
        return self.call("GET", path, **options)

    def post(self, path, data=None, **options):
        return self.call("POST", path, data, **options)

    def send_file(self, content, *, name="file.csv", preview=False, status=202, **headers):
        url = f"/api/v1/imports/?name={name}&preview={preview}"
        response = self.client.post(url, content, content_type="application/octet-stream", headers=headers)
        assert response.status_code == status, response.content
        return response.json()

    def refused(self, path, data=None, *, status=422, method="POST", **headers):
        """The error's code and field."""
        error = self.call(method, path, data, status=status, **headers)["error"]
        assert error.keys() == {"code", "message", "field", "others"} and error["message"]
        return error["code"], error["field"]

    def application(self, **changes):
        """A body for `POST applications/`."""
        plan = changes.get("plan", "standard-s")
        return {
            "name": "見本 太郎",
            "supply_point": "03" + "9" * 20,
            "address": "東京都見本区見本町9-9",
            "metering_day": 10,
            "start_on": "2025-01-15",
            "plan": plan,
            "amperes": 30,
            "payment_method": "transfer",
            "channel": "door",
            "matters": self.get(f"plans/{plan}/important-matters/")["digest"],
            "consents_to_matters": True,
        } | changes
