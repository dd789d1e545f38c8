"""What every kind of part is designed from."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np

from ..._types import Bools, Floats
from ...codes.ec8 import EC8
from ...codes.en1992.slenderness import NEGLIGIBLE_SECOND_ORDER
from ...codes.en1998_1.local_ductility import curvature_ductility
from ...codes.en1998_1.structural_systems import LOW_DUCTILITY_Q
from ...codes.ncse02 import NCSE02
from ...codes.profile import Profile
from ...fem.anatomy.anatomy import Anatomy
from ...fem.results.response import Quantity
from ...fem.structure import Structure
from ...materials.detailing import Detailing
from ...materials.material import Material
from ...seismic.combining.by_combination import Combinations
from ...seismic.features import features_of
from ...seismic.result import SeismicAnalysis
from ...units import g
from .grades import Overrides, grade_of
from .settings import Settings
from .tilt import Tilt

_OWN_CORNER_PERIOD = 0.8  # s: the longest TC of EN 1998-1, for a spectrum that names none
_ULTIMATE_OVER_SEISMIC_WEIGHT = 1.5


class Forces:
    """The ultimate combinations: their ``names``, and which are ``seismic``."""

    def __init__(self, analysis: SeismicAnalysis) -> None:
        ultimate = {name: c for name, c in analysis.combinations.items() if c.situation != "service"}
        self._combinations, self.names = Combinations("design", ultimate), list(ultimate)
        self.seismic: Bools = np.array([c.situation == "seismic" for c in ultimate.values()])
        self._with_earthquake = ultimate[self.names[self.seismic.argmax()]]

    def evaluate(self, quantity: Quantity) -> tuple[Floats, Floats]:
        """The signed parts, and the seismic peaks that act either way. Each has a first axis over the combinations."""
        return self._combinations.evaluate(quantity)

    @cached_property
    def gravity(self) -> Floats:
        """(frames, 2, 6): the end forces of the loads that act with the earthquake."""
        return self._with_earthquake.signed(lambda states: states.end_forces)


def corners(signed: Floats, peak: Floats) -> Floats:
    """(2^k, ..., k): the k forces of the last axis, with each peak added with each sign.

    Peaks are not concurrent, but whatever acts at one instant lies in this box. So a convex resistance that holds its
    corners is safe.
    """
    signs = np.array(list(product((1, -1), repeat=signed.shape[-1])))
    return signed + signs.reshape(len(signs), *[1] * (signed.ndim - 1), -1) * peak


@dataclass(frozen=True, eq=False)
class Job:
    analysis: SeismicAnalysis
    settings: Settings  # of the commonest concrete; ``grade`` has each one's
    given: Mapping[int, Detailing] = field(default_factory=dict)  # by frame: bars to check instead of choosing them
    foundations: Any = None
    slab_bars: float | None = None  # m² that yield with each beam in hogging
    overrides: Overrides = field(default_factory=Overrides)
    borrows_class: bool = False  # The class stands in for the μ of NCSE-02, and was not asked for by name.

    @property
    def structure(self) -> Structure:
        return self.analysis.structure

    @property
    def anatomy(self) -> Anatomy:
        return self.structure.anatomy

    @property
    def profile(self) -> Profile:
        return self.settings.profile

    def grade(self, material: Material) -> Settings:
        """The settings with the strengths, the exposure and the cover of one concrete."""
        return grade_of(material, self.overrides, self.settings)

    @cached_property
    def features(self) -> set[str]:
        """What decides which clauses of the register apply."""
        features = features_of(self.structure, self.analysis.site, self.profile) | {self.settings.ductility}
        if self.settings.ductile:
            features.add("ductile")
        features.add("no ground" if self.foundations is None else "foundations")
        return features

    @cached_property
    def forces(self) -> Forces:
        return Forces(self.analysis)

    @cached_property
    def tilt(self) -> Tilt:
        factors, _ = self.forces.evaluate(lambda states: states.factors)
        return Tilt.of(self.analysis, factors[~self.forces.seismic])

    @cached_property
    def thetas(self) -> Floats:
        """By floor, in its worse direction. A last zero stands for what is in no storey."""
        thetas = np.fmax.reduce([results.theta for results in self.analysis.floors.values()])
        thetas = np.where(self.structure.floors.each.isolated, 0, np.nan_to_num(thetas))
        return np.append(thetas, 0.0)

    @cached_property
    def is_stiff(self) -> Bools:
        """Like ``thetas``. Without an earthquake a storey stays elastic: its θ is q times less, under more load."""
        return self.thetas / self.q * _ULTIMATE_OVER_SEISMIC_WEIGHT <= NEGLIGIBLE_SECOND_ORDER

    @property
    def needs_second_order(self) -> Bools:
        """Like ``thetas``: its sway adds to the forces without an earthquake, and the analysis has left that out."""
        return ~self.is_stiff & (not self.analysis._limits.p_delta)

    @property
    def q(self) -> float:
        """What the elastic forces were divided by: q or μ."""
        return self.analysis.ductility

    @property
    def ncse_acceleration(self) -> float:
        """ac in g, which sets the detailing of NCSE-02; zero on any other site."""
        site = self.analysis.site
        return site.ac / g if isinstance(site, NCSE02) else 0.0

    @property
    def corner_period(self) -> float:
        """Where the plateau of the spectrum ends."""
        site = self.analysis.site
        return site.TB if isinstance(site, NCSE02) else site.shape[2] if isinstance(site, EC8) else _OWN_CORNER_PERIOD

    @cached_property
    def periods(self) -> dict[str, float]:
        """Of the sway along "x" and "y", where the earthquake acts."""
        return self.analysis.periods

    @cached_property
    def q0(self) -> float:
        """The basic value behind the analysis's q, which is q0·kw, EN 1998-1 (5.1). NCSE-02's μ has no kw in it.

        One q serves every direction, so the one with the least kw asks most of its hinges.
        """
        if isinstance(self.analysis.site, NCSE02) or self.q <= LOW_DUCTILITY_Q:
            return max(self.q, LOW_DUCTILITY_Q)
        return self.q / self.analysis.ductility_limit.least_kw

    def curvature_ductility(self, q0: Any = None) -> Any:
        """μφ of EN 1998-1 5.2.3.4, with the shorter sway period. ``q0`` is by default the building's own."""
        q0 = np.maximum(self.q0 if q0 is None else q0, 1)
        return curvature_ductility(q0, min(self.periods.values()), self.corner_period, self.settings.steel_class)

    def storey_at(self, z: Any) -> Any:
        """The index of the storey that an elevation is in, or at the top of."""
        return np.searchsorted(self.structure.floors.elevations[:-1] + 1e-3, z)
