"""A yielding zone: fibres of concrete and bars under a plane of strain.

Within a step nothing softens. Strength is taken away only on commit, from the strains that were accepted.
"""

from math import inf
from typing import Any, NamedTuple

import numpy as np
from numpy import uint64

from ...algebra.kernels import inner, keep_scalar
from .fibres import LOOSE, Plane, commit_bars, commit_cracks, commit_crushing, least
from .layout import AXIAL, COLLAPSED, FAILED, FLEXURE, LAP, SOUND, WRECKED, Cells, Fibres
from .strands import strand_stress

_TRACE = 1e-5  # of its linear stiffness, which every row keeps for good, so that none is ever singular
_CRUSHED = 0.08  # the mean shortening at which a zone has collapsed
_LOST = 0.2  # of its strength, when a zone has failed


class _Resultants(NamedTuple):
    """A zone's forces, and their tangents against its strain and its two curvatures."""

    N: float
    My: float
    Mz: float
    k_nn: float
    k_ny: float
    k_nz: float
    k_yy: float
    k_yz: float
    k_zz: float


@inner
def _plane(zone: Any, links: np.ndarray) -> Plane:
    """The trial strain at the centroid, and its slopes along z and -y."""
    n, y, z = links[zone.row], links[zone.row + 1], links[zone.row + 2]
    return (n.d + n.step) / zone.length, (y.d + y.step) / zone.length, (z.d + z.step) / zone.length


@inner
def try_zone(zone: Any, links: np.ndarray, strands: np.ndarray, fibres: Fibres, cells: Cells) -> None:
    """Write the trial forces and the tangent into the zone's three rows."""
    centre, about_y, about_z = _plane(zone, links)
    total = _Resultants(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    first_fibre, first_cell = uint64(zone.first_fibre), uint64(zone.first_cell)
    modulus, debris = zone.modulus, zone.debris
    for n in range(uint64(zone.cells)):
        fibre = first_fibre + n
        y, z, area = fibres.y[fibre], fibres.z[fibre], fibres.area[fibre]
        squeeze = y * about_z - z * about_y - centre
        stress, tangent = _concrete_stress(fibres, fibre, cells, first_cell + n, squeeze, modulus, debris)
        total = _with_fibre(total, y, z, -stress * area, tangent * area)
    for n in range(uint64(zone.first_bar), uint64(zone.first_bar + zone.bars)):
        keep_scalar()
        bar = strands[n]
        area = bar.area * bar.left
        stress, tangent = strand_stress(bar, centre + bar.z * about_y - bar.y * about_z)
        total = _with_fibre(total, bar.y, bar.z, stress * area, tangent * area)
    row, length = zone.row, zone.length
    reply(links[row], total.N, total.k_nn / length, total.k_ny / length, -_CRUSHED * length, inf)
    reply(links[row + 1], total.My, total.k_yy / length, total.k_yz / length, -WRECKED, WRECKED)
    reply(links[row + 2], total.Mz, total.k_zz / length, total.k_nz / length, -WRECKED, WRECKED)


@inner
def _concrete_stress(
    fibres: Fibres, fibre: Any, cells: Cells, cell: Any, squeeze: float, modulus: float, debris: float
) -> tuple[float, float]:
    """The compression and its tangent. It has no branches, so that many fibres are taken at once."""
    slope, strength = fibres.slope[fibre], cells.strength[cell]
    elastic = modulus * (squeeze - cells.plastic[cell])
    hardened = fibres.start[fibre] + slope * squeeze
    sound = _lesser(_lesser((elastic, modulus), (hardened, slope)), (strength, 0.0))

    closing = LOOSE * modulus * (squeeze - cells.gap[cell])
    of_debris = _lesser((least(debris, strength), 0.0), (closing, LOOSE * modulus))
    return _greater(_greater(sound, of_debris), (0.0, 0.0))


@inner
def _lesser(first: tuple[float, float], second: tuple[float, float]) -> tuple[float, float]:
    """Of two stresses, each with its tangent. In a tie it is the first."""
    return second if second[0] < first[0] else first


@inner
def _greater(first: tuple[float, float], second: tuple[float, float]) -> tuple[float, float]:
    return second if second[0] > first[0] else first


@inner
def _with_fibre(total: _Resultants, y: float, z: float, force: float, k: float) -> _Resultants:
    return _Resultants(
        N=total.N + force,
        My=total.My + force * z,
        Mz=total.Mz - force * y,
        k_nn=total.k_nn + k,
        k_ny=total.k_ny + k * z,
        k_nz=total.k_nz - k * y,
        k_yy=total.k_yy + k * z * z,
        k_yz=total.k_yz - k * z * y,
        k_zz=total.k_zz + k * y * y,
    )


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
    rotation_y = y.d + y.step
    rotation_z = z.d + z.step
    # Times the depth, rotations about the two axes can be compared, and a moment becomes a force.
    reach_y = rotation_y * zone.depth[0]
    reach_z = rotation_z * zone.depth[1]
    reach = (reach_y**2 + reach_z**2) ** 0.5
    way = _way(reach_y, reach_z)
    if reach <= 0 or reach < 0.98 * zone.furthest[way]:
        return False
    force = (y.new_force * rotation_y + z.new_force * rotation_z) / reach
    zone.furthest[way] = max(zone.furthest[way], reach)
    zone.strongest[way] = max(zone.strongest[way], force)
    advancing = y.d * y.step + z.d * z.step >= 0
    return advancing and force < (1 - _LOST) * zone.strongest[way]


@inner
def _way(about_y: float, about_z: float) -> int:
    """The nearest of +My, -My, +Mz and -Mz."""
    if abs(about_y) > abs(about_z):
        return int(about_y < 0)
    return 2 + int(about_z < 0)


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
