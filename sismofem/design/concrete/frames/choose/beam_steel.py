"""The steel that each face of a beam needs, by a closed form. Arrays (n, 4) are as in beam_bars.py."""

import numpy as np

from ....._types import Floats, Ints
from .....codes.en1992 import beams as en1992
from ..check.beam_detailing import least_steel
from ..demands.beams import Beams
from ..demands.stations import MY, MZ, N, T

_LARGEST_MU = 0.29  # M/(b·d²·fcd) at x/d = 0.45, past which compression bars take the rest
_BLOCK = 1.028  # The parabola-rectangle law gives μ = ω·(1 − _BLOCK·ω/2).
_FREE_SIDEWAYS = 0.002  # of b·h·fcd: the pull from Mz that the bars take without help
_ALIKE = 1.15  # Spans share bars where none then has this much more than it needs.
_MIRROR = [2, 1, 0, 3]  # the faces of a span, from its other end


def in_zones(values: Floats, zones: Ints) -> Floats:
    """(..., n, 3): the largest of each zone, from (..., n, stations)."""
    return np.stack([np.where(zones == zone, values, 0).max(axis=-1) for zone in range(3)], axis=-1)


def steel_needed(beams: Beams) -> Floats:
    """At the nominal depth."""
    web = beams.nominal_web
    d = web.h - web.inset
    seismic = beams.job.forces.seismic[:, None, None]
    fcd, fyd = beams.grades.fcd(seismic), beams.grades.fyd(seismic)
    pull = _from_bending(beams, fcd) + _from_other_forces(beams, fcd) / 2
    top, bottom = (pull / fyd).max(axis=1)

    arm_of_tie = en1992.deep_beam_lever_arm(beams.span, web.h, d)
    tie = beams.deep * beams.span_moment / arm_of_tie / beams.grades.fyd()
    bottom = np.maximum(bottom.max(axis=1, keepdims=True), tie)
    needed = np.hstack([in_zones(top, beams.bar_zones), bottom])
    for limit in least_steel(beams, d, placed=0.0):
        needed = np.maximum(needed, limit.demand * limit.when)
    return needed


def _from_bending(beams: Beams, fcd: Floats) -> Floats:
    """(top and bottom, combinations, n, stations): the force in the bars, in tension or in compression."""
    web = beams.nominal_web
    d = web.h - web.inset
    hogging, sagging = beams.loading.high(MY), -beams.loading.low(MY)
    moments = np.maximum([hogging, sagging], 0)
    unit = web.b * d**2 * fcd
    mu = np.minimum(moments / unit, _LARGEST_MU)
    omega = (1 - np.sqrt(1 - 2 * _BLOCK * mu)) / _BLOCK

    beyond_concrete = moments - mu * unit
    couple = beyond_concrete / (d - web.inset)
    tension = omega * unit / d + couple
    compression = couple[::-1]
    return np.maximum(tension, compression)


def _from_other_forces(beams: Beams, fcd: Floats) -> Floats:
    """The pull of N, T and Mz on both faces together."""
    loading, web = beams.loading, beams.nominal_web
    axial = loading.high(N) + web.pull(loading.size(T), beams.flattest)
    sideways = loading.size(MZ) / (web.b - web.inset)
    free = _FREE_SIDEWAYS * web.b * web.h * fcd
    return np.maximum(axial, 0) + np.maximum(sideways - free, 0)


def shared(beams: Beams, needed: Floats) -> Floats:
    """What each needs, raised to that of a heavier one that is alike in size, span and needs."""
    traits = np.column_stack([beams.b, beams.h, np.round(beams.clear + 1e-4, 1), beams.grades.index])
    kinds = np.unique(traits, axis=0, return_inverse=True)[1].ravel()
    found, logs = needed.copy(), np.log(needed)
    for kind in range(kinds.max() + 1):
        rows = np.flatnonzero(kinds == kind)
        waiting = rows[np.argsort(-needed[rows].sum(axis=1), kind="stable")]
        while len(waiting):
            # A span and its mirror image are alike, so nothing depends on which way the building faces.
            leader = logs[waiting[0]]
            direct = np.abs(logs[waiting] - leader).max(axis=1)
            mirrored = np.abs(logs[waiting][:, _MIRROR] - leader).max(axis=1)
            alike = np.minimum(direct, mirrored) <= np.log(_ALIKE)
            group, turned = waiting[alike], (mirrored < direct - 1e-6)[alike, None]
            facing = np.where(turned, needed[group][:, _MIRROR], needed[group])
            heaviest = facing.max(axis=0)
            if abs(leader[0] - leader[2]) < 1e-6:
                heaviest = np.maximum(heaviest, heaviest[_MIRROR])
            found[group] = np.where(turned, heaviest[_MIRROR], heaviest)
            waiting = waiting[~alike]
    return found
