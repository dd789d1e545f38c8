"""NCSE-02, chapters 1 to 3 and 4.2: the analysis, and the general rules for a building."""

from typing import Any

import numpy as np

from ...errors import Note
from ..clause import ANALYSIS, DESIGN, NCSE02, RECALLED, SEEN, Clause

_SITE = ("NCSE-02",)
_OWN = (ANALYSIS,)
_BINDING = (ANALYSIS, DESIGN)

SPECTRUM = Clause(NCSE02, "2.2 to 2.6", Note("Response spectrum"), SEEN, _SITE, stages=_OWN)
MASS = Clause(NCSE02, "3.2", Note("Loads that count as mass"), SEEN, _SITE, stages=_BINDING)
ECCENTRICITY = Clause(NCSE02, "3.2, 3.7.5", Note("Accidental torsion"), SEEN, _SITE, stages=(DESIGN,))
DIRECTIONS = Clause(NCSE02, "3.3, 3.4", Note("Combination of directions"), SEEN, _SITE, stages=_OWN)
VERTICAL = Clause(
    NCSE02,
    "3.4",
    Note("Vertical earthquake"),
    RECALLED,
    _SITE,
    when=Note("With long spans or cantilevers, beams that carry columns, or isolators."),
    stages=_BINDING,
)
SOIL = Clause(NCSE02, "3.4", Note("Reduction by the soil"), SEEN, (*_SITE, "soil springs"), stages=_OWN)
REGULARITY = Clause(NCSE02, "3.5.1", Note("Regularity in plan is assessed"), SEEN, _SITE, stages=_OWN)
DISPLACEMENTS = Clause(NCSE02, "3.6.2.2", Note("Design displacements"), SEEN, _SITE, stages=_OWN)
MODES = Clause(NCSE02, "3.6.2.3.1", Note("Number of modes"), SEEN, _SITE, stages=_BINDING)
MODAL_RULE = Clause(NCSE02, "3.6.2.4", Note("Combination of modes"), SEEN, _SITE, stages=_BINDING)
SECOND_ORDER = Clause(NCSE02, "3.8", Note("Second-order effects"), SEEN, _SITE, stages=_BINDING)
RETAINING_WALLS = Clause(
    NCSE02,
    "3.9",
    Note("Earth pressure in an earthquake"),
    RECALLED,
    _SITE,
    when=Note("Where a wall retains soil. The formula is that of EN 1998-5, E.9, with ac."),
    stages=_BINDING,
)
SEPARATION = Clause(NCSE02, "4.2.5", Note("Seismic joints"), RECALLED, _SITE, stages=_BINDING)

# The code procedure is a modal one, so these never bind it.
OTHER_METHODS = (
    Clause(NCSE02, "3.6.1", Note("Records of the ground motion"), RECALLED, _SITE, stages=_OWN),
    Clause(NCSE02, "3.7", Note("Simplified method, NCSE-02"), SEEN, _SITE, stages=_OWN),
)
LEFT_TO_THE_ENGINEER = (
    Clause(NCSE02, "1.2, 1.3", Note("Importance class, exemptions and documents"), SEEN, _SITE, stages=()),
    Clause(NCSE02, "2.1, 2.4", Note("Ground type and seismic zone of the site"), SEEN, _SITE, stages=()),
    Clause(NCSE02, "4.2.1 to 4.2.3", Note("Principles of conceptual design"), RECALLED, _SITE, stages=()),
    Clause(NCSE02, "4.2.4, 4.7", Note("Non-structural elements and their fixings"), RECALLED, _SITE, stages=()),
    Clause(NCSE02, "4.4", Note("Bearing walls of masonry"), RECALLED, _SITE, stages=()),
    Clause(NCSE02, "4.6", Note("Steel members"), RECALLED, _SITE, stages=()),
)
PRECAST = Clause(NCSE02, "4.5.6", Note("Precast structures"), RECALLED, (*_SITE, "precast"), implemented=False)

FEWEST_MODES = 4  # 3.6.2.3.1, in a model in space
MOST_SOIL_REDUCTION = 0.3  # 3.4: of the action on a fixed base
LEAST_SETBACK = 0.015  # 4.2.5: m, for each building


def modes_suffice(count: int, shortest_period: float, TA: float) -> bool:
    """3.6.2.3.1: at least four, and all that are longer than TA."""
    return count >= FEWEST_MODES and shortest_period <= TA


def soil_factor(reduction: float) -> float:
    """3.4: what restores 70 % of the action on a fixed base, where the soil has cut it by the share ``reduction``."""
    return max((1 - MOST_SOIL_REDUCTION) / (1 - reduction), 1.0)


def largest_eccentricity(width: Any) -> Any:
    """3.5.1: a regular building has under 10 % of its width."""
    return 0.1 * width


def setback(displacement: Any) -> Any:
    """4.2.5: from a property line, the design displacement and at least 1.5 cm."""
    return np.maximum(displacement, LEAST_SETBACK)


def gap_between_blocks(first: Any, second: Any) -> Any:
    """4.2.5: the sum of the setbacks of both."""
    return setback(first) + setback(second)
