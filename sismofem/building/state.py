"""The part of ``Building`` that keeps its model up to date and looks things up in it."""

from __future__ import annotations

import os
from copy import copy
from typing import Any, Self

from .._checks import choice, instance
from .._table import Table, Tabulated
from .._types import Language
from ..errors import InputError
from ..fem.data import ModelData
from ..fem.model.model import Model
from ..fem.model.plot import ShowsModel
from ..materials.material import Material
from . import plane
from .generation.generate import generate
from .generation.layout import Layout
from .grid import TOUCH, Grid, Place
from .parts.parts import Parts


class BuildingState(ShowsModel, Tabulated):
    _parts: Parts
    _material: Material
    _generated: tuple[Layout, ModelData] | None = None

    def _of(self, material: Material | None) -> Material:
        return self._material if material is None else instance("material", material, Material)

    def _edit(self) -> Parts:
        if self._generated is not None and self._generated[0].model._data != self._generated[1]:
            raise InputError(
                "This building's model was edited directly, and generating it again would lose that. "
                "Finish the building first, or edit building.model.copy()."
            )
        self._generated = None
        return self._parts

    @property
    def _grid(self) -> Grid:
        return self._parts.grid

    @property
    def _layout(self) -> Layout:
        if self._generated is None:
            layout = generate(self._parts)
            self._generated = layout, layout.model._data.snapshot()
        return self._generated[0]

    @property
    def model(self) -> Model:
        """The generated ``Model``.

        Its ids hold until the building is next changed. Add to it by hand only once the building is finished.
        """
        return self._layout.model

    def note(self, text: str) -> None:
        """Add an assumption to the report.

        Args:
            text: The sentence to print.
        """
        self._edit().notes.append(text)

    def copy(self) -> Self:
        """Return an independent ``Building`` with the same parts, to make a variant of."""
        other = copy(self)
        other._parts = Parts(**{name: copy(value) for name, value in vars(other._edit()).items()})
        return other

    def node_at(self, place: Place, level: int) -> int:
        """Find the node of a joint.

        Args:
            place: Its place. A place within a column gives that column's joint.
            level: The storey at whose top it lies, on the highest floor there. 0 is the ground, and the lowest level
                gives a column's foot, wherever that is.

        Returns:
            The node's id.
        """
        layout, grid = self._layout, self._layout.grid
        point, level = grid.point(place), choice("level", level, grid.z)
        node = layout.feet.get(point) if level == grid.base else None
        node = layout.find(point, layout.levels.top(level, point)) if node is None else node
        if node is None and (below := layout.column_near(point, level)):
            node = layout.find(below.head, below.top)
        if node is None and (above := layout.column_near(point, level + 1)):
            node = layout.find(above.foot, above.bottom)
        if node is None:
            raise InputError(f"There is no joint at {grid.name(point)} on level {level}; choose a place with a member.")
        return node

    def column_at(self, place: Place, storey: int) -> int:
        """Find the frame of a column.

        Args:
            place: A place at the column, or within its section.
            storey: The number of its storey.

        Returns:
            Its frame id. Where a floor, a wall or an infill cuts the column, it is that of the lowest piece.
        """
        layout = self._layout
        point = layout.grid.point(place)
        found = layout.column_near(point, storey)
        if found is None:
            raise InputError(f"There is no column at {layout.grid.name(point)} on storey {storey}.")
        return next(frames[0] for column, frames in layout.columns if column[:4] == found[:4])

    def beams_at(self, line: Any, storey: int) -> list[int]:
        """Find the frames of the beams along a line. At a step in the floor, they are the upper ones.

        Args:
            line: A path, such as "A1-B1".
            storey: The number of the storey at whose top they lie.

        Returns:
            Their frame ids, in order along the line.
        """
        layout = self._layout
        floors = [f for f in layout.floors_of(choice("storey", storey, layout.grid.numbers)) if not f.mezzanine]
        frames = []
        for leg in layout.grid.path(line):
            found = [(edge, floor) for floor in floors for edge in floor.plan.pieces([leg]) if edge in floor.beams]
            for edge, floor in sorted(found, key=lambda pair: plane.nearest(leg, plane.middle(pair[0]))):
                middle = plane.middle(edge)
                over = (other for each, other in found if other is not floor and plane.lies_on(each, middle))
                if all(other.z(middle) < floor.z(middle) + TOUCH for other in over):
                    frames.append(floor.beams[edge])
        if not frames:
            raise InputError(f"There is no beam along {line!r} on storey {storey}.")
        return list(dict.fromkeys(frames))

    def tables(self) -> list[Table]:
        """Count the parts of the building's model, as a list of one ``Table``."""
        return self.model.tables()

    def save(self, path: str | os.PathLike[str], language: Language = "en") -> None:
        """Write the building's model to a file. ``Model.load`` reads the JSON back.

        Args:
            path: A .json file for the model, a .xlsx or .csv file for its tables, or a .vtu file for ParaView.
            language: That of the tables, "en" or "es".
        """
        self.model.save(path, language)
