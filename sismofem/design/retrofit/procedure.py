"""``sf.design_retrofit``."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..._checks import between, choice, count, damping_ratio, instance, positive
from ..._progress import progress
from ...codes.profile import profile_named
from ...errors import InputError, Note, warn, warning_once
from ...fem.model.model import Model
from ...solvers.history.damping import Rayleigh
from ...solvers.history.ratio import rayleigh_for
from ...solvers.linear.p_delta import Loading
from ...solvers.nonlinear.link_bank import NonlinearLinks
from ...solvers.nonlinear.static import second_order
from ...studies.suite import Motion, motions
from ..concrete.assessment.basis import Secondary, gravity_of
from ..concrete.assessment.histories import along_own_axes, motion_notes
from ..dampers.bays import grid_of
from .confirmation import confirmed_design
from .demands import added_forces, devices
from .member_checks import MemberCheck
from .oscillator import Oscillator
from .outcome import cautions, outcome
from .panels import layout_of
from .result import Given, RetrofitDesign
from .search import Search
from .sizing import Sizer
from .trials import Bench

_LARGEST_DRIFT_RATIO = 0.05
_MOST_CHECKS = 50


@warning_once()
@progress("Designing the retrofit")
def design_retrofit(
    model: Any,
    records: Any,
    bays: Mapping[str, Any],
    drift_ratio: float = 0.005,
    *,
    layout: str = "cross",
    ductility: float = 12.0,
    damping: float | Rayleigh = 0.05,
    gravity: Loading | None = None,
    limit_state: str = "SD",
    knowledge: str | float = "KL2",
    secondary: Secondary = (),
    seismic_detailing: bool | None = None,
    types: int = 3,
    check_records: Any = 3,
    profile: str = "EN",
    slab_steel: float | None = None,
) -> RetrofitDesign:
    """Size yielding braces on the 3D model until no column or wall drifts past a target, and confirm them.

    The histories run under gravity and P-delta. "x" and "y" are the building's own axes. Read the result's ``success``,
    ``reason`` and ``passed``.

    Args:
        model: The result of ``sf.concrete.as_built``, or an elastic building or model.
        records: Pairs, [{"x": record, "y": record}, ...], which are used as they are. Each must meet the target, and
            fewer than three give a warning.
        bays: Those that may be braced, as {"x": [...], "y": [...]}. A bay is "A1-B1", or ((x1, y1), (x2, y2)) in m. It
            may be braced in every storey above the basements that has a column or a wall at both its ends.
        drift_ratio: The target for the worst column or wall in each direction, as a fraction of its height.
        layout: "cross", or "diagonal" for one brace in a bay, zigzagging upwards.
        ductility: A device's stroke at the target drift, over its deformation at yield. A higher value gives stiffer
            devices, which need less strength.
        damping: That of the building without dampers: a fraction of critical, or a ``Rayleigh``.
        gravity: A case, a combination or {case: factor}. None means that of ``as_built``, or else the loads that are
            mass.
        limit_state: "DL", "SD" or "NC": the one that the records stand for, and at which the members are checked.
        knowledge, secondary, seismic_detailing: As for ``assess``.
        types: The most types of device. A type has one strength and one stiffness.
        check_records: Other pairs that the design must meet without being sized for them, or the number of artificial
            pairs to make like those given.
        profile: The national choices for the checks of the members, "Spain" or "EN". Records do not tell the country,
            so give "Spain" to match an assessment on an NCSE-02 site.
        slab_steel: The ratio of a flat slab's top bars over its columns, for punching. With None, no bars count.

    Returns:
        A ``RetrofitDesign``.
    """
    bare = instance("design_retrofit: the building's model", getattr(model, "model", model), Model)
    target = positive("design_retrofit: drift_ratio", drift_ratio)
    if target > _LARGEST_DRIFT_RATIO:
        raise InputError(f"design_retrofit: drift_ratio is {target:g}; give a fraction, such as 0.005 for 0.5 %.")
    ductility = between("design_retrofit: ductility", ductility, 1.5, 30)
    types = count("design_retrofit: types", types)
    crossed = choice("layout", layout, ("cross", "diagonal")) == "cross"
    given = motions(records)
    unseen = _unseen(check_records, given)

    structure = bare.freeze()
    angle = structure.anatomy.plan.angle
    places = layout_of(structure, grid_of(model), bays, crossed)
    held, notes = gravity_of(structure, gravity)
    national = profile_named(profile)
    member_check = MemberCheck(
        structure, held, given, limit_state, knowledge, secondary, seismic_detailing, national, slab_steel
    )
    links = NonlinearLinks(second_order(structure, held, bool(held)))
    rayleigh, damping_notes = _damping(damping, links, [along_own_axes(m, structure) for m in given.values()])
    notes += [*damping_notes, *motion_notes(list(given.values()), sorted({panel.axis for panel in places.panels}))]

    oscillator = Oscillator(links.system, given.values())
    sizer = Sizer(structure, places.panels, oscillator, yield_drift=target / ductility, types=types)
    search = Search(Bench(bare, places.panels, rayleigh, held, angle), sizer, given, target)
    trial, confirmation = confirmed_design(search, unseen)
    trial.runs = {name: trial.runs[name] for name in given}

    histories = [run.history for run in trial.runs.values()]
    assessment = member_check.assessment(trial)
    failing = member_check.failing(trial, assessment, search)
    columns, foundations = added_forces(places, trial, histories)
    success, reason = outcome(trial, places.panels, target, confirmation)
    if not success:
        notes.append(warn(reason))
    notes += cautions(success, assessment, failing, confirmation, foundations)
    notes += [note for history in histories for note in history.warnings]
    return RetrofitDesign(
        model=trial.model,
        damping=rayleigh,
        gravity=held,
        target=target,
        success=success,
        reason=reason,
        structure=trial.structure,
        records=tuple(given),
        drift_ratios=np.array([run.peaks.drift_ratio for run in trial.runs.values()]),
        devices=tuple(devices(places, trial, histories)),
        columns=tuple(columns),
        foundations=tuple(foundations),
        assessment=assessment,
        runs=search.histories,
        warnings=tuple(dict.fromkeys(notes)),
        confirmation=confirmation,
        failing=tuple(failing),
        angle=angle,
        _given=Given(given, crossed, ductility, types, damping),
    )


def _unseen(check_records: Any, given: Mapping[str, Motion]) -> dict[str, Motion] | int:
    if np.isscalar(check_records) or check_records is None:
        number = count("design_retrofit: check_records", check_records)
        if number > _MOST_CHECKS:
            raise InputError(f"design_retrofit: check_records is {number}; ask for at most {_MOST_CHECKS} pairs.")
        return number
    unseen = motions(check_records)
    axes = {axis for motion in given.values() for axis in motion} - {"z"}
    for axis in sorted(axes - {axis for motion in unseen.values() for axis in motion}):
        raise InputError(f"design_retrofit: no record of check_records acts along {axis.upper()}; give pairs.")
    for name, motion in unseen.items():
        if any(_are_the_same(motion, other) for other in given.values()):
            raise InputError(
                f"design_retrofit: {name!r} is both in records and in check_records, so it would confirm nothing; "
                "check with others."
            )
    return unseen


def _are_the_same(first: Motion, second: Motion) -> bool:
    if first.keys() != second.keys():
        return False
    return all(np.array_equal(first[axis].acceleration, second[axis].acceleration) for axis in first)


def _damping(
    asked: float | Rayleigh, links: NonlinearLinks, grounds: Sequence[Motion]
) -> tuple[Rayleigh, tuple[Note, ...]]:
    """Of the building without dampers: its Rayleigh damping, and what to say of it."""
    axes = [axis for axis in (0, 1) if any("xy"[axis] in motion for motion in grounds)]
    if isinstance(asked, Rayleigh):
        return asked, ()
    ratio = damping_ratio("design_retrofit: damping", asked)
    return rayleigh_for(ratio, links, axes) if ratio else (Rayleigh(), ())
