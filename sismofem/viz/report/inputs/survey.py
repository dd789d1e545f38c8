"""The bars and strengths that were surveyed in an existing building, or given to a design."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, NamedTuple

from ...._checks import joined, listing
from ...._table import Column, Table
from ....codes.ec8_3 import CONFIDENCE
from ....errors import Note
from ....fem.anatomy.member import Member
from ....fem.structure import Structure
from ....materials.detailing import Detailing
from ....materials.section import Section
from ....units import MPa, mm
from ..blocks import from_the_model
from ..places import Places, coordinates
from .members import ROLES, where_used
from .sections import is_rectangle, size_of

if TYPE_CHECKING:
    from ....design.concrete.assessment.result import Assessment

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
        stretches = (first, middle, last)
        if all(_is_alike(end, middle) for end in (first, last)):
            stretches = (first if first.lap >= last.lap else last,)  # type: ignore[assignment]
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
        for each in cage.stretches:
            strengths = tuple(value and value / MPa for value in (each.fc, each.fy, each.fy_hoop, each.fu))
            surface = Note("smooth") if each.smooth else Note("ribbed")
            steel = Note("{surface}, cold-worked", surface=surface) if each.brittle else surface
            marks[*strengths, steel][mark] = None
    columns = [Column("Mark"), Column("Concrete, fc", "MPa"), Column("Bars, fy", "MPa"), Column("Stirrups, fy", "MPa")]
    columns += [Column("Bars, fu", "MPa"), Column("Kind of bar")]
    return Table("Mean strengths", columns, ([listing(names, 30), *row] for row, names in marks.items()))


def cage_tables(structure: Structure, places: Places, cages: Cages) -> list[Table]:
    bars, uses, positions = [], [], []
    for mark, cage in _marked(cages).items():
        names = [None] if len(cage.stretches) == 1 else [Note("first end"), Note("middle"), Note("last end")]
        for name, each in zip(names, cage.stretches, strict=True):
            is_plain = is_rectangle(cage.section) and len(each.bars) <= _FEW_BARS
            layout = _rows_of_bars(each) if is_plain else _counted(each.bars)
            figures = layout, _stirrups(each), each.cover / mm, each.lap or None
            bars.append([mark, ROLES.get(cage.role), size_of(cage.section), name, *figures])
            if not is_plain:
                each_bar = (coordinates([y / mm, z / mm, size / mm]) for y, z, size in each.bars)
                positions.append([mark, name, listing(each_bar, 200)])
        uses += [[mark, *row] for row in where_used(structure, places, cages[cage])]

    columns = [Column("Mark"), Column("Member"), Column("Size", "b × h, m"), Column("Stretch"), Column("Bars", "mm")]
    columns += [Column("Stirrups", "mm"), Column("Cover", "mm"), Column("Lap", "m")]
    note = Note(
        "The bars of a face include its corners. Legs are counted parallel to b and to h. A lap lies at the foot of a "
        "column, or at both ends of a beam."
    )
    tables = [
        Table("Bars and stirrups", columns, bars, [note] * bool(bars)),
        Table("Where each cage is", [Column("Mark"), Column("Storeys"), Column("Places")], uses),
        Table("Positions of the bars", [Column("Mark"), Column("Stretch"), Column("Bars (y; z; Ø)", "mm")], positions),
    ]
    return [from_the_model(table) for table in tables]


def _counted(bars: Iterable) -> str:
    counts = Counter(round(size / mm, 1) for _, _, size in bars)
    sizes = sorted(counts, reverse=True)
    return joined((Note("{count}Ø{size:g}", count=counts[size], size=size) for size in sizes), " + ")


def _rows_of_bars(cage: Detailing) -> str:
    levels = [z for _, z, _ in cage.bars]
    reach = max(size for _, _, size in cage.bars)  # Bars of different sizes in one row differ in level by less.
    top = [bar for bar in cage.bars if bar[1] > max(max(levels) - reach, 0)]
    bottom = [bar for bar in cage.bars if bar[1] < min(min(levels) + reach, 0)]
    between = [bar for bar in cage.bars if bar not in top and bar not in bottom]
    if _counted(top) == _counted(bottom) and top:
        parts = [Note("{bars} on each face of width b", bars=_counted(top))]
    else:
        parts = [Note("{bars} at the top", bars=_counted(top))] * bool(top)
        parts += [Note("{bars} at the bottom", bars=_counted(bottom))] * bool(bottom)
    return joined(parts + [Note("{bars} between them", bars=_counted(between))] * bool(between), "; ")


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
