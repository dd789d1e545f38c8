"""Response to ground motions and time-varying loads, by direct integration."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ..._checks import between, count, damping_ratio, listing
from ..._process import spare_blas
from ..._progress import progress
from ..._types import Floats
from ...errors import ConvergenceError, InputError, Note, warn, warning_once
from ...fem.span_mass import unshaken_slabs
from ...fem.structure import Structure, freeze
from ..linear.p_delta import Loading
from ..linear.sway import sway_modes
from ..nonlinear.gravity import GivenGravity, starting_gravity
from ..nonlinear.link_bank import Bank, NonlinearLinks
from ..nonlinear.members.collapse import any_collapsed
from ..nonlinear.members.spans import span_notes
from ..nonlinear.static import LoadPath, second_order
from .audits import audit_history
from .coordinates import coordinates
from .damping import ModalDamping, Rayleigh
from .devices import bearings
from .excitation import Excitation, excitation
from .newmark import advance
from .ratio import initial_ratio, rayleigh_for, yielded_notes
from .recording import Recording
from .result import History
from .stepper import Stepper, refuse_unstable

_FALSE_ENERGY = 0.05  # of the input
_RESULTANT = 1e-3  # of the sum of a pattern's loads; less is round-off
_COLLAPSE = 0.1  # drift ratio beyond which a linearised P-delta means little


@warning_once()
@progress("Time history")
@spare_blas()
def time_history(
    model: Any,
    ground: Mapping[str, Any] | None = None,
    damping: float | Rayleigh | ModalDamping = 0.05,
    *,
    loads: Mapping[str, Any] | None = None,
    gravity: GivenGravity = None,
    p_delta: Loading | bool | None = None,
    release: Loading | None = None,
    dt: float | None = None,
    duration: float | None = None,
    gamma: float = 0.5,
    beta: float = 0.25,
    ritz: int | None = None,
    nodes: Iterable[int] = (),
    links: Iterable[int] = (),
    _method: str = "auto",
) -> History:
    """Find the response in time to ground motion, or to loads that vary.

    If concrete members collapse and the structure falls, the history ends there, with a warning and its
    ``collapse_time``.

    Args:
        model: A ``Model``, or anything that has one, such as a ``Building``.
        ground: The ``Record`` along each of "x", "y" and "z" that is shaken, as in {"x": record}. They may differ in
            step and length, and each is zero after its end. None leaves the ground still.
        damping: A fraction of critical, which becomes Rayleigh damping with that ratio in the sway; or a ``Rayleigh``
            or a ``ModalDamping``.
        loads: Load cases that are scaled in time, as {case: (factors, dt)}, with dt in s.
        gravity: A case, a combination or {case: factor} that is applied first and held. With None there is none, except
            that a model from ``as_built`` starts from its own. False turns that off too.
        p_delta: True adds the geometric stiffness of ``gravity``, or of the building's own if none is named. Other
            loads may be named instead. None is first order.
        release: Loads that are applied with gravity and let go at time zero, for a free vibration.
        dt: The time step, in s. None means the finest of the inputs.
        duration: In s. None means the longest of the inputs.
        gamma, beta: Newmark's constants. A choice that would be unstable is refused.
        ritz: The number of Ritz vectors to keep, besides one for each nonlinear link. None truncates nothing.
        nodes, links: The ids of those that you will read. Listing them saves a second pass through a large model's
            history.

    Returns:
        A ``History``.
    """
    gamma, beta = between("time_history: gamma", gamma, 0.5, 1), between("time_history: beta", beta, 0.01, 1)
    ritz = None if ritz is None else count("time_history: ritz", ritz)
    structure, vertical = freeze(model), isinstance(ground, Mapping) and "z" in ground
    unshaken = tuple(map(warn, unshaken_slabs(structure, structure.anatomy.spanning))) if vertical else ()
    weight, doubts = starting_gravity(structure, gravity)
    structure = second_order(structure.with_span_mass() if vertical else structure, weight, p_delta)
    held, released = (structure.loads.factors({} if given is None else given) for given in (weight, release))
    shaking = excitation(structure, ground, loads, None if release is None else released, dt, duration)
    nonlinear = NonlinearLinks(structure)
    patterns = shaking.patterns(structure)
    notes = (*nonlinear.system.warnings, *shaking.warnings, *unshaken, *_input_notes(nonlinear, shaking, patterns))
    notes += doubts
    asked, axes = damping, _excited_axes(structure, patterns)
    damping, damping_notes = _resolved(asked, nonlinear, axes)

    nonlinear.prepare(advance)
    start: Floats = np.zeros(structure.size)
    carried: Floats = np.zeros((2, 2))
    if held.any() or released.any():
        path = LoadPath(structure)
        path.load(held, "gravity")
        if release is not None:
            path.load(held + released, "release")
        start, bank = path.u, path.bank
        if path.members:
            carried, notes = path.members.carried, notes + span_notes(path.states)[0]
    else:
        bank = nonlinear.at_rest()
    if 2 * beta < gamma:  # Such a method needs mass everywhere, even in directions that never move.
        nonlinear.system.M = nonlinear.system.M + shaking.dt**2 * nonlinear.system.idle
    method = "modes" if isinstance(damping, ModalDamping) else _method
    space = coordinates(nonlinear, patterns, len(shaking.series), method, ritz)
    refuse_unstable(space, shaking.dt, gamma, beta)
    stepper = Stepper(nonlinear, bank, space, shaking, damping, gamma, beta)
    recording = Recording(stepper, start, held, released, nodes, links, carried)

    history = History(recording, damping, ritz, notes + damping_notes)
    collapse = () if structure.membrane_forces is None else _collapse_notes(history)
    cut_short = recording.samples < len(shaking.series)
    if cut_short and any_collapsed(recording.end.bank.members):
        history.collapse_time, collapse = float(history.time[-1]), (_ending_note(history, recording), *collapse)
    history.warnings += collapse
    if cut_short and history.collapse_time is None:
        raise ConvergenceError(
            f"No equilibrium after t = {history.time[-1]:.6g} s, even in much shorter steps: "
            f"{nonlinear.culprit(recording.end.bank)} does not settle. Check its law and whether the structure has "
            "collapsed; this error's .partial holds the history up to then.",
            history,
        )
    crushing = history.members.crushing_notes() if history.members else ()
    for note in (*crushing, *collapse):
        warn(note)
    history.audit = audit_history(history, recording, released, conserving=(gamma, beta) == (0.5, 0.25))
    history.warnings += (*history.audit.warned(), *_false_energy_notes(history))
    if not collapse:
        history.warnings += tuple(_yielded_notes(asked, history, nonlinear, recording.end.bank, axes))
    return history


def _excited_axes(structure: Structure, patterns: Floats) -> list[int]:
    """Those along which the records or the loads have a resultant."""
    resultants = np.abs(patterns @ structure.translations())
    return np.flatnonzero((resultants > _RESULTANT * np.abs(patterns).sum(axis=1)[:, None]).any(axis=0)).tolist()


def _resolved(damping: Any, links: NonlinearLinks, axes: list[int]) -> tuple[Rayleigh | ModalDamping, tuple[Note, ...]]:
    undamped = links.spring - links.damped_stiffness
    if isinstance(damping, ModalDamping) and len(links.system.structure.members):
        raise InputError("ModalDamping would go on damping concrete members as if they had not yielded; give a ratio.")
    if isinstance(damping, ModalDamping) and undamped.any():
        raise InputError(
            f"ModalDamping would damp the initial stiffness of link {listing(links.ids[undamped != 0])} even after it "
            "yields. Use Rayleigh damping, or accept that with damped=True and no linear_stiffness."
        )
    if isinstance(damping, Rayleigh | ModalDamping):
        return damping, ()
    ratio = damping_ratio("time_history: damping", damping)
    return rayleigh_for(ratio, links, axes) if ratio else (Rayleigh(), ())


def _yielded_notes(asked: Any, history: History, links: NonlinearLinks, end: Bank, axes: list[int]) -> Iterable[Note]:
    """Coefficients that the user chose are questioned only on bearings, where the period changes most."""
    damping, explicit = history.damping, isinstance(asked, Rayleigh | ModalDamping)
    if not len(links.ids) or (explicit and not bearings(links).any()):
        return ()
    if isinstance(damping, ModalDamping):  # In the first mode it is a mass term, or a stiffness term.
        periods = [sway.period for axis in axes for sway in sway_modes(links.system, axis)]
        ratio, damping = damping.ratio, Rayleigh(4 * np.pi * damping.ratio / max(periods, default=np.inf))
    else:
        ratio = initial_ratio(damping, links, axes) if explicit else float(asked)
    return yielded_notes(damping, ratio, links, end.links[: end.scalars], axes) if ratio else ()


def _input_notes(links: NonlinearLinks, shaking: Excitation, patterns: Floats) -> Iterable[Note]:
    system = links.system
    M, loads = system.M, system.free_loads(patterns)
    if not loads.any():
        raise InputError(
            "time_history: nothing would move, because no free DOF has mass or load in the directions given. "
            "Check the directions, the supports and the dofs of the masses."
        )
    for axis in shaking.directions[~loads.any(axis=0)].nonzero()[1]:
        yield warn(Note("No mass is free to move along {axis}, so that record has no effect.", axis="XYZ"[axis]))
    sway = loads[:, shaking.directions[:, :2].any(axis=1) & loads.any(axis=0)]
    if sway.size:
        shapes = system.factor.solve(sway)
        period = 2 * np.pi * np.sqrt((shapes * (M @ shapes)).sum(axis=0) / (shapes * sway).sum(axis=0)).min()
        if shaking.dt > period / 10:
            yield Note(
                "The time step of {dt:g} s is long for a period of {period:.3g} s; check the result with a smaller dt.",
                dt=shaking.dt,
                period=period,
            )


def _false_energy_notes(history: History) -> tuple[Note, ...]:
    """A step that cuts across a sharp corner of a law, as in an impact, makes or loses energy that still balances."""
    links, energy = history.structure.links, history.energy
    elastic = np.array([law.one_way and not law.state_size for law in links.laws], dtype=bool)
    false = np.where(elastic | (energy.by_link < 0), energy.by_link, 0)
    if abs(false.sum()) <= _FALSE_ENERGY * np.abs(energy.input).max():
        return ()
    note = Note(
        "The time step is too long for link {link}, which makes or loses energy falsely; repeat with a smaller dt.",
        link=int(np.abs(false).argmax()),
    )
    return (warn(note),)


def _ending_note(history: History, recording: Recording) -> Note:
    """Either a column fell, or what was left standing among collapsed members found no equilibrium."""
    fallen, links = recording.stepper.fallen, recording.stepper.links
    return Note(
        "The structure collapses at t = {time:.4g} s, where {member} gives way. The history ends there.",
        time=history.time[-1],
        member=links.culprit(recording.end.bank) if fallen is None else history.structure.describe_member(fallen),
    )


def _collapse_notes(history: History) -> tuple[Note, ...]:
    floors, ratios = history.structure.floors.each, history.peak_drift_ratios.max(axis=1)
    if ratios.max(initial=0) <= _COLLAPSE:
        return ()
    note = Note(
        "Storey {storey} drifts by over {limit:.0%} of its height under P-delta: read this run as a collapse.",
        storey=floors.names[ratios.argmax()],
        limit=_COLLAPSE,
    )
    return (note,)
