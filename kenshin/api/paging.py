"""Lists, paged by primary key. Nothing is counted or skipped, so the last page is as quick as the first."""

from functools import cache
from typing import Any

from django.core import signing
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.utils.urls import replace_query_param

from kenshin.api.fields import Output, Query
from kenshin.api.registry import Call


class Paging(Query):
    cursor = serializers.CharField(required=False, max_length=300, help_text="Follow `next`, which has it.")
    limit = serializers.IntegerField(default=100, min_value=1, max_value=500)


@cache
def list_of(item: type[Output]) -> type[Output]:
    following = serializers.URLField(allow_null=True, help_text="The next page, or null on the last.")
    return type(f"{item.__name__}List", (Output,), {"results": item(many=True), "next": following})


def filtered(rows: QuerySet[Any], call: Call, **lookups: str) -> QuerySet[Any]:
    """Narrow by each of these query parameters that was given."""
    return rows.filter(**{lookup: call.query[name] for name, lookup in lookups.items() if name in call.query})


def page(rows: QuerySet[Any], request: HttpRequest, query: dict[str, Any]) -> dict[str, Any]:
    signer, limit = signing.Signer(salt=f"cursor {rows.model._meta.label}"), query["limit"]
    if "cursor" in query:
        try:
            rows = rows.filter(pk__gt=signer.unsign_object(query["cursor"]))
        except signing.BadSignature:
            message = _("This cursor is not from this list. Start again from the first page.")
            raise serializers.ValidationError({"cursor": [message]}, "invalid_cursor") from None
    found, following = list(rows.order_by("pk")[: limit + 1]), None
    if len(found) > limit:
        following = replace_query_param(request.build_absolute_uri(), "cursor", signer.sign_object(found[limit - 1].pk))
    return {"results": found[:limit], "next": following}
