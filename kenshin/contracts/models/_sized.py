from typing import Any

from kenshin.contracts import sizes
from kenshin.tariffs.rating.sizes import Size


class Sized:
    """For a model with a `plan`, and its size in `amperes` or else, as kVA or kW, in `capacity`. The other is 0."""

    plan: Any
    amperes: Any
    capacity: Any

    @property
    def size(self) -> Size:
        """`NO_SIZE` on a plan that takes none, or that measures it."""
        return sizes.stored_size(self._size_unit, amperes=self.amperes, capacity=self.capacity)

    @size.setter
    def size(self, size: Size) -> None:
        vars(self).update(sizes.size_columns(size))

    @property
    def size_name(self) -> str:
        return sizes.size_name(self._size_unit)

    @property
    def size_in_words(self) -> str:
        return sizes.size_in_words(self.size, unit=self._size_unit)

    @property
    def _size_unit(self) -> str:
        return "amperes" if self.amperes else str(self.plan.size)
