"""What every page for customers is built on."""

from kenshin.portal.frame.pages import CustomerPage, FormPage, Page

__all__ = ["CustomerPage", "FormPage", "Page"]
