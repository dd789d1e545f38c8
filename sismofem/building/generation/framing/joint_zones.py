"""How much of each member lies within its joints: its faces, its rigid ends, and the weight that is counted twice."""

from collections import defaultdict
from collections.abc import Mapping
from math import dist
from typing import Any

import numpy as np
import shapely

from ....fem.data import MODIFIERS
from ... import plane
from ...grid import NEAR, Point, Segment
from ..geometry.contacts import PARALLEL, Run, beam_size, solids, touching
from ..geometry.plan import Plan

Zone = tuple[float, float]
_FLEXIBLE = 0.03  # m; a piece within a rigid joint keeps this much, or round-off would swamp the rest


def faces(length: float, zones: list[Zone]) -> tuple[float, float]:
    """From each end of a piece to where it leaves the zones, which are distances from its start."""
    start, end = 0.0, length
    for low, high in sorted(zones):
        start = max(start, high) if low < start + NEAR else start
    for low, high in sorted(zones, key=lambda zone: -zone[1]):
        end = min(end, low) if high > end - NEAR else end
    start = min(start, length)
    return start, length - max(end, start)


def end_options(length: float, within: tuple[float, float], pinned: tuple[bool, bool], rigid: float) -> dict[str, Any]:
    """The arguments of ``add_frame`` for the ends of a piece. A pinned end has no rigid zone."""
    options: dict[str, Any] = {"faces": within} if any(within) else {}
    if sum(within) > length - NEAR:  # It has no faces to tell its ends apart, and must not depend on which is first.
        within = length / 2, length / 2
    arms = [0.0 if free else rigid * face for face, free in zip(within, pinned, strict=True)]
    if any(arms) and length > _FLEXIBLE:
        options["rigid_ends"] = [arm * min(1, (length - _FLEXIBLE) / sum(arms)) for arm in arms]
    if any(pinned):
        options["releases"] = ["ry rz" if free else "" for free in pinned]
    return options


def modifiers_in(options: dict[str, Any]) -> Mapping[str, float]:
    """Those among the options of a frame, by name."""
    given = options.get("modifiers")
    if given is None or isinstance(given, Mapping):
        return given or {}
    return dict.fromkeys(MODIFIERS[:-1], given)


def lightened(options: dict[str, Any], share: float) -> dict[str, Any]:
    """The options of a frame that keeps only a share of its mass."""
    if share == 1:
        return options
    factors = modifiers_in(options)
    return {**options, "modifiers": {**factors, "mass": factors.get("mass", 1.0) * max(share, 0.0)}}


class BeamJoints:
    """What each beam of a plan runs into."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._pieces = {edge: Run(edge, beam_size(beam)[0], beam) for edge, beam in plan.beams.items()}
        strips = solids(self._pieces.values())
        self._strips = dict(zip(self._pieces, strips, strict=True))
        by_post = touching(strips, [post.footprint for post in plan.posts])
        self._solids = solids(plan.runs)
        self._posts = dict(zip(self._pieces, by_post, strict=True))
        self._runs = dict(zip(self._pieces, touching(strips, self._solids), strict=True))

    def _supports(self, edge: Segment) -> list[shapely.Polygon]:
        """The columns and walls across a beam, and the beams on which it ends."""
        plan, line = self._plan, self._plan.lines[edge]
        found = [
            plan.posts[n].footprint for n in self._posts[edge] if not plan.blocks.part(edge[0], plan.posts[n].point)
        ]
        for n in self._runs[edge]:
            run = plan.runs[n]
            if abs(plane.sine(edge, run.line)) > PARALLEL:
                ends_on = any(plane.lies_on(run.line, end) and end not in run.line for end in line)
                found += [self._solids[n]] * (run.wall is not None or ends_on)
        return found

    def faces(self) -> dict[Segment, tuple[float, float]]:
        """How far each piece of beam runs into its supports, from its two ends."""
        edges, supports = [], []
        for edge in self._pieces:
            for solid in self._supports(edge):
                edges.append(edge)
                supports.append(solid)
        overlaps = self._overlaps(edges, np.array(supports, object))
        parts, owners = shapely.get_parts(overlaps, return_index=True)
        corners, part_of = shapely.get_coordinates(parts, return_index=True)

        distances: dict[int, list[float]] = defaultdict(list)
        for corner, part in zip(corners.tolist(), part_of.tolist(), strict=True):
            distances[part].append(plane.nearest(edges[owners[part]], corner))
        zones: dict[Segment, list[Zone]] = {edge: [] for edge in self._pieces}
        for part, along in distances.items():
            zones[edges[owners[part]]].append((min(along), max(along)))
        return {edge: faces(dist(*edge), own) for edge, own in zones.items()}

    def _overlaps(self, edges: list[Segment], supports: np.ndarray) -> np.ndarray:
        """Of each support with its piece of beam. A column beside the axis counts for as far as it is alongside."""
        axes = plane.as_lines([self._plan.lines[edge] for edge in edges])
        is_beside = ~shapely.intersects(supports, axes)
        strips = np.array([self._strips[edge] for edge in edges], object)
        beams = plane.as_lines(edges)
        beams[is_beside] = shapely.buffer(strips[is_beside], 10 * NEAR, join_style="mitre")
        return shapely.intersection(supports, beams)

    def own_share(self, edge: Segment) -> float:
        """The share of a beam's mass that is not also a column's, a wall's, a slab's or half of another beam's."""
        plan, beam, strip = self._plan, self._plan.beams[edge], self._strips[edge]
        walls = [self._solids[n] for n in self._runs[edge] if plan.runs[n].wall is not None]
        columns = [plan.posts[n].footprint for n in self._posts[edge] if plan.posts[n].under]
        clear, depth = strip - shapely.union_all([*walls, *columns]), beam_size(beam)[1]
        whole = beam.material.density * beam.section.A * dist(*edge)
        if not whole:
            return 1.0
        solid = min(beam.section.A / (strip.area / dist(*edge) * depth), 1)  # An I fills little of its box.
        mass = whole * clear.area / strip.area - solid * self._slab_mass(clear, depth)
        for n in self._runs[edge]:
            other = plan.runs[n]
            if other.beam is not None and abs(plane.sine(edge, other.line)) > PARALLEL:
                both, common = clear & self._solids[n], min(depth, beam_size(other.beam)[1])
                mass -= solid * (beam.material.density * both.area * common - self._slab_mass(both, common)) / 2
        return mass / whole

    def _slab_mass(self, region: shapely.Geometry, depth: float) -> float:
        zones = (zone for own in self._plan.sections for zone in own if zone.thickness)
        return sum(zone.mass * min(depth / (zone.thickness or 1), 1) * (zone.shape & region).area for zone in zones)


def joint_depths(plan: Plan) -> dict[Point, float]:
    """For each column, the depth of the deepest beam or slab that it meets."""
    footprints = [post.footprint for post in plan.posts]
    beams = solids(Run(edge, beam_size(beam)[0]) for edge, beam in plan.beams.items())
    depths = np.array([beam_size(beam)[1] for beam in plan.beams.values()] + [z.thickness or 0 for z in plan.zones])
    found: dict[Point, float] = {}
    for post, met in zip(plan.posts, touching(footprints, beams + [z.shape for z in plan.zones]), strict=True):
        found[post.point] = max(found.get(post.point, 0.0), float(depths[met].max(initial=0)))
    return found
