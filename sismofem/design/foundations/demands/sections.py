"""The forces across a rigid footing or cap, by statics."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import shapely

from ...._types import Floats
from ....codes.en1992.footings import INSIDE_THE_FACE
from ..loads import M2, N, Range
from ..site import footprint_of
from ..solids import bounds_of
from .pressure import Cells, without_tension
from .resultants import Loaded

_STATIONS = 24
_WIDEST_COLUMN = 0.6  # m: a longer member is stiff, so the section stays near its end
_NARROW = 0.25  # m: a gap between the legs of a wall needs no thought below this


class Sections:
    """Across one axis, with ``supports`` that share the loads linearly, which is exact for a spectrum.

    ``extra`` (cases, combinations, places) are further upward forces, which are in equilibrium among themselves.
    """

    def __init__(self, loaded: Loaded, axis: int, supports: Cells, extra: Floats, places: Cells) -> None:
        self._loaded, self._axis, self._supports = loaded, axis, supports
        faces = np.array([bounds_of(footprint)[:, axis] for footprint in loaded.footprints])
        self._low, self._high = faces.T
        half = loaded.solid.sizes[axis] / 2
        self._all_along = np.linspace(-half, half, _STATIONS)

        # Places that lie abreast act as one.
        _, first, line = np.unique(places.points[:, axis], return_index=True, return_inverse=True)
        self._lines = Cells(places.points[first], np.bincount(line, places.areas).astype(float), places.size)
        self._extra = extra @ np.eye(len(first))[line]

    def moments(self) -> tuple[Floats, Floats]:
        """By combination, the largest that sags and the largest that hogs."""
        low, high = self._low, self._high
        inside = INSIDE_THE_FACE * np.minimum(high - low, _WIDEST_COLUMN)
        stations = [low, high, low + inside, high - inside]
        if len(low) > 1:
            stations.append(self._all_along)
        moment = self._at(np.concatenate(stations), Cells.moments_at)
        return moment.most.max(axis=0, initial=0), (-moment.least).max(axis=0, initial=0)

    def shear(self, distance: float) -> Floats:
        """By combination, the largest at this ``distance`` from the members or further."""
        low, high = self._low, self._high
        stations = np.concatenate([low - distance, high + distance, self._all_along])
        outside_each = np.maximum(low - stations[:, None], stations[:, None] - high)
        is_far = outside_each.min(axis=1) >= distance - 1e-9
        shear = self._at(stations[is_far], Cells.shears_at)
        return np.maximum(shear.most, -shear.least).max(axis=0, initial=0)

    def _at(self, stations: Floats, force: Callable[[Cells, int, Floats], Floats]) -> Range:
        """(stations, combinations)."""
        loaded = self._loaded

        def behind(cells: Cells) -> Floats:
            return force(cells, self._axis, stations)

        carried = behind(self._supports) @ self._supports.spread()
        rows = np.zeros((len(stations), loaded.site.loads.size))
        for load_rows, under_it in zip(loaded.rows_by_load, loaded.under_loads, strict=True):
            applied = behind(under_it) @ under_it.spread()
            rows += (carried - applied) @ load_rows[: M2 + 1]
        linear = loaded.envelope(rows)
        added = behind(self._lines) @ self._extra.mT  # by case
        return Range(least=linear.least + added.min(axis=0), most=linear.most + added.max(axis=0))


class PadForces:
    """Under a plane pressure with no tension. Moments and shears are (2 axes, combinations), a metre."""

    def __init__(self, loaded: Loaded) -> None:
        pad = self.solid = loaded.solid
        cells, weight = Cells.of(pad.own_shape, 20), loaded.weights.min()
        on_soil = loaded.extremes + np.array([weight, 0, 0])
        distinct, which = np.unique(on_soil.reshape(-1, 3), axis=0, return_inverse=True)
        which = which.reshape(on_soil.shape[:2])
        contact = without_tension(cells, distinct)
        from_lifting = contact - distinct @ cells.spread().T

        # By combination: the largest pressure less its own weight, and the most that lifting takes off it anywhere.
        peaks = (contact / cells.areas).max(axis=1)
        losses = (-from_lifting / cells.areas).max(axis=1, initial=0)
        self.pressure: Floats = np.maximum(peaks[which].max(axis=0) - weight / pad.area, 0)
        self.shortfall: Floats = losses[which].max(axis=0)

        self._widths = pad.sizes[::-1, None]
        self._sections = [Sections(loaded, axis, cells, from_lifting[which], cells) for axis in range(2)]
        by_axis = np.array([each.moments() for each in self._sections])
        sagging, hogging = by_axis.swapaxes(0, 1) / self._widths

        # Between the legs of a wall, or the members of a common footing, the slab spans or overhangs by itself.
        self._reach = _longest_gap(loaded, cells)
        local_load = np.maximum(self.pressure, loaded.weights.max() / pad.area)
        local_moment = local_load * self._reach**2 / 2
        self.sagging: Floats = np.maximum(sagging, local_moment)
        self.hogging: Floats = np.maximum(hogging, local_moment)
        if len(pad.feet) > 1:  # The mean over a wide footing would hide the moment under one column.
            loads = loaded.envelope(np.array([member.rows[N] for member in loaded.members]))
            self.sagging = np.maximum(self.sagging, loads.size.max(axis=0) / 8)

    def shears(self, d: float) -> Floats:
        right_across = np.array([each.shear(d) for each in self._sections])
        local = self.pressure * max(self._reach - d, 0)
        return np.maximum(right_across / self._widths, local)


def pad_forces(loaded: Loaded) -> PadForces:
    """They do not depend on its bars, so the last of each footing are kept."""
    pad, kept = loaded.solid, loaded.site.pads
    if loaded.straps:
        return PadForces(loaded)
    last = kept.get(pad.feet)
    if last is None or last.solid.shape is not pad.shape or last.solid.underside != pad.underside:
        kept[pad.feet] = PadForces(loaded)
    return kept[pad.feet]


def _longest_gap(loaded: Loaded, cells: Cells) -> float:
    """From any point among the members to the nearest of them."""
    footprint = loaded.solid.own(footprint_of(loaded.solid.feet))
    low, high = bounds_of(footprint)
    if footprint.area > 0.999 * (high - low).prod():
        return 0.0
    is_among = ((cells.points > low) & (cells.points < high)).all(axis=1)
    distances = shapely.distance(shapely.points(cells.points[is_among]), footprint)
    reach = float(distances.max(initial=0))
    return reach if reach > _NARROW else 0.0
