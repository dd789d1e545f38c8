"""How far lumping each beam's mass at its ends spoils the modes of a horizontal earthquake.

Each error is what lumping misses of the unit mass of a mode, weighted by that mode's share of the response.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import connected_components

from ..._types import Bools, Floats
from ...fem.anatomy.labels import least
from ...fem.anatomy.spanning import Stretches, rigidity_towards
from ...fem.structure import Structure
from .modes import Modes

_MATTERS = 0.008  # the estimated relative error in the response, past which the mass is put in its place
_BOWING_MATTERS = 0.004  # the same for bowing sideways, which a beam that the user has cut already shows
_LEFT = 0.002  # the error that may then be left
_NOTABLE = 0.005  # A mode with a smaller share of the response is not looked at.
_RIGID = 2 * np.pi / 0.08  # rad/s. Faster modes move with the ground, however their mass is shared among them.
_MAIN_SHARE = 0.2  # A mode with more of the response counts however fast it is.
_SPAN_FREQUENCY = 15.4  # times √(EI/m)/L²: that of a span fixed at one end
_RESONANCE = 10.0  # the most that a span amplifies the motion of its ends, at 5 % damping
_SPAN_MASS = 0.75  # the share of a span's mass that its own first mode moves
_LEAST_TWIST = 1e-3  # of the mass of a mode. With less, its beams turn in plan because the floor deforms.
_UP = np.array([0.0, 0.0, 1.0])


class Spoilt(NamedTuple):
    """By stretch of beam: its mass must be spread along it, because of how it moves."""

    rising: Bools  # It tilts or sags.
    bowing: Bools  # It bends in plan, or is a rafter that sags sideways.
    turning: Bools  # It turns in plan.


class _Sway(NamedTuple):
    """The modes in which one building answers a horizontal earthquake."""

    shapes: Floats  # (modes, nodes, 6), of unit mass
    omega: Floats  # (modes,)
    shares: Floats  # (2, modes): of the response along each of the building's axes

    def weighted(self, errors: Floats) -> Floats:
        """By beam, in the worse direction, from ``errors`` (modes, beams)."""
        return (self.shares @ errors).max(axis=0)

    @property
    def is_dynamic(self) -> Bools:
        """(modes, 1)."""
        is_main = self.shares.max(axis=0) > _MAIN_SHARE
        return ((self.omega < _RIGID) | is_main)[:, None]


def spoilt_by_lumping(structure: Structure, modes: Modes) -> Spoilt | None:
    """None if the ``modes`` are good enough as they are."""
    if not len(structure.anatomy.spanning.frames):
        return None
    beams = _Beams(structure)
    rising, bowing, turning = np.zeros((3, len(beams.stretches.ends)), bool)
    for sway in _sways(modes):
        by_rising = sway.weighted(beams.rising_errors(sway))
        by_bowing = sway.weighted(beams.bowing_errors(sway))
        by_turning = sway.weighted(beams.turning_errors(sway))
        bows = by_bowing.sum() > _BOWING_MATTERS
        if not bows and max(by_rising.sum(), by_turning.sum()) < _MATTERS:
            continue
        rising |= _worst(by_rising)
        bowing |= _worst(by_bowing)
        if by_turning.sum() > _LEFT:
            turning |= sway.shapes[:, beams.stretches.ends].any(axis=(0, 2, 3))
    is_spoilt = rising.any() or bowing.any() or turning.any()
    return Spoilt(rising, bowing, turning) if is_spoilt else None


def _worst(errors: Floats) -> Bools:
    """The beams without which the errors add up to little."""
    if errors.sum() <= _LEFT:
        return np.zeros(len(errors), bool)
    return errors > _LEFT / np.count_nonzero(errors > 1e-9 * errors.max())


def _sways(modes: Modes) -> list[_Sway]:
    """One for each building of the model, so that none depends on its neighbours."""
    _, building_of_dof = connected_components(modes.system.K, connection="strong")
    building = building_of_dof[np.abs(modes._shapes).argmax(axis=0)]
    own_axes = modes.structure.anatomy.plan.axes
    found = []
    for each in np.unique(building):
        own = np.flatnonzero(building == each)
        mass = (own_axes @ modes.participation[own, :2].T) ** 2
        total = mass.sum(axis=1, keepdims=True)
        shares = mass / np.where(total > 1e-9 * modes.total_mass, total, np.inf)
        is_notable = shares.max(axis=0) > _NOTABLE
        if is_notable.any():
            chosen = own[is_notable]
            found.append(_Sway(modes.states.displacements[chosen], modes.omega[chosen], shares[:, is_notable]))
    return found


class _Bending(NamedTuple):
    """Means along each beam, (modes, beams), of its motion in one direction: a straight chord plus a cubic bow."""

    chord_excess: Floats  # what lumping adds to the square of the chord
    chord_squared: Floats
    bow_squared: Floats
    product: Floats  # of the chord and the bow

    @classmethod
    def of(cls, sway: _Sway, stretches: Stretches, direction: Floats) -> _Bending:
        """``direction`` is (beams, 3). The turns of the ends from the chord give the bow."""
        at_ends = sway.shapes[:, stretches.ends]
        lever = np.cross(stretches.chords, direction)
        first, last = np.einsum("mbek,bk->emb", at_ends[..., :3], direction)
        first_tangent, last_tangent = np.einsum("mbek,bk->emb", at_ends[..., 3:], lever)
        tilt = last - first
        near = first_tangent - tilt
        far = last_tangent - tilt
        return cls(
            chord_excess=tilt**2 / 6,
            chord_squared=first * last + tilt**2 / 3,
            bow_squared=(near**2 + far**2) / 105 - near * far / 70,
            product=first * (near / 20 - far / 30) + last * (near / 30 - far / 20),
        )


class _Beams:
    """The stretches of beam of a structure. Each kind of error is (modes, beams)."""

    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        spanning, masses = structure.anatomy.spanning, structure.masses
        self.stretches = stretches = spanning.stretches
        self._length = np.linalg.norm(stretches.chords, axis=1)
        self._vertical_mass = stretches.totals(masses.by_frame(masses.on_frames[:, 2]))
        self._excess = stretches.excess_mass(masses)

        can_bow = ~spanning.held_sideways & masses.beams_carry_their_own
        horizontal = masses.by_frame(masses.on_frames[:, :2].max(axis=1))
        self._bowing_mass = stretches.totals(horizontal * can_bow)

    def rising_errors(self, sway: _Sway) -> Floats:
        upward = np.broadcast_to(_UP, self.stretches.chords.shape)
        motion = _Bending.of(sway, self.stretches, upward)
        tuning = self._tuning(sway, self._vertical_mass, self._normals()[1])
        errors = motion.chord_excess + 2 * np.abs(motion.product) + _amplification(tuning) * motion.bow_squared
        return self._vertical_mass * errors * sway.is_dynamic

    def bowing_errors(self, sway: _Sway) -> Floats:
        """The beam bends with the turns of its ends, and also under its own inertia."""
        errors = np.zeros((len(sway.omega), len(self._length)))
        if not self._bowing_mass.any():
            return errors
        for normal in self._normals():
            in_plan = np.linalg.norm(normal[:, :2], axis=1)
            motion = _Bending.of(sway, self.stretches, normal)
            tuning = self._tuning(sway, self._bowing_mass, normal)
            own_bow = _SPAN_MASS * np.minimum(tuning, 1) * motion.chord_squared
            missed = 2 * np.abs(motion.product) + _amplification(tuning) * (motion.bow_squared + own_bow)
            errors += in_plan * missed
        return self._bowing_mass * errors * sway.is_dynamic

    def turning_errors(self, sway: _Sway) -> Floats:
        """The error at the edge of a floor, which is that in the twist times the twist's share there."""
        if not self._excess.any():
            return np.zeros((len(sway.omega), len(self._length)))
        start, end = self.stretches.ends.T
        passing = sway.shapes[:, end, :2] - sway.shapes[:, start, :2]
        missed = self._excess * np.sum(passing**2, axis=2)

        floors = self._structure.floors.each
        shapes = sway.shapes.reshape(len(sway.omega), -1)
        floor_motion = shapes @ floors.motion[:, : shapes.shape[1]].T
        twist = floor_motion[:, 2::3]
        twisting = twist**2 @ (floors.masses * floors.gyration**2)
        return missed / np.sqrt(np.maximum(twisting, _LEAST_TWIST))[:, None]

    def _normals(self) -> tuple[Floats, Floats]:
        """(beams, 3) each: the level one, and the one that points upwards."""
        along = self.stretches.chords / self._length[:, None]
        across = np.cross(_UP, along)
        across /= np.linalg.norm(across, axis=1, keepdims=True)
        return across, np.cross(along, across)

    def _tuning(self, sway: _Sway, mass: Floats, normal: Floats) -> Floats:
        """The square of each mode's frequency over that of each span, as it bends towards its ``normal``."""
        stretches, frames = self.stretches, self._structure.frames
        local = np.zeros((len(frames), 3))
        local[stretches.frames] = np.einsum("fij,fj->fi", frames.axes[stretches.frames], normal[stretches.stretch])
        by_frame = rigidity_towards(self._structure, local)[stretches.frames]
        rigidity = least(len(mass), stretches.stretch, by_frame)
        return (sway.omega[:, None] / _SPAN_FREQUENCY) ** 2 * mass * self._length**3 / rigidity


def _amplification(tuning: Floats) -> Floats:
    return 1 / np.maximum(1 - tuning, 1 / _RESONANCE)
