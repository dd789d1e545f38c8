"""The mesh and the chords of a rigid or braced floor, and the ties of any floor."""

from __future__ import annotations

from math import ceil

from .....codes.en1992 import floor_ties
from .....codes.en1992.shear import strut_efficiency
from ....basis.job import Job
from ....basis.settings import bar_area
from ...plates import layers, lightest, on_sale, rounded_down, rounded_up
from ..bars import Counted, FloorBars, SlabBars
from ..check.floors import continuous_force, widest_mesh
from ..check.needs import TOPPING_RATIO
from ..demands.cuts import InPlane
from ..demands.floors import Floor

_SPACINGS = (0.25, 0.20, 0.15, 0.10)
_THICKEST_MESH = 0.016  # m
_USUAL_TOPPING = 0.05  # m: what a floor of no stated thickness is asked to have, at the least
_FEWEST, _USUAL_MOST, _MOST = 2, 6, 12  # bars in a chord or a tie; the last fill an edge band 0.6 m wide


def choose_floor(job: Job, floor: Floor, slabs: list[SlabBars], forces: InPlane | None) -> FloorBars:
    settings = floor.grade
    toppings = floor.diaphragm.toppings if floor.diaphragm else floor.toppings
    thickness = min((topping.thickness for topping in toppings), default=_USUAL_TOPPING)
    mesh = None
    chords: tuple[Counted, ...] = ()
    if forces is not None:
        fyd, fcd = settings.fyd(job.forces.seismic), settings.fcd(job.forces.seismic)
        if not toppings:
            needed = (2 * forces.flow_on_concrete / (strut_efficiency(settings.fck) * fcd)).max()
            thickness = max(thickness, float(rounded_up(needed, 0.01)))
        widest = min(float(rounded_down(widest_mesh(job, floor, thickness))), _SPACINGS[0])
        spacings = (widest, *(spacing for spacing in _SPACINGS if spacing < widest))
        need = max((forces.flow / fyd).max(), TOPPING_RATIO * thickness)
        mesh = lightest(need, layers(on_sale(settings, 0, _THICKEST_MESH), spacings))
        chords = tuple(_bars_for(job, (force / fyd).max()) for force in forces.chords.T)

    by_mesh = floor_ties.PERIMETER_BAND * continuous_force(settings, mesh, slabs)
    missing = floor_ties.perimeter_tie(floor.longest_span) - by_mesh
    return FloorBars(
        thickness=thickness,
        mesh=mesh,
        chords=chords,
        perimeter_tie=_bars_for(job, missing / settings.fyk) if missing > 0 else None,
        column_tie=_bars_for(job, floor_ties.column_tie(floor.longest_span) / settings.fyk),
    )


def _bars_for(job: Job, area: float) -> Counted:
    choices = [Counted(max(ceil(area / bar_area(size)), _FEWEST), size) for size in job.settings.bars]
    usual = (bars for bars in choices if bars.number <= _USUAL_MOST)
    return next(usual, None) or Counted(min(choices[-1].number, _MOST), choices[-1].diameter)
