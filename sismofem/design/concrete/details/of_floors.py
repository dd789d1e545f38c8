"""The details of slabs and floors. Their checks go into the ledgers of those."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from ...._checks import listing
from ...._table import Column, Table
from ....codes.en1992 import details
from ....codes.verdict.ledger import Ledger
from ....errors import Note
from ...basis.job import Job
from ...basis.part import Part
from ..plates import counted
from ..slabs.bars import FACES
from ..slabs.part import FloorPart, SlabPart
from ..walls.check.tally import Tally, enter
from .check.floors import check_hairpins, check_laps, check_tie_ends
from .choose import choose_laps, choose_tie_ends

Rows = dict[tuple[Any, ...], dict[str, None]]  # each row, with the storeys that have it


class FloorDetails(Part):
    def __init__(self, job: Job, parts: Sequence[Part]) -> None:
        super().__init__(Note("Details"))
        self.ledger.asked(details.SLAB_LAPS, details.TIE_ENDS)
        self._laps: Rows = defaultdict(dict)
        self._ties: Rows = defaultdict(dict)
        for part in parts:
            if isinstance(part, SlabPart):
                self._lap(job, part)
            elif isinstance(part, FloorPart):
                self._tie(job, part)

    def _lap(self, job: Job, part: SlabPart) -> None:
        members = {member.shells[0]: n for n, member in enumerate(part.ledger.members) if member.shells}
        tallies = []
        for bars in (designed.bars for designed in part.slabs):
            laps, tally = list(choose_laps(bars)), Tally(job.forces.names)
            check_laps(tally, bars, laps)
            tallies.append((members[int(bars.slab.shells[0])], tally))
            for lap in laps:
                build, axis, face = lap.layer
                extra = counted(lap.extra, lap.bars.diameter) if lap.extra else None
                row = bars.slab.builds[build].text, FACES[face], axis + 1, round(1e3 * lap.bars.diameter), lap.length
                self._laps[part.title, *row, extra][bars.slab.storey] = None
        _enter(part.ledger, tallies, Note("Its bars are too close to be lapped. Make it thicker."))

    def _tie(self, job: Job, part: FloorPart) -> None:
        tallies = []
        for member, built in enumerate(part.floors):
            ties, tally = list(choose_tie_ends(built, built.floor.grade)), Tally(job.forces.names)
            check_tie_ends(tally, built.floor.grade, ties)
            check_hairpins(tally, job, built)
            tallies.append((member, tally))
            for tie in ties:
                self._ties[tie.name, round(1e3 * tie.diameter), tie.lap, tie.anchorage][built.floor.storey] = None
        _enter(part.ledger, tallies, Note("Widen its thinnest column, or put a thinner bar on sale."))

    def schedules(self) -> Iterable[Table]:
        return [table for table in (self._lap_table(), self._tie_table()) if len(table)]

    def _lap_table(self) -> Table:
        columns = [Column("Storeys"), Column("Part"), Column("Section"), Column("Layer"), Column("Axis")]
        columns += [Column("Diameter", "mm"), Column("Lap", "m", ".2f"), Column("More bars across each lap")]
        note = Note(
            "Every second bar is lapped at one section, and the others 1.3 laps further on. Laps go where the "
            "bars are least stressed. In ribs and in bands, one bar lies over the other."
        )
        return Table("Laps in slabs", columns, _listed(self._laps), [note])

    def _tie_table(self) -> Table:
        columns = [Column("Storeys"), Column("Tie"), Column("Diameter", "mm")]
        columns += [Column("Lap", "m", ".2f"), Column("Anchorage", "m", ".2f")]
        note = Note(
            "These lengths carry fyk in poor bond. The mesh is hooked round the outermost bar at the edges of the "
            "floor and of its courtyards. Chords and perimeter ties are lapped round each corner. The tie of an edge "
            "column is a U round its bars, whose legs reach one anchorage into the floor."
        )
        return Table("Laps and anchorages of the ties of floors", columns, _listed(self._ties), [note])


def _listed(rows: Rows) -> list[list[Any]]:
    return [[listing(names, 99), *row] for row, names in rows.items()]


def _enter(ledger: Ledger, tallies: list[tuple[int, Tally]], advice: Note) -> None:
    enter(ledger, tallies)
    for member, tally in tallies:
        if tally.failures:
            ledger.advice.setdefault(member, advice)
