"""The 3D run that confirms a damper design, or shows where the shear building was wrong."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from ..._checks import listing
from ..._table import Column, Table, Tabulated
from ..._types import Bools, Floats
from ...errors import Note, warn
from ...fem.model.model import Model
from ...solvers.history.result import History
from ...studies.suite import record_suite
from .design import SUITE_RULES, DamperDesign
from .fit import swaying


@dataclass(frozen=True, eq=False, repr=False)
class RetrofitCheck(Tabulated):
    """The drifts of a braced 3D model, beside those of its shear building.

    They are along the direction of the braces, and are the mean or the worst over the records, as in the design.

    Attributes:
        success: Whether no storey's centre of mass is over the limit.
        within_limit: The same for each storey. It is False if a record failed to run.
        storeys: The names of the storeys.
        peak_drift: At the centres of mass, in m.
        edge_drift: At the edge of the plan that twisting moves most, in m.
        brace_deformation: The largest of each brace under any record, in m.
    """

    design: DamperDesign
    storeys: tuple[str, ...]
    peak_drift: Floats
    edge_drift: Floats
    brace_deformation: Floats
    warnings: tuple[Note, ...]

    @property
    def within_limit(self) -> Bools:
        """By storey, at the centre of mass. False if a record failed to run."""
        return self.peak_drift <= self.design.limit

    @property
    def success(self) -> bool:
        return bool(self.within_limit.all())

    @property
    def _twisted(self) -> Bools:
        return (self.edge_drift > self.design.limit) & (self.edge_drift > 1.02 * self.peak_drift)

    def tables(self) -> list[Table]:
        names = ("Limit", "Shear building", "3D, centre", "3D, edge")
        drifts = 1e3 * np.array([self.design.limit, self.design.peak_drift, self.peak_drift, self.edge_drift])
        columns = [Column("Storey"), *(Column(name, "mm", ".2f") for name in names), Column("State")]
        states = np.select([~self.within_limit, self._twisted], ["OVER", "OVER at the edge"], "OK")
        rows = zip(self.storeys, *drifts, states, strict=True)
        return [Table("Peak drifts with the braces", columns, rows)]


def confirm(
    model: Model, design: DamperDesign, direction: str, links: tuple[int, ...], options: dict[str, Any]
) -> RetrofitCheck:
    structure, axis = model.freeze(), "xy".index(direction)
    above = swaying(structure.floors)
    options = {"damping": design.damping, "dt": design.dt, **options}
    suite = record_suite(structure, design.records, direction, extract=partial(_extract, axis, links), **options)
    failed = np.full(len(structure.floors), np.nan), np.full(len(links), np.nan)
    edges, braces = map(np.array, zip(*(value or failed for value in suite.values), strict=True))
    combine, names = SUITE_RULES[design.suite], np.array(structure.floors.names)[above]
    centre, edge = combine(suite.peak_drifts[:, above, axis], axis=0), combine(edges[:, above], axis=0)
    check = RetrofitCheck(design, tuple(names.tolist()), centre, edge, braces.max(axis=0), suite.warnings)

    notes = []
    if (over := centre > design.limit).any():
        note = Note(
            "The 3D run does not confirm the design: storey {storeys} drifts up to {over:.1%} beyond the limit. Brace "
            "more or wider bays, or size again with a lower drift_ratio or a higher stiffness_ratio.",
            storeys=listing(names[over], 30),
            over=(centre / design.limit).max() - 1,
        )
        notes.append(warn(note))
    if (twisted := check._twisted).any():
        note = Note(
            "The building twists: the edge of storey {storeys} drifts up to {over:.1%} beyond the limit. Balance the "
            "braces about the centre of mass, far apart.",
            storeys=listing(names[twisted], 30),
            over=(edge / design.limit)[twisted].max() - 1,
        )
        notes.append(warn(note))
    return replace(check, warnings=(*notes, *check.warnings))


def _extract(axis: int, links: tuple[int, ...], history: History) -> tuple[Floats, Floats]:
    """Each storey's peak drift at its worse edge, and each brace's peak deformation."""
    structure, drifts = history.structure, history.drifts
    across = [structure.coordinates[nodes, 1 - axis] for nodes in structure.floors.nodes]
    arms = np.array([(each.min(), each.max()) for each in across]) - structure.floors.centres[:, [1 - axis]]
    edges = drifts[:, :, [axis]] + drifts[:, :, [2]] * arms * (1 if axis else -1)
    return np.abs(edges).max(axis=(0, 2)), history.peak_link_deformations[list(links)]
