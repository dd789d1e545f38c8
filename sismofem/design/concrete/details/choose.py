"""The lengths and the extra bars of each detail."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...._types import Bools, Floats
from ....codes.en1992 import anchorage, details
from ....errors import Note
from ...basis.settings import Settings
from ..frames.check.column_strength import CagedColumns
from ..plates import STOCK, rounded_up
from ..slabs.bars import SlabBars
from ..slabs.check.floors import BuiltFloor
from .check import columns, floors
from .records import Cranks, MeshLap, Steps, TieEnds

_STEEPEST_CRANK = 1 / 6
_MOST_HOOPS = 6  # that fit beside one bend
_ACROSS_A_LAP = 2  # bars, one at each of its ends


def choose_cranks(caged: CagedColumns, steps: Steps) -> Cranks:
    """Bars are cranked where that is gentle enough. Elsewhere they get starters."""
    cages = columns.upper_cages(caged, steps)

    def hoops_for(is_cranked: Bools) -> Floats:
        slope = columns.slopes(steps, is_cranked)
        count = np.ceil(cages.area / 2 * slope / (2 * cages.leg))
        return count * (slope > details.NEGLIGIBLE_CRANK)

    is_gentle = steps.set_in <= _STEEPEST_CRANK * steps.depth + 1e-9
    is_cranked = is_gentle & (hoops_for(is_gentle) <= _MOST_HOOPS)
    lap, _ = columns.starter_lap(caged, steps)
    return Cranks(
        is_cranked=is_cranked,
        hoops=np.minimum(hoops_for(is_cranked), _MOST_HOOPS),
        starters=rounded_up(lap) * ~is_cranked,
    )


def choose_laps(bars: SlabBars) -> Iterator[MeshLap]:
    """For the meshes and the bands that are longer than a stock bar."""
    low, high = np.reshape(bars.slab.outline.bounds, (2, 2))
    is_long = high - low > STOCK
    lapped = [(layer, mesh, True) for layer, mesh in bars.basic.items() if is_long[layer[1]]]
    for band in bars.bands:
        if band.along[1] - band.along[0] > STOCK:
            lapped.append(((band.build, band.axis, band.face), band.bars, False))

    for layer, own, is_mesh in dict.fromkeys(lapped):
        needed, _ = floors.needed_lap(bars, layer, own.diameter)
        length = float(rounded_up(needed))
        lacks_cross_bars = floors.crossing_steel(bars, layer) * length < anchorage.stirrups_at_a_lap(own.diameter)
        yield MeshLap(layer, own, is_mesh, length, extra=_ACROSS_A_LAP if lacks_cross_bars else 0)


def choose_tie_ends(built: BuiltFloor, grade: Settings) -> Iterator[TieEnds]:
    def anchored(diameter: float) -> float:
        length, _ = floors.tie_anchorage(diameter, grade)
        return float(rounded_up(length))

    of_slabs = {mesh.diameter for slab in built.slabs for mesh in slab.basic.values()}
    for diameter in sorted(of_slabs):
        yield TieEnds(Note("Slabs"), diameter, None, anchored(diameter))

    bars = built.bars
    ties = [
        (Note("Mesh"), bars.mesh),
        *((Note("Chords"), chord) for chord in bars.chords),
        (Note("Perimeter tie"), bars.perimeter_tie),
        (Note("Tie of each edge column"), bars.column_tie if built.floor.edge_columns else None),
    ]
    for name, own in ties:
        if own is not None:
            lap, _ = floors.tie_lap(own.diameter, grade)
            yield TieEnds(name, own.diameter, float(rounded_up(lap)), anchored(own.diameter))
