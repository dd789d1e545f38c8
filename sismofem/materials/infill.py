"""The equivalent diagonal strut of a masonry infill: width from the contact lengths, and strength from tests."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import atan2, cos, hypot, inf, pi, sin, sqrt
from typing import NamedTuple

from .._checks import between, instance, positive
from ..codes.en1996 import compressive_strength
from ..errors import InputError
from ..units import MPa
from .laws.masonry_strut import MasonryStrut

_ISOLATED = 0.21  # What isolating bricks leave of the stiffness, from the tests that the Alicante thesis quotes.
_RESIDUAL = 0.1  # of its strength, which a crushed panel keeps


class PanelConstants(NamedTuple):
    """Fitted to infilled frames by ``python -m verification.laboratory.fit_infills``, and rounded."""

    shear: float = 0.22  # the mean shear stress that a panel resists, over √fk in MPa
    peak_drift: float = 0.0077  # at which it reaches its strength and begins to crush
    spent_drift: float = 0.048  # at which only the residual is left


PANEL = PanelConstants()


@dataclass(frozen=True)
class Leaf:
    """One leaf of the masonry of an ``Infill``.

    Args:
        thickness: In m.
        fb: The compressive strength of the bricks or blocks, in kPa.
        fm: The compressive strength of the mortar, in kPa.
        K: The constant of EN 1996 in fk = K·fb^0.7·fm^0.3.
    """

    thickness: float
    fb: float
    fm: float
    K: float = 0.45

    def __post_init__(self) -> None:
        between("Leaf: thickness, in m,", self.thickness, 0.01, 2)
        between("Leaf: fb, in kPa (10 * sf.units.MPa),", self.fb, 500, 1.5e5)
        between("Leaf: fm, in kPa (5 * sf.units.MPa),", self.fm, 200, 5e4)
        between("Leaf: K", self.K, 0.1, 1)

    @property
    def fk(self) -> float:
        """The characteristic compressive strength of the masonry, in kPa."""
        return compressive_strength(self.K, self.fb, self.fm)

    @property
    def E(self) -> float:
        """The modulus of the masonry, 850·fk, in kPa."""
        return 850 * self.fk

    @property
    def shear_strength(self) -> float:
        """The mean stress on its horizontal section at which it fails within a frame, in kPa."""
        return PANEL.shear * sqrt(self.fk / MPa) * MPa


class Strut(NamedTuple):
    """The strut of an infill, along the diagonal of its clear panel.

    Attributes:
        k: Its axial stiffness, in kN/m.
        strength: Its axial strength, in kN.
        angle: Its slope, in radians.
        column_contact, beam_contact: The lengths over which each leaf bears on the column and on the beam, in m.
        width: The strut's width in each leaf, in m.
    """

    k: float
    strength: float
    angle: float
    column_contact: tuple[float, ...]
    beam_contact: tuple[float, ...]
    width: tuple[float, ...]

    def law(self, span: float, rise: float) -> MasonryStrut:
        """Make the law of a link that stands for this strut.

        Whatever its slope, the link has the panel's stiffness and strength in sway, and crushes at the same drift.

        Args:
            span, rise: The horizontal and the vertical distance between the ends of the link, in m.

        Returns:
            A ``MasonryStrut``.
        """
        link_cosine = positive("law: span", span) / hypot(span, positive("law: rise", rise))
        ratio = cos(self.angle) / link_cosine
        k = self.k * ratio**2
        strength = self.strength * ratio
        shortening = rise * link_cosine  # for a unit of drift
        falling = (1 - _RESIDUAL) * strength / ((PANEL.spent_drift - PANEL.peak_drift) * shortening)
        return MasonryStrut(
            k,
            strength,
            softening=min(falling / k, 1.0),
            residual=_RESIDUAL,
            peak_deformation=max(PANEL.peak_drift * shortening, strength / k),
        )


@dataclass(frozen=True)
class Infill:
    """A panel of masonry in a frame, for ``Building.infill``.

    Args:
        leaves: One ``Leaf``, or a list of them.
        opening: The share of the panel's area that is open, up to 0.6.
        isolated: Whether it is isolated from the frame, which leaves 21 % of its stiffness.
        shear_strength: The stress at which it slides or cracks, in kPa, unless its strut crushes sooner. None means
            each leaf's own, which follows from its fk.
    """

    leaves: Sequence[Leaf]
    opening: float = 0.0
    isolated: bool = False
    shear_strength: float | None = None

    def __post_init__(self) -> None:
        leaves = [self.leaves] if isinstance(self.leaves, Leaf) else self.leaves
        object.__setattr__(self, "leaves", tuple(instance("Infill: each leaf", leaf, Leaf) for leaf in leaves))
        if not self.leaves:
            raise InputError("Infill: there are no leaves; give at least one sf.Leaf.")
        between("Infill: opening, a fraction of the panel's area (leave out a panel with more),", self.opening, 0, 0.6)
        if self.shear_strength is not None:
            positive("Infill: shear_strength", self.shear_strength)

    def strut(self, height: float, length: float, column_EI: float = inf, beam_EI: float = inf) -> Strut:
        """Find the diagonal strut that stands for a panel.

        Args:
            height, length: The clear sizes of the panel, in m.
            column_EI, beam_EI: The bending stiffness of the members round it, in its plane, in kN·m².

        Returns:
            A ``Strut``.
        """
        h, L = positive("strut: height", height), positive("strut: length", length)
        columns, beams = (EI if inf == EI else positive("strut: EI", EI) for EI in (column_EI, beam_EI))
        angle, diagonal = atan2(h, L), hypot(h, L)
        on_column, on_beam, widths = [], [], []
        k = crushing = cracking = 0.0
        for leaf in self.leaves:
            bedding = leaf.E * leaf.thickness * sin(2 * angle)
            on_column.append(pi / 2 * (4 * columns * h / bedding) ** 0.25)
            on_beam.append(pi * (4 * beams * L / bedding) ** 0.25)
            width = min(hypot(on_column[-1], on_beam[-1]) / 2, diagonal / 4)
            widths.append(width)
            k += leaf.E * width * leaf.thickness / diagonal
            crushing += leaf.fk * width * leaf.thickness
            # The stress acts on the panel's length, and the strut's force is that shear over cos(angle).
            cracking += (self.shear_strength or leaf.shear_strength) * leaf.thickness * diagonal
        solid = 1 - 1.6 * self.opening + 0.6 * self.opening**2  # Al-Chaar's reduction.
        return Strut(
            k=k * solid * (_ISOLATED if self.isolated else 1),
            strength=min(crushing, cracking) * solid,
            angle=angle,
            column_contact=tuple(on_column),
            beam_contact=tuple(on_beam),
            width=tuple(widths),
        )
