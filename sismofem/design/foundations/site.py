"""What foundations are designed for: the feet with their loads, the ground, the water and the neighbours."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import shapely

from ..._types import Floats
from ...codes.en1992.footings import BURIED_EXPOSURE, CONCRETE_WEIGHT
from ...codes.en1997.earth_pressure import at_rest_coefficient, water_pressure
from ...codes.en1997.foundations import passive_coefficient
from ...codes.en1998_1.ductile_columns import ANCHORAGE_IN_TENSION
from ...codes.en1998_1.foundations import common_overstrength, overstrength
from ...codes.en1998_5.foundations import passive_share
from ...fem.anatomy.declared import COLUMN
from ...fem.anatomy.feet import Foot
from ...fem.anatomy.slabs.slab import Slab
from ...materials.material import Material
from ..basis.job import Job
from ..basis.part import Part
from ..basis.settings import Settings
from .ground import Ground
from .loads import SHEARS, Envelope, GroundLoads, N, Situations
from .solids import bounds_of, grown, turned

USUAL_STARTER = 0.016  # m: the diameter that is taken where the bars of a member are not known
_IDLE = 0.1  # kN: a support with less load needs no foundation
_ENCLOSING = 6.0  # m: walls that reach this far both ways get a strip, since a rectangle would be a raft
_NEIGHBOURS_REACH = 12.0  # m past the property line, which is further than any footing overhangs


class Obstacle(NamedTuple):
    """A column, a wall or a raft of the model."""

    name: str
    shape: shapely.Geometry
    bottom: float
    top: float
    frames: Sequence[int] = ()
    shells: Sequence[int] = ()


class Site:
    """``above`` are the parts that are designed already, whose strength and bars the foundations must suit."""

    def __init__(self, job: Job, ground: Ground, above: Sequence[Part] = ()) -> None:
        self.job, self.ground, self._above = job, ground, above
        self.situations = Situations(job.analysis)
        self.plates: dict[Any, Any] = {}  # the rafts that have been analysed
        self.pads: dict[Any, Any] = {}  # the same of footings
        self.walls: dict[Any, Any] = {}  # the loads along walls
        self.checked: dict[Any, Any] = {}  # what the checker has found of each solid
        self._overstrengths: dict[tuple[Foot, ...], Floats] = {}
        self._grades: dict[frozenset[Material], Settings] = {}

    @cached_property
    def loads(self) -> GroundLoads:
        """A party wall hands the loads on its seats to strap beams, and so to the other foundations."""
        feet = self.job.anatomy.feet
        if not self.neighbours.is_empty and any(foot.legs for foot in feet):
            return self.wall_loads
        return GroundLoads(self.job.analysis, feet)

    @cached_property
    def wall_loads(self) -> GroundLoads:
        """With the load on each seat too, which only strips and rafts need."""
        feet = self.job.anatomy.feet
        return GroundLoads(self.job.analysis, feet, [seat for foot in feet for seat in foot.seats])

    @cached_property
    def _sizes(self) -> dict[Foot, Envelope]:
        feet = self.job.anatomy.feet
        found = self.loads.envelope(np.eye(6 * len(feet), self.loads.size).reshape(len(feet), 6, -1), 1.0)
        return {foot: Envelope(*pair) for foot, *pair in zip(feet, *found, strict=True)}

    @cached_property
    def feet(self) -> list[Foot]:
        """Those that carry a load."""
        return [foot for foot in self.job.anatomy.feet if self._sizes[foot].size.max() > _IDLE]

    def overstrength(self, feet: Sequence[Foot]) -> Floats:
        """γRd·Ω by combination. A common foundation may take that of its member with the most shear, or a flat one."""
        if tuple(feet) not in self._overstrengths:
            self._overstrengths[tuple(feet)] = self._overstrength(feet)
        return self._overstrengths[tuple(feet)]

    def _overstrength(self, feet: Sequence[Foot]) -> Floats:
        job, count = self.job, len(self.situations.names)
        if not job.settings.ductile:
            return np.ones(count)
        shears = np.array([np.linalg.norm(self._sizes[foot].peak[SHEARS], axis=0) for foot in feet]).round(3)
        own = np.array([overstrength(self._omega(foot), job.q) for foot in feet])
        of_leader = np.where(shears == shears.max(axis=0), own, 1.0).max(axis=0)
        is_common = len(feet) > 1 or encloses(feet)
        return np.minimum(of_leader, common_overstrength(job.q)) if is_common else of_leader

    def _omega(self, foot: Foot) -> Floats:
        """MRd/MEd of what stands there, by combination; q where that is not known."""
        of_columns, of_walls = self._omegas
        columns = [of_columns.get(seat.nodes[0], self.job.q) for seat in foot.seats if seat.frames]
        omega = np.full(len(self.situations.names), float(max(columns, default=self.job.q)))
        walls = [own[n] for kind, own in of_walls.items() for s in foot.seats for n in getattr(s, kind) if n in own]
        if walls:  # They take more shear than any column in them.
            omega[self.situations.ultimate] = np.max(walls, axis=0)
        return omega

    @cached_property
    def _omegas(self) -> tuple[dict[int, float], dict[str, dict[int, Floats]]]:
        of_columns: dict[int, float] = {}
        of_walls: dict[str, dict[int, Floats]] = {}
        for part in self._above:
            of_columns.update(getattr(part, "foot_overstrength", {}))
            of_walls.update(getattr(part, "overstrength", {}))
        return of_columns, of_walls

    @cached_property
    def starters(self) -> dict[Foot, list[float]]:
        """The diameters of the bars that each must anchor, where they are known."""
        foot_of = {frame: foot for foot in self.feet for seat in foot.seats for frame in seat.frames}
        foot_of_shell = {shell: foot for foot in self.feet for seat in foot.seats for shell in seat.shells}
        found: dict[Foot, list[float]] = {}
        for part in self._above:
            for number, member in enumerate(part.ledger.members):
                for foot in {foot_of_shell[shell] for shell in member.shells if shell in foot_of_shell}:
                    if diameters := part.upright_bars(number):
                        found.setdefault(foot, []).extend(diameters)
                for frame in foot_of.keys() & set(member.frames):
                    drawn_down = self.job.structure.frames.axes[frame, 0, 2] < 0
                    if (cage := part.detailing(number, frame, float(drawn_down))) is not None:
                        found.setdefault(foot_of[frame], []).extend(diameter for _, _, diameter in cage.bars)
        return found

    def thickest_starter(self, feet: Iterable[Foot]) -> float:
        return max(max(self.starters.get(foot, [USUAL_STARTER])) for foot in feet)

    def starter_factor(self, feet: Iterable[Foot]) -> float:
        """On the anchorage of the starter bars, if the earthquake puts a ductile column in tension."""
        least = (self._sizes[foot].least[N, self.situations.seismic].min() for foot in feet if not foot.legs)
        is_pulled = min(least, default=0.0) < 0
        return ANCHORAGE_IN_TENSION if is_pulled and self.job.settings.ductile else 1.0

    def grade(self, feet: Iterable[Foot]) -> Settings:
        """That of the weakest concrete that stands there, exposed at least to the ground."""
        materials = frozenset(seat.material for foot in feet for seat in foot.seats if seat.material.is_concrete)
        if materials not in self._grades:
            self._grades[materials] = self._buried_grade(materials)
        return self._grades[materials]

    def _buried_grade(self, materials: Iterable[Material]) -> Settings:
        grades = [self.job.grade(material) for material in materials] or [self.job.settings]
        weakest = min(grades, key=lambda grade: (grade.fck, grade.fyk))
        exposures = [*sorted(grade.exposure for grade in grades), BURIED_EXPOSURE]
        return replace(weakest, exposure=max(exposures, key=weakest.profile.durability_cover.__getitem__))

    @property
    def sliding_factor(self) -> Floats:
        """By combination. The loads of a persistent one are factored already, so it takes the lesser."""
        in_service, in_earthquake = self.job.profile.sliding_factors
        return np.where(self.situations.service, in_service, in_earthquake)

    @cached_property
    def water_table(self) -> float | None:
        levels = [soil.water_table for soil in self.job.structure.data.retained if soil.water_table is not None]
        return max(levels, default=None)

    def water_pressure(self, z: Any) -> Any:
        return 0.0 * z if self.water_table is None else water_pressure(self.water_table - z)

    def weights(self, level: float, depth: Any) -> Floats:
        """(cases, ...): what a m² of foundation weighs. With a water table, that may be there or not."""
        dry = CONCRETE_WEIGHT * np.asarray(depth)
        return np.array([dry] if self.water_table is None else [dry, dry - self.water_pressure(level - depth)])

    @cached_property
    def passive(self) -> Floats:
        """(2,): what the soil beside a basement adds against sliding along each own axis, in the weaker sense."""
        structure = self.job.structure
        resisted = np.zeros((2, 2))  # by sense and axis
        for soil in structure.data.retained:
            shells = sorted({shell for name in soil.walls for shell in structure.groups[name].shells})
            if shells and soil.case in structure.cases:
                thrusts = structure.loads.on_shells[list(structure.cases).index(soil.case), shells].sum(axis=1)
                along_axes = thrusts[:, :2] @ self.job.anatomy.plan.axes.T
                share = passive_share(
                    passive_coefficient(soil.friction_angle), at_rest_coefficient(soil.friction_angle)
                )
                resisted += share * np.maximum([along_axes, -along_axes], 0).sum(axis=1)
        return resisted.min(axis=0)

    @cached_property
    def neighbours(self) -> shapely.Geometry:
        """The land past the property line."""
        points = self.job.analysis.property_line
        if points is None:
            return shapely.Polygon()
        line = shapely.LineString(points - self.job.anatomy.origin[:2])
        rafts = [raft_in_plan(raft) for raft in self.job.anatomy.slabs.rafts]
        built = shapely.union_all([footprint_of(self.job.anatomy.feet), *rafts]).convex_hull
        if line.is_ring and shapely.Polygon(line).contains(built.centroid):
            plot = shapely.Polygon(line)
            return grown(plot, _NEIGHBOURS_REACH) - plot
        sides = [line.buffer(sense * _NEIGHBOURS_REACH, single_sided=True, join_style="mitre") for sense in (1, -1)]
        return min(sides, key=lambda side: (round(side.intersection(built).area, 3), -side.distance(built)))

    def obstacles(self, feet: Sequence[Foot], top: float, bottom: float) -> list[Obstacle]:
        """What the model has between two levels, other than that which stands on these feet."""
        frames = {frame for foot in feet for seat in foot.seats for frame in seat.frames}
        shells = {shell for foot in feet for seat in foot.seats for shell in seat.shells}
        between = (each for each in self._obstacles if each.bottom < top - 0.01 and each.top > bottom + 0.01)
        return [each for each in between if frames.isdisjoint(each.frames) and shells.isdisjoint(each.shells)]

    @cached_property
    def _obstacles(self) -> list[Obstacle]:
        highest = max(foot.level for foot in self.job.anatomy.feet)
        return [each for each in self._solids_of_the_model() if each.bottom < highest]

    def _solids_of_the_model(self) -> Iterator[Obstacle]:
        anatomy = self.job.anatomy
        for member in anatomy.members_in(COLUMN):
            for span in member.spans:
                bottom, top = span.points[:, 2]
                yield Obstacle(member.name, span.shadow(), bottom, top, member.frames)
        for pier in anatomy.walls.piers:
            yield Obstacle(pier.name, pier.footprint, pier.bottom, pier.top, pier.frames, pier.shells)
        for raft in anatomy.slabs.rafts:
            thickness = max(build.thickness for build in raft.builds)
            yield Obstacle(raft.name, raft_in_plan(raft), raft.level - thickness, raft.level)


def raft_in_plan(raft: Slab) -> shapely.Geometry:
    return turned(raft.outline, raft.axes[:2, :2].T)


def axes_of(feet: Sequence[Foot]) -> Floats:
    """Those of the largest."""
    return max(feet, key=lambda foot: round(foot.footprint.area, 3)).axes


def footprint_of(feet: Iterable[Foot]) -> shapely.Geometry:
    footprints = [foot.footprint for foot in feet]
    return footprints[0] if len(footprints) == 1 else shapely.union_all(footprints)


def encloses(feet: Sequence[Foot]) -> bool:
    """Whether walls that touch reach far along both axes."""
    if not any(foot.legs for foot in feet):
        return False
    walls = shapely.get_parts(grown(turned(footprint_of(feet), axes_of(feet)), 0.01))
    return any(np.ptp(bounds_of(wall), axis=0).min() > _ENCLOSING for wall in walls)
