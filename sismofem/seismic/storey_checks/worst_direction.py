"""The skew directions in which drift and θ are worst, found from the modal responses.

A mode's amplitude is linear in the cosine and sine of the earthquake's angle, so the responses along the building's own
axes give those at every other angle. The sweep only chooses angles: the checks come from a whole analysis at each.
Here a "turn" is in degrees from the building's first axis.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..._types import Floats
from ...codes.en1998_1.linear_analysis import OTHER_DIRECTION
from ...fem.anatomy.plan import unit_vectors
from ...fem.results.by_floor import COLUMN_DRIFT
from ...fem.results.response import Quantity
from ...fem.results.states import States
from ...solvers.linear.modes import Modes
from ..action.any_angle import AnyAngle
from ..action.earthquake import Action, Earthquake
from ..action.second_order import PDelta
from .floor_results import SeismicFloors
from .stability import swaying_parts

_NOTICEABLE = 1.01  # times the result along the building's own axes
_WHOLLY_SKEW = 1.03  # From here on, every turn is tried.
_RIVAL = 0.95  # of the highest peak, where the sweep only estimates the check
_MOST_PEAKS = 3

# No turn is just 45°, where round-off would decide which of the building's axes is the nearer.
_WIDEST_TURN = 44.99
_STEPS = 91  # from one widest turn to the other
_SKEW = np.arange(0.5, 90)
_DIRECTIONS = unit_vectors(np.concatenate([[0, 90], _SKEW, _SKEW + 90]))
_ON_AXES, _OFF_AXES = slice(2), slice(2, None)


def same_axes(angle: float, other: float) -> bool:
    return abs((angle - other + 45) % 90 - 45) < 0.01


@dataclass(frozen=True)
class Sweep:
    """From the results of an earthquake along the building's own axes."""

    earthquake: Earthquake
    actions: Mapping[str, Action]
    floors: Mapping[str, SeismicFloors]
    direction_rule: str
    sway: PDelta | None

    def worst_angles(self) -> list[float]:
        """Degrees from X. There are none if the building's own axes are the worst."""
        turns = self._worst_for_drift()
        turns += self._worst_for_theta(besides=turns)
        return [(self.earthquake.angle + turn) % 90 for turn in turns]

    def _worst_for_drift(self) -> list[float]:
        """The search opens gradually, so that a small change in a building makes no leap in its check."""
        skewness = self._skewness()
        if skewness <= _NOTICEABLE:
            return []
        reach = np.interp(skewness, [_NOTICEABLE, _WHOLLY_SKEW], [0, _WIDEST_TURN])
        turns = np.linspace(-reach, reach, _STEPS)
        ratios = self._design_drift_ratios(turns)
        is_exact = self.earthquake.torsion in ("torques", None) and self.earthquake.rule == "cqc"
        peaks = _highest_peaks(ratios)[: 1 if is_exact else _MOST_PEAKS]
        return [turn for turn in turns[peaks].tolist() if not same_axes(turn, 0)]

    def _skewness(self) -> float:
        """The largest drift of the modes alone, in any direction, over the largest along the building's own axes.

        The axes of a square grid are enough (EN 1998-1 4.3.3.1(11)), although twist adds to the drift of a corner at a
        skew angle. There it counts only as far as whole storeys are softer off the axes, as with an L-shaped wall.
        """
        drifts = self._drift_ratios(self._column_drifts.peaks(_DIRECTIONS, _DIRECTIONS))
        of_columns = _over_that_on_axes(drifts)
        if not self._modes.structure.anatomy.is_on_square_grid:
            return of_columns
        return min(of_columns, _over_that_on_axes(self._thetas.max(axis=0)))

    def _worst_for_theta(self, besides: list[float]) -> list[float]:
        """None if it is as bad along the axes, or at one of the turns ``besides``."""
        thetas = self._thetas.max(axis=0)
        of_pairs = thetas[_OFF_AXES].reshape(2, -1).max(axis=0)
        seen = np.append(thetas[_ON_AXES], np.interp(besides, _SKEW, of_pairs, period=90))
        return [float(_SKEW[of_pairs.argmax()])] if of_pairs.max() > _NOTICEABLE * seen.max() else []

    @property
    def _modes(self) -> Modes:
        return self.actions["x"].plain.modes

    def _at_any_angle(self, quantity: Quantity) -> AnyAngle:
        return AnyAngle(self.actions["x"].plain, self.actions["y"].plain, quantity)

    def _read_column_drifts(self, states: States) -> Floats:
        return COLUMN_DRIFT(states if self.sway is None else self.sway(states))

    @cached_property
    def _column_drifts(self) -> AnyAngle:
        return self._at_any_angle(self._read_column_drifts)

    def _drift_ratios(self, drifts: Floats) -> Floats:
        """(directions,): the largest in the building, from the drifts (columns, directions)."""
        return self._modes.structure.floors.each.column_ratios(drifts).max(axis=0, initial=0)

    def _design_drift_ratios(self, turns: Floats) -> Floats:
        """(turns,): along either of each pair of axes, with accidental torsion and both components."""
        pairs = np.concatenate([turns, turns + 90])
        directions = unit_vectors(pairs)
        square_to = np.roll(np.arange(len(pairs)), len(turns))
        along = self._column_drifts.peaks(directions, directions)
        across = self._column_drifts.peaks(directions, directions[square_to])

        if self.earthquake.torsion is not None:  # Storey torques stand in for the other kinds.
            torques = self.earthquake.torques(self._modes, self.earthquake.angle + pairs)
            along += self._column_drifts.under_torques(directions, torques)
            across += self._column_drifts.under_torques(directions, torques[square_to])

        if self.direction_rule == "srss":
            combined = np.hypot(along, across)
        else:
            combined = np.maximum(along + OTHER_DIRECTION * across, across + OTHER_DIRECTION * along)
        return self._drift_ratios(combined).reshape(2, -1).max(axis=0)

    @cached_property
    def _thetas(self) -> Floats:
        """(parts, directions): each follows its drift over its inertia, from its floor's θ along the axes."""
        parts = swaying_parts(self._modes.structure)
        drift = self._at_any_angle(parts.drift).peaks(_DIRECTIONS, _DIRECTIONS)
        inertia = self._at_any_angle(parts.inertia).peaks(_DIRECTIONS, _DIRECTIONS)
        is_shaken = inertia > 1e-9 * inertia.max()
        shape = parts.leaning[:, None] * drift / np.where(is_shaken, inertia, np.inf)

        checked = np.maximum(self.floors["x"].theta, self.floors["y"].theta)
        estimated = np.zeros(len(checked))
        np.maximum.at(estimated, parts.floor, shape[:, _ON_AXES].max(axis=1))
        scale = checked / np.where(estimated > 0, estimated, np.inf)
        return shape * scale[parts.floor, None]


def _over_that_on_axes(by_direction: Floats) -> float:
    on_axes = by_direction[_ON_AXES].max()
    return float(by_direction.max() / on_axes) if on_axes > 0 else 1.0


def _highest_peaks(values: Floats) -> list[int]:
    """The local maxima that rival the highest, which comes first."""
    padded = np.pad(values, 1)
    is_peak = (values > padded[:-2]) & (values >= padded[2:]) & (values >= _RIVAL * values.max())
    return sorted(np.flatnonzero(is_peak).tolist(), key=lambda peak: -values[peak])
