"""localstripe on loopback, with what it lacks put in front: idempotency keys, disputes, and faults on demand."""

import asyncio
import json
import threading
import warnings
from urllib.request import ProxyHandler, Request, build_opener

import pytest
from django.conf import settings as django_settings
from django.test import Client

from kenshin.common import clock
from kenshin.payments.cards import saving
from kenshin.payments.models import Card

GOOD, FAILS_TO_CHARGE, NEEDS_3DS = "4242424242424242", "4000000000000341", "4000002760003184"


class StandIn:
    def __init__(self):
        from aiohttp import web

        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            from localstripe import resources, server

        resources.Store.dump_to_disk = lambda store: None
        resources.schedule_webhook = lambda event: self.events.append(event._export())
        self.store, self.loop = resources.store, asyncio.new_event_loop()
        self.reset()
        server.app.middlewares.insert(0, web.middleware(lambda request, handler: self._front(request, handler)))
        self.runner = web.AppRunner(server.app)
        self.loop.run_until_complete(self.runner.setup())
        self.loop.run_until_complete(web.TCPSite(self.runner, "127.0.0.1", 0).start())
        self.url = f"http://127.0.0.1:{self.runner.addresses[0][1]}"
        self.thread = threading.Thread(target=self.loop.run_forever, daemon=True)
        self.thread.start()

    def reset(self):
        self.store.clear()
        self.events, self.disputes, self.calls, self.replies, self.faults = [], [], [], {}, {}

    def stop(self):
        asyncio.run_coroutine_threadsafe(self.runner.cleanup(), self.loop).result()
        self.loop.call_soon_threadsafe(self.loop.stop)
        self.thread.join()

    def fail(self, call, when):
        """Drop the connection "before" or "after" doing the nth call from now."""
        self.faults[len(self.calls) + call] = when

    async def _front(self, request, handler):
        from aiohttp import web

        fault, key = self.faults.pop(len(self.calls) + 1, None), request.headers.get("Idempotency-Key")
        self.calls.append((request.method, request.path, key))
        if request.path == "/v1/disputes":
            return web.json_response({"object": "list", "data": self.disputes})
        if fault != "before":
            if key not in self.replies or not key:
                response = await handler(request)
                self.replies[key] = response.status, response.body, response.content_type
            status, body, content_type = self.replies[key]
        if fault:
            request.transport.close()
            return web.Response()
        return web.Response(status=status, body=body, content_type=content_type)

    def post(self, path, **data):
        request = Request(f"{self.url}/v1/{path}", json.dumps(data).encode(), {"Authorization": "Bearer sk_test_1"})
        with build_opener(ProxyHandler({})).open(request) as response:
            return json.load(response)

    def new_card(self, number):
        card = {"number": number, "exp_month": 12, "exp_year": 2030, "cvc": "123"}
        return self.post("payment_methods", type="card", card=card)["id"]

    def complete_setup(self, id_, number=GOOD):
        """What the customer's browser does."""
        if self.post(f"setup_intents/{id_}/confirm", payment_method=self.new_card(number))["status"] != "succeeded":
            self.post(f"setup_intents/{id_}/confirm")

    def authorise(self, id_, number=GOOD):
        """The same for a payment."""
        self.post(f"payment_intents/{id_}", payment_method=self.new_card(number))
        self.post(f"payment_intents/{id_}/confirm")

    def save_card(self, customer, number=GOOD):
        setup = saving.start_saving(customer, today=clock.today())
        self.complete_setup(setup.id, number)
        assert saving.finish_saving(Card.objects.get(setup_intent=setup.id), today=clock.today())

    def intents(self, status):
        return [one for one in self.store.values() if one.object == "payment_intent" and one.status == status]

    def taken(self):
        """The amounts that have left customers' cards."""
        return [intent.amount for intent in self.intents("succeeded")]

    def notify(self, about, **signing):
        """Post an event about this object to the webhook, and return the status."""
        from stripe import WebhookSignature

        body = json.dumps({"object": "event", "data": {"object": about}})
        signing = {"secret": django_settings.STRIPE_WEBHOOK_SECRET} | signing
        headers = {"Stripe-Signature": WebhookSignature.generate_signature_header(body, **signing)}
        client = Client(enforce_csrf_checks=True)
        return client.post("/stripe/webhook/", body, "application/json", headers=headers).status_code


@pytest.fixture(scope="session")
def _stand_in():
    server = StandIn()
    yield server
    server.stop()


@pytest.fixture
def stripe(_stand_in, settings, monkeypatch):
    """Cards are set up, and everything for Stripe goes to the stand-in."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    settings.STRIPE_STAND_IN = _stand_in.url
    settings.STRIPE_SECRET_KEY, settings.STRIPE_PUBLISHABLE_KEY = "sk_test_1", "pk_test_1"
    settings.STRIPE_WEBHOOK_SECRET = "whsec_1"
    _stand_in.reset()
    return _stand_in
