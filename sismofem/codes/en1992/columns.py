"""EN 1992-1-1, 5.8.8, 9.5 and 9.10.2.5: columns."""

from typing import Any

import numpy as np

from ...errors import Note
from ..clause import EN1992, READ, Clause
from ..profile import Profile
from ..verdict.check import Rule
from .member_rules import AT_LAPS, CM2, HOOP_SIZE, LEAST_STEEL, MM, MOMENT_FORMULA, MOST_STEEL, PERCENT, SPACING

MOST_STEEL_RATIO = 0.04  # 9.5.2(3), and twice that at laps
CLOSER_HOOPS = 0.6  # 9.5.3(4): of the usual spacing, beside a floor and along laps
THICKEST_BAR_WITH_PLAIN_LAP = 0.014  # 9.5.3(4)(ii)
FROM_A_HELD_BAR = 0.150  # 9.5.3(6)


def least_steel_ratio(compression: Any, area: Any, fyd: Any, profile: Profile) -> Any:
    """(9.12): As,min = 0.10·NEd/fyd, and at least 0.2 % of Ac where the profile asks for that."""
    return np.maximum(0.10 * compression / (fyd * area), profile.least_column_steel_ratio)


def least_steel_on_a_face(compression: Any, fyd: Any, profile: Profile) -> Any:
    """Anejo 19, 9.5.2(2): 0.05·NEd/fyc,d on each face, where fyc,d is fyd up to 400 MPa."""
    return 0.05 * compression / np.minimum(fyd, profile.column_steel_stress_cap)


def fewest_bars(is_round: Any) -> Any:
    """9.5.2(4): four in a circle, or else one in each corner, which is two on each face."""
    return np.where(is_round, 4, 2)


def least_hoop(thickest_bar: Any) -> Any:
    """9.5.3(1): a quarter of the thickest bar, and at least 6 mm."""
    return np.maximum(thickest_bar / 4, 0.006)


def hoop_spacing(thinnest_bar: Any, least_side: Any, profile: Profile) -> Any:
    """9.5.3(3): scl,tmax."""
    of_bars = profile.column_hoop_diameters * thinnest_bar
    return np.minimum(of_bars, np.minimum(least_side, profile.column_hoop_spacing))


_COLUMNS = ("columns",)
SLENDER = Clause(EN1992, "5.8.8, 6.1", Note("Columns in biaxial bending, by nominal curvature"), READ, _COLUMNS)
BARS = Clause(EN1992, "9.5.2", Note("Bars of columns"), READ, _COLUMNS)
HOOPS = Clause(EN1992, "9.5.3", Note("Diameter of the stirrups of columns"), READ, _COLUMNS)
HOOPS_APART = Clause(EN1992, "9.5.3(3)", Note("Spacing of the stirrups of columns"), READ, _COLUMNS)
HOOPS_CLOSER = Clause(EN1992, "9.5.3(4)", Note("Stirrups of columns beside floors and along laps"), READ, _COLUMNS)
HELD = Clause(EN1992, "9.5.3(6)", Note("Bars of columns that stirrups hold"), READ, _COLUMNS)
SECOND_PATH = Clause(
    standard=EN1992,
    number="9.10.2.5(3)",
    title=Note("A second path for the load of a column"),
    source=READ,
    needs=_COLUMNS,
    when=Note("The column stands on a beam or a slab."),
)

BENDING = Rule(
    name=Note("Biaxial bending with axial force and slenderness"),
    clause=SLENDER,
    unit="kN·m",
    strength=True,
    demand="My = M0y + Miy + M2y; Mz = M0z + Miz + M2z; MEd = hypot(My, Mz)",
    capacity=MOMENT_FORMULA,
)
LEAST = Rule(LEAST_STEEL, BARS, *PERCENT, demand="ρ_min = max(100 * 0.1 * NEd / (fyd * Ac), ρ0)", capacity="ρ")
LEAST_ON_A_FACE = Rule(
    Note("Least steel on each face"), BARS, *CM2, demand="As_min = 0.05 * NEd / fycd * 10000", capacity="As"
)
MOST = Rule(MOST_STEEL, BARS, *PERCENT, demand="ρ", capacity="ρ_max")
BAR_SIZE = Rule(Note("Least diameter of bars"), BARS, *MM, demand="Ø_min", capacity="Ø")
BAR_COUNT = Rule(Note("Bars on each face, or in a circle"), BARS, demand="fewest", capacity="bars")
LEAST_HOOP = Rule(HOOP_SIZE, HOOPS, *MM, demand="Øw_min = max(Ø / 4, 6)", capacity="Øw")
SPACING_IN_MIDDLE = Rule(SPACING, HOOPS_APART, *MM, demand="s", capacity="s_max = min(k * Ø, side, s0)")
SPACING_AT_ENDS = Rule(SPACING, HOOPS_CLOSER, *MM, demand="s", capacity="s_max = 0.6 * min(k * Ø, side, s0)")
SPACING_AT_LAPS = SPACING_AT_ENDS._replace(name=AT_LAPS)
END_ZONE = Rule(Note("Length of the end zones"), HOOPS_CLOSER, *MM, demand="l = min(side, half)", capacity="zone")
HELD_BARS = Rule(
    Note("Distance between bars that hoops hold"), HELD, *MM, demand="a", capacity="a_max = max(2 * 150, pitch)"
)
