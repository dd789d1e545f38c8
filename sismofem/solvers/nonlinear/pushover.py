"""Nonlinear static analysis under displacement control."""

from math import ceil
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._checks import choice, count, identifier, positive, vector
from ..._progress import progress, stage
from ..._types import Floats
from ...errors import ConvergenceError, InputError, Note, warn, warning_once
from ...fem.data import LEVEL_TOLERANCE
from ...fem.results.audit import Audit
from ...fem.results.balance import audit_states
from ...fem.results.states import States
from ...fem.structure import freeze
from ..linear.p_delta import Loading
from ..linear.sway import ground_level
from ..linear.system import System
from .gravity import GivenGravity, starting_gravity
from .members.collapse import Collapse, any_collapsed
from .patterns import lateral_loads
from .pushover_result import Pushed, Pushover
from .softening import push
from .static import LoadPath, second_order

_FINEST = 1e-3  # of the furthest displacement: how closely each peak is approached before it is passed
_MOST_STEPS = 2_000_000


@warning_once()
@progress("Pushover")
def pushover(
    model: Any,
    direction: str = "x",
    target: float | None = None,
    pattern: Loading = "triangular",
    *,
    gravity: GivenGravity = None,
    p_delta: Loading | bool | None = None,
    node: int | None = None,
    steps: int = 200,
    path: ArrayLike | None = None,
) -> Pushover:
    """Push a structure sideways, under control of its displacement, to find its capacity curve.

    Args:
        model: A ``Model``, or anything that has one, such as a ``Building``.
        direction: "x", "y", "-x" or "-y".
        target: The displacement to reach, in m. None means 2 % of the height of the control point.
        pattern: The shape of the forces: "triangular" for mass times height, "uniform" for mass, or "modal" for mass
            times the sway mode. It may also name load cases.
        gravity: A case, a combination or {case: factor} that is applied first and held. With None there is none, except
            that a model from ``as_built`` starts from its own. False turns that off too.
        p_delta: True adds the geometric stiffness of ``gravity``, or of the building's own if none is named. Other
            loads may be named instead. None is first order.
        node: The id of the control node. None means the centre of mass of the highest roof.
        steps: The number of equal steps.
        path: In place of ``target``, displacements to visit in turn, in m, reversals included. The curves then have the
            gravity state and a row for each. No step between them is longer than the furthest one over ``steps``.

    Returns:
        A ``Pushover``.
    """
    choice("pushover direction", direction, ("x", "y", "-x", "-y"))
    axis, sign, steps = "xy".index(direction[-1]), -1 if "-" in direction else 1, count("pushover: steps", steps)
    structure = freeze(model)
    held, doubts = starting_gravity(structure, gravity)
    structure = second_order(structure, held, p_delta)
    loading = LoadPath(structure)
    gauge, height = _control(loading.links.system, axis, node)
    stops = _stops(target, path, height, steps)
    loads, cases, notes = lateral_loads(loading.links.system, axis, sign, pattern, gauge)
    unit = loading.links.system.solve(loads[None]).u[0]
    if not sign * gauge @ unit > 1e-9 * np.abs(unit).max():
        raise InputError(
            f"pushover: the pattern does not move the control point along {direction}; "
            "check direction, pattern and node."
        )
    if held is not None:
        loading.load(structure.loads.factors(held), "gravity")
    loading.control(loads, sign * gauge, cases)

    readings, notes = [reading(loading)], (*loading.links.system.warnings, *doubts, *notes)
    furthest, peak, most_loaded = float(np.abs(stops).max()), 0.0, (readings[0], loading.u)
    collapse, fallen = Collapse(structure.members, len(loading.links.ids)), False
    for distance in np.diff(stops, prepend=0).tolist():
        stage(f"step {len(readings)} of {len(stops)}")
        pieces = max(ceil(abs(distance) * steps / furthest - 1e-6), int(distance != 0))
        balanced = all(push(loading, distance / pieces, _FINEST * furthest) for _ in range(pieces))
        if not balanced and any_collapsed(loading.bank.members):
            notes += (warn(_collapse_note(readings, loading.links.culprit(loading.bank), ends=True)),)
            break
        if not fallen and (fallen := bool(collapse.has_come(deformations := loading.bank.links["d"]))):
            member = structure.describe_member(collapse.member(collapse.worst_row(deformations)))
            notes += (warn(_collapse_note(readings, member, ends=path is None)),)
            if path is None:
                break
        if not balanced:
            result = Pushover(loading, direction, loads, cases, readings, notes)
            raise ConvergenceError(
                f"The pushover finds no equilibrium beyond {result.displacement[-1]:.4g} m: "
                f"{loading.links.culprit(loading.bank)} gives way without moving the control point. Control a node "
                "above it, or stop sooner; this error's .partial holds the curve up to there.",
                result,
            )
        readings.append(reading(loading))
        if abs(loading.load_factor) > abs(most_loaded[0].load_factor):
            most_loaded = readings[-1], loading.u
        # Slack braces under P-delta begin below zero, which is no loss of strength.
        peak = max(peak, loading.load_factor)
        if path is None and peak > 0 and loading.load_factor < -1e-9 * peak:
            moved = readings[-1].displacement - readings[0].displacement
            notes += (Note("All lateral strength is lost at {moved:.4g} m, where the push stops.", moved=moved),)
            break
    result = Pushover(loading, direction, loads, cases, readings, notes)
    result.audit = _audit(loading, cases, *most_loaded)
    result.warnings += result.audit.warned()
    for note in result.members.crushing_notes() if result.members else ():
        warn(note)
    return result


def _collapse_note(readings: list[Pushed], member: str, ends: bool) -> Note:
    """A path goes on if it can, so that each of its points has a row."""
    moved, step = readings[-1].displacement - readings[0].displacement, len(readings) - 1
    if ends:
        return Note(
            "The structure collapses past {moved:.4g} m, where {member} gives way. The push stops.",
            moved=moved,
            member=member,
        )
    return Note(
        "The structure collapses after step {step}, where {member} gives way. Ignore later forces.",
        step=step,
        member=member,
    )


def reading(loading: LoadPath) -> Pushed:
    u, links = loading.u, loading.bank.links
    loops: tuple[Floats, Floats] = np.zeros(0), np.zeros(0)
    if len(loading.structure.links):  # Even an empty product takes as long as a small model's step.
        loops = loading.structure.links.B @ u, loading.links.all_forces(u[None], links["force"])[0]
    members = loading.members.read(u, loading.bank) if loading.members else None
    return Pushed(float(loading.gauge @ u), loading.load_factor, *loops, members)


def _audit(loading: LoadPath, cases: Floats, reading: Pushed, u: Floats) -> Audit:
    """Of the displacements that the iteration itself found."""
    structure, factor = loading.structure, reading.load_factor
    loads = loading.factors @ structure.loads.vectors + factor * loading.pattern
    factors = loading.factors + factor * cases
    return audit_states(States(structure, u[None], loads[None], factors[None], reading.link_forces[None]))


def _stops(target: float | None, path: ArrayLike | None, height: float, steps: int) -> Floats:
    """The displacements at which the curves get a row, after the gravity state."""
    if path is None:
        return np.linspace(0, positive("pushover: target", 0.02 * height if target is None else target), steps + 1)[1:]
    if target is not None:
        raise InputError("pushover: give either target or path, not both.")
    stops = vector("pushover: path", path)
    if not stops.any():
        raise InputError("pushover: the path never leaves zero; give the control point's displacements, in m.")
    if (needed := np.abs(np.diff(stops, prepend=0)).sum() * steps / np.abs(stops).max()) > _MOST_STEPS:
        raise InputError(f"pushover: the path would take {needed:.0f} steps; shorten it, or lower steps.")
    return stops


def _control(system: System, axis: int, node: int | None) -> tuple[Floats, float]:
    """The displacement that is controlled, as a row over all DOFs, and its height above ground."""
    structure = system.structure
    if node is not None:
        node = identifier("node", node, len(structure.coordinates))
        height = structure.coordinates[node, 2] - ground_level(structure)
        return np.eye(1, structure.size, 6 * node + axis)[0], height
    floors = structure.floors.each
    if not len(floors):
        raise InputError("pushover: the model has no floor to control; give node= and target=.")
    roofs = np.flatnonzero(floors.elevations >= floors.elevations.max() - LEVEL_TOLERANCE)
    gauges, roof = floors.motion[3 * roofs + axis].toarray(), 0
    if len(roofs) > 1:  # Of towers that are equally tall, the one that sways most.
        inertia = structure.M @ structure.translations()[:, axis]
        roof = int(np.argmax(gauges @ system.solve(inertia[None]).u[0]))
    return gauges[roof], float(floors.elevations[roofs[roof]] - floors.grounds[roofs[roof]])
