"""Walls and infills."""

from collections import defaultdict
from collections.abc import Iterator

from ...._checks import joined
from ...._table import Column, Table
from ....errors import Note, as_note
from ....fem.description import Infill, Masonry, Wall
from ....fem.structure import Structure
from ....units import MPa
from ..blocks import from_the_model
from ..places import Places, length
from .materials import material_names
from .sections import shares_in_words


def wall_tables(structure: Structure, places: Places) -> list[Table]:
    description = structure.data.description
    walls = list(_meshed_piers(structure) if description is None else description.walls)
    names, rows, openings = material_names(structure), [], []
    for wall in walls:
        storeys = places.storeys(wall.storeys)
        thickness = joined(map(length, wall.thickness if len(set(wall.thickness)) > 1 else wall.thickness[:1]), "; ")
        shares = {Note("bending"): wall.stiffness, Note("shear"): wall.shear_stiffness}
        if wall.stiffness == wall.shear_stiffness:
            shares = {Note("cracked to"): wall.stiffness}
        model = Note("Shells") if wall.meshed or _has_shells(structure, wall) else Note("Frames")
        described = names.get(wall.material), shares_in_words(shares), model, wall.base
        rows.append([as_note(wall.name), storeys, places.path(wall.path), thickness, *described])
        openings += [[as_note(wall.name), storeys, *opening] for opening in wall.openings]

    shared = [Column("Wall"), Column("Storeys")]
    columns = [Column("Centre line"), Column("Thickness", "m"), Column("Material"), Column("Stiffness, over the gross")]
    columns += [Column("In the model"), Column("Founded at", "m")]
    edges = [Column("From", "m"), Column("To", "m"), Column("Sill", "m"), Column("Lintel", "m")]
    note = Note("Measured along the centre line from its start, and upwards from the floor.")
    return [
        from_the_model(Table("Walls", [*shared, *columns], rows)),
        Table("Openings in the walls", [*shared, *edges], openings, [note] * bool(openings)),
    ]


def _has_shells(structure: Structure, wall: Wall) -> bool:
    """A building meshes some walls that were given as frames."""
    piers = (pier for pier in structure.anatomy.walls.piers if pier.storey in wall.storeys and pier.shells)
    group = structure.groups.get(wall.name)
    return group is not None and any(pier.shells[0] in group.shells for pier in piers)


def _meshed_piers(structure: Structure) -> Iterator[Wall]:
    """Those of a plain model. Its piers of frames are among its sections."""
    anatomy = structure.anatomy
    storeys: dict[Wall, list[str]] = defaultdict(list)
    for pier in anatomy.walls.piers:
        for line in pier.lines if pier.shells else ():
            ends = tuple(map(tuple, (line.ends + anatomy.origin[:2]).round(3).tolist()))
            share = structure.data.shells[pier.shells[0]].membrane
            wall = Wall((), pier.piece.name, ends, (round(line.thickness, 4),), pier.material, True, share, share)
            storeys[wall].append(pier.storey)
    return (wall._replace(storeys=tuple(names)) for wall, names in storeys.items())


def infill_tables(structure: Structure, places: Places) -> list[Table]:
    storeys: dict[Infill, list[str]] = defaultdict(list)
    for infill in structure.data.description.infills if structure.data.description else ():
        storeys[infill._replace(storeys=())] += infill.storeys
    infills = [infill._replace(storeys=tuple(names)) for infill, names in storeys.items()]
    marks = {leaves: f"I{n}" for n, leaves in enumerate(dict.fromkeys(infill.leaves for infill in infills), 1)}

    columns = [Column("Mark"), Column("Bays"), Column("Storeys"), Column("Openings", "%"), Column("In the model")]
    rows = [
        [marks[each.leaves], places.lines(each.lines), places.storeys(each.storeys), 100 * each.opening, _struts(each)]
        for each in infills
    ]
    note = Note("The openings are a share of the panel's area. The weight of an infill is among the façade loads.")

    properties = [Column("Mark"), Column("Thickness of the leaf", "m"), Column("Units, fb", "MPa")]
    properties += [Column("Mortar, fm", "MPa"), Column("K"), Column("Masonry, fk", "MPa", ".2f")]
    properties += [Column("E", "MPa", ".0f"), Column("Shear strength", "MPa", ".3f")]
    leaves = [[mark, *_figures(leaf)] for leaves, mark in marks.items() for leaf in leaves]
    return [Table("Infills", columns, rows, [note] * bool(rows)), Table("Masonry of the infills", properties, leaves)]


def _figures(leaf: Masonry) -> list[float]:
    strengths = [leaf.fk / MPa, leaf.E / MPa, leaf.shear_strength / MPa]
    return [leaf.thickness, leaf.fb / MPa, leaf.fm / MPa, leaf.K, *strengths]


def _struts(infill: Infill) -> str:
    if infill.offset is None:
        parts = [Note("Two struts that bear on the columns at their own edges.")]
    elif infill.offset:
        parts = [Note("Two struts that bear on the columns {offset} from the joints.", offset=length(infill.offset))]
    else:
        parts = [Note("Two struts from joint to joint.")]
    if infill.offset != 0 and infill.stiffened:
        parts.append(Note("They are stiffened to make up for that."))
    return joined(parts + [Note("It is isolated from the frame.")] * infill.isolated, " ")
