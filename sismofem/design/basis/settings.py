"""The materials, the bars on sale and the ductility of a design."""

from __future__ import annotations

from dataclasses import dataclass
from math import pi
from typing import Any

import numpy as np

from ..._checks import between, choice, vector
from ...codes.en1992 import anchorage, cover, materials, shear
from ...codes.en1992.cover import clear_gap as clear_gap
from ...codes.en1992.materials import STEEL_E as STEEL_E
from ...codes.profile import EN, EXPOSURES, Profile
from ...units import MPa

STEEL_DENSITY = 7850.0  # kg/m³
CLASSES = ("DCL", "DCM", "DCH")
BARS = (0.012, 0.014, 0.016, 0.020, 0.025, 0.032)
HOOPS = (0.008, 0.010, 0.012)
PERSISTENT = (EN.gamma_c, EN.gamma_s)
# For a material that states none.
USUAL_FCK, USUAL_FYK, USUAL_EXPOSURE, USUAL_COVER = 30 * MPa, 500 * MPa, "XC1", 0.03


def bar_area(diameter: Any) -> Any:
    return pi / 4 * np.square(diameter)


@dataclass(frozen=True)
class Settings:
    """Those of one grade of concrete: ``Job.grade`` gives them for each material.

    ``cover`` is clear, to the outermost bar. Unless it was given, it grows for a thick bar: see ``cover_for``.
    ``seismic_factors`` are γc and γs in the seismic situation.
    """

    fck: float = USUAL_FCK
    fyk: float = USUAL_FYK
    ductility: str = "DCL"
    cover: float = USUAL_COVER
    bars: tuple[float, ...] = BARS  # from the thinnest
    hoops: tuple[float, ...] = HOOPS
    steel_class: str = "C"
    seismic_factors: tuple[float, ...] = PERSISTENT
    profile: Profile = EN
    exposure: str = USUAL_EXPOSURE
    cover_given: bool = False

    def __post_init__(self) -> None:
        factors = vector("seismic_factors, (γc, γs),", self.seismic_factors, 2)
        vars(self).update(
            ductility=choice("ductility class", self.ductility, CLASSES),
            bars=_diameters("bars", self.bars, 0.008, 0.04),
            hoops=_diameters("hoops", self.hoops, 0.006, 0.02),
            steel_class=choice("steel_class", self.steel_class, ("B", "C")),
            seismic_factors=tuple(between("Each of seismic_factors", factor, 1, 2) for factor in factors),
            exposure=choice("exposure class", self.exposure, EXPOSURES),
        )

    def __hash__(self) -> int:
        """Of the fields that tell the grades of one design apart, since many caches ask for it."""
        return hash((self.fck, self.fyk, self.cover, self.ductility))

    @property
    def ductile(self) -> bool:
        return self.ductility != "DCL"

    def by_class(self, medium: Any, high: Any) -> Any:
        return high if self.ductility == "DCH" else medium

    def gamma_c(self, seismic: Any = False) -> Any:
        """``seismic`` may be an array, with an entry for each combination."""
        return _by_situation(seismic, self.seismic_factors[0], self.profile.gamma_c)

    def gamma_s(self, seismic: Any = False) -> Any:
        return _by_situation(seismic, self.seismic_factors[1], self.profile.gamma_s)

    def fcd(self, seismic: Any = False) -> Any:
        return materials.design_strength(self.fck, self.gamma_c(seismic))

    def fyd(self, seismic: Any = False) -> Any:
        return materials.design_strength(self.fyk, self.gamma_s(seismic))

    @property
    def fctm(self) -> float:
        return materials.mean_tensile_strength(self.fck)

    def fctd(self, seismic: Any = False) -> Any:
        return materials.design_strength(materials.lower_tensile_strength(self.fck), self.gamma_c(seismic))

    @property
    def nu(self) -> float:
        return shear.strut_efficiency(self.fck)

    def anchorage(self, diameter: Any) -> Any:
        """Of a straight bar at fyd in good bond."""
        return anchorage.basic_anchorage_length(diameter, self.fyd(), anchorage.bond_strength(self.fctd()))[()]

    def least_cover(self, bar: Any, stirrup: Any = 0.0) -> Any:
        """What the exposure and these bars need, clear to the outermost. A checker holds a cage to this."""
        return cover.cover_to_stirrups(bar, stirrup, self.exposure, self.profile)

    def cover_for(self, bar: Any, stirrup: Any = 0.0) -> Any:
        """The cover that a chooser gives these bars, in steps of 5 mm."""
        if self.cover_given:
            return self.cover
        needed = np.ceil(self.least_cover(bar, stirrup) / 0.005 - 1e-9) * 0.005
        return np.maximum(self.cover, needed)


def _by_situation(seismic: Any, in_earthquake: float, persistent: float) -> Any:
    if isinstance(seismic, bool):
        return np.float64(in_earthquake if seismic else persistent)
    return np.where(seismic, in_earthquake, persistent)[()]


def _diameters(name: str, given: Any, low: float, high: float) -> tuple[float, ...]:
    sizes = vector(f"{name}, a list of diameters in m,", given)
    return tuple(sorted({between(f"A diameter in {name}, in m,", size, low, high) for size in sizes}))
