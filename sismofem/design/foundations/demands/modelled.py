"""The soil under the rafts that are in the model. Their springs are linear, so here they are let lift."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import replace
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse

from ...._types import Bools, Floats, Ints
from ....errors import Note
from ....fem.anatomy.slabs.slab import Slab
from ....fem.results.response import Response, StaticResult
from ....fem.results.states import States
from ....fem.structure import Structure
from ....seismic.combining.by_combination import Combinations
from ....seismic.combining.combinations import Combination
from ....seismic.combining.composite import Sum
from ....solvers.linear.system import System
from ...basis.job import Job
from ...concrete.slabs.part import raft_factor
from ..loads import Envelope, concurrent
from .lifting import DIRECTIONS, Relief, cancelling_forces, pulls

_UZ = 2
WHOLE_SHEAR = slice(5, 7)  # in a raft's resultant, after its own N, moments and shears


class Lifted(NamedTuple):
    """A state in which part of a raft has lifted."""

    combination: int
    reactions: Floats  # by node of the rafts
    result: Response  # of the whole structure


class _Parts:
    """The modes and other states that some earthquakes combine. Any instant of those is a sum of these."""

    def __init__(self, earthquakes: Combinations) -> None:
        self._earthquakes = earthquakes
        self.states: list[States] = []

        def keep(states: States) -> Floats:
            self.states.append(states)
            return np.zeros((len(states), 1))

        earthquakes.peaks(keep)
        self._ends = np.cumsum([len(states) for states in self.states])[:-1]
        self._sizes = np.concatenate([np.ptp(states.u, axis=1) for states in self.states]) + 1e-12

    def shares_at_peak_of(self, lead: Floats) -> Floats:
        """(earthquakes, parts), when a quantity is largest that has these values in the parts."""

        def peak_of(change: Callable[[Floats, Floats], Floats]) -> Floats:
            changed = change(lead, np.diag(self._sizes))
            in_order = iter(np.split(changed, self._ends))
            return self._earthquakes.peaks(lambda _: next(in_order))

        return concurrent(peak_of, step=1.0) / self._sizes

    def motion(self, shares: Floats) -> Floats:
        """(..., degrees of freedom), from ``shares`` (..., parts)."""
        flat = shares.reshape(-1, shares.shape[-1])
        size = self._earthquakes.structure.size
        total = np.zeros((len(flat), size))
        for own, states in zip(np.hsplit(flat, self._ends), self.states, strict=True):
            total += own @ states.u[:, :size]
        return total.reshape(*shares.shape[:-1], size)


class ModelledRafts:
    """Arrays by node run through the nodes of each of the ``rafts`` in turn."""

    def __init__(self, job: Job) -> None:
        self.job, self.rafts = job, job.anatomy.slabs.rafts
        self.overstrength = raft_factor(job)
        self._combinations = list(job.analysis.combinations.values())
        self._nodes = np.concatenate([np.zeros(0, np.intp), *(raft.nodes for raft in self.rafts)])
        self.overturns: Bools = np.zeros(len(self._combinations), dtype=bool)
        self.lifted = self._lifted_states() if self.rafts else []

    def nodes_of(self, raft: Slab) -> Bools:
        return np.repeat([each is raft for each in self.rafts], [len(each.nodes) for each in self.rafts])

    def envelope(self, quantity: Callable[[States], Floats]) -> Envelope:
        signed, peak = Combinations("design", self.job.analysis).evaluate(quantity)
        return Envelope(signed.T, self.overstrength * peak.T)

    @cached_property
    def reactions(self) -> Envelope:
        """(nodes, combinations), of the linear springs."""
        return self.envelope(self._reactions)

    def resultant(self, raft: Slab) -> Envelope:
        """N and its two moments about the centroid, along the raft's axes; then H along the building's."""
        planes = np.column_stack([np.ones(len(raft.nodes)), _about_centroid(raft)])
        axes = self.job.anatomy.plan.axes

        def quantity(states: States) -> Floats:
            reactions = states.reactions
            own, everywhere = reactions[:, raft.nodes], reactions[..., :2].sum(axis=1)
            return np.hstack([own[..., _UZ] @ planes, own[..., :2].sum(axis=1) @ axes.T, everywhere @ axes.T])

        return self.envelope(quantity)

    def _lifted_states(self) -> list[Lifted]:
        """Each static combination in which a spring pulls, and the instants of each earthquake that overturn most."""
        found = []
        for n, combination in enumerate(self._combinations):
            if not pulls(self.reactions.least[:, n] * self._may_lift):
                continue
            for linear in self._instants(combination):
                reactions = linear.evaluate(self._reactions)
                if pulls(reactions * self._may_lift):
                    state = self._let_lift(n, linear, reactions)
                    self.overturns[n] |= state is None
                    found += [] if state is None else [state]
        return found

    @cached_property
    def job_with_lifting(self) -> Job:
        """For the bars of the rafts. The lifted states are further combinations, with the overstrength in them."""
        if not self.lifted:
            return self.job
        combinations = dict(self.job.analysis.combinations)
        for number, state in enumerate(self.lifted, 1):
            own = self._combinations[state.combination]
            name = Note("{name}, lifted ({number})", name=own.name, number=number)
            combinations[name] = Combination(name, own.situation, state.result)
        analysis = copy(self.job.analysis)
        analysis.combinations = combinations
        return replace(self.job, analysis=analysis)

    def _reactions(self, states: States) -> Floats:
        return states.reactions[:, self._nodes, _UZ]

    @cached_property
    def _may_lift(self) -> Bools:
        """Piles hold a raft down."""
        return np.concatenate([np.full(len(raft.nodes), not raft.bedding.piled.any()) for raft in self.rafts])

    def _instants(self, combination: Combination) -> Iterator[Response]:
        if combination.situation != "seismic":
            yield combination.max
            return
        for swing in self._swings[combination]:
            for sign in (1, -1):
                yield Sum([(1, combination._static), (sign * self.overstrength, swing)], combination.name)

    @cached_property
    def _swings(self) -> dict[Combination, list[StaticResult]]:
        """Each earthquake when it overturns each raft most along each direction."""
        seismic = {each.name: each for each in self._combinations if each.situation == "seismic"}
        earthquakes = Combinations("design", seismic)
        parts = _Parts(earthquakes)
        reactions = np.vstack([self._reactions(states) for states in parts.states])

        shares = []
        for raft, direction in product(self.rafts, DIRECTIONS):
            extents = np.ptp(raft.places(raft.nodes), axis=0)
            arms = _about_centroid(raft) / extents @ direction
            overturning = reactions[:, self.nodes_of(raft)] @ arms
            shares.append(parts.shares_at_peak_of(overturning))
        motions = parts.motion(np.stack(shares, axis=1))

        structure, found = self.job.structure, {}
        for combination, own in zip(seismic.values(), motions, strict=True):
            found[combination] = [StaticResult(States(structure, motion[None]), combination.name) for motion in own]
        return found

    def _let_lift(self, combination: int, linear: Response, reactions: Floats) -> Lifted | None:
        free = self._may_lift
        cancelling = cancelling_forces(reactions[free], self._relief)
        if cancelling is None:
            return None
        forces = np.zeros(len(self._nodes))
        forces[free] = cancelling
        correction = StaticResult(self._pushed_up(forces[None]), "")
        on_soil = reactions + forces + correction.evaluate(self._reactions)
        return Lifted(combination, on_soil, Sum([(1, linear), (1, correction)], linear.name))

    @cached_property
    def _system(self) -> System:
        structure, analysed = self.job.structure, self.job.analysis.modes.system
        return analysed if analysed.has_stiffness_of(structure) else System(structure)

    def _pushed_up(self, forces: Floats) -> States:
        loads = np.zeros((len(forces), self.job.structure.size))
        loads[:, 6 * self._nodes + _UZ] = forces
        return self._system.solve(loads)

    @cached_property
    def _relief(self) -> Relief:
        """With the whole building on the rafts. Only springs hold the nodes that may lift."""
        structure = self.job.structure
        dofs = 6 * self._nodes[self._may_lift] + _UZ
        unit_forces = sparse.csc_array(structure.constraints.to_free[:, dofs])
        in_springs = _ground_springs(structure)[dofs] @ structure.constraints.T

        def losses(pushed: Ints) -> Floats:
            motion = self._system.factor.solve(unit_forces[:, pushed].toarray(order="C"))
            return (in_springs @ motion).T

        return Relief(len(dofs), losses)


def _ground_springs(structure: Structure) -> sparse.csr_array:
    """Their stiffness, over all degrees of freedom."""
    total = sparse.csr_array((structure.size, structure.size))
    for kind in structure.kinds:
        if kind.grounded:
            rows, columns = np.broadcast_arrays(kind.dofs[:, :, None], kind.dofs[:, None, :])
            total += sparse.csr_array((kind.stiffness().ravel(), (rows.ravel(), columns.ravel())), total.shape)
    return total


def _about_centroid(raft: Slab) -> Floats:
    return raft.places(raft.nodes) - shapely.get_coordinates(raft.outline.centroid)
