"""The ledger of an analysis, whose checks are of storeys, and whose open clauses bind the whole building."""

from collections.abc import Iterable, Iterator

from ...codes.clause import Clause
from ...codes.verdict.check import StoreyCheck
from ...codes.verdict.ledger import Ledger
from ...codes.verdict.verdict import Finding
from ...errors import Note


class Record(Ledger):
    def __init__(self) -> None:
        super().__init__()
        self.shown: list[StoreyCheck] = []
        self.notes: list[Note] = []  # the warnings
        self._made: list[StoreyCheck] = []

    def enter(self, checks: Iterable[StoreyCheck], listed: bool = True) -> None:
        """Those that are not ``listed`` are shown only if they fail."""
        for check in checks:
            self._made.append(check)
            if listed or check.failed:
                self.shown.append(check)

    def follow_unless(self, clause: Clause, reasons: Iterable[Note], warned: bool = True) -> None:
        """The clause is followed, but is open for each of these reasons, which are also warnings."""
        self.followed(clause)
        for reason in reasons:
            self.leave_wholly_open(clause, reason)
            if warned:
                self.notes.append(reason)

    def findings(self) -> Iterator[Finding]:
        yield from super().findings()
        yield from map(Finding.of, self._made)
