"""What the verdict of a code analysis covers, in a few words, and what it leaves to the engineer."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from .._table import Column, Table
from ..codes.clause import ANALYSIS, Clause
from ..codes.en1998_1 import linear_analysis as en1998
from ..codes.en1998_1 import regularity, steel_systems, storey_limits, structural_systems
from ..codes.ncse02_rules import ductility_factor
from ..codes.ncse02_rules import linear_analysis as ncse02
from ..codes.scope import SELF_CHECKS
from ..codes.verdict.verdict import Finding
from ..errors import Note


class Topic(NamedTuple):
    """A subject that a result checks or leaves out.

    Attributes:
        name: The subject.
        checked: Whether it was checked.
        remark: What was done, or what is left to you.
    """

    name: Note
    checked: bool
    remark: Note


class _Subject(NamedTuple):
    """A short name for some clauses. With none, it is left to a design."""

    name: Note
    remark: Note
    clauses: tuple[Clause, ...] = ()


_SUBJECTS = (
    _Subject(Note("drift"), Note("Of each column and wall, between the places that hold it."), (storey_limits.DAMAGE,)),
    _Subject(
        Note("second-order θ"),
        Note("Of each floor, from a first-order analysis."),
        (storey_limits.SECOND_ORDER, ncse02.SECOND_ORDER),
    ),
    _Subject(Note("mass in the modes"), Note("Of each block."), (en1998.MODES, ncse02.MODES)),
    _Subject(Note("equilibrium"), Note("Reactions, cuts and the count of modes; see the self-checks."), (SELF_CHECKS,)),
    _Subject(
        Note("regularity"),
        Note("In plan and in elevation, but for strength. It lowers the limit on q."),
        (regularity.IN_PLAN,),
    ),
    _Subject(
        Note("limit on μ or q"),
        Note("That of concrete or steel; no other material's is known."),
        (
            structural_systems.BEHAVIOUR_FACTOR,
            structural_systems.ABOVE_ISOLATORS,
            steel_systems.OTHER_MATERIALS,
            ductility_factor.DUCTILITY,
        ),
    ),
    _Subject(Note("member strength"), Note("sf.concrete.design chooses and checks the bars.")),
    _Subject(Note("capacity design and detailing"), Note("A μ or q above that of low ductility needs them.")),
    _Subject(Note("joints and punching"), Note("Their forces are in the envelopes.")),
    _Subject(Note("diaphragms"), Note("A rigid floor is assumed strong enough.")),
    _Subject(Note("foundations"), Note("Bearing, sliding, uplift and liquefaction.")),
    _Subject(Note("infills and fittings"), Note("Their strength and anchorage, and short columns.")),
    _Subject(Note("deflections"), Note("And the other limit states of service.")),
    _Subject(Note("accidental torsion"), Note("As chosen with torsion=."), (en1998.ECCENTRICITY, ncse02.ECCENTRICITY)),
    _Subject(
        Note("vertical earthquake"),
        Note("It enters the forces with vertical=True."),
        (en1998.VERTICAL, ncse02.VERTICAL),
    ),
)


def coverage(
    findings: Sequence[Finding], several_blocks: bool, property_line: bool, isolators: bool, p_delta: bool
) -> Iterator[Topic]:
    """A subject is checked if the ``findings`` have a check of one of its clauses, and leave none open."""
    checked = {finding.clause for finding in findings if finding.checks}
    left_open = {finding.clause: finding.reason for finding in findings if finding.reason is not None}
    for name, remark, clauses in _SUBJECTS:
        yield Topic(name, not checked.isdisjoint(clauses) and left_open.keys().isdisjoint(clauses), remark)
    named = {clause for subject in _SUBJECTS for clause in subject.clauses}
    for clause, reason in left_open.items():
        if clause not in named and ANALYSIS in clause.stages:
            yield Topic(clause.title, False, reason)

    if several_blocks:
        yield Topic(Note("gaps between blocks"), True, Note("Between the edges of their floors, as modelled."))
    if isolators:
        remark = Note("Their displacement, stability and P-delta; they have no drift or θ.")
        yield Topic(Note("isolators"), False, remark)
    yield Topic(Note("property line"), property_line, Note("Give property_line= to check the setbacks listed."))
    yield Topic(Note("P-delta in the forces"), p_delta, Note("It enters every combination with p_delta=True."))


def coverage_table(topics: Iterable[Topic], conclusion: Note) -> Table:
    columns = [Column("Subject"), Column("Covered"), Column("Remark")]
    rows = sorted(topics, key=lambda topic: not topic.checked)
    return Table("What is checked, and what is not checked", columns, rows, [conclusion])
