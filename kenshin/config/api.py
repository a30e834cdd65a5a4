"""Settings of the API and of its OpenAPI description."""

import os

from django.core.exceptions import ImproperlyConfigured

_rate = os.environ.get("KENSHIN_API_RATE") or "600"
if not (_rate.isdecimal() and int(_rate)):
    raise ImproperlyConfigured(f"KENSHIN_API_RATE is {_rate!r}. Write the requests a minute, such as 600.")
API_RATE = int(_rate)

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["kenshin.api.guards.BearerToken"],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
}

SPECTACULAR_SETTINGS = {
    "TITLE": "Kenshin API",
    "VERSION": "1",
    "DESCRIPTION": (
        "The contracts, usage and bills of an electricity retailer. Send a token as `Authorization: Bearer …`.\n\n"
        "Dates are days in Japan. `to` is the last day of a range, and `end_on` the first day after it. "
        "Amounts are yen with tax: integers where they are whole, and decimal strings where they need not be."
    ),
    "COMPONENT_SPLIT_REQUEST": True,
    "POSTPROCESSING_HOOKS": ["kenshin.api.schema.close_requests"],
    "SORT_OPERATIONS": False,
}
