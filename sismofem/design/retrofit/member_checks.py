"""The members of the retrofitted building: their assessment, and which of them dampers cannot save."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..._checks import choice
from ..._types import Bools, Floats
from ...codes.ec8_3 import RETURN_PERIODS
from ...codes.profile import Profile
from ...errors import Note
from ...fem.structure import Structure
from ...studies.suite import Motion
from ..concrete.assessment import histories
from ..concrete.assessment.assess import assess_runs
from ..concrete.assessment.basis import Secondary, basis_of
from ..concrete.assessment.result import Assessment
from .search import Search
from .trials import Trial

_UNDER_GRAVITY = Note("It fails under gravity alone; strengthen it.")
_EVEN_SO = Note("Twice the dampers leave it near its limit or past it; strengthen it.")
_AT_A_PRICE = Note("Twice the dampers save it, but make others fail; strengthen it.")
_SAVED = Note("Stronger dampers save it; lower drift_ratio, or strengthen it.")
_SAVED_BELOW = 0.9  # of its capacity; records differ by more than the rest


class FailingMember(NamedTuple):
    """A member, a joint or a punching slab that fails in spite of the dampers.

    Attributes:
        name: Which it is.
        ratio: Demand over capacity, in its worst check of the limit state.
        ratio_if_doubled: The same with dampers twice as strong and stiff.
        beyond_dampers: Whether dampers cannot save it, so that it must be strengthened.
        remedy: What would mend it.
    """

    name: str
    ratio: float
    ratio_if_doubled: float
    beyond_dampers: bool
    remedy: Note


class MemberCheck:
    """The records, as they are, stand for the action of the limit state."""

    def __init__(
        self,
        structure: Structure,
        gravity: dict[str, float],
        motions: Mapping[str, Motion],
        limit_state: str,
        knowledge: str | float,
        secondary: Secondary,
        seismic_detailing: bool | None,
        profile: Profile,
        slab_steel: float | None,
    ) -> None:
        self.state = choice("limit state", limit_state, RETURN_PERIODS)
        self.motions = motions
        histories.peak_acceleration(motions.values())  # It refuses records with no horizontal motion.
        self.basis = None
        if len(structure.members):
            self.basis = basis_of(structure, gravity, knowledge, secondary, seismic_detailing, profile, slab_steel)

    def assessment(self, trial: Trial) -> Assessment | None:
        """From the trial's histories. None for an elastic model."""
        if self.basis is None:
            return None
        runs = {name: histories.Shaken(run.history, run.stands) for name, run in trial.runs.items()}
        motions = {name: self.motions[name] for name in runs}
        return assess_runs(trial.structure, runs, motions, self.state, self.basis)

    def failing(self, trial: Trial, assessment: Assessment | None, search: Search) -> list[FailingMember]:
        """Those that fail although the drifts meet the target. Dampers twice as strong show which are beyond them."""
        if assessment is None or trial.drift > search.target or assessment.governing.passed:
            return []
        both_axes = np.ones(2, dtype=bool)
        stronger = search.bench.fit(search.sizer.doubled(trial.dampers, trial.drift, both_axes))
        stronger.runs = {name: search.bench.shake(stronger, motion) for name, motion in self.motions.items()}
        reassessed = self.assessment(stronger)
        assert reassessed is not None

        names = (*assessment.names, *assessment.connections)
        ratios, fails = _usage(assessment)
        ratios_if_doubled, fails_if_doubled = _usage(reassessed)
        others_fail = (fails_if_doubled & ~fails).any()
        found = []
        for n in np.flatnonzero(fails):
            if names[n] in assessment.governing.under_gravity:
                remedy = _UNDER_GRAVITY
            elif fails_if_doubled[n] or ratios_if_doubled[n] > _SAVED_BELOW:
                remedy = _EVEN_SO
            else:
                remedy = _AT_A_PRICE if others_fail else _SAVED
            failing = FailingMember(
                name=names[n],
                ratio=float(ratios[n]),
                ratio_if_doubled=float(ratios_if_doubled[n]),
                beyond_dampers=remedy in (_UNDER_GRAVITY, _EVEN_SO),
                remedy=remedy,
            )
            found.append(failing)
        return sorted(found, key=lambda member: (not member.beyond_dampers, -member.ratio))


def _usage(assessment: Assessment) -> tuple[Floats, Bools]:
    """Of the members, and then of the joints and punching places: the worst ratio of each, and whether it fails."""
    state = assessment.governing
    ratios = np.append(state.ratios.max(axis=(1, 2)), state.connection_ratios)
    fails = np.append(state.failing, ~(state.connection_ratios <= 1))
    return ratios, fails
