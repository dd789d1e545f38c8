"""The chapter on the ground: what the geotechnical report gave, and how the model stands on it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ...._checks import joined, listing
from ...._table import Column, Table
from ...._types import DOFS, Bools, Floats
from ....errors import Note, as_note
from ....fem.anatomy.declared import links_in
from ....fem.description import Description, Springs
from ....fem.structure import Structure
from ..blocks import Chapter, Row, table_of
from ..places import Places, coordinates, length
from ..subject import Subject
from .links import MOTIONS, law_tables, motions_in_words

if TYPE_CHECKING:
    from ....design.foundations.ground import Ground

_MOST_PLACES = 40  # in one cell
_SPRINGS = [Column(motion, "kN/m" if n < 3 else "kN·m/rad", ".6g") for n, motion in enumerate(MOTIONS)]


def describe_ground(out: Chapter, subject: Subject) -> None:
    structure, places, design = subject.structure, subject.places, subject.design
    description = structure.data.description
    if design is not None and design._job.foundations is not None:
        out.tables(_ground_table(design._job.foundations))
    elif subject.verdicts:
        out.paragraph(Note("No resistance of the ground was given, so the foundations are not checked."))

    if description is None:
        out.tables(_support_table(structure, places), _node_spring_table(structure))
        out.tables(*law_tables(structure, links_in(structure.data, "soil")))
    else:
        out.tables(*_bedding_tables(description, places), _support_table(structure, places))
    if subject.analysis is not None and subject.analysis.property_line is not None:
        line = places.path(subject.analysis.property_line.tolist())
        out.paragraph(Note("The property line runs {line}.", line=line))


def _ground_table(ground: Ground) -> Table:
    rows: list[tuple[Note, float | None, str]] = []
    if ground.bearing is not None:
        rows += [
            (Note("Allowable pressure"), ground.bearing, "kN/m²"),
            (Note("Allowable pressure in an earthquake"), ground.seismic_bearing, "kN/m²"),
            (Note("Friction under the foundations, tan δ"), ground.friction, ""),
            (Note("Modulus of the soil, under a raft that the design lays out"), ground._modulus, "kN/m³"),
        ]
    if (piles := ground.piles) is not None:
        rows += [
            (Note("Diameter of the bored piles"), piles.diameter, "m"),
            (Note("Greatest length of a pile"), piles.longest, "m"),
            (Note("Ultimate friction of the shaft"), piles.shaft, "kN/m²"),
            (Note("Ultimate resistance of the tip"), piles.tip, "kN/m²"),
            (Note("Safety factor in service"), piles.safety, ""),
            (Note("Safety factor in an earthquake"), piles.seismic_safety, ""),
            (Note("Share of the friction that resists uplift"), piles.uplift, ""),
            (Note("Greatest mean stress in a pile"), piles.stress, "kN/m²"),
            (Note("Undrained strength near the head"), piles.su, "kN/m²"),
        ]
    return Table("Geotechnical data", [Column("Parameter"), Column("Value", "", ".7g"), Column("Unit")], rows)


def _bedding_tables(description: Description, places: Places) -> Iterator[Table]:
    modulus = Column("Modulus of the soil", "kN/m³", ".0f")
    rafts = [
        {
            Column("Outline"): places.outlines(raft.rings[:1]),
            Column("Holes"): places.outlines(raft.rings[1:]),
            Column("Thickness", "m"): raft.thickness,
            modulus: raft.modulus,
        }
        for raft in description.rafts
    ]
    yield table_of(Note("Rafts"), rafts)

    backfills = [
        {
            Column("Wall"): as_note(soil.wall),
            modulus: soil.modulus,
            Column("Ground level", "m"): soil.ground,
        }
        for soil in description.backfills
    ]
    yield table_of(Note("Soil that holds walls"), backfills)

    rows = []
    for springs in description.springs:
        stiffness = [springs.stiffness.get(dof) for dof in DOFS]
        rows.append({Column("Under"): _under(springs, places)} | _spring_cells(stiffness))
    note = Note("A motion that has no spring is fixed. A later row replaces an earlier one in the same place.")
    yield table_of(Note("Springs under the foundations"), rows, note)


def _under(springs: Springs, places: Places) -> str:
    if springs.wall is not None and springs.per_metre:
        return Note("each metre of {wall}", wall=springs.wall)
    if springs.wall is not None:
        return as_note(springs.wall)
    return listing(map(places.point, springs.places), _MOST_PLACES) or Note("every column and wall")


def _spring_cells(stiffness: Sequence[float | None]) -> Row:
    return dict(zip(_SPRINGS, stiffness, strict=True))


def _support_table(structure: Structure, places: Places) -> Table:
    data = structure.data
    is_joined = _joined_nodes(structure)
    nodes: dict[tuple[tuple[int, ...], Note], list[int]] = defaultdict(list)
    for node, dofs in data.supports.items():
        if dofs and is_joined[node]:
            elevation = length(data.nodes[node][2])
            nodes[tuple(sorted(dofs)), elevation].append(node)
    rows = []
    for (dofs, elevation), same in nodes.items():
        is_fixed = len(dofs) == len(DOFS)
        row = {
            Column("Motions that are held"): Note("fully fixed") if is_fixed else motions_in_words(dofs),
            Column("Elevation", "m"): elevation,
            Column("Nodes"): len(same),
            Column("Places"): _in_plan(structure.coordinates[same, :2], places),
        }
        rows.append(row)
    return table_of(Note("Supports"), rows)


def _joined_nodes(structure: Structure) -> Bools:
    """A building also has bare nodes, which only mark where the loads on its foundations are read."""
    is_joined = np.zeros(len(structure.coordinates), dtype=bool)
    is_joined[structure.constraints.nodes] = True
    for elements in structure.element_sets:
        is_joined[elements.nodes[elements.nodes >= 0]] = True
    return is_joined


def _in_plan(points: Floats, places: Places) -> str:
    """Each of a few, or the extent of many."""
    if len(points) <= _MOST_PLACES:
        return joined(map(places.point, points.tolist()))
    first = coordinates(points.min(axis=0))
    last = coordinates(points.max(axis=0))
    return Note("between {first} and {last}", first=first, last=last)


def _node_spring_table(structure: Structure) -> Table:
    data = structure.data
    nodes: dict[tuple[float | None, ...], list[str]] = defaultdict(list)
    for spring in data.springs:
        stiffness = tuple(float(f"{value:.6g}") or None for value in spring.values)
        nodes[stiffness].append(coordinates(data.nodes[spring.node]))
    rows = []
    for stiffness, names in nodes.items():
        where = {
            Column("Places"): listing(names, _MOST_PLACES),
            Column("Count"): len(names),
        }
        rows.append(where | _spring_cells(stiffness))
    return table_of(Note("Springs"), rows)
