"""A sentence that can be translated."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from .spelling import for_the_user


class Text(str):
    """Text with symbols, which ``print`` spells out if the stream lacks them."""

    def __str__(self) -> str:
        return for_the_user(super().__str__())

    def __repr__(self) -> str:
        return repr(str(self))

    def __format__(self, spec: str) -> str:
        return format(str(self), spec)


def as_text(text: str) -> str:
    return Text(text) if type(text) is str and not text.isascii() else text


class Note(Text):
    """A sentence for the engineer that keeps its template and fields, so that reports can translate it."""

    template: str
    fields: dict[str, Any]

    def __new__(cls, template: str, /, **fields: Any) -> Note:
        note = super().__new__(cls, template.format(**fields))
        note.template, note.fields = template, fields
        return note

    def __getnewargs_ex__(self) -> tuple[tuple[Any, ...], dict[str, Any]]:
        return (self.template,), self.fields


class Restated(Note):
    """A note that is shown in new words, but that programs read from a table's cell in its ``former`` ones.

    Tables, files, drawings and other notes ``format`` it, which gives the new words.
    """

    def __new__(cls, note: Note, former: str) -> Restated:
        restated = str.__new__(cls, former)
        restated.template, restated.fields = note.template, note.fields
        return restated

    def __getnewargs_ex__(self) -> tuple[tuple[Any, ...], dict[str, Any]]:
        return (Note(self.template, **self.fields), str.__str__(self)), {}

    def __format__(self, spec: str) -> str:
        return format(Note(self.template, **self.fields), spec)


def as_note(text: str) -> Note:
    """A user's own words pass through translation unchanged."""
    return text if isinstance(text, Note) else Note("{text}", text=text)


def listing(items: Any, most: int = 6) -> str:
    """The first few items, for a message."""
    items = items if hasattr(items, "shape") else list(items)  # An array may be long.
    first = items[:most]
    has_commas = any(isinstance(item, Note) and ", " in item for item in first)  # as in "B1, storey 1"
    shown = joined(first, "; " if has_commas else ", ")
    return Note("{items} and {n} more", items=shown, n=len(items) - most) if len(items) > most else shown


def joined(items: Iterable[Any], between: str = ", ") -> str:
    """A note if any of the items is one, so that each can still be translated."""
    texts = [item if isinstance(item, Note) else str(item) for item in items]
    if not any(isinstance(text, Note) for text in texts):
        return between.join(texts)
    fields = {f"item{n}": text for n, text in enumerate(texts)}
    return Note(between.join(f"{{{name}}}" for name in fields), **fields)
