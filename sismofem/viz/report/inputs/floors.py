"""Floors and stairs. A building says how they are made; for any other model the anatomy tells."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

import numpy as np
import shapely
from numpy.typing import ArrayLike

from ...._checks import joined
from ...._table import Column, Table
from ....errors import Note
from ....fem.anatomy.slabs.slab import Slab
from ....fem.description import Floor, Stair, rings_of
from ....fem.structure import Structure
from ....units import g
from ..blocks import Row, table_of
from ..places import Places, length
from .materials import material_names
from .sections import direction_in_words, shares_in_words, shell_shares

_AS_MEMBRANE = Note("Shells that do not bend.")


def floor_tables(structure: Structure, places: Places) -> list[Table]:
    by_build: dict[tuple[Floor, Note], list[Floor]] = defaultdict(list)
    for floor, modelled in _floors(structure):
        by_build[floor._replace(storeys=(), rings=()), modelled].append(floor)

    materials = material_names(structure)
    builds: list[Row] = []
    outlines: list[Row] = []
    for number, ((build, modelled), floors) in enumerate(by_build.items(), 1):
        mark = f"F{number}"
        storeys = [name for floor in floors for name in floor.storeys]
        material = build.material if build.thickness else None
        row = {
            Column("Mark"): mark,
            Column("Storeys"): places.storeys(storeys),
            Column("Construction", "m"): _construction(build),
            Column("Material"): material and materials.get(material),
            Column("Own weight", "kN/m²", ".2f"): _weight(build),
            Column("In the model"): modelled,
        }
        builds.append(row)
        outlines += _outline_rows(mark, floors, places)
    return [
        table_of(Note("Floors"), builds),
        table_of(Note("Outlines of the floors"), outlines),
    ]


def _outline_rows(mark: str, floors: list[Floor], places: Places) -> Iterator[Row]:
    storeys: dict[tuple, list[str]] = defaultdict(list)
    for floor in floors:
        storeys[floor.rings] += floor.storeys
    for rings, names in storeys.items():
        yield {
            Column("Mark"): mark,
            Column("Storeys"): places.storeys(names),
            Column("Outline"): places.outlines(rings[:1]),
            Column("Holes"): places.outlines(rings[1:]),
        }


def _floors(structure: Structure) -> Iterator[tuple[Floor, Note]]:
    """Each with how it is modelled. A building's rafts are left to the chapter on the ground."""
    description = structure.data.description
    if description is None:
        for slab in structure.anatomy.slabs.each:
            yield from _of_shells(slab)
        for floor in _rigid(structure):
            yield floor, _modelled(floor)
        return
    storeys = {storey.name for storey in structure.data.storeys}
    rafts = {raft.rings for raft in description.rafts}
    for floor in description.floors:
        if floor.rings not in rafts or storeys.intersection(floor.storeys):
            yield floor, _modelled(floor)


def _of_shells(slab: Slab) -> Iterator[tuple[Floor, Note]]:
    for number, (build, zone) in enumerate(zip(slab.builds, slab.zones, strict=True)):
        shells = [slab.structure.data.shells[shell] for shell in slab.shells[slab.build == number]]
        modelled = _as_shells(shell_shares(shells)) if build.bends else _AS_MEMBRANE
        along_ribs = slab.axes[1 if build.across == 0 else 0]
        for piece in shapely.get_parts(shapely.transform(zone, lambda points: slab.in_plan(points).round(3))):
            floor = Floor(
                storeys=(slab.storey,),
                kind="meshed" if build.bends else "membrane",
                rings=rings_of(piece),
                material=build.material,
                thickness=build.thickness,
                ribs=build.ribs,
                angle=round(float(np.degrees(np.arctan2(along_ribs[1], along_ribs[0]))), 2) * bool(build.ribs),
            )
            yield floor, modelled


def _rigid(structure: Structure) -> Iterator[Floor]:
    """The floors that have a diaphragm."""
    anatomy = structure.anatomy
    layout = anatomy.layout
    tied = {int(floor) for nodes in structure.data.diaphragms for floor in layout.floor_of[list(nodes)]}
    for floor in sorted(tied - {-1}):
        on_site = shapely.transform(anatomy.outlines[floor].shape, lambda xy: (xy + anatomy.origin[:2]).round(3))
        storey = layout.storeys[layout.level[floor]].name
        for piece in shapely.get_parts(on_site):
            yield Floor((storey,), "diaphragm", rings_of(piece))


def _construction(floor: Floor) -> str:
    ribs = floor.ribs
    if floor.kind == "diaphragm":
        return Note("A diaphragm, with no section of its own.")
    if floor.thickness is None:
        return Note("No thickness is given: its weight is among the loads.")
    depth, direction = length(floor.thickness), direction_in_words(floor.angle)
    if ribs is None:
        parts = [Note("Solid slab, {depth} deep.", depth=depth)]
    else:
        sizes = {"depth": depth, "topping": length(ribs.topping), "direction": direction}
        sizes |= {"width": length(ribs.width), "spacing": length(ribs.spacing)}
        waffle = Note(
            "Waffle slab, {depth} deep with a topping of {topping}. Ribs {width} wide at {spacing}, {direction} and "
            "square to that.",
            **sizes,
        )
        joists = Note(
            "Joists {direction}, {width} wide at {spacing}, and {depth} deep with a topping of {topping}.", **sizes
        )
        blocks = Note("Blocks of {density:g} t/m³.", density=ribs.blocks) if ribs.blocks else Note("No blocks stay in.")
        parts = [waffle if ribs.ways == 2 else joists, blocks]
    if floor.heads is None:
        parts.append(Note("Solid heads, a third of the span wide."))
    elif floor.heads:
        parts.append(Note("Solid heads, {side} square.", side=length(floor.heads)))
    if floor.drops:
        side, whole = length(floor.drops[0]), length(floor.drops[-1])
        parts.append(Note("Drop panels, {side} square and {depth} deep in all.", side=side, depth=whole))
    return joined(parts, " ")


def _weight(floor: Floor) -> float | None:
    """Away from heads and drop panels."""
    if not (floor.thickness and floor.material):
        return None
    density = floor.material.density
    return g * floor.thickness * (floor.ribs.density(floor.thickness, density) if floor.ribs else density)


def _as_shells(shares: Mapping[Note, ArrayLike]) -> Note:
    return Note("Shells. Stiffness: {stiffness}.", stiffness=shares_in_words(shares))


def _modelled(floor: Floor) -> Note:
    if floor.kind == "meshed":
        return _as_shells({Note("bending and in its plane"): floor.stiffness})
    if floor.kind == "diaphragm":
        return Note("Rigid in its plane.")
    plane = Note("Rigid in its plane.")
    if floor.kind == "braced" and floor.thickness:
        plane = Note("Flexible in its plane, with {share:.4g} % of its stiffness.", share=100 * floor.stiffness)
    elif floor.kind == "braced":
        plane = Note("Each bay is rigid in its plane.")
    way = Note("both ways") if floor.span is None else direction_in_words(floor.span)
    return Note("{plane} Its load travels {way}.", plane=plane, way=way)


def level_table(structure: Structure, places: Places) -> Table:
    description = structure.data.description
    rows = []
    for level in description.levels if description else ():
        elevation, along_x, along_y = np.resize(level.plane, 3)
        row = {
            Column("Storey"): level.storey,
            Column("Outline"): places.outlines(level.outlines) or Note("the whole floor"),
            Column("Elevation at the origin", "m", ".3f"): elevation,
            Column("Slope along X", "%"): 100 * along_x or None,
            Column("Slope along Y", "%"): 100 * along_y or None,
            Column("Mezzanine"): level.mezzanine,
        }
        rows.append(row)
    return table_of(Note("Floors and foundations at their own levels"), rows)


def stair_table(structure: Structure, places: Places) -> Table:
    description = structure.data.description
    materials = material_names(structure)
    rows = []
    for stair in description.stairs if description else ():
        row = {
            Column("Storeys"): places.storeys(stair.storeys),
            Column("Centre line of each flight"): _flights(stair, places),
            Column("Width", "m"): stair.width,
            Column("Thickness", "m"): stair.thickness,
            Column("Landing", "m"): stair.landing,
            Column("Riser", "m"): stair.riser,
            Column("Material"): materials.get(stair.material),
            Column("Loads", "kN/m²"): _stair_loads(stair),
            Column("In the model"): _stair_model(stair),
        }
        rows.append(row)
    return table_of(Note("Stairs and ramps"), rows)


def _flights(stair: Stair, places: Places) -> str:
    flights = joined(map(places.path, stair.flights))
    if not stair.elevations:
        return flights
    foot = length(stair.elevations[0])
    head = length(stair.elevations[-1])
    return Note("{flights}, from elevation {foot} to {head}", flights=flights, foot=foot, head=head)


def _stair_loads(stair: Stair) -> str:
    if stair.loads is None:
        return Note("those of the floor")
    loads = [Note("{name} = {at:g}", name=case, at=load) for case, load in stair.loads.items()]
    return joined(loads, "; ")


def _stair_model(stair: Stair) -> Note:
    if not stair.structural:
        return Note("Weight and loads only.")
    return _as_shells({Note("bending and in its plane"): stair.stiffness})
