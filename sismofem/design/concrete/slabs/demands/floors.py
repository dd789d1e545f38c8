"""Each floor as a whole: what ties it together, and the forces across it where it is rigid or braced."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from ....._types import Floats
from .....codes.en1992 import floor_ties
from .....codes.en1992.slenderness import tilt
from .....errors import Note
from .....fem.anatomy.declared import COLUMN
from .....fem.anatomy.member import Member
from .....fem.anatomy.slabs.diaphragms import Diaphragm, Topping
from .....fem.anatomy.slabs.slab import Slab
from .....fem.anatomy.slabs.supports import clustered
from ....basis.job import Job
from ....basis.settings import Settings
from .loading import heaviest_combination

LEVER = 0.9  # of a floor's width, between its chords


class Floor(NamedTuple):
    """Pairs are along the building's own axes."""

    number: int
    name: str
    storey: str
    shape: shapely.Geometry  # on those axes
    diaphragm: Diaphragm | None  # if it is rigid or braced
    toppings: tuple[Topping, ...]
    grade: Settings  # of its own concrete
    longest_span: float
    edge_columns: int
    bare_edge_columns: int  # that no beam meets
    tilt_force: float

    @property
    def sizes(self) -> Floats:
        low, high = np.reshape(self.shape.bounds, (2, 2))
        return high - low


class Tilting(NamedTuple):
    """A floor under the tilt of its columns, as a beam that spans its whole length. Pairs are by the span's axis."""

    flow: Floats  # kN/m of shear
    moment: Floats

    @classmethod
    def of(cls, force: float, sizes: Floats) -> Tilting:
        return cls(flow=force / 2 / (LEVER * sizes[::-1]), moment=force * sizes / 8)


def floors_of(job: Job, slabs: list[Slab]) -> dict[int, Floor]:
    """Those with a diaphragm, or with any of these slabs."""
    anatomy = job.anatomy
    diaphragms = {each.floor: each for each in anatomy.slabs.diaphragms.each}
    toppings: dict[int, list[Topping]] = defaultdict(list)
    for number, diaphragm in diaphragms.items():
        toppings[number] += diaphragm.toppings
    for slab in (slab for slab in slabs if slab.floor >= 0):
        own = toppings[slab.floor]
        own += [Topping(build.topping, on_ribs=build.ribs is not None) for build in slab.builds if build.bends]
    columns: dict[int, list[Member]] = defaultdict(list)
    for member in anatomy.members_in(COLUMN):
        columns[member.floor].append(member)
    weights = -heaviest_combination(job).loads[: job.structure.fixed.size].reshape(-1, 6)[:, 2]
    numbers = [number for number in sorted(toppings) if anatomy.outlines[number].area]
    return {
        n: _floor(job, n, diaphragms.get(n), tuple(toppings[n]), _grade(job, n, slabs), columns[n], weights)
        for n in numbers
    }


def _grade(job: Job, number: int, slabs: list[Slab]) -> Settings:
    """Where a floor has several concretes, the lowest strengths and the most cover of any."""
    materials = [deck.material for deck in job.anatomy.outlines[number].decks]
    materials += [build.material for slab in slabs if slab.floor == number for build in slab.builds]
    grades = [job.grade(material) for material in materials if material and material.is_concrete]
    if not grades:
        return job.settings
    most_covered = max(grades, key=lambda grade: grade.cover)
    return replace(most_covered, fck=min(grade.fck for grade in grades), fyk=min(grade.fyk for grade in grades))


def _floor(
    job: Job,
    number: int,
    diaphragm: Diaphragm | None,
    toppings: tuple[Topping, ...],
    grade: Settings,
    columns: list[Member],
    weights: Floats,
) -> Floor:
    anatomy, layout = job.anatomy, job.anatomy.layout
    axes = anatomy.plan.axes
    shape = shapely.transform(anatomy.outlines[number].shape, lambda points: points @ axes.T)
    heads = np.array([column.ends[1] for column in columns], np.intp)
    places = anatomy.xyz[heads, :2] @ axes.T
    limits = np.reshape(shape.bounds, (2, 2)).T
    spans = [np.diff(np.sort([*limits[axis], *clustered(list(places[:, axis]))])).max() for axis in range(2)]
    edge = shapely.multilinestrings(shapely.get_exterior_ring(shapely.get_parts(shape)))
    at_edge = shapely.dwithin(shapely.points(places), edge, floor_ties.PERIMETER_BAND + 1e-3)
    at_edge &= ~anatomy.meetings.on_wall[heads]
    storey = layout.storeys[layout.level[number]]
    return Floor(
        number=number,
        name=Note("Diaphragm {floor}", floor=job.structure.floors.each.names[number]),
        storey=storey.name,
        shape=shape,
        diaphragm=diaphragm,
        toppings=toppings,
        grade=grade,
        longest_span=float(max(spans)),
        edge_columns=int(at_edge.sum()),
        bare_edge_columns=int((at_edge & (anatomy.meetings.beams[heads] == 0)).sum()),
        tilt_force=_tilt_force(job, number, len(columns), storey.top - storey.bottom, weights),
    )


def _tilt_force(job: Job, number: int, columns: int, height: float, weights: Floats) -> float:
    """EN 1992-1-1 5.2(8), from the ``weights`` on the nodes of its own building. Walls alone brace themselves."""
    if not columns:
        return 0.0
    layout = job.anatomy.layout
    on_floor = layout.floor_of == number
    in_building = layout.building_of == layout.building_of[on_floor].max()
    higher = in_building & ~on_floor & (job.anatomy.xyz[:, 2] > layout.elevations[number])
    above = weights[higher].sum()
    below = above + weights[on_floor].sum()
    return max(float(floor_ties.tilt_force(tilt(max(height, 1.0), columns), above, below)), 0.0)


def tilt_tension(slab: Slab, floor: Floor | None) -> Floats:
    """(shells, 2 axes), kN/m: a slab's share of its floor's tilt, as shear and as bending in its plane."""
    if floor is None:
        return np.zeros((len(slab.shells), 2))
    low, high = np.reshape(slab.outline.bounds, (2, 2))
    share = min(slab.outline.area / floor.shape.area, 1.0)
    tilting = Tilting.of(share * floor.tilt_force, high - low)
    from_middle = np.abs(slab.centres - (low + high) / 2)[:, ::-1]
    inertia = (high - low)[::-1] ** 3 / 12
    return tilting.flow.max() + tilting.moment * from_middle / inertia
