from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST

from kenshin.common import clock
from kenshin.common.refusal import Refusal
from kenshin.payments.cards import webhooks


@csrf_exempt
@require_POST
def stripe_webhook(request: HttpRequest) -> HttpResponse:
    """Stripe sends an event again until it gets a 2xx."""
    try:
        webhooks.receive(request.body, request.headers.get("Stripe-Signature", ""), today=clock.today())
    except Refusal as refusal:
        status = 400 if refusal.code == "bad_signature" else 503
        return JsonResponse({"code": refusal.code, "message": refusal.message}, status=status)
    return HttpResponse(status=204)
