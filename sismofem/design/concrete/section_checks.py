"""Slenderness and shear of columns and walls, and the steel of membranes, to EN 1992-1-1. N is positive in tension."""

from typing import Any, NamedTuple

import numpy as np
import shapely

from ..._checks import between, choice, instance, non_negative
from ..._types import Floats
from ...codes.en1992 import beams
from ...codes.en1992 import slenderness as second_order
from ...codes.en1992.membranes import bar_tension
from ...codes.en1992.shear import shear_strength_without_stirrups, stirrup_resistance, strut_resistance
from ...codes.en1992.torsion import flattest_strut
from ...codes.en1992.walls import least_horizontal
from ...codes.profile import Profile, profile_named
from ...fem.anatomy.thresholds import WALL_RATIO
from ...fem.results.response import Response
from ...seismic.combining.combinations import Envelope
from ...units import MPa
from .section import ConcreteSection

_DEPTH_OF_A_WALL = 0.8  # d, over its length


class Slenderness(NamedTuple):
    """The result of ``sf.concrete.slenderness``.

    Attributes:
        ratio, limit: The slenderness λ, and λlim.
        second_order: The moment to add, in kN·m. It is zero under the limit.
        imperfection: The moment of the eccentricity l0/400, in kN·m.
        least: The moment of the least eccentricity of 6.1(4), in kN·m.
    """

    ratio: Any
    limit: Any
    second_order: Any
    imperfection: Any
    least: Any


class Slender(NamedTuple):
    """What slenderness depends on, of one section or of arrays of them, about one axis."""

    area: Any
    depth: Any
    gyration: Any
    steel: Any  # its area
    spread: Any  # its radius of gyration
    fck: Any
    fcd: Any
    fyd: Any


def slenderness(
    section: ConcreteSection,
    N: Any,
    length: Any,
    axis: str = "y",
    moment_ratio: Any = 1.0,
    creep: float = second_order.USUAL_CREEP,
) -> Slenderness:
    """Find a column's slenderness by EN 1992-1-1 5.8.3.1, and its second-order moment by the nominal curvature of
    5.8.8.

    Args:
        section: A ``ConcreteSection``.
        N: The axial force in kN, negative in compression.
        length: The effective length, in m.
        axis: The axis of bending, "y" or "z".
        moment_ratio: M01/M02, which is 1 for a column that sways.
        creep: The effective creep ratio φef. The default gives A = 0.7.

    Returns:
        A ``Slenderness``.
    """
    non_negative("length", np.min(length))
    sizes = slender_section(section, choice("axis", axis, ("y", "z")))
    return slenderness_of(sizes, N, length, moment_ratio, non_negative("creep", creep))


def slender_section(section: ConcreteSection, axis: str) -> Slender:
    shape, areas = section.section, section.bars[:, 2]
    across, inertia = (1, shape.Iy) if axis == "y" else (0, shape.Iz)
    return Slender(
        area=shape.A,
        depth=np.ptp(section.corners[:, across]),
        gyration=np.sqrt(inertia / shape.A),
        steel=areas.sum(),
        spread=np.sqrt(np.average(section.bars[:, across] ** 2, weights=areas)),
        fck=section.fck,
        fcd=section.fcd,
        fyd=section.fyd,
    )


def slenderness_of(section: Slender, N: Any, length: Any, moment_ratio: Any, creep: Any) -> Slenderness:
    ratio = np.asarray(length) / section.gyration
    compression = np.maximum(-np.asarray(N, dtype=float), 0)
    squash = section.area * section.fcd
    n = compression / squash
    omega = section.steel * section.fyd / squash
    limit = second_order.limiting_slenderness(n, omega, creep, np.clip(moment_ratio, -1, 1))
    d = section.depth / 2 + section.spread
    curvature = second_order.nominal_curvature(n, omega, ratio, creep, d, section.fck, section.fyd)
    bow = second_order.second_order_eccentricity(curvature, np.asarray(length))
    return Slenderness(
        ratio=ratio,
        limit=limit,
        second_order=compression * bow * (ratio > limit),
        imperfection=compression * second_order.imperfection(np.asarray(length)),
        least=compression * second_order.least_eccentricity(section.depth),
    )


class WebAlong(NamedTuple):
    width: float  # the narrowest, away from the ends
    depth: float
    d: float


def web_along(section: ConcreteSection, along: int) -> WebAlong:
    """What resists a shear along y (0) or z (1)."""
    low, high = section.corners[:, along].min(), section.corners[:, along].max()
    depth = high - low
    cuts = np.zeros((9, 2, 2))
    cuts[..., along] = low + depth * np.linspace(0.21, 0.79, 9)[:, None]
    cuts[..., 1 - along] = -1e3, 1e3
    chords = shapely.intersection(shapely.linestrings(cuts), section.shape)
    width = shapely.length(chords).min()

    places = section.bars[:, along]
    to_outer_bars = min(places.max() - low, high - places.min())
    d = _DEPTH_OF_A_WALL * depth if depth > 4 * width else to_outer_bars
    return WebAlong(width, depth, d)


def least_links(section: ConcreteSection, along: int, profile: Profile) -> float:
    """In m²/m, along y (0) or z (1). A wall needs its horizontal steel, and nothing through its thickness."""
    width, depth, _ = web_along(section, along)
    if depth >= WALL_RATIO * width:
        vertical = section.bars[:, 2].sum() / section.section.A
        return width * least_horizontal(vertical, width, depth, section.fyk, profile)
    if width >= WALL_RATIO * depth:
        return 0.0
    return beams.least_stirrups(width, section.fck, section.fyk)


class Shear(NamedTuple):
    """The result of ``sf.concrete.shear``.

    Attributes:
        concrete: The resistance without stirrups, VRd,c, in kN.
        crushing: The resistance of struts at 45°, VRd,max, in kN.
        links: The Asw/s that is needed, in m²/m. It is infinite if the struts crush.
    """

    concrete: Any
    crushing: float
    links: Any


def shear(
    section: ConcreteSection,
    V: Any,
    N: Any = 0.0,
    axis: str = "z",
    concrete_counts: bool = True,
    profile: str = "EN",
) -> Shear:
    """Find the stirrups that a section needs, by EN 1992-1-1 6.2.2 and 6.2.3, with the flattest strut that holds.

    The least stirrups are those of 9.2.2, or in a wall the horizontal steel of 9.6.3, with none through its thickness.

    Args:
        section: A ``ConcreteSection``.
        V: The shear force, in kN. It may be an array.
        N: The axial force in kN, negative in compression.
        axis: The axis along which the shear acts, "y" or "z".
        concrete_counts: Whether a shear within VRd,c needs only the least stirrups.
        profile: "Spain" or "EN", which sets the flattest strut allowed and the least steel.

    Returns:
        A ``Shear``.
    """
    along, national = "yz".index(choice("axis", axis, ("y", "z"))), profile_named(profile)
    width, _, d = web_along(section, along)
    z = beams.lever_arm(d)

    places, areas = section.bars[:, along], section.bars[:, 2]
    tension_steel = min(areas[places > 1e-6].sum(), areas[places < -1e-6].sum())
    pressure = -np.asarray(N, dtype=float) / section.section.A
    rho = tension_steel / (width * d)
    concrete = width * d * shear_strength_without_stirrups(d, rho, section.fck, section.gamma_c, pressure)

    V, crushing = np.abs(V), strut_resistance(width, z, section.fck, section.fcd, cot_theta=1)
    cot_theta = np.minimum(flattest_strut(V / crushing), national.most_cot_theta)
    needs_links = (concrete < V) | (not concrete_counts)
    for_truss = needs_links * V / stirrup_resistance(1.0, z, section.fyd, cot_theta)
    least = least_links(section, along, national)
    return Shear(concrete, crushing, np.where(crushing < V, np.inf, np.maximum(for_truss, least))[()])


def membrane_reinforcement(result: Response | Envelope, fyd: float = 500 * MPa / 1.15) -> Floats:
    """Find the steel that each shell needs for the forces in its plane, by annex F of EN 1992-1-1.

    Args:
        result: A ``Response`` or an ``Envelope``. A spectrum's peaks, or an envelope's extremes, are taken as acting
            together.
        fyd: The design strength of the bars, in kPa.

    Returns:
        An array (shells, 2) of the steel along each shell's x and y, in cm²/m, for both faces together.
    """
    if isinstance(result, Envelope):
        high, low = result.max.all_shell_forces, result.min.all_shell_forces
    else:
        high = low = instance("result", result, Response).all_shell_forces
    Nx, Ny = high[:, 0], high[:, 1]
    Nxy = np.maximum(high[:, 2], -low[:, 2])
    tension = np.column_stack([bar_tension(Nx, Ny, Nxy), bar_tension(Ny, Nx, Nxy)])
    return 1e4 * np.maximum(tension, 0) / between("fyd, in kPa,", fyd, 100 * MPa, 700 * MPa)
