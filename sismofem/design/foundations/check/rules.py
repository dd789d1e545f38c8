"""What foundations are checked for. The terms of the formulas are in kN, m and kPa."""

from functools import partial

from ....codes.cte import foundations as cte
from ....codes.en1992 import footings as en1992
from ....codes.en1997 import foundations as en1997
from ....codes.en1998_1 import foundations as en1998_1
from ....codes.en1998_5 import foundations as en1998_5
from ....codes.ncse02_rules import foundations as ncse02
from ....codes.verdict.check import Rule
from ....errors import Note
from ...concrete.resistance import MOMENT_FORMULA

_strength = partial(Rule, strength=True)
_VRDC = (
    "k = min(1 + sqrt(0.2 / d), 2); "
    "vRd_c = max(0.18 / γc * k * (100 * min(ρ, 0.02) * fck / 1000) ** (1 / 3), 0.035 * k ** 1.5 * sqrt(fck / 1000))"
)
_VED = "vEd = max(VEd / u + k1 * M1 / W1 + k2 * M2 / W2, β * VEd / u) / d / 1000"

# The soil.
BEARING = _strength(
    Note("Pressure on the effective area"), en1997.BEARING, "kPa", demand="e1 = M1 / N; e2 = M2 / N; q = N / A_ef"
)
PEAK_PRESSURE = _strength(Note("Largest pressure on the soil"), en1997.BEARING, "kPa", capacity="q = γR * q_allowed")
ECCENTRICITY = _strength(
    Note("Eccentricity over the footing's size"), en1997.ECCENTRICITY, demand="e = hypot(M1 / N / B1, M2 / N / B2)"
)
OVERTURNING = _strength(
    Note("Overturning"), cte.OVERTURNING, "kN·m", demand="M_dst = γE * M", capacity="M_stb = 0.9 * N * a"
)
FLOTATION = _strength(
    Note("Uplift and flotation"),
    en1997.FLOTATION,
    "kN",
    demand="V_dst = U + max(-N, 0)",
    capacity="G_stb = 0.9 * (W + max(N, 0))",
)
SLIDING = _strength(Note("Sliding of the tied foundations"), en1997.SLIDING, "kN", capacity="Rd = (N * tanδ + Ep) / γ")
SEISMIC_SLIDING = SLIDING._replace(clause=en1998_5.SLIDING)
SPANISH_SLIDING = SLIDING._replace(clause=cte.SLIDING)
RIGID = Rule(Note("Length of a common foundation taken as rigid"), en1997.RIGIDITY, "m")
OVERHANG = Rule(Note("Overhang of a rigid footing"), en1997.RIGIDITY, "m", capacity="v = 2 * h")
CLASH = Rule(Note("Overlap in plan"), en1997.ROOM, "m²")
STEP = Rule(Note("Step to a lower foundation"), en1997.ROOM, "m", capacity="step = gap / 2 + fill")

# Footings and rafts.
STEEL = _strength(
    Note("Steel of a footing"),
    en1992.FOOTINGS,
    "cm²/m",
    1e4,
    demand="z = min(0.9 * d, d - As * fyd / (2 * fcd)); As_req = MEd / (z * fyd) * 10000",
    capacity="As_prov = As * 10000",
)
PLAIN_TOP = _strength(
    Note("Top face with no bars"), en1992.FOOTINGS, "kN·m/m", capacity="MRd = 0.8 * fctd * h ** 2 / 6"
)
LEAST_STEEL = Rule(Note("Least steel of a foundation"), en1992.LEAST_STEEL, "cm²/m", 1e4)
SPACING = Rule(Note("Spacing of the bars of a foundation"), en1992.LEAST_STEEL, "mm", 1e3)
GAP = Rule(Note("Gap between the bars of a foundation"), en1992.LEAST_STEEL, "mm", 1e3)
BAR_SIZE = Rule(Note("Thinnest bar of a foundation"), en1992.FOOTINGS, "mm", 1e3)
COVER = Rule(Note("Cover of a foundation"), en1992.COVER, "mm", 1e3)
ANCHORAGE = Rule(
    Note("Anchorage of the bars of a footing"),
    en1992.ANCHORAGE,
    "m",
    demand="σsd = Fs / As; lbd = max(α * Ø / 4 * σsd / fbd, 10 * Ø, 0.1)",
    capacity="lb = x - c + bend",
)
STARTERS = Rule(
    Note("Depth for the starter bars"), en1992.STARTERS, "m", demand="lbd = k * max(0.7 * Ø / 4 * fyd / fbd, 10 * Ø)"
)
SHEAR = _strength(Note("Shear without links"), en1992.SHEAR, "kN/m", capacity=f"{_VRDC}; VRd_c = vRd_c * d * 1000")
PUNCHING = _strength(
    Note("Punching of a footing"),
    en1992.PUNCHING,
    "MPa",
    1e-3,
    demand=_VED,
    capacity=f"{_VRDC}; vRd = vRd_c * 2 * d / a",
)
FACE = _strength(
    Note("Punching: crushing at the face"),
    en1992.CRUSHING,
    "MPa",
    1e-3,
    demand=_VED,
    capacity="ν = 0.6 * (1 - fck / 250000); vRd_max = 0.4 * ν * fcd / 1000",
)
PARTIAL_AREA = _strength(
    Note("Pressure on the top of a foundation"),
    en1992.PARTIAL_AREA,
    "kN",
    capacity="FRdu = Ac0 * fcd * min(1 + min(2 * edge, h) / b, 3)",
)
STRIP_IN_PLAN = _strength(
    Note("Strip: bending in plan"),
    en1992.FOOTINGS,
    "kN·m",
    demand="MEd = w * L ** 2 / 8",
    capacity="MRd = As * B / 3 * fyd * 2 * B / 3",
)
STRIP_SHEAR_IN_PLAN = _strength(
    Note("Strip: shear in plan"), en1992.SHEAR, "kN", demand="VEd = w * L / 2", capacity="VRd_s = As * z * fyd"
)

STRIP_TORSION = _strength(
    Note("Strip: torsion between straps"),
    en1992.TORSION,
    demand="TRd_c = 2 * Ak * tef * fctd; η = TEd / TRd_c + VEd / VRd_c",
)
STRIP_CLOSED = Rule(Note("Strip: bends that close its bars"), en1992.TORSION, "m")

# Piles and caps.
PILE_STRESS = _strength(Note("Pile: limit of its concrete"), en1997.PILES, "kN", capacity="R = σ * π * D ** 2 / 4")
PILE_BEARING = _strength(
    Note("Pile: compression on the soil"), en1997.PILES, "kN", capacity="R = (π * D * L * qs + qb * π * D ** 2 / 4) / γ"
)
PILE_UPLIFT = _strength(Note("Pile: uplift"), en1997.PILES, "kN", capacity="R = share * π * D * L * qs / γ")
PILE_AXIAL = _strength(Note("Pile: axial force"), en1992.BORED_PILES, "kN")
PILE_TENSION = _strength(Note("Pile: bars below its head"), en1992.BORED_PILES, "kN", capacity="NRd = As * fyd")
PILE_BENDING = _strength(Note("Pile: bending with axial force"), en1998_5.PILES, "kN·m", capacity=MOMENT_FORMULA)
PILE_SHEAR = _strength(
    Note("Pile: shear"),
    en1992.SHEAR,
    "kN",
    capacity="VRd_s = π / 2 * Asw * 0.6 * D * fyd * 1.5; VRd = min(VRd_s, VRd_max)",
)
PILE_STEEL = Rule(Note("Pile: least steel"), en1992.BORED_PILES, "cm²", 1e4)
PILE_BAR = Rule(Note("Pile: thinnest bar"), en1992.BORED_PILES, "mm", 1e3)
PILE_PITCH = Rule(Note("Pile: pitch of the spiral"), en1998_1.PILES, "m")
PILE_CONFINEMENT = Rule(
    Note("Pile: confinement of its head"), en1998_1.PILES, capacity="ωwd = 4 * Asw / D0 * fyd / fcd"
)
NCSE_PILE_STEEL = PILE_STEEL._replace(clause=ncse02.PILES)
NCSE_PILE_PITCH = PILE_PITCH._replace(clause=ncse02.PILES)
NCSE_PILE_SPIRAL = Rule(Note("Pile: confinement of its head"), ncse02.PILES, "%", 100, capacity="ρs = 400 * Asw / D0")
BAND = _strength(Note("Cap: tie over a line of piles"), en1992.STRUTS_AND_TIES, "kN", capacity="TRd = As * fyd")
BETWEEN_BANDS = Rule(Note("Cap: steel between the bands"), en1992.CAPS, "cm²/m", 1e4)
STRUT = _strength(
    Note("Cap: strut on a pile"),
    en1992.STRUTS_AND_TIES,
    "MPa",
    1e-3,
    demand="σ = N / A / 1000",
    capacity="σRd_max = 0.75 * (1 - fck / 250000) * fcd / 1000",
)
LINKS = _strength(Note("Cap: upright steel"), en1992.SHEAR, "cm²/m²", 1e4, demand="Asw = F / fyd * 10000")

# Beams.
TIE = _strength(Note("Tie beam"), en1998_5.TIES, "kN", capacity="NRd = 2 * As * fyd")
NCSE_TIE = TIE._replace(clause=ncse02.TIES)
BEAM_BENDING = _strength(
    Note("Foundation beam: bars of a face"),
    en1992.BEAMS,
    "kN",
    demand="z = min(0.9 * d, d - As * fyd / (2 * fcd * b)); Fs = MEd / z + NEd / 2",
    capacity="FRd = As * fyd",
)
BEAM_SHEAR = _strength(
    Note("Foundation beam: shear"),
    en1992.BEAMS,
    "kN",
    capacity="VRd_s = Asw * 0.9 * d * fyd; VRd = min(VRd_s, VRd_max)",
)
BEAM_BAR = BAR_SIZE._replace(clause=en1992.BEAMS)
BEAM_GAP = GAP._replace(clause=en1992.BEAMS)
BEAM_LINKS = Rule(Note("Foundation beam: least links"), en1992.BEAMS, "cm²/m", 1e4)
BEAM_LINK_SPACING = Rule(Note("Foundation beam: spacing of links"), en1992.BEAMS, "mm", 1e3)
BEAM_STEEL = Rule(
    Note("Foundation beam: least steel"), en1998_1.BEAMS, "cm²", 1e4, demand="As_min = 0.004 * b * h * 10000"
)
BEAM_WIDTH = Rule(Note("Foundation beam: width"), en1998_1.BEAMS, "m")
BEAM_DEPTH = Rule(Note("Foundation beam: depth"), en1998_1.BEAMS, "m")
