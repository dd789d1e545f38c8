"""Strains of shells, as operators (n, strains, 4, 3) on each corner's u v θz or w θx θy."""

import numpy as np

from ..._types import Bools, Floats
from .shapes import EDGE_BULGE

# For a quadrilateral and for a triangle: the corner at which each edge ends.
_END = np.eye(4)[[[1, 2, 3, 0], [1, 2, 0, 3]]]


def _symmetric(first: Floats, second: Floats) -> Floats:
    """The xx, yy and engineering xy parts of the outer product of (n, 4, 2) vectors, as (n, 3, 4)."""
    ax, ay, bx, by = first[..., 0], first[..., 1], second[..., 0], second[..., 1]
    return np.stack([ax * bx, ay * by, ax * by + ay * bx], axis=1)


class Outline:
    """The edges, along which the displacements are known without the interior. A mean strain is their integral.

    ``flexibility`` is 12 D / (κ G t) along each edge, (n, 4).
    """

    def __init__(self, xy: Floats, areas: Floats, triangle: Bools, flexibility: Floats) -> None:
        self.areas, end = areas[:, None, None, None], _END[triangle.astype(int)]
        self.change, self.mean = end - np.eye(4), (end + np.eye(4)) / 2
        self.edges = self.change @ xy
        self.outward = self.edges[..., ::-1] * [1, -1]
        squared = np.sum(self.edges**2, axis=2) + flexibility
        self.share = 1 / np.where(squared > 0, squared, np.inf)
        slopes = self.mean.mT @ self.outward
        self.along_x, self.along_y = (_symmetric(slopes, np.broadcast_to(unit, slopes.shape)) for unit in np.eye(2))

    def membrane_strain(self, bulges: Bools) -> Floats:
        bowing = _symmetric(self.outward, self.outward) * (EDGE_BULGE / 12 * bulges[:, None])
        return np.stack([self.along_x, self.along_y, bowing @ self.change], axis=-1) / self.areas

    def curvature(self) -> Floats:
        """From βx = θy, βy = -θx and each edge's rotation bubble."""
        gaps = -_symmetric(self.outward, self.edges) * self.share[:, None]
        turn_x, turn_y = ((gaps * self.edges[:, None, :, axis]) @ self.mean for axis in (1, 0))
        return np.stack([gaps @ self.change, -turn_x - self.along_y, turn_y + self.along_x], axis=-1) / self.areas

    def edge_twist(self, bending: Floats, curvature: Floats) -> Floats:
        """What the twisting moments on the edges take from the shear that the corner forces carry.

        In a thin plate the corner forces hold both. An edge gives its own twist, ∂βn/∂s, and curvature, ∂βs/∂s, on
        which neighbouring shells agree. The curvature across it, which twists only a plate whose ``bending``
        rigidities (n, 3, 3) are skew to the edge, is the shell's mean.
        """
        along, normal = self.edges, self.outward
        squared = np.sum(along**2, axis=2)
        inverse = 1 / np.where(squared > 0, squared, np.inf)
        moment = bending @ _symmetric(normal, along)

        def twisting_moment(first: Floats, second: Floats) -> Floats:
            """(n, 4, 1): on each edge, for a unit curvature of this kind."""
            return (np.sum(moment * _symmetric(first, second), axis=1) * inverse**2)[..., None]

        lever = (along * self.share[..., None]).mT
        slope = 2 * twisting_moment(normal, along) * normal + twisting_moment(along, along) * along
        from_x = (lever * slope[:, None, :, 0]) @ self.change
        from_y = (lever * slope[:, None, :, 1]) @ self.change
        from_edges = np.stack([np.zeros_like(from_x), -from_y, from_x], axis=-1)

        across = _symmetric(normal, normal).mT * [1, 1, 0.5]  # the curvature across each edge, from the three
        of_curvature = lever @ (across * twisting_moment(normal, normal))
        from_mean = np.einsum("nqk,nkcd->nqcd", of_curvature, curvature)
        return (from_edges + from_mean) / self.areas
