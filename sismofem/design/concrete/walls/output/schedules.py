"""The schedules of walls and coupling beams."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from math import degrees
from typing import Any

from ....._checks import joined, listing
from ....._table import Column, Table
from .....codes.en1992.anchorage import mandrel_diameter
from .....codes.en1992.walls import TIED_LIKE_A_COLUMN
from .....errors import Note
from .....fem.anatomy.walls.strips import Strip
from .....units import MPa
from ...plates import counted, rounded_up
from ..bars import HORIZONTAL, LINKS, VERTICAL, BeamCage, Boundary, Cage
from ..check.anchorage import bar_groups, bond_of
from ..check.section import CheckedLeg
from ..demands.coupling import Lintel
from ..demands.legs import Leg

_KINDS = {
    VERTICAL: Note("Vertical, each face"),
    HORIZONTAL: Note("Horizontal, each face"),
    LINKS: Note("Links through the wall, each way"),
}


def _end(cage: Cage, end: Boundary) -> Note:
    bars = counted(len(cage.bars_near(end.sides[0], end.length)), end.diameter)
    text = Note(
        "{bars} in {length:.2f} m; hoops {hoops}, {legs} legs",
        bars=bars,
        length=end.length,
        hoops=end.hoops.text,
        legs=end.legs,
    )
    if end.lap_spacing is not None and end.lap_spacing < end.hoops.spacing:
        return Note("{text}; at {spacing:.0f} mm along laps", text=text, spacing=1e3 * end.lap_spacing)
    return text


def _other_bars(strip: Strip, cage: Cage) -> str | None:
    texts = [Note("See its zones")] if cage.zones else []
    if cage.inclined.number:
        texts.append(Note("{bars} at 45° through the foot, half each way", bars=counted(*cage.inclined)))
    heavy = [bars for bars in cage.vertical_layers if 2 * bars.area > TIED_LIKE_A_COLUMN * strip.thickness]
    if heavy and not cage.is_held_throughout:
        lightest = min(heavy, key=lambda bars: bars.area).text
        texts.append(Note("Where it has {bars} or more, tie every crossing of the meshes", bars=lightest))
    return joined(texts, "; ") if texts else None


def _strip_name(leg: Leg, number: int) -> str:
    name = leg.pier.piece.name
    if number >= len(leg.webs):
        return Note("{name}, column at end {end}", name=name, end=leg.columns[number - len(leg.webs)].end + 1)
    return f"{name} ({number + 1})" if len(leg.webs) > 1 else name


def _wall_rows(checked: CheckedLeg) -> Iterator[tuple[Any, ...]]:
    leg = checked.leg
    for number, (strip, cage) in enumerate(zip(leg.strips, checked.cages, strict=True)):
        ends: list[Note | None] = [None, None]
        for end in cage.ends:
            ends[end.sides[0]] = _end(cage, end)
        vertical = None if cage.is_held_throughout else cage.web.text
        horizontal = cage.horizontal.text if number < len(leg.webs) else None
        sizes = round(strip.length, 3), round(strip.thickness, 3)
        yield _strip_name(leg, number), *sizes, leg.is_critical, *ends, vertical, horizontal, _other_bars(strip, cage)


def _by_name(rows: Iterable[tuple[str, tuple[Any, ...]]]) -> list[tuple[Any, ...]]:
    """From (storey, row). Storeys that have the same row share it."""
    storeys = defaultdict(list)
    for storey, row in rows:
        storeys[row].append(storey)
    listed = [(name, listing(own, 99), *rest) for (name, *rest), own in storeys.items()]
    return sorted(listed, key=lambda row: str(row[0]))


def wall_schedule(legs: Iterable[CheckedLeg]) -> Table:
    upwards = sorted(legs, key=lambda checked: checked.leg.pier.bottom)
    rows = _by_name((checked.leg.pier.storey, row) for checked in upwards for row in _wall_rows(checked))
    columns = [Column("Wall"), Column("Storeys"), Column("Length", "m", ".2f"), Column("Thickness", "m", ".2f")]
    columns += [Column("Critical region"), Column("End 1"), Column("End 2"), Column("Vertical, each face")]
    columns += [Column("Horizontal, each face"), Column("Other bars")]
    notes = [
        Note("A leg with no vertical mesh has the bars of its end throughout. The meshes are tied four times a m²."),
        Note(
            "End 1 is the one further west, or else south. Vertical bars are lapped just over each floor, and "
            "horizontal ones are closed round each end."
        ),
    ]
    return Table("Schedule of walls", columns, rows, notes)


def zone_schedule(legs: Iterable[CheckedLeg]) -> Table:
    rows = []
    for checked in sorted(legs, key=lambda checked: checked.leg.pier.bottom):
        pier, half = checked.leg.pier, checked.leg.webs[0].length / 2
        for zone in checked.cages[0].zones:
            limits = (round(at, 2) + 0.0 for at in (zone.start + half, zone.end + half, zone.bottom, zone.top))
            rows.append((pier.storey, (pier.piece.name, _KINDS[zone.kind], zone.bars.text, *limits)))
    columns = [Column("Wall"), Column("Storeys"), Column("Layer"), Column("Bars")]
    columns += [Column(name, "m", ".2f") for name in (Note("From"), Note("To"), Note("Lower edge"), Note("Upper edge"))]
    note = Note(
        "These bars take the place of lighter ones, and run on by an anchorage length, bent where the wall ends. "
        "Distances are from end 1 and from the foot."
    )
    return Table("Zones of walls with heavier bars", columns, _by_name(rows), [note])


def anchorage_schedule(legs: Iterable[CheckedLeg]) -> Table:
    used = set()
    for checked in legs:
        for cage in checked.cages:
            layers = [cage.horizontal, *(zone.bars for zone in cage.zones if zone.kind != LINKS)]
            diameters = {*cage.bars[:, 2].tolist(), *(bars.diameter for bars in layers)}
            used |= {(checked.leg.grade, diameter) for diameter in diameters}

    rows = set()
    for grade, diameter in used:
        good, poor = bond_of(diameter, grade), bond_of(diameter, grade, good=False)
        lengths = rounded_up([good.anchorage, good.lap, poor.anchorage, poor.lap]).tolist()
        mandrel = float(mandrel_diameter(diameter))
        rows.add((grade.fck / MPa, grade.fyk / MPa, round(1e3 * diameter), *lengths, round(1e3 * mandrel)))
    columns = [Column("fck", "MPa", ".0f"), Column("fyk", "MPa", ".0f"), Column("Diameter", "mm")]
    columns += [Column("Anchorage", "m", ".2f"), Column("Lap", "m", ".2f")]
    columns += [Column("Anchorage, poor bond", "m", ".2f"), Column("Lap, poor bond", "m", ".2f")]
    note = Note(
        "Horizontal bars in the top 0.3 m of a pour have poor bond. At each free edge, U-bars like those of the mesh "
        "are lapped with it. Vertical bars go down into the wall below by one anchorage, and at the top of a wall they "
        "are bent into the floor for as long."
    )
    return Table("Anchorages and laps of walls", [*columns, Column("Mandrel", "mm")], sorted(rows), [note])


def diagonals_text(cage: BeamCage) -> Note | None:
    if (diagonals := cage.diagonals) is None:
        return None
    bars, angle, hoops = counted(*diagonals.bars), degrees(diagonals.slope), diagonals.hoops.text
    return Note("{bars} each way at {angle:.0f}°; hoops {hoops}", bars=bars, angle=angle, hoops=hoops)


def face_text(cage: BeamCage) -> Note:
    return counted(min(len(cage.top), len(cage.bottom)), float(cage.top[:, 2].min()))


def beam_row(lintel: Lintel, cage: BeamCage) -> tuple[Any, ...]:
    sizes = (round(size, 3) for size in (lintel.b, lintel.h, lintel.span))
    return *sizes, face_text(cage), cage.skin.text, cage.links.text, diagonals_text(cage)


def _anchorage_text(lintel: Lintel, cage: BeamCage) -> str | None:
    if not lintel.pier_length:
        return None
    texts = []
    for group in bar_groups(lintel, cage):
        if group.tail:
            text = Note(
                "{bars}: bent, with a tail of {length:.2f} m", bars=group.name, length=rounded_up(group.tail, 0.01)
            )
        else:
            straight = rounded_up(group.ends.needed / group.ends.eta_1, 0.01)
            text = Note("{bars}: {length:.2f} m", bars=group.name, length=straight)
        texts.append(text)
    return joined(texts, "; ")


def beam_schedule(beams: Iterable[tuple[Lintel, BeamCage]]) -> Table:
    rows = []
    for lintel, cage in beams:
        piece = lintel.beam.piece
        rows.append((piece.storey, (piece.name, *beam_row(lintel, cage), _anchorage_text(lintel, cage))))
    columns = [Column("Coupling beam"), Column("Storeys"), Column("Thickness", "m", ".2f"), Column("Depth", "m", ".2f")]
    columns += [Column("Span", "m", ".2f"), Column("Top and bottom, each"), Column("Each side"), Column("Links")]
    columns += [Column("Diagonals"), Column("Anchorage")]
    note = Note(
        "Anchorages are from the face of each pier. A bent bar crosses the pier and turns along its far end, round a "
        "cross bar of its own size. Side bars are anchored like the bottom ones."
    )
    return Table("Schedule of coupling beams", columns, _by_name(rows), [note])
