"""EN 1992-1-1 for footings, rafts, caps, piles and their beams: 6.5, 6.7, 9.8, and what else binds them."""

from typing import Any

import numpy as np

from ...errors import Note
from ...units import MPa
from ..clause import EN1992, READ, RECALLED, Clause
from .punching import approximate_beta
from .shear import softening

_NEEDS = ("foundations",)
COVER = Clause(EN1992, "4.4.1", Note("Cover of foundations"), RECALLED, _NEEDS)
SHEAR = Clause(EN1992, "6.2", Note("Shear in foundations"), READ, _NEEDS)
TORSION = Clause(EN1992, "6.3.2", Note("Torsion of strips between strap beams"), READ, _NEEDS)
PUNCHING = Clause(EN1992, "6.4.4(2)", Note("Punching of footings"), READ, _NEEDS)
CRUSHING = Clause(EN1992, "6.4.5(3)", Note("Crushing of foundations at the face of a column"), READ, _NEEDS)
STRUTS_AND_TIES = Clause(EN1992, "6.5", Note("Struts and ties of pile caps"), READ, _NEEDS)
PARTIAL_AREA = Clause(EN1992, "6.7", Note("Pressure of a column or a wall on its foundation"), RECALLED, _NEEDS)
STARTERS = Clause(EN1992, "8.4", Note("Anchorage of starter bars in foundations"), RECALLED, _NEEDS)
LEAST_STEEL = Clause(EN1992, "9.3.1.1", Note("Least steel and spacing of bars in foundations"), READ, _NEEDS)
CAPS = Clause(EN1992, "9.8.1", Note("Bars of pile caps"), RECALLED, _NEEDS)
FOOTINGS = Clause(EN1992, "9.8.2.1", Note("Bars of footings and rafts"), READ, _NEEDS)
ANCHORAGE = Clause(EN1992, "9.8.2.2", Note("Anchorage of the bars of footings"), READ, _NEEDS)
BEAMS = Clause(EN1992, "9.8.3", Note("Tie beams and strap beams"), READ, _NEEDS)
ON_ROCK = Clause(EN1992, "9.8.4", Note("Splitting of footings on rock"), READ, _NEEDS)
BORED_PILES = Clause(EN1992, "9.8.5", Note("Bars of bored piles"), RECALLED, _NEEDS)

CONCRETE_WEIGHT = 25.0  # kN/m³, from EN 1991-1-1, table A.1
BURIED_EXPOSURE = "XC2"  # table 4.1
LEAST_BAR = 0.012  # 9.8.2.1(1) and 9.8.3(1), in Anejo 19. The 8 mm that is recommended elsewhere is not used.
INSIDE_THE_FACE = 0.15  # 9.8.2.2(3): e, as a share of the side of the column
COMPACTION_LOAD = 10.0  # 9.8.3(2): q1 in kN/m, on a tie beam
ROCK_PRESSURE = 5 * MPa  # 9.8.4(1): q2, over which a footing needs steel against splitting
SOUND_DIAMETER = 0.95  # 2.3.4.2(2): of a pile that is cast against the soil
LEAST_PILE_BAR = 0.016  # 9.8.5(3)
FEWEST_PILE_BARS = 6


def lever_arm(d: Any, steel_force: Any = 0.0, fcd: Any = 1.0, width: Any = 1.0) -> Any:
    """9.8.2.2(3): zi = 0.9·d, or that of the rectangular block of 3.1.7(3) if heavy steel makes it less."""
    return np.minimum(0.9 * d, d - steel_force / (2 * fcd * width))


def force_to_anchor(pressure: Any, x: Any, overhang: Any, side: Any, d: Any) -> Any:
    """(9.13): Fs = R·ze/zi a metre, at ``x`` from the edge of a footing, under a column with this ``side``."""
    resultant = pressure * x
    outer_lever_arm = overhang + INSIDE_THE_FACE * side - x / 2
    return resultant * outer_lever_arm / (0.9 * d)


def first_crack(depth: Any) -> Any:
    """9.8.2.2(5): xmin = h/2, from the edge."""
    return depth / 2


def plain_moment(depth: Any, fctd: Any) -> Any:
    """9.8.2.1(3) and 12.3.1: what a metre with no top bars resists, at fctd,pl = 0.8·fctd."""
    return 0.8 * fctd * depth**2 / 6


def spread_of_load(side: Any, to_edge: Any, depth: Any) -> Any:
    """Figure 6.29: √(Ac1/Ac0). A side grows by at most the depth, and to three times itself, within the edges."""
    growth = np.minimum(2 * to_edge, depth)
    return np.minimum(1 + growth / side, 3.0)


def partial_area_resistance(area: Any, fcd: Any, spread: Any) -> Any:
    """(6.63): FRdu = Ac0·fcd·√(Ac1/Ac0)."""
    return area * fcd * spread


def factor_at_edges(edges: Any) -> Any:
    """The β of figure 6.21N where free edges cut a control perimeter. Elsewhere the moments alone count."""
    return np.where(edges > 0, approximate_beta(edges), 1.0)


def node_strength(fck: Any, fcd: Any) -> Any:
    """(6.62): σRd,max = 0.75·ν′·fcd, with ν′ = 1 − fck/250 MPa, where ties are anchored in two directions."""
    return 0.75 * softening(fck) * fcd


def least_pile_steel(area: Any) -> Any:
    """Table 9.6N: 0.5 % up to 0.5 m², 25 cm² up to 1 m², and then 0.25 %."""
    return np.minimum(0.005 * area, np.maximum(25e-4, 0.0025 * area))
