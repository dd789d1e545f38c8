"""The storey results of any response, a row for each floor."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

import numpy as np

from ..._table import Column, Table, Tabulated
from ..._types import Floats, Ints
from ...errors import Note
from ..structure import Structure
from .gauge import Gauge
from .states import States
from .storey_gauges import StoreyGauges, storey_gauges


class StoreyQuantity:
    """One of the gauges, taken from whichever structure the states belong to: its masses may have been moved."""

    def __init__(self, pick: Callable[[StoreyGauges], Gauge]) -> None:
        self._pick = pick

    @classmethod
    def fixed(cls, gauge: Gauge) -> StoreyQuantity:
        return cls(lambda _: gauge)

    def turned(self, angle: float) -> StoreyQuantity:
        """Along axes that are turned by ``angle`` degrees from X and Y."""
        return StoreyQuantity(lambda gauges: gauges.turned(self._pick(gauges), angle)) if angle else self

    def gauge(self, structure: Structure) -> Gauge:
        return self._pick(storey_gauges(structure))

    def __call__(self, states: States) -> Floats:
        return self.gauge(states.structure)(states)


MOTION = StoreyQuantity(lambda gauges: gauges.motion)
BARE_MOTION = StoreyQuantity(lambda gauges: gauges.bare_motion)
DRIFT = StoreyQuantity(lambda gauges: gauges.drift)
COLUMN_DRIFT = StoreyQuantity(lambda gauges: gauges.column_drift)
CUTS = StoreyQuantity(lambda gauges: gauges.storey_forces)
BASE_SHEAR = StoreyQuantity(lambda gauges: gauges.base_shear)
GROUND_SHEAR = StoreyQuantity(lambda gauges: gauges.ground_shear)


class FloorResults(Tabulated):
    """The results of each floor, from the lowest up. Each is combined as its result is, and found when it is read.

    Pairs are along X and Y, or along the directions of a code analysis, which are turned from them by ``angle``.

    Attributes:
        names: The storey's name, with the tower's where there are several.
        displacement: (floors, 3): ux, uy and rz at the centre of mass, in m and rad.
        drift: (floors, 3): the same, relative to what holds the floor's columns.
        largest_drift: (floors, 2): that of any column or wall, or of the centre if it moves more, without sign, in m.
        drift_ratio: (floors, 2): the largest drift over height of any column or wall. Isolators have none.
        shear: (floors, 2): across the feet of all that carries the floor, in kN.
        overturning: (floors, 2): the moment there that goes with each shear, in kN·m.
        torque: (floors,): the torque there, in kN·m.
        compression: (floors,): the downward force there, in kN.
        level_shear, level_overturning: (storeys, 2): those across the whole of each storey.
        base_shear: (2,): all that the structure hands to its foundations and to the soil, at any level, in kN.
        angle: In degrees.
    """

    def __init__(self, structure: Structure, evaluate: Callable[[StoreyQuantity], Floats], angle: float = 0.0) -> None:
        self._structure, self._combine = structure, evaluate
        self.floors, self.angle = structure.floors.each, angle

    def _evaluate(self, quantity: StoreyQuantity) -> Floats:
        return self._combine(quantity.turned(self.angle))

    def __len__(self) -> int:
        return len(self.floors)

    @property
    def names(self) -> tuple[str, ...]:
        return self.floors.names

    @cached_property
    def displacement(self) -> Floats:
        """(floors, 3): ux, uy, rz at the centre of mass."""
        return self._evaluate(MOTION)

    @cached_property
    def drift(self) -> Floats:
        """The same, relative to what holds the floor's columns."""
        return self._evaluate(DRIFT)

    @cached_property
    def column_drifts(self) -> Floats:
        """(columns, 2), for the rows of ``floors.columns``."""
        return self._evaluate(COLUMN_DRIFT)

    @cached_property
    def largest_drift(self) -> Floats:
        """(floors, 2), without sign: of any column or wall, or of the centre where a flexible floor moves more."""
        return np.maximum(self.floors.largest(np.abs(self.column_drifts)), np.abs(self.drift[:, :2]))

    @cached_property
    def drift_ratio(self) -> Floats:
        """(floors, 2): the largest drift over height of any column or wall. Isolators have none."""
        return self.floors.worst_ratios(self.column_drifts)

    @cached_property
    def worst(self) -> Ints:
        """(floors, 2): the row of ``floors.columns`` that has that ratio; -1 where there are no columns."""
        worst = np.full((len(self), 2), -1)
        for axis, ratios in enumerate(self.floors.column_ratios(self.column_drifts).T):
            order = np.argsort(ratios, kind="stable")
            worst[self.floors.columns.floor[order], axis] = order
        return worst

    def describe(self, floor: int, axis: int) -> str:
        """Say in words which column or wall has a floor's largest drift ratio.

        Args:
            floor: The floor's row, from 0.
            axis: 0 or 1, for the first or the second direction.
        """
        columns, row = self.floors.columns, self.worst[floor, axis]
        if row < 0:
            return ""
        x, y = (self._structure.coordinates[columns.head[row]] + columns.arms[row, 0])[:2].round(2) + 0.0
        if columns.frame[row] < 0:
            return Note("node {node} at ({x:g}; {y:g})", node=int(columns.head[row]), x=x, y=y)
        return Note("frame {frame} at ({x:g}; {y:g})", frame=int(columns.frame[row]), x=x, y=y)

    @cached_property
    def _cuts(self) -> Floats:
        return self._evaluate(CUTS)

    @property
    def shear(self) -> Floats:
        """(floors, 2): across the feet of all that carries the floor, links and constraints included."""
        return self._cuts[: len(self), :2].copy()

    @property
    def compression(self) -> Floats:
        """(floors,): the downward force across that cut."""
        return self._cuts[: len(self), 2].copy()

    @property
    def overturning(self) -> Floats:
        """(floors, 2): the moment there that goes with each shear, about the point under the centre of mass."""
        return self._cuts[: len(self), 3:5].copy()

    @property
    def torque(self) -> Floats:
        return self._cuts[: len(self), 5].copy()

    @property
    def level_shear(self) -> Floats:
        """(storeys, 2): across the whole of each storey."""
        return self._cuts[len(self) :, :2].copy()

    @property
    def level_overturning(self) -> Floats:
        return self._cuts[len(self) :, 3:5].copy()

    @cached_property
    def base_shear(self) -> Floats:
        """(2,): all that the structure hands to its foundations and to the soil, at whatever level."""
        return self._evaluate(BASE_SHEAR)[0]

    def tables(self) -> list[Table]:
        columns = [Column("Floor"), Column("Direction"), Column("Displacement", "mm", ".2f")]
        columns += [Column("Drift", "mm", ".2f"), Column("Worst drift ratio", "%", ".3f"), Column("Where")]
        columns += [Column("Shear", "kN", ".1f"), Column("Overturning", "kN·m", ".1f")]
        ratios = np.where(self.floors.isolated[:, None], np.nan, 100 * self.drift_ratio)
        shear, overturning, moved, drift = self.shear, self.overturning, 1e3 * self.displacement, 1e3 * self.drift
        rows = (
            (name, "XY"[a], moved[n, a], drift[n, a], ratios[n, a], self.describe(n, a), shear[n, a], overturning[n, a])
            for a in (0, 1)
            for n, name in enumerate(self.names)
        )
        return [Table("Floors", columns, rows, turned_axes(self.angle))]


def turned_axes(angle: float) -> list[Note]:
    """The remark for a table whose directions are not the model's."""
    note = Note("The directions X and Y here are turned by {angle:.1f}° from the model's.", angle=angle)
    return [note] if angle else []
