"""Designed columns: their schedule, drawings and working. A column is one member, of one span or of several."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

import numpy as np

from ....._table import Column, Table
from ....._types import Ints
from .....codes.en1992.slenderness import USUAL_CREEP
from .....codes.verdict.check import utilisation
from .....codes.verdict.ledger import Ledger
from .....errors import Note
from .....materials.detailing import Detailing
from ....basis.part import Drawing, Part
from ....basis.quantities import Item
from ...section_checks import slenderness_of
from ..bars.axes import to_frame
from ..bars.records import ColumnBars
from ..bars.texts import anchor_text, bars_text, hoops_text, joined, size_text
from ..check.column_strength import CagedColumns
from ..check.compression import ZONES
from ..demands.stations import MOMENTS
from ..members.joints import Joints
from ..members.spans import turn_of
from .drawings import hoop_lines
from .quantities import column_solids, column_steel

_NOTES = [
    Note("Legs are counted parallel to b and to h. The hoops of the ends go on through the joints."),
    Note(
        "The lap is placed from the face at the foot. Where it reaches into an end zone, the closer hoops hold. Bars "
        "go on through the joints, and those that the next column does not take on are anchored in it. Under a roof, "
        "“bent” gives the tail in mm from the start of the bend."
    ),
]
_SCHEDULE = [
    Column("Column"),
    Column("Mark"),
    Column("Size", "mm"),
    Column("Length", "m", ".2f"),
    Column("Bars"),
    Column("On b and h"),
    Column("ρ", "%", ".2f"),
    Column("Hoops, ends"),
    Column("Hoops, middle", "mm"),
    Column("End zones", "m", ".2f"),
    Column("Lap", "m", ".2f"),
    Column("Lap from", "m", ".2f"),
    Column("Hoops, lap", "mm"),
    Column("Anchorage, head"),
    Column("Steel", "kg", ".0f"),
    Column("Utilisation", "", ".2f"),
    Column("Met"),
]


class ColumnPart(Part):
    def __init__(self, joints: Joints, caged: CagedColumns, bars: ColumnBars, ledger: Ledger, owner: Ints) -> None:
        """``owner`` is the member of each span in the ledger."""
        super().__init__(Note("Columns"), ledger)
        self.as_checked = owner, joints, caged  # for the details between columns
        self._joints, self._spans, self._bars = joints, joints.columns, bars
        self._caged, self._columns = caged, caged.columns
        self._rows: list[list[int]] = [[] for _ in ledger.members]
        for row, member in enumerate(owner.tolist()):
            self._rows[member].append(row)
        self._steel = column_steel(joints, caged, bars)
        concrete, formwork = column_solids(self._spans, caged)
        amounts = zip(self._spans.storeys, concrete.tolist(), self._steel.tolist(), formwork.tolist(), strict=True)
        self.items = [Item("columns", *each) for each in amounts]

    @cached_property
    def foot_overstrength(self) -> dict[int, float]:
        """By the node at each column's foot: Ω = MRd/MEd about the axis that is more used, from 1 to q."""
        job = self._columns.job
        at_foot = self._columns.loading.size(MOMENTS)[job.forces.seismic, :, 0].max(axis=0)
        ratios = self._caged.strongest[:, 0] / np.maximum(at_foot, 1e-9)
        omega = np.clip(ratios.min(axis=1), 1, max(job.q, 1))
        return dict(zip(self._spans.ends[:, 0].tolist(), omega.tolist(), strict=True))

    @cached_property
    def _marks(self) -> list[str]:
        """By span."""
        numbers: dict[tuple[int, ...], int] = {}
        sections = map(tuple, self._caged.sections.index.tolist())
        return [f"CM{numbers.setdefault(own, len(numbers) + 1)}" for own in sections]

    def marks(self) -> dict[int, str]:
        spans = zip(self._spans.spans, self._marks, strict=True)
        return {frame: mark for span, mark in spans for frame in span.frames}

    def detailing(self, member: int, frame: int, at: float) -> Detailing:
        row = next(row for row in self._rows[member] if frame in self._spans.spans[row].frames)
        x = self._spans.distance(row, frame, at)
        foot, head = self._columns.faces[row]
        in_middle = min(x - foot, head - x) > self._columns.end_zone[row] + 1e-9
        cage = self._bars.cages[row][int(in_middle)]
        return to_frame(cage, self._spans.shapes[row], turn_of(self._columns.job, frame))

    def schedules(self) -> Iterable[Table]:
        return [self._schedule(range(len(self._rows)))]

    def _schedule(self, chosen: Iterable[int]) -> Table:
        use, failing = self.ledger.utilisation, self.ledger.failing
        rows = []
        for n in chosen:
            own = self._rows[n]
            cells = *self._cage_cells(own), *self._fitting_cells(own)
            rows.append([self.ledger.members[n].name, *cells, self._steel[own].sum(), use[n], not failing[n]])
        return Table("Column schedule", _SCHEDULE, rows, _NOTES)

    def _cage_cells(self, rows: list[int]) -> list[Any]:
        """A column whose section changes has a text for each section, from its foot."""
        columns, figures = self._columns, self._caged.figures
        shapes = [columns.shapes[row] for row in rows]
        at_ends = [self._bars.cages[row][0] for row in rows]
        with_faces = [row for row in rows if not columns.round[row]]
        is_whole = len(rows) > 1
        return [
            joined(self._marks[row] for row in rows),
            joined(map(size_text, shapes)),
            self._spans.length[rows].sum(),
            joined(bars_text(cage.bars) for cage in at_ends),
            joined(f"{figures.along_y[row, 0]:g}×{figures.along_z[row, 0]:g}" for row in with_faces),
            100 * np.max(figures.area[rows] / columns.area[rows]),
            joined(map(hoops_text, at_ends, shapes)),
            round(1e3 * figures.spacing[rows, 1].min()),
            self._spans.length[rows].sum() / 2 if is_whole else columns.end_zone[rows[0]],
        ]

    def _fitting_cells(self, rows: list[int]) -> list[Any]:
        top = rows[-1]
        tail, plate = self._bars.anchors
        ends_there = self._columns.head_depth[top] > 0
        return [*self._lap_cells(rows), anchor_text(tail[top, 0], plate[top, 0], ends_there)]

    def _lap_cells(self, rows: list[int]) -> list[Any]:
        """The length of its longest lap, where that starts above the face at its foot, and the spacing along it."""
        part = self._bars.laps.length[rows, 0].argmax()
        row = rows[part]
        start, length, spacing = (values[row, 0] for values in self._bars.laps)
        if not length:
            return [0.0, None, None]
        parts_below = self._spans.length[rows[:part]].sum()
        to_face = self._columns.faces[:, 0]
        between_faces = parts_below + to_face[row] - to_face[rows[0]]
        return [length, between_faces + start, round(1e3 * spacing)]

    def drawings(self, member: int | None = None) -> Iterator[Drawing]:
        rows = range(len(self._columns)) if member is None else self._rows[member]
        for mark, row in {self._marks[row]: row for row in rows}.items():
            (ends, middle), shape = self._bars.cages[row], self._columns.shapes[row]
            in_middle = Note("In the middle, at {spacing:.0f}", spacing=1e3 * middle.spacing)
            caption = [size_text(shape), bars_text(ends.bars), hoops_text(ends, shape), in_middle]
            title = Note("{mark}, {zone}", mark=mark, zone=ZONES[0])
            yield Drawing(title, shape.outline, ends.bars, list(hoop_lines(shape, ends)), caption)

    def working(self, member: int) -> Iterable[Table]:
        return [self._schedule([member]), self._lengths(member), self._forces(member)]

    def _lengths(self, member: int) -> Table:
        """Two rows for each span, from the foot."""
        caged, own, job = self._caged, self._columns, self._columns.job
        shears = caged.capacity_shear(caged.at_joints(self._joints.column_sum))
        creep = USUAL_CREEP * ~job.forces.seismic[:, None, None]
        effects = [
            slenderness_of(section, -own.compression, own.effective[:, [axis]], moment_ratio=1.0, creep=creep)
            for axis, section in enumerate(caged.strength.slender)
        ]
        rows = []
        for row in self._rows[member]:
            for axis, effect in enumerate(effects):
                lengths = own.free[row, axis], own.clear[row, axis], own.effective[row, axis]
                slenderness = effect.ratio[row, 0], effect.limit[:, row].min()
                shear = shears[row, axis] if job.settings.ductile else None
                rows.append(["yz"[axis], *lengths, *slenderness, *caged.strongest[row, :, axis], shear])
        columns = [
            Column("Bending about"),
            Column("Free length", "m", ".2f"),
            Column("Clear", "m", ".2f"),
            Column("l0", "m", ".2f"),
            Column("λ", "", ".1f"),
            Column("λlim", "", ".1f"),
            Column("Largest MRd, foot", "kN·m", ".1f"),
            Column("Largest MRd, head", "kN·m", ".1f"),
            Column("Capacity shear", "kN", ".1f"),
        ]
        notes = []
        if (eta := own.infills.eta[self._rows[member]].max()) > 1:
            notes.append(Note("Its storey has fewer infills: seismic forces are times {eta:.2f}.", eta=eta))
        if len(self._rows[member]) > 1:
            notes.append(Note("It has two rows for each of its parts, from its foot."))
        return Table(Note("Lengths and hinges of {name}", name=self.ledger.members[member].name), columns, rows, notes)

    def _forces(self, member: int) -> Table:
        strength, own = self._caged.strength, self._rows[member]
        forces, bending = strength.design_forces, strength.bending
        lengths = self._spans.length[own]
        x = self._columns.loading.x[own] + (lengths.cumsum() - lengths)[:, None]
        rows = []
        for number, combination in enumerate(self._columns.job.forces.names):
            use = utilisation(bending.demand[:, number, own], bending.capacity[:, number, own])
            case, span, station = np.unravel_index(use.argmax(), use.shape)
            at = case, number, own[span], station
            state = forces.N[at], forces.My[at], forces.Mz[at], bending.capacity[at]
            rows.append([combination, x[span, station], *state, use.max() if bending.when[at] else None])
        columns = [
            Column("Combination"),
            Column("x", "m", ".2f"),
            Column("N", "kN", ".1f"),
            Column("My", "kN·m", ".1f"),
            Column("Mz", "kN·m", ".1f"),
            Column("MRd", "kN·m", ".1f"),
            Column("Utilisation", "", ".2f"),
        ]
        note = Note(
            "The worst pairing of signs in each combination, with imperfection, slenderness and the pull of torsion. "
            "MRd is in the direction of the moment, at that N."
        )
        return Table(Note("Forces in {name}", name=self.ledger.members[member].name), columns, rows, [note])
