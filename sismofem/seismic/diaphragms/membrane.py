"""A floor in its own plane, as a coarse grid of rectangles in plane stress. It serves for an estimate."""

from collections.abc import Sequence

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.linalg import spsolve

from ..._types import Floats, Ints

_E, _NU = 30e6, 0.2  # of any concrete, as nearly as an estimate needs
_G = _E / (2 * (1 + _NU))
_CELLS = 20  # along the floor, besides those that its corners add
_MOST_CORNER_LINES = 24
_VOID = 1e-7  # m: the thickness given to holes, which keeps the equations regular
_CORNERS = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])


class Membrane:
    """``slabs`` are shapes, each with its thickness. The grid follows the axes of their coordinates."""

    def __init__(self, slabs: Sequence[tuple[shapely.Geometry, float]]) -> None:
        corners = shapely.get_coordinates([shape for shape, _ in slabs])
        cell = np.ptp(corners, axis=0).max() / _CELLS
        xs = _grid_lines(corners[:, 0], cell)
        ys = _grid_lines(corners[:, 1], cell)
        self.points: Floats = np.stack(np.meshgrid(xs, ys, indexing="ij"), axis=-1).reshape(-1, 2)
        self._cells = _cells(len(xs), len(ys))

        low = self.points[self._cells[:, 0]]
        high = self.points[self._cells[:, 2]]
        self._sizes = high - low
        thickness = _thickness(slabs, centres=(low + high) / 2, sizes=self._sizes)
        self._solid_areas = np.prod(self._sizes, axis=1) * (thickness > 0)
        self.areas = self._on_points(self._solid_areas)
        self._K = self._assembled(np.maximum(thickness, _VOID))

    def _assembled(self, thickness: Floats) -> sparse.csc_array:
        of_cells = thickness[:, None, None] * _stiffness(self._sizes)
        dofs = (2 * self._cells[:, :, None] + [0, 1]).reshape(-1, 8)
        rows = np.repeat(dofs, 8, axis=1).ravel()
        columns = np.tile(dofs, 8).ravel()
        size = 2 * len(self.points)
        return sparse.csc_array((of_cells.ravel(), (rows, columns)), (size, size))

    def _on_points(self, of_cells: Floats) -> Floats:
        """A quarter of each cell's goes to each corner."""
        return np.bincount(self._cells.ravel(), np.repeat(of_cells / 4, 4), len(self.points)).astype(float)

    def rotations(self, displacements: Floats) -> Floats:
        """(points,): the mean of the slab around each."""
        u, v = np.moveaxis(displacements[self._cells], 2, 0)
        dv_dx = v @ _CORNERS[:, 0] / (2 * self._sizes[:, 0])
        du_dy = u @ _CORNERS[:, 1] / (2 * self._sizes[:, 1])
        return self._on_points(self._solid_areas * (dv_dx - du_dy) / 2) / np.maximum(self.areas, 1e-300)

    def stiffness_against(self, displacements: Floats) -> float:
        """uᵀ·K·u, twice the strain energy."""
        return float(displacements.ravel() @ self._K @ displacements.ravel())

    def nearest(self, places: Floats) -> Ints:
        """The point of the slab that is nearest to each place."""
        solid = np.flatnonzero(self.areas)
        x, y = self.points[solid].T
        distances = (places[:, :1] - x) ** 2 + (places[:, 1:] - y) ** 2
        return solid[distances.argmin(axis=1)]

    def balanced(self, forces: Floats) -> Floats:
        """Forces (points, 2), with those of an even mass that bring them into equilibrium."""
        x, y = (self.points - np.average(self.points, axis=0, weights=self.areas)).T
        torque = x @ forces[:, 1] - y @ forces[:, 0]
        turning = torque / (self.areas @ (x**2 + y**2)) * np.column_stack([-y, x])
        return forces - self.areas[:, None] * (forces.sum(axis=0) / self.areas.sum() + turning)

    def displacements(self, forces: Floats, springs: Floats) -> Floats:
        """Under forces (loads, points, 2), on springs (points, 2)."""
        steadying = 1e-9 * springs.sum() * np.repeat(self.areas / self.areas.sum(), 2)
        K = self._K + sparse.diags_array(springs.ravel() + steadying)
        solved = spsolve(K.tocsc(), forces.reshape(len(forces), -1).T, permc_spec="MMD_AT_PLUS_A")
        return np.reshape(solved.T, forces.shape)


def cantilever_flexibility(length: float, width: float, thickness: float) -> float:
    """m/kN at the tip of a plain rectangle, in bending and shear."""
    return 4 * length**3 / (_E * thickness * width**3) + 1.2 * length / (_G * thickness * width)


def _cells(along: int, across: int) -> Ints:
    """(cells, 4): the numbers of their points, anticlockwise."""
    numbers = np.arange(along * across).reshape(along, across)
    corners = numbers[:-1, :-1], numbers[1:, :-1], numbers[1:, 1:], numbers[:-1, 1:]
    return np.stack(corners, axis=-1).reshape(-1, 4)


def _thickness(slabs: Sequence[tuple[shapely.Geometry, float]], centres: Floats, sizes: Floats) -> Floats:
    """Of each cell, from four points within it."""
    x, y = (centres[:, None] + sizes[:, None] * _CORNERS / 4).T
    of_slabs = [depth * shapely.contains_xy(shape, x, y).mean(axis=0) for shape, depth in slabs]
    return np.max(of_slabs, axis=0)


def _grid_lines(corners: Floats, cell: float) -> Floats:
    """Through the corners, unless there are as many as a curve has, and at most a ``cell`` apart."""
    marks = np.unique(corners.round(2))
    if len(marks) > _MOST_CORNER_LINES:
        marks, cell = marks[[0, -1]], cell / 2
    counts = np.ceil(np.diff(marks) / cell - 1e-6).astype(int)
    parts = [np.linspace(a, b, n, endpoint=False) for a, b, n in zip(marks, marks[1:], counts, strict=False)]
    return np.concatenate([*parts, marks[-1:]])


def _stiffness(sizes: Floats) -> Floats:
    """(cells, 8, 8) for a unit thickness. Shear is taken at the centre alone, or a narrow strip could not bend."""
    shear = _strains(sizes, 0.0, 0.0)[:, 2:]
    stiffness = _G * shear.mT @ shear
    moduli = _E / (1 - _NU**2) * np.array([[1, _NU], [_NU, 1]])
    for xi, eta in _CORNERS / np.sqrt(3):  # Gauss points
        direct = _strains(sizes, xi, eta)[:, :2]
        stiffness += direct.mT @ moduli @ direct / 4
    areas = np.prod(sizes, axis=1)
    return stiffness * areas[:, None, None]


def _strains(sizes: Floats, xi: float, eta: float) -> Floats:
    """(cells, 3, 8): εx, εy and γ at a point (ξ, η), for a unit u and v of each corner."""
    corner_xi, corner_eta = _CORNERS.T
    d_dx = corner_xi * (1 + corner_eta * eta) / (2 * sizes[:, :1])
    d_dy = corner_eta * (1 + corner_xi * xi) / (2 * sizes[:, 1:])
    u, v = slice(0, None, 2), slice(1, None, 2)
    strains = np.zeros((len(sizes), 3, 8))
    strains[:, 0, u] = d_dx
    strains[:, 1, v] = d_dy
    strains[:, 2, u] = d_dy
    strains[:, 2, v] = d_dx
    return strains
