"""The chapter on the ground: what the geotechnical report gave, and how the model stands on it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from ...._checks import joined, listing
from ...._table import Column, Table
from ...._types import DOFS, Bools
from ....errors import Note, as_note
from ....fem.anatomy.declared import links_in
from ....fem.description import Description
from ....fem.structure import Structure
from ..blocks import Chapter, from_the_model
from ..places import Places, coordinates, length
from ..subject import Subject
from .links import MOTIONS, law_tables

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
        [places.outlines(raft.rings[:1]), places.outlines(raft.rings[1:]), raft.thickness, raft.modulus]
        for raft in description.rafts
    ]
    yield Table("Rafts", [Column("Outline"), Column("Holes"), Column("Thickness", "m"), modulus], rafts)

    backfills = [[as_note(soil.wall), soil.modulus, soil.ground] for soil in description.backfills]
    yield Table("Soil that holds walls", [Column("Wall"), modulus, Column("Ground level", "m")], backfills)

    rows = []
    for springs in description.springs:
        where = listing(map(places.point, springs.places), _MOST_PLACES) or Note("every column and wall")
        if springs.wall is not None:
            where = Note("each metre of {wall}", wall=springs.wall) if springs.per_metre else as_note(springs.wall)
        rows.append([where, *(springs.stiffness.get(dof) for dof in DOFS)])
    note = Note("A motion that has no spring is fixed. A later row replaces an earlier one in the same place.")
    yield Table("Springs under the foundations", [Column("Under"), *_SPRINGS], rows, [note] * bool(rows))


def _support_table(structure: Structure, places: Places) -> Table:
    data = structure.data
    nodes: dict[tuple[tuple[int, ...], float], list[int]] = defaultdict(list)
    is_joined = _joined_nodes(structure)
    for node, dofs in data.supports.items():
        if dofs and is_joined[node]:
            nodes[tuple(sorted(dofs)), round(data.nodes[node][2], 3)].append(node)
    rows = []
    for (dofs, elevation), same in nodes.items():
        held = Note("fully fixed") if len(dofs) == len(DOFS) else joined(MOTIONS[dof] for dof in dofs)
        where = listing((places.point(data.nodes[node][:2]) for node in same[: _MOST_PLACES + 1]), _MOST_PLACES)
        rows.append(
            [held, length(elevation), len(same), where if len(same) <= _MOST_PLACES else _extent(structure, same)]
        )
    columns = [Column("Motions that are held"), Column("Elevation", "m"), Column("Nodes"), Column("Places")]
    return from_the_model(Table("Supports", columns, rows))


def _joined_nodes(structure: Structure) -> Bools:
    """A building also has bare nodes, which only mark where the loads on its foundations are read."""
    is_joined = np.zeros(len(structure.coordinates), dtype=bool)
    is_joined[structure.constraints.nodes] = True
    for elements in structure.element_sets:
        is_joined[elements.nodes[elements.nodes >= 0]] = True
    return is_joined


def _extent(structure: Structure, nodes: list[int]) -> Note:
    plan = structure.coordinates[nodes, :2]
    return Note("between {first} and {last}", first=coordinates(np.min(plan, 0)), last=coordinates(np.max(plan, 0)))


def _node_spring_table(structure: Structure) -> Table:
    nodes: dict[tuple[float | None, ...], list[str]] = defaultdict(list)
    for spring in structure.data.springs:
        values = tuple(float(f"{value:.6g}") or None for value in spring.values)
        nodes[values].append(coordinates(structure.data.nodes[spring.node]))
    rows = ([listing(names, _MOST_PLACES), len(names), *values] for values, names in nodes.items())
    return from_the_model(Table("Springs", [Column("Places"), Column("Count"), *_SPRINGS], rows))
