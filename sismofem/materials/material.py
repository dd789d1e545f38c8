"""The linear elastic isotropic material, with what a design needs to know of it."""

from dataclasses import dataclass, field

from .._checks import between, choice, non_negative, positive
from ..codes.profile import EXPOSURES
from ..units import MPa

KINDS = ("concrete", "steel", "timber", "masonry", "other")
_CONCRETE_E = (3e3 * MPa, 80e3 * MPa)  # wide, since a modulus may have been lowered for cracking
_STEEL_E = (180e3 * MPa, 220e3 * MPa)
_TIMBER_DENSITY = (0.2, 0.9)


@dataclass(frozen=True)
class Material:
    """An elastic material, with the grade that a design needs if it is concrete.

    Args:
        E: Young's modulus, in kPa.
        nu: Poisson's ratio.
        density: In t/m³. It gives the members their mass and their self-weight.
        kind: "concrete", "steel", "timber", "masonry" or "other". With None, it is told by the modulus.
        fck: The concrete's characteristic strength, in kPa. With None, a design takes C30.
        fyk: The characteristic yield strength of its bars, in kPa. With None, a design takes B500.
        exposure: Its exposure class, such as "XC3". With None, a design takes XC1.
        cover: The clear cover to the outermost bars, in m. With None, a design takes what the exposure and the bars
            need.
    """

    E: float
    nu: float = 0.2
    density: float = 0.0
    kind: str | None = field(default=None, kw_only=True)
    fck: float | None = field(default=None, kw_only=True)
    fyk: float | None = field(default=None, kw_only=True)
    exposure: str | None = field(default=None, kw_only=True)
    cover: float | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        checked = {
            "E": positive("Material: E", self.E),
            "nu": between("Material: nu", self.nu, -0.99, 0.5),
            "density": non_negative("Material: density", self.density),
        }
        if self.fck is not None:
            checked["fck"] = between("Material: fck, in kPa (30 * sf.units.MPa),", self.fck, 4 * MPa, 200 * MPa)
        if self.fyk is not None:
            checked["fyk"] = between("Material: fyk, in kPa (500 * sf.units.MPa),", self.fyk, 150 * MPa, 2000 * MPa)
        if self.cover is not None:
            checked["cover"] = between("Material: cover, in m,", self.cover, 0, 0.2)
        if self.kind is not None:
            choice("kind of material", self.kind, KINDS)
        if self.exposure is not None:
            choice("exposure class", self.exposure, EXPOSURES)
        vars(self).update(checked)

    def __repr__(self) -> str:
        given = (f"{name}={value!r}" for name, value in vars(self).items() if value is not None)
        return f"Material({', '.join(given)})"

    @property
    def G(self) -> float:
        """The shear modulus, in kPa."""
        return self.E / (2 * (1 + self.nu))

    @property
    def is_steel(self) -> bool:
        """Whether it is steel, as its ``kind`` says, or else by its modulus."""
        if self.kind is not None:
            return self.kind == "steel"
        return _STEEL_E[0] <= self.E <= _STEEL_E[1]

    @property
    def is_concrete(self) -> bool:
        """Whether it is concrete, as its ``kind`` or its ``fck`` says, or else by its modulus and its density.

        Steel and stiff stand-ins have a far higher modulus, and timber has a lower density.
        """
        if self.kind is not None:
            return self.kind == "concrete"
        if self.fck is not None:
            return True
        like_timber = _TIMBER_DENSITY[0] < self.density < _TIMBER_DENSITY[1]
        return _CONCRETE_E[0] <= self.E <= _CONCRETE_E[1] and not like_timber
