"""EN 1998-1, 6.3.2, and NCSE-02, 3.7.3.1: the most that a steel building earns. Its members are not checked here."""

from ...errors import Note
from ..clause import ANALYSIS, DESIGN, EN1998_1, RECALLED, Clause
from .structural_systems import INVERTED_PENDULUM, LOW_DUCTILITY_Q, StructuralSystem

OTHER_MATERIALS = Clause(
    standard=EN1998_1,
    number="6.3.2, 8.3, 9.3",
    title=Note("Behaviour factor of a building that is not of concrete"),
    source=RECALLED,
    needs=("EN 1998",),
    when=Note("Steel has its limits checked. With any other material it is open over q = 1.5."),
    stages=(ANALYSIS, DESIGN),
)

MOMENT_FRAME = Note("a steel moment frame")
DIAGONAL_BRACING = Note("a steel frame with diagonal braces")
V_BRACING = Note("a steel frame with V braces")
K_BRACING = Note("a steel frame with K braces")
ECCENTRIC_BRACING = Note("a steel frame with eccentric braces")

# Of a storey's shear. 4.2.2(4) lets members stay out of the seismic system if they add up to 15 % to its stiffness.
SECONDARY_SHARE = 0.15 / 1.15


def largest_steel_q(kind: Note, system: StructuralSystem) -> float:
    """Table 6.2 in class DCH, with the αu/α1 of figures 6.1 to 6.5, less 20 % if it is irregular in elevation.

    K braces may not dissipate (6.3.1), so they have the q of low ductility.
    """
    if kind == K_BRACING:
        return LOW_DUCTILITY_Q
    of_moment_frame = 1.1 if system.one_storey else 1.2 if system.one_bay else 1.3
    basic, overstrength = {
        MOMENT_FRAME: (5.0, of_moment_frame),
        ECCENTRIC_BRACING: (5.0, 1.2),
        DIAGONAL_BRACING: (4.0, 1.0),
        V_BRACING: (2.5, 1.0),
        INVERTED_PENDULUM: (2.0, 1.0),
    }[kind]
    if not system.regular_in_plan:
        overstrength = (1 + overstrength) / 2
    for_regularity = 1.0 if system.regular_in_elevation else 0.8
    return max(basic * overstrength * for_regularity, LOW_DUCTILITY_Q)


def largest_steel_mu(kind: Note) -> float:
    """NCSE-02 3.7.3.1: 4 for moment frames or eccentric braces, 3 for diagonals, 2 for a V or a pendulum, 1 for a K."""
    if kind == K_BRACING:
        return 1.0
    if kind in (MOMENT_FRAME, ECCENTRIC_BRACING):
        return 4.0
    return 3.0 if kind == DIAGONAL_BRACING else 2.0
