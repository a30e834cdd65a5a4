"""Card charges and payment links, as staff see them."""

from kenshin.console.cards import charges, links, refunds

__all__ = ["charges", "links", "refunds"]
