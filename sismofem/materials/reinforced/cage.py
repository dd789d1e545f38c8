"""A ``Detailing`` in its section: the lengths of a yielding zone, and the laws of its concrete and its bars."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import inf, pi, sqrt
from typing import NamedTuple

import numpy as np

from ..._types import Floats
from ...codes import ec8_3
from ...codes.en1992.materials import STEEL_E, mean_modulus
from ...codes.en1998_1.local_ductility import effectiveness_along, effectiveness_in_section
from ...units import MPa
from ..detailing import Detailing
from ..section import Section
from .recipe import Recipe, current_recipe
from .shape import Fibres, Shape, fibres_of, shape_of

_CONTINUOUS = 0.1  # of the elastic length, where a member has no joint to slip out of
_STRONGEST_HOOP = 800 * MPa  # Concrete does not swell enough to stress a hoop further.
_RUPTURE, _BRITTLE_RUPTURE, _FULL_LAP = 0.15, 0.03, 0.06  # plastic strains at which a bar stops holding in tension
_HARDENING_STRAIN = 0.05  # over which a bar rises from fy to fu
_CORE_LEFT = 0.2  # of its strength, once crushed


class Concrete(NamedTuple):
    """For each fibre. Strains are plastic ones, over the zone's plastic length."""

    strength: Floats
    peak_strain: Floats
    fade: Floats  # the further strain over which it would lose all its strength
    residual: Floats  # the share that it keeps


class Steel(NamedTuple):
    """Of all the bars of a zone."""

    fy: float
    fu: float
    hardening: float  # kPa, against plastic strain
    reloading: float  # kPa, the least slope at which they reload
    endurance: float
    tear: float  # the plastic strain at which they break, or their lap slips
    lapped: bool  # whether it is the lap


@dataclass(frozen=True, eq=False)
class Cage:
    section: Section
    detailing: Detailing
    recipe: Recipe = field(default_factory=current_recipe)
    wall: bool = False  # as the anatomy finds it
    upright: bool = False  # whether it is a beam's, with its z axis up
    in_zone: bool = False  # Concrete does not slip, so over a zone's elastic length it is stiffer.

    @cached_property
    def shape(self) -> Shape:
        return shape_of(self.section)

    @cached_property
    def fibres(self) -> Fibres:
        return fibres_of(self.section, self._inset, self.upright, self.wall)

    @cached_property
    def bars(self) -> Floats:
        """Rows y, z and area."""
        y, z, diameter = np.array(self.detailing.bars).T
        return np.array([y, z, pi * diameter**2 / 4])

    @property
    def modulus(self) -> float:
        return mean_modulus(self.detailing.fc) / (self.recipe.bearing if self.in_zone else 1)

    @property
    def _inset(self) -> float:
        return self.detailing.cover + self.detailing.hoop / 2

    @property
    def crushing_load(self) -> float:
        """Ac·fc + As·fy, with no help from confinement."""
        steel_area = self.detailing.steel_area
        return (self.section.A - steel_area) * self.detailing.fc + steel_area * self.detailing.fy

    @cached_property
    def diameter(self) -> float:
        """Of a typical bar."""
        area = self.bars[2]
        return float(area @ np.sqrt(4 * area / pi) / area.sum())

    @property
    def _bond_length(self) -> float:
        return float(ec8_3.bond_length(self.diameter, self.detailing.fy, self.detailing.fc))

    def elastic_length(self, anchored: bool) -> float:
        """A zone's rotation over its curvature, until it yields: from inclined cracks, and bars that slip."""
        slip = self.recipe.slip * self._bond_length * (2 if self.detailing.smooth else 1)
        spread = self.recipe.wall_spread if self.wall else self.recipe.spread
        return (spread * self.shape.size + slip) * (1 if anchored else _CONTINUOUS)

    @property
    def plastic_length(self) -> float:
        """The same for plastic strain."""
        return 0.5 * self.shape.size + 0.1 * self._bond_length

    @cached_property
    def _pressure(self) -> Floats:
        """For each fibre, the effective pressure of the hoops (EN 1998-1, 5.4.3.2.2)."""
        cage, shape, fibres = self.detailing, self.shape, self.fibres
        if cage.open_hoops:
            return np.zeros(len(fibres.area))
        stress = min(cage.fy_hoop or cage.fy, _STRONGEST_HOOP)
        if not self.wall and cage.boundary is None:
            core = np.maximum(shape.extent - 2 * self._inset, 0.2 * shape.extent)
            return fibres.core * stress * _confining_ratio(core, cage.hoop, cage.spacing, cage.legs, shape.round)
        return self._pressure_in_boundaries(stress)

    def _pressure_in_boundaries(self, hoop_stress: float) -> Floats:
        """A wall is confined only in its boundary elements. Without hoops of their own, they have the web's bars."""
        cage, shape, fibres = self.detailing, self.shape, self.fibres
        if cage.boundary:
            length, hoop, spacing, legs = cage.boundary
        else:
            length = max(0.15 * shape.extent.max(), 1.5 * shape.thickness)
            hoop, spacing = cage.hoop, cage.spacing
            legs_of_wall = cage.legs[int(shape.extent.argmin())]
            legs = max(2, legs_of_wall * length / shape.extent.max())
        within_hoops = [shape.thickness - 2 * self._inset, length - self._inset]
        core = np.maximum(within_hoops, 0.2 * shape.thickness)
        corner_y, corner_z = shape.corners.T
        from_each_corner = np.hypot(fibres.y[:, None] - corner_y, fibres.z[:, None] - corner_z)
        from_corner = from_each_corner.min(axis=1)
        boundary_reach = np.hypot(length, shape.thickness / 2)
        confined = fibres.core & (from_corner <= boundary_reach)
        hoop_ratio = _confining_ratio(core, hoop, spacing, (legs, 2), False)
        return confined * hoop_stress * hoop_ratio

    @cached_property
    def concrete(self) -> Concrete:
        fc, recipe = self.detailing.fc, self.recipe
        pressure = self._pressure / fc
        gain = ec8_3.confined_strength_gain(pressure)
        strength = fc * (recipe.concrete + gain)
        fade = recipe.spalling + recipe.toughness * pressure
        peak_strain = ec8_3.confined_peak_strain(recipe.crushing, gain)
        return Concrete(strength, peak_strain, fade, _CORE_LEFT * self.fibres.core)

    @cached_property
    def steel(self) -> Steel:
        cage, recipe = self.detailing, self.recipe
        fy = cage.fy
        fu = cage.fu or fy + recipe.hardening * (0.2 if cage.brittle else 1)
        hardening = min((fu - fy) / _HARDENING_STRAIN, 0.05 * STEEL_E)
        reloading = 0.0 if cage.smooth else recipe.reloading * STEEL_E
        tear = _BRITTLE_RUPTURE if cage.brittle else _RUPTURE
        yielding, lasting = self._lap_shares()
        if lasting < 1:
            tear = min(tear, _FULL_LAP * lasting**2)
        if yielding < 1:  # The lap slips first.
            fy = fu = yielding * fy
            reloading = 0.0
        endurance = recipe.fatigue / (1 + min(self._bar_slenderness / recipe.buckling, 3))
        return Steel(fy, fu, hardening, reloading, endurance, tear, lapped=lasting < 1)

    @property
    def _bar_slenderness(self) -> float:
        """The length over which a bar can buckle, in diameters of a bar of 400 MPa."""
        cage = self.detailing
        if not (cage.hoop or cage.boundary):
            return inf
        spacing = cage.boundary[2] if cage.boundary else cage.spacing
        free_length = 2 * spacing if cage.open_hoops else spacing
        return free_length / self.diameter * sqrt(cage.fy / (400 * MPa))

    def _lap_shares(self) -> tuple[float, float]:
        """The lap over that which lets the bars yield, and over that which costs no ductility (EN 1998-3, A.3.2)."""
        cage = self.detailing
        if not cage.lap:
            return 1.0, 1.0
        if cage.smooth:  # with hooks
            diameters = cage.lap / self.diameter
            return diameters / ec8_3.SHORTEST_SMOOTH_LAP, diameters / ec8_3.FULL_SMOOTH_LAP
        clamping = float(self._pressure.max()) / cage.fc
        bond = self._bond_length
        return cage.lap / ec8_3.lap_to_yield(bond), cage.lap / ec8_3.lap_for_ductility(bond, clamping)


def confined_in_plan(core: Floats, legs: Sequence[float]) -> float:
    """Of a rectangular ``core``, with a bar held at each leg of the hoops."""
    count = np.array(legs, dtype=float)
    if count.min() < 2:
        return 0.0
    across = core[::-1]  # The legs parallel to y are spread along z.
    squared_gaps = np.sum(2 * across**2 / (count - 1))
    return float(effectiveness_in_section(squared_gaps, *core))


def _confining_ratio(core: Floats, hoop: float, spacing: float, legs: Sequence[float], round: bool) -> float:
    """The share of the core that is confined, times the hoops' ratio in one direction."""
    if min(legs) < 2:
        return 0.0
    in_plan = 1.0 if round else confined_in_plan(core, legs)
    ratios = np.array(legs) * pi * hoop**2 / 4 / (spacing * core[::-1])
    return float(in_plan * effectiveness_along(spacing, *core) * np.sqrt(ratios.prod()))
