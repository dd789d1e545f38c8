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
    """Assess an existing building to EN 1998-3, by N2 pushovers or by time histories.

    Args:
        model: The result of ``sf.concrete.as_built``.
        site: The action of 475 years, which is taken as elastic, without its q or μ. It may be None if the records
            stand for that action.
        records: Pairs, [{"x": record, "y": record}, ...], to assess by histories. They act along the building's own
            axes. None means N2.
        limit_states: Any of "DL", "SD" and "NC", whose return periods are 225, 475 and 2475 years, or {name: years}.
            The action grows with the cube root of the period.
        knowledge: "KL1", "KL2" or "KL3", which divide the strengths by 1.35, 1.20 and 1.00, or a confidence factor. KL1
            cannot pass, since the code allows it no nonlinear analysis.
        secondary: The groups or frames that are secondary members. Their capacities take no γel, γc or γs, but they
            still act in the analysis.
        seismic_detailing: Whether the members are detailed for earthquakes. With None, a cage is if its bars are ribbed
            and ductile, and its stirrups closed and within 8 bar diameters and 225 mm.
        gravity: The loads that are applied first, with P-delta: a case, a combination or {case: factor}. None means
            those of ``as_built``.
        eccentricity: N2's accidental eccentricity to either side, as a fraction of each floor's width. Zero halves the
            number of pushes.
        damping: That of the histories: a fraction of critical, or a ``Rayleigh``.
        slab_steel: The ratio of a flat slab's top bars over its columns, for punching. With None, no bars count.
        profile: The national choices, "Spain" or "EN". None means Spain's on an NCSE-02 site, and the recommended ones
            elsewhere.

    Returns:
        An ``Assessment``.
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
