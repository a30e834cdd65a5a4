"""Binary COPY stores what it is given, or refuses it."""

from datetime import date

import pytest
from django.db import DataError, transaction

from kenshin.billing.models import Basis, Chunk, Run
from kenshin.common import db

pytestmark = pytest.mark.django_db


def test_json_comes_back_as_it_was_given():
    data = {"name": '髙﨑\t"𠮷男"\\\n', "lines": [1, None]}
    db.copy_binary(Basis, ("digest", "data"), [("a", db.jsonb(data))])
    assert Basis.objects.get(digest="a").data == data


def test_text_that_is_too_long_is_refused_and_not_cut():
    with pytest.raises(DataError), transaction.atomic():
        db.copy_binary(Basis, ("digest", "data"), [("a" * 65, db.jsonb({}))])


def test_a_number_that_is_too_large_is_refused_and_not_wrapped():
    run = Run.objects.create(billed_on=date(2025, 11, 1))
    with pytest.raises(DataError, match="out of range"), transaction.atomic():
        db.copy_binary(Chunk, ("run_id", "size"), [(run.pk, 2**32 + 5)])
