"""EN 1998-1, 5.1 and 5.2.2: the structural system of a concrete building, and the behaviour factor that it earns."""

from __future__ import annotations

from dataclasses import dataclass

from ...errors import Note
from ..clause import ANALYSIS, DESIGN, EN1998_1, RECALLED, SEEN, Clause
from .ductile_columns import FRAMES_UP_TO, WALLS_FROM

_SITE = ("EN 1998",)
BEHAVIOUR_FACTOR = Clause(
    EN1998_1,
    "5.2.2.2",
    Note("Behaviour factor of the structural system, which flat slabs do not raise (5.1.1)"),
    SEEN,
    _SITE,
    stages=(ANALYSIS, DESIGN),
)
STRUCTURAL_TYPE = Clause(
    EN1998_1, "5.2.2.1", Note("Structural type, by the definitions of 5.1.2"), SEEN, _SITE, stages=(ANALYSIS, DESIGN)
)
ABOVE_ISOLATORS = Clause(
    EN1998_1, "10.10", Note("Behaviour factor above isolators"), RECALLED, ("isolators",), stages=(ANALYSIS, DESIGN)
)

FRAME = Note("a frame system")
FRAME_EQUIVALENT = Note("a frame-equivalent dual system")
WALL_EQUIVALENT = Note("a wall-equivalent dual system")
COUPLED_WALLS = Note("a system of coupled walls")
UNCOUPLED_WALLS = Note("a system of uncoupled walls")
TORSIONALLY_FLEXIBLE = Note("torsionally flexible")
INVERTED_PENDULUM = Note("an inverted pendulum")
FLAT_SLAB = Note("a system of columns without beams, as under flat slabs")

LOW_DUCTILITY_Q = 1.5  # 5.3.3: that of class DCL, which any system has
ISOLATED_Q = 1.5  # 10.10
LEAST_COUPLING = 0.25  # 5.1.2: coupling beams take this share of the base moment off a coupled wall
PENDULUM_MASS, PENDULUM_HEIGHT = 0.5, 1 / 3  # 5.1.2: this share of the mass, in this upper part of the height
ONE_STOREY_AXIAL_RATIO = 0.3  # 5.1.2, note: with a larger νd, a frame of one storey is an inverted pendulum

# Table 5.1: q0 in DCM and in DCH, and whether αu/α1 multiplies each.
_BASIC = {
    FRAME: ((3.0, True), (4.5, True)),
    FRAME_EQUIVALENT: ((3.0, True), (4.5, True)),
    WALL_EQUIVALENT: ((3.0, True), (4.5, True)),
    COUPLED_WALLS: ((3.0, True), (4.5, True)),
    UNCOUPLED_WALLS: ((3.0, False), (4.0, True)),
    TORSIONALLY_FLEXIBLE: ((2.0, False), (3.0, False)),
    INVERTED_PENDULUM: ((1.5, False), (2.0, False)),
    FLAT_SLAB: ((LOW_DUCTILITY_Q, False), (LOW_DUCTILITY_Q, False)),
}


def wall_factor(aspect_ratio: float) -> float:
    """(5.2): kw = (1 + α0)/3, from 0.5 to 1, where α0 = Σhw/Σlw."""
    return min(max((1 + aspect_ratio) / 3, 0.5), 1.0)


@dataclass(frozen=True)
class StructuralSystem:
    """What resists the earthquake in one direction (EN 1998-1 5.1.2).

    By default it is a regular frame of several storeys and bays.

    Attributes:
        kind: The name of the system.
        wall_share: The share of the base shear that walls take in their own planes.
        overstrength: The ratio αu/α1.
        kw: The factor by which squat walls lower q.
        regular_in_plan, regular_in_elevation: Whether it meets those criteria.
    """

    wall_share: float = 0.0
    walls: int = 0
    aspect_ratio: float = float("inf")  # α0
    coupling: float = 0.0  # the share of the walls' base moment that coupling beams take off them
    has_frames: bool = True  # Its columns have beams this way.
    flat_beams: bool = False  # Most of those are no deeper than a slab.
    one_storey: bool = False
    one_bay: bool = False
    inverted_pendulum: bool = False
    torsionally_flexible: bool = False
    regular_in_plan: bool = True
    regular_in_elevation: bool = True

    @property
    def relies_on_walls(self) -> bool:
        """5.1.2: it is a wall system, or a wall-equivalent dual one."""
        return self.wall_share > FRAMES_UP_TO

    @property
    def kind(self) -> Note:
        """5.1.2 and 5.2.2.1. Of those that fit, the one with the lowest q."""
        if self.inverted_pendulum:
            return INVERTED_PENDULUM
        if not self.has_frames and not self.relies_on_walls:
            return FLAT_SLAB
        if self.torsionally_flexible:
            return TORSIONALLY_FLEXIBLE
        # Columns without beams make no frame, and so no dual system.
        if self.wall_share > WALLS_FROM or not self.has_frames:
            return COUPLED_WALLS if self.coupling >= LEAST_COUPLING else UNCOUPLED_WALLS
        if self.relies_on_walls:
            return WALL_EQUIVALENT
        return FRAME_EQUIVALENT if self.wall_share >= 0.35 else FRAME

    @property
    def overstrength(self) -> float:
        """5.2.2.2(5) and (6): the default αu/α1, or its mean with 1 if the plan is irregular."""
        if self.kind in (FRAME, FRAME_EQUIVALENT):
            regular = 1.1 if self.one_storey else 1.2 if self.one_bay else 1.3
        elif self.kind == UNCOUPLED_WALLS:
            regular = 1.0 if self.walls <= 2 else 1.1
        else:
            regular = 1.2 if self.kind in (WALL_EQUIVALENT, COUPLED_WALLS) else 1.0
        return regular if self.regular_in_plan else (1 + regular) / 2

    @property
    def kw(self) -> float:
        """5.2.2.2(11): it lowers the q of wall, wall-equivalent and torsionally flexible systems."""
        is_lowered = self.relies_on_walls or self.kind == TORSIONALLY_FLEXIBLE
        return wall_factor(self.aspect_ratio) if is_lowered else 1.0

    def q0(self, ductility_class: str) -> float:
        """Table 5.1, less 20 % if the building is irregular in elevation (5.2.2.2(3))."""
        if ductility_class == "DCL":
            return LOW_DUCTILITY_Q
        basic, has_overstrength = _BASIC[self.kind][("DCM", "DCH").index(ductility_class)]
        overstrength = self.overstrength if has_overstrength else 1.0
        return basic * overstrength * (1.0 if self.regular_in_elevation else 0.8)

    def largest_q(self, ductility_class: str) -> float:
        """(5.1): q = q0·kw ≥ 1.5."""
        return max(self.q0(ductility_class) * self.kw, LOW_DUCTILITY_Q)
