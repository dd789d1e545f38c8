"""EN 1992-1-1: the anchorages, laps, cranks and construction joints that no member's own rules cover."""

from ...errors import Note
from ..clause import EN1992, READ, RECALLED, Clause
from ..verdict.check import Rule

COLUMN_JOINTS = Clause(
    standard=EN1992,
    number="6.2.5",
    title=Note("Construction joints of columns"),
    source=READ,
    needs=("columns",),
    when=Note("Each floor is cast with its beams in one pour, so those have none."),
)
WALL_ANCHORAGE = Clause(EN1992, "8.3, 8.4", Note("Anchorage of the bars of walls"), RECALLED, ("walls",))
LINTEL_ANCHORAGE = Clause(
    EN1992, "8.3, 8.4", Note("Anchorage of the bars of coupling beams"), RECALLED, ("coupling beams",)
)
SLAB_LAPS = Clause(
    EN1992, "8.7", Note("Laps in slabs"), RECALLED, ("slabs",), Note("where a slab is longer than a stock bar")
)
CRANKS = Clause(
    EN1992, "9.5.3(5)", Note("Stirrups at cranked bars, where a column changes its size"), READ, ("columns",)
)
TIE_ENDS = Clause(EN1992, "9.10.3", Note("Continuity and anchorage of the ties of floors"), READ, ("floors",))
STEPPED_TIES = Clause(
    standard=EN1992,
    number="9.10.3(2)",
    title=Note("Bending where the ties of a floor change level"),
    source=READ,
    needs=("floors",),
    when=Note("Where a floor has a step, check it by hand."),
    stages=(),
)

NEGLIGIBLE_CRANK = 1 / 12  # 9.5.3(5): the slope up to which a bar's change of direction needs no stirrups
SHARE_LAPPED_IN_SLABS = 0.5  # 8.7.4.1(3): with no more than this at one section, straight bars may cross a lap

# Terms are in kN, m and kPa.
_BASIC = "lb_rqd = Ø / 4 * σsd / fbd"
LAP = f"{_BASIC}; l0 = max(α6 * lb_rqd, 15 * Ø, 0.2)"
ANCHORAGE = f"{_BASIC}; lbd = max(lb_rqd, 10 * Ø, 0.1)"
U_BEND = "outside = 1000 * (Øm + 2 * Ø)"

JOINT_SHEAR = Rule(
    Note("Sliding at the construction joint"),
    COLUMN_JOINTS,
    "kN",
    strength=True,
    demand="V = VEd + 0.7 * T",
    capacity="vRdi = c * fctd + 0.7 * (σn + As / Ac * fyd); VRdi = min(vRdi * Ac, v_max * Ac + 0.7 * T)",
)
CRANK_HOOPS = Rule(
    Note("Hoops at a bend of the bars"),
    CRANKS,
    "cm²",
    1e4,
    demand="Ast = 10000 * As / 2 * slope",
    capacity="ΣAst = 10000 * 2 * n * Asw",
)
STARTER_LAP = Rule(Note("Lap of the starter bars"), CRANKS, "m", demand=f"{LAP}; l = l0 + set_in", capacity="given")
STARTER_ROOM = Rule(Note("Room for the starter bars"), CRANKS, "m", demand="given", capacity="height")
SLAB_LAP = Rule(Note("Length of a lap"), SLAB_LAPS, "m", demand=LAP, capacity="given")
SLAB_LAP_GAP = Rule(Note("Room beside a lap"), SLAB_LAPS, "m", demand="least = 2 * Ø + gap", capacity="s")
SLAB_LAP_BARS = Rule(
    Note("Bars across a lap"),
    SLAB_LAPS,
    "cm²",
    1e4,
    demand="As = 10000 * π / 4 * Ø ** 2",
    capacity="ΣAst = 10000 * (Ast * given + extra)",
)
TIE_LAP = SLAB_LAP._replace(clause=TIE_ENDS)
TIE_ANCHORAGE = Rule(Note("Anchorage of a tie"), TIE_ENDS, "m", demand=ANCHORAGE, capacity="given")
HAIRPIN = Rule(
    Note("Room for the bend of a U-bar"), TIE_ENDS, "mm", 1e3, demand=U_BEND, capacity="room = 1000 * (side - 2 * c)"
)
