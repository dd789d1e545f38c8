"""The steps of the code procedure, each taken once, when its result is first needed."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from .._types import Floats
from ..codes.ec8 import EC8
from ..codes.ncse02 import NCSE02
from ..errors import InputError
from ..fem.results.audit import Audit
from ..solvers.linear.modes import Modes
from ..solvers.linear.system import System
from ..solvers.linear.vertical import vertical_modes
from .action.amplified import Amplified
from .action.earthquake import Action, Earthquake, Search, ductility_of
from .action.response_spectrum import SpectrumResult
from .action.second_order import PDelta
from .action.shaking import Shaking
from .combining.combinations import Actions
from .static_loads.static_cases import SITUATIONS, Solved, softened_systems, solve_cases
from .storey_checks.floor_results import SeismicFloors, StoreyLoads, first_order_thetas, floor_results, storey_loads
from .storey_checks.worst_direction import Sweep, same_axes


class Shaken(NamedTuple):
    """The building under the earthquake along one pair of axes."""

    actions: dict[str, Action]
    shaking: Shaking
    floors: dict[str, SeismicFloors]


@dataclass(frozen=True, eq=False)
class Procedure:
    system: System
    earthquake: Earthquake
    axes: list[int]  # those along which mass is free to move
    loading: Actions
    winds: Mapping[str, Floats]
    direction_rule: str
    vertical: bool
    p_delta: bool

    @cached_property
    def search(self) -> Search:
        """For the modes of first order, which give the seismic forces."""
        return self.earthquake.search(self.system)

    @cached_property
    def _on_fixed_base(self) -> Modes | None:
        return self.earthquake.modes_on_fixed_base(self.search.modes)

    @cached_property
    def _first_order_cases(self) -> Solved:
        return solve_cases(self.system, self.winds, self.earthquake.angle)

    @cached_property
    def _softened(self) -> dict[str, System]:
        return softened_systems(self.system.structure, self.loading)

    @cached_property
    def cases(self) -> dict[str, Solved]:
        """The load cases, by design situation."""
        if not self.p_delta:
            return dict.fromkeys(SITUATIONS, self._first_order_cases)
        angle = self.earthquake.angle
        return {situation: solve_cases(system, self.winds, angle) for situation, system in self._softened.items()}

    @cached_property
    def storey_loads(self) -> StoreyLoads:
        return storey_loads(self.system.structure, self.loading, self._first_order_cases.cases)

    @cached_property
    def sway(self) -> PDelta | None:
        return PDelta(self.system, self.earthquake.ductility * self.storey_loads.used) if self.p_delta else None

    @cached_property
    def _upward(self) -> SpectrumResult | None:
        site = self.earthquake.site
        if not (self.vertical and isinstance(site, NCSE02 | EC8)):
            return None
        return self.earthquake.plain(vertical_modes(self.search.modes), 2, site.vertical)

    def shaken(self, angle: float) -> Shaken:
        """Along axes that are turned by ``angle`` degrees."""
        return self._shaken_by(replace(self.earthquake, angle=angle))

    def _shaken_skew(self, angle: float) -> Shaken:
        try:
            return self.shaken(angle)
        except InputError:  # A floor may be too narrow, that way, for shifted masses or γa.
            return self._shaken_by(replace(self.earthquake, angle=angle, torsion="torques"))

    def _shaken_by(self, earthquake: Earthquake) -> Shaken:
        site = earthquake.site
        actions = {"xy"[axis]: earthquake.action(self.search.modes, axis, self._on_fixed_base) for axis in self.axes}
        upward = None
        if self._upward is not None and isinstance(site, NCSE02 | EC8):
            upward = Amplified(self._upward, ductility_of(site.vertical))
        shaking = Shaking.of(earthquake, actions, self.direction_rule, self.sway, upward)

        floors = {}
        for name, action in actions.items():
            # θ is that of a first-order analysis, whatever is added to it afterwards.
            first_order = earthquake.design(action) if self.p_delta else shaking.design[name]
            thetas = first_order_thetas(first_order, "xy".index(name), self.storey_loads)
            floors[name] = floor_results(name, shaking.design[name], shaking.seismic, self.storey_loads.used, thetas)
        return Shaken(actions, shaking, floors)

    def shaken_other_ways(self, shaken: Shaken, own_angle: float) -> list[Shaken]:
        """Along the building's own axes, if ``shaken`` is off them, and then in any skew directions that are worse."""
        own = shaken if same_axes(own_angle, shaken.shaking.angle) else self.shaken(own_angle)
        earthquake = replace(self.earthquake, angle=own.shaking.angle)
        sweep = Sweep(earthquake, own.actions, own.floors, self.direction_rule, self.sway)
        skew = [self._shaken_skew(angle) for angle in sweep.worst_angles()]
        return skew if own is shaken else [own, *skew]

    @property
    def listed_modes(self) -> Modes:
        """With P-delta, those that gravity softens."""
        return self.earthquake.search(self._softened["seismic"]).modes if self.p_delta else self.search.modes

    @property
    def audit(self) -> Audit:
        audits = [self.search.modes.audit]
        audits += [] if self._upward is None else [self._upward.modes.audit]
        audits += [audit for solved in self.cases.values() for audit in solved.audits]
        return Audit.merged(audits)
