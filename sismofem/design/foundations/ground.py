"""What the geotechnical report says: an allowable pressure, or piles."""

from __future__ import annotations

from dataclasses import dataclass
from math import pi
from typing import Any

import numpy as np

from ..._checks import between, instance
from ...codes.cte.foundations import seismic_bearing
from ...errors import InputError

_MODULUS_PER_BEARING = 120.0  # 1/m: after Bowles, three times the allowable pressure settles by 25 mm


@dataclass(frozen=True)
class Piling:
    """The bored piles that a design may use. It chooses their number and their length.

    Args:
        diameter: In m.
        shaft: The ultimate friction on the shaft, in kPa.
        tip: The ultimate resistance under the tip, in kPa.
        stress: The most mean stress in the concrete, in kPa.
        safety: What those resistances are divided by under service loads.
        seismic_safety: The same in an earthquake.
        uplift: The share of the friction that counts in tension.
        longest: The most length, in m.
        su: The undrained strength near the head, in kPa, which sets the bending of a pile. None means ``shaft``.
    """

    diameter: float
    shaft: float
    tip: float = 0.0
    stress: float = 4000.0
    safety: float = 3.0
    seismic_safety: float = 2.0
    uplift: float = 0.7
    longest: float = 30.0
    su: float | None = None

    def __post_init__(self) -> None:
        vars(self).update(
            diameter=between("Piling: diameter, in m,", self.diameter, 0.3, 2.5),
            shaft=between("Piling: shaft, in kPa,", self.shaft, 5, 1500),
            tip=between("Piling: tip, in kPa,", self.tip, 0, 5e4),
            stress=between("Piling: stress, in kPa,", self.stress, 1000, 15000),
            safety=between("Piling: safety", self.safety, 1, 5),
            seismic_safety=between("Piling: seismic_safety", self.seismic_safety, 1, 5),
            uplift=between("Piling: uplift, a share,", self.uplift, 0.1, 1),
            longest=between("Piling: longest, in m,", self.longest, 3, 80),
            su=between("Piling: su, in kPa,", self.shaft if self.su is None else self.su, 5, 1500),
        )

    @property
    def area(self) -> float:
        """The area of a pile's section, in m²."""
        return pi * self.diameter**2 / 4

    @property
    def most(self) -> float:
        """The compression that ``stress`` allows in a pile, in kN."""
        return self.stress * self.area

    def resistance(self, length: float, seismic: Any = False) -> tuple[Any, Any]:
        """Return what the soil allows on a pile in compression and in tension, in kN.

        Args:
            length: The pile's length, in m.
            seismic: Whether the safety factor is that of an earthquake.
        """
        safety, friction = np.where(seismic, self.seismic_safety, self.safety), pi * self.diameter * self.shaft * length
        return (friction + self.tip * self.area) / safety, self.uplift * friction / safety

    def length_for(self, compression: Any, tension: Any = 0.0, seismic: Any = False) -> Any:
        """Return the length at which the soil allows both of these forces, in m.

        Args:
            compression, tension: In kN, both without sign.
            seismic: Whether the safety factor is that of an earthquake.
        """
        safety = np.where(seismic, self.seismic_safety, self.safety)
        friction = np.maximum(safety * compression - self.tip * self.area, safety * tension / self.uplift)
        return np.maximum(friction, 0) / (pi * self.diameter * self.shaft)

    def _moment(self, shear: Any) -> Any:
        """The largest in a pile with a pinned head, in clay, after Broms."""
        return shear * (1.5 * self.diameter + shear / (18 * (self.su or self.shaft) * self.diameter))


@dataclass(frozen=True)
class Ground:
    """The ground on which ``sf.concrete.design`` lays out footings, a raft or piles.

    Args:
        bearing: The allowable pressure under service loads, in kPa, with the foundation's own weight. It may be None if
            there are piles.
        seismic_bearing: The same in an earthquake. None means 1.5 times ``bearing``.
        friction: The coefficient tan δ under a footing or a raft.
        piles: The ``Piling`` under every column and wall. None means footings or a raft.
        modulus: The subgrade modulus under a raft that the design lays out, in kN/m³. None means 120 times ``bearing``.
    """

    bearing: float | None = None
    seismic_bearing: float | None = None
    friction: float = 0.4
    piles: Piling | None = None
    modulus: float | None = None

    def __post_init__(self) -> None:
        if self.piles is not None:
            instance("Ground: piles", self.piles, Piling)
        elif self.bearing is None:
            raise InputError("Ground: give an allowable pressure in kPa, bearing=, or piles=Piling(...).")
        vars(self)["friction"] = between("Ground: friction, tan δ,", self.friction, 0.05, 1)
        if self.modulus is not None:
            vars(self)["modulus"] = between("Ground: modulus, in kN/m³,", self.modulus, 500, 5e6)
        if self.bearing is not None:
            bearing = between("Ground: bearing, in kPa,", self.bearing, 20, 1e4)
            seismic = seismic_bearing(bearing) if self.seismic_bearing is None else self.seismic_bearing
            vars(self).update(
                bearing=bearing, seismic_bearing=between("Ground: seismic_bearing, in kPa,", seismic, 20, 2e4)
            )

    @property
    def _modulus(self) -> float:
        return self.modulus or _MODULUS_PER_BEARING * (self.bearing or 0.0)

    def _allowed(self, seismic: Any) -> Any:
        return np.where(seismic, self.seismic_bearing or 0.0, self.bearing or 0.0)
