"""The annexes: drawings, schedules, every clause and check, workings, and the details of the model."""

from collections import Counter
from collections.abc import Iterable, Sequence

from ..._checks import joined
from ..._table import Column, Table
from ...codes.verdict.check import Check
from ...codes.verdict.verdict import DOES_NOT_APPLY, OUTSIDE, Verdict
from ...design.check_tables import SOURCES, governing_tables
from ...errors import Note
from ...fem.anatomy.declared import links_in
from ...fem.model.model import Model
from ...fem.structure import Structure
from ...seismic.coverage import coverage_table
from ...seismic.storey_checks.checks import check_table
from ..plans import section_sheets
from .blocks import Chapter, Row, table_of
from .inputs.links import MOTIONS, law_tables, motions_in_words
from .inputs.loads import own_combination_table
from .inputs.materials import material_names
from .inputs.members import member_table, property_table
from .inputs.sections import shares_in_words, shell_shares
from .places import coordinates
from .subject import Subject

_MEMBERS_SHOWN = 60  # at each limit state
_UNITS = Note("The last step of each demand and capacity gives its unit. Other terms are in the units that suit them.")


def schedules(out: Chapter, subject: Subject) -> None:
    if subject.design is not None:
        out.tables(*subject.design.schedules(), *subject.design.quantities.tables()[1:])
    if subject.retrofit is not None:
        out.tables(subject.retrofit.device_table())


def clauses(out: Chapter, subject: Subject) -> None:
    """Those outside the scope are with the verdict."""
    entries = (entry for entry in subject.entries if entry.state not in (OUTSIDE, DOES_NOT_APPLY))
    out.tables(Verdict("").with_entries(entries).table(every=True))
    covered = subject.assessment if subject.assessment is not None else subject.design or subject.analysis
    if covered is not None:
        out.tables(coverage_table(covered.coverage, covered.verdict))
    if subject.assessment is not None:
        out.tables(subject.assessment.scope_tables()[-1])


def checks(out: Chapter, subject: Subject) -> None:
    analysis, assessment = subject.analysis, subject.assessment
    if analysis is not None:
        out.heading(Note("Storey results"))
        out.tables(*analysis.storey_tables())
        out.tables(check_table(Note("Checks"), Column("Met"), analysis.checks))
        out.tables(check_table(Note("Regularity"), Column("Regular"), analysis.regularity))
        out.heading(Note("Walls and foundations"))
        out.tables(*analysis.force_tables(every=False))
    if subject.design is not None:
        out.heading(Note("Design of the members"))
        out.paragraph(SOURCES)
        out.tables(*governing_tables(subject.design._parts))
    if subject.retrofit is not None:
        out.heading(Note("Added forces"))
        out.tables(*subject.retrofit.force_tables())
    if assessment is not None:
        out.heading(Note("Demand"))
        out.tables(*assessment.method_tables())
        out.heading(Note("Members"))
        out.tables(*assessment.member_tables(_MEMBERS_SHOWN), *assessment.connection_tables(_MEMBERS_SHOWN))


def working(out: Chapter, subject: Subject, members: Sequence[int | str]) -> None:
    for member in members:
        assert subject.design is not None
        tables = subject.design.working(member)
        out.sheets(section_sheets(subject.design, member, out.words))
        out.tables(*tables)
        out.heading(Note("The worst check of each rule, step by step"))
        out.paragraph(_UNITS)
        for check in _worst_of_each_rule(subject.design.checks(member)):
            title = Note("{rule}: {clause}", rule=check.rule, clause=check.clause)
            out.add("working", title=out.words.text(title), steps=list(map(out.words.formula, check.working)))


def _worst_of_each_rule(checks: list[Check]) -> list[Check]:
    worst: dict[str, Check] = {}
    for check in checks:
        if check.utilisation >= worst.get(check.rule, check).utilisation:
            worst[check.rule] = check
    return [check for check in worst.values() if check.working]


def model(out: Chapter, subject: Subject) -> None:
    structure, analysis = subject.structure, subject.analysis
    data = structure.data
    out.heading(Note("Elements"))
    out.tables(_count_table(structure), property_table(structure), member_table(structure, subject.places))
    out.tables(_shell_table(structure), *law_tables(structure, links_in(data, "infill")))
    if data.description is None:
        out.tables(_coupling_table(structure))

    out.heading(Note("Combinations"))
    if analysis is not None:
        names = (out.words.words(Column("Combination"), name) for name in analysis.combinations)
        out.items(names, "columns")
    out.tables(own_combination_table(data))

    out.heading(Note("Self-checks"))
    if (audited := analysis or subject.modes) is not None:
        out.tables(audited.audit.table())


def _count_table(structure: Structure) -> Table:
    whole = Model()
    whole._data = structure.data
    counts = whole.tables()[0]
    return Table("Parts of the model", counts.columns, counts.rows)


def _shell_table(structure: Structure) -> Table:
    materials = material_names(structure)
    kinds = Counter(shell._replace(nodes=(), angle=0.0) for shell in structure.data.shells)
    rows = [
        {
            Column("Thickness", "m"): shell.thickness,
            Column("Section"): Note("with ribs") if shell.ribs else Note("solid"),
            Column("Material"): materials.get(shell.material),
            Column("Stiffness, over the gross"): shares_in_words(
                shell_shares([shell]) | {Note("own weight"): shell.mass}
            ),
            Column("Deforms in shear"): shell.thick,
            Column("Count"): count,
        }
        for shell, count in kinds.items()
    ]
    return table_of(Note("Shells"), rows)


def _coupling_table(structure: Structure) -> Table:
    data = structure.data

    def row(kind: Note, nodes: Iterable[int], motions: str | None) -> Row:
        return {
            Column("Constraint"): kind,
            Column("Nodes"): joined(coordinates(data.nodes[node]) for node in nodes),
            Column("Motions that are held"): motions,
        }

    rows = [row(Note("Braced bay of a floor"), panel.nodes, None) for panel in data.panels]
    for kind, couplings in ((Note("Rigid link"), data.rigid_links), (Note("Equal motions"), data.ties)):
        for master, node, dofs in couplings:
            motions = Note("all") if len(dofs) == len(MOTIONS) else motions_in_words(dofs)
            rows.append(row(kind, (master, node), motions))
    return table_of(Note("Constraints"), rows)
