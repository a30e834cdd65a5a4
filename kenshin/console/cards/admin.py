"""Card charges and payment links, as staff see them."""

from kenshin.console.cards import charges, links

__all__ = ["charges", "links"]
