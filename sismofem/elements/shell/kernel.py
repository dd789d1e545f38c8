"""Stiffness of flat shells. docs/methods/shells.md gives the formulation and its references.

Each part lists its weighted strains as the rows of a matrix R, so that its stiffness is R'R. Columns go
corner by corner: u, v, θz for the membrane and w, θx, θy for the plate. The kernels share one file, and use
scalar loops, because that keeps the compiled cache valid and compilation short.
"""

from math import sqrt

import numpy as np

from ..._jit import jit
from ..._types import Bools, Floats, Ints
from .shapes import CORNER_R, CORNER_S, EDGE_BULGE, GAUSS, N_R, N_S, P_R, P_S, W_R, W_S, N

# Felippa's β1 to β9 for the optimal membrane triangle.
_BETA = np.array([[1.0, 2.0, 1.0], [0.0, 1.0, -1.0], [-1.0, -1.0, -2.0]])


@jit
def _inverse_jacobian(xy: Floats, table: Floats, point: int) -> tuple[float, float, float, float, float]:
    """∂r/∂x, ∂s/∂x, ∂r/∂y, ∂s/∂y and the determinant."""
    xr = yr = xs = ys = 0.0
    for i in range(4):
        xr += table[point, N_R, i] * xy[i, 0]
        yr += table[point, N_R, i] * xy[i, 1]
        xs += table[point, N_S, i] * xy[i, 0]
        ys += table[point, N_S, i] * xy[i, 1]
    det = xr * ys - xs * yr
    return ys / det, -yr / det, -xs / det, xr / det, det


@jit
def _add_gradient(
    R: Floats, row: int, column: int, ux: float, uy: float, vx: float, vy: float, bulk: float, shear: float
) -> None:
    """Dilatation and the two distortions, which uncouple the plane-stress energy."""
    R[row, column] += bulk * (ux + vy)
    R[row + 1, column] += shear * (ux - vy)
    R[row + 2, column] += shear * (uy + vx)


@jit
def _membrane_quadrilateral(xy: Floats, table: Floats, nu: float, drill: float, spread: float, R: Floats) -> None:
    """Bilinear field with four incompatible modes (columns 12 to 15) and a Hughes-Brezzi drilling term."""
    xr = yr = xs = ys = 0.0
    for i in range(4):
        xr += CORNER_R[i] * xy[i, 0] / 4
        yr += CORNER_R[i] * xy[i, 1] / 4
        xs += CORNER_S[i] * xy[i, 0] / 4
        ys += CORNER_S[i] * xy[i, 1] / 4
    area = 4 * (xr * ys - xs * yr)
    mean = sqrt((1 - drill) * (1 - nu) / 2 / area) if drill < 1 else 0.0
    for p in range(4):
        rx, sx, ry, sy, det = _inverse_jacobian(xy, table, p)
        bulk, shear = sqrt(det * (1 + nu) / 2), sqrt(det * (1 - nu) / 2)
        local, couple = shear * sqrt(drill), shear * sqrt(spread)
        for i in range(6):
            if i < 4:
                column = 3 * i
                dx = rx * table[p, N_R, i] + sx * table[p, N_S, i]
                dy = ry * table[p, N_R, i] + sy * table[p, N_S, i]
                R[6 * p + 3, column + 2] = local * table[p, N, i]
                R[6 * p + 4, column + 2] = couple * dx
                R[6 * p + 5, column + 2] = couple * dy
                R[24, column] += mean * det * dy / 2
                R[24, column + 1] -= mean * det * dx / 2
                R[24, column + 2] += mean * det * table[p, N, i]
            else:
                # The centre's Jacobian gives these modes zero mean strain, as the patch test needs.
                column = 4 + 2 * i
                r = GAUSS * CORNER_R[p] / det if i == 4 else 0.0
                s = GAUSS * CORNER_S[p] / det if i == 5 else 0.0
                dx, dy = ys * r - yr * s, xr * s - xs * r
            _add_gradient(R, 6 * p, column, dx, dy, 0.0, 0.0, bulk, shear)
            _add_gradient(R, 6 * p, column + 1, 0.0, 0.0, dx, dy, bulk, shear)
            R[6 * p + 3, column] = local * dy / 2
            R[6 * p + 3, column + 1] = -local * dx / 2


@jit
def _twice_area(xy: Floats) -> float:
    """Of a triangle."""
    first_x, first_y = _edge(xy, 0, 1)
    second_x, second_y = _edge(xy, 0, 2)
    return first_x * second_y - second_x * first_y


@jit
def _edge(xy: Floats, start: int, stop: int) -> tuple[float, float]:
    return xy[stop, 0] - xy[start, 0], xy[stop, 1] - xy[start, 1]


@jit
def _opposite_edge(xy: Floats, corner: int) -> tuple[float, float]:
    return _edge(xy, (corner + 1) % 3, (corner + 2) % 3)


@jit
def _slope(xy: Floats, corner: int, area: float) -> tuple[float, float]:
    """∇N of a triangle's corner."""
    along_x, along_y = _opposite_edge(xy, corner)
    return -along_y / (2 * area), along_x / (2 * area)


@jit
def _add_dyad(
    R: Floats, row: int, column: int, a: tuple[float, float], b: tuple[float, float], bulk: float, shear: float
) -> None:
    """A displacement gradient a·bᵀ."""
    ax, ay = a
    bx, by = b
    _add_gradient(R, row, column, ax * bx, ax * by, ay * bx, ay * by, bulk, shear)


@jit
def _membrane_triangle(xy: Floats, bulges: Bools, nu: float, spread: float, R: Floats) -> None:
    """The optimal ANDES triangle, with straight edges wherever no other triangle bulges to match.

    Rows 0 to 2 are its mean strain, 3 to 11 the higher-order strains, and 12 and 13 the gradient of θz.
    """
    area = _twice_area(xy) / 2
    bulk = sqrt(area * (1 + nu) / 2)
    shear = sqrt(area * (1 - nu) / 2)
    couple = shear * sqrt(spread)
    for corner in range(3):
        u, v, turn = 3 * corner, 3 * corner + 1, 3 * corner + 2
        dx, dy = _slope(xy, corner, area)
        _add_gradient(R, 0, u, dx, dy, 0.0, 0.0, bulk, shear)
        _add_gradient(R, 0, v, 0.0, 0.0, dx, dy, bulk, shear)
        if bulges[corner]:
            _add_bulge(xy, corner, area, bulk, shear, R)
        _add_higher_order(xy, corner, area, nu, bulk, shear, R)
        R[12, turn] = couple * dx
        R[13, turn] = couple * dy
    _take_out_mean_turn(xy, area, R)


@jit
def _add_bulge(xy: Floats, edge: int, area: float, bulk: float, shear: float, R: Floats) -> None:
    """The mean strain from an edge that bows as its two corners turn against each other."""
    stop = (edge + 1) % 3
    normal = _slope(xy, (edge + 2) % 3, area)
    size = EDGE_BULGE * area / 3
    _add_dyad(R, 0, 3 * stop + 2, normal, normal, size * bulk, size * shear)
    _add_dyad(R, 0, 3 * edge + 2, normal, normal, -size * bulk, -size * shear)


@jit
def _add_higher_order(xy: Floats, edge: int, area: float, nu: float, bulk: float, shear: float, R: Floats) -> None:
    """The strain that stretches this edge alone, at the middle of each edge, for a unit turn of each corner."""
    at_start = _slope(xy, edge, area)
    at_stop = _slope(xy, (edge + 1) % 3, area)
    beta_0 = max(0.5 - 2 * nu * nu, 0.01)
    scale = -sqrt(0.75 * beta_0) * area / 3
    for point in range(3):
        for corner in range(3):
            beta = _beta(edge, corner, point) + _beta(edge, corner, (point + 1) % 3)
            size = scale * beta
            _add_dyad(R, 3 + 3 * point, 3 * corner + 2, at_start, at_stop, size * bulk, size * shear)


@jit
def _beta(edge: int, corner: int, at_corner: int) -> float:
    return _BETA[(edge + 3 - at_corner) % 3, (corner + 3 - at_corner) % 3]


@jit
def _take_out_mean_turn(xy: Floats, area: float, R: Floats) -> None:
    """The higher-order rows measure each corner's turn from that of the whole triangle."""
    for row in range(3, 12):
        of_turns = R[row, 2] + R[row, 5] + R[row, 8]
        share = of_turns / (4 * area)
        for corner in range(3):
            along_x, along_y = _opposite_edge(xy, corner)
            R[row, 3 * corner] = share * along_x
            R[row, 3 * corner + 1] = share * along_y


@jit
def _plate(xy: Floats, table: Floats, nu: float, flexibility: float, edges: Floats, R: Floats) -> None:
    """DKMQ or DKMT for a unit D. ``flexibility`` is 12 D / (κ G t), times ``edges`` along each; zero is thin.

    Each point has three rows of curvature, and then two of transverse shear.
    """
    corners = len(table)
    for point in range(corners):
        row = 5 * point
        rx, sx, ry, sy, det = _inverse_jacobian(xy, table, point)
        inverse = rx, sx, ry, sy
        weight = det if corners == 4 else det / 6
        bulk = sqrt(weight * (1 + nu) / 2)
        shear = sqrt(weight * (1 - nu) / 2)
        transverse = sqrt(12 * flexibility * weight)
        for i in range(corners):
            dx, dy = _on_xy(inverse, table[point, N_R, i], table[point, N_S, i], 1.0)
            _add_gradient(R, row, 3 * i + 1, 0.0, 0.0, -dx, -dy, bulk, shear)
            _add_gradient(R, row, 3 * i + 2, dx, dy, 0.0, 0.0, bulk, shear)

            # The gap of the edge from i to j, ∫(∂w/∂s + βs) ds, is shared between a rotation bubble and shear strain.
            j = i + 1 if i + 1 < corners else 0
            edge = _edge(xy, i, j)
            ex, ey = edge
            share = 1 / (ex * ex + ey * ey + flexibility * edges[i])
            bubble = _on_xy(inverse, table[point, P_R, i], table[point, P_S, i], -1.5 * share)
            in_shear = transverse * edges[i] * share
            wx, wy = _on_xy(inverse, table[point, W_R, i], table[point, W_S, i], in_shear)
            for end in range(2):
                for dof in range(3):
                    gap = _gap(edge, end, dof)
                    column = 3 * (j if end else i) + dof
                    _add_dyad(R, row, column, edge, bubble, gap * bulk, gap * shear)
                    R[row + 3, column] += gap * wx
                    R[row + 4, column] += gap * wy


@jit
def _on_xy(inverse: tuple[float, float, float, float], on_r: float, on_s: float, scale: float) -> tuple[float, float]:
    """A gradient along r and s, as one along x and y, times ``scale``."""
    rx, sx, ry, sy = inverse
    along_x = rx * on_r + sx * on_s
    along_y = ry * on_r + sy * on_s
    return scale * along_x, scale * along_y


@jit
def _gap(edge: tuple[float, float], end: int, dof: int) -> float:
    """For a unit of w, θx or θy at one end of the edge."""
    if dof == 0:
        return 2.0 * end - 1
    return -edge[1] / 2 if dof == 1 else edge[0] / 2


@jit
def _mix(R: Floats, first: int, step: int, points: int, W: Floats) -> None:
    """Turn three rows at each point, weighted for an isotropic shell, into those of a directional one."""
    for point in range(points):
        row = first + step * point
        for column in range(16):
            a, b, c = R[row, column], R[row + 1, column], R[row + 2, column]
            for k in range(3):
                R[row + k, column] = W[k, 0] * a + W[k, 1] * b + W[k, 2] * c


@jit
def _add_stiffness(R: Floats, size: int, scale: float, T: Floats, K: Floats, KT: Floats, out: Floats) -> None:
    """Add scale·T'(R'R)T, with columns 12 to ``size`` condensed out, and clear R for the next part."""
    for a in range(16):
        for b in range(16):
            K[a, b] = 0.0
    for row in range(len(R)):
        for a in range(size):
            value = R[row, a]
            if value != 0:
                for b in range(16):
                    K[a, b] += value * R[row, b]
        for b in range(16):
            R[row, b] = 0.0
    for last in range(size - 1, 11, -1):
        for a in range(last):
            value = K[a, last] / K[last, last]
            for b in range(16):
                K[a, b] -= value * K[last, b]
    for a in range(12):
        for i in range(4):
            k0, k1, k2 = K[a, 3 * i], K[a, 3 * i + 1], K[a, 3 * i + 2]
            for d in range(6):
                KT[a, 6 * i + d] = k0 * T[i, 0, d] + k1 * T[i, 1, d] + k2 * T[i, 2, d]
    for i in range(4):
        for a in range(3):
            for d in range(6):
                value = scale * T[i, a, d]
                if value != 0:
                    for b in range(24):
                        out[6 * i + d, b] += value * KT[3 * i + a, b]


@jit
def quadrilaterals(
    ids: Ints,
    xy: Floats,
    T: Floats,
    properties: Floats,
    mixers: Floats,
    table: Floats,
    R: Floats,
    K: Floats,
    KT: Floats,
    out: Floats,
) -> None:
    """``mixers`` is ``Directional.mixers``, or empty when every shell is isotropic."""
    for e in ids:
        nu = properties[e, 2]
        _membrane_quadrilateral(xy[e], table, nu, properties[e, 4], properties[e, 5], R)
        if len(mixers):
            _mix(R, 0, 6, 4, mixers[e, 0])
        _add_stiffness(R, len(K), properties[e, 0], T[e, 0], K, KT, out[e])
        _plate(xy[e], table, nu, properties[e, 3], properties[e, 6:], R)
        if len(mixers):
            _mix(R, 0, 5, 4, mixers[e, 1])
            _mix(R, 2, 5, 4, mixers[e, 2])
        _add_stiffness(R, len(KT), properties[e, 1], T[e, 1], K, KT, out[e])


@jit
def triangles(
    ids: Ints,
    xy: Floats,
    T: Floats,
    properties: Floats,
    mixers: Floats,
    table: Floats,
    R: Floats,
    K: Floats,
    KT: Floats,
    out: Floats,
    bulges: Bools,
) -> None:
    for e in ids:
        nu = properties[e, 2]
        _membrane_triangle(xy[e], bulges[e], nu, properties[e, 5], R)
        if len(mixers):
            _mix(R, 0, 3, 4, mixers[e, 0])
        _add_stiffness(R, len(KT), properties[e, 0], T[e, 0], K, KT, out[e])
        _plate(xy[e], table, nu, properties[e, 3], properties[e, 6:], R)
        if len(mixers):
            _mix(R, 0, 5, 3, mixers[e, 1])
            _mix(R, 2, 5, 3, mixers[e, 2])
        _add_stiffness(R, len(KT), properties[e, 1], T[e, 1], K, KT, out[e])
