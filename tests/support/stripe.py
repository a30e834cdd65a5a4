"""localstripe on loopback, with what it lacks put in front: idempotency keys, disputes, and faults on demand."""

import asyncio
import json
import threading
import warnings
from datetime import datetime, time
from types import SimpleNamespace
from urllib.request import ProxyHandler, Request, build_opener

import pytest
from django.conf import settings as django_settings
from django.test import Client

from kenshin.common import clock
from kenshin.payments.cards import gateway, saving
from kenshin.payments.models import Card

GOOD, FAILS_TO_CHARGE, NEEDS_3DS = "4242424242424242", "4000000000000341", "4000002760003184"
_ERROR_TYPES = {400: "invalid_request_error", 402: "card_error", 429: "invalid_request_error", 500: "api_error"}


class StandIn:
    def __init__(self):
        from aiohttp import web

        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            from localstripe import resources, server

        resources.Store.dump_to_disk = lambda store: None
        resources.schedule_webhook = lambda event: self.events.append(event._export())
        resources.time = SimpleNamespace(time=self.now)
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
        self.errors, self.ticks, self.day = [], 0, None

    def now(self):
        """Stripe's clock: just after midnight in Japan, on the business date unless `day` is set. It never repeats."""
        self.ticks += 1
        return int(datetime.combine(self.day or clock.today(), time(), clock.JAPAN).timestamp()) + self.ticks

    def stop(self):
        asyncio.run_coroutine_threadsafe(self.runner.cleanup(), self.loop).result()
        self.loop.call_soon_threadsafe(self.loop.stop)
        self.thread.join()

    def fail(self, call, when, tries=3):
        """Drop the connection "before" or "after" doing the nth call from now, and on the client's two retries."""
        self.faults |= {len(self.calls) + call + retry: when for retry in range(tries)}

    def answer(self, status, path="", *, times=1, after=False, **error):
        """Answer the next posts to a path that ends so with this error, before or `after` doing what they ask."""
        self.errors += [(path, status, after, {"type": _ERROR_TYPES[status], "message": "No.", **error})] * times

    async def _front(self, request, handler):
        from aiohttp import web

        fault, key = self.faults.pop(len(self.calls) + 1, None), request.headers.get("Idempotency-Key")
        self.calls.append((request.method, request.path, key))
        if fault != "before":
            reply = self.replies.get(key) or await self._reply(request, handler)
            if key and reply[0] != 429:  # Stripe limits the rate before it looks at the key.
                self.replies[key] = reply
        if fault:
            request.transport.close()
            return web.Response()
        status, body, content_type = reply
        headers = {"Stripe-Should-Retry": "false"} if status == 500 else {}
        return web.Response(status=status, body=body, content_type=content_type, headers=headers)

    async def _reply(self, request, handler):
        from aiohttp import web

        errors = [one for one in self.errors if request.method == "POST" and request.path.endswith(one[0])]
        if errors:
            self.errors.remove(errors[0])
            _path, status, after, error = errors[0]
            if after:
                await handler(request)
            response = web.json_response({"error": error}, status=status)
        elif request.path == "/v1/disputes" and self.disputes:  # With none, localstripe's own 404 is the answer.
            intent = request.query.get("payment_intent")
            data = [one for one in reversed(self.disputes) if intent in (None, one["payment_intent"])]
            response = web.json_response({"object": "list", "data": data, "has_more": False, "url": request.path})
        elif request.path.startswith("/v1/disputes/"):
            response = web.json_response(next(one for one in self.disputes if request.path.endswith(one["id"])))
        else:
            response = await handler(request)
        return response.status, response.body, response.content_type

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

    def refund(self, attempt, amount=None):
        """Refund a charge in Stripe's dashboard, today. Kenshin learns of it from `notify`, or from `charge_cards`."""
        return self.post("refunds", payment_intent=attempt.intent, amount=amount or attempt.kept)

    def refunded(self):
        """The amounts that have gone back to customers' cards."""
        return [one.amount for one in self.store.values() if one.object == "refund" and one.status == "succeeded"]

    def fail_refund(self, id_):
        """The card's bank sends a refund back."""
        from localstripe.resources import BalanceTransaction

        refund = self.store[f"refund:{id_}"]
        back = BalanceTransaction(refund.amount, "jpy", reporting_category="refund", source=id_, type="refund")
        back.type = back.reporting_category = "refund_failure"
        refund.status, refund.failure_reason = "failed", "expired_or_canceled_card"
        refund.failure_balance_transaction = back.id
        return refund._export()

    def dispute(self, attempt, status, moved=0):
        """Open the charge's dispute or change its status. `moved` is what that does to the balance."""
        charge = self.store[f"payment_intent:{attempt.intent}"].latest_charge
        if not getattr(charge, "disputed", False):
            charge.disputed = True
            facts = {"id": f"du_{charge.id}", "object": "dispute", "created": self.now(), "balance_transactions": []}
            self.disputes.append(
                facts | {"amount": attempt.amount, "charge": charge.id, "payment_intent": attempt.intent}
            )
        dispute = next(one for one in self.disputes if one["charge"] == charge.id)
        dispute["status"] = status
        if moved:
            fee, at = 1500 if moved < 0 else 0, self.now()
            entry = {"id": f"txn_{at}", "object": "balance_transaction", "type": "adjustment", "created": at}
            dispute["balance_transactions"].append(
                entry | {"amount": moved, "currency": "jpy", "fee": fee, "net": moved - fee}
            )
        return dispute

    def intents(self, status):
        return [one for one in self.store.values() if one.object == "payment_intent" and one.status == status]

    def taken(self):
        """The amounts that have left customers' cards."""
        return [intent.amount for intent in self.intents("succeeded")]

    def notify(self, about, thin=False, **signing):
        """Post an event about this object to the webhook, and return the status. A thin one only names the object."""
        from stripe import WebhookSignature

        event = {"object": "event", "data": {"object": about}}
        if thin:
            kind, id_ = about["object"], about["id"]
            event = {"id": "evt_1", "object": "v2.core.event", "type": f"v1.{kind}.updated", "livemode": False}
            event |= {"created": "2025-01-01T00:00:00.000Z"}
            event |= {"related_object": {"id": id_, "type": kind, "url": f"/v1/{kind}s/{id_}"}}
        body = json.dumps(event)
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
    monkeypatch.setattr("stripe.HTTPClient.INITIAL_DELAY", 0)
    monkeypatch.setattr(gateway, "_PAUSES", [0] * len(gateway._PAUSES))
    settings.STRIPE_STAND_IN = _stand_in.url
    settings.STRIPE_SECRET_KEY, settings.STRIPE_PUBLISHABLE_KEY = "sk_test_1", "pk_test_1"
    settings.STRIPE_WEBHOOK_SECRET = "whsec_1"
    _stand_in.reset()
    return _stand_in
