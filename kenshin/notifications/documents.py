"""What a notice says, apart from how it looks. The mail layout and the letter both show these blocks.

Every string is plain text in the recipient's language. The greeting, the customer and supply point numbers, and the
retailer's name, address and contact details are added around the blocks.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True, slots=True)
class Heading:
    text: str


@dataclass(frozen=True, slots=True)
class Paragraph:
    """Line breaks are kept. A `small` one is a footnote."""

    text: str
    small: bool = False


@dataclass(frozen=True, slots=True)
class Highlight:
    """The one figure or date that the reader must not miss."""

    label: str
    value: str
    note: str = ""


@dataclass(frozen=True, slots=True)
class Facts:
    """Pairs of a label and a value."""

    rows: Sequence[tuple[str, str]]


@dataclass(frozen=True, slots=True)
class Changes:
    """Rows of an item, what it was and what it becomes."""

    rows: Sequence[tuple[str, str, str]]


@dataclass(frozen=True, slots=True)
class Table:
    """The first column names the row, and the others are figures."""

    columns: Sequence[str]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True, slots=True)
class Link:
    """A button in a mail, and a QR code on paper."""

    label: str
    url: str


Block = Heading | Paragraph | Highlight | Facts | Changes | Table | Link


@dataclass(frozen=True, slots=True)
class Attachment:
    """A PDF that is attached to the mail, or follows the letter. Equal bytes are stored once.

    One that is not `stored` is kept as its digest alone, and its kind must be able to render it again.
    """

    name: str
    render: Callable[[], bytes]
    stored: bool = True


@dataclass(frozen=True, slots=True)
class SlipWanted:
    """A store slip for `amount` yen of these bills, which stores must take through `good_through` at least."""

    numbers: tuple[str, ...]
    amount: int
    good_through: date


@dataclass(frozen=True, slots=True)
class Document:
    """`title` is the mail's subject, after the retailer's name. `slip` is issued when a letter is printed."""

    title: str
    blocks: Sequence[Block]
    attachment: Attachment | None = None
    slip: SlipWanted | None = None
