"""The checks of a design, its failures and what it leaves out, as tables."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .._table import Column, Table
from ..codes.verdict.check import Check
from ..errors import Note
from .basis.part import Omission, Part

SOURCES = Note(
    "A rule marked “read in the law” was read in Anejo 19 of the Código Estructural, and one marked “seen” in a "
    "secondary source. One marked “recalled” is from memory, so confirm it. An advisory one decides no pass or fail."
)


class Failure(NamedTuple):
    """A rule that a member fails.

    Attributes:
        check: The member's worst ``Check`` of that rule.
        advice: What would mend the member, or None.
    """

    check: Check
    advice: Note | None


def check_table(title: Note, checks: Iterable[Check], notes: Iterable[Note] = ()) -> Table:
    columns = [Column("Member"), Column("Where"), Column("Rule"), Column("Demand", "", ".5g")]
    columns += [Column("Capacity", "", ".5g"), Column("Unit"), Column("Utilisation", "", ".2f"), Column("Combination")]
    columns += [Column("Clause"), Column("Source"), Column("Met")]
    rows = ((*c[:-1], Note("no (advisory)") if c.applied.advisory and not c.passed else c.passed) for c in checks)
    return Table(title, columns, rows, notes)


def failure_table(failures: Sequence[Failure], most: int | None = None) -> Table:
    shown = sorted(failures, key=lambda failure: -failure.check.utilisation)[:most]
    checks = check_table(Note("Where no bars can work"), (failure.check for failure in shown))
    rows = ((*row[:-1], failure.advice) for row, failure in zip(checks.rows, shown, strict=True))
    more = Note("The worst {shown} of {total}.", shown=len(shown), total=len(failures))
    return Table(checks.title, [*checks.columns[:-1], Column("Remedy")], rows, [more] * (len(shown) < len(failures)))


def omission_table(omissions: Iterable[Omission]) -> Table:
    rows = ((each.name, each.reason, each.blocks) for each in omissions)
    return Table("Not designed", [Column("Part"), Column("Reason"), Column("Prevents a pass")], rows)


def governing_tables(parts: Iterable[Part]) -> list[Table]:
    return [
        check_table(Note("{part}: the worst check of each rule", part=part.title), checks)
        for part in parts
        if (checks := [check for _, check in part.ledger.worst()])
    ]
