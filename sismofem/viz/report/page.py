"""The HTML report: one file that needs no network, and prints on A4."""

from collections.abc import Iterable, Iterator
from datetime import date
from pathlib import Path
from typing import Any

from ... import __version__
from ..._atomic import atomic_path
from ..._table import Table, Tabulated
from ...design.result import Design
from ...errors import InputError
from ...fem.structure import Structure
from ...seismic.coverage import coverage_table
from ...seismic.output.summary import sway_period
from ...seismic.result import SeismicAnalysis
from ...solvers.linear.modes import Modes
from ..charts.analysis import site_spectrum, storey_profiles
from ..language import Language
from ..output import PathLike, checked_path
from ..plans import sheets
from ..scenes.viewer import page, viewer_data
from . import blocks
from .assessment import Assessed, assessed_parts
from .blocks import Section
from .design import design_headline, design_sections
from .inputs import mass_table, method_notes, model_tables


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


def _code_sections(words: Language, analysis: SeismicAnalysis, design: Design | None) -> list[Section]:
    checks = analysis.check_tables()
    if design is not None:
        checks[-1] = coverage_table(design.coverage, design.verdict)
    forces = blocks.tables(words, analysis.force_tables(every=False))
    site = blocks.tables(words, analysis.site.tables() if isinstance(analysis.site, Tabulated) else [])
    profiles = [blocks.chart(words, storey_profiles, analysis)] if len(analysis.modes.structure.floors) else []
    return [
        Section(words.say("Spectrum"), [*site, blocks.chart(words, site_spectrum, analysis)]),
        Section(words.say("Storey results"), [*profiles, *blocks.tables(words, analysis.storey_tables())]),
        Section(words.say("Checks"), blocks.tables(words, checks)),
        Section(words.say("Walls and foundations"), forces),
    ]


def _headline(words: Language, modes: Modes, sections: list[Section], angle: float) -> Iterator[tuple[str, str, bool]]:
    """Key figures, each with whether it is bad news."""
    say = words.say
    yield say("Total mass"), say("{mass:.1f} t", mass=modes.total_mass), False
    for slot, axis in enumerate("xy"):
        if modes.mass_ratios[:, slot].max() > 0.01:
            period = say("{period:.3f} s", period=sway_period(modes, slot, angle))
            yield say("Sway period, {axis}", axis=axis.upper()), period, False
    failures = sum(failed for section in sections for block in section.blocks for _, failed in block.get("rows", ()))
    if failures:
        yield say("Checks not met"), str(failures), True


def _verdict(words: Language, analysis: SeismicAnalysis, design: Design | None) -> dict[str, Any]:
    """What opens the report: the outcome, and what it does and does not cover."""
    covered, left = (
        "; ".join(words.text(topic.name) for topic in (design or analysis).coverage if topic.checked == checked)
        for checked in (True, False)
    )
    lines = [(words.say("Checked"), covered), (words.say("Not checked"), left)]
    if design is None:
        return {"text": words.text(analysis.verdict), "failed": not analysis.passed, "lines": lines}
    lines.append((words.say("Not designed"), "; ".join(words.text(each.name) for each in design.not_designed)))
    return {"text": words.text(design.verdict), "failed": not (design.passed and analysis.passed), "lines": lines}


def write_report(
    subject: Any,
    path: PathLike,
    language: str = "en",
    tables: Iterable[Table | Tabulated] = (),
    title: str | None = None,
    notes: Iterable[str] = (),
    members: Iterable[int | str] = (),
) -> Path:
    """Report a design with its analysis, a seismic analysis, modes alone, an assessment or a retrofit, in "en" or "es".

    ``tables`` are further tables or results to append, and ``notes`` further warnings. ``members`` are those of a
    design, by name or by frame, whose full working is wanted.
    """
    target, words = checked_path("write_report", path, (".html", ".htm")), Language(language)
    design, subject = (subject, subject.analysis) if isinstance(subject, Design) else (None, subject)
    if not isinstance(subject, Modes | SeismicAnalysis | Assessed):
        raise InputError(
            "write_report needs the result of seismic_analysis, modal or ritz, or of concrete.design, assess or "
            f"design_retrofit, not a {type(subject).__name__}."
        )
    asked = [members] if isinstance(members, str) or not isinstance(members, Iterable) else list(members)
    if asked and design is None:
        raise InputError("write_report: members= shows the working of a design; give the result of concrete.design.")
    given, (further, cautions) = [notes] if isinstance(notes, str) else notes, _extras(tables)
    if isinstance(subject, Assessed):
        warnings = blocks.listed(words, [*subject.warnings, *cautions, *given], "warnings")
        parts = assessed_parts(words, subject, warnings, blocks.tables(words, further))
        return _write(target, words, subject.structure, title, **parts)
    designed = [] if design is None else design_sections(words, design, asked)
    say, analysis = words.say, None if isinstance(subject, Modes) else subject
    modes = subject if isinstance(subject, Modes) else subject.modes
    structure = modes.structure
    # Tables come first, because reading some results adds to their warnings.
    coded = [] if analysis is None else _code_sections(words, analysis, design)
    warnings = blocks.listed(
        words, [*subject.warnings, *getattr(design, "warnings", ()), *cautions, *given], "warnings"
    )
    assumed = [*structure.data.notes, *method_notes(structure), *(() if analysis is None else analysis.assumptions)]
    viewer = {"kind": "viewer", "data": viewer_data(modes, words)}
    sections = [
        Section(say("Warnings"), [warnings if warnings["lines"] else blocks.listed(words, [say("There are none.")])]),
        Section(say("Inputs"), blocks.tables(words, model_tables(structure))),
        Section(say("Assumptions"), [blocks.listed(words, assumed)]),
        Section(say("Masses"), blocks.tables(words, [mass_table(modes)])),
        Section(say("Modes"), [*blocks.tables(words, modes.tables()), viewer]),
        *coded,
        Section(say("Self-checks"), blocks.tables(words, [subject.audit.table()])),
        Section(say("Floor plans"), blocks.drawn(sheets(design or structure, words, ["layout", "loads"]))),
        Section(say("Further results"), blocks.tables(words, further)),
    ]
    headline = [
        *_headline(words, modes, sections, 0.0 if analysis is None else analysis.angle),
        (say("Warnings"), str(len(warnings["lines"])), False),
    ]
    kind = say("Modal analysis") if analysis is None else say("Seismic analysis")
    if design is not None:
        kind, headline[-1:-1], sections[-1:-1] = say("Seismic design"), design_headline(words, design), designed
    verdict = None if analysis is None else _verdict(words, analysis, design)
    return _write(target, words, structure, title, kind=kind, headline=headline, verdict=verdict, sections=sections)


def _write(target: Path, words: Language, structure: Structure, title: str | None, **parts: Any) -> Path:
    parts["sections"] = [section for section in parts["sections"] if section.blocks]
    heading = str(title) if title is not None else words.text(structure.data.title) or parts["kind"]
    today = date.today().isoformat()
    html = page("report.html", words, title=heading, version=__version__, date=today, animate=False, **parts)
    with atomic_path(target) as scratch:
        scratch.write_text(html, encoding="utf-8", errors="replace")
    return target
