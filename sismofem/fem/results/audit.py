"""The checks that an analysis makes of its own answer."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ..._notes.cautions import ranked
from ..._table import Column, Table, Tabulated
from ...errors import Note, warn

_FAULT = Note("The results are not reliable: look for stiffnesses that differ too much, or report a fault.")


class AuditCheck(NamedTuple):
    name: Note
    residual: float  # a fraction of the forces at work, or a count
    limit: float
    remedy: Note = _FAULT

    @property
    def passed(self) -> bool:
        return bool(self.residual <= self.limit)


class Audit(Tabulated):
    """The self-checks of an analysis. One that fails is also a warning.

    Attributes:
        passed: Whether all of them hold.
        checks: Each has a ``name``, a ``residual``, its ``limit``, and whether it ``passed``. A residual is a fraction
            of the forces at work, or a count.
    """

    def __init__(self, checks: Iterable[AuditCheck] = (), notes: Iterable[Note] = ()) -> None:
        self.checks, self.notes = tuple(checks), tuple(notes)

    @classmethod
    def merged(cls, audits: Iterable[Audit]) -> Audit:
        """The worst check of each name."""
        worst: dict[str, AuditCheck] = {}
        notes: dict[Note, None] = {}
        for audit in audits:
            notes |= dict.fromkeys(audit.notes)
            for check in audit.checks:
                other = worst.setdefault(check.name, check)
                if (not check.passed, check.residual) > (not other.passed, other.residual):
                    worst[check.name] = check
        return cls(worst.values(), notes)

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)

    @property
    def warnings(self) -> tuple[Note, ...]:
        """One for each check that failed."""
        return ranked(
            Note(
                'The self-check "{name}" fails, with {residual:.2g} against a limit of {limit:.2g}. {remedy}',
                **check._asdict(),
            )
            for check in self.checks
            if not check.passed
        )

    def warned(self) -> tuple[Note, ...]:
        """Show the warnings, and return them for the result's own."""
        return tuple(map(warn, self.warnings))

    def table(self) -> Table:
        columns = [Column("Check"), Column("Residual", "", ".2g"), Column("Limit", "", ".2g"), Column("Passed")]
        rows = ((check.name, check.residual, check.limit, check.passed) for check in self.checks)
        return Table("Self-checks", columns, rows, self.notes)

    def tables(self) -> list[Table]:
        return [self.table()]
