"""The schedules of floors as diaphragms and as ties."""

from __future__ import annotations

from collections.abc import Sequence

from ....._table import Column, Table
from .....errors import Note
from ....basis.job import Job
from ..check.floors import BuiltFloor


def floor_tables(job: Job, floors: Sequence[BuiltFloor]) -> list[Table]:
    return [table for table in (_rigid_floors(job, floors), _wall_ties(job, floors), _ties(floors)) if len(table)]


def _rigid_floors(job: Job, floors: Sequence[BuiltFloor]) -> Table:
    columns = [Column("Floor"), Column("Shear", "kN/m", ".1f"), Column("Needed", "cm²/m", ".2f"), Column("Mesh")]
    columns += [Column("Chord 1", "kN", ".0f"), Column("Bars 1"), Column("Chord 2", "kN", ".0f"), Column("Bars 2")]
    columns += [Column("Thickness", "m", ".2f")]
    rows = []
    for floor, bars, _, forces in floors:
        if forces is not None and bars.mesh is not None:
            fyd = floor.grade.fyd(job.forces.seismic)
            row = [floor.name, forces.flow.max(), 1e4 * (forces.flow / fyd).max(), bars.mesh.text]
            for force, chord in zip(forces.chords.max(axis=0), bars.chords, strict=True):
                row += [force, chord.text]
            rows.append([*row, bars.thickness])
    notes = [
        Note("Add these to the bars for gravity. Chords 1 and 2 run along the edges, on the building's two axes."),
        Note("Where the model gives a floor no thickness, its slab or its topping needs the one listed."),
    ]
    return Table("Steel of rigid floors", columns, rows, notes)


def _wall_ties(job: Job, floors: Sequence[BuiltFloor]) -> Table:
    columns = [Column("Wall"), Column("Storey"), Column("Fx", "kN", ".0f"), Column("Fy", "kN", ".0f")]
    columns += [Column("Asx", "cm²", ".1f"), Column("Asy", "cm²", ".1f")]
    rows = []
    for floor, _, _, forces in floors:
        fyd = floor.grade.fyd(job.forces.seismic)[:, None]
        for wall, force in forces.walls.items() if forces else ():
            rows.append([wall, floor.storey, *force.max(axis=0), *(1e4 * (force / fyd).max(axis=0))])
    note = Note(
        "This steel must run from the wall into the floor, and be anchored in both. It is not in the quantities."
    )
    return Table("Ties from rigid floors to walls", columns, rows, [note])


def _ties(floors: Sequence[BuiltFloor]) -> Table:
    columns = [
        Column("Floor"),
        Column("Longest span", "m", ".2f"),
        Column("Perimeter tie"),
        Column("Tie of each edge column"),
    ]
    rows = []
    for floor, bars, _, _ in floors:
        perimeter = bars.perimeter_tie.text if bars.perimeter_tie else Note("The mesh")
        rows.append([floor.name, floor.longest_span, perimeter, bars.column_tie.text if floor.edge_columns else None])
    notes = [
        Note("The mesh is lapped right across the floor and anchored at its edges, as the inner and perimeter ties."),
        Note(
            "The bars of a beam that are anchored in an edge column count towards its tie. A corner has one each way."
        ),
    ]
    return Table("Ties of floors", columns, rows, notes)
