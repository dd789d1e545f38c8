"""Exact response of linear oscillators to an acceleration that is linear between samples.

With the pole λ = -ζω + iω√(1 - ζ²), the complex state z = v - conj(λ)·u obeys z' = λz - a, so u = Im(z)/Im(λ).
"""

from typing import Any, NamedTuple

import numpy as np

from .._jit import jit
from .._types import Floats

# Sampling a cycle 72 times misses its peak by under 0.1 %.
_PER_CYCLE = 72
# Far below dt the oscillator follows the ground, whose peaks lie on samples.
_MOST_SUBSTEPS = 144


class Peaks(NamedTuple):
    """One value per period."""

    displacement: Floats  # with its sign
    time: Floats  # of that displacement
    velocity: Floats
    acceleration: Floats  # absolute
    energy: Floats  # relative input energy per unit mass at the end


def poles(periods: Floats, damping: float) -> Any:
    return 2 * np.pi / periods * complex(-damping, np.sqrt(1 - damping**2))


def peaks(acceleration: Floats, dt: float, periods: Floats, damping: float) -> Peaks:
    """Peaks over the record's duration, from rest, for positive periods."""
    pole = poles(periods, damping)
    wanted = _PER_CYCLE * dt / periods
    substeps = np.ceil(np.minimum(wanted, _MOST_SUBSTEPS)).astype(np.int64)
    h = dt / substeps
    x = pole * h
    mean = np.expm1(x) / x
    ramp = (mean - 1) / x
    out = np.empty((5, periods.size))
    # A fresh copy, since read-only and strided arrays would each compile the kernel again.
    _march(np.array(acceleration), dt, pole, substeps, np.exp(x), h * (mean - ramp), h * ramp, out)
    return Peaks(*out)


@jit
def _march(a: Floats, dt: float, poles: Any, substeps: Any, decay: Any, old: Any, new: Any, out: Floats) -> None:
    for k in range(poles.size):
        pole, n, e, c0, c1 = poles[k], substeps[k], decay[k], old[k], new[k]
        square, inverse, stiffness = pole * pole, 1 / pole, abs(pole) ** 2
        z = 0j
        u = when = v = total = work = 0.0
        speed = absolute = 0.0  # like the peaks, times Im(λ) until the end
        for i in range(a.size - 1):
            start, rise = z, (a[i + 1] - a[i]) / n
            for j in range(n):
                ground = a[i] + j * rise
                z = e * z - (c0 * ground + c1 * (ground + rise))
                before, after = absolute - ground * pole.imag, (square * z).imag - (ground + rise) * pole.imag
                if before * after < 0:
                    # The velocity turns inside this step; at long periods it is as rough as the ground's.
                    lapse = dt / n * before / (before - after)
                    gained = before * lapse / 2
                    v = max(v, abs(speed + gained))
                    total = max(total, abs(absolute + 2 * pole.real * gained - stiffness * speed * lapse))
                speed, absolute = (pole * z).imag, (square * z).imag
                if abs(z.imag) > abs(u):
                    u, when = z.imag, (i + (j + 1) / n) * dt
                v, total = max(v, abs(speed)), max(total, abs(absolute))
            # -∫a·v dt by parts is ∫a'·u dt - a·u, and the equation of motion gives ∫z dt over the step.
            work += (a[i + 1] - a[i]) / dt * ((z - start + (a[i] + a[i + 1]) * dt / 2) * inverse).imag
        out[0, k], out[1, k], out[2, k] = u / pole.imag, when, v / pole.imag
        out[3, k], out[4, k] = total / pole.imag, (work - a[-1] * z.imag) / pole.imag
