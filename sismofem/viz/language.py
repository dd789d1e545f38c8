"""English and Spanish for reports and charts. A translation is keyed by the English text or template."""

import re
import tomllib
from functools import cache, lru_cache
from importlib.resources import files
from numbers import Real
from string import Formatter
from typing import Any

from .._checks import choice
from .._table import Column, Table
from ..errors import Note


def _compiled(replacements: dict[str, str]) -> dict[re.Pattern[str], str]:
    return {re.compile(pattern): text for pattern, text in replacements.items()}


# English that other modules put into a note's fields as plain text.
_FRAGMENTS = _compiled(
    {
        r"(?<=\S) and (\d+) more$": r" y \1 más",
        r"^([ur][xyz]) of node (\d+) at ": r"\1 del nudo \2 en ",
        r"^artificial (\d+), seed ": r"artificial \1, semilla ",
    }
)
_CLAUSE = re.compile(r"EN \d|NCSE-02|CTE|Código")
_IN_CLAUSES = _compiled({" to ": " a ", ", table ": ", tabla "})
_COORDINATES = re.compile(r"\(-?\d+(\.\d+)?(, -?\d+(\.\d+)?){1,2}\)")  # as in the name of a place off the grid
_WORD = re.compile(r"\b[a-z]+\b")
_DECIMAL_POINT = re.compile(r"(?<=\d)\.(?=\d)")
# The name of a combination is its formula, and also its key in results.
_OF_COMBINATIONS = ("Combination", "Minimum in", "Maximum in")
_IN_COMBINATIONS = _compiled({r"(?<![\w.])(\d+)\.(\d+)(?=[ ·A-Z])": r"\1,\2", r"\(SLS\)": "(ELS)"})


@cache
def spanish() -> dict[str, str]:
    """From assets/es, which has a file a subject. A translation keeps every field of its template."""
    subjects = sorted((files(__package__) / "assets" / "es").iterdir(), key=lambda file: file.name)
    return {english: text for file in subjects for english, text in tomllib.loads(file.read_text("utf-8")).items()}


def _in_full(number: str) -> str:
    """With no exponent on a large figure, such as a moment."""
    if number.endswith("inf"):
        return number.replace("inf", "∞")
    return f"{float(number):.0f}" if re.search(r"e\+0[3-9]$", number) else number


class Language(Formatter):
    def __init__(self, code: str) -> None:
        self.code = choice("language", code, ("en", "es"))
        self._words = spanish() if code == "es" else {}

    def decimal(self, number: str) -> str:
        return number.replace(",", "\u202f").replace(".", ",") if self.code == "es" else number

    def format_field(self, value: Any, format_spec: str) -> str:
        text = format(self.text(value) if isinstance(value, Note) else value, format_spec)
        if isinstance(value, Real):
            return self.decimal(text)
        return text if isinstance(value, Note) else self._plain_text(text)

    def _plain_text(self, text: str) -> str:
        if self.code == "en":
            return text
        text = _COORDINATES.sub(lambda found: found[0].replace(",", ";").replace(".", ","), text)
        return self._with_fragments(text, _IN_CLAUSES if _CLAUSE.match(text) else _FRAGMENTS)

    def _with_fragments(self, text: str, fragments: dict[re.Pattern[str], str]) -> str:
        for english, translated in fragments.items() if self.code == "es" else ():
            text = english.sub(translated, text)
        return text

    def _template(self, english: str, sense: str) -> str:
        return self._words.get(f"{sense}: {english}") or self._words.get(english, english)

    def _note_template(self, english: str, sense: str) -> str:
        return self._template(english, sense)

    def text(self, text: str, sense: str = "") -> str:
        """A note or a label. What has no translation, such as the user's own words, stays as it is.

        A word with two translations has a second key, "sense: word". The sense is "title", or the name of its column.
        """
        if isinstance(text, Note):
            return self.vformat(self._note_template(text.template, sense), (), text.fields)
        return self._plain_text(self._template(text, sense))

    def say(self, template: str, /, **fields: Any) -> str:
        return self.text(Note(template, **fields))

    def formula(self, step: str) -> str:
        """A step of a check's working. Beside decimal commas, semicolons part the arguments of a function."""
        if self.code == "en":
            return step
        step = _WORD.sub(lambda word: self._words.get(f"symbol: {word[0]}", word[0]), step)
        return _DECIMAL_POINT.sub(",", step.replace(", ", "; "))

    def words(self, column: Column, text: str) -> str:
        """A cell that holds text."""
        translated = self.text(text, column.name)
        return self._with_fragments(translated, _IN_COMBINATIONS) if column.name in _OF_COMBINATIONS else translated

    def cell(self, column: Column, value: Any) -> str:
        if isinstance(value, float):
            return self.decimal(_in_full(column.text(value)))
        return self.words(column, value) if isinstance(value, str) else self.text(column.text(value))

    def table(self, table: Table) -> Table:
        """With its title, headings, notes and text translated. Numbers and truth values stay as they are."""
        if self.code == "en":
            return table
        columns = [each._replace(name=self.text(each.name), unit=self.text(each.unit)) for each in table.columns]
        words = lru_cache(maxsize=None, typed=True)(self.words)  # A long table repeats a few names.
        rows = (
            [words(*cell) if isinstance(cell[1], str) else cell[1] for cell in zip(table.columns, row, strict=True)]
            for row in table.rows
        )
        return Table(self.text(table.title, "title"), columns, rows, map(self.text, table.notes))
