"""The loads that the building puts on the ground, in every combination.

A force anywhere in a foundation is a sum of these loads, each times a factor. A *row* holds those factors, so that the
sum can be made in each mode before the modes are combined. Six rows give a load at a point, in the order below.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from scipy.linalg import orth

from ..._types import Bools, Floats
from ...fem.anatomy.feet import Foot, Seat
from ...fem.results.footings import footing_loads, seat_loads
from ...fem.results.states import States
from ...seismic.combining.by_combination import Combinations
from ...seismic.result import SeismicAnalysis
from ..concrete.kept import Kept

# N is downwards. M1 moves the resultant along the first axis, and M2 along the second. H1 and H2 act along them.
N, M1, M2, H1, H2, T = range(6)
MOMENTS, SHEARS = slice(M1, M2 + 1), slice(H1, H2 + 1)


class Load(NamedTuple):
    """What a column, a wall or a strap beam puts on a foundation."""

    name: str
    point: Floats  # (3,)
    footprint: shapely.Geometry
    rows: Floats  # (6, loads), along X and Y

    def about(self, point: Floats, axes: Floats) -> Floats:
        """Its rows about another point, and along other axes."""
        return transfer(self.point - point, axes) @ self.rows


class Envelope(NamedTuple):
    """The signed part and the seismic peak, which acts either way. The last axis is over the combinations."""

    signed: Floats
    peak: Floats

    @property
    def most(self) -> Floats:
        return self.signed + self.peak

    @property
    def least(self) -> Floats:
        return self.signed - self.peak

    @property
    def size(self) -> Floats:
        return np.abs(self.signed) + self.peak


class Range(NamedTuple):
    """The last axis is over the combinations."""

    least: Floats
    most: Floats


def transfer(offset: Floats, axes: Floats) -> Floats:
    """(6, 6): from a load along X and Y at an ``offset``, to the same load at the origin and along ``axes``."""
    x, y, height = offset
    matrix = np.eye(6)
    matrix[MOMENTS, N] = x, y
    matrix[MOMENTS, SHEARS] = height * np.eye(2)
    matrix[T, SHEARS] = -y, x
    matrix[MOMENTS] = axes @ matrix[MOMENTS]
    matrix[SHEARS] = axes @ matrix[SHEARS]
    return matrix


class Situations:
    """The ``names`` of the combinations, and the situation of each."""

    def __init__(self, analysis: SeismicAnalysis) -> None:
        self.names = list(analysis.combinations)
        kinds = np.array([each.situation for each in analysis.combinations.values()])
        self.seismic: Bools = kinds == "seismic"
        self.service: Bools = kinds == "service"
        self.ultimate: Bools = ~self.service  # for the concrete
        self.unfactored: Bools = self.service | self.seismic  # for the soil


class GroundLoads:
    """Six loads for each foot, two for the shear of the whole building, and then six for each of the ``seats``."""

    def __init__(self, analysis: SeismicAnalysis, feet: Sequence[Foot], seats: Sequence[Seat] = ()) -> None:
        self._feet, self._seats = list(feet), list(seats)
        self._position = {(seat.frames, seat.shells): n for n, seat in enumerate(seats)}
        self._first_seat = 6 * len(feet) + 2
        self.size = self._first_seat + 6 * len(seats)
        self._seismic = Situations(analysis).seismic
        self._states: list[Floats] = []
        every = analysis.combinations
        seismic = {name: each for name, each in every.items() if each.situation == "seismic"}
        self.signed = Combinations("design", every).evaluate(self._read)[0].T  # (loads, combinations)
        self._earthquakes = Kept(Combinations("design", seismic), self._read)

    def of_foot(self, foot: Foot) -> Load:
        return Load(foot.name, foot.point, foot.footprint, np.eye(6, self.size, 6 * self._feet.index(foot)))

    def of_seat(self, seat: Seat) -> Load:
        position = self._position[seat.frames, seat.shells]
        return Load("", seat.point, seat.footprint, np.eye(6, self.size, self._first_seat + 6 * position))

    @property
    def whole_shear(self) -> Floats:
        """The rows of all the horizontal reactions, among them those of any springs beside a basement."""
        return np.eye(2, self.size, self._first_seat - 2)

    @cached_property
    def patterns(self) -> Floats:
        """(loads, patterns): a few orthonormal sets of loads, of which every load case and every mode is a sum."""
        states = np.vstack(self._states)
        return orth(states.T / np.maximum(np.linalg.norm(states, axis=1), 1e-9), rcond=1e-9)

    def envelope_of_patterns(self, effects: Floats, overstrength: Floats) -> Envelope:
        """Of many forces at once, from their ``effects`` (forces, patterns) under each of the ``patterns``."""
        signed = effects @ (self.patterns.T @ self.signed)
        peak = np.zeros_like(signed)
        peak[:, self._seismic] = self._earthquakes.evaluate(lambda loads, _: loads @ self.patterns @ effects.T)[1].T
        return Envelope(signed, peak * overstrength)

    def envelope(self, rows: Floats, overstrength: Floats | float) -> Envelope:
        """Of ``rows`` (..., loads). The earthquake is multiplied by the ``overstrength`` of each combination."""
        flat = rows.reshape(-1, rows.shape[-1])
        used = np.flatnonzero(flat.any(axis=0))
        factors = flat[:, used]
        signed = factors @ self.signed[used]
        peak = np.zeros_like(signed)
        peak[:, self._seismic] = self._earthquakes.evaluate(lambda loads, _: loads[:, used] @ factors.T)[1].T
        shape = (*rows.shape[:-1], signed.shape[1])
        return Envelope(signed.reshape(shape), (peak * overstrength).reshape(shape))

    def at_peak_of(self, lead: Floats) -> Floats:
        """(seismic combinations, loads): the earthquake's loads at the instant when the row ``lead`` is largest."""

        def peak_of(change: Callable[[Floats, Floats], Floats]) -> Floats:
            return self._earthquakes.evaluate(lambda loads, _: change(loads @ lead, loads))[1]

        return concurrent(peak_of, step=1e-5)

    def _read(self, states: States) -> Floats:
        found = [_foot_loads(self._feet, states), -states.reactions[..., :2].sum(axis=1)]
        if self._seats:
            Fx, Fy, Fz, Mx, My, Mz = np.moveaxis(seat_loads(self._seats, states), 2, 0)
            found.append(np.stack([-Fz, My, -Mx, Fx, Fy, Mz], axis=2).reshape(len(states), -1))
        self._states.append(np.hstack(found))
        return self._states[-1]


def concurrent(peak_of: Callable[[Callable[[Floats, Floats], Floats]], Floats], step: float) -> Floats:
    """The values that act together with the peak of a leading one, with their signs.

    They are the gradient of that peak: adding a little of a value to the lead, in every mode, raises the peak by that
    much of what the value is at that instant. ``peak_of`` combines any function of the lead and the values.
    """

    def either_way(lead: Floats, values: Floats) -> Floats:
        return np.stack([lead[:, None] + step * values, lead[:, None] - step * values], axis=1)

    peaks = peak_of(either_way)
    return (peaks[:, 0] - peaks[:, 1]) / (2 * step)


def _foot_loads(feet: Sequence[Foot], states: States) -> Floats:
    """(states, 6·feet), each about its foot's point."""
    supports = [support for foot in feet for support in foot.supports]
    down, Fx, Fy, Mx, My, Mz = np.moveaxis(footing_loads(supports, states), 2, 0)
    of_supports = np.stack([down, My, -Mx, Fx, Fy, Mz], axis=2)

    of_feet = np.zeros((len(states), len(feet), 6))
    origin = states.structure.anatomy.origin
    owners = [number for number, foot in enumerate(feet) for _ in foot.supports]
    for support, owner, load in zip(supports, owners, of_supports.swapaxes(0, 1), strict=True):
        offset = support.point - (feet[owner].point + origin)
        of_feet[:, owner] += load @ transfer(offset, np.eye(2)).T if offset.any() else load
    return of_feet.reshape(len(states), -1)
