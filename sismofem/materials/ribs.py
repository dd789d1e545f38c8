"""The ribs of a waffle or ribbed slab, and the plate that stands for them. docs/methods/slabs.md describes it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._checks import choice, non_negative, positive
from .._types import Floats
from ..errors import InputError
from .section import Section


class Rigidities(NamedTuple):
    """Of a plate on its own axes 1 and 2, each over that of a solid one: Et/(1 - ν²), D and 5Gt/6."""

    membrane: Floats  # (3, 3), on strains 11, 22 and engineering 12
    bending: Floats  # (3, 3)
    shear: Floats  # (2,)

    @classmethod
    def solid(cls, nu: float) -> Rigidities:
        plane_stress = np.array([[1, nu, 0], [nu, 1, 0], [0, 0, (1 - nu) / 2]])
        return cls(plane_stress, plane_stress, np.ones(2))


class Ribs(NamedTuple):
    """The ribs of a waffle slab, or the joists of a one-way floor.

    Args:
        width: That of a rib, in m.
        spacing: The distance between the centres of the ribs, in m.
        topping: The thickness of the concrete over them, in m.
        ways: 2 for a waffle slab, or 1 for joists, which run along the slab's ``span``.
        blocks: The density of the infill blocks that stay between the ribs, holes included, in t/m³. They add weight
            and no stiffness.
    """

    width: float
    spacing: float
    topping: float
    ways: int = 2
    blocks: float = 0.0

    def checked(self, owner: str, depth: float) -> Ribs:
        """Return these ribs with their sizes checked against a slab, or raise an ``InputError``.

        Args:
            owner: What the error calls the slab.
            depth: The slab's whole depth, in m.
        """
        width, spacing, topping = (positive(f"{owner}: the ribs' {n}", getattr(self, n)) for n in self._fields[:3])
        if width >= spacing:
            raise InputError(
                f"{owner}: ribs {width:g} wide at {spacing:g} leave no gap; give their spacing between centres."
            )
        if topping >= depth:
            raise InputError(
                f"{owner}: a topping of {topping:g} fills the thickness of {depth:g}; "
                "give the whole depth, ribs and topping, as the thickness."
            )
        ways = int(choice(f"number of ways for the ribs of {owner}:", self.ways, (1, 2)))
        return Ribs(width, spacing, topping, ways, non_negative(f"{owner}: the density of the blocks", self.blocks))

    def voids(self, depth: float) -> float:
        """Find the share of a slab's volume that lies between the ribs.

        Args:
            depth: The slab's whole depth, in m.
        """
        return (1 - self.topping / depth) * (1 - self.width / self.spacing) ** self.ways

    def density(self, depth: float, concrete: float) -> float:
        """Find a slab's mean density over its whole depth, blocks included, in t/m³.

        Args:
            depth: The slab's whole depth, in m.
            concrete: The density of its concrete, in t/m³.
        """
        return concrete + self.voids(depth) * (self.blocks - concrete)


def rigidities(ribs: Ribs | None, depth: float, nu: float) -> Rigidities:
    """The topping is a plate, and the ribs are bars joined to it. One-way ribs run along axis 1."""
    if ribs is None:
        return Rigidities.solid(nu)
    membrane, bending = _topping_with_bars(ribs, depth, nu)
    bending[2, 2] += _twisting_of_ribs(ribs, depth, nu)
    solid_shear_area = 5 / 6 * depth * ribs.spacing
    shear = np.full(2, _shear_area(ribs, depth) / solid_shear_area)
    if ribs.ways == 1:  # Across the ribs, topping and rib act in series.
        rib_share = ribs.width / ribs.spacing
        thinness = ribs.topping / depth
        bending[1, 1] /= 1 - rib_share + rib_share * thinness**3
        shear[1] = 1 / (rib_share + (1 - rib_share) / thinness)
    else:
        bending[2, 2] += _racking_of_ribs(ribs, depth, nu)
    return Rigidities(membrane / depth, bending * 12 / depth**3, shear)


def _topping_with_bars(ribs: Ribs, depth: float, nu: float) -> tuple[Floats, Floats]:
    """The membrane and bending rigidities, over E/(1 - ν²) as are those below."""
    plate = Rigidities.solid(nu).membrane
    web = depth - ribs.topping
    area_per_metre = ribs.width / ribs.spacing * web
    along_each_axis = np.diag([1.0, ribs.ways - 1, 0])
    bars = (1 - nu**2) * area_per_metre * along_each_axis
    arm = depth / 2  # between the middles of topping and web

    membrane = ribs.topping * plate + bars
    first_moment = bars * arm
    about_topping = ribs.topping**3 / 12 * plate + bars * (arm**2 + web**2 / 12)
    to_neutral_surface = first_moment @ np.linalg.solve(membrane, first_moment)
    return membrane, about_topping - to_neutral_surface


def _twisting_of_ribs(ribs: Ribs, depth: float, nu: float) -> float:
    G = (1 - nu) / 2
    of_rib = Section.rectangle(ribs.width, depth).J
    counted_in_topping = ribs.width * ribs.topping**3 / 3
    torsion = max(of_rib - counted_in_topping, 0)
    return ribs.ways * G * torsion / (4 * ribs.spacing)


def _racking_of_ribs(ribs: Ribs, depth: float, nu: float) -> float:
    """A twist also racks a waffle's grid of ribs like a frame, in series with the topping's shear."""
    web = depth - ribs.topping
    share = ribs.width / ribs.spacing
    in_bending = (1 - nu**2) * web * share**3 / 2
    of_grid = in_bending / (1 + 2.4 * (1 + nu) * share**2)  # with the ribs' own shear
    of_topping = (1 - nu) / 2 * ribs.topping
    return (depth / 2) ** 2 / (1 / of_grid + 1 / of_topping)


def _shear_area(ribs: Ribs, depth: float) -> float:
    """Of one rib as a tee, from the energy of the shear flow in its web and, as shear lag, in its flange."""
    b, s, t, web = ribs.width, ribs.spacing, ribs.topping, depth - ribs.topping
    arm = b * web * depth / 2 / (b * web + s * t)  # from the centroid up to the middle of the topping
    c = depth - t / 2 - arm  # from the soffit to the centroid
    inertia = s * t * (t**2 / 12 + arm**2) + b * web * (web**2 / 12 + (c - web / 2) ** 2)
    in_web = b * web**3 * (c**2 / 3 - c * web / 4 + web**2 / 20)
    in_flange = t * arm**2 * (s - b) ** 3 / 12 + (s * t * arm) ** 2 * t / (3 * (b + t))
    return inertia**2 / (in_web + in_flange)
