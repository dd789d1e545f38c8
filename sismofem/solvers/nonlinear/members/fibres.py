"""What a commit does to a zone's fibres: bars tire and tear, cracks fill with debris, and concrete crushes."""

from typing import Any, NamedTuple

import numpy as np
from numpy import uint64

from ...algebra.kernels import inner, keep_scalar
from .layout import CRACKED, INTACT, SPALLED, YIELDED, Cells, Fibres
from .strands import aim_strand, commit_strand

_TORN, _TEARING = 0.02, 0.1  # the strain over which a torn bar or a lap lets go, and the share that it keeps
_SPALLED = 0.75  # of a fibre's strength
LOOSE = 0.05  # the stiffness of debris, over that of concrete
Plane = tuple[float, float, float]


class Sums(NamedTuple):
    """Over fibres, without sign."""

    acting: float  # their forces
    dropped: float  # what this commit takes from those
    missing: float  # what damage had taken before
    stored: float  # energy, for a unit length


@inner
def commit_bars(zone: Any, strands: np.ndarray, plane: Plane) -> tuple[Sums, int, float, float]:
    """Returns also their state, the share of their area that is left, and the most that any has lost by tearing."""
    centre, about_y, about_z = plane
    acting = dropped = missing = stored = area = area_left = torn = damage = 0.0
    state, compliance = INTACT, 1 / strands[zone.first_bar].modulus
    for n in range(uint64(zone.first_bar), uint64(zone.first_bar + zone.bars)):
        keep_scalar()
        bar = strands[n]
        strain, stress, reach, left = bar.strain, bar.stress, bar.most - bar.least, bar.left
        commit_strand(bar, centre + bar.z * about_y - bar.y * about_z)
        if max(bar.most, -bar.least) * bar.modulus > bar.fy:
            aim_strand(bar, zone.reloading * zone.fullness)
            # Fatigue after Coffin and Manson, with the range of strain so far for the size of each cycle.
            plastic = abs(bar.strain - strain - (bar.stress - stress) * compliance)
            bar.damage += (plastic > 1e-12) * plastic * (reach + bar.most - bar.least) / (2 * zone.endurance**2)
            holding = max(1 - max(bar.most - bar.fy * compliance - zone.tear, 0.0) / _TORN, _TEARING)
            bar.left = holding * max(1 / (1 + bar.damage**2), _TEARING)
            state, torn = YIELDED, max(torn, 1 - holding)
        elif bar.strain > zone.cracking:
            state = max(state, CRACKED)
        force = bar.area * abs(bar.stress)
        acting += force * left
        dropped += force * (left - bar.left)
        missing += force * (1 - left)
        stored += force * left * abs(bar.stress)
        area, area_left, damage = area + bar.area, area_left + bar.area * bar.left, damage + bar.area * bar.damage
    zone.worn = zone.wear * damage / area
    return Sums(acting, dropped, missing, stored * compliance / 2), state, area_left / area, torn


@inner
def commit_cracks(zone: Any, fibres: Fibres, cells: Cells, plane: Plane) -> tuple[float, float, bool]:
    """Returns the concrete's force, its energy for a unit length, and whether any is past its elastic limit."""
    first_fibre, first_cell, modulus = uint64(zone.first_fibre), uint64(zone.first_cell), zone.modulus
    acting = stored = excess = 0.0
    debris = zone.debris
    give = 1 / (LOOSE * modulus)
    for n in range(uint64(zone.cells)):
        f, c = first_fibre + n, first_cell + n
        squeeze = _squeeze(fibres, f, plane)
        strength = cells.strength[c]
        elastic = _most(modulus * (squeeze - cells.plastic[c]), 0.0)
        hardened = fibres.start[f] + fibres.slope[f] * squeeze
        stress = _most(least(least(elastic, hardened), strength), 0.0)
        force = fibres.area[f] * stress
        acting += force
        stored += force * stress
        excess += elastic - stress
        # The debris is pushed aside once it bears all it can, and falls into a crack that opens.
        pushed_aside = squeeze - give * least(debris, strength)
        cells.gap[c] = least(_most(cells.gap[c], pushed_aside), squeeze)
    return acting, stored / (2 * modulus), excess > 0


@inner
def commit_crushing(zone: Any, fibres: Fibres, cells: Cells, plane: Plane) -> tuple[float, float, int]:
    """Returns the force that the concrete loses now, that which it lacks already, and its state."""
    first_fibre, first_cell, modulus = uint64(zone.first_fibre), uint64(zone.first_cell), zone.modulus
    dropped, missing, state = 0.0, 0.0, INTACT
    for n in range(uint64(zone.cells)):
        keep_scalar()
        f, c = first_fibre + n, first_cell + n
        squeeze = _squeeze(fibres, f, plane)
        if squeeze <= cells.plastic[c]:
            continue
        peak, elastic = fibres.peak[f], modulus * (squeeze - cells.plastic[c])
        stress = min(elastic, fibres.start[f] + fibres.slope[f] * squeeze, cells.strength[c])
        cells.plastic[c] += (elastic - stress) / modulus
        beyond = max(cells.plastic[c] - fibres.peak_strain[f], 0.0)
        strength = peak * max(1 - zone.worn - fibres.softening[f] * beyond, fibres.residual[f])
        cells.strength[c] = strength
        dropped += fibres.area[f] * max(stress - strength, 0.0)
        missing += fibres.area[f] * (peak - strength) * (stress >= strength)
        state = max(state, SPALLED if strength < _SPALLED * peak else YIELDED if beyond else INTACT)
    return dropped, missing, state


@inner
def _squeeze(fibres: Fibres, fibre: Any, plane: Plane) -> float:
    centre, about_y, about_z = plane
    return fibres.y[fibre] * about_z - fibres.z[fibre] * about_y - centre


@inner
def _most(a: float, b: float) -> float:
    """Without the care for NaN that keeps ``max`` from being one vector instruction."""
    return a if a > b else b


@inner
def least(a: float, b: float) -> float:
    return a if a < b else b
