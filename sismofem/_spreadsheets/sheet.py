"""A table as it goes into a file."""

import re
from collections.abc import Sequence
from math import isfinite
from typing import Any, NamedTuple

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Heading(NamedTuple):
    text: str
    format: str  # Python's, for the numbers under it
    has_unit: bool  # Without one, its numbers may be quantities of many kinds.


class Sheet(NamedTuple):
    title: str
    short_title: str  # for a tab that cannot hold the title
    headings: Sequence[Heading]
    rows: Sequence[Sequence[Any]]
    notes: Sequence[str] = ()


def plain(value: Any) -> Any:
    """As None, a truth value, a finite number, or text that any file can hold."""
    if isinstance(value, float):
        if isfinite(value):
            return value
        return None if value != value else str(value)
    if value is None or isinstance(value, int):
        return value
    return _NOT_XML.sub("\ufffd", format(value))
