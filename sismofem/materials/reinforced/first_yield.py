"""A cracked section at first yield, which gives a member its stiffness."""

from typing import NamedTuple

import numpy as np

from ..._types import Floats
from ...codes.ec8_3 import YIELD_STRAIN_OF_CONCRETE
from ...codes.en1992.materials import STEEL_E
from .cage import Cage

_BISECTIONS = 24


class FirstYield(NamedTuple):
    """(loads, 2, 2): under each axial force, about y and z, for a positive and a negative moment; without sign."""

    moment: Floats
    curvature: Floats
    rigidity: Floats  # (loads, 2): the mean secant of the two senses
    depth: Floats  # of the compressed part


def first_yield(cage: Cage, compression: Floats) -> FirstYield:
    """Where a bar yields, or the concrete reaches 1.8·fc/Ec (EN 1998-3, A.3.2.4), under each ``compression`` in kN."""
    section = _CrackedSection(cage)
    # Beyond these limits the section does not bend before it yields, and the secant would mean nothing.
    most_tension = 0.5 * cage.steel.fy * section.bar_areas.sum()
    most_compression = cage.detailing.fc * section.fibre_areas.sum()
    axial = -np.clip(compression, -most_tension, most_compression)
    plane = _balancing_plane(section, axial)

    by_axis_and_sense = len(axial), 2, 2
    moment = section.moment(plane).reshape(by_axis_and_sense)
    curvature = plane.curvature.reshape(by_axis_and_sense)
    depth = -plane.at_face.reshape(by_axis_and_sense) / curvature
    secant = np.mean(moment / curvature, axis=2)
    gross = cage.modulus * np.array([cage.section.Iy, cage.section.Iz])
    rigidity = np.clip(secant, 0.02 * gross, 1.2 * gross)
    return FirstYield(moment=moment, curvature=curvature, rigidity=rigidity, depth=depth)


class _Plane(NamedTuple):
    """Of strain, positive in tension. Each is (loads, 4), for +My, -My, +Mz and -Mz."""

    at_face: Floats  # the compressed one
    at_centroid: Floats
    curvature: Floats

    def strains(self, arms: Floats) -> Floats:
        return self.at_centroid[:, :, None] + self.curvature[:, :, None] * arms


class _CrackedSection:
    """Its concrete is linear and bears no tension, and its bars are elastic-perfectly plastic."""

    def __init__(self, cage: Cage) -> None:
        bar_y, bar_z, self.bar_areas = cage.bars
        self.fibre_areas = cage.fibres.area
        self._modulus = cage.modulus
        self._fibre_arms = _arms(cage.fibres.y, cage.fibres.z)
        self._bar_arms = _arms(bar_y, bar_z)
        self._compressed_face = _arms(*cage.shape.corners.T).min(axis=1)
        self._effective_depth = self._bar_arms.max(axis=1) - self._compressed_face
        self._yielding = cage.steel.fy / STEEL_E
        self._crushing = YIELD_STRAIN_OF_CONCRETE * cage.detailing.fc / cage.modulus

    def plane_at_yield(self, stage: Floats) -> _Plane:
        """From ``stage`` 0, all squashed, the outermost bar is stretched until it yields at 1.

        From there the compressed face is let go, until all is stretched at 2. So one limit is always just reached.
        """
        whole_range = self._yielding + self._crushing
        at_bar = self._yielding + whole_range * np.minimum(stage - 1, 0)
        at_face = -self._crushing + whole_range * np.maximum(stage - 1, 0)
        curvature = (at_bar - at_face) / self._effective_depth
        at_centroid = at_face - curvature * self._compressed_face
        return _Plane(at_face, at_centroid, curvature)

    def axial_force(self, plane: _Plane) -> Floats:
        in_concrete, in_bars = self._forces(plane)
        return in_concrete.sum(axis=2) + in_bars.sum(axis=2)

    def moment(self, plane: _Plane) -> Floats:
        in_concrete, in_bars = self._forces(plane)
        of_concrete = np.sum(in_concrete * self._fibre_arms, axis=2)
        of_bars = np.sum(in_bars * self._bar_arms, axis=2)
        return of_concrete + of_bars

    def _forces(self, plane: _Plane) -> tuple[Floats, Floats]:
        of_concrete = np.minimum(plane.strains(self._fibre_arms), 0)
        of_bars = np.clip(plane.strains(self._bar_arms), -self._yielding, self._yielding)
        return self._modulus * self.fibre_areas * of_concrete, STEEL_E * self.bar_areas * of_bars


def _balancing_plane(section: _CrackedSection, axial: Floats) -> _Plane:
    """By bisection, since the axial force grows with the stage."""
    low = np.zeros((len(axial), 4))
    high = np.full_like(low, 2.0)
    for _ in range(_BISECTIONS):
        stage = (low + high) / 2
        plane = section.plane_at_yield(stage)
        pulls_too_much = section.axial_force(plane) > axial[:, None]
        low = np.where(pulls_too_much, low, stage)
        high = np.where(pulls_too_much, stage, high)
    return plane


def _arms(y: Floats, z: Floats) -> Floats:
    """(4, points): the strain under a unit curvature of +My, -My, +Mz and -Mz."""
    return np.array([z, -z, -y, y])
