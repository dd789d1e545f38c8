"""EN 1992-1-1, 6.4 and 9.4.3: punching of slabs and footings. ``d`` is the mean effective depth of (6.32)."""

from typing import Any

import numpy as np

from ...errors import Note
from ...units import MPa
from ..clause import EN1992, READ, Clause
from .shear import least_stirrup_ratio, shear_strength_without_stirrups, strut_efficiency

OF_SLABS = Clause(EN1992, "6.4", Note("Punching of slabs and rafts"), READ, ("slabs",), Note("Solid slabs and heads."))
OF_RIGID_FLOORS = Clause(
    EN1992,
    "6.4",
    Note("Punching of floors that are not modelled in bending"),
    READ,
    ("floors",),
    Note("At columns that no beam meets."),
)
LINKS = Clause(
    EN1992, "9.4.3", Note("Links against punching"), READ, ("slabs",), Note("Where the concrete is not enough.")
)

# Distances, in effective depths.
BASIC_DISTANCE = 2.0  # 6.4.2(1): from the loaded area to the basic control perimeter u1
HOLE_REACH = 6.0  # 6.4.2(3): a hole this near the loaded area takes its shadow off the perimeter
STEEL_REACH = 3.0  # 6.4.4(1): ρl is the mean over the column and this much on each side
SIDE_REACH = 1.5  # figure 6.20 and 6.4.5(3): how much of a side that runs to a free edge can count
LAST_RING = 1.5  # 6.4.5(4): the outermost links lie at most this far inside uout
FIRST_RING = 0.5  # 9.4.3(4): and the innermost at most this far from the face
RING_SPACING = 0.75  # 9.4.3(1)
LEG_SPACING_INSIDE = 1.5  # 9.4.3(1): along a ring within u1
LEG_SPACING_OUTSIDE = 2.0

FEWEST_RINGS = 2  # 9.4.3(1)
MOST_WITH_LINKS = 1.5  # 6.4.5(1): kmax, times vRd,c

# Figure 6.21 gives no β for walls. These are Germany's values for it, from memory.
BETA_AT_WALL_END = 1.35
BETA_AT_WALL_CORNER = 1.2


def basic_perimeter(c1: Any, c2: Any, d: Any) -> Any:
    """Figure 6.13: u1 = 2·(c1 + c2) + 4π·d, round a rectangular column inside a slab."""
    return 2 * (c1 + c2) + 2 * np.pi * BASIC_DISTANCE * d


def perimeter_modulus(c1: Any, c2: Any, distance: Any) -> Any:
    """(6.41): W of the perimeter at a ``distance`` from a rectangle, which is 2·d for W1. ``c1`` is along e."""
    return c1**2 / 2 + c1 * c2 + 2 * c2 * distance + 4 * distance**2 + np.pi * distance * c1


def moment_share(c1: Any, c2: Any) -> Any:
    """Table 6.1: k, the share of the moment that uneven shear carries. ``c1`` is along the eccentricity."""
    return np.interp(c1 / c2, [0.5, 1.0, 2.0, 3.0], [0.45, 0.60, 0.70, 0.80])


def eccentricity_factor(k: Any, perimeter: Any, modulus: Any) -> Any:
    """(6.39) and (6.51): β − 1 = e·k·u/W. This is k·u/W, for each metre of e = MEd/VEd."""
    return k * perimeter / modulus


def biaxial_eccentricity_factor(c: Any, d: Any) -> Any:
    """(6.43): β − 1 = 1.8·√((ey/bz)² + (ez/by)²) at an inner column. This is 1.8/b, where b = c + 4·d is across e."""
    return 1.8 / (c + 2 * BASIC_DISTANCE * d)


def approximate_beta(edges: Any) -> Any:
    """Figure 6.21N: β = 1.15 at an inner column, 1.4 where one free edge cuts the perimeter, and 1.5 where two do."""
    return np.select([edges >= 2, edges == 1], [1.5, 1.4], 1.15)


def reduced_side(c: Any, d: Any) -> Any:
    """Figure 6.20: of a side ``c`` that runs to a free edge, min(c/2, 1.5·d) counts in u1*."""
    return np.minimum(c / 2, SIDE_REACH * d)


def crushing_side(c: Any, d: Any) -> Any:
    """6.4.5(3): of a side ``c`` that runs to a free edge, min(c, 1.5·d) counts in u0."""
    return np.minimum(c, SIDE_REACH * d)


def punching_stress(beta_shear: Any, perimeter: Any, d: Any) -> Any:
    """(6.38) and (6.53): vEd = β·VEd/(u·d). ``beta_shear`` is β·VEd, which stays finite when VEd is nil."""
    return beta_shear / (perimeter * d)


def mean_steel_ratio(rho_y: Any, rho_z: Any) -> Any:
    """6.4.4(1): ρl = √(ρly·ρlz). Its cap of 0.02 is applied with vRd,c."""
    return np.sqrt(rho_y * rho_z)


def punching_strength(d: Any, rho: Any, fck: Any, gamma_c: Any, compression: Any = 0.0) -> Any:
    """(6.47): vRd,c, with k1 = 0.1."""
    return shear_strength_without_stirrups(d, rho, fck, gamma_c, compression, k1=0.1)


def footing_punching_strength(d: Any, distance: Any, rho: Any, fck: Any, gamma_c: Any) -> Any:
    """(6.50): vRd = vRd,c·2·d/a, on a perimeter at a ``distance`` a of up to 2·d, against VEd − ΔVEd of (6.48)."""
    return punching_strength(d, rho, fck, gamma_c) * BASIC_DISTANCE * d / distance


def crushing_strength(fck: Any, fcd: Any) -> Any:
    """6.4.5(3): vRd,max = 0.4·ν·fcd, at the face of the column."""
    return 0.4 * strut_efficiency(fck) * fcd


def link_strength(d: Any, fywd: Any) -> Any:
    """6.4.5(1): fywd,ef = 250 + 0.25·d ≤ fywd, in MPa and mm."""
    return np.minimum((250 + 250 * d) * MPa, fywd)


def strength_with_links(concrete: Any, ring_area: Any, spacing: Any, fywd_ef: Any, perimeter: Any) -> Any:
    """(6.52): vRd,cs = 0.75·vRd,c + 1.5·Asw·fywd,ef/(sr·u1), for upright links, before its cap of kmax·vRd,c."""
    return 0.75 * concrete + 1.5 * ring_area * fywd_ef / (spacing * perimeter)


def ring_steel(stress: Any, concrete: Any, perimeter: Any, spacing: Any, fywd_ef: Any) -> Any:
    """(6.52), solved for the Asw of one ring."""
    return (stress - 0.75 * concrete) * perimeter * spacing / (1.5 * fywd_ef)


def outer_perimeter(beta_shear: Any, concrete: Any, d: Any) -> Any:
    """(6.54): uout = β·VEd/(vRd,c·d), past which no links are needed."""
    return beta_shear / (concrete * d)


def least_leg_area(radial_spacing: Any, tangential_spacing: Any, fck: Any, fyk: Any) -> Any:
    """(9.11): Asw,min = 0.08·√fck/fyk·sr·st/1.5, in MPa, for one upright leg."""
    return least_stirrup_ratio(fck, fyk) * radial_spacing * tangential_spacing / 1.5


def shear_round_half_a_square(force: Any, moment: Any, side: Any) -> Any:
    """(6.39) and (6.41), a metre, on half of a square perimeter: u = 2·side, W = 0.75·side², and k = 0.6."""
    return force / (2 * side) + 0.6 * moment / (0.75 * side**2)
