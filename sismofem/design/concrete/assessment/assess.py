"""``sf.assess``."""

from __future__ import annotations

from collections.abc import Mapping
from copy import copy
from typing import Any

from ...._checks import between
from ...._progress import progress
from ....codes.ec8_3 import RETURN_PERIODS
from ....errors import InputError, warning_once
from ....fem.structure import Structure, freeze
from ....seismic.features import profile_for
from ....solvers.history.damping import Rayleigh
from ....solvers.nonlinear.gravity import GivenGravity
from ....studies.suite import Motion, motions
from .action import LimitStates, action_of, return_periods
from .basis import Basis, Secondary, basis_of, gravity_of
from .check.usage import Checker
from .histories import Shaken
from .outcome import by_histories, by_n2, of_runs
from .result import Assessment, Given


@warning_once()
@progress("Assessing")
def assess(
    model: Any,
    site: Any,
    records: Any = None,
    *,
    limit_states: LimitStates = ("DL", "SD", "NC"),
    knowledge: str | float = "KL2",
    secondary: Secondary = (),
    seismic_detailing: bool | None = None,
    gravity: GivenGravity = None,
    eccentricity: float = 0.05,
    damping: float | Rayleigh = 0.05,
    slab_steel: float | None = None,
    profile: str | None = None,
) -> Assessment:
    """Check a building from ``sf.concrete.as_built`` to EN 1998-3, by N2 or, given pairs of ``records``, by histories.

    ``site`` is the action of 475 years, and is taken elastic. It may be None if the records stand for that action.
    ``limit_states`` may be {name: return period in years}. ``knowledge`` is a level or a confidence factor.
    ``secondary`` lists groups or frames. ``seismic_detailing`` is by default judged from each cage.
    ``eccentricity`` is N2's accidental one, over the size of each floor, and ``damping`` is that of the histories.
    ``slab_steel`` is the ratio of a flat slab's top bars over its columns, for punching; by default none count.
    ``profile`` is "Spain" or "EN", for the national choices; an NCSE-02 site has Spain's by default.
    """
    structure, years = freeze(model), return_periods(limit_states)
    if not len(structure.members):
        raise InputError("assess needs the reinforcement: give it the result of sf.concrete.as_built(building, cages).")
    eccentricity = between("assess: eccentricity, a fraction of the floor's size,", eccentricity, 0, 0.2)
    action = None if site is None and records is not None else action_of(site)
    named = None if records is None else motions(records)
    held, _ = gravity_of(structure, gravity)
    basis = basis_of(structure, held, knowledge, secondary, seismic_detailing, profile_for(site, profile), slab_steel)
    if named is None:
        assert action is not None
        outcome = by_n2(basis, action, years, eccentricity)
    else:
        outcome = by_histories(basis, action, years, named, damping)
    return Assessment(basis, outcome, years, action, Given(named or {}, eccentricity, damping))


def assess_runs(
    structure: Structure, runs: Mapping[str, Shaken], motions: Mapping[str, Motion], limit_state: str, basis: Basis
) -> Assessment:
    """From histories that are already run, whose motions stand as they are for the action of the limit state.

    ``structure`` is that of the ``basis``, or the same with more links.
    """
    capacities = copy(basis.checker.capacities)
    capacities.structure = structure
    basis = basis._replace(checker=Checker(capacities, basis.checker.connections))
    years = RETURN_PERIODS[limit_state]
    return Assessment(basis, of_runs(basis, runs, motions, years), {limit_state: years}, None, Given(motions))
