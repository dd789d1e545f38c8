"""The sections that a design adds to the report."""

from collections.abc import Sequence

from ...design.check_tables import SOURCES, failure_table, governing_tables, omission_table
from ...design.result import Design
from ..language import Language
from ..plans import section_sheets, sheets
from . import blocks
from .blocks import Section

_MOST_FAILURES = 200


def design_headline(words: Language, design: Design) -> list[tuple[str, str, bool]]:
    say, quantities = words.say, design.quantities
    figures = [(say("Steel"), say("{tonnes:.1f} t", tonnes=quantities.steel / 1e3), False)]
    if quantities.cost_per_m2 is not None:
        label = say("Cost, without {parts}", parts=quantities._missing) if quantities.left_out else say("Cost")
        figures.append((label, say("{cost:.0f} €/m²", cost=quantities.cost_per_m2), False))
    failing = len({failure.check.member for failure in design.failures})
    return figures + [(say("Members that fail"), str(failing), True)] * bool(failing)


def design_sections(words: Language, design: Design, members: Sequence[int | str]) -> list[Section]:
    say, working = words.say, []
    for member in members:
        working += [*blocks.drawn(section_sheets(design, member, words)), *blocks.tables(words, design.working(member))]
    verdict = [
        design._overview(),
        design.verdict.table(),
        failure_table(design.failures, _MOST_FAILURES),
        omission_table(design.not_designed),
    ]
    clauses = blocks.tables(words, [design.verdict.table(every=True)])
    basis = blocks.listed(words, [*design.assumptions, SOURCES])
    return [
        Section(
            say("Design"),
            [*blocks.tables(words, verdict), basis, *blocks.tables(words, governing_tables(design._parts))],
        ),
        Section(say("Clauses"), clauses),
        Section(say("Utilisation"), blocks.drawn(sheets(design, words, ["utilisation"]))),
        Section(say("Sections"), blocks.drawn(sheets(design, words, ["sections"]))),
        Section(say("Layouts"), blocks.drawn(sheets(design, words, ["foundations", "slab bars"]))),
        Section(say("Schedules"), blocks.tables(words, design.schedules())),
        Section(say("Quantities and cost"), blocks.tables(words, design.quantities.tables())),
        Section(say("Working"), working),
    ]
