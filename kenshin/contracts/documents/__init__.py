"""The important matters, and the contract documents that are made of them."""

from kenshin.contracts.documents.matters import (
    check_current,
    check_retailer_complete,
    current_matters,
    keep,
    matters_html,
    matters_json,
)
from kenshin.contracts.documents.printing import render_post_contract, render_pre_contract, render_terms

__all__ = [
    "check_current",
    "check_retailer_complete",
    "current_matters",
    "keep",
    "matters_html",
    "matters_json",
    "render_post_contract",
    "render_pre_contract",
    "render_terms",
]
