"""The forces in a whole scheme: in each solid, in the beams between them, and against sliding."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from ...._types import Floats
from ....codes.ec8 import EC8
from ....codes.en1992.footings import COMPACTION_LOAD
from ....codes.en1997.foundations import friction_resistance
from ....codes.en1998_5 import foundations as en1998_5
from ....codes.ncse02_rules import foundations as ncse02
from ....fem.anatomy.labels import components
from ....units import g
from ...concrete.slabs.part import raft_factor
from ..loads import SHEARS, N
from ..site import Site
from ..solids import ONE_LEVEL, Beam, Pad, Raft, Scheme, StripFooting
from .resultants import Loaded, Straps
from .strips import StripForces, WallLoads, props, strip_forces

TOUCHING = 0.2  # m: solids this near each other leave no room for a beam, and are cast together
LEVEL_TIE = 1.5  # m: a tie beam that climbs more does not share a shear between its ends


class BeamForces(NamedTuple):
    """By combination, without sign."""

    axial: Floats
    moment: Floats
    shear: Floats


class Sliding(NamedTuple):
    """By combination."""

    H: Floats
    N: Floats
    passive: Floats


def against_sliding(H: Floats, N: Floats, passive: Floats) -> Sliding:
    """``H`` (2, combinations) and ``passive`` (2,) are along the building's own axes."""
    size = np.linalg.norm(H, axis=0)
    return Sliding(H=size, N=N, passive=passive @ H / np.maximum(size, 1e-9))


class SchemeForces:
    def __init__(self, site: Site, scheme: Scheme) -> None:
        self.site, self.scheme = site, scheme
        self._straps = Straps(site, scheme)
        self.loaded = [Loaded(site, solid, self._straps.on(n)) for n, solid in enumerate(scheme.solids)]

    @cached_property
    def _strips(self) -> dict[int, tuple[WallLoads, StripForces]]:
        found = {}
        for n, solid in enumerate(self.scheme.solids):
            if isinstance(solid, StripFooting):
                walls = self._straps.walls_on(n)
                beams = [(beam, beam.ends.index(n)) for beam in self.scheme.beams if n in beam.ends]
                found[n] = walls, strip_forces(self.site, solid, walls, beams)
        return found

    def stands_alone(self, position: int) -> bool:
        """Whether its forces owe nothing to the beams. Those prop a strip, even if they do not centre it."""
        loaded = self.loaded[position]
        return not loaded.straps and not isinstance(loaded.solid, StripFooting)

    def of_strip(self, position: int) -> tuple[WallLoads, StripForces]:
        return self._strips[position]

    def of_beam(self, beam: Beam) -> BeamForces:
        situations = self.site.situations
        axial = np.max([self._tie_force(end, beam) for end in beam.ends], axis=0)
        rolled_over = COMPACTION_LOAD * ~situations.seismic
        moment, shear = rolled_over * beam.length**2 / 12, rolled_over * beam.length / 2
        if beam.is_strap:
            centred = [self.loaded[end].overstrength for end, held in zip(beam.ends, beam.centres, strict=True) if held]
            *moments, own_shear = self.site.loads.envelope(self._straps.forces(beam), np.max(centred, axis=0)).size
            moment, shear = moment + np.max(moments, axis=0), shear + own_shear
        return BeamForces(axial=axial, moment=moment, shear=shear)

    def _tie_force(self, position: int, beam: Beam) -> Floats:
        """What the seismic code asks for, or the shear that friction cannot hold."""
        site, loaded = self.site, self.loaded[position]
        if position in self._strips:
            walls, forces = self._strips[position]
            is_near = (
                np.abs(props(walls.stations, beam, beam.ends.index(position)))[:, None]
                < walls.stations.lengths[:, None]
            )
            return (is_near * forces.thrust * forces.span).max(axis=0)
        on_soil = loaded.resultant.least[N] + loaded.weights.min()
        past_friction = loaded.shear - friction_resistance(on_soil, site.ground.friction, site.sliding_factor)
        if isinstance(loaded.solid, Raft):
            # It anchors the footings that are tied to it. Of two rafts, the smaller is tied as a footing is.
            ends = [self.scheme.solids[end] for end in beam.ends]
            if not all(isinstance(solid, Raft) for solid in ends):
                return np.zeros(len(site.situations.names))
            if loaded.solid.area > min(solid.area for solid in ends) + 1e-6:
                return np.maximum(past_friction, 0)
        down = loaded.resultant.most[N] * site.situations.seismic
        if site.job.ncse_acceleration:
            along = np.abs(loaded.solid.axes @ beam.along) @ loaded.resultant.peak[SHEARS] / loaded.overstrength
            force = ncse02.tie_force(site.job.ncse_acceleration, down, along)
        else:
            spectrum = site.job.analysis.site
            alpha_S = (spectrum.ag * spectrum.shape[0] if isinstance(spectrum, EC8) else spectrum(0.0)) / g
            force = en1998_5.tie_force(alpha_S, down)
        return np.maximum(force, past_friction) if isinstance(loaded.solid, Pad | Raft) else force

    def sliding(self, together: list[int]) -> Sliding:
        """Soil springs beside a basement give way to its passive resistance, so that the soil is not counted twice."""
        site, axes = self.site, self.site.job.anatomy.plan.axes
        members = [member for n in together for member in self.loaded[n].members]
        rows = np.sum([member.about(member.point, axes) for member in members], axis=0)
        is_everything = len(together) == len(self.loaded) and not site.job.anatomy.slabs.rafts
        passive = site.passive * is_everything
        if passive.any():
            rows[SHEARS] = axes @ site.loads.whole_shear
        total = site.loads.envelope(rows, raft_factor(site.job))
        weight = sum(self.loaded[n].weights.min() for n in together)
        return against_sliding(total.size[SHEARS], total.least[N] + weight, passive)


def joined(scheme: Scheme, beams: Iterable[Beam]) -> list[list[int]]:
    """The sets of solids that these beams join, or that touch."""
    shapes = np.array([solid.shape for solid in scheme.solids])
    levels = np.array([solid.level for solid in scheme.solids])
    first, second = shapely.STRtree(shapes).query(shapes, "dwithin", TOUCHING + 1e-4)
    touching = np.column_stack([first, second])[np.abs(levels[first] - levels[second]) < ONE_LEVEL]
    labels = components(len(shapes), np.array([*touching, *(beam.ends for beam in beams)], dtype=np.intp))
    return [np.flatnonzero(labels == label).tolist() for label in dict.fromkeys(labels.tolist())]


def sliding_sets(scheme: Scheme) -> list[list[int]]:
    """Those that can only slide as one."""
    levels = np.array([solid.level for solid in scheme.solids])
    return joined(scheme, (beam for beam in scheme.beams if np.ptp(levels[list(beam.ends)]) <= LEVEL_TIE))
