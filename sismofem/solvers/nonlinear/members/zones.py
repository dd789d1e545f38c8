"""A yielding zone: fibres of concrete and bars under a plane of strain.

Within a step nothing softens. Strength is taken away only on commit, from the strains that were accepted.
"""

from math import inf
from typing import Any

import numpy as np
from numpy import uint64

from ...algebra.kernels import inner, keep_scalar
from .fibres import LOOSE, Plane, commit_bars, commit_cracks, commit_crushing, least
from .layout import AXIAL, COLLAPSED, FAILED, FLEXURE, LAP, SOUND, WRECKED, Cells, Fibres
from .strands import strand_stress

_TRACE = 1e-5  # of its linear stiffness, which every row keeps for good, so that none is ever singular
_CRUSHED = 0.08  # the mean shortening at which a zone has collapsed
_LOST = 0.2  # of its strength, when a zone has failed


@inner
def _plane(zone: Any, links: np.ndarray) -> Plane:
    """The trial strain at the centroid, and its slopes along z and -y."""
    n, y, z = links[zone.row], links[zone.row + 1], links[zone.row + 2]
    return (n.d + n.step) / zone.length, (y.d + y.step) / zone.length, (z.d + z.step) / zone.length


@inner
def try_zone(zone: Any, links: np.ndarray, strands: np.ndarray, fibres: Fibres, cells: Cells) -> None:
    """Write the trial forces and the tangent into the zone's three rows."""
    centre, about_y, about_z = _plane(zone, links)
    N = My = Mz = k_nn = k_ny = k_nz = k_yy = k_yz = k_zz = 0.0
    debris = zone.debris
    first_fibre, first_cell, modulus = uint64(zone.first_fibre), uint64(zone.first_cell), zone.modulus
    for n in range(uint64(zone.cells)):
        f, c = first_fibre + n, first_cell + n
        y, z, area, slope, strength = fibres.y[f], fibres.z[f], fibres.area[f], fibres.slope[f], cells.strength[c]
        squeeze = y * about_z - z * about_y - centre
        elastic, hardened = modulus * (squeeze - cells.plastic[c]), fibres.start[f] + slope * squeeze
        stress, tangent = (hardened, slope) if hardened < elastic else (elastic, modulus)
        stress, tangent = (strength, 0.0) if strength < stress else (stress, tangent)
        loose = LOOSE * modulus * (squeeze - cells.gap[c])
        closing = least(debris, strength)
        loose, stiffness = (loose, LOOSE * modulus) if loose < closing else (closing, 0.0)
        stress, tangent = (loose, stiffness) if stress < loose else (stress, tangent)
        stress, tangent = (0.0, 0.0) if stress < 0 else (stress, tangent)
        force, k = -stress * area, tangent * area
        N, My, Mz = N + force, My + force * z, Mz - force * y
        k_nn, k_ny, k_nz = k_nn + k, k_ny + k * z, k_nz - k * y
        k_yy, k_yz, k_zz = k_yy + k * z * z, k_yz - k * z * y, k_zz + k * y * y
    for n in range(uint64(zone.first_bar), uint64(zone.first_bar + zone.bars)):
        keep_scalar()
        bar = strands[n]
        y, z, area = bar.y, bar.z, bar.area * bar.left
        stress, tangent = strand_stress(bar, centre + z * about_y - y * about_z)
        force, k = stress * area, tangent * area
        N, My, Mz = N + force, My + force * z, Mz - force * y
        k_nn, k_ny, k_nz = k_nn + k, k_ny + k * z, k_nz - k * y
        k_yy, k_yz, k_zz = k_yy + k * z * z, k_yz - k * z * y, k_zz + k * y * y
    reply(links[zone.row], N, k_nn / zone.length, k_ny / zone.length, -_CRUSHED * zone.length, inf)
    reply(links[zone.row + 1], My, k_yy / zone.length, k_yz / zone.length, -WRECKED, WRECKED)
    reply(links[zone.row + 2], Mz, k_zz / zone.length, k_nz / zone.length, -WRECKED, WRECKED)


@inner
def reply(row: Any, force: float, tangent: float, coupling: float, low: float, high: float) -> None:
    """Outside ``low`` to ``high`` the wreck is as stiff as at rest, so that a collapse ends in an equilibrium."""
    moved = row.d + row.step
    beyond = moved - min(max(moved, low), high)
    row.new_force = force + row.spring * (_TRACE * moved + beyond)
    row.new_tangent, row.new_coupling = tangent + row.spring * (_TRACE + (beyond != 0)), coupling


@inner
def commit_zone(zone: Any, links: np.ndarray, strands: np.ndarray, fibres: Fibres, cells: Cells, clock: float) -> float:
    """Accept the trial, and weaken what it damaged. Returns the share of the zone's forces that this takes away."""
    plane = _plane(zone, links)
    worn = zone.worn
    steel, state, left, torn = commit_bars(zone, strands, plane)
    acting, stored, inelastic = commit_cracks(zone, fibres, cells, plane)
    dropped = missing = 0.0
    if inelastic or zone.worn > worn:
        dropped, missing, crushed = commit_crushing(zone, fibres, cells, plane)
        state = max(state, crushed)
    acting, dropped, missing = acting + steel.acting, dropped + steel.dropped, missing + steel.missing
    links[zone.row].new_stored = (stored + steel.stored) * zone.length
    zone.compression = max(zone.compression, -links[zone.row].new_force)

    if (_has_weakened(zone, links) and missing > _LOST / 2 * (acting + missing)) or left < 0.5 or torn > 0.5:
        mark(zone, FAILED, LAP if zone.lapped and torn > _LOST else FLEXURE, clock)
    if plane[0] < -_CRUSHED:
        mark(zone, COLLAPSED, AXIAL, clock)
    if max(abs(plane[1]), abs(plane[2])) * zone.length > WRECKED:
        mark(zone, COLLAPSED, FLEXURE, clock)
    mark(zone, state, SOUND, clock)
    return dropped / acting if acting > 0 else 0.0


@inner
def _has_weakened(zone: Any, links: np.ndarray) -> bool:
    """Whether it is turning further than ever that way, against much less than it once resisted."""
    y, z = links[zone.row + 1], links[zone.row + 2]
    rotation_y, rotation_z = y.d + y.step, z.d + z.step
    # Times the depth, rotations about the two axes can be compared, and a moment becomes a force.
    reach_y, reach_z = rotation_y * zone.depth[0], rotation_z * zone.depth[1]
    reach = (reach_y**2 + reach_z**2) ** 0.5
    way = int(reach_y < 0) if abs(reach_y) > abs(reach_z) else 2 + int(reach_z < 0)
    if reach <= 0 or reach < 0.98 * zone.furthest[way]:
        return False
    force = (y.new_force * rotation_y + z.new_force * rotation_z) / reach
    zone.furthest[way] = max(zone.furthest[way], reach)
    zone.strongest[way] = max(zone.strongest[way], force)
    advancing = y.d * y.step + z.d * z.step >= 0
    return advancing and force < (1 - _LOST) * zone.strongest[way]


@inner
def mark(zone: Any, state: int, mode: int, clock: float) -> None:
    """Damage only grows, and the first way of failing is the one that counts."""
    if state > zone.state:
        zone.state = state
        for each in range(state + 1):
            if zone.reached[each] == inf:
                zone.reached[each] = clock
    if zone.mode == SOUND:
        zone.mode = mode
