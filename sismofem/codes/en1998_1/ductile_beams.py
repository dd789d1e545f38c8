"""EN 1998-1, 5.4, 5.5 and 5.6: beams of classes DCM and DCH. ``high`` is true in DCH."""

from typing import Any

import numpy as np

from ...errors import Note
from ..clause import EN1998_1, RECALLED, SEEN, Clause
from ..en1992.materials import STEEL_E
from ..en1992.member_rules import AT_LAPS, CM2, HOOP_SIZE, LEAST_SIDE, LEAST_STEEL, MM, SPACING
from ..verdict.check import Rule

FLANGE_REACH = 4  # 5.4.3.1.1(3): the most thicknesses of slab, on each side, whose bars yield with a beam
OPPOSITE_SHARE = 0.5  # 5.4.3.1.2(4): the compression steel of a hinge, of its tension steel
THINNEST_HOOP = 0.006  # 5.4.3.1.2(6)
LEAST_WIDTH_IN_DCH = 0.200  # 5.5.1.2.1(1)
MOST_DEPTH_OVER_WIDTH_IN_DCH = 3.5  # 5.5.1.2.1(2), from (5.40b) of EN 1992-1-1
PAIR_IN_DCH = 0.014  # 5.5.3.1.3(5): two bars of this size run along each face
THROUGH_SHARE_IN_DCH = 0.25  # 5.5.3.1.3(5): of the largest top steel
LOST_IN_A_DCH_JOINT = 5  # 5.6.1(3): the diameters, inside the face of a joint, that do not count as anchorage
HOOK_ANGLE = 135  # 5.6.1(2), in degrees
DIAGONAL_ANGLE = np.pi / 4  # 5.5.3.1.2(3): α, of the bars that take half of a reversing shear
REVERSAL = -0.5  # 5.5.3.1.2(3): the ζ below which a shear is taken to reverse fully


def overstrength(high: bool) -> float:
    """5.4.2.2(2) and 5.5.2.1(3): γRd."""
    return 1.2 if high else 1.0


def critical_length(h: Any, high: bool) -> Any:
    """5.4.3.1.2(1) and 5.5.3.1.3(1): lcr."""
    return (1.5 if high else 1.0) * h


def widest(column_width: Any, h: Any) -> Any:
    """(5.6): bw ≤ min(bc + hw, 2·bc)."""
    return np.minimum(column_width + h, 2 * column_width)


def largest_eccentricity(column_width: Any) -> Any:
    """5.4.1.2.1(2): the axes of a beam and of its column are under bc/4 apart."""
    return column_width / 4


def least_steel_ratio(fctm: Any, fyk: Any) -> Any:
    """(5.12): ρmin = 0.5·fctm/fyk."""
    return 0.5 * fctm / fyk


def unbalanced_ratio(mu_phi: Any, fcd: Any, fyd: Any) -> Any:
    """(5.11): ρmax − ρ′ = 0.0018/(μφ·εsy,d)·fcd/fyd."""
    yield_strain = fyd / STEEL_E
    return 0.0018 / (mu_phi * yield_strain) * fcd / fyd


def hoop_spacing(h: Any, hoop: Any, thinnest_bar: Any, high: bool) -> Any:
    """(5.13) and (5.29): min(hw/4, 24·dbw, 225 mm, 8·dbL); in DCH, 175 mm and 6·dbL."""
    most, diameters = (0.175, 6) if high else (0.225, 8)
    of_sizes = np.minimum(h / 4, most)
    of_bars = np.minimum(24 * hoop, diameters * thinnest_bar)
    return np.minimum(of_sizes, of_bars)


def reversing_shear_limit(zeta: Any, fctd: Any, bw: Any, d: Any) -> Any:
    """(5.27): (2 + ζ)·fctd·bw·d, past which half of a reversing shear needs diagonal bars."""
    return (2 + zeta) * fctd * bw * d


def shear_with_diagonals(area: Any, fyd: Any) -> Any:
    """(5.28): 0.5·VE,max ≤ 2·As·fyd·sin α, so VE,max may be twice that. ``area`` is of the bars that run one way."""
    return 2 * 2 * area * fyd * np.sin(DIAGONAL_ANGLE)


def depth_share(high: bool) -> float:
    """5.6.2.2(2): kD."""
    return 1.0 if high else 2 / 3


def largest_bar_in_joint(hc: Any, nu_d: Any, fctm: Any, fyd: Any, high: bool, compression_share: Any = 0.0) -> Any:
    """(5.50): dbL. ``compression_share`` is ρ′/ρmax at an interior joint, and zero at an exterior one."""
    bond = 7.5 * fctm / (overstrength(high) * fyd)
    clamped = 1 + 0.8 * nu_d
    pushed = 1 + 0.75 * depth_share(high) * compression_share
    return hc * bond * clamped / pushed


def spacing_at_laps(least_side: Any) -> Any:
    """(5.51): s = min(h/4, 100 mm), in beams and in columns."""
    return np.minimum(least_side / 4, 0.100)


_DUCTILE, _DCM, _DCH = ("beams", "ductile"), ("beams", "DCM"), ("beams", "DCH")
GEOMETRY = Clause(EN1998_1, "5.4.1.2.1", Note("Width and eccentricity of beams at columns"), SEEN, _DUCTILE)
UNDER_COLUMNS = Clause(EN1998_1, "5.4.1.2.5(2)", Note("Beams that carry a column"), RECALLED, _DUCTILE)
HINGE_STEEL = Clause(EN1998_1, "5.4.3.1.2(4)", Note("Steel at the hinges of beams"), SEEN, _DUCTILE)
STEEL = Clause(EN1998_1, "5.4.3.1.2(5)", Note("Least steel of ductile beams"), SEEN, _DUCTILE)
DCM_HOOPS = Clause(EN1998_1, "5.4.3.1.2(6)", Note("Stirrups at the hinges of beams, in DCM"), SEEN, _DCM)
DCH_WIDTH = Clause(EN1998_1, "5.5.1.2.1", Note("Width of beams, in DCH"), SEEN, _DCH)
DCH_SHEAR = Clause(EN1998_1, "5.5.3.1.2", Note("Reversing shear in beams"), SEEN, _DCH)
DCH_BARS = Clause(EN1998_1, "5.5.3.1.3(5)", Note("Bars that run through beams, in DCH"), RECALLED, _DCH)
DCH_HOOPS = Clause(EN1998_1, "5.5.3.1.3(6)", Note("Stirrups at the hinges of beams, in DCH"), RECALLED, _DCH)
HOOKS = Clause(EN1998_1, "5.6.1", Note("Hooks of the stirrups of beams"), SEEN, _DUCTILE)
IN_JOINTS = Clause(EN1998_1, "5.6.2.2", Note("Bond of beam bars in joints"), SEEN, _DUCTILE)
SPLICES = Clause(EN1998_1, "5.6.3", Note("Laps in ductile beams"), RECALLED, _DUCTILE)
FOLLOWED = (
    Clause(EN1998_1, "5.2.3.3, 5.4.2.2, 5.5.2.1", Note("Capacity shear of beams"), SEEN, _DUCTILE),
    Clause(EN1998_1, "5.4.3.1.1, 5.5.3.1.1", Note("Bars of the slab that yield with a beam"), RECALLED, _DUCTILE),
)
ALWAYS_FOLLOWED = Clause(
    EN1998_1, "4.4.2.2(1), 5.2.3.2, 5.2.4", Note("Resistance of beams in an earthquake"), RECALLED, ("beams",)
)

THROUGH, PAIR = Note("Top steel that runs through the span"), Note("Least diameter of two bars on each face")
ZONE = Note("Length of the end zones")
WIDTH = Rule(
    Note("Width of a beam against its column"), GEOMETRY, *MM, demand="bw", capacity="bw_max = min(bc + hw, 2 * bc)"
)
ECCENTRICITY = Rule(Note("Eccentricity of a beam at its column"), GEOMETRY, *MM, demand="e", capacity="e_max = bc / 4")
DIRECT_SUPPORTS = Rule(Note("Direct supports of a beam under a column"), UNDER_COLUMNS, demand="fewest", capacity="n")
LEAST = Rule(LEAST_STEEL, STEEL, *CM2, demand="As_min = 0.5 * fctm / fyk * b * d", capacity="As")
OPPOSITE = Rule(Note("Compression steel at a hinge"), HINGE_STEEL, *CM2, demand="As2_min = As / 2", capacity="As2")
MOST_AT_HINGE = Rule(
    Note("Most steel at a hinge"),
    HINGE_STEEL,
    *CM2,
    demand="As",
    capacity="As_max = As2 + 0.0018 / (μφ * εyd) * fcd / fyd * b * d",
)
HOOP_SPACING = {
    False: Rule(SPACING, DCM_HOOPS, *MM, demand="s", capacity="s_max = min(h / 4, 24 * Øw, 225, 8 * Ø)"),
    True: Rule(SPACING, DCH_HOOPS, *MM, demand="s", capacity="s_max = min(h / 4, 24 * Øw, 175, 6 * Ø)"),
}
LEAST_HOOP = {
    False: Rule(HOOP_SIZE, DCM_HOOPS, *MM, demand="Øw_min", capacity="Øw"),
    True: Rule(HOOP_SIZE, DCH_HOOPS, *MM, demand="Øw_min", capacity="Øw"),
}
CRITICAL_ZONE = {
    False: Rule(ZONE, DCM_HOOPS, *MM, demand="lcr = min(h, half)", capacity="zone"),
    True: Rule(ZONE, DCH_HOOPS, *MM, demand="lcr = min(1.5 * h, half)", capacity="zone"),
}
LEAST_WIDTH = Rule(LEAST_SIDE, DCH_WIDTH, *MM, demand="b_min", capacity="b")
WIDTH_FOR_DEPTH = Rule(
    Note("Width of a beam against its depth"), DCH_WIDTH, *MM, demand="b_min = h / 3.5", capacity="b"
)
REVERSING_SHEAR = Rule(
    name=Note("Reversing shear without diagonal bars"),
    clause=DCH_SHEAR,
    unit="kN",
    strength=True,
    demand="VE_max",
    capacity="V_lim = (2 + ζ) * fctd * bw * d",
)
DIAGONALS = Rule(
    name=Note("Reversing shear with diagonal bars"),
    clause=DCH_SHEAR,
    unit="kN",
    strength=True,
    demand="VE_max",
    capacity="VRd = 2 * As * fyd * sin(π / 4) / 0.5",
)
DIAGONALS_ACROSS = Rule(
    Note("Width that the diagonal bars take"),
    DCH_SHEAR,
    *MM,
    demand="across = 2 * bars * Ø + (bars - 1) * max(Ø, 25)",
    capacity="room",
)
DIAGONALS_ALONG = Rule(Note("Room for the diagonal bars"), DCH_SHEAR, *MM, demand="run = z / 2", capacity="room")
DIAGONAL_SIZE = Rule(Note("Diameter of the diagonal bars"), DCH_SHEAR, *MM, demand="Ø", capacity="Ø_max")
LEAST_PAIR = Rule(PAIR, DCH_BARS, *MM, demand="Ø_min", capacity="Ø")
RUNS_THROUGH = Rule(THROUGH, DCH_BARS, *CM2, demand="As_min = share * As_top", capacity="As")
CLOSED_HOOPS = Rule(Note("Angle of the hooks that close the hoops"), HOOKS, "°", demand="least", capacity="angle")
BOND = Rule(
    Note("Diameter of bars through a joint"),
    IN_JOINTS,
    *MM,
    demand="Ø",
    capacity="Ø_max = hc * 7.5 * fctm / (γRd * fyd) * (1 + 0.8 * νd) / (1 + 0.75 * kD * As2 / As_max)",
)
# Plates, bends or stubs may anchor a thicker bar at an exterior joint, 5.6.2.2(3).
ANCHORED = Rule(
    Note("Diameter of bars anchored without plates or stubs"),
    IN_JOINTS,
    *MM,
    advisory=True,
    demand="Ø",
    capacity="Ø_max = hc * 7.5 * fctm / (γRd * fyd) * (1 + 0.8 * νd)",
)
LAP_SPACING = Rule(AT_LAPS, SPLICES, *MM, demand="s", capacity="s_max = min(side / 4, 100)")
