"""The dampers to try next: first by Akiyama's distribution, and then from the storey shears of the histories."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..._types import Bools, Floats
from ...fem.anatomy.floors.each import EachFloor
from ...fem.structure import Structure
from ..dampers.akiyama import optimum_coefficient
from .device_types import Dampers, of_few_types
from .oscillator import Oscillator
from .panels import Panel
from .trials import Trial

_DAMPERS_PART = 0.55  # of the base shear, to start with
_SHEAR_EXPONENT = 0.2  # to halve the drift of a yielding building takes 15 % more strength
_YIELDING_EXPONENT = 0.6  # a frame that cracks and yields resists as this power of its drift
_LEAST_SHARE = 0.3  # of its share by Akiyama, which a braced storey keeps
_FAR_UNDER = 0.6  # of the aim
_MOST_STEP = 4.0  # a drift that is further from the aim than this counts as this far
_MOST_TWIST = 1.5  # the same, of one side's drift over the other's


class Sizer:
    """Aims are drift ratios. Aims and shears are (floors, 2 axes); strengths are those of a brace of each panel."""

    def __init__(
        self, structure: Structure, panels: Sequence[Panel], oscillator: Oscillator, yield_drift: float, types: int
    ) -> None:
        self.panels = panels
        self.oscillator = oscillator
        self.types = types
        self.floors = structure.floors.each
        self._floor = np.array([panel.floor for panel in panels])
        self._axis = np.array([panel.axis for panel in panels])
        self._side = np.array([round(panel.offset, 3) > 0 for panel in panels], dtype=int)
        self._yield_strokes = np.array([yield_drift * panel.rise * panel.cosine for panel in panels])
        self._shear_per_strength = np.array([len(panel.braces) * panel.cosine for panel in panels])
        unit_strengths = np.ones(len(panels))
        self._has_bays = self._shears(unit_strengths) > 0
        self._akiyama = akiyama_masses(self.floors)[:, None] * self._has_bays
        self._column_sides = _column_sides(structure)
        yields = len(structure.members) > 0 or structure.links.nonlinear.any()
        self._frame_exponent = _YIELDING_EXPONENT if yields else 1.0

    def first(self, aim: float) -> Dampers:
        strength = self._shared(self._first_shears(aim), np.ones(len(self.panels)))
        return self._devices(strength)

    def doubled(self, last: Dampers, aim: float, axes: Bools) -> Dampers:
        """Twice as strong along these axes, and with no storey short of Akiyama's distribution."""
        shears = self._shears(last.strength)
        level = np.maximum(self._level(shears), self._level(self._first_shears(aim)) / 2)
        by_akiyama = self._shared(level * self._akiyama, np.ones(len(self.panels)))
        strength = np.where(axes[self._axis], 2 * np.maximum(last.strength, by_akiyama), last.strength)
        return self._devices(strength)

    def halfway(self, first: Dampers, second: Dampers) -> Dampers:
        return self._devices((first.strength + second.strength) / 2)

    def resized(self, trial: Trial, aims: Floats, complete: bool) -> Dampers:
        """The dampers of each storey take the shear that it will have at the aim, less what its frame then resists.

        Unless the trial is ``complete``, with every record, only the storeys that are far under the aim are weakened.
        """
        excess = np.clip(trial.drifts / aims, 1 / _MOST_STEP, _MOST_STEP)
        shears = self._left_for_the_dampers(trial, excess)
        if not complete:
            present = self._shears(trial.dampers.strength)
            shears = np.maximum(shears, present * (excess > _FAR_UNDER))
        least = _LEAST_SHARE * self._level(shears) * self._akiyama
        shears = np.where(shears > 0, np.maximum(shears, least), 0)
        strength = self._shared(shears, weights=self._against_twist(trial))
        return self._devices(strength)

    def _left_for_the_dampers(self, trial: Trial, excess: Floats) -> Floats:
        """``excess`` is the drift of each storey over its aim."""
        storey_shears = trial.storey_shears
        in_the_dampers = self._shears(trial.forces)
        in_the_frame = np.maximum(storey_shears - in_the_dampers, 0)
        governing = self._governing(excess * self._has_bays)
        demand_at_the_aim = storey_shears * governing**_SHEAR_EXPONENT
        frame_at_the_aim = in_the_frame / excess**self._frame_exponent
        return np.maximum(demand_at_the_aim - frame_at_the_aim, 0) * self._has_bays

    def _first_shears(self, aim: float) -> Floats:
        return _DAMPERS_PART * self.oscillator.base_shear_per_mass(aim) * self._akiyama

    def _against_twist(self, trial: Trial) -> Floats:
        """By panel: its weight in its storey, which grows on the side that drifted more."""
        by_run = [run.peaks.column_drifts for run in trial.runs.values()]
        column_drifts = np.max(by_run, axis=0)
        ratios = self.floors.column_ratios(column_drifts)
        by_side = np.array([self.floors.largest(ratios * (self._column_sides == side)) for side in (0, 1)])
        own = by_side[self._side, self._floor, self._axis]
        other = by_side[1 - self._side, self._floor, self._axis]
        twist = np.divide(own, other, out=np.ones(len(own)), where=other > 0)
        bounded_twist = np.clip(twist, 1 / _MOST_TWIST, _MOST_TWIST)
        shift = bounded_twist**_SHEAR_EXPONENT
        strength = trial.dampers.strength
        return np.where(strength > 0, strength, 1) * shift

    def _shared(self, shears: Floats, weights: Floats) -> Floats:
        """The strengths that give these shears, raised where a storey would be weaker than one that stands on it."""
        shears = shears.copy()
        for floor in reversed(range(len(self.floors))):
            below = self.floors.below[floor]
            if below >= 0:
                shears[below] = np.maximum(shears[below], shears[floor])
        storeys = self._floor, self._axis
        return weights * shears[storeys] / self._shears(weights)[storeys]

    def _devices(self, strength: Floats) -> Dampers:
        """Of few types, with no brace weaker than the one above it."""
        for n in reversed(range(len(self.panels))):
            below = self.panels[n].below
            if below >= 0:
                strength[below] = max(strength[below], strength[n])
        return of_few_types(strength, self._yield_strokes, self.types)

    def _shears(self, strength: Floats) -> Floats:
        shears = np.zeros((len(self.floors), 2))
        np.add.at(shears, (self._floor, self._axis), strength * self._shear_per_strength)
        return shears

    def _level(self, shears: Floats) -> Floats:
        """By axis: the multiple of Akiyama's distribution that the braced storeys have, taken together."""
        return shears.sum(axis=0) / np.maximum(np.sum(self._akiyama * (shears > 0), axis=0), 1e-30)

    def _governing(self, excess: Floats) -> Floats:
        """(floors, 2): the drift over its aim that sets the shear of each storey.

        A storey that is strengthened passes more shear to those above it. Shears fall only if all can be weakened.
        """
        building = self.floors.building
        together = building[:, None] == building
        carried_by = self.floors.carries.T > 0
        worst = np.max(together[:, :, None] * excess, axis=1)
        worst_beneath = np.max(carried_by[:, :, None] * excess, axis=1)
        return np.maximum(worst_beneath, np.minimum(worst, 1))


def akiyama_masses(floors: EachFloor) -> Floats:
    """By floor: the mass that its storey carries, times Akiyama's coefficient. Storey shears go in that proportion."""
    carried = floors.carries @ floors.masses
    at_the_base = carried.copy()
    for floor, below in enumerate(floors.below):
        if below >= 0 and not floors.basement[below]:
            at_the_base[floor] = at_the_base[below]
    share_below = np.clip(1 - carried / np.maximum(at_the_base, 1e-30), 0, 1)
    return optimum_coefficient(share_below) * carried


def _column_sides(structure: Structure) -> Bools:
    """(columns, 2 axes): whether each lies beyond the centre of mass of its floor, across that axis."""
    floors = structure.floors.each
    columns = floors.columns
    places = structure.coordinates[columns.head, :2] + columns.arms[:, 0, :2]
    offsets = (places - floors.centres[columns.floor]) @ structure.anatomy.plan.axes.T
    return offsets[:, ::-1].round(3) > 0
