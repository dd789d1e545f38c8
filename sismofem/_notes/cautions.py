"""Warnings as a result keeps them: one for each cause, the gravest first, and each with what it means."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from .meanings import MEANINGS, UNKNOWN, cause_of, meaning_of
from .note import Note, as_note, joined, listing

_MOST_LISTED = 8
_MOST_REPORTED = 40
_FEWEST_COUNTED = 3  # Fewer warnings of a kind than this are each given in full.


class Caution(Note):
    """One of a result's ``warnings``. It is a string, made of its ``note`` and then its ``meaning``.

    Attributes:
        note: What was found. A report heads each group of notes with their common meaning.
        meaning: The sentence that says what it means for the result.
        parts: The warnings with the same cause that were merged into it.
    """

    note: Note
    meaning: Note
    parts: tuple[Note, ...]

    def __new__(cls, note: Note, meaning: Note, parts: tuple[Note, ...]) -> Caution:
        caution = str.__new__(cls, note if meaning == UNKNOWN else " ".join([note, meaning]))
        caution.template, caution.fields = note.template, note.fields
        caution.note, caution.meaning, caution.parts = note, meaning, parts
        return caution

    def __getnewargs_ex__(self) -> tuple[tuple[Any, ...], dict[str, Any]]:
        return (self.note, self.meaning, self.parts), {}

    def __contains__(self, words: Any) -> bool:
        """A program that looks for some words in the warnings still finds those of one that was merged."""
        return super().__contains__(words) or any(words in part for part in self.parts)

    def _in_full(self) -> tuple[Note, ...]:
        """For a report, which is read without the workbook. Only a great many are still shortened."""
        if len(self.parts) > _MOST_REPORTED:
            return (self.note,)
        return tuple(_sentences(self.parts, most_listed=_MOST_REPORTED, fewest_counted=_MOST_REPORTED + 1))


def ranked(warnings: Iterable[str]) -> tuple[Caution, ...]:
    """Merged and in order. Any of them may have been ranked before."""
    by_cause: dict[str, list[Note]] = defaultdict(list)
    for note in parts_of(warnings):
        by_cause[cause_of(note)].append(note)
    cautions = [_merged(notes) for notes in by_cause.values()]
    return tuple(sorted(cautions, key=lambda caution: MEANINGS.index(caution.meaning)))


def parts_of(warnings: Iterable[str]) -> list[Note]:
    """The distinct notes behind some warnings, as they were first raised."""
    parts: list[Note] = []
    for warning in warnings:
        parts += warning.parts if isinstance(warning, Caution) else [as_note(warning)]
    return list(dict.fromkeys(parts))


class Ranked:
    """The attribute ``warnings``. Notes are put in it in any order, and are read from it ``ranked``."""

    def __init__(self, empty_by_default: bool = False) -> None:
        self._empty_by_default = empty_by_default

    def __get__(self, result: Any, kind: Any = None) -> tuple[Note, ...]:
        if result is not None and "warnings" in vars(result):
            return ranked(vars(result)["warnings"])
        if self._empty_by_default:
            return ()
        raise AttributeError(f"{kind.__name__} has no warnings of its own.")

    def __set__(self, result: Any, notes: Iterable[str]) -> None:
        vars(result)["warnings"] = tuple(notes)


def _merged(notes: list[Note]) -> Caution:
    """One warning from the notes of one cause, with the gravest of their meanings."""
    sentences = list(_sentences(notes, most_listed=_MOST_LISTED, fewest_counted=_FEWEST_COUNTED))
    text = sentences[0] if len(sentences) == 1 else as_note(joined(sentences, " "))
    gravest = min(map(meaning_of, notes), key=MEANINGS.index)
    return Caution(text, gravest, tuple(notes))


def _sentences(notes: Iterable[Note], most_listed: int, fewest_counted: int) -> Iterator[Note]:
    by_template: dict[str, list[Note]] = defaultdict(list)
    for note in notes:
        by_template[note.template].append(note)
    for alike in by_template.values():
        yield from _shortened(alike, most_listed, fewest_counted)


def _shortened(alike: list[Note], most_listed: int, fewest_counted: int) -> list[Note]:
    """Notes with one template, as one sentence if they differ only in what they name."""
    first = alike[0]
    if len(alike) == 1:
        return alike
    differing = [name for name in first.fields if len({str(note.fields.get(name)) for note in alike}) > 1]
    if len(differing) == 1 and _is_a_name(first, field := differing[0]):
        names = listing([note.fields[field] for note in alike], most_listed)
        fields = first.fields | {field: names}
        return [Note(first.template, **fields)]
    if len(alike) < fewest_counted:
        return alike
    return [first, Note("That is the first of {count} like it, which a saved workbook lists.", count=len(alike))]


def _is_a_name(note: Note, field: str) -> bool:
    """Not a measure, and not a whole sentence that the note quotes."""
    value = note.fields[field]
    is_measure = isinstance(value, float) or f"{{{field}:" in note.template
    return not is_measure and not str(value).endswith(".")
