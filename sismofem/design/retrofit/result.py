"""The result of ``sf.design_retrofit``."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from ..._plotting import Language, View, checked_plot
from ..._table import Column, FilePath, Table, Tabulated
from ..._types import Floats
from ...errors import InputError, Note
from ...fem.model.model import Model
from ...fem.results.by_floor import turned_axes
from ...fem.structure import Structure
from ...solvers.history.damping import Rayleigh
from ...studies.suite import Motion
from ..concrete.assessment.histories import along_own_axes
from ..concrete.assessment.result import Assessment
from .confirmation import Confirmation
from .demands import ColumnForces, Device, FoundationForces
from .member_checks import FailingMember


class Given(NamedTuple):
    """What the devices were sized for, for the report."""

    records: dict[str, Motion]
    crossed: bool
    ductility: float
    types: int
    damping: float | Rayleigh


@dataclass(frozen=True, eq=False, repr=False)
class RetrofitDesign(Tabulated):
    """The result of ``design_retrofit``. The building itself is left as it was.

    ``time_history(model, ground(pair), damping, gravity=gravity, p_delta=True)`` repeats any of its histories.

    Attributes:
        success: Whether the records given and the check records all meet the target, and those given break no member.
            If not, this is the nearest design.
        reason: A sentence that says why it succeeds or not.
        passed: Whether it succeeds, the members meet EN 1998-3, and no check record breaks one. An elastic model never
            passes.
        assessment: The ``Assessment`` of the members under the records given, or None in an elastic model.
        confirmation: The ``Confirmation`` on the check records, or None if the design misses the target on its own.
        failing: A ``FailingMember`` for each that fails the limit state in spite of the dampers.
        beyond_dampers: The names of those that dampers in these bays cannot save.
        devices: Each ``Device``.
        links: Their link ids in ``model``.
        columns: The ``ColumnForces`` at the ends of the braced bays.
        foundations: The ``FoundationForces`` under them.
        target: The drift ratio that was asked for.
        records: The names of the pairs given.
        drift_ratios: (records, floors, 2): of the worst column or wall, along the building's own axes.
        model: A copy of the ``Model``, with the braces.
        damping, gravity: The ``Rayleigh`` damping and the {case: factor} of its histories.
        angle: The turn from X to the building's first axis, in degrees.
        runs: The number of 3D histories that the search took, without those that check it.
    """

    model: Model
    damping: Rayleigh
    gravity: dict[str, float]
    target: float
    success: bool
    reason: Note
    structure: Structure
    records: tuple[str, ...]
    drift_ratios: Floats
    devices: tuple[Device, ...]
    columns: tuple[ColumnForces, ...]
    foundations: tuple[FoundationForces, ...]
    assessment: Assessment | None
    runs: int
    warnings: tuple[Note, ...]
    confirmation: Confirmation | None = None
    failing: tuple[FailingMember, ...] = ()
    angle: float = 0.0
    _given: Given | None = None

    def ground(self, pair: Motion) -> Motion:
        """Turn a pair of records from the building's own axes to X and Y, as ``time_history`` takes them.

        Args:
            pair: {"x": record, "y": record}.
        """
        return along_own_axes(pair, self.structure)

    @property
    def beyond_dampers(self) -> tuple[str, ...]:
        """The members that dampers in these bays cannot save."""
        return tuple(dict.fromkeys(member.name for member in self.failing if member.beyond_dampers))

    @property
    def links(self) -> tuple[int, ...]:
        return tuple(device.link for device in self.devices)

    @property
    def passed(self) -> bool:
        """``success``, and the members meet EN 1998-3 and outlast the unseen records. False in an elastic model."""
        if not self.success or self.assessment is None or self.confirmation is None:
            return False
        return self.assessment.passed and not any(self.confirmation.broken)

    def drift_table(self) -> Table:
        columns = [Column("Storey"), *(Column(name, "%", ".3f") for name in ("Target", "Worst X", "Worst Y"))]
        columns += [Column("Record"), Column("Met")]
        rows = []
        for floor, name in enumerate(self.structure.floors.each.names):
            drifts = self.drift_ratios[:, floor]
            by_record = drifts.max(axis=1)
            record = self.records[by_record.argmax()]
            worst_by_axis = 100 * drifts.max(axis=0)
            is_met = drifts.max() <= self.target
            rows.append((name, 100 * self.target, *worst_by_axis, record, is_met))
        runs = Note("It took {runs} histories of the 3D model.", runs=self.runs)
        notes = [self.reason, runs, *turned_axes(self.angle)]
        return Table("Peak drifts with the braces", columns, rows, notes)

    def confirmation_tables(self) -> list[Table]:
        return [] if self.confirmation is None else [self.confirmation.table()]

    def type_table(self) -> Table:
        """Return a ``Table`` of the types of device to order, strongest first, with the largest demands on each."""
        by_type = defaultdict(list)
        for device in self.devices:
            by_type[device.strength, device.stiffness].append(device)
        rows = []
        for (strength, stiffness), alike in sorted(by_type.items(), reverse=True):
            stroke = max(device.stroke for device in alike)
            ductility = max(device.ductility for device in alike)
            cumulative = max(device.cumulative_ductility for device in alike)
            rows.append((strength, stiffness, len(alike), 1e3 * stroke, ductility, cumulative))
        columns = [Column("Yield force", "kN", ".1f"), Column("Axial stiffness", "kN/m", ".0f"), Column("Devices")]
        columns += [Column("Stroke", "mm", ".1f"), Column("μ", "", ".1f"), Column("η", "", ".0f")]
        note = Note(
            "The yield forces add up to {total:.0f} kN, and {yielding} of the {count} devices yield.",
            total=sum(device.strength for device in self.devices),
            yielding=sum(device.ductility > 1 for device in self.devices),
            count=len(self.devices),
        )
        return Table("Types of device", columns, rows, [note] * bool(rows))

    def device_table(self) -> Table:
        columns = [Column("Link"), Column("Storey"), Column("Bay"), Column("Length", "m", ".2f")]
        columns += [Column("Axial stiffness", "kN/m", ".0f"), Column("Yield force", "kN", ".1f")]
        columns += [Column("Peak force", "kN", ".1f"), Column("Stroke", "mm", ".1f")]
        columns += [Column("μ", "", ".1f"), Column("η", "", ".0f"), Column("Energy", "kN·m", ".1f")]
        note = Note(
            "The stroke is either way. μ is the stroke, and η all the plastic deformation, over the deformation at "
            "yield. Choose devices whose tests exceed both; their connections are not designed."
        )
        rows = (device._replace(stroke=1e3 * device.stroke) for device in self.devices)
        return Table("Devices", columns, rows, [note] * bool(self.devices))

    def failing_tables(self, most: int | None = None) -> list[Table]:
        columns = [Column("Member"), Column("Ratio", "", ".2f"), Column("With twice the dampers", "", ".2f")]
        columns += [Column("Beyond dampers"), Column("Remedy")]
        shown = self.failing[:most]
        more = Note("The worst {shown} of {total}.", shown=len(shown), total=len(self.failing))
        notes = [more] if len(shown) < len(self.failing) else []
        return [Table("Members that still fail", columns, shown, notes)] if shown else []

    def force_tables(self) -> list[Table]:
        return [self._column_table(), self._foundation_table()]

    def _column_table(self) -> Table:
        names = ("Added compression", "Added tension", "Under gravity", "Least", "Most")
        columns = [Column("Member"), *(Column(name, "kN", ".0f") for name in names)]
        notes = [Note("The last three are whole axial forces, tension positive.")] * bool(self.columns)
        return Table("Forces on the columns beside the braces", columns, self.columns, notes)

    def _foundation_table(self) -> Table:
        names = ("Added Fx", "Added Fy", "Added downwards", "Added upwards", "Under gravity", "Least", "Most")
        columns = [Column("Node"), Column("x", "m", ".2f"), Column("y", "m", ".2f")]
        columns += [Column(name, "kN", ".0f") for name in names]
        notes = [Note("The last three are whole downward loads; below zero is uplift.")] * bool(self.foundations)
        return Table("Forces on the foundations under the braces", columns, self.foundations, notes)

    def _summary(self) -> list[Table]:
        braces = filter(len, [self.type_table(), self.device_table(), *self.force_tables()])
        checked = [] if self.assessment is None else self.assessment._summary()
        return [self.drift_table(), *self.confirmation_tables(), *braces, *checked, *self.failing_tables(most=10)]

    def tables(self) -> list[Table]:
        first = [self.drift_table(), self.device_table(), *self.force_tables()]
        checked = [] if self.assessment is None else self.assessment.tables()
        return [*first, self.type_table(), *self.confirmation_tables(), *self.failing_tables(), *checked]

    @checked_plot({"drifts": "", "damage": "view"})
    def plot(
        self,
        kind: Literal["drifts", "damage"] = "drifts",
        *,
        view: View = "iso",
        path: FilePath | None = None,
        show: bool = True,
        title: str | None = None,
        language: Language = "en",
    ) -> Any:
        """Chart the drifts, or show the damage that is left.

        Args:
            kind: "drifts" for those of each record against the target, or "damage".
            view: That of the damage: "iso", "xz", "yz" or "plan".
            path: A .png, .svg or .pdf file to write.
            show: False returns the Matplotlib figure and shows nothing.
            title, language: The heading, and the language of the labels, "en" or "es".
        """
        from ... import viz

        if kind == "damage":
            if self.assessment is None:
                raise InputError("plot: an elastic model has no damage; retrofit the result of sf.concrete.as_built.")
            return self.assessment.plot(view=view, path=path, show=show, title=title, language=language)
        chart = viz.Chart(language)
        chart.draw(viz.retrofit_drifts(chart.language, self))
        return chart.deliver(title, path, show)

    def save(self, path: FilePath, language: Language = "en") -> None:
        """Write the retrofit to a file.

        Args:
            path: A .xlsx or .csv file for the tables, or a .vtu file of the model for ParaView.
            language: That of the tables, "en" or "es".
        """
        from ...io.export import export_model

        export_model(self, path, language)
