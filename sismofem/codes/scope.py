"""What our own verdicts ask besides the standards, and what they leave outside their scope."""

from ..errors import Note
from .clause import ANALYSIS, DESIGN, EN1992, OWN, RECALLED, Clause

ALL_DESIGNED = Clause("", "", Note("All the concrete of the model is designed"), OWN)
SELF_CHECKS = Clause("", "", Note("Self-checks"), OWN, stages=(ANALYSIS, DESIGN))

OUTSIDE_THE_SCOPE = (
    Clause(EN1992, "7", Note("Service limits: stresses, crack widths and deflections"), RECALLED, stages=()),
    Clause("EN 1992-1-2", "", Note("Fire"), RECALLED, stages=()),
    Clause("EN 1997-1", "6.6", Note("Settlement"), RECALLED, stages=()),
    Clause(
        EN1992, "5.3.1", Note("Bending of floors that are not modelled in bending"), RECALLED, ("floors",), stages=()
    ),
)
