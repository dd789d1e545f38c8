"""Wind as a pressure on the façades, turned into forces on each floor."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._checks import between, non_negative, vector
from ..._table import Column, Table
from ..._types import Bools, Floats
from ...fem.anatomy.plan import axes_at
from ...fem.results.by_floor import turned_axes
from ...fem.structure import Structure, freeze

_NEAR = 0.05  # m


@dataclass(frozen=True)
class Wind:
    """The wind on the façades, whose pressure is the product of the first three arguments.

    Args:
        pressure: The basic pressure, in kPa.
        exposure: The exposure factor: a number, or a function of the height above the ground in m.
        coefficient: That of pressure and suction together: one number, or a pair for wind along "x" and along "y".
        parapet: The height of the façade above each roof, in m.
    """

    pressure: float
    exposure: float | Callable[[float], float] = 1.0
    coefficient: float | Sequence[float] = 1.0
    parapet: float = 0.0

    def __post_init__(self) -> None:
        given: Any = self.coefficient
        pair = vector("Wind: coefficient, for X and Y,", given if hasattr(given, "__len__") else [given] * 2, 2)
        vars(self).update(
            pressure=between("Wind: pressure, in kPa,", self.pressure, 0.01, 10),
            coefficient=tuple(between("Wind: coefficient", each, 0, 5) for each in pair),
            parapet=between("Wind: parapet, in m,", self.parapet, 0, 10),
        )
        self._exposure(10.0)

    def _exposure(self, height: float) -> float:
        return non_negative("Wind: exposure", self.exposure(height) if callable(self.exposure) else self.exposure)

    def _floor_loads(self, structure: Structure, angle: float) -> Floats:
        """(2 directions, floors, 3): the forces along axes turned by ``angle``, and Mz about each centre of mass."""
        each, anatomy, axes = structure.floors.each, structure.anatomy, axes_at(angle)
        limits = anatomy.extents.limits(axes)
        centres = (each.centres - anatomy.origin[:2]) @ axes.T
        loads = np.zeros((2, len(each), 3))
        for floor, carrier, height in self._facades(structure):
            for axis, coefficient in enumerate(np.asarray(self.coefficient)):
                low, high = limits[floor, :, 1 - axis]
                force = self.pressure * coefficient * height * (high - low)
                arm = (low + high) / 2 - centres[carrier, 1 - axis]
                loads[axis, carrier, axis] += force
                loads[axis, carrier, 2] += force * arm if axis else -force * arm
        return loads

    def _facades(self, structure: Structure) -> Iterator[tuple[int, int, float]]:
        """The floor whose width a façade has, a floor that holds it, and the height held times its exposure."""
        each, anatomy = structure.floors.each, structure.anatomy
        above_ground = each.elevations > each.grounds + _NEAR
        indoors = _indoors(anatomy.extents.limits(anatomy.plan.axes), each.feet, each.elevations)
        exposed = above_ground & ~indoors
        under = each.below.copy()
        while (skipped := (under >= 0) & (above_ground & indoors)[under]).any():
            under[skipped] = each.below[under[skipped]]

        for floor in np.flatnonzero(exposed).tolist():
            level, ground, lower = each.elevations[floor], each.grounds[floor], under[floor]
            foot = each.elevations[lower] if lower >= 0 else each.feet[floor]
            bottom = max(foot, ground)
            is_roof = floor not in under[exposed]
            top = structure.coordinates[each.nodes[floor], 2].max() + self.parapet * is_roof
            storey = max(level - bottom, 0) * self._exposure(level - ground)
            overhead = (top - level) * self._exposure(top - ground)
            # The façade spans between the floors, which share it by the lever rule.
            upper_share = ((bottom + level) / 2 - foot) / max(level - foot, _NEAR)
            yield floor, floor, upper_share * storey + overhead
            if lower >= 0:
                yield floor, lower, (1 - upper_share) * storey

    def forces(self, building: Any, angle: float | None = None) -> Table:
        """List the wind's force on each floor, and its torque about the floor's centre of mass.

        Args:
            building: A ``Building`` or a ``Model``.
            angle: The turn of the wind's two directions from X and Y, in degrees. None means the building's own axes.

        Returns:
            A ``Table``, in kN and kN·m.
        """
        structure = freeze(building)
        angle = structure.anatomy.plan.angle if angle is None else between("angle, in degrees,", angle, -360, 360)
        x, y = self._floor_loads(structure, angle)
        columns = [Column("Floor"), Column("Fx", "kN", ".1f"), Column("Mz (X)", "kN·m", ".1f")]
        columns += [Column("Fy", "kN", ".1f"), Column("Mz (Y)", "kN·m", ".1f")]
        rows = zip(structure.floors.each.names, x[:, 0], x[:, 2], y[:, 1], y[:, 2], strict=True)
        return Table("Wind on the floors", columns, rows, turned_axes(angle))


def _indoors(boxes: Floats, feet: Floats, elevations: Floats) -> Bools:
    """The floors, such as mezzanines, that lie within the storey of a higher one."""
    within = ((boxes[:, None, 0] > boxes[:, 0] - _NEAR) & (boxes[:, None, 1] < boxes[:, 1] + _NEAR)).all(axis=2)
    between_floors = (elevations[:, None] < elevations - _NEAR) & (elevations[:, None] > feet + _NEAR)
    return np.asarray((within & between_floors).any(axis=1))
