"""A seismic result with its displacements multiplied by μ or q, and optionally everything by γa."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import Any

import numpy as np

from ..._types import Floats, Ints
from ...fem.results.by_floor import StoreyQuantity
from ...fem.results.response import Quantity, Response
from ...fem.results.states import Selection, States


class _AmplifiedStates(States):
    """Scales what is read from ``plain`` by the factor of the place where it is read."""

    def __init__(self, plain: States, ductility: float, nodal: Floats, is_uniform: bool) -> None:
        self._plain, self._ductility, self._nodal = plain, ductility, nodal
        self.structure, self.u, self.loads, self.factors = plain.structure, plain.u, plain.loads, plain.factors
        self.is_uniform = is_uniform  # Only its displacements differ from the plain ones.
        self.likeness = (plain, ductility) if self.is_uniform else None  # shared by states that read the same
        self.link_forces, self.link_deformations = plain.link_forces, plain.link_deformations
        if len(self.structure.links):
            on_links = self._of(self.structure.links.nodes)
            self.link_forces = plain.link_forces * on_links
            self.link_deformations = plain.link_deformations * on_links * ductility

    def _of(self, nodes: Ints) -> Floats:
        """The mean factor of each element, from its nodes in its own storey: a tower's column is not the podium's."""
        if self.is_uniform:
            return np.ones(len(nodes))
        body = np.where(nodes >= 0, self.structure.floors.each.body[nodes], -2)
        own = body == body.max(axis=1, keepdims=True)
        return np.sum(self._nodal[nodes] * own, axis=1) / np.sum(own, axis=1)

    @cached_property
    def _of_frames(self) -> Floats:
        """Each takes that of the whole member, however it is cut."""
        if self.is_uniform:
            return np.ones(len(self.structure.frames))
        return self._of(self.structure.anatomy.member_ends)

    def _scaled(self, values: Floats, factors: Floats) -> Floats:
        return values if self.is_uniform else values * factors

    def __getattr__(self, name: str) -> Any:
        return getattr(vars(self)["_plain"], name)

    @property
    def unbalanced(self) -> Floats:
        return self._plain.unbalanced

    @property
    def constraint_forces(self) -> Floats:
        return self._plain.constraint_forces * self._of(self.structure.equations.ends)

    @property
    def displacements(self) -> Floats:
        return self._plain.displacements * (self._ductility * self._nodal[:, None])

    def displacements_of(self, nodes: Ints) -> Floats:
        return self._plain.displacements_of(nodes) * (self._ductility * self._nodal[nodes, None])

    @property
    def reactions(self) -> Floats:
        return self._scaled(self._plain.reactions, self._nodal[:, None])

    @property
    def end_forces(self) -> Floats:
        return self._scaled(self._plain.end_forces, self._of_frames[:, None, None])

    @property
    def shell_forces(self) -> Floats:
        return self._scaled(self._plain.shell_forces, self._of(self.structure.shells.nodes)[:, None])

    @property
    def floor_motion(self) -> Floats:
        return self._ductility * self._plain.floor_motion

    @property
    def floor_drift(self) -> Floats:
        return self._ductility * self._plain.floor_drift

    def _on(self, frames: Selection | None) -> Floats:
        return (self._of_frames if frames is None else self._of_frames[frames])[:, None]

    def frame_forces(self, at: float | Floats, frames: Selection | None = None) -> Floats:
        return self._plain.frame_forces(at, frames) * self._on(frames)

    def frame_displacements(self, at: float, frames: Selection | None = None) -> Floats:
        return self._plain.frame_displacements(at, frames) * self._ductility * self._on(frames)

    def _on_frames(self, which: Ints) -> Floats:
        return self._plain._on_frames(which) * self._on(which)[:, None]

    def _on_shells(self, which: Ints) -> Floats:
        factors = self._of(self.structure.shells.nodes[which])
        return self._scaled(self._plain._on_shells(which), factors[:, None, None])


class Amplified(Response):
    def __init__(self, plain: Response, ductility: float, nodal: Floats | None = None) -> None:
        self.structure, self.name, self.warnings, self._plain = plain.structure, plain.name, plain.warnings, plain
        self.angle = plain.angle
        nodal = np.ones(len(plain.structure.coordinates)) if nodal is None else nodal
        self._ductility, self._nodal = ductility, nodal
        self._amplify: Callable[[States], States] = partial(
            _AmplifiedStates, ductility=ductility, nodal=nodal, is_uniform=bool((nodal == 1).all())
        )

    def evaluate(self, quantity: Quantity) -> Floats:
        if not isinstance(quantity, StoreyQuantity):
            return self._plain.evaluate(lambda states: quantity(self._amplify(states)))
        # γa belongs to members, so it scales a column's drift but not a whole floor's drift or shear.
        gauge, values = quantity.gauge(self.structure), self._plain.evaluate(quantity)
        if gauge.nodes is not None:
            values = values * self._nodal[gauge.nodes, None]
        return values * self._ductility if gauge.is_motion else values
