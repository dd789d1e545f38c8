"""Walls and infills."""

from collections import defaultdict

from ...._checks import joined
from ...._table import Column, Table
from ....errors import Note, as_note
from ....fem.description import Infill, Masonry, Wall
from ....fem.structure import Structure
from ....units import MPa
from ..blocks import Row, table_of
from ..places import Places, length
from .materials import material_names
from .sections import shares_in_words, shell_shares


def wall_tables(structure: Structure, places: Places) -> list[Table]:
    description = structure.data.description
    if description is None:
        walls = _meshed_piers(structure)
    else:
        walls = [(wall, _stiffness(wall)) for wall in description.walls]
    materials = material_names(structure)
    rows: list[Row] = []
    openings: list[Row] = []
    for wall, stiffness in walls:
        named = {
            Column("Wall"): as_note(wall.name),
            Column("Storeys"): places.storeys(wall.storeys),
        }
        is_meshed = wall.meshed or _has_shells(structure, wall)
        described = {
            Column("Centre line"): places.path(wall.path),
            Column("Thickness", "m"): _thickness(wall),
            Column("Material"): materials.get(wall.material),
            Column("Stiffness, over the gross"): stiffness,
            Column("In the model"): Note("Shells") if is_meshed else Note("Frames"),
            Column("Founded at", "m"): wall.base,
        }
        rows.append(named | described)
        for opening in wall.openings:
            edges = {
                Column("From", "m"): opening.start,
                Column("To", "m"): opening.end,
                Column("Sill", "m"): opening.sill,
                Column("Lintel", "m"): opening.head,
            }
            openings.append(named | edges)
    note = Note("Measured along the centre line from its start, and upwards from the floor.")
    return [
        table_of(Note("Walls"), rows),
        table_of(Note("Openings in the walls"), openings, note),
    ]


def _thickness(wall: Wall) -> str:
    """That of each leg, where they differ."""
    is_uniform = len(set(wall.thickness)) == 1
    sizes = wall.thickness[:1] if is_uniform else wall.thickness
    return joined(map(length, sizes), "; ")


def _stiffness(wall: Wall) -> str:
    if wall.stiffness == wall.shear_stiffness:
        return shares_in_words({Note("cracked to"): wall.stiffness})
    return shares_in_words({Note("bending"): wall.stiffness, Note("shear"): wall.shear_stiffness})


def _has_shells(structure: Structure, wall: Wall) -> bool:
    """A building meshes some walls that were given as frames."""
    group = structure.groups.get(wall.name)
    if group is None or not group.shells:
        return False
    for pier in structure.anatomy.walls.piers:
        if pier.shells and pier.storey in wall.storeys and pier.shells[0] in group.shells:
            return True
    return False


def _meshed_piers(structure: Structure) -> list[tuple[Wall, str]]:
    """Those of a plain model, each with its stiffness in words. Its piers of frames are among its sections."""
    anatomy = structure.anatomy
    storeys: dict[tuple[Wall, str], list[str]] = defaultdict(list)
    for pier in anatomy.walls.piers:
        if not pier.shells:
            continue
        shells = [structure.data.shells[shell] for shell in pier.shells]
        stiffness = shares_in_words(shell_shares(shells))
        for line in pier.lines:
            ends = (line.ends + anatomy.origin[:2]).round(3)
            wall = Wall(
                storeys=(),
                name=pier.piece.name,
                path=tuple(map(tuple, ends.tolist())),
                thickness=(round(line.thickness, 4),),
                material=pier.material,
                meshed=True,
                stiffness=shells[0].membrane,
                shear_stiffness=shells[0].membrane,
            )
            storeys[wall, stiffness].append(pier.storey)
    return [(wall._replace(storeys=tuple(names)), stiffness) for (wall, stiffness), names in storeys.items()]


def infill_tables(structure: Structure, places: Places) -> list[Table]:
    description = structure.data.description
    if description is None:
        return []
    storeys: dict[Infill, list[str]] = defaultdict(list)
    for infill in description.infills:
        storeys[infill._replace(storeys=())] += infill.storeys

    marks: dict[tuple[Masonry, ...], str] = {}
    panels = []
    for infill, names in storeys.items():
        mark = marks.setdefault(infill.leaves, f"I{len(marks) + 1}")
        row = {
            Column("Mark"): mark,
            Column("Bays"): places.lines(infill.lines),
            Column("Storeys"): places.storeys(names),
            Column("Openings", "%"): 100 * infill.opening,
            Column("In the model"): _struts(infill),
        }
        panels.append(row)
    note = Note("The openings are a share of the panel's area. The weight of an infill is among the façade loads.")
    masonry = [_leaf_row(mark, leaf) for leaves, mark in marks.items() for leaf in leaves]
    return [
        table_of(Note("Infills"), panels, note),
        table_of(Note("Masonry of the infills"), masonry),
    ]


def _leaf_row(mark: str, leaf: Masonry) -> Row:
    return {
        Column("Mark"): mark,
        Column("Thickness of the leaf", "m"): leaf.thickness,
        Column("Units, fb", "MPa"): leaf.fb / MPa,
        Column("Mortar, fm", "MPa"): leaf.fm / MPa,
        Column("K"): leaf.K,
        Column("Masonry, fk", "MPa", ".2f"): leaf.fk / MPa,
        Column("E", "MPa", ".0f"): leaf.E / MPa,
        Column("Shear strength", "MPa", ".3f"): leaf.shear_strength / MPa,
    }


def _struts(infill: Infill) -> str:
    if infill.offset is None:
        parts = [Note("Two struts that bear on the columns at their own edges.")]
    elif infill.offset:
        parts = [Note("Two struts that bear on the columns {offset} from the joints.", offset=length(infill.offset))]
    else:
        parts = [Note("Two struts from joint to joint.")]
    if infill.offset != 0 and infill.stiffened:
        parts.append(Note("They are stiffened to make up for that."))
    if infill.isolated:
        parts.append(Note("It is isolated from the frame."))
    return joined(parts, " ")
