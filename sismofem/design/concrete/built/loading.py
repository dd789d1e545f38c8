"""What the model's own loads say of its members: their axial forces, and where a span could yield."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ...._types import Floats
from ....errors import SismofemWarning
from ....fem.results.states import States
from ....fem.structure import Structure
from ....solvers.linear.system import System
from .stretches import Stretch

_SHARES = np.linspace(0, 1, 21)  # of the clear length
_OVER = 1.15  # times its first yield, about where a span becomes a hinge
_FACTORED = 2.0  # times gravity, which covers the combinations without an earthquake
_PINNED = 0.02  # of the span's moment: an end with less is pinned or free, and has no moment to yield at


class GravityEffects:
    """By linear analysis of the model as it was given."""

    def __init__(self, structure: Structure, gravity: Mapping[str, float], stretches: Sequence[Stretch]) -> None:
        self._stretches = stretches
        self._moments: dict[int, Floats] = {}  # by stretch: (cases, 2 axes, shares), with gravity first
        self.compression: Floats = np.zeros(len(stretches))  # half way along each

        of_gravity = structure.loads.factors(gravity)
        other_cases = np.eye(len(of_gravity))[of_gravity == 0]
        factors = np.vstack([of_gravity, other_cases])
        loads = factors @ structure.loads.vectors
        if not loads.any():
            return
        with warnings.catch_warnings():  # The analyses will say it all.
            warnings.simplefilter("ignore", SismofemWarning)
            states = System(structure).solve(loads, factors)
        self.compression = -_forces(states, stretches, 0.5)[0, :, 0]

        bent = _loaded_across(structure)
        loaded = [n for n, each in enumerate(stretches) if len(each.frames) > 1 or each.frames[0] in bent]
        if loaded:
            moments = _moment_diagrams(states, [stretches[n] for n in loaded])
            self._moments = dict(zip(loaded, moments.swapaxes(0, 1), strict=True))

    def critical_shares(self, number: int, ends: Floats, middle: Floats) -> Iterator[float]:
        """Where the loads could make a hinge within a stretch.

        ``ends`` (2, 2 axes, 2 senses) and ``middle`` (2 axes, 2 senses) are its moments at first yield.
        """
        if number not in self._moments:
            return
        gravity, *others = self._moments[number]
        for axis in range(2):
            yield from _hinges_under_gravity(gravity[axis], ends[:, axis], middle[axis])
        if self._stretches[number].upright:
            # Any other load across a column may be a pushover's, of unknown size.
            for diagram in (diagram for case in others for diagram in case):
                free = np.abs(_free_moments(diagram))
                if free.max() > np.abs(diagram).max() / 2:
                    yield _share_of_peak(free / free.max())


def _loaded_across(structure: Structure) -> set[int]:
    loads = structure.loads.members
    along = structure.frames.axes[loads.frame, 0]
    across = np.zeros(len(along))
    for intensity in (loads.first, loads.last):
        across += np.abs(np.cross(intensity[:, :3], along)).sum(axis=1) + np.abs(intensity[:, 3:]).sum(axis=1)
    return set(loads.frame[across > 1e-9].tolist())


def _forces(states: States, stretches: Sequence[Stretch], share: float) -> Floats:
    """(cases, stretches, 6), with the moments in the axes of each one's first frame."""
    axes = states.structure.frames.axes
    frames, at = map(np.array, zip(*(stretch.within(share) for stretch in stretches), strict=True))
    first_frames = [stretch.frames[0] for stretch in stretches]
    forces = states.frame_forces(at, frames)
    same_way = np.round(np.sum(axes[frames] * axes[first_frames], axis=2))
    forces[:, :, 4:] *= same_way[:, :1] * same_way[:, 1:]
    return forces


def _moment_diagrams(states: States, stretches: Sequence[Stretch]) -> Floats:
    """(cases, stretches, 2 axes, shares), without round-off."""
    moments = np.stack([_forces(states, stretches, share)[:, :, 4:] for share in _SHARES], axis=3)
    round_off = 1e-7 * np.abs(states.end_forces).max(axis=(1, 2, 3))
    moments[np.abs(moments) < round_off[:, None, None, None]] = 0
    moments[np.abs(_free_moments(moments)).max(axis=3) < round_off[:, None, None]] = 0
    return moments


def _free_moments(diagrams: Floats) -> Floats:
    """Those of a simply supported span."""
    return diagrams - diagrams[..., :1] * (1 - _SHARES) - diagrams[..., -1:] * _SHARES


def _hinges_under_gravity(diagram: Floats, ends: Floats, middle: Floats) -> Iterator[float]:
    """About one axis. Both ends yield under gravity alone, or in a sway either way."""
    free = _free_moments(diagram)
    largest = np.abs(free).max()
    if not largest:
        return
    peak_station = np.abs(free).argmax()
    sense = int(free[peak_station] < 0)
    sagging = -free if sense else free
    is_held = np.abs(diagram[[0, -1]]) > _PINNED * largest
    with_span = ends[:, sense] * is_held
    against_span = -ends[:, 1 - sense] * is_held
    # Ends that weak columns hold never reach their own strength, so the span may yield before them.
    as_loaded = -diagram if sense else diagram
    in_span = as_loaded[1:-1]
    at_ends = as_loaded[[0, -1]]
    if in_span.max() > max(middle[sense], *at_ends):
        yield _share_of_peak(as_loaded / largest)
    mechanisms = (
        (_FACTORED, against_span[0], against_span[1]),
        (1.0, with_span[0], against_span[1]),
        (1.0, against_span[0], with_span[1]),
    )
    for factor, at_first, at_last in mechanisms:
        demand = factor * sagging + at_first * (1 - _SHARES) + at_last * _SHARES
        span_yields = demand.max() > _OVER * middle[sense]
        if span_yields or (not is_held.any() and factor > 1):
            yield _share_of_peak(demand / largest)


def _share_of_peak(diagram: Floats) -> float:
    return float(_SHARES[np.round(diagram, 6).argmax()])
