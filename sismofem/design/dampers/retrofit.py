"""From a damper design for a shear building to braces in the building itself."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._checks import choice, instance
from ..._table import Column, FilePath, Table, Tabulated
from ..._types import Floats, Ints, Language
from ...errors import InputError, Note
from ...fem.model.model import Model
from ...fem.model.plot import ShowsModel
from ...fem.structure import Structure
from ...materials.laws.bilinear import Bilinear
from .bays import NEAR, Grid, bay_ends, grid_of
from .design import DamperDesign
from .fit import swaying
from .retrofit_check import RetrofitCheck, confirm


@dataclass(frozen=True, eq=False, repr=False)
class Retrofit(ShowsModel, Tabulated):
    """The result of ``add_damper_braces``. Any analysis takes it, and it can be braced again in the other direction.

    Attributes:
        model: A copy of the building's ``Model``, with the braces in it.
        links: Their link ids.
        schedule: A ``Table`` of each one's stiffness and yield force.
        design, direction: As they were given.
    """

    model: Model
    design: DamperDesign
    direction: str
    links: tuple[int, ...]
    schedule: Table
    _grid: Grid | None

    def confirm(self, **options: Any) -> RetrofitCheck:
        """Run the design's records on the 3D model, with its damping.

        Args:
            **options: Any arguments of ``record_suite``, such as ``gravity`` and ``p_delta``.

        Returns:
            A ``RetrofitCheck``.
        """
        return confirm(self.model, self.design, self.direction, self.links, options)

    def tables(self) -> list[Table]:
        return [self.schedule]

    def save(self, path: FilePath, language: Language = "en") -> None:
        """Write the retrofit to a file.

        Args:
            path: A .xlsx or .csv file for the tables, or a .vtu file of the model for ParaView.
            language: That of the tables, "en" or "es".
        """
        from ...io.export import export_model

        export_model(self, path, language)


def add_damper_braces(
    building: Any, design: DamperDesign, bays: Iterable[Any], direction: str = "x", layout: str = "cross"
) -> Retrofit:
    """Share each storey's damper equally among braces, in a copy of the real building.

    The braces of a storey all yield at the design's drift, and carry no gravity.

    Args:
        building: A ``Building``, a ``Model``, or anything that has a model.
        design: A successful ``DamperDesign`` for its storeys.
        bays: Those to brace. Each is "A1-B1" on a building's grid, or ((x1, y1), (x2, y2)) in m.
        direction: That of the sway which they resist, "x" or "y".
        layout: "cross" for two braces in a bay, or "diagonal" for one, zigzagging upwards.

    Returns:
        A ``Retrofit``.
    """
    original = getattr(building, "model", building)
    model = instance("add_damper_braces: the building's model", original, Model).copy()
    if not instance("add_damper_braces: design", design, DamperDesign).success:
        raise InputError("add_damper_braces: this design is over its drift limit; size again with stiffer dampers.")
    if design.building.damped:
        raise InputError("add_damper_braces: real braces lack the viscous force of damped=True; size again without it.")
    axis = "xy".index(choice("direction", direction, ("x", "y")))
    crossed = choice("layout", layout, ("cross", "diagonal")) == "cross"
    grid = grid_of(building)
    structure = model.freeze()
    ends = bay_ends("add_damper_braces", bays, grid, axis)
    floors = structure.floors
    above = swaying(structure.floors)
    heights = floors.heights[above]
    if len(above) != len(design.frame) or not np.allclose(heights, design.frame.heights, rtol=0.01):
        raise InputError(
            f"add_damper_braces: the design is for storeys of {design.frame.heights.round(2).tolist()} m, but the "
            f"building has {heights.round(2).tolist()} above its basements. Size the dampers on "
            "ShearBuilding.from_model(building) or from_pushover."
        )

    rows = []
    for level in np.flatnonzero(design.needs_damper):
        storey = above[level]
        braces_in_bay = 1 + crossed
        share = 1 / (len(ends) * braces_in_bay)
        for number, bay in enumerate(ends, 1):
            feet, heads = _corners(structure, storey, bay, number)
            sides = (0, 1) if crossed else (level % 2,)
            for side in sides:
                i = feet[side]
                j = heads[1 - side]
                span = structure.coordinates[j] - structure.coordinates[i]
                length = np.linalg.norm(span)
                cosine = abs(span[axis]) / length
                axial_stiffness = share * design.stiffness[level] / cosine**2
                yield_force = share * design.strength[level] / cosine
                law = Bilinear(axial_stiffness, yield_force)
                link = model.add_link(i, j, law, after_gravity=True)
                rows.append((floors.names[storey], number, link, length, law.k, law.fy))
    links = tuple(row[2] for row in rows)
    if links:
        model.add_group("dampers", "damper", links=links)
    columns = [Column("Storey"), Column("Bay"), Column("Link"), Column("Length", "m", ".2f")]
    columns += [Column("Axial stiffness", "kN/m", ".0f"), Column("Yield force", "kN", ".1f")]
    title = Note("Damper braces, {direction}", direction=direction.upper())
    return Retrofit(model, design, direction, links, Table(title, columns, rows), grid)


def _corners(structure: Structure, storey: int, bay: Floats, number: int) -> Ints:
    """The nodes at the bay's two ends: at the foot of the storey, then at its head."""
    floors = structure.floors
    top = floors.elevations[storey]
    bottom = top - floors.heights[storey]
    corners = np.array([[*point, z] for z in (bottom, top) for point in bay])
    distances = np.linalg.norm(structure.coordinates[:, None] - corners, axis=2)
    nodes = distances.argmin(axis=0)
    has_no_node = distances.min(axis=0) > NEAR
    for corner in np.flatnonzero(has_no_node):
        x, y, z = corners[corner]
        raise InputError(
            f"add_damper_braces: bay {number} has no node at ({x:g}, {y:g}, {z:g}); the nearest is "
            f"{structure.describe_node(nodes[corner])}. Choose a bay between columns or walls that rise through "
            f"storey {floors.names[storey]!r}."
        )
    return nodes.reshape(2, 2)
