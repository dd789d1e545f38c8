"""Designed beams: their schedule, drawings and working."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ....._table import Column, Table
from .....codes.verdict.ledger import Ledger
from .....errors import Note
from .....materials.detailing import Detailing
from ....basis.part import Drawing, Part
from ..bars.axes import to_frame
from ..bars.records import BeamBars
from ..bars.texts import anchor_text, faces_text, hoops_text, joined, size_text
from ..check.beam_fit import bar_ends
from ..check.beam_strength import AT_ENDS, ZONES, CagedBeams
from ..demands.beams import END, MIDDLE, START
from ..demands.stations import MY, MZ, VY, VZ, N, T
from ..members.spans import Spans, turn_of
from .drawings import hoop_lines
from .quantities import beam_items, beam_steel

_BARS = [
    Column("Beam"),
    Column("Mark"),
    Column("Size", "mm"),
    Column("Clear span", "m", ".2f"),
    Column("Top, start"),
    Column("Top, through"),
    Column("Top, end"),
    Column("Bottom"),
    Column("Sides"),
    Column("Cut-off", "m", ".2f"),
    Column("Hoops, start"),
    Column("Hoops, middle", "mm"),
    Column("Hoops, end", "mm"),
    Column("End zones", "m", ".2f"),
    Column("Anchorage, start"),
    Column("Anchorage, end"),
    Column("Lap"),
    Column("Hangers"),
]
_DIAGONALS = [Column("Diagonals, start"), Column("Diagonals, end")]
_OUTCOME = [
    Column("Steel", "kg", ".0f"),
    Column("Utilisation", "", ".2f"),
    Column("Met"),
]
_NOTES = [
    Note(
        "A beam starts at its end of lower X, or else of lower Y, in the building's own axes. The top bars of an end "
        "include those that run through; the others stop at the cut-off, from the face. A span has one size of hoop, "
        "at three spacings."
    ),
    Note(
        "Bars go on through inner supports, and those that the next span does not take on are anchored in it. In an "
        "end support they reach the far stirrups: “bent” gives the tail in mm from the start of the bend, with a cross "
        "bar in each bend. Laps are placed from the first face, and hangers from the first node."
    ),
]
_ON_DIAGONALS = Note(
    "Diagonal bars run both ways at 45°, and the schedule gives those of each way. They cross at mid-depth on the face "
    "of the support, and then bend level and are anchored like the main bars."
)


class BeamPart(Part):
    def __init__(self, spans: Spans, caged: CagedBeams, bars: BeamBars, ledger: Ledger, slabs: Sequence[Part]) -> None:
        super().__init__(Note("Beams"), ledger)
        self._spans, self._caged, self._beams, self._bars = spans, caged, caged.beams, bars
        self._steel = beam_steel(spans, caged, bars)
        self.items = beam_items(spans, caged.beams, self._steel, slabs)

    @cached_property
    def _marks(self) -> list[str]:
        """Shared by the beams that have the same section and cages, either way round."""
        numbers: dict[tuple[object, ...], int] = {}
        marks = []
        for shape, sections in zip(self._spans.shapes, self._caged.sections.index.tolist(), strict=True):
            number = numbers.setdefault((shape, *min(sections, sections[::-1])), len(numbers) + 1)
            marks.append(f"BM{number}")
        return marks

    def marks(self) -> dict[int, str]:
        members = zip(self.ledger.members, self._marks, strict=True)
        return {frame: mark for member, mark in members for frame in member.frames}

    def detailing(self, member: int, frame: int, at: float) -> Detailing:
        beams, cages = self._beams, self._bars.cages[member]
        x = self._spans.distance(member, frame, at)
        from_start, from_end = x - beams.faces[member, 0], beams.faces[member, 1] - x
        nearer = START if from_start < from_end else END
        distance = min(from_start, from_end) - 1e-9
        cage = cages[nearer if distance <= self._bars.cut_off[member, 0] else MIDDLE]
        spacing = cages[nearer if distance <= beams.hoop_reach[member] else MIDDLE].spacing
        if spacing != cage.spacing:
            cage = cage.replace(spacing=spacing)
        return to_frame(cage, self._spans.shapes[member], turn_of(beams.job, frame))

    def schedules(self) -> Iterable[Table]:
        return [self._schedule(range(len(self._beams)))]

    def _schedule(self, chosen: Iterable[int]) -> Table:
        use, failing = self.ledger.utilisation, self.ledger.failing
        ends_there = bar_ends(self._beams, self._caged.figures.take(AT_ENDS)).when
        anchors = self._bars.anchors
        has_diagonals = self._bars.diagonals.number.any()
        rows = []
        for n in chosen:
            row = self._cage_cells(n)
            row += map(anchor_text, anchors.tail[n], anchors.plate[n], ends_there[n])
            row += [self._lap_text(n), self._hangers_text(n)]
            if has_diagonals:
                row += self._diagonals_texts(n)
            rows.append([*row, self._steel[n], use[n], not failing[n]])
        if has_diagonals:
            return Table("Beam schedule", [*_BARS, *_DIAGONALS, *_OUTCOME], rows, [*_NOTES, _ON_DIAGONALS])
        return Table("Beam schedule", [*_BARS, *_OUTCOME], rows, _NOTES)

    def _diagonals_texts(self, n: int) -> Iterator[str | None]:
        diagonals = self._bars.diagonals
        for number, diameter in zip(diagonals.number[n], diagonals.diameter[n], strict=True):
            yield f"{number:.0f}Ø{1e3 * diameter:.0f}" if number else None

    def _cage_cells(self, n: int) -> list[Any]:
        start, middle, end = self._bars.cages[n]
        shape = self._spans.shapes[n]
        through, bottom, sides = faces_text(middle)
        tops = faces_text(start)[0], through, faces_text(end)[0]
        return [
            self.ledger.members[n].name,
            self._marks[n],
            size_text(shape),
            self._beams.clear[n],
            *tops,
            bottom,
            sides or None,
            self._bars.cut_off[n, 0] if len(set(tops)) > 1 else None,
            hoops_text(start, shape, is_beam=True),
            round(1e3 * middle.spacing),
            round(1e3 * end.spacing),
            self._beams.hoop_reach[n],
        ]

    def _lap_text(self, n: int) -> Note | None:
        start, length, spacing = (values[n, 0] for values in self._bars.laps)
        if not length:
            return None
        return Note(
            "{start:.2f} to {stop:.2f} m, hoops at {spacing:.0f}",
            start=start,
            stop=start + length,
            spacing=1e3 * spacing,
        )

    def _hangers_text(self, n: int) -> str | None:
        hangers, texts = self._bars.hangers, []
        for number, diameter, x in zip(
            hangers.number[n], hangers.diameter[n], self._beams.carried.distance[n], strict=True
        ):
            if number:
                texts.append(Note("{number:.0f}Ø{size:.0f} at {x:.2f} m", number=number, size=1e3 * diameter, x=x))
        return joined(texts)

    def drawings(self, member: int | None = None) -> Iterator[Drawing]:
        if member is not None:
            for zone, name in enumerate(ZONES):
                yield self._drawing(member, zone, Note("{mark}, {zone}", mark=self._marks[member], zone=name))
            return
        areas = self._caged.figures.area
        for mark, n in {mark: n for n, mark in enumerate(self._marks)}.items():
            heavier = START if areas[n, START] >= areas[n, END] else END
            yield self._drawing(n, heavier, Note("{mark}, at a support", mark=mark))

    def _drawing(self, member: int, zone: int, title: str) -> Drawing:
        cage, shape = self._bars.cages[member][zone], self._spans.shapes[member]
        top, bottom, sides = faces_text(cage)
        caption = [size_text(shape), Note("Top {top}, bottom {bottom}", top=top, bottom=bottom)]
        if sides:
            caption.append(Note("Sides {bars}", bars=sides))
        caption.append(hoops_text(cage, shape, is_beam=True))
        bars = np.add(cage.bars, (*shape.centre, 0))
        return Drawing(title, shape.outline, bars.tolist(), list(hoop_lines(shape, cage)), caption)

    def working(self, member: int) -> Iterable[Table]:
        return [self._schedule([member]), self._forces(member), self._ends(member)]

    def _forces(self, member: int) -> Table:
        loading, capacity = self._beams.loading.take(np.array([member])), self._caged.capacity_shear
        x = loading.x[0]
        values = {
            Column("x", "m", ".2f"): x,
            Column("Hogging", "kN·m", ".1f"): np.maximum(loading.high(MY).max(axis=(0, 1)), 0),
            Column("Sagging", "kN·m", ".1f"): np.maximum(-loading.low(MY).min(axis=(0, 1)), 0),
            Column("Mz", "kN·m", ".1f"): loading.size(MZ).max(axis=(0, 1)),
            Column("Vz", "kN", ".1f"): loading.size(VZ).max(axis=(0, 1)),
            Column("Capacity shear", "kN", ".1f"): (
                np.full(len(x), None) if capacity is None else np.abs(capacity[:, member]).max(axis=0)
            ),
            Column("Vy", "kN", ".1f"): loading.size(VY).max(axis=(0, 1)),
            Column("T", "kN·m", ".1f"): loading.size(T).max(axis=(0, 1)),
            Column("N max", "kN", ".1f"): loading.high(N).max(axis=(0, 1)),
            Column("N min", "kN", ".1f"): loading.low(N).min(axis=(0, 1)),
        }
        rows = dict.fromkeys(zip(*(own.tolist() for own in values.values()), strict=True))
        note = Note("Over the ultimate combinations and the patterns of live load; x is from the first node.")
        return Table(Note("Forces in {name}", name=self.ledger.members[member].name), list(values), rows, [note])

    def _ends(self, member: int) -> Table:
        hogging, sagging = self._caged.end_resistances
        cage = self._caged.figures.take(AT_ENDS).take(member)
        values = {
            Column("Where"): ZONES[::2],
            Column("Can yield"): self._beams.hinges[member],
            Column("Top", "cm²", ".2f"): 1e4 * cage.top,
            Column("Bottom", "cm²", ".2f"): 1e4 * cage.bottom,
            Column("Slab bars", "cm²", ".2f"): np.full(2, 1e4 * self._beams.slab[member]),
            Column("d", "mm", ".0f"): 1e3 * cage.top_depth,
            Column("MRd, hogging", "kN·m", ".1f"): hogging[member],
            Column("MRd, sagging", "kN·m", ".1f"): sagging[member],
        }
        title = Note("Ends of {name}", name=self.ledger.members[member].name)
        return Table(title, list(values), zip(*values.values(), strict=True))
