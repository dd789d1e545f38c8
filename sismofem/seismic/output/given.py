"""What a code analysis was told besides its building and its site, kept for its report."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..._table import Column, Table
from ...errors import Note
from ...fem.results.by_floor import turned_axes
from ...fem.structure import Structure
from ..combining.combinations import Actions
from ..static_loads.wind import Wind


class Given(NamedTuple):
    kinds: dict[str, Any]  # of each load case that is combined
    actions: Actions
    wind: list[Table]
    vertical: bool


def wind_tables(structure: Structure, wind: Wind | Mapping[str, Any], angle: float) -> list[Table]:
    """As tables, since a wind may hold a function, which a result could not take to another process."""
    if isinstance(wind, Wind):
        return [_pressure_table(wind), _force_table(structure, wind, angle)]
    if not wind:
        return []
    floors = structure.floors
    names = [name for name, is_buried in zip(floors.names, floors.basement, strict=True) if not is_buried]
    columns = [Column("Storey"), *(Column(f"F{direction}", "kN", ".1f") for direction in wind)]
    rows = zip(names, *(map(float, forces) for forces in wind.values()), strict=True)
    return [Table("Wind on the floors", columns, rows, turned_axes(angle))]


def _pressure_table(wind: Wind) -> Table:
    along_x, along_y = wind.coefficient  # type: ignore[misc]
    columns = [
        Column("Basic pressure", "kN/m²", ".6g"),
        Column("Coefficient along X"),
        Column("Coefficient along Y"),
        Column("Parapet", "m"),
    ]
    note = Note(
        "Each façade takes the basic pressure times the exposure factor and the coefficient, which is for pressure and "
        "suction together. The wind blows either way along each axis."
    )
    return Table("Wind", columns, [(wind.pressure, along_x, along_y, wind.parapet)], [note])


def _force_table(structure: Structure, wind: Wind, angle: float) -> Table:
    each, forces = structure.floors.each, wind.forces(structure, angle)
    columns = [forces.columns[0], Column("Height above ground", "m", ".2f"), Column("Exposure factor")]
    rows = []
    for (name, *loads), height in zip(forces.rows, (each.elevations - each.grounds).tolist(), strict=True):
        exposure = wind._exposure(height) if height > 0.05 else None
        rows.append((name, height, exposure, *loads))
    return Table(forces.title, [*columns, *forces.columns[1:]], rows, forces.notes)
