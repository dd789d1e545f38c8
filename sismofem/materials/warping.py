"""Section properties of any polygon: moments of area exactly, torsion and shear by quadratic finite elements."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
import shapely
import skfem
from scipy.sparse.linalg import splu

from .._types import Floats
from ..errors import InputError

Ring = tuple[tuple[float, float], ...]
_TRIANGLES = 400


def _mesh(polygon: shapely.Polygon) -> skfem.MeshTri:
    thickness = 2 * polygon.area / polygon.length
    fenced = polygon.segmentize(max(thickness, polygon.length / 2000))
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(fenced))
    corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3]
    points, index = np.unique(corners.reshape(-1, 2), axis=0, return_inverse=True)
    mesh = skfem.MeshTri(points.T.copy(), index.reshape(-1, 3).T.copy()).refined()
    while mesh.nelements < _TRIANGLES:
        mesh = mesh.refined()
    return mesh


@lru_cache(maxsize=128)
def properties(outline: Ring, holes: tuple[Ring, ...]) -> tuple[tuple[float, float], tuple[float, ...]]:
    """The centroid, and A, Iy, Iz, J, Asy, Asz, Iyz. Shear areas are those of equal energy with ν = 0."""
    polygon = shapely.Polygon(outline, holes)
    if not polygon.is_valid or polygon.area == 0:
        raise InputError(
            f"Section.polygon: the outline is not a simple shape ({shapely.is_valid_reason(polygon)}); "
            "list its corners in order, with any holes inside it."
        )
    centre = polygon.centroid.x, polygon.centroid.y
    centred = shapely.transform(polygon, lambda points: points - centre)
    basis = skfem.Basis(_mesh(centred), skfem.ElementTriP2())
    y, z = np.array(basis.global_coordinates())
    Iy = float(np.sum(z * z * basis.dx))
    Iz = float(np.sum(y * y * basis.dx))
    Iyz = float(np.sum(y * z * basis.dx))

    poisson = _Poisson(basis)
    J = Iy + Iz - poisson.energy(lambda v, _: z * v.grad[0] - y * v.grad[1])
    determinant = Iy * Iz - Iyz**2
    Asy = determinant**2 / poisson.energy(lambda v, _: (Iy * y - Iyz * z) * v)
    Asz = determinant**2 / poisson.energy(lambda v, _: (Iz * z - Iyz * y) * v)
    if abs(Iyz) <= 1e-12 * (Iy + Iz):
        Iyz = 0.0
    return centre, (polygon.area, Iy, Iz, J, Asy, Asz, Iyz)


class _Poisson:
    """The equation of a section's warping, with free edges. Its solutions are only defined up to a constant."""

    def __init__(self, basis: skfem.Basis) -> None:
        self._basis = basis
        laplace = skfem.BilinearForm(lambda u, v, _: (u.grad * v.grad).sum(axis=0))
        self._factor = splu(laplace.assemble(basis)[1:, 1:].tocsc())

    def energy(self, load: Callable[[Any, Any], Any]) -> float:
        forces: Floats = skfem.LinearForm(load).assemble(self._basis)[1:]
        return float(forces @ self._factor.solve(forces))
