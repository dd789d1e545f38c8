"""The bars and strengths that were surveyed in an existing building, or given to a design."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...._checks import joined, listing
from ...._table import Column, Table
from ....codes.ec8_3 import CONFIDENCE
from ....errors import Note
from ....fem.anatomy.member import Member
from ....fem.structure import Structure
from ....materials.detailing import Detailing
from ....materials.section import Section
from ....units import MPa, mm
from ..blocks import Row, table_of
from ..places import Places, coordinates
from .members import ROLES, where_used
from .sections import is_rectangle, size_of

if TYPE_CHECKING:
    from ....design.concrete.assessment.result import Assessment

_STRETCHES = [Note("first end"), Note("middle"), Note("last end")]
_FEW_BARS = 24  # The rows of so few bars in a rectangle say where each is.


class Cage(NamedTuple):
    role: str
    section: Section
    stretches: tuple[Detailing, ...]  # one for the whole member, or those of its first end, middle and last end


Cages = dict[Cage, list[Member]]


def surveyed_cages(structure: Structure) -> Cages:
    cages: Cages = defaultdict(list)
    for record in structure.members.records:
        first, last = (zone.detailing for zone in record.zones[:2])
        middle = record.detailing
        stretches: tuple[Detailing, ...] = (first, middle, last)
        if all(_is_alike(end, middle) for end in (first, last)):
            stretches = (first if first.lap >= last.lap else last,)
        _add(cages, structure, record.frames[len(record.frames) // 2], stretches)
    return cages


def given_cages(structure: Structure, given: Mapping[int, Detailing]) -> Cages:
    cages: Cages = defaultdict(list)
    for frame, detailing in given.items():
        _add(cages, structure, frame, (detailing,))
    return cages


def _add(cages: Cages, structure: Structure, frame: int, stretches: tuple[Detailing, ...]) -> None:
    anatomy = structure.anatomy
    if (position := anatomy.member_of[frame]) >= 0:
        member = anatomy.members[position]
        cages[Cage(member.role, structure.data.frames[frame].section, stretches)].append(member)


def _is_alike(first: Detailing, second: Detailing) -> bool:
    """But for their laps."""
    return vars(first) | {"lap": 0} == vars(second) | {"lap": 0}


def _marked(cages: Cages) -> dict[str, Cage]:
    order = [*ROLES, ""]
    return {f"R{n}": cage for n, cage in enumerate(sorted(cages, key=lambda cage: order.index(cage.role)), 1)}


def strength_table(cages: Cages) -> Table:
    marks: dict[tuple, dict[str, None]] = defaultdict(dict)
    for mark, cage in _marked(cages).items():
        for detailing in cage.stretches:
            marks[tuple(_strengths(detailing).items())][mark] = None
    rows = [{Column("Mark"): listing(names, 30)} | dict(strengths) for strengths, names in marks.items()]
    return table_of(Note("Mean strengths"), rows)


def _strengths(cage: Detailing) -> Row:
    kind = Note("smooth") if cage.smooth else Note("ribbed")
    if cage.brittle:
        kind = Note("{surface}, cold-worked", surface=kind)
    return {
        Column("Concrete, fc", "MPa"): cage.fc / MPa,
        Column("Bars, fy", "MPa"): cage.fy / MPa,
        Column("Stirrups, fy", "MPa"): (cage.fy_hoop or cage.fy) / MPa,
        Column("Bars, fu", "MPa"): cage.fu and cage.fu / MPa,
        Column("Kind of bar"): kind,
    }


def cage_tables(structure: Structure, places: Places, cages: Cages) -> list[Table]:
    bars: list[Row] = []
    uses: list[Row] = []
    positions: list[Row] = []
    for mark, cage in _marked(cages).items():
        marked = {Column("Mark"): mark}
        names: Sequence[Note | None] = _STRETCHES if len(cage.stretches) > 1 else [None]
        for stretch, detailing in zip(names, cage.stretches, strict=True):
            is_plain = is_rectangle(cage.section) and len(detailing.bars) <= _FEW_BARS
            described = {
                Column("Member"): ROLES.get(cage.role),
                Column("Size", "b × h, m"): size_of(cage.section),
                Column("Stretch"): stretch,
                Column("Bars", "mm"): _rows_of_bars(detailing) if is_plain else _counted(detailing.bars),
                Column("Stirrups", "mm"): _stirrups(detailing),
                Column("Cover", "mm"): detailing.cover / mm,
                Column("Lap", "m"): detailing.lap or None,
            }
            bars.append(marked | described)
            if not is_plain:
                each_bar = map(coordinates, np.divide(detailing.bars, mm))
                placed = {
                    Column("Stretch"): stretch,
                    Column("Bars (y; z; Ø)", "mm"): listing(each_bar, 200),
                }
                positions.append(marked | placed)
        uses += [marked | row for row in where_used(structure, places, cages[cage])]

    note = Note(
        "The bars of a face include its corners. Legs are counted parallel to b and to h. A lap lies at the foot of a "
        "column, or at both ends of a beam."
    )
    return [
        table_of(Note("Bars and stirrups"), bars, note),
        table_of(Note("Where each cage is"), uses),
        table_of(Note("Positions of the bars"), positions),
    ]


def _counted(bars: Iterable) -> str:
    counts = Counter(round(size / mm, 1) for _, _, size in bars)
    groups = []
    for size in sorted(counts, reverse=True):
        groups.append(Note("{count}Ø{size:g}", count=counts[size], size=size))
    return joined(groups, " + ")


def _rows_of_bars(cage: Detailing) -> str:
    bars = np.array(cage.bars)
    _, levels, sizes = bars.T
    reach = sizes.max()  # Bars of different sizes in one row differ in level by less.
    is_top = levels > max(levels.max() - reach, 0)
    is_bottom = levels < min(levels.min() + reach, 0)
    top = _counted(bars[is_top])
    bottom = _counted(bars[is_bottom])
    between = _counted(bars[~is_top & ~is_bottom])

    parts = []
    if top and top == bottom:
        parts.append(Note("{bars} on each face of width b", bars=top))
    elif top:
        parts.append(Note("{bars} at the top", bars=top))
    if bottom and bottom != top:
        parts.append(Note("{bars} at the bottom", bars=bottom))
    if between:
        parts.append(Note("{bars} between them", bars=between))
    return joined(parts, "; ")


def _stirrups(cage: Detailing) -> str:
    along_b, along_h = cage.legs
    figures = {"size": cage.hoop / mm, "spacing": cage.spacing / mm, "b": along_b, "h": along_h}
    parts = [Note("Ø{size:g} at {spacing:g}, legs {b:.3g} and {h:.3g}", **figures)]
    parts.append(Note("no 135° hooks") if cage.open_hoops else Note("135° hooks"))
    if cage.boundary is not None:
        reach, size, spacing, legs = cage.boundary
        ends = {"length": reach / mm, "size": size / mm, "spacing": spacing / mm, "legs": legs}
        parts.append(Note("ends confined over {length:g} by Ø{size:g} at {spacing:g}, {legs:g} legs", **ends))
    return joined(parts, "; ")


def knowledge(assessment: Assessment) -> Iterator[Note]:
    factor = assessment._checker.capacities.confidence
    if levels := [level for level, value in CONFIDENCE.items() if value == factor]:
        yield Note("The knowledge level is {level}, with a confidence factor of {cf:.2f}.", level=levels[0], cf=factor)
    else:
        yield Note("The confidence factor was given as {cf:.2f}.", cf=factor)
    stated = assessment._checker.capacities.stated_detailing
    if stated is None:
        yield Note("Whether a member is detailed for earthquakes is judged from its stirrups.")
    elif stated:
        yield Note("Every member was stated to be detailed for earthquakes.")
    else:
        yield Note("No member is taken as detailed for earthquakes.")
    secondary = [name for name, is_primary in zip(assessment.names, assessment.primary, strict=True) if not is_primary]
    if secondary:
        yield Note("These members are secondary: {names}.", names=listing(dict.fromkeys(secondary), 60))
