"""A pattern of bars that fits any section."""

from dataclasses import dataclass
from math import ceil, pi
from typing import Any

import numpy as np
import shapely

from ..._checks import between
from ...errors import InputError
from ...materials.section import Section
from ...units import MPa
from .section import ConcreteSection, shape_of


@dataclass(frozen=True)
class Reinforcement:
    """A pattern of equal bars that fits any outline, with one at each corner.

    Args:
        fck: The strength of the concrete, in kPa.
        diameter: That of the bars, in m.
        spacing: The most distance between them, in m.
        cover: The distance from every face to their axes, in m.
        fyk: Their yield strength, in kPa.
        links: The area of the stirrups' legs in each direction, in m²/m. With None, what is needed is only reported.
    """

    fck: float
    diameter: float
    spacing: float
    cover: float = 0.05
    fyk: float = 500 * MPa
    links: float | None = None

    def __post_init__(self) -> None:
        between("Reinforcement: diameter, in m,", self.diameter, 0.004, 0.06)
        between("Reinforcement: spacing, in m,", self.spacing, self.diameter, 5)
        between("Reinforcement: cover, in m,", self.cover, self.diameter / 2, 0.3)
        if self.links is not None:
            between("Reinforcement: links, in m²/m,", self.links, 1e-6, 0.05)

    def section(self, section: Section, gamma_c: float = 1.5, gamma_s: float = 1.15) -> ConcreteSection:
        """Place these bars in a section.

        Args:
            section: A ``Section`` that has an outline.
            gamma_c, gamma_s: The partial factors of the concrete and of the steel.

        Returns:
            A ``ConcreteSection``.
        """
        inner = shape_of(section).buffer(-self.cover, join_style="mitre")
        if inner.is_empty:
            raise InputError(f"A cover of {self.cover:g} m leaves no room for bars in the section; reduce it.")
        places: list[Any] = []
        for ring in shapely.get_rings(shapely.get_parts(inner)):
            if len(ring.coords) > 24:  # A curve has no corners to hold.
                places += list(
                    ring.interpolate(np.linspace(0, ring.length, ceil(ring.length / self.spacing), endpoint=False))
                )
            else:
                places += list(shapely.points(ring.segmentize(self.spacing * (1 + 1e-9)).coords[:-1]))
        bars = [(place.x, place.y, pi * self.diameter**2 / 4) for place in places]
        return ConcreteSection(section, bars, self.fck, self.fyk, gamma_c, gamma_s)
