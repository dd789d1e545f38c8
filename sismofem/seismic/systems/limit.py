"""The one limit on μ or q, which chooses the ductility class and binds the analysis and the design."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from ..._table import Column, Table
from ...codes.clause import Clause
from ...codes.en1998_1.ductility_classes import CLASSES
from ...codes.en1998_1.structural_systems import (
    ABOVE_ISOLATORS,
    BEHAVIOUR_FACTOR,
    ISOLATED_Q,
    LOW_DUCTILITY_Q,
    StructuralSystem,
)
from ...codes.ncse02_rules.ductility_factor import DUCTILITY, LOW_MU, largest_mu
from ...errors import Note
from .classification import Systems

_ROUND_OFF = 1e-9
_BEST = StructuralSystem()


@dataclass(frozen=True)
class DuctilityLimit:
    """The limit on μ or q. An analysis has one factor, so the lowest limit of any building and direction counts.

    Attributes:
        factor: The μ or q of the analysis.
        ductility_class: The lowest class that earns it, or else the one that comes nearest.
    """

    factor: float
    systems: Systems
    ncse: bool
    isolated: bool
    along_own_axes: tuple[StructuralSystem, ...] = ()  # if the earthquake is off them

    @property
    def clause(self) -> Clause:
        return DUCTILITY if self.ncse else BEHAVIOUR_FACTOR

    def _of(self, system: StructuralSystem, ductility_class: str) -> float:
        return largest_mu(system, ductility_class) if self.ncse else system.largest_q(ductility_class)

    def governing(self, ductility_class: str) -> StructuralSystem:
        """A model with no concrete columns or walls is given the best system."""
        systems = [*self.systems.values(), *self.along_own_axes]
        return min(systems, key=lambda system: self._of(system, ductility_class), default=_BEST)

    @property
    def least_kw(self) -> float:
        systems = [*self.systems.values(), *self.along_own_axes]
        return min((system.kw for system in systems), default=1.0)

    def largest(self, ductility_class: str) -> float:
        """Return the largest μ or q that this building earns in a ductility class.

        Args:
            ductility_class: "DCL", "DCM" or "DCH".
        """
        of_system = self._of(self.governing(ductility_class), ductility_class)
        return min(of_system, ISOLATED_Q) if self.isolated else of_system

    def is_earned_by(self, ductility_class: str) -> bool:
        return self.factor <= self.largest(ductility_class) + _ROUND_OFF

    @property
    def ductility_class(self) -> str:
        """The lowest that earns the factor, or else the lowest that comes nearest. A μ of 2 gets capacity design."""
        if self.factor <= LOW_DUCTILITY_Q:
            return "DCL"
        gains_nothing = self.largest("DCH") <= self.largest("DCM")
        return "DCM" if self.is_earned_by("DCM") or gains_nothing else "DCH"

    def notes(self) -> Iterator[Note]:
        """Where no class earns the factor, or where the layout makes it need a higher class than a frame would."""
        if self.isolated and self.factor > ISOLATED_Q:
            yield Note(
                "A μ or q of {factor:g} is more than the 1.5 allowed above isolators ({clause}); lower it.",
                factor=self.factor,
                clause=str(ABOVE_ISOLATORS),
            )
        elif self.systems and self.ncse:
            yield from self._mu_notes()
        elif self.systems:
            yield from self._q_notes()

    def _q_notes(self) -> Iterator[Note]:
        is_surprising = not self.is_earned_by("DCM") and self.factor <= _BEST.largest_q("DCM") + _ROUND_OFF
        if is_surprising or not self.is_earned_by("DCH"):
            yield Note(
                "q = {q:g}, but the building is {trait}: in concrete EN 1998-1 5.2.2.2 allows it at most "
                "{medium:.3g} in class DCM and {high:.3g} in DCH.",
                q=self.factor,
                trait=describe(self.governing("DCM")),
                medium=self.largest("DCM"),
                high=self.largest("DCH"),
            )

    def _mu_notes(self) -> Iterator[Note]:
        if not self.is_earned_by("DCH"):
            yield Note(
                "μ = {mu:g}, but the building is {trait}: NCSE-02 3.7.3.1 allows it at most {most:g}.",
                mu=self.factor,
                trait=describe(self.governing("DCH")),
                most=self.largest("DCH"),
            )
        is_regular = all(system.regular_in_elevation for system in self.systems.values())
        twists = any(system.torsionally_flexible for system in self.systems.values())
        if self.factor > LOW_MU and (twists or not is_regular):
            yield Note(
                "μ = {mu:g} needs yielding to spread through the building (NCSE-02 3.7.3.1, 4.2), which its "
                "irregularity prevents. Use 2, or justify more.",
                mu=self.factor,
            )

    def table(self) -> Table:
        columns = [Column("Building"), Column("Direction"), Column("System"), Column("Shear in walls", "%", ".0f")]
        columns += [] if self.ncse else [Column("αu/α1", "", ".2f"), Column("kw", "", ".2f")]
        columns += [Column(name, "", ".2f") for name in CLASSES]
        rows = []
        for (building, direction), system in self.systems.items():
            factors = [] if self.ncse else [system.overstrength, system.kw]
            limits = [self._of(system, name) for name in CLASSES]
            rows.append([building + 1, direction.upper(), describe(system), 100 * system.wall_share, *factors, *limits])
        note = Note("The largest μ or q of each ductility class ({clause}).", clause=str(self.clause))
        return Table("Structural system", columns, rows, [note])


def describe(system: StructuralSystem) -> Note:
    """Its kind, and whatever else lowers its μ or q."""
    is_frame = system.has_frames and not system.relies_on_walls
    traits = {
        Note("with squat walls"): system.kw < 1,
        Note("with flat beams"): system.flat_beams,
        Note("of one storey"): is_frame and system.one_storey,
        Note("of one bay"): is_frame and system.one_bay and not system.one_storey,
        Note("irregular in plan"): not system.regular_in_plan,
        Note("irregular in elevation"): not system.regular_in_elevation,
    }
    text = system.kind
    for trait in (trait for trait, is_present in traits.items() if is_present):
        text = Note("{first}, {second}", first=text, second=trait)
    return text
