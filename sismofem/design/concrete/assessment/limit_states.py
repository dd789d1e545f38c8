"""The outcome at one limit state, over all the cases."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...._types import Bools, Floats, Ints
from ....codes.ec8_3 import action_factor
from ....errors import Note
from .cases import Crossing, at_limit_state, first_of_largest
from .check.connections import NO_STRENGTH, Connections
from .check.usage import Usage
from .outcome import Outcome

TITLES = {"DL": Note("damage limitation"), "SD": Note("significant damage"), "NC": Note("near collapse")}
DAMAGE = (
    Note("not yielded"),
    Note("yielded"),
    Note("past significant damage"),
    Note("past near collapse"),
    Note("failed in shear"),
)
WHOLE_BUILDING = Note("the whole building")
_ROTATION, _SHEAR, _INFILL = range(3)


class Failure(NamedTuple):
    """What fails first in an assessment. A joint or a slab is given as the head of the column below it.

    Attributes:
        name: What fails.
        member: Its row among the assessment's ``names``, or None for the whole building.
        end: 0 or 1, for that member's first or second end.
        check: The name of the check that it fails.
        case: The name of the push or of the record.
        acceleration: That of the ground at which it fails, in m/s².
    """

    name: str
    member: int | None
    end: int
    check: Note
    case: str
    acceleration: float


@dataclass(frozen=True, eq=False)
class LimitState:
    """The outcome of one limit state. Ratios are demand over capacity, in the worst case.

    Attributes:
        name, return_period: Such as "SD", and 475 years.
        passed: Whether every check that was made is met. The assessment's own ``passed`` also needs no clause open.
        acceleration: The ground acceleration that it demands, in m/s².
        capacity: The ground acceleration that the building withstands, in m/s². Where nothing failed, it withstands at
            least this. It is zero where a member breaks in the weakest earthquake that was run.
        first_failure: The first ``Failure`` as the earthquake grows, before or after this action, or None.
        stands: Whether the building still stands under this action.
        failing: (members,): whether each fails.
        rotation_ratios: (members, 2 ends): of the chord rotation.
        shear_ratios: (members, 2 ends): of the shear, the member's own or an infill's if that is worse.
        infill_ratios: (members, 2 ends): of the shear that an infill puts on its column.
        damage: (members, 2 ends): 0 not yielded, 1 yielded, 2 past significant damage, 3 past near collapse, or 4
            failed in shear.
        connection_ratios: One for each of the assessment's ``connections``. It is infinite where one has no strength.
        failing_connections: The names of those that fail.
        under_gravity: The names of the members and connections that fail with no earthquake.
    """

    name: str
    return_period: float
    acceleration: float
    ratios: Floats  # (members, 2 ends, 2): ``rotation_ratios`` and ``shear_ratios``
    demands: Floats  # rad and kN
    cases: Ints  # the worst of each
    infill_ratios: Floats
    broken: Bools  # whether it failed in the analysis itself
    damage: Ints
    connection_ratios: Floats
    failing_connections: tuple[str, ...]
    under_gravity: tuple[str, ...]
    stands: bool
    first_failure: Failure | None
    explored: float  # the acceleration up to which all the cases were followed

    @property
    def failing(self) -> Bools:
        """By member."""
        return ~np.all(self.ratios <= 1, axis=(1, 2)) | np.any(self.broken, axis=1)

    @property
    def passed(self) -> bool:
        """Whether every check that was made is met. The assessment's own ``passed`` also needs no clause open."""
        return self.stands and not self.failing.any() and not self.failing_connections

    @property
    def capacity(self) -> float:
        """The ground acceleration that the building withstands, m/s²; at least this, where nothing failed."""
        return self.explored if self.first_failure is None else self.first_failure.acceleration

    @property
    def _capacity_is_unknown(self) -> bool:
        """A member broke in the weakest earthquake that was run, so ``capacity`` is only a lower bound of zero."""
        return self.first_failure is not None and self.capacity == 0 and not self.under_gravity

    @property
    def rotation_ratios(self) -> Floats:
        return self.ratios[..., _ROTATION]

    @property
    def shear_ratios(self) -> Floats:
        return self.ratios[..., _SHEAR]


def limit_state(
    name: str, years: float, outcome: Outcome, names: Sequence[str], connections: Connections
) -> LimitState:
    factor, cases = action_factor(years), outcome.cases
    every_case = Usage.stacked([case.at(factor) for case in cases])
    usage = at_limit_state(every_case, name)
    ratios, demands = _with_one_shear(usage)
    worst_case = first_of_largest(ratios)
    connection_ratios = usage.connections.max(axis=0)
    connection_ratios[connection_ratios > NO_STRENGTH] = np.inf
    return LimitState(
        name=name,
        return_period=years,
        acceleration=factor * outcome.ground,
        ratios=ratios.max(axis=0),
        demands=np.take_along_axis(demands, worst_case[None], axis=0)[0],
        cases=worst_case,
        infill_ratios=usage.ratios[..., _INFILL].max(axis=0),
        broken=np.logical_or.reduce(usage.broken),
        damage=_damage(every_case),
        connection_ratios=connection_ratios,
        failing_connections=_marked(connections.names, ~(connection_ratios <= 1)),
        under_gravity=_failing_under_gravity(name, outcome, names, connections),
        stands=all(factor < case.collapse for case in cases),
        first_failure=_first_failure(name, outcome, names, connections),
        explored=outcome.ground * min(float(case.intensities[-1]) for case in cases),
    )


def _with_one_shear(usage: Usage) -> tuple[Floats, Floats]:
    infill_is_worse = usage.ratios[..., _INFILL] > usage.ratios[..., _SHEAR]
    kinds = np.stack([np.full(infill_is_worse.shape, _ROTATION), np.where(infill_is_worse, _INFILL, _SHEAR)], axis=-1)
    return np.take_along_axis(usage.ratios, kinds, axis=-1), np.take_along_axis(usage.demands, kinds, axis=-1)


def _damage(every_case: Usage) -> Ints:
    past = {name: np.any(at_limit_state(every_case, name).ratios > 1, axis=0) for name in TITLES}
    sheared = past["NC"][..., _SHEAR] | past["NC"][..., _INFILL]
    spent = past["NC"][..., _ROTATION] | every_case.broken.any(axis=0)
    return np.select([sheared, spent, past["SD"][..., _ROTATION], past["DL"][..., _ROTATION]], [4, 3, 2, 1])


def _marked(names: Sequence[str], marks: Bools) -> tuple[str, ...]:
    return tuple(dict.fromkeys(names[n] for n in np.flatnonzero(marks).tolist()))


def _failing_under_gravity(
    name: str, outcome: Outcome, names: Sequence[str], connections: Connections
) -> tuple[str, ...]:
    usage = at_limit_state(Usage.stacked([case.usage.take(0) for case in outcome.cases]), name)
    members = np.any(usage.ratios > 1, axis=(0, 2, 3)) | np.any(usage.broken, axis=(0, 2))
    failing = (*_marked(names, members), *_marked(connections.names, np.any(usage.connections > 1, axis=0)))
    has_fallen = any(case.collapse == 0 for case in outcome.cases)
    return (*failing, WHOLE_BUILDING) if has_fallen else failing


def _first_failure(name: str, outcome: Outcome, names: Sequence[str], connections: Connections) -> Failure | None:
    crossings = [(crossing, case.name) for case in outcome.cases if (crossing := case.first_failure(name))]
    if not crossings:
        return None

    def order(pair: tuple[Crossing, str]) -> tuple[float, float]:
        return pair[0].failed if outcome.bisected else 0.0, round(pair[0].intensity, 9)

    first, case = min(crossings, key=order)
    intensity = min(crossing.withstood for crossing, _ in crossings) if outcome.bisected else first.intensity
    acceleration = intensity * outcome.ground
    if first.check is None:
        column = connections.columns[first.member]
        return Failure(connections.names[first.member], *column, connections.checks[first.member], case, acceleration)
    if first.member < 0:
        return Failure(WHOLE_BUILDING, None, first.end, first.check, case, acceleration)
    return Failure(names[first.member], first.member, first.end, first.check, case, acceleration)
