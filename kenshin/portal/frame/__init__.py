"""What every page for customers is built on."""

from kenshin.portal.frame.pages import CustomerPage, FormPage, Page
from kenshin.portal.frame.registry import own_nav, panel, public_nav

__all__ = ["CustomerPage", "FormPage", "Page", "own_nav", "panel", "public_nav"]
