"""The laps of slabs, and the ends of the ties of floors."""

from __future__ import annotations

from collections.abc import Iterable
from math import sqrt
from typing import Any

from .....codes.en1992 import anchorage, details
from .....codes.en1992.cover import clear_gap
from .....fem.anatomy.declared import COLUMN
from ....basis.job import Job
from ....basis.settings import Settings, bar_area
from ...slabs.bars import TOP, SlabBars
from ...slabs.check.floors import BuiltFloor
from ...walls.check.tally import Tally
from ..records import MeshLap, TieEnds
from . import bond


def needed_lap(bars: SlabBars, layer: tuple[int, int, int], diameter: float) -> tuple[float, dict[str, Any]]:
    """The mesh of a floor is also its tie, which works at fyk."""
    build, axis, face = layer
    own = bars.layer[build, axis]
    below_top = own.h - own.d if face == TOP else own.d
    is_good = anchorage.has_good_bond(own.h, below_top)
    stress = own.grade.fyk if bars.slab.floor >= 0 else own.grade.fyd()
    return bond.lap(diameter, stress, own.grade.fctd(), is_good, details.SHARE_LAPPED_IN_SLABS)


def crossing_steel(bars: SlabBars, layer: tuple[int, int, int]) -> float:
    """Of the mesh that runs the other way on the same face, a metre."""
    build, axis, face = layer
    return float(bars.meshes[build, 1 - axis, face])


def check_laps(tally: Tally, bars: SlabBars, laps: Iterable[MeshLap]) -> None:
    for lap in laps:
        build, axis, _ = lap.layer
        layer, (diameter, spacing) = bars.layer[build, axis], lap.bars
        needed, terms = needed_lap(bars, lap.layer, diameter)
        tally.add(details.SLAB_LAP, needed, lap.length, terms, layer.text)
        if lap.is_mesh and not layer.ribbed:  # Elsewhere one bar lies over the other.
            gap = clear_gap(diameter)
            tally.add(details.SLAB_LAP_GAP, 2 * diameter + gap, spacing, {"Ø": diameter, "gap": gap}, layer.text)
        if across := float(anchorage.stirrups_at_a_lap(diameter)):
            mesh, extra = crossing_steel(bars, lap.layer), lap.extra * bar_area(diameter)
            terms = {"Ø": diameter, "Ast": mesh, "given": lap.length, "extra": extra}
            tally.add(details.SLAB_LAP_BARS, across, mesh * lap.length + extra, terms, layer.text)


def tie_lap(diameter: float, grade: Settings) -> tuple[float, dict[str, Any]]:
    """A tie works at fyk, and may lie near the top of a beam."""
    return bond.lap(diameter, grade.fyk, grade.fctd(), good=False)


def tie_anchorage(diameter: float, grade: Settings) -> tuple[float, dict[str, Any]]:
    return bond.anchored(diameter, grade.fyk, grade.fctd(), good=False)


def check_tie_ends(tally: Tally, grade: Settings, ties: Iterable[TieEnds]) -> None:
    for tie in ties:
        if tie.lap is not None:
            needed, terms = tie_lap(tie.diameter, grade)
            tally.add(details.TIE_LAP, needed, tie.lap, terms, tie.name)
        needed, terms = tie_anchorage(tie.diameter, grade)
        tally.add(details.TIE_ANCHORAGE, needed, tie.anchorage, terms, tie.name)


def check_hairpins(tally: Tally, job: Job, built: BuiltFloor) -> None:
    """The tie of an edge column is a U round that column's bars. The floor's thinnest column is checked."""
    columns = (member for member in job.anatomy.members_in(COLUMN) if member.floor == built.floor.number)
    sections = {member.spans[-1].section for member in columns if member.material.is_concrete}
    if not (built.floor.edge_columns and sections):
        return
    side = min(sqrt(12 * min(section.Iy, section.Iz) / section.A) for section in sections)
    width, terms = bond.u_bend(built.bars.column_tie.diameter)
    cover = job.settings.cover
    tally.add(details.HAIRPIN, width, side - 2 * cover, terms | {"side": side, "c": cover})
