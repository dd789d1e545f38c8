"""A report is read by people who never ran the program, so it has none of the program's own names."""

import re
import tomllib
from functools import cache
from importlib.resources import files

from ..._table import Column
from ...codes.profile import SPAIN
from ..language import Language

SHORT_STANDARD = "CE A19"  # in columns of clauses

_FIELD = re.compile(r"\{[^}]*\}")
_PYTHON_NAME = re.compile(
    r"""
    \b[a-z]\w{2,}=                   # an argument
    | \b[a-z]{2,}(_[a-z]{2,})+\b     # a name with underscores
    | \bz_axis\b
    | \b[A-Za-z]{4,}\(               # a call
    | \b(sf|Section)\.[a-zA-Z]       # an attribute
    """,
    re.VERBOSE,
)
_SENTENCES = re.compile(r"(?<=\.) ")
_CLAUSES = re.compile(r"(?=; |, or |, o |, as |, como |, with |, con )")


def python_name_in(text: str) -> str | None:
    found = _PYTHON_NAME.search(_FIELD.sub("0", text))
    return found[0] if found else None


@cache
def _replacements() -> dict[str, dict[str, str]]:
    return tomllib.loads((files("sismofem.viz") / "assets" / "report.toml").read_text("utf-8"))


@cache
def plain(template: str, code: str) -> str:
    """With the names of assets/report.toml put into words. Advice on how to call the program is left out."""
    for name, words in _replacements()[code].items():
        template = template.replace(name, words)
    if python_name_in(template) is None:
        return template
    kept = filter(None, map(_before_any_name, _SENTENCES.split(template)))
    return " ".join(kept) or template  # A warning is never lost whole.


def _before_any_name(sentence: str) -> str:
    kept = ""
    for clause in _CLAUSES.split(sentence):
        if python_name_in(clause):
            return f"{kept}." if kept else ""
        kept += clause
    return kept


class ReportLanguage(Language):
    """Only the templates of notes are reworded, and never the user's own words within them."""

    def _note_template(self, english: str, sense: str) -> str:
        return plain(super()._note_template(english, sense), self.code)

    def words(self, column: Column, text: str) -> str:
        translated = super().words(column, text)
        return translated.replace(SPAIN.concrete_standard, SHORT_STANDARD) if column.name == "Clause" else translated
