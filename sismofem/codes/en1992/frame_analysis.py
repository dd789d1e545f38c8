"""The register of EN 1992-1-1, chapter 5, and of what else frames follow as a method or never use."""

from ...errors import Note
from ..clause import EN1992, READ, RECALLED, Clause

_BEAMS, _COLUMNS = ("beams",), ("columns",)
_NOT_USED = Note("The design does not use this method.")

FOLLOWED_BY_BEAMS = (
    Clause(EN1992, "5.1.3", Note("Patterns of live load on beams"), READ, _BEAMS),
    Clause(EN1992, "5.2(8)", Note("The tilt of the building, as forces on beams"), READ, _BEAMS),
    Clause(EN1992, "5.3.2.2, 5.4", Note("Spans of beams, and their elastic moments"), READ, _BEAMS),
    Clause(EN1992, "6.2.1, 6.3.1", Note("Beams are designed for all their shear and torsion"), READ, _BEAMS),
    Clause(EN1992, "8.5", Note("Anchorage of the stirrups of beams"), RECALLED, _BEAMS),
)
FOLLOWED_BY_COLUMNS = (
    Clause(EN1992, "5.1.3, 5.4", Note("Patterns of live load on columns, and their elastic moments"), READ, _COLUMNS),
    Clause(EN1992, "5.2(7)", Note("Imperfections of columns"), READ, _COLUMNS),
    Clause(EN1992, "5.1.4, 5.8.2, 5.8.3", Note("Effective length and slenderness of columns"), READ, _COLUMNS),
    Clause(EN1992, "5.8.4", Note("Creep in slender columns"), READ, _COLUMNS),
    Clause(EN1992, "5.8.5, 5.8.9", Note("Second-order moments about both axes together"), READ, _COLUMNS),
    Clause(EN1992, "8.5", Note("Anchorage of the stirrups of columns"), RECALLED, _COLUMNS),
)
NOT_USED_BY_BEAMS = (
    Clause(EN1992, "5.3.2.1, 6.2.4", Note("Flanges that add to a beam's resistance"), READ, _BEAMS, _NOT_USED),
    Clause(EN1992, "5.5", Note("Redistribution of moments"), READ, _BEAMS, _NOT_USED),
    Clause(EN1992, "5.6, 5.7", Note("Plastic and nonlinear analysis"), READ, _BEAMS, _NOT_USED),
    Clause(EN1992, "6.2.2", Note("Beams without stirrups"), READ, _BEAMS, _NOT_USED),
    Clause(EN1992, "6.3.3", Note("Warping torsion, which solid sections may ignore"), RECALLED, _BEAMS, _NOT_USED),
    Clause(EN1992, "8.6", Note("Welded anchorages in beams"), RECALLED, _BEAMS, _NOT_USED),
)
NOT_USED_BY_COLUMNS = (
    Clause(EN1992, "5.8.6, 5.8.7", Note("The general method, and nominal stiffness"), READ, _COLUMNS, _NOT_USED),
    Clause(EN1992, "8.6", Note("Welded anchorages in columns"), RECALLED, _COLUMNS, _NOT_USED),
)

LATERAL_STABILITY = Clause(
    standard=EN1992,
    number="5.9",
    title=Note("Lateral instability of slender beams"),
    source=RECALLED,
    needs=_BEAMS,
    when=Note("No floor holds the beam, and it is outside the limits of (5.40a)."),
    implemented=False,
)
NEVER = (
    Clause(EN1992, "5.10, 8.10", Note("Prestressed members and their tendons"), RECALLED, ("prestress",)),
    Clause(EN1992, "9.10.2.5(1)", Note("Vertical ties in buildings of panels"), READ, ("precast",)),
    Clause(EN1992, "6.8", Note("Fatigue, under cranes, traffic or machines"), RECALLED, stages=()),
)
