"""EN 1992-1-1, 9.6 and 9.7: the bars of walls and of deep beams, and the other clauses that bind walls."""

from typing import Any

import numpy as np

from ...errors import Note
from ...units import MPa
from ..clause import EN1992, READ, SEEN, Clause
from ..profile import Profile

_WALLS, _BEAMS = ("walls",), ("coupling beams",)
_SPANS = Note("where a wall spans between columns or overhangs them")

COVER = Clause(EN1992, "4.4.1", Note("Cover of walls"), SEEN, _WALLS)
BENDING = Clause(EN1992, "6.1, 5.8", Note("Walls in bending, with imperfections and slenderness"), READ, _WALLS)
SHEAR_ACROSS = Clause(EN1992, "6.2.2, 9.3.2", Note("Shear through the thickness of walls"), READ, _WALLS)
SHEAR = Clause(EN1992, "6.2.3", Note("Shear in the plane of walls"), READ, _WALLS)
JOINTS = Clause(EN1992, "6.2.5", Note("Construction joints of walls"), READ, _WALLS)
TIES = Clause(EN1992, "6.5", Note("Ties and bearings of walls that span"), READ, _WALLS, _SPANS)
SEATS = Clause(
    EN1992,
    "6.5.3, 6.4.3",
    Note("Splitting and local shear where a force bears on a wall"),
    READ,
    _WALLS,
    when=Note("where a beam, a column or a point load bears on a wall of frames"),
)
TILT = Clause(EN1992, "5.2(8), 5.8.2", Note("The tilt of the building, and its sway, as forces on walls"), READ, _WALLS)
GAPS = Clause(EN1992, "8.2", Note("Gaps between the bars of walls"), SEEN, _WALLS)
LAPS = Clause(EN1992, "8.7", Note("Laps in walls"), SEEN, _WALLS)
AS_SLABS = Clause(
    EN1992,
    "9.6.1, 9.3.1.1",
    Note("Least steel of walls that bend like slabs"),
    READ,
    _WALLS,
    when=Note("where earth, water or another load presses on a wall's face"),
)
VERTICAL_BARS = Clause(EN1992, "9.6.2", Note("Vertical bars of walls"), READ, _WALLS)
HORIZONTAL_BARS = Clause(EN1992, "9.6.3", Note("Horizontal bars of walls"), READ, _WALLS)
TRANSVERSE_BARS = Clause(EN1992, "9.6.4, 9.5.3", Note("Ties round the bars of walls"), READ, _WALLS)
AS_COLUMNS = Clause(
    EN1992,
    "9.5.2",
    Note("Bars of short piers, and of columns in the ends of walls"),
    READ,
    _WALLS,
    when=Note("where a lone pier is under four thicknesses long, or a column ends a wall"),
)
DEEP_BEAMS = Clause(EN1992, "9.7", Note("Meshes of walls that span"), READ, _WALLS, _SPANS)
MEMBRANES = Clause(
    EN1992,
    "F, 6.1",
    Note("Every part of a wall, in its plane and out of it"),
    READ,
    _WALLS,
    when=Note("where a wall is meshed, or is loaded on its face"),
)

SECOND_PATH = Clause(
    standard=EN1992,
    number="9.10.2.5(3)",
    title=Note("A second path for the load of a wall"),
    source=READ,
    needs=_WALLS,
    when=Note("where a wall holds a floor, and stands on a beam or a slab"),
    implemented=False,
)
BEAM_TORSION = Clause(
    standard=EN1992,
    number="6.1, 6.3",
    title=Note("Torsion and sideways bending of coupling beams"),
    source=READ,
    needs=_BEAMS,
    when=Note("where the loads would crack the beam out of the plane of its wall"),
    implemented=False,
)
BEAM_COVER = Clause(EN1992, "4.4.1", Note("Cover of coupling beams"), SEEN, _BEAMS)
BEAM_BENDING = Clause(EN1992, "6.1", Note("Coupling beams in bending"), READ, _BEAMS)
BEAM_SHEAR = Clause(EN1992, "6.2.3", Note("Coupling beams in shear"), READ, _BEAMS)
BEAM_GAPS = Clause(EN1992, "8.2", Note("Gaps between the bars of coupling beams"), SEEN, _BEAMS)
BEAM_BARS = Clause(EN1992, "9.2, 9.7", Note("Bars and stirrups of coupling beams"), READ, _BEAMS)

WALL_RATIO = 4.0  # 9.6.1: a wall is at least this many times as long as it is thick
LEAST_VERTICAL = 0.002  # 9.6.2(1), of both faces
MOST_VERTICAL = 0.04  # 9.6.2(1), away from laps
WIDEST_HORIZONTAL_SPACING = 0.400  # 9.6.3(2)
TIED_LIKE_A_COLUMN = 0.02  # 9.6.4(1): the vertical steel from which every bar is tied
TIES_A_SQUARE_METRE = 4  # 9.6.4(2)
JOINT_DISTANCE = 7.5  # Anejo 19, 9.6.3(1)


def widest_vertical_spacing(thickness: Any) -> Any:
    """9.6.2(3): three times the thickness, and at most 400 mm."""
    return np.minimum(3 * thickness, 0.400)


def least_horizontal(vertical: Any, thickness: Any, between_joints: Any, fyk: Any, profile: Profile) -> Any:
    """9.6.3(1): the ratio of both faces together, given that of the ``vertical`` bars.

    Anejo 19 asks for 0.40 % of B400 or 0.32 % of B500, on up to 0.5 m of thickness. It asks for 0.20 % if the wall has
    vertical joints or free ends less than 7.5 m apart. Its like allowance for tall stems is not taken.
    """
    if profile.wall_horizontal_rule == "share of vertical":
        return np.maximum(vertical / 4, 0.001)
    by_grade = np.interp(fyk, [400 * MPa, 500 * MPa], [0.0040, 0.0032])
    ratio = np.where(between_joints < JOINT_DISTANCE, 0.002, by_grade)
    return ratio * np.minimum(0.5 / thickness, 1.0)
