import pgtrigger
import pytest

from kenshin.tariffs.models import Plan, PlanVersion


def test_a_trigger_name_that_is_in_use_is_still_refused():
    twin = pgtrigger.Protect(name="published_is_kept", operation=pgtrigger.Insert)
    with pytest.raises(KeyError, match="already used"):
        twin.register(PlanVersion)


def test_so_is_a_function_name_that_is_in_use(monkeypatch):
    taken = PlanVersion._meta.triggers[0].get_pgid(PlanVersion)
    twin = pgtrigger.Protect(name="another", operation=pgtrigger.Insert)
    monkeypatch.setattr(twin, "get_pgid", lambda model: taken)
    with pytest.raises(KeyError, match="function name"):
        twin.register(Plan)
