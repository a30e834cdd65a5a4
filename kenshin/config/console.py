"""How the staff console looks."""

from typing import Any

UNFOLD: dict[str, Any] = {}
