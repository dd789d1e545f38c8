"""The HTML report: one file that needs no network, and prints on A4. It follows a Spanish memoria de cálculo."""

from collections.abc import Iterable, Sequence
from datetime import date
from pathlib import Path
from typing import Any

from ... import __version__
from ..._atomic import atomic_path
from ..._notes.cautions import Caution, ranked
from ..._progress import progress
from ..._table import Table, Tabulated
from ...errors import InputError, Note
from ..language import Language
from ..output import PathLike, checked_path
from ..scenes.viewer import page
from . import annexes, basis, drawings, verdict
from .blocks import Chapter
from .codes import describe_codes
from .inputs.building import describe_building
from .inputs.ground import describe_ground
from .results import describe_results
from .subject import Subject
from .wording import ReportLanguage

_BODY = {
    Note("The building"): describe_building,
    Note("Codes"): describe_codes,
    Note("Materials"): basis.describe_materials,
    Note("Actions"): basis.describe_actions,
    Note("Ground and supports"): describe_ground,
    Note("Method"): basis.describe_method,
    Note("Results"): describe_results,
}
_ANNEXES = {
    Note("Drawings"): drawings.plans,
    Note("Schedules and quantities"): annexes.schedules,
    Note("Clauses"): annexes.clauses,
    Note("Results in detail"): annexes.checks,
    Note("The model"): annexes.model,
}


@progress("Writing the report")
def write_report(
    subject: Any,
    path: PathLike,
    language: str = "en",
    tables: Iterable[Table | Tabulated] = (),
    title: str | None = None,
    notes: Iterable[str] = (),
    members: Iterable[int | str] = (),
) -> Path:
    """Write a calculation report, as one HTML file that makes no network request.

    Args:
        subject: A ``SeismicAnalysis``, a ``Design`` with its analysis, an ``Assessment``, a ``RetrofitDesign``, or
            ``Modes`` alone.
        path: The .html file to write.
        language: "en" or "es". Your own names and notes stay as you wrote them.
        tables: Further tables or results to append, such as a history. Their warnings join the report's.
        title: The heading. None means the model's title.
        notes: Further warnings. Assumptions go in ``Model.notes`` or ``Building.note``.
        members: Those of a design whose full working is wanted, by name or by frame id.

    Returns:
        The path of the file.
    """
    target = checked_path("write_report", path, (".html", ".htm"))
    words = ReportLanguage(language)
    reported = Subject.of(subject, words)
    asked = [members] if isinstance(members, str) or not isinstance(members, Iterable) else list(members)
    if asked and reported.design is None:
        raise InputError("write_report: members= shows the working of a design; give the result of concrete.design.")
    further, cautions = _extras(tables)
    cautions += [notes] if isinstance(notes, str) else notes

    # The annexes come first, because reading some results adds to their warnings.
    appended = _annexes(words, reported, asked, further)
    warnings = ranked([*reported.warnings, *(note if isinstance(note, str) else str(note) for note in cautions)])
    too_long: list[Table] = []
    body = _body(words, reported, warnings, too_long)
    appended.append(Chapter(words, Note("Long tables")))
    appended[-1].tables(*too_long)

    figures = [*verdict.key_figures(reported), verdict.Figure(Note("Warnings"), str(len(warnings)))]
    kind = words.text(reported.kind)
    html = page(
        "report.html",
        words,
        title=str(title) if title is not None else words.text(reported.structure.data.title) or kind,
        kind=kind,
        version=__version__,
        date=date.today().strftime("%d/%m/%Y" if words.code == "es" else "%Y-%m-%d"),
        figures=[(words.text(name), words.text(value), is_bad) for name, value, is_bad in figures],
        verdict={"lines": list(map(words.text, verdict.sentences(reported))), "failed": not reported.passed},
        chapters=[chapter for chapter in body if chapter.blocks],
        annexes=[annex for annex in appended if annex.blocks],
        animate=False,
    )
    with atomic_path(target) as scratch:
        scratch.write_text(html, encoding="utf-8", errors="replace")
    return target


def _extras(given: Any) -> tuple[list[Table], list[str]]:
    """The tables of further results, and their warnings."""
    tables: list[Table] = []
    warnings: list[str] = []
    for extra in given if isinstance(given, Iterable) and not isinstance(given, Table | Tabulated) else [given]:
        if not isinstance(extra, Table | Tabulated):
            raise InputError(f"write_report: tables holds a {type(extra).__name__}; give tables or results.")
        tables += [extra] if isinstance(extra, Table) else extra._summary()
        warnings += getattr(extra, "warnings", ())
    return tables, warnings


def _body(words: Language, subject: Subject, warnings: Sequence[Caution], too_long: list[Table]) -> list[Chapter]:
    chapters = []
    for title, describe in _BODY.items():
        chapters.append(Chapter(words, title, too_long))
        describe(chapters[-1], subject)
    closing, signing = Chapter(words, Note("Verdict"), too_long), Chapter(words, Note("Signature"))
    verdict.describe_verdict(closing, subject, warnings)
    verdict.signature(signing)
    return [*chapters, closing, signing]


def _annexes(words: Language, subject: Subject, members: Sequence[int | str], further: list[Table]) -> list[Chapter]:
    working = Chapter(words, Note("Working"))
    annexes.working(working, subject, members)
    extra = Chapter(words, Note("Further results"))
    for table in further:
        if len(table) or table.notes:
            extra.whole_table(table)
    chapters = []
    for title, describe in _ANNEXES.items():
        chapters.append(Chapter(words, title))
        describe(chapters[-1], subject)
    return [*chapters, working, extra]
