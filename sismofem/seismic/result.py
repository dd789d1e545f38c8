"""The result of the code procedure: storey results, checks and envelopes."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np

from .._checks import choice
from .._plotting import Language, checked_plot
from .._table import Column, FilePath, Table, Tabulated
from .._types import Floats
from ..codes.clause import ANALYSIS
from ..codes.profile import Profile
from ..codes.verdict.check import StoreyCheck
from ..codes.verdict.verdict import OPEN, Entry, Finding, Verdict, judge, passes
from ..errors import Note
from ..fem.anatomy.plan import axes_at
from ..fem.results.audit import Audit
from ..fem.results.response import Response
from ..fem.structure import Structure
from ..solvers.linear.modes import Modes
from .action.floor_forces import Rigidity
from .action.response_spectrum import SpectrumResult
from .combining.by_combination import Combinations
from .combining.combinations import Combination, Envelope
from .coverage import Topic, coverage_table
from .features import features_of
from .forces.foundation_loads import FoundationLoads, foundation_loads
from .forces.wall_forces import WallForces
from .forces.wall_shares import wall_shears
from .output import result_tables
from .output.given import Given
from .output.screen import coverage_lines, line, screen, table_lines
from .output.summary import key_figures, site_line, sway_period
from .storey_checks.checks import THETA, Limits, check_table, governing, worst_of_each
from .storey_checks.floor_results import SeismicFloors, StoreyResults, storey_results
from .systems.classification import Systems
from .systems.limit import DuctilityLimit

_WORST_SHOWN = 6


@dataclass(eq=False, repr=False)
class SeismicAnalysis(Tabulated):
    """The result of ``seismic_analysis``.

    What is by direction is a dict with the keys "x" and "y". Those are the rows of ``axes``, and not always the model's
    X and Y. Displacements of nodes, reactions and section cuts keep the model's axes.

    Attributes:
        passed: Whether every clause on the analysis is met, with none open. It says nothing of the strength of members.
        verdict: The ``Verdict``, clause by clause.
        checks: Each ``StoreyCheck``, such as those of drift, θ and separation.
        regularity: A ``StoreyCheck`` for each criterion of regularity.
        coverage: Each ``Topic``, and whether it was checked.
        periods: By direction, the period of the sway, in s.
        base_shear: By direction, all that reaches the ground, through soil and upper supports too, in kN.
        floors: By direction, the ``SeismicFloors``, with a row for each floor.
        storeys: By direction, the ``StoreyResults``, with a row for each level.
        setbacks: (floors, 2): the distance that each floor needs from a property line, along "x" and "y", in m.
        centres_of_mass, centres_of_stiffness: (storeys, 2), in m.
        modes: The ``Modes``.
        spectrum: By direction, the bare ``SpectrumResult``, without accidental torsion, and without μ or q in its
            displacements.
        earthquake: By direction, a ``Response`` with accidental torsion, whose displacements are multiplied by μ or q.
        seismic: The ``Response`` to those directions combined.
        combinations: Each ``Combination``, by its name.
        wall_forces: The ``WallForces``, or None if there are no walls.
        wall_shears: By wall, (storeys, 2): its shear along "x" and "y" under the bare spectrum of that direction, in
            kN.
        foundation_loads: The ``FoundationLoads``.
        systems: The ``StructuralSystem`` of each concrete building of the model, by (its number from 0, direction).
        ductility: The μ or q by which the forces were reduced.
        ductility_limit: The ``DuctilityLimit`` that the structural system earns.
        angle: The turn from the model's X to the direction "x", anticlockwise, in degrees.
        axes: (2, 2): the directions "x" and "y", as rows.
        site: The site that was given.
        structure: The model as it was analysed. Its ``floors`` has the ``names``, ``elevations`` and ``heights`` in m,
            and ``masses`` in t, of the levels.
        profile: The national choices, whose ``name`` is "Spain" or "EN".
        assumptions: The sentences on the method that the report prints.
        audit: The ``Audit`` of the balance of forces and the count of modes.
    """

    structure: Structure
    site: Any
    modes: Modes
    spectrum: dict[str, SpectrumResult]
    earthquake: dict[str, Response]
    seismic: Response
    combinations: dict[str, Combination]
    floors: dict[str, SeismicFloors]
    setbacks: Floats
    checks: list[StoreyCheck]
    regularity: list[StoreyCheck]
    coverage: list[Topic]
    audit: Audit
    assumptions: tuple[Note, ...]
    ductility: float
    _limits: Limits
    _rigidity: Rigidity  # by floor
    profile: Profile
    _findings: list[Finding]  # what the results built on this one inherit
    ductility_limit: DuctilityLimit
    _given: Given
    warnings: tuple[Note, ...] = field(default_factory=tuple)
    property_line: Floats | None = None  # its points, which foundations must not cross either
    storeys: dict[str, StoreyResults] = field(init=False)
    base_shear: dict[str, float] = field(init=False)

    def __post_init__(self) -> None:
        self.storeys = {d: storey_results(d, self.earthquake[d], floors) for d, floors in self.floors.items()}
        self.base_shear = {d: float(self.earthquake[d].by_floor.base_shear["xy".index(d)]) for d in self.floors}

    @cached_property
    def _entries(self) -> list[Entry]:
        return judge(ANALYSIS, features_of(self.structure, self.site, self.profile), self._findings, self.profile)

    @property
    def passed(self) -> bool:
        """Whether every clause on the analysis is met, with none open. ``coverage`` says what that leaves out."""
        return passes(self._entries)

    @property
    def verdict(self) -> Verdict:
        """A sentence, whose ``entries`` give the outcome of each clause, and ``open`` those that are unchecked."""
        left = sum(not topic.checked for topic in self.coverage)
        counts = {"made": len(self.checks), "left": left, "warnings": len(self.warnings)}
        if failed := sum(check.failed for check in self.checks):
            text = Note(
                "Checks NOT MET: {failed} of the {made} made. Subjects not checked: {left}. Warnings: {warnings}.",
                failed=failed,
                **counts,
            )
        elif still_open := sum(entry.state == OPEN for entry in self._entries):
            text = Note(
                "Analysis INCOMPLETE: its {made} checks are met. Open clauses: {open}. Subjects not checked: {left}. "
                "Warnings: {warnings}.",
                open=still_open,
                **counts,
            )
        else:
            text = Note("The {made} checks made are met. Subjects not checked: {left}. Warnings: {warnings}.", **counts)
        return Verdict(text.template, **text.fields).with_entries(self._entries)

    @property
    def systems(self) -> Systems:
        """The structural system of each concrete building of the model, by its number and "x" or "y"."""
        return self.ductility_limit.systems

    @property
    def angle(self) -> float:
        """Degrees from the model's X to the direction "x", anticlockwise."""
        return self.seismic.angle

    @property
    def axes(self) -> Floats:
        """(2, 2): the rows are the directions "x" and "y"."""
        return axes_at(self.angle)

    @cached_property
    def periods(self) -> dict[str, float]:
        """Of the sway in each direction."""
        return {name: sway_period(self.modes, "xy".index(name), self.angle) for name in self.floors}

    @property
    def centres_of_mass(self) -> Floats:
        return self.structure.floors.centres

    @property
    def centres_of_stiffness(self) -> Floats:
        return self._rigidity.centres_by_level(self.structure)

    @cached_property
    def wall_shears(self) -> dict[str, Floats]:
        """By wall: (storeys, 2), its shear along "x" and "y" under the bare spectrum in that direction."""
        return wall_shears(self.spectrum)

    @cached_property
    def wall_forces(self) -> WallForces | None:
        """In each wall, pier and spandrel, by storey and combination; None if there are no walls."""
        pieces = self.structure.anatomy.walls.pieces
        return WallForces(Combinations("wall_forces", self), pieces) if pieces else None

    @cached_property
    def foundation_loads(self) -> FoundationLoads:
        """On each foundation, by combination."""
        loads = foundation_loads(self)
        self.warnings += loads.warnings
        return loads

    def force_tables(self, every: bool = True) -> list[Table]:
        """The forces in walls and on foundations: in ``every`` combination, or only their extremes."""
        parts = [part for part in (self.wall_forces, self.foundation_loads) if part is not None]
        return [table for part in parts for table in (part.tables() if every else part._summary())]

    def envelope(self, situation: str = "ultimate") -> Envelope:
        """Find the extremes over the load combinations.

        Args:
            situation: "persistent", "seismic", "service", or "ultimate" for the first two together.

        Returns:
            An ``Envelope``.
        """
        choice("situation", situation, ("ultimate", "persistent", "seismic", "service"))
        wanted = ("persistent", "seismic") if situation == "ultimate" else (situation,)
        return Envelope(c for c in self.combinations.values() if c.situation in wanted)

    def storey_tables(self) -> list[Table]:
        structure = self.structure
        return [
            result_tables.centres_table(structure, self._rigidity.centres),
            *(
                result_tables.level_table(structure, direction, rows, self.base_shear[direction], self.angle)
                for direction, rows in self.storeys.items()
            ),
            *result_tables.tower_tables(self.seismic, self.floors),
            *([result_tables.wall_table(self.spectrum, self.wall_shears)] if self.wall_shears else []),
            result_tables.setback_table(structure, self.setbacks, self.angle),
        ]

    def check_tables(self, every: bool = True) -> list[Table]:
        checks, regular = (c if every else governing(c) for c in (self.checks, self.regularity))
        return [
            check_table(Note("Checks"), Column("Met"), checks),
            check_table(Note("Regularity"), Column("Regular"), regular),
            *([self.ductility_limit.table()] if self.systems else []),
            *([] if self.passed else [self.verdict.table()]),
            coverage_table(self.coverage, self.verdict),
        ]

    def profiles(self) -> dict[str, dict[str, tuple[Any, Any]]]:
        def curves(name: str, scale: float = 1.0, limit: float | None = None) -> dict[str, tuple[Any, Any]]:
            return {d.upper(): (scale * np.asarray(getattr(rows, name)), limit) for d, rows in self.floors.items()}

        return {
            Note("Displacement (mm)"): curves("displacement", 1e3),
            Note("Drift ν·d/h (%)"): curves("drift_ratio", 100 * self._limits.nu, 100 * self._limits.drift),
            Note("Shear (kN)"): curves("shear"),
            THETA.name: curves("theta", limit=self._limits.theta),
        }

    def _worst(self) -> list[Table]:
        figures = key_figures(self.modes, self.earthquake, self.floors)
        return [figures, check_table(Note("Worst checks"), Column("Met"), worst_of_each(self.checks)[:_WORST_SHOWN])]

    def _summary(self) -> list[Table]:
        return [*self._worst(), coverage_table(self.coverage, self.verdict)]

    def _heading(self) -> list[str]:
        return [
            line(self.structure.data.title or "Seismic analysis"),
            line(site_line(self.site, self.modes, self.profile)),
        ]

    def _brief(self) -> str:
        """For an alternative that shares the screen of another."""
        shears = ", ".join(f"{shear:.0f} kN in {direction.upper()}" for direction, shear in self.base_shear.items())
        return "\n".join(["", *self._heading(), line(f"Base shear {shears}. {self.verdict}")])

    def _screen(self, extra: Iterable[Table] = ()) -> str:
        closing = [*coverage_lines(self.coverage), self.verdict]
        return screen([self._heading(), *map(table_lines, [*extra, *self._worst()])], self.warnings, closing)

    def __repr__(self) -> str:
        return self._screen()

    def tables(self) -> list[Table]:
        site: list[Table] = self.site.tables() if isinstance(self.site, Tabulated) else []
        forces = [*self.force_tables(), *self.envelope().tables()]  # First, since they may add a warning.
        checks = [*self.check_tables(), self.audit.table()]
        return [*site, *self.modes.tables(), *self.storey_tables(), *checks, *forces]

    @checked_plot({"storeys": "", "spectrum": ""})
    def plot(
        self,
        kind: Literal["storeys", "spectrum"] = "storeys",
        *,
        path: FilePath | None = None,
        show: bool = True,
        title: str | None = None,
        language: Language = "en",
    ) -> Any:
        """Chart the results.

        Args:
            kind: "storeys" for the storey results against their limits, or "spectrum" for the modes on the spectrum.
            path: A .png, .svg or .pdf file to write.
            show: False returns the Matplotlib figure and shows nothing.
            title, language: The heading, and the language of the labels, "en" or "es".
        """
        from .. import viz

        chart = viz.Chart(language)
        graph = viz.storey_profiles if kind == "storeys" else viz.site_spectrum
        chart.draw(graph(chart.language, self))
        return chart.deliver(title, path, show)
