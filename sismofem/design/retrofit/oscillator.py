"""What the spectra of the records ask of the building as one oscillator. It only starts the search."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ..._types import Floats
from ...errors import InputError
from ...solvers.linear.sway import sway_modes
from ...solvers.linear.system import System
from ...studies.suite import Motion

_PERIODS = np.geomspace(0.02, 10, 120)
_SMOOTHING = 4  # of those periods: a fifth of a period, as a yielding structure feels no single one
_UNEVEN = 1.5  # the worst column's drift ratio over the mean of the building
_REDUCTION = 0.5  # of the spectrum, by the loops of the dampers
_MODAL_MASS = 0.85


class Oscillator:
    def __init__(self, system: System, motions: Iterable[Motion]) -> None:
        floors = system.structure.floors.each
        heights = np.maximum(floors.elevations - floors.grounds, 0)
        first_moment = floors.masses @ heights
        if not first_moment > 0:
            raise InputError("design_retrofit: no floor above the ground has mass; give the model its masses.")
        second_moment = floors.masses @ heights**2
        self.height = float(second_moment / first_moment)
        angle = system.structure.anatomy.plan.angle
        self.period = max(sway.period for axis in (0, 1) for sway in sway_modes(system, axis, angle=angle))
        spectra = [[_smoothed(motion, axis) for axis in "xy"] for motion in motions]
        self._accelerations = np.max(spectra, axis=0)  # (2 axes, periods)
        self._displacements = self._accelerations * (_PERIODS / (2 * np.pi)) ** 2

    @property
    def bare_drift(self) -> float:
        """The worst drift ratio without dampers, if the building stayed elastic."""
        displacement = np.interp(self.period, _PERIODS, self._displacements.max(axis=0))
        return float(_UNEVEN * displacement / self.height)

    def base_shear_per_mass(self, drift: float) -> Floats:
        """By axis, in m/s²: at the secant period at which the building with dampers has this drift ratio."""
        displacement = drift * self.height / _UNEVEN
        accelerations = []
        for axis in (0, 1):
            rising = np.maximum.accumulate(_REDUCTION * self._displacements[axis])
            period = np.interp(displacement, rising, _PERIODS)
            accelerations.append(np.interp(period, _PERIODS, self._accelerations[axis]))
        return _MODAL_MASS * _REDUCTION * np.array(accelerations)


def _smoothed(motion: Motion, axis: str) -> Floats:
    if axis not in motion:
        return np.zeros(len(_PERIODS))
    spectrum = np.maximum(motion[axis].spectra(_PERIODS).pseudo_acceleration, 1e-12)
    return np.exp(gaussian_filter1d(np.log(spectrum), _SMOOTHING, mode="nearest"))
