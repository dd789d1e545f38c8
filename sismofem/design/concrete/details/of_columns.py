"""The details of columns. Their checks go into the columns' own ledger."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ...._table import Column, Table
from ...._types import Ints
from ....codes.verdict.ledger import Ledger
from ....errors import Note
from ...basis.part import Part
from ...basis.quantities import Item
from ...basis.settings import STEEL_DENSITY
from ..frames.check.column_strength import CagedColumns
from ..frames.members.joints import Joints
from ..frames.output.drawings import hoop_length
from ..plates import counted
from .check.columns import check_construction_joints, check_steps, find_steps, upper_cages
from .choose import choose_cranks

_ONE_POUR = Note(
    "Each floor is cast with its beams in one pour. Construction joints lie at the feet and the heads of columns and "
    "walls, and are raked to a roughness of 3 mm. Any other joint needs its own check."
)
_NO_ROOM = Note("Make the columns above and below this joint more alike, or keep them in line.")


class ColumnDetails(Part):
    def __init__(self, ledger: Ledger, owner: Ints, joints: Joints, caged: CagedColumns) -> None:
        super().__init__(Note("Details"))
        self.assumptions.append(_ONE_POUR)
        was_failing = ledger.failing
        at_hinges = np.zeros(len(owner))
        if caged.columns.job.settings.ductile:
            at_hinges = caged.capacity_shear(caged.at_joints(joints.column_sum)).max(axis=1)
        check_construction_joints(ledger, owner, caged, at_hinges)
        for member in np.flatnonzero(ledger.failing & ~was_failing).tolist():
            ledger.advice[member] = Note("Give it more bars, or a larger section.")

        self.steps = find_steps(joints)
        self.cranks = choose_cranks(caged, self.steps)
        check_steps(ledger, owner, caged, self.steps, self.cranks)
        for member in np.flatnonzero(ledger.failing & ~was_failing).tolist():
            ledger.advice.setdefault(member, _NO_ROOM)
        self._names = [ledger.members[member].name for member in owner[self.steps.lower]]
        self._hoops = upper_cages(caged, self.steps).hoop
        self.items = list(self._extra_steel(joints, caged))

    def _extra_steel(self, joints: Joints, caged: CagedColumns) -> Iterable[Item]:
        """The hoops and the starters, which count with the column under them. A crank has two bends."""
        cranks, cages = self.cranks, upper_cages(caged, self.steps)
        for n, (lower, upper) in enumerate(zip(self.steps.lower, self.steps.upper, strict=True)):
            one_hoop = cages.leg[n] * hoop_length(caged.columns.shapes[upper], caged.cages[upper][0])
            bends = 2 if cranks.is_cranked[n] else 1
            hoops = bends * cranks.hoops[n] * one_hoop
            starters = 2 * cranks.starters[n] * cages.area[n]
            yield Item("columns", joints.columns.storeys[lower], steel=STEEL_DENSITY * float(hoops + starters))

    def schedules(self) -> Iterable[Table]:
        steps, cranks, rows = self.steps, self.cranks, []
        for n, name in enumerate(self._names):
            hoops = counted(cranks.hoops[n], self._hoops[n]) if cranks.hoops[n] else None
            starters = None if cranks.is_cranked[n] else cranks.starters[n]
            rows.append([name, round(1e3 * steps.set_in[n]), bool(cranks.is_cranked[n]), hoops, starters])
        columns = [
            Column("Column"),
            Column("Set-in", "mm"),
            Column("Cranked"),
            Column("More hoops at each bend"),
            Column("Starters, each way", "m", ".2f"),
        ]
        note = Note(
            "Bars are cranked within the joint at the head of the column, by at most 1 in 6. Where they are not, they "
            "end in it, and straight starters like the upper column's bars reach this far into both columns."
        )
        return [Table("Columns that change at a floor", columns, rows, [note])] if rows else []
