"""EN 1998-1, 5.4 and 5.5: the sizes, the actions and the boundary elements of ductile walls.

``high`` says whether the class is DCH, and not DCM. Forces are in kN, lengths in m and stresses in kPa.
"""

from typing import Any

import numpy as np

from ..._types import Floats
from ...errors import Note
from ..clause import EN1998_1, RECALLED, SEEN, Clause
from ..en1992.stress_strain import CRUSHING_STRAIN

_DUCTILE, _HIGH = ("walls", "ductile"), ("walls", "DCH")

THICKNESS = Clause(EN1998_1, "5.4.1.2.3, 5.5.1.2.3", Note("Thickness of ductile walls"), SEEN, _DUCTILE)
LARGE_WALLS = Clause(
    EN1998_1,
    "5.4.1.2.4, 5.4.2.5, 5.4.3.5",
    Note("Large lightly reinforced walls"),
    RECALLED,
    ("walls", "DCM"),
    when=Note("never, since large walls too are designed as ductile walls"),
)
SUPPORT = Clause(
    EN1998_1,
    "5.4.1.2.5",
    Note("No ductile wall stands on a beam or a slab"),
    RECALLED,
    _DUCTILE,
    when=Note("where a wall stands neither on the ground nor on another wall"),
)
ENVELOPES = Clause(EN1998_1, "5.4.2.4, 5.5.2.4", Note("Design moments and shears of ductile walls"), SEEN, _DUCTILE)
RESISTANCE = Clause(EN1998_1, "5.4.3.4.1, 5.5.3.4.1", Note("Axial force and flanges of ductile walls"), SEEN, _DUCTILE)
BOUNDARIES = Clause(EN1998_1, "5.4.3.4.2, 5.5.3.4.5", Note("Boundary elements of ductile walls"), SEEN, _DUCTILE)
AS_COLUMNS = Clause(
    EN1998_1,
    "5.4.3.2.2",
    Note("Ductility of short piers, and of columns in the ends of walls"),
    SEEN,
    _DUCTILE,
    when=Note("where a lone pier is under four thicknesses long, or a column ends a wall"),
)
STRONG_PIERS = Clause(
    standard=EN1998_1,
    number="4.4.2.3",
    title=Note("Short piers that are stronger than their beams"),
    source=SEEN,
    needs=_DUCTILE,
    when=Note("where beams frame into a pier under four thicknesses long, and walls take at most half of the shear"),
    implemented=False,
)
SPLICES = Clause(EN1998_1, "5.6.3", Note("Laps in the boundary elements of walls"), RECALLED, _DUCTILE)
WEB_CRUSHING = Clause(EN1998_1, "5.5.3.4.2", Note("Crushing of the web of walls in DCH"), RECALLED, _HIGH)
WEB_TENSION = Clause(EN1998_1, "5.5.3.4.3", Note("Web bars of walls with a short shear span"), SEEN, _HIGH)
SLIDING = Clause(EN1998_1, "5.5.3.4.4", Note("Sliding of walls in DCH"), SEEN, _HIGH)
WEB_BARS = Clause(EN1998_1, "5.5.3.4.5(13) to (16)", Note("Meshes and joints of walls in DCH"), RECALLED, _HIGH)
COUPLING_BEAMS = Clause(
    EN1998_1,
    "5.5.3.5",
    Note("Diagonal bars of coupling beams"),
    SEEN,
    ("coupling beams", "ductile"),
    when=Note("where the span is under three depths"),
)
COUPLING_HINGES = Clause(
    EN1998_1, "5.4.3.1.2, 5.5.3.1.3", Note("Hinges of coupling beams"), SEEN, ("coupling beams", "ductile")
)
BASEMENTS = Clause(
    EN1998_1, "5.8.1(5)", Note("Ductile walls that go down into a basement"), RECALLED, (*_DUCTILE, "basements")
)

SLENDER = 2.0  # 5.4.2.4(4): hw/lw, over which a wall is slender
LEVER_ARM = 0.8  # 5.5.3.4.2(1): z/lw
LIGHTLY_LOADED = 0.15  # 5.4.3.4.2(12): the νd up to which a wall in DCM needs no confinement
LEAST_IN_BOUNDARY = 0.005  # 5.4.3.4.2(8)
SHARE_OVER_THE_HINGE = 0.5  # 5.5.3.4.5(11): of the confinement, for one more storey in DCH
LEAST_HIGH_MESH = 0.002  # 5.5.3.4.5(13), each way
BASEMENT_OVERSTRENGTH = 1.4  # 4.4.2.6(8): γRd·Ω of a foundation that several members share, as a box is
DIAGONAL_ANCHORAGE = 1.5  # 5.5.3.5(3): times that of EN 1992-1-1
SLENDER_COUPLING = 3.0  # 5.5.3.5(2): l/h, from which bending governs a coupling beam


def least_thickness(storey: Any) -> Any:
    """(5.6): bwo ≥ max(0.15 m, hs/20)."""
    return np.maximum(0.15, storey / 20)


def most_axial_load(high: bool) -> float:
    """5.4.3.4.1(2) and 5.5.3.4.1(2): νd."""
    return 0.35 if high else 0.40


def critical_height(length: float, height: float, storey: float, storeys: int) -> float:
    """(5.19): hcr = max(lw, hw/6), at most 2·lw, and at most hs up to six storeys or 2·hs with more."""
    return min(max(length, height / 6), 2 * length, storey * (1 if storeys <= 6 else 2))


def moment_envelope(levels: Floats, moments: Floats, top: float, at: Floats) -> Floats:
    """Figure 5.3: the lowest straight line over all of ``moments`` (..., levels), read at some levels (..., at).

    It starts at the largest moment, is level below that, and does not fall under zero at the ``top``.
    """
    largest = moments.max(axis=-1, keepdims=True)
    start = levels[moments.argmax(axis=-1)][..., None]
    height = np.maximum(top - start, 1e-6)
    share = (levels - start) / height
    falls = np.where(share > 1e-6, (largest - moments) / np.maximum(share, 1e-6), np.inf)
    fall = np.minimum(falls.min(axis=-1, keepdims=True), largest)
    return largest - fall * np.clip((at - start) / height, 0, 1)


def shear_envelope(at_base: Any, at_a_third: Any, share: Any) -> Any:
    """Figure 5.4: at a ``share`` of the upper two thirds of a wall, on the line to half of the base's at the top."""
    return at_a_third + (at_base / 2 - at_a_third) * share


def shear_magnification(high: bool, q: float, overstrength: Any, spectrum_ratio: float, slender: bool) -> Any:
    """ε, from MRd/MEd at the hinge and Se(TC)/Se(T1). It never passes q.

    5.4.2.4(7): 1.5 in DCM. (5.25): q·√((γRd/q·MRd/MEd)² + 0.1·(Se(TC)/Se(T1))²) ≥ 1.5 in DCH, with γRd = 1.2.
    A squat wall has no second term, (5.26).
    """
    if not high:
        return np.full(np.shape(overstrength), min(1.5, q))
    higher_modes = 0.1 * (q * spectrum_ratio) ** 2 if slender else 0.0
    epsilon = np.sqrt((1.2 * overstrength) ** 2 + higher_modes)
    return np.minimum(np.maximum(epsilon, 1.5), q)


def basement_shear(high: bool, resistance: Any, depth: Any) -> Any:
    """5.8.1(5): γRd·MRd at the roof of a box basement, and no moment at its foot. γRd is 1.1, or 1.2 in DCH."""
    return (1.2 if high else 1.1) * resistance / depth


def confined_length(depth: Any, confinement: Any) -> Any:
    """5.4.3.4.2(6): lc = xu·(1 − εcu2/εcu2,c), with εcu2,c = 0.0035 + 0.1·α·ωwd."""
    return depth * (1 - CRUSHING_STRAIN / (CRUSHING_STRAIN + 0.1 * confinement))


def least_confined_length(length: Any, thickness: Any) -> Any:
    """5.4.3.4.2(6): lc ≥ max(0.15·lw, 1.5·bw)."""
    return np.maximum(0.15 * length, 1.5 * thickness)


def least_boundary_thickness(confined: Any, length: Any, thickness: Any, storey: Any) -> Any:
    """5.4.3.4.2(10): 200 mm, and hs/15 if lc ≤ max(2·bw, 0.2·lw), or else hs/10."""
    is_short = confined <= np.maximum(2 * thickness, 0.2 * length) + 1e-9
    return np.maximum(0.2, storey / np.where(is_short, 15, 10))


def widest_high_spacing(diameter: Any) -> Any:
    """5.5.3.4.5(15): the bars of a web are at most 250 mm and 25 diameters apart."""
    return np.minimum(0.250, 25 * diameter)


def high_web_bar_sizes(thickness: float) -> tuple[float, float]:
    """5.5.3.4.5(15): from Ø8 to an eighth of the thickness."""
    return 0.008, thickness / 8


def least_across_joints(fctd: Any, fyd: Any, compression: Any) -> Any:
    """(5.47): ρmin = (1.3·fctd − NEd/Aw)/(fyd·(1 + 1.5·√(fctd/fyd))) ≥ 0.25 %."""
    ratio = (1.3 * fctd - compression) / (fyd * (1 + 1.5 * np.sqrt(fctd / fyd)))
    return np.maximum(ratio, 0.0025)


def diagonal_resistance(area: Any, fyd: Any, slope: Any) -> Any:
    """(5.49): VRd = 2·Asi·fyd·sin α of a coupling beam, with ``area`` in each diagonal."""
    return 2 * area * fyd * np.sin(slope)


def shear_without_diagonals(fctd: Any, b: Any, d: Any) -> Any:
    """(5.48): a coupling beam does not crack both ways while VEd ≤ fctd·bw·d."""
    return fctd * b * d


def least_diagonal_cage(thickness: float) -> float:
    """5.5.3.5(3): each side of a diagonal cage is at least 0.5·bw."""
    return thickness / 2
