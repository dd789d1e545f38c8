"""Springs of piles and pile groups in clay, and pile forces under a rigid cap."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import atan, degrees, log, pi, sqrt
from typing import Any

import numpy as np

from ..._checks import count, non_negative, positive, vector
from ..._types import Floats
from ...errors import InputError


@dataclass(frozen=True)
class Pile:
    """A pile in clay, for the springs that stand for it in a model.

    Args:
        side: The side of a square pile, or the diameter of a round one, in m.
        E: Its modulus, in kPa.
        tip: The unit resistance under its tip, in kPa.
        shaft: The (thickness in m, friction in kPa) of each layer, down to the tip.
        su: The mean undrained strength of the clay, in kPa.
        circular: Whether it is round.
    """

    side: float
    E: float
    tip: float
    shaft: Sequence[tuple[float, float]]
    su: float
    circular: bool = False

    def __post_init__(self) -> None:
        for name in ("side", "E", "su"):
            positive(f"Pile: {name}", getattr(self, name))
        non_negative("Pile: tip", self.tip)
        layers = tuple(
            (positive("Pile: a layer's thickness", t), non_negative("Pile: friction", f)) for t, f in self.shaft
        )
        object.__setattr__(self, "shaft", layers)
        positive("Pile: the bearing capacity", self.capacity)
        if self.length < self.elastic_length:
            raise InputError(
                f"Pile: it is shorter than its elastic length, {self.elastic_length:.2f} m; model a footing."
            )

    @property
    def length(self) -> float:
        """Its length, which is that of all the layers, in m."""
        return sum(thickness for thickness, _ in self.shaft)

    @property
    def diameter(self) -> float:
        """The diameter of the circle of equal area, in m."""
        return self.side if self.circular else self.side * sqrt(4 / pi)

    @property
    def _area(self) -> float:
        return pi * self.diameter**2 / 4

    @property
    def _EI(self) -> float:
        return self.E * self.side**4 * (pi / 64 if self.circular else 1 / 12)

    @property
    def capacity(self) -> float:
        """Its ultimate bearing capacity Qh, in kN."""
        perimeter = self.side * (pi if self.circular else 4)
        return self.tip * self._area + perimeter * sum(t * friction for t, friction in self.shaft)

    @property
    def elastic_length(self) -> float:
        """Its elastic length T, in m."""
        return (self._EI / (75 * self.su)) ** 0.25

    def vertical(self, efficiency: float = 1.0) -> float:
        """Return the vertical stiffness of one pile, in kN/m.

        Args:
            efficiency: The factor on its bearing capacity within a group.
        """
        return 1 / (self.diameter / (40 * efficiency * self.capacity) + self.length / (self._area * self.E))

    def horizontal(self, shadowing: float = 1.0) -> float:
        """Return the horizontal stiffness of one pile, in kN/m.

        Args:
            shadowing: The factor on its elastic length within a group.
        """
        T = shadowing * self.elastic_length
        return min(0.68 + 0.2 * log(self.length / T), 1) * self._EI / T**3

    def rotational(self) -> float:
        """Return the rotational stiffness of one pile, in kN·m/rad."""
        T = self.elastic_length
        return min(0.3 + 0.2 * log(self.length / T), 0.6) * self._EI / T

    def efficiency(self, nx: int, ny: int, spacing: float) -> float:
        """Return the efficiency of a group, by the formula of Converse and Labarre.

        Args:
            nx, ny: The numbers of piles along X and along Y.
            spacing: The distance between their axes, in m.
        """
        return 1 - degrees(atan(self.diameter / spacing)) * ((nx - 1) * ny + (ny - 1) * nx) / (90 * nx * ny)

    def springs(self, nx: int = 1, ny: int = 1, spacing: float | None = None) -> dict[str, float]:
        """Find the springs of a group of these piles under a rigid cap.

        Args:
            nx, ny: The numbers of piles along X and along Y.
            spacing: The distance between their axes, in m. A single pile needs none.

        Returns:
            A dict by DOF, in kN/m and kN·m/rad, to pass as keywords to ``Building.springs`` or ``Model.add_spring``.
        """
        nx, ny = count("nx", nx), count("ny", ny)
        piles = nx * ny
        spacing = 3 * self.diameter if piles == 1 else positive("spacing", spacing)
        if spacing <= self.diameter:
            raise InputError(f"Piles {spacing:g} m apart would touch; the spacing is between their axes.")

        efficiency = self.efficiency(nx, ny, spacing)
        ux = self._sway(rows=nx, abreast=ny, spacing=spacing)
        uy = self._sway(rows=ny, abreast=nx, spacing=spacing)
        uz = piles * self.vertical(efficiency)
        bending = piles * efficiency * self.rotational()

        # The mean squares of the piles' distances from the middle.
        x2 = spacing**2 * (nx**2 - 1) / 12
        y2 = spacing**2 * (ny**2 - 1) / 12
        springs = {"ux": ux, "uy": uy, "uz": uz}
        springs["rx"] = bending + uz * y2
        springs["ry"] = bending + uz * x2
        if piles > 1:
            springs["rz"] = ux * y2 + uy * x2
        return springs

    def _sway(self, rows: int, abreast: int, spacing: float) -> float:
        """Piles are shadowed by those beside them, and more by those in front."""
        crowding = (self.diameter / spacing) ** 2
        by_neighbours = 1 + 0.5 * crowding if abreast > 1 else 1.0
        in_front = self.horizontal(min(by_neighbours, 1.1))
        behind = self.horizontal(min(by_neighbours * (1 + crowding), 1.3))
        return abreast * (in_front + (rows - 1) * behind)


def pile_forces(positions: Any, N: float, Mx: float = 0.0, My: float = 0.0) -> Floats:
    """Share a load among equal pinned piles under a rigid cap.

    Args:
        positions: The (x, y) of each pile, in m.
        N: The downward force at the origin, in kN.
        Mx, My: The moments about the global axes, in kN·m.

    Returns:
        An array of the compression in each pile, in kN.
    """
    x, y = np.array([vector("A pile's position", position, 2) for position in positions]).reshape(-1, 2).T
    statics, load = np.array([np.ones_like(x), -y, x]), vector("N, Mx and My", [N, Mx, My])
    forces = np.linalg.lstsq(statics, load)[0]  # A rigid cap on equal springs gives the solution of least norm.
    if not np.allclose(statics @ forces, load, rtol=0, atol=1e-9 * np.abs(load).max()):
        raise InputError("Pinned piles in one line cannot take a moment about it; add a row, or a tie beam.")
    return forces
