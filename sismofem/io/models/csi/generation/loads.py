"""The loads of every pattern, self-weight among them, and the mass of the members and areas."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache, partial
from itertools import pairwise

import numpy as np
import shapely

from ....._types import Floats
from .....errors import Note
from ..objects import DOWN, Direction, Joint, MemberLoad, Objects
from ..rows import GRAVITY, refuse
from .axes import in_space
from .bars import Bar
from .loader import ADDED_MASS, OWN_MASS, Case, Loader
from .mesh import Mesh
from .nodes import Nodes
from .shares import corner_areas
from .sheets import Sheet
from .space import edge
from .tributary import Carriers, Tributary

_DOWN = np.array([0.0, 0.0, -1.0])
_SPOT = 0.004  # m, the length of line that stands for a point load on a membrane


class LoadPlacer:
    def __init__(self, objects: Objects, mesh: Mesh, nodes: Nodes, bars: Sequence[Bar]) -> None:
        self._objects, self._mesh, self._nodes, self.loader = objects, mesh, nodes, Loader(nodes)
        self._heavy = [(name, each.self_weight) for name, each in objects.patterns.items() if each.self_weight]
        self._carriers = Carriers(objects, mesh, bars, self.loader)
        self._tributary = cache(lambda sheet, spans: Tributary(self._carriers, sheet, spans))
        self._decks: dict[int, list[Sheet]] = defaultdict(list)  # the membranes that each point lies on
        for sheet in (sheet for sheet in mesh.sheets if sheet.area.spans):
            for point in {point for face in sheet.faces for part in (*face.rings, face.points) for point in part}:
                self._decks[point].append(sheet)
        for joint, point in mesh.point.items():
            self._joint(joint, point)
        for bar in bars:
            self._member(bar)
        for sheet in mesh.sheets:
            self._area(sheet)
        for link in objects.links:
            ends = [mesh.point[joint] for joint in (link.i, link.j) if joint]
            for case, weight in self._own(link.weight, link.masses[0], 0.0):
                for point in ends:
                    self.loader.on_point(case, point, (0.0, 0.0, -weight / len(ends)))

    def _own(self, weight: float, mass: float, added: float) -> list[tuple[Case, float]]:
        """The weight that a part brings to each case."""
        source = self._objects.mass
        found: list[tuple[Case, float]] = [(name, factor * weight) for name, factor in self._heavy]
        found += [(OWN_MASS, GRAVITY * mass * source.elements), (ADDED_MASS, GRAVITY * added * source.added)]
        return [(case, value) for case, value in found if value]

    def _joint(self, joint: Joint, point: int) -> None:
        for pattern, values in joint.loads:
            self._on_point(pattern, point, np.array(values), joint.label)
        for pattern, values in joint.displacements if point in self._nodes else ():
            if any(value and dof not in joint.held for dof, value in enumerate(values)):
                refuse(joint.line, f"joint {joint.label} has a ground displacement where it has no restraint.")
            self._nodes.model.add_displacement(pattern, self._nodes[point], *values)

    def _on_point(self, case: Case, point: int, values: Floats, label: str) -> None:
        if values[2] and point not in self._carriers.firm:
            for sheet in self._decks.get(point, ()):
                place = np.array(sheet.flat([point])[0])
                inwards = np.array(sheet.outline.point_on_surface().coords[0]) - place + 1e-9
                spot = tuple(place.tolist()), tuple((place + _SPOT * inwards / np.hypot(*inwards)).tolist())
                if self._tributary(sheet, sheet.area.spans).line(case, spot, -values[2] * _DOWN / _SPOT):
                    values = values * (np.arange(len(values)) != 2)
                    break
        if point in self._nodes:
            self.loader.on_point(case, point, values.tolist())
        elif values.any():
            self._lost(label)

    def _lost(self, label: str) -> None:
        note = Note("{names} is joined to nothing, so its load or mass is left out.", names=label)
        self._objects.losses.append(note)

    def _member(self, bar: Bar) -> None:
        member = bar.member
        loader = self.loader
        near, far = (offset / bar.length * member.clear_weight for offset in bar.offsets)
        for profile, (a, b) in zip(bar.profiles, pairwise(bar.marks), strict=False):
            mass = profile.mass * profile.modifiers[6] * member.modifiers[6]
            weight = profile.weight * profile.modifiers[7] * member.modifiers[7]
            for case, value in self._own(weight, mass, member.added_mass):
                start = max(a, near)
                end = min(b, 1 - far)
                load = (0.0, 0.0, -value)
                if start >= end:
                    continue
                if not self._objects.etabs:
                    loader.along(case, bar, (start, end), load, load)
                    continue
                if isinstance(case, str):
                    start_in_piece = (start - a) / (b - a)
                    end_in_piece = (end - a) / (b - a)
                    loader.on_frame(case, bar, (a, b), [(start_in_piece, end_in_piece, 1, 1)], load)
                half_length = (end - start) * bar.length / 2
                loader.weigh(case, value, dict.fromkeys(bar.lumps[1], half_length))
        if not bar.frames:
            for case, value in self._own(0.0, 0.0, member.added_mass):
                uniform = MemberLoad("", Direction(DOWN), start=0.0, end=1.0, first=value, last=value)
                self._bare_line(case, bar, uniform, _DOWN)
        for each in member.loads:
            way = in_space(each.direction, bar.axes)
            if each.direction.projected and each.start < each.end:
                cosine = float(way @ bar.axes[0])
                sine = max(1 - cosine**2, 0) ** 0.5
                way = way * sine
            if not bar.frames:
                self._bare_line(each.pattern, bar, each, way)
            elif each.start < each.end:
                at_start = (each.first * way).tolist()
                at_end = (each.last * way).tolist()
                loader.along(each.pattern, bar, each[2:4], at_start, at_end)
            else:
                no_forces = [0.0] * 3 * each.moment
                components = no_forces + (each.first * way).tolist()
                loader.at(each.pattern, bar, each.start, components)

    def _bare_line(self, case: Case, bar: Bar, load: MemberLoad, way: Floats) -> None:
        """A line with no section hands its load to what lies under it."""
        carriers = self._carriers
        single = load.start == load.end
        if load.moment:
            refuse(bar.member.line, f"line {bar.member.label} has a moment but no section. Put the moment on a joint.")
        firm = [n for n, point in enumerate(bar.points) if point in carriers.firm]
        kept = [each for n, each in enumerate(bar.joints) if n in firm or not firm or not firm[0] < n < firm[-1]]
        for (i, a), (j, b) in pairwise(kept):
            ends = i, j
            start = max(a, load.start)
            end = min(b, load.end)
            is_elsewhere = (start > end or start == b < 1) if single else start >= end
            if is_elsewhere:
                continue
            span = (start - a) / (b - a), (end - a) / (b - a)
            first, last = (float(np.interp(at, load[2:4], load[4:6])) * way for at in (start, end))
            if edge(*ends) in carriers.pieces:
                if single:
                    carriers.single(case, ends, span[0], first)
                else:
                    carriers.spread(case, ends, span, first, last)
            elif single or not self._over_deck(case, ends, span, first, last):
                loaded_length = 1 if single else (end - start) * bar.length
                forces = np.array([first, last]) * loaded_length / 2
                far = np.array([2 * span[0] + span[1], span[0] + 2 * span[1]]) / 3
                for point, shares in zip(ends, (1 - far, far), strict=True):
                    self._on_point(case, point, shares @ forces, bar.member.label)

    def _over_deck(self, case: Case, ends: tuple[int, int], span: Sequence[float], first: Floats, last: Floats) -> bool:
        """A trapezoid goes in four uniform steps."""
        for sheet in (sheet for sheet in self._decks.get(ends[0], ()) if sheet in self._decks.get(ends[1], ())):
            line, steps = shapely.LineString(sheet.flat(ends)), 1 if np.array_equal(first, last) else 4
            if sheet.shape.buffer(1e-5).covers(line):
                places = shapely.get_coordinates(
                    line.interpolate(np.linspace(span[0], span[1], steps + 1), normalized=True)
                )
                for n, (a, b) in enumerate(pairwise(map(tuple, places.tolist()))):
                    value = first + (n + 0.5) / steps * (last - first)
                    if not self._tributary(sheet, sheet.area.spans).line(case, (a, b), value):
                        refuse(sheet.area.line, f"a line load on area {sheet.area.label} finds no way to its supports.")
                return True
        return False

    def _area(self, sheet: Sheet) -> None:
        area, plate = sheet.area, sheet.area.plate
        totals: dict[tuple[Case, int], Floats] = defaultdict(lambda: np.zeros(3))
        mass, weight = (plate.mass * plate.modifiers[8], plate.weight * plate.modifiers[9]) if plate else (0.0, 0.0)
        for case, value in self._own(weight * area.modifiers[9], mass * area.modifiers[8], area.added_mass):
            totals[case, area.spans] += value * _DOWN
        for load in area.loads:
            way = in_space(load.direction, sheet.axes)
            totals[load.pattern, load.spans] += (
                load.value * way * (abs(way @ sheet.axes[2]) if load.direction.projected else 1)
            )
        shares = cache(lambda: corner_areas(sheet))
        for (case, spans), total in totals.items():
            if not total.any() or not sheet.faces:
                continue
            if spans and self._objects.etabs:
                # The load goes to the beams, but its mass stays at the corners.
                with self.loader.massless():
                    if isinstance(case, str):
                        self._tributary(sheet, spans).uniform(case, total)
                self.loader.weigh(case, -total[2], self._held(sheet, shares()))
            elif spans:
                self._tributary(sheet, spans).uniform(case, total)
            elif plate:
                self.loader.on_cells(case, sheet, total.tolist(), shares())
            else:
                for point, share in shares().items():
                    self._on_point(case, point, share * total, area.label)

    def _held(self, sheet: Sheet, shares: dict[int, float]) -> dict[int, float]:
        """An area with no section may have corners that are no nodes; their shares go to the nearest that is."""
        if sheet.area.plate:
            return shares
        found: dict[int, float] = defaultdict(float)
        nodes = [point for point in sorted(self._mesh.points_on(sheet)) if point in self._nodes]
        for point, share in shares.items():
            found[min(nodes, key=partial(self._mesh.space.distance, point), default=point)] += share
        return found
