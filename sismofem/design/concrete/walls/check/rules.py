"""What walls and coupling beams are checked for, and the working of each check. Terms are in kN, m and kPa."""

from .....codes.clause import Clause
from .....codes.en1992 import details
from .....codes.en1992 import walls as ec2
from .....codes.en1998_1 import walls as ec8
from .....codes.ncse02_rules import walls as ncse
from .....codes.verdict.check import Rule
from .....errors import Note
from .....units import MPa
from ...resistance import MOMENT_FORMULA


def _strength(name: Note, clause: Clause, unit: str, demand: str, capacity: str, scale: float = 1.0) -> Rule:
    return Rule(name, clause, unit, scale, strength=True, demand=demand, capacity=capacity)


def _millimetres(name: Note, clause: Clause, demand: str, capacity: str) -> Rule:
    return Rule(name, clause, "mm", 1e3, demand=demand, capacity=capacity)


def _percent(name: Note, clause: Clause, demand: str, capacity: str) -> Rule:
    return Rule(name, clause, "%", 100, demand=demand, capacity=capacity)


# The section of a pier.
BENDING = _strength(
    Note("Bending with axial force"),
    ec2.BENDING,
    "kN·m",
    demand="MEd = hypot(My + ΔMy, Mz + ΔMz)",
    capacity=MOMENT_FORMULA,
)
WHOLE = _strength(
    Note("Bending of the joined legs as one section"), ec2.BENDING, "kN·m", "MEd = hypot(My, Mz)", MOMENT_FORMULA
)
AXIAL = _strength(Note("Axial force"), ec2.BENDING, "kN", "NEd", "NRd")
COMPRESSION = _strength(Note("Normalised axial force νd"), ec8.RESISTANCE, "", "νd = NEd / (Ac * fcd)", "νd_max")
COLUMN_COMPRESSION = COMPRESSION._replace(clause=ec8.AS_COLUMNS)
SUPPORT = Rule(
    Note("Length of a ductile wall that stands on a beam or a slab"),
    ec8.SUPPORT,
    "m",
    demand="overhang",
    capacity="most = 0.25 * lw",
)

# Shear in its plane. Ash and Asv are the bars of both faces, a metre.
_SHEAR = "VEd = max(V_static + ε * V_seismic, V_hinges)"
_STRUTS = "z = 0.8 * lw; ν = 0.6 * (1 - fck / 250000); VRd_max = {}t * z * ν * fcd / 2"
STRUTS = _strength(Note("Shear: crushing of the web"), ec2.SHEAR, "kN", _SHEAR, _STRUTS.format(""))
HINGE_STRUTS = _strength(Note("Shear: crushing at the hinge"), ec8.WEB_CRUSHING, "kN", _SHEAR, _STRUTS.format("0.4 * "))
SHEAR = _strength(Note("Shear: horizontal bars"), ec2.SHEAR, "kN", _SHEAR, "z = 0.8 * lw; VRd_s = Ash * z * fyd")
SHORT_SPAN = _strength(
    Note("Shear: horizontal bars, short span"),
    ec8.WEB_TENSION,
    "kN",
    demand=_SHEAR,
    capacity="VRd = VRd_c + 0.75 * Ash * fyd * αs * lw",
)
SQUAT_WEB = _strength(
    Note("Shear: vertical web bars"), ec2.SHEAR, "kN", _SHEAR, "z = 0.8 * lw; VRd = Asv * fyd * z + N"
)
SHORT_SPAN_WEB = SQUAT_WEB._replace(clause=ec8.WEB_TENSION)
SLIDING = _strength(
    Note("Sliding at the construction joint"),
    ec2.JOINTS,
    "kN",
    demand=_SHEAR,
    capacity="vRdi = min(c * fctd + 0.7 * (σn + Asv / t * fyd), v_max); VRdi = vRdi * t * lw",
)
SLIDING_IN_TENSION = SLIDING._replace(demand=f"{_SHEAR}; V = VEd + 0.7 * T", capacity="VRdi = 0.7 * As * fyd")
HINGE_SLIDING = _strength(Note("Sliding at the hinge"), ec8.SLIDING, "kN", _SHEAR, "VRd_S = Vdd + Vid + Vfd")
INCLINED = _strength(
    Note("Inclined bars of a squat wall"),
    ec8.SLIDING,
    "kN",
    demand=f"{_SHEAR}; V = share * VEd",
    capacity="Vid = Asi * fyd * sqrt(0.5)",
)
TIE = _strength(Note("Tie of a wall that spans"), ec2.TIES, "kN", "T = MEd / z", "TRd = As * fyd")
SPLITTING = _strength(
    Note("Splitting under a concentrated force"), ec2.SEATS, "kN", "T = F * max(1 - a / b, 0) / 4", "TRd = As * fyd"
)
WIDE_SPLITTING = SPLITTING._replace(demand="T = F * max(1 - 0.7 * a / h, 0) / 4")
BEARING = _strength(
    Note("Bearing of a wall that spans"),
    ec2.TIES,
    "MPa",
    demand="σ = NEd / (a * t) / 1000",
    capacity="σRd_max = 0.85 * (1 - fck / 250000) * fcd / 1000",
    scale=1 / MPa,
)

# Each patch, a metre. n is positive in tension, and As is the bars of one face.
_PULL = "n = n_along + n_shear ** 2 / strut; Ms = m - n * (d - t / 2); F = max(Ms / z + n, 0)"
PATCH_BARS = (
    _strength(Note("Horizontal bars of a patch"), ec2.MEMBRANES, "kN/m", _PULL, "FRd = As * fyd"),
    _strength(Note("Vertical bars of a patch"), ec2.MEMBRANES, "kN/m", _PULL, "FRd = As * fyd"),
)
PATCH_STRUTS = _strength(
    Note("Struts of a patch"), ec2.MEMBRANES, "MPa", "σcd = n_c / t / 1000", "σcd_max = k * fcd / 1000", 1 / MPa
)
PATCH_BLOCK = _strength(
    Note("Compressed face of a patch"),
    ec2.MEMBRANES,
    "kN·m/m",
    demand="Ms = m - n * (d - t / 2)",
    capacity="MRd = 0.8 * ξ * (1 - 0.4 * ξ) * d ** 2 * fcd + As * fyd * (2 * d - t)",
)
SHEAR_ACROSS = _strength(
    Note("Shear through the thickness"),
    ec2.SHEAR_ACROSS,
    "kN/m",
    demand="V = VEd + lost_to_tension",
    capacity="k = min(1 + sqrt(0.2 / d), 2); "
    "v = max(0.18 / γc * k * (100 * ρ * fck / 1000) ** (1 / 3), 0.035 * k ** 1.5 * sqrt(fck / 1000)) * 1000; "
    "VRd_c = (v + 0.15 * σcp) * d",
)
LINKS_ACROSS = SHEAR_ACROSS._replace(demand="VEd", capacity="VRd = min(Asw * 0.9 * d * fyd, VRd_max)")
LINKS_APART = _millimetres(Note("Spacing of the links"), ec2.SHEAR_ACROSS, "s", "s_max = 1000 * 0.75 * d")
ROOM_FOR_LINKS = _millimetres(Note("Least thickness of a wall"), ec2.SHEAR_ACROSS, "t_min", "t")
HOOPS_ACROSS = _strength(
    Note("Shear through the thickness"),
    ec2.SHEAR_ACROSS,
    "kN",
    demand="VEd = (V_static + q * V_seismic) / columns",
    capacity="VRd = min(Asw * z * fyd, VRd_max)",
)

# The bars of a strip. As is those of one face, a metre.
_RATIO = "ρ = 100 * 2 * As / t"
COVER = _millimetres(Note("Cover"), ec2.COVER, "c_nom", "c")
LEAST_VERTICAL = _percent(Note("Least vertical steel"), ec2.VERTICAL_BARS, "ρ_min", _RATIO)
MOST_VERTICAL = _percent(Note("Most vertical steel"), ec2.VERTICAL_BARS, "ρ", "ρ_max")
LEAST_HORIZONTAL = _percent(Note("Least horizontal steel"), ec2.HORIZONTAL_BARS, "ρ_min", _RATIO)
SPACING = _millimetres(Note("Spacing of the web's bars"), ec2.VERTICAL_BARS, "s", "s_max = 1000 * min(3 * t, 0.4)")
HORIZONTAL_SPACING = SPACING._replace(clause=ec2.HORIZONTAL_BARS, capacity="s_max")
LEAST_AS_SLAB = LEAST_VERTICAL._replace(clause=ec2.AS_SLABS)
DEEP_MESH = _percent(Note("Least steel of each mesh"), ec2.DEEP_BEAMS, "ρ_min", _RATIO)
DEEP_SPACING = SPACING._replace(clause=ec2.DEEP_BEAMS, capacity="s_max = 1000 * min(2 * t, 0.3)")
CURTAINS = _millimetres(Note("Room between the two meshes"), ec2.GAPS, "least = 1000 * (Ø + gap)", "apart")
LAP_GAP = _millimetres(Note("Room beside a lap"), ec2.LAPS, "least = 1000 * (2 * Ø + gap)", "s")
LAP_LENGTH = Rule(
    Note("Length of a lap within its storey"),
    ec2.LAPS,
    "m",
    demand="lb_rqd = Ø / 4 * fyd / fbd; l0 = max(1.5 * lb_rqd, 15 * Ø, 0.2)",
    capacity="height",
)
ACROSS_LAPS = Rule(Note("Bars across a lap"), ec2.LAPS, "cm²", 1e4, demand="As", capacity="ΣAst = 10000 * Ast * l0")
U_BAR = _millimetres(
    Note("Room for the bend of a U-bar"),
    details.WALL_ANCHORAGE,
    details.U_BEND,
    "room = 1000 * hypot(between_covers, s)",
)
INTO_WALL_BELOW = Rule(
    Note("Anchorage in the wall below"), details.WALL_ANCHORAGE, "m", demand=details.ANCHORAGE, capacity="depth"
)
TIE_SPACING = _millimetres(Note("Spacing of the ties"), ec2.TRANSVERSE_BARS, "s", "s_max = 1000 * k * scl_max")
TIE_SIZE = _millimetres(Note("Diameter of the ties"), ec2.TRANSVERSE_BARS, "Øw_min = 1000 * max(Ø / 4, 0.006)", "Øw")
LEAST_IN_COLUMN = _percent(Note("Least vertical steel"), ec2.AS_COLUMNS, "ρ_min", "ρ = 100 * As / Ac")
LEAST_IN_DUCTILE_COLUMN = LEAST_IN_COLUMN._replace(clause=ec8.AS_COLUMNS)
COLUMN_BAR = _millimetres(Note("Least diameter of bars"), ec2.AS_COLUMNS, "Ø_min", "Ø")
THICKNESS = _millimetres(Note("Least thickness of a wall"), ec8.THICKNESS, "t_min = 1000 * max(0.15, hs / 20)", "t")
HIGH_COLUMN_SIDE = _millimetres(Note("Least thickness of a wall"), ec8.THICKNESS, "t_min", "t")
NCSE_THICKNESS = THICKNESS._replace(clause=ncse.WALLS)
NCSE_MESH = DEEP_MESH._replace(clause=ncse.WALLS)
NCSE_SPACING = SPACING._replace(clause=ncse.WALLS, capacity="s_max")
HIGH_MESH = DEEP_MESH._replace(clause=ec8.WEB_BARS)
HIGH_SPACING = SPACING._replace(clause=ec8.WEB_BARS, capacity="s_max = 1000 * min(0.25, 25 * Ø)")
HIGH_THINNEST = _millimetres(Note("Least diameter of bars"), ec8.WEB_BARS, "Ø_min", "Ø")
HIGH_THICKEST = _millimetres(Note("Largest diameter of the web's bars"), ec8.WEB_BARS, "Ø", "Ø_max = 1000 * t / 8")
ACROSS_JOINTS = _percent(
    Note("Least steel across a construction joint"),
    ec8.WEB_BARS,
    demand="ρ_min = 100 * max((1.3 * fctd - σ) / (fyd * (1 + 1.5 * sqrt(fctd / fyd))), 0.0025)",
    capacity="ρ = 100 * As / Ac",
)

# Boundary elements.
_NEEDED = "needed = share * max(30 * μφ * xu / lw * εsy_d - 0.035, 0)"
_OMEGA = "ωwd = Σl * Asw / (s * b0 * h0) * fyd / fcd"
_ALPHA = "αn = max(1 - Σbi2 / (6 * b0 * h0), 0); αs = max(1 - s / (2 * b0), 0) * max(1 - s / (2 * h0), 0)"
CONFINEMENT = Rule(
    Note("Confinement α·ωwd of the boundary element"),
    ec8.BOUNDARIES,
    demand=_NEEDED,
    capacity=f"{_ALPHA}; {_OMEGA}; αωwd = αn * αs * ωwd",
)
UNCONFINED = CONFINEMENT._replace(demand=f"{_NEEDED}; in_all = needed + 0.035", capacity="without_hoops")
LEAST_HOOPS = Rule(Note("Least hoops ωwd of the boundary element"), ec8.BOUNDARIES, demand="ωwd_min", capacity=_OMEGA)
HOOP_SPACING = _millimetres(Note("Spacing of the boundary element's hoops"), ec8.BOUNDARIES, "s", "s_max")
HELD_BARS = _millimetres(Note("Distance between held bars"), ec8.BOUNDARIES, "a", "a_max")
BOUNDARY_LENGTH = Rule(
    Note("Length of the boundary element"),
    ec8.BOUNDARIES,
    "m",
    demand="lc = min(max(past_spalling, lc_min), whole)",
    capacity="l",
)
BOUNDARY_STEEL = _percent(Note("Least steel of the boundary element"), ec8.BOUNDARIES, "ρ_min", "ρ")
BOUNDARY_THICKNESS = _millimetres(Note("Thickness of the boundary element"), ec8.BOUNDARIES, "t_min", "t")
LAP_HOOPS = _millimetres(Note("Spacing of hoops along a lap"), ec8.SPLICES, "s", "s_max = 1000 * min(t / 4, 0.1)")
LAP_LEG = Rule(
    Note("Leg of a hoop along a lap"), ec8.SPLICES, "cm²", 1e4, demand="Ast = 10000 * s * Ø / 50", capacity="Asw"
)

# Coupling beams.
_BEAM_SHEAR = "VEd = V_static + max(min(V_hinges, q * V_seismic), V_seismic)"
BEAM_COVER = COVER._replace(clause=ec2.BEAM_COVER)
BEAM_BENDING = _strength(
    Note("Bending: top and bottom bars"), ec2.BEAM_BENDING, "kN·m", "M = MEd + T * z / 2", "MRd = As * fyd * z"
)
BEAM_STEEL = Rule(Note("Least steel of each face"), ec2.BEAM_BARS, "cm²", 1e4, demand="As_min", capacity="As")
HINGE_STEEL = BEAM_STEEL._replace(clause=ec8.COUPLING_HINGES, demand="As_min = 10000 * 0.5 * fctm / fyk * b * d")
OPPOSITE_STEEL = Rule(
    Note("Compression steel at a hinge"),
    ec8.COUPLING_HINGES,
    "cm²",
    1e4,
    demand="As2_min = 10000 * As / 2",
    capacity="As2",
)
BEAM_BLOCK = _percent(Note("Most steel of each face"), ec2.BEAM_BARS, "ρ = 100 * As / (b * h)", "ρ_max")
BEAM_GAP = _millimetres(Note("Room between the bars of a face"), ec2.BEAM_GAPS, "least = 1000 * (Ø + gap)", "apart")
BEAM_MESH = DEEP_MESH._replace(clause=ec2.BEAM_BARS)
BEAM_STRUTS = _strength(
    Note("Shear: crushing of the web"),
    ec2.BEAM_SHEAR,
    "kN",
    demand=_BEAM_SHEAR,
    capacity="ν = 0.6 * (1 - fck / 250000); VRd_max = b * z * ν * fcd / 2",
)
LINKS = _strength(Note("Shear: links"), ec2.BEAM_SHEAR, "kN", _BEAM_SHEAR, "VRd_s = Asw * min(z, span) * fyd")
LEAST_LINKS = _percent(Note("Least links"), ec2.BEAM_BARS, "ρ_min", _RATIO)
LINK_SPACING = _millimetres(Note("Spacing of the links"), ec2.BEAM_BARS, "s", "s_max = 1000 * 0.75 * d")
HINGE_LINKS = LINK_SPACING._replace(clause=ec8.COUPLING_HINGES, capacity="s_max")
DIAGONALS = _strength(Note("Shear: diagonal bars"), ec8.COUPLING_BEAMS, "kN", "VEd", "VRd = 2 * Asi * fyd * sin(α)")
ROOM_FOR_DIAGONALS = _millimetres(
    Note("Room for the diagonals to cross"), ec8.COUPLING_BEAMS, "least = 1000 * (4 * Ø + 3 * gap)", "within_links"
)
INTO_PIERS = Rule(
    Note("Anchorage in the piers"),
    details.LINTEL_ANCHORAGE,
    "m",
    demand=f"{details.ANCHORAGE}; l = k * lbd",
    capacity="room = η1 * straight + tail",
)
NO_DIAGONALS = Rule(
    Note("Shear that needs no diagonal bars"), ec8.COUPLING_BEAMS, "kN", demand="VEd", capacity="V = fctd * b * d"
)
