"""The chapter that describes the building."""

from collections import Counter
from collections.abc import Iterator

import numpy as np
import shapely

from ...._checks import joined
from ...._table import Column, Table
from ....errors import Note
from ....fem.anatomy.declared import BEAM, BRACE, COLUMN
from ....fem.structure import Structure
from .. import drawings
from ..blocks import Chapter
from ..places import Places, length
from ..subject import Subject
from .floors import floor_tables, level_table, stair_table
from .links import device_tables, rigid_brace_table
from .members import section_table
from .walls import infill_tables, wall_tables


def describe_building(out: Chapter, subject: Subject) -> None:
    structure, places = subject.structure, subject.places
    out.paragraph(*_overview(structure))
    out.heading(Note("Grid and storeys"))
    out.tables(_grid_table(places), _storey_table(structure), level_table(structure, places))
    drawings.typical_plan(out, subject)
    out.heading(Note("Columns, beams and braces"))
    out.tables(section_table(structure, places))
    out.heading(Note("Walls"))
    out.tables(*wall_tables(structure, places))
    out.heading(Note("Floors and stairs"))
    out.tables(*floor_tables(structure, places), stair_table(structure, places))
    out.heading(Note("Infills"))
    out.tables(*infill_tables(structure, places))
    out.heading(Note("Dampers, isolators and other devices"))
    out.tables(*device_tables(subject), rigid_brace_table(structure))


def _overview(structure: Structure) -> Iterator[Note]:
    anatomy = structure.anatomy
    corners = shapely.get_coordinates([outline.shape for outline in anatomy.outlines])
    of_rafts = [raft.nodes for raft in anatomy.slabs.rafts]
    others = np.setdiff1d(np.arange(len(anatomy.xyz)), np.concatenate([[], *of_rafts]))
    nodes = others if len(others) else slice(None)  # A raft's overhang is not part of the building's size.
    in_own_axes = np.vstack([anatomy.xyz[nodes, :2], corners]) @ anatomy.plan.axes.T
    along, across = np.ptp(in_own_axes, axis=0)
    heights = structure.coordinates[:, 2]
    yield Note(
        "The structure measures {along:.2f} by {across:.2f} m in plan, and rises from elevation {low:.2f} to "
        "{high:.2f} m.",
        along=along,
        across=across,
        low=heights.min() + 0.0,
        high=heights.max(),
    )
    if anatomy.plan.angle:
        yield Note("The building's own axes are turned by {angle:.1f}° from X and Y.", angle=anatomy.plan.angle)
    if len(structure.floors):
        buried = int(structure.floors.basement.sum())
        storeys = {"above": len(structure.floors) - buried, "buried": buried}
        yield Note("Storeys above ground: {above}. Basements: {buried}.", **storeys)
    if anatomy.floor_area:
        yield Note("Its floors cover {area:.0f} m² in all.", area=anatomy.floor_area)
    roles = Counter(member.role for member in anatomy.members)
    counts = {
        Note("columns"): roles[COLUMN],
        Note("beams"): roles[BEAM],
        Note("braces"): roles[BRACE],
        Note("wall piers"): len(anatomy.walls.piers),
    }
    if parts := [Note("{part}: {count}", part=part, count=count) for part, count in counts.items() if count]:
        yield Note("Its members are counted by storey and by span ({parts}).", parts=joined(parts, "; "))
    yield Note("Lengths are in metres unless a table says otherwise, and Z is up.")


def _grid_table(places: Places) -> Table:
    rows: list[tuple[str, str]] = []
    for title, lines in ((Note("Lines at X"), places.x_lines), (Note("Lines at Y"), places.y_lines)):
        if lines:
            each = (Note("{name} = {at}", name=name, at=length(at)) for at, name in lines.items())
            rows.append((title, joined(each, "; ")))
    rows += [(line.name, places.path([line.start, line.end])) for line in places.skew_lines]
    return Table("Grid", [Column("Grid lines"), Column("Position", "m")], rows)


def _storey_table(structure: Structure) -> Table:
    floors = structure.floors.each
    columns = [
        Column("Storey"),
        Column("Elevation of its floor", "m", ".2f"),
        Column("Height", "m", ".2f"),
        Column("Area", "m²", ".1f"),
        Column("Basement"),
    ]
    areas = [outline.area or None for outline in structure.anatomy.outlines]
    buried = floors.basement if floors.basement.any() else [None] * len(floors)
    rows = zip(floors.names, floors.elevations, floors.heights, areas, buried, strict=True)
    notes = [Note("A floor has the name of the storey under it.")] * bool(len(floors))
    return Table("Storeys", columns, rows, notes)
