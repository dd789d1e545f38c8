"""Bending with axial force: of each leg under its own forces, and of the legs of a storey as one section."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ....._types import Bools, Floats, Ints
from .....codes.en1992 import slenderness
from .....codes.en1998_1 import ductile_columns
from .....codes.en1998_1 import walls as ec8
from .....fem.anatomy.walls.strips import centroid
from ....basis.job import Job, corners
from ....basis.settings import bar_area
from ...resistance import CrossSection, Resistances
from ..bars import Cage
from ..demands.envelopes import CUTS, Demands
from ..demands.forces import section_axes
from ..demands.legs import Leg
from . import rules
from .tally import Tally

_LUMPS = 24


class Outline:
    """The solid of some legs, about its centroid and on its principal axes."""

    def __init__(self, legs: Sequence[Leg]) -> None:
        self.strips = [strip for leg in legs for strip in leg.strips]
        self.grade = min((leg.grade for leg in legs), key=lambda grade: grade.fck)
        self._most_lumps = _LUMPS if len(legs) == 1 else _LUMPS // 2
        self._origin, self._axes = centroid(self.strips), section_axes(legs)
        self._rings = tuple(_as_key(self._placed(strip.corners)) for strip in self.strips)

    def _placed(self, points: Floats) -> Floats:
        return (points - self._origin) @ self._axes.T

    def resistances(self, cages: Sequence[Cage]) -> Resistances:
        rows = []
        for strip, cage in zip(self.strips, cages, strict=True):
            bars = _lumped(cage, self._most_lumps)
            rows.append(np.column_stack([self._placed(strip.to_plan(bars[:, :2])), bars[:, 2]]))
        return Resistances([CrossSection(self._rings, _as_key(np.vstack(rows)), self.grade)])


@lru_cache(maxsize=512)
def _lumped(cage: Cage, most: int) -> Floats:
    """The many bars of a long wall, as ``most`` on each face with their area and centroid. MRd moves by under 0.5 %."""
    if len(cage.bars) <= 3 * most:
        return cage.bars
    across, along, diameters = cage.bars.T
    # The lumps are smallest at the ends, where a shallow compressed zone lies.
    from_middle = np.abs(along) / np.abs(along).max()
    angle = np.arccos(np.clip(from_middle, 0, 1))
    from_end = (angle / np.pi * most - 1e-6).astype(np.intp)
    face, half = np.sign(cage.bars[:, :2].round(6)).T
    _, lump = np.unique(np.column_stack([from_end, face, half]), axis=0, return_inverse=True)

    squares = diameters**2
    of_lumps = np.bincount(lump, squares)
    mean_across = np.bincount(lump, squares * across) / of_lumps
    mean_along = np.bincount(lump, squares * along) / of_lumps
    return np.column_stack([mean_across, mean_along, np.sqrt(of_lumps)])


def _as_key(rows: Floats) -> tuple:
    """Rounded, so that storeys and walls that are alike share one failure surface."""
    return tuple(map(tuple, (rows.round(6) + 0.0).tolist()))


class Bent(NamedTuple):
    """A row for each case."""

    first_order: Floats  # N, My and Mz
    forces: Floats  # with imperfections and slenderness
    seismic: Bools
    resisted: Floats  # MRd in the direction of each moment; zero where N alone is too much
    engine: Resistances

    @property
    def moments(self) -> Floats:
        return np.hypot(self.forces[:, 1], self.forces[:, 2])

    @property
    def failing(self) -> Bools:
        return (self.moments > self.resisted) | (self.resisted == 0)


def bent(
    job: Job, leg: Leg, demands: Demands, outline: Outline, cages: Sequence[Cage], cases: Ints | slice = slice(None)
) -> Bent:
    first_order = demands.cases.forces[cases]
    seismic = job.forces.seismic[demands.cases.combination[cases]]
    forces = first_order.copy()
    compression = np.maximum(-forces[:, 0], 0)
    if len(leg.webs) == 1:
        height, thickness = demands.lengths.across, leg.webs[0].thickness
        bow = _bow(leg, cages, 0, height, compression, seismic)
        across = np.abs(forces[:, 2]) + compression * (bow + slenderness.imperfection(height))
        across = np.maximum(across, compression * slenderness.least_eccentricity(thickness))
        forces[:, 2] = np.copysign(across, forces[:, 2])
    if leg.is_column:
        bow = _bow(leg, cages, 1, demands.lengths.along, compression, seismic)
        forces[:, 1] += np.copysign(compression * bow, forces[:, 1])
    engine = outline.resistances(cages)
    return Bent(first_order, forces, seismic, engine.moment(0, seismic, *forces.T), engine)


def _bow(leg: Leg, cages: Sequence[Cage], way: int, length: float, compression: Floats, seismic: Bools) -> Floats:
    """e2 across the web (0) or along it (1), for an effective ``length``. An earthquake causes no creep."""
    web, grade = leg.webs[0], leg.grade
    depth = web.length if way else web.thickness
    ratio = length * np.sqrt(12) / depth

    fyd = grade.fyd(seismic)
    squash = leg.area * grade.fcd(seismic)
    steel = sum(cage.area for cage in cages)
    n = compression / squash
    omega = steel * fyd / squash
    creep = np.where(seismic, 0.0, slenderness.USUAL_CREEP)
    is_slender = ratio > slenderness.limiting_slenderness(n, omega, creep)
    if not is_slender.any():
        return np.zeros(len(n))

    bars = cages[0].bars
    areas = bar_area(bars[:, 2])
    second_moment = areas @ bars[:, way] ** 2
    d = depth / 2 + np.sqrt(second_moment / areas.sum())
    curvature = slenderness.nominal_curvature(n, omega, ratio, creep, d, grade.fck, fyd)
    return is_slender * slenderness.second_order_eccentricity(curvature, length)


def check_bending(tally: Tally, job: Job, demands: Demands, state: Bent) -> None:
    def add(rule: rules.Rule, case: int, demand: Floats, capacity: Floats, terms: dict[str, float]) -> None:
        where = CUTS[demands.cases.cut[case]]
        combination = job.forces.names[demands.cases.combination[case]]
        tally.add(rule, demand[case], capacity[case], terms, where, combination)

    N = state.forces[:, 0]
    resisted = state.engine.axial(0, state.seismic, N)
    use = np.abs(N) / resisted
    add(rules.AXIAL, int(use.argmax()), np.abs(N), resisted, {})

    if (worst_moment := _worst_moment(state)) is not None:
        worst, terms = worst_moment
        first_order = state.first_order[worst]
        _, My, Mz = np.abs(first_order)
        _, added_y, added_z = np.abs(state.forces[worst] - first_order)
        terms |= {"My": My, "Mz": Mz, "ΔMy": added_y, "ΔMz": added_z}
        add(rules.BENDING, worst, state.moments, state.resisted, terms)


def _worst_moment(state: Bent) -> tuple[int, dict[str, float]] | None:
    """Of the cases whose axial force leaves any resistance, with the state of the section as it fails."""
    if not state.resisted.any():
        return None
    use = np.where(state.resisted > 0, state.moments / np.maximum(state.resisted, 1e-12), -1)
    worst = int(use.argmax())
    working = state.engine.working(0, state.seismic[worst], *state.forces[worst])
    return worst, {symbol: float(value) for symbol, value in working.items()}


@dataclass(frozen=True, eq=False)
class Whole:
    """The legs of a storey at their foot, as one section. Arrays are by combination."""

    bent: Bent  # the eight corners of each combination's box
    compression: Floats  # the largest
    area: float
    fcd: Floats
    overstrength: Floats  # MRd/MEd, from one to q
    least_overstrength: float  # in any earthquake, with any signs

    @classmethod
    def of(cls, job: Job, outline: Outline, demands: Demands, cages: Sequence[Cage]) -> Whole:
        """MRd/MEd is that of the worst pairing of the moments, with whichever sign of N gives more."""
        forces = corners(*demands.whole).reshape(-1, 3)
        seismic = np.tile(job.forces.seismic, 8)
        engine = outline.resistances(cages)
        state = Bent(forces, forces, seismic, engine.moment(0, seismic, *forces.T), engine)
        ratios = np.clip(state.resisted / np.maximum(state.moments, 1e-9), 1, max(job.q, 1))
        by_sign_of_N = ratios.reshape(2, 4, -1).min(axis=1)
        return cls(
            bent=state,
            compression=-demands.whole.lowest[:, 0],
            area=sum(strip.area for strip in outline.strips),
            fcd=outline.grade.fcd(job.forces.seismic),
            overstrength=by_sign_of_N.max(axis=0),
            least_overstrength=float(ratios[seismic].min()),
        )

    @property
    def nu(self) -> Floats:
        return self.compression / (self.area * self.fcd)


def check_joined(job: Job, whole: Whole) -> Tally:
    tally, state = Tally(job.forces.names), whole.bent
    if (worst_moment := _worst_moment(state)) is not None:
        worst, terms = worst_moment
        terms |= {"My": state.forces[worst, 1], "Mz": state.forces[worst, 2]}
        name = job.forces.names[worst % len(job.forces.names)]
        tally.add(rules.WHOLE, state.moments[worst], state.resisted[worst], terms, CUTS[0], name)
    return tally


def check_compression(tally: Tally, job: Job, leg: Leg, whole: Whole) -> None:
    if not leg.is_ductile or leg.standing.buried:
        return
    if leg.is_column:
        rule, limit = rules.COLUMN_COMPRESSION, ductile_columns.most_axial_force(leg.is_high)
    else:
        rule, limit = rules.COMPRESSION, ec8.most_axial_load(leg.is_high)
    terms = {"NEd": whole.compression, "Ac": whole.area, "fcd": whole.fcd}
    tally.add_worst(rule, whole.nu, limit, terms, CUTS[0], when=job.forces.seismic)
