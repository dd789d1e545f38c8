"""The combinations that slabs are designed for: the ultimate ones, and the variable load on alternate bays."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....._types import Bools, Floats
from .....codes.en1998_1.diaphragms import overstrength
from .....errors import Note
from .....fem.anatomy.declared import SLAB
from .....fem.anatomy.slabs.slab import Slab
from .....fem.results.response import Quantity, StaticResult
from .....seismic.combining.by_combination import Combinations
from .....seismic.combining.combinations import Combination
from .....seismic.combining.composite import Sum
from ....basis.job import Job
from ...kept import Kept

_ON_LINE = 0.05  # m: a node this near a line of supports is shared by the bays beside it


class Factors(NamedTuple):
    """On the earthquake."""

    bending: float  # and one-way shear
    ties: float  # for steel in the slab's plane
    brittle: float  # for concrete in its plane, and for punching
    drift: float  # to the forces of the real sway

    @classmethod
    def of_floors(cls, job: Job) -> Factors:
        if not job.settings.ductile:
            return cls(1.0, 1.0, 1.0, 1.0)
        return cls(1.0, ties=overstrength(job.q, brittle=False), brittle=overstrength(job.q, brittle=True), drift=job.q)

    @classmethod
    def of_rafts(cls, overstrength: float) -> Factors:
        return cls(overstrength, overstrength, overstrength, overstrength)


class SlabLoads:
    def __init__(self, job: Job, slabs: list[Slab]) -> None:
        listed = {name: job.analysis.combinations[name] for name in job.forces.names}
        listed |= {each.name: each for each in _patterns(job, slabs)}
        self._combinations = Combinations("design", listed)
        self.names = list(listed)
        self.seismic: Bools = np.array([each.situation == "seismic" for each in listed.values()])
        self.shell_forces = Kept(self._combinations, lambda states: states.shell_forces)

    def evaluate(self, quantity: Quantity) -> tuple[Floats, Floats]:
        return self._combinations.evaluate(quantity)


class Heaviest(NamedTuple):
    """The persistent combination with the most weight. Its loads are by degree of freedom."""

    name: str
    loads: Floats
    variable_loads: Floats


def heaviest_combination(job: Job) -> Heaviest:
    loads = job.structure.loads
    persistent = np.flatnonzero(~job.forces.seismic)
    factors = job.forces.evaluate(lambda states: states.factors)[0][persistent]
    weights = factors @ -loads.resultants(job.anatomy.origin)[:, 2]
    heaviest = int(weights.round(6).argmax())
    is_variable = factors.min(axis=0) == 0
    return Heaviest(
        name=job.forces.names[persistent[heaviest]],
        loads=factors[heaviest] @ loads.vectors,
        variable_loads=(factors[heaviest] * is_variable) @ loads.vectors,
    )


def _patterns(job: Job, slabs: list[Slab]) -> Iterator[Combination]:
    """EN 1992-1-1 5.1.3. The heaviest combination loses its variable loads on every other bay."""
    structure, heaviest = job.structure, heaviest_combination(job)
    shares = _shares_of_bays(len(structure.coordinates), [slab for slab in slabs if slab.kind == SLAB])
    removed = np.zeros((4, structure.size))
    removed[:, : structure.fixed.size] = shares.reshape(4, -1).repeat(6, axis=1)
    removed *= heaviest.variable_loads
    if not removed.any():
        return
    states = job.analysis.modes.system.solve(removed)
    whole = job.analysis.combinations[heaviest.name].max
    for number in range(4):
        axis, half = divmod(number, 2)
        name = Note("{name}, alternate bays {axis}{half}", name=heaviest.name, axis=axis + 1, half="ab"[half])
        unloading = StaticResult(states[number : number + 1], name)
        yield Combination(name, "persistent", Sum([(1, whole), (-1, unloading)]))


def _shares_of_bays(nodes: int, slabs: list[Slab]) -> Floats:
    """(2 axes, even and odd bays, nodes)."""
    shares = np.zeros((2, 2, nodes))
    for slab in slabs:
        places = slab.places(slab.nodes)
        for axis, lines in enumerate(slab.lines):
            for side in (-_ON_LINE, _ON_LINE):
                bay = np.searchsorted(lines, places[:, axis] + side)
                shares[axis, bay % 2, slab.nodes] += 0.5
    return np.minimum(shares, 1)
