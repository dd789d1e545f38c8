"""The result of a pushover."""

from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

import numpy as np

from ..._checks import between
from ..._plotting import Language, checked_plot
from ..._table import Column, FilePath, Table, Tabulated
from ..._types import Floats, Ints
from ...errors import Note
from ...fem.results.by_floor import COLUMN_DRIFT, CUTS, DRIFT, GROUND_SHEAR, StoreyQuantity
from ...fem.results.response import StaticResult
from ...fem.results.states import States
from .members.path import MemberReading
from .members.results import MemberResults
from .members.spans import span_notes
from .static import LoadPath

_MOST_VALUES = 2_000_000  # displacements held at a time


class Pushed(NamedTuple):
    """One equilibrium state."""

    displacement: float
    load_factor: float
    link_deformations: Floats
    link_forces: Floats
    members: MemberReading | None = None


class Pushover(Tabulated):
    """The result of ``pushover``. Each array has a row for the state under gravity, and then one for each step.

    The curves are positive along the push, and start from that state.

    Attributes:
        displacement: That of the control point, in m.
        base_shear: In kN.
        peak_base_shear: The largest in size, whichever way it acts.
        load_factor: The factor on the pattern of forces.
        storey_drifts, storey_shears: (steps, storeys), in m and kN.
        floor_drifts, floor_shears: (steps, floors): the same for every floor of every tower.
        drift_ratios: (steps, floors): of the worst column or wall.
        link_forces, link_deformations: (steps, links), with gravity's part, in kN and m, or in kN·m and rad.
        members: The ``MemberResults`` of a model from ``as_built``, and otherwise None.
        audit: The ``Audit`` of the reactions and of a cut, at the largest load.
    """

    def __init__(
        self,
        path: LoadPath,
        direction: str,
        loads: Floats,
        cases: Floats,
        steps: list[Pushed],
        notes: Iterable[Note],
        angle: float = 0.0,
    ) -> None:
        self.angle = angle  # degrees by which its X and Y are turned from the model's
        self.structure, self.direction, self.warnings = path.structure, direction, tuple(notes)
        self._links, self._held, self._loads, self._cases = path.links, path.factors, loads, cases
        moved = np.array([step.displacement for step in steps])
        self.displacement: Floats = moved - moved[0]
        self.load_factor: Floats = np.array([step.load_factor for step in steps])
        self.link_deformations: Floats = np.array([step.link_deformations for step in steps])
        self.link_forces: Floats = np.array([step.link_forces for step in steps])
        self.audit: Any = None
        self.members: MemberResults | None = None  # of a model from ``sf.concrete.as_built``
        self._member_excess = np.zeros((len(steps), 0))
        if path.members:
            readings = [step.members for step in steps if step.members]
            self._member_excess = np.array([reading.excess for reading in readings])
            strongest = self._states(np.array([np.abs(self.load_factor).argmax()]))
            self.members = path.members.results(path.bank.members, readings, span_notes(strongest)[0])
            self.warnings += self.members.warnings

        floors, axis = self.structure.floors, "xy".index(direction[-1])
        base, cuts, drifts, columns = (
            (-1 if "-" in direction else 1) * values
            for values in self._curves(axis, GROUND_SHEAR, CUTS, DRIFT, COLUMN_DRIFT)
        )
        self.base_shear: Floats = base[:, 0]
        self.storey_shears: Floats = cuts[:, len(floors.each) :]  # across the whole of each storey
        self.storey_drifts: Floats = floors.governing(drifts, 1, True, np.abs(drifts).max(axis=0))
        self.floor_shears: Floats = cuts[:, : len(floors.each)]  # (steps, floors)
        self.floor_drifts: Floats = drifts
        self.drift_ratios: Floats = floors.each.worst_ratios(columns.T).T  # (steps, floors): the worst column's

    def _states(self, steps: Ints) -> States:
        links, load_factor = self._links, self.load_factor[steps, None]
        # The link forces fix the displacements, so those need not be kept for every step.
        forces, deformations = self.link_forces[steps][:, links.ids], self.link_deformations[steps][:, links.ids]
        excess = np.hstack([forces - links.spring[: len(links.ids)] * deformations, self._member_excess[steps]])
        loads = self._held @ self.structure.loads.vectors + load_factor * self._loads
        factors = self._held + load_factor * self._cases
        u = links.system.solve(loads - excess @ links.B, factors).u
        return States(self.structure, u, loads, factors, self.link_forces[steps])

    def _curves(self, axis: int, *quantities: StoreyQuantity) -> list[Floats]:
        """Each quantity along the axis, (steps, places), from gravity's state."""
        steps, batch = np.arange(len(self.load_factor)), max(1, _MOST_VALUES // self.structure.size)
        batches = (self._states(steps[first : first + batch]) for first in steps[::batch])
        turned = [quantity.turned(self.angle) for quantity in quantities]
        read = [[quantity(states)[:, :, axis].copy() for quantity in turned] for states in batches]
        return [curve - curve[0] for curve in map(np.concatenate, zip(*read, strict=True))]

    @property
    def peak_base_shear(self) -> float:
        """The largest in size, whichever way it acts."""
        return float(np.abs(self.base_shear).max())

    def at(self, step: int) -> StaticResult:
        """Read the whole structure at one step, gravity included.

        Args:
            step: Its row, from 0. The last is -1.

        Returns:
            A ``StaticResult``.
        """
        total = len(self.displacement)
        step = int(between("at: step", step, -total, total - 1)) % total
        return StaticResult(self._states(np.array([step])), Note("Pushover, step {step}", step=step))

    def _summary(self) -> list[Table]:
        peak = int(np.argmax(np.abs(self.base_shear) >= self.peak_base_shear * (1 - 1e-9)))
        columns = [Column("Storey"), Column("Peak shear", "kN", ".1f"), Column("Drift at the peak", "mm", ".2f")]
        shears, ratios = np.abs(self.floor_shears).max(axis=0), 100 * self.drift_ratios.max(axis=0)
        values = shears, 1e3 * self.floor_drifts[peak], 1e3 * self.floor_drifts[-1], ratios
        columns += [Column("Last drift", "mm", ".2f"), Column("Worst drift ratio", "%", ".3f")]
        note = Note(
            "Peak base shear {shear:.1f} kN at {moved:.1f} mm; {last:.1f} kN at the end, {end:.1f} mm.",
            shear=self.peak_base_shear,
            moved=1e3 * self.displacement[peak],
            last=self.base_shear[-1],
            end=1e3 * self.displacement[-1],
        )
        title = Note("Pushover, {direction}", direction=self.direction.upper())
        rows = zip(self.structure.floors.each.names, *values, strict=True)
        return [Table(title, columns, rows, [note])]

    def tables(self) -> list[Table]:
        columns = [Column("Displacement", "m"), Column("Base shear", "kN")]
        names = self.structure.floors.each.names
        columns += [Column(Note("Drift {storey}", storey=name), "m") for name in names]
        columns += [Column(Note("Shear {storey}", storey=name), "kN") for name in names]
        values = np.column_stack([self.displacement, self.base_shear, self.floor_drifts, self.floor_shears])
        members = [] if self.members is None else self.members.tables()
        audit = [] if self.audit is None else [self.audit.table()]
        return [*self._summary(), Table("Capacity curve", columns, values.tolist()), *members, *audit]

    @checked_plot({"capacity": "", "hysteresis": "link"})
    def plot(
        self,
        kind: Literal["capacity", "hysteresis"] = "capacity",
        link: int | Iterable[int] | None = None,
        *,
        path: FilePath | None = None,
        show: bool = True,
        title: str | None = None,
        language: Language = "en",
    ) -> Any:
        """Chart the pushover.

        Args:
            kind: "capacity" for the capacity curve and the storey curves, or "hysteresis" for the paths of links.
            link: The id of the link whose path is charted, or several. With None they are chosen for you.
            path: A .png, .svg or .pdf file to write.
            show: False returns the Matplotlib figure and shows nothing.
            title, language: The heading, and the language of the labels, "en" or "es".
        """
        from ... import viz

        chart = viz.Chart(language)
        if kind == "capacity":
            viz.capacity(chart, self)
        else:
            viz.pushed_links(chart, self, link)
        return chart.deliver(title, path, show)

    def save(self, path: FilePath, language: Language = "en") -> None:
        """Write the pushover to a file.

        Args:
            path: A .xlsx or .csv file for the tables, or a .pvd file of up to 200 steps for ParaView.
            language: That of the tables, "en" or "es".
        """
        from ...io.export import export_pushover

        export_pushover(self, path, language)
