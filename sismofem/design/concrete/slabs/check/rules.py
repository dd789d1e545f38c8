"""What slabs and floors are checked for. In the working, forces are in kN, lengths in m and stresses in MPa."""

from .....codes.en1992 import floor_ties, punching, slabs
from .....codes.en1998_1 import diaphragms
from .....codes.ncse02_rules import floors
from .....codes.verdict.check import Rule
from .....errors import Note

OF_SLABS = (
    *(slabs.COVER, slabs.RIBS, slabs.BENDING, slabs.SHEAR, slabs.GAPS, slabs.AMOUNTS, slabs.END_SUPPORTS),
    *(slabs.CORNERS, slabs.FREE_EDGES, slabs.LINKS, slabs.INNER_COLUMNS, slabs.EDGE_COLUMNS, slabs.IN_PLANE),
    *(punching.OF_SLABS, punching.LINKS),
)
OF_FLOORS = (
    *(floor_ties.TILT, floor_ties.PERIMETER, floor_ties.INNER, floor_ties.TO_COLUMNS),
    *(diaphragms.STRENGTH, diaphragms.THICKNESS, floors.TOPPING),
)

_STEEL, _LENGTH, _STRESS = ("cm²/m", 1e4), ("mm", 1e3), ("MPa", 1e-3)

# M_1 is the moment that the concrete balances, and M_2 the rest, which needs A_s2 in the other face.
_NEEDED = (
    "z = d * (1 + sqrt(1 - 2 * M_1 / (1000 * b * d ** 2 * f_cd))) / 2; "
    "A_s1 = 10 * (M_1 / z + M_2 / z_2 + N) / f_yd; A_s = max(A_s1, A_s2)"
)
_PROVIDED = "A_s_prov = A_basic + A_extra"
_CONCRETE = (
    "k = min(1 + sqrt(0.2 / d), 2); v_min = 0.035 * k ** 1.5 * sqrt(f_ck); "
    "v_Rd_c = max(0.18 / γ_c * k * (100 * min(ρ_l, 0.02) * f_ck) ** (1 / 3), v_min)"
)
_NU = "ν = 0.6 * (1 - f_ck / 250)"

STEEL = Rule(Note("Steel of a strip"), slabs.BENDING, *_STEEL, strength=True, demand=_NEEDED, capacity=_PROVIDED)
TWISTING = Rule(Note("Top steel for twisting"), slabs.CORNERS, *_STEEL, demand=_NEEDED, capacity=_PROVIDED)
DEPTH = Rule(
    Note("Moment without compression steel"),
    slabs.BENDING,
    "kN·m/m",
    strength=True,
    demand="M_Ed",
    capacity="a = min(0.8 * 0.448 * d, h_f); M_lim = 1000 * b * a * f_cd * (d - a / 2)",
)
IN_PLANE = Rule(
    Note("Compression in the slab's plane"),
    slabs.IN_PLANE,
    "kN/m",
    strength=True,
    demand="N_c",
    capacity=f"{_NU}; N_Rd = 1000 * ν * f_cd * t",
)
LEAST = Rule(
    Note("Least steel of each face"),
    slabs.AMOUNTS,
    *_STEEL,
    demand="A_s_min = max(min(A_beam, max(1.2 * A_s, A_ratio)), A_topping)",
    capacity=_PROVIDED,
)
MOST = Rule(Note("Most steel of a face"), slabs.AMOUNTS, *_STEEL, demand=_PROVIDED, capacity="A_s_max = 400 * A_c")
SECONDARY = Rule(Note("Secondary steel"), slabs.AMOUNTS, *_STEEL, demand="A_s = 0.2 * A_main", capacity=_PROVIDED)
AT_ENDS = Rule(
    Note("Steel at an end support"), slabs.END_SUPPORTS, *_STEEL, demand="A_s = η * A_span", capacity=_PROVIDED
)
SPACING = Rule(Note("Spacing of a slab's mesh"), slabs.AMOUNTS, *_LENGTH, demand="s", capacity="s_max")
GAP = Rule(Note("Gap between a slab's bars"), slabs.GAPS, *_LENGTH, demand="a_min", capacity="a = s - Ø")
IN_A_RIB = Rule(Note("Bars in a rib"), slabs.GAPS, demand="n", capacity="n_max")
ROOM = Rule(Note("Thickest bar of a layer"), slabs.COVER, *_LENGTH, demand="Ø", capacity="Ø_layer")
COVER = Rule(Note("Cover of a slab"), slabs.COVER, *_LENGTH, demand="c_nom", capacity="c")
EDGE = Rule(Note("Bars round a free edge"), slabs.FREE_EDGES, *_LENGTH, demand="l_min = 2 * h", capacity="l")

RIB_SPACING = Rule(Note("Spacing of ribs"), slabs.RIBS, *_LENGTH, demand="s", capacity="s_max")
RIB_DEPTH = Rule(Note("Depth of a rib"), slabs.RIBS, *_LENGTH, demand="h_w", capacity="h_max = 4 * b_w")
RIB_TOPPING = Rule(Note("Thickness of a topping"), slabs.RIBS, *_LENGTH, demand="t_min", capacity="t")
BETWEEN_RIBS = Rule(
    Note("Topping between ribs"),
    slabs.RIBS,
    *_STEEL,
    strength=True,
    demand="M = p * l ** 2 / 12; A_s = 10 * M / (z * f_yd)",
    capacity="A_basic",
)

SHEAR = Rule(
    Note("Shear without links"),
    slabs.SHEAR,
    "kN/m",
    strength=True,
    demand="V = V_Ed + 0.15 * 1000 * σ_t * b_w * d",
    capacity=f"{_CONCRETE}; V_Rd_c = 1000 * v_Rd_c * b_w * d",
)
LINKS = Rule(
    Note("Shear: links"),
    slabs.SHEAR,
    "kN/m",
    strength=True,
    demand="V_Ed",
    capacity="V_Rd_s = A_sw * 0.9 * d * f_yd / 10",
)
STRUTS = Rule(
    Note("Shear: crushing of the web"),
    slabs.SHEAR,
    "kN/m",
    strength=True,
    demand="V_Ed",
    capacity=f"{_NU}; V_Rd_max = 1000 * b_w * 0.9 * d * ν * f_cd / 2",
)
LINK_DEPTH = Rule(Note("Depth of a slab with links"), slabs.LINKS, *_LENGTH, demand="h_min", capacity="h")
LINK_SPACING = Rule(Note("Spacing of a slab's links"), slabs.LINKS, *_LENGTH, demand="s", capacity="s_max = 0.75 * d")
LINK_LEGS = Rule(
    Note("Spacing of links across a slab"), slabs.LINKS, *_LENGTH, demand="s_t", capacity="s_max = 1.5 * d"
)
LEAST_LINKS = Rule(
    Note("Least links of a slab"),
    slabs.LINKS,
    "cm²/m²",
    1e4,
    demand="A_min = 10000 * 0.08 * sqrt(f_ck) / f_yk * b_w",
    capacity="A_sw",
)

# c_1 and c_2 are k·u/W along each axis. The perimeter u is a from the face, which is 2·d but on a raft.
_PUNCHING = (
    "V_M = ((c_1 * M_1) ** n + (c_2 * M_2) ** n) ** (1 / n); βV = max(V + V_M, β_min * V); "
    "v_Ed = βV / (1000 * u * d) * a / (2 * d)"
)
_WITH_LINKS = f"{_CONCRETE}; v_Rd_cs = max(0.75 * v_Rd_c + 1.5 * A_sw * f_ywd_ef / (10000 * s_r * u_1), v_Rd_c)"
PUNCHING = Rule(Note("Punching without links"), punching.OF_SLABS, *_STRESS, True, demand=_PUNCHING, capacity=_CONCRETE)
PUNCHING_LINKS = Rule(
    Note("Punching with links"), punching.OF_SLABS, *_STRESS, True, demand=_PUNCHING, capacity=_WITH_LINKS
)
PUNCHING_LIMIT = Rule(
    Note("Punching: the most that links allow"),
    punching.OF_SLABS,
    *_STRESS,
    strength=True,
    demand=_PUNCHING,
    capacity=f"{_CONCRETE}; v_max = 1.5 * v_Rd_c",
)
PUNCHING_SWAY = Rule(
    Note("Punching under the real drift"), punching.OF_SLABS, *_STRESS, advisory=True, demand="v_Ed", capacity="v_Rd"
)
PUNCHING_FACE = Rule(
    Note("Punching: crushing at the face"),
    punching.OF_SLABS,
    *_STRESS,
    strength=True,
    demand="v_Ed = βV / (1000 * u_0 * d)",
    capacity=f"{_NU}; v_Rd_max = 0.4 * ν * f_cd",
)
_BARE = "v_Ed = β * V / (1000 * u * d)"
BARE_PUNCHING = PUNCHING._replace(clause=punching.OF_RIGID_FLOORS, demand=_BARE)
BARE_FACE = PUNCHING_FACE._replace(clause=punching.OF_RIGID_FLOORS, demand=_BARE)
BARE_LIMIT = Rule(
    Note("Punching: the most that any bars allow"),
    punching.OF_RIGID_FLOORS,
    *_STRESS,
    strength=True,
    demand=_BARE,
    capacity=f"{_CONCRETE}; v_max = k_max * v_Rd_c",
)
RINGS_REACH = Rule(
    Note("Punching: reach of the links"),
    punching.OF_SLABS,
    "m",
    demand="u_out = u_1 * v_Ed / v_Rd_c",
    capacity="a = 0.5 * d + (n - 1) * s_r + 1.5 * d; u = u_1 + g * (a - 2 * d)",
)
RINGS = Rule(Note("Punching: rings of links"), punching.LINKS, demand="n_min", capacity="n")
RING_SPACING = Rule(
    Note("Punching: spacing of rings"), punching.LINKS, *_LENGTH, demand="s_r", capacity="s_max = 0.75 * d"
)
RING_LEGS = Rule(Note("Punching: legs in a ring"), punching.LINKS, demand="n_min", capacity="n")
LEAST_LEG = Rule(
    Note("Punching: least leg"),
    punching.LINKS,
    "cm²",
    1e4,
    demand="A_min = 10000 * 0.08 * sqrt(f_ck) / f_yk * s_r * s_t / 1.5",
    capacity="A_leg",
)
OVER_COLUMN = Rule(
    Note("Top steel over an inner column"),
    slabs.INNER_COLUMNS,
    *_STEEL,
    demand="A_s = 0.5 * A_t / b",
    capacity="A_s_prov",
)
THROUGH_COLUMN = Rule(Note("Bottom bars through a column"), slabs.INNER_COLUMNS, demand="n_min", capacity="n")
INTO_COLUMN = Rule(
    Note("Steel for the moment into an edge column"),
    slabs.EDGE_COLUMNS,
    *_STEEL,
    strength=True,
    demand=f"M = M_Ed / b_e; {_NEEDED}",
    capacity="A_s_prov",
)

_BY_STEEL = "F_Rd = A_s * f_yd / 10"
_BY_TIE = "F_Rk = A_s * f_yk / 10"
_BY_TOPPING = f"{_NU}; v_Rd = 1000 * ν * f_cd * t / 2"
CHORD = Rule(Note("Chord of a diaphragm"), diaphragms.STRENGTH, "kN", strength=True, demand="F_Ed", capacity=_BY_STEEL)
MESH = Rule(
    Note("Shear of a diaphragm: its mesh"),
    diaphragms.STRENGTH,
    "kN/m",
    strength=True,
    demand="F_Ed",
    capacity=_BY_STEEL,
)
TOPPING = Rule(
    Note("Shear of a diaphragm: its concrete"),
    diaphragms.STRENGTH,
    "kN/m",
    strength=True,
    demand="F_Ed",
    capacity=_BY_TOPPING,
)
TENSION = Rule(
    Note("Tension in the slab's plane"), diaphragms.STRENGTH, "kN/m", strength=True, demand="F_Ed", capacity=_BY_STEEL
)
TILT = Rule(
    Note("Shear of a floor from the tilt"),
    floor_ties.TILT,
    "kN/m",
    demand="v = H_i / (2 * 0.9 * B)",
    capacity=_BY_STEEL,
)
THICKNESS = Rule(Note("Thickness of a diaphragm"), diaphragms.THICKNESS, *_LENGTH, demand="t_min", capacity="t")
TOP_SLAB = Rule(Note("Thickness of a floor's top slab"), floors.TOPPING, *_LENGTH, demand="t_min", capacity="t")
FLOOR_SPACING = Rule(Note("Spacing of a floor's mesh"), floor_ties.INNER, *_LENGTH, demand="s", capacity="s_max")
PERIMETER_TIE = Rule(
    Note("Perimeter tie of a floor"),
    floor_ties.PERIMETER,
    "kN",
    demand="F = max(10 * l_i, 70)",
    capacity=f"A_s = 1.2 * A_mesh + A_edge; {_BY_TIE}",
)
INNER_TIE = Rule(Note("Inner ties of a floor"), floor_ties.INNER, "kN/m", demand="F", capacity=_BY_TIE)
WALL_TIE = Rule(Note("Ties from a floor to its façade"), floor_ties.TO_COLUMNS, "kN/m", demand="F", capacity=_BY_TIE)
COLUMN_TIE = Rule(
    Note("Tie of an edge column"), floor_ties.TO_COLUMNS, "kN", demand="F = min(20 * l_i, 150)", capacity=_BY_TIE
)
