"""Reading XML a record at a time, within limits and with no entities."""

from collections.abc import Collection, Iterator
from functools import lru_cache
from typing import IO, cast
from xml.etree.ElementTree import Element, ParseError, XMLPullParser
from xml.parsers import expat

from django.utils.translation import gettext as _

from kenshin.common import limits
from kenshin.common.refusal import Refusal

_BLOCK = 1 << 16


@lru_cache(maxsize=1024)
def local_name(tag: str) -> str:
    return tag.rpartition("}")[2]


def records(stream: IO[bytes], names: Collection[str]) -> Iterator[Element]:
    """Each outermost element with one of these local names, complete. Nothing else stays in memory."""
    parser: XMLPullParser[Element] = XMLPullParser(("start", "end"))
    parents: list[Element] = []
    inside = unfinished = 0
    try:
        for block in _without_doctype(stream):
            if (unfinished := unfinished + len(block)) > limits.XML_RECORD_BYTES:
                message = _("One XML record here is larger than %(limit)s. Check that this is the right file.")
                raise Refusal("too_large", message % {"limit": limits.format_limit(limits.XML_RECORD_BYTES)})
            parser.feed(block) if block else parser.close()
            for event, element in cast("Iterator[tuple[str, Element]]", parser.read_events()):
                if event == "start":
                    if inside or local_name(element.tag) in names:
                        inside += 1
                    else:
                        parents.append(element)
                    if inside + len(parents) > limits.XML_DEPTH:
                        message = _("This XML is nested more than %(limit)s deep. Check that this is the right file.")
                        raise Refusal("too_deep", message % {"limit": limits.XML_DEPTH})
                elif inside > 1:
                    inside -= 1
                else:
                    if inside:
                        yield element
                    else:
                        parents.pop()
                    inside = unfinished = 0
                    if parents:
                        del parents[-1][0]
    except (ParseError, expat.ExpatError, LookupError, ValueError) as error:
        message = _("The XML in this file is damaged or cut off (%(error)s). Save it or fetch it again.")
        raise Refusal("damaged_file", message % {"error": error}) from None


def _without_doctype(stream: IO[bytes]) -> Iterator[bytes]:
    """The blocks, then an empty one. Entities are declared before the root, so a second parser reads that far first."""
    begun: set[bool] = set()

    def refuse(*declaration: object) -> None:
        message = _("This XML declares a document type or entities, which are not read. Export it without them.")
        raise Refusal("xml_entities", message)

    guard = expat.ParserCreate()
    guard.StartDoctypeDeclHandler = refuse
    guard.StartElementHandler = lambda name, attributes: begun.add(True)
    while block := stream.read(_BLOCK):
        if not begun:
            guard.Parse(block)
        yield block
    yield b""
