"""The plan of the foundations, and of the bars that are added to a raft."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import shapely

from ....errors import Note
from ...basis.layout import FOOT, FOOTING, PILE, PROPERTY_LINE, TIE, Layout, Panel, Run, Zone
from ...concrete.plates import counted
from ..check.slab import layer_name
from ..site import Site
from ..solids import BOTTOM, TOP, Beam, Cap, Raft, Scheme, Solid, StripFooting

_PAST = 2.0  # m: how far past the foundations the property line is drawn


def plan_of(site: Site, scheme: Scheme) -> Layout:
    zones = [Zone(TIE, beam.shape, _beam_label(beam)) for beam in scheme.beams]
    for solid in scheme.solids:
        zones.append(Zone(FOOTING, solid.shape, list(_label(solid))))
        if solid.feet[1:]:
            zones += [Zone(FOOT, foot.footprint, [foot.name]) for foot in solid.feet]
        if isinstance(solid, Cap):
            piles = shapely.multipoints(solid.piles.reshape(-1, 2)).buffer(solid.diameter / 2)
            zones.append(Zone(PILE, solid.in_plan(piles)))
    if (points := site.job.analysis.property_line) is not None:
        nearby = shapely.union_all([solid.shape for solid in scheme.solids]).convex_hull.buffer(_PAST)
        zones.append(Zone(PROPERTY_LINE, shapely.LineString(points - site.job.anatomy.origin[:2]) & nearby))
    notes = [
        Note("A foundation has the name of what stands on it, its sides 1 and 2 and its depth in m, and its bars.")
    ]
    if scheme.beams:
        notes.append(Note("Tie beams, and strap beams where marked, have their section in mm and their bars."))
    return Layout(
        title=Note("Plan of the foundations"),
        storeys=["foundations"],
        panels=[Panel("", zones=zones, notes=notes)],
        is_foundation=True,
        supports=[foot.footprint for solid in scheme.solids for foot in solid.feet],
        axes=site.job.anatomy.plan.axes,
    )


def _label(solid: Solid) -> Iterator[str]:
    yield solid.name
    if isinstance(solid, StripFooting):
        overhang = solid.overhang + np.abs(solid.toes).max() / 2
        yield Note("overhang {overhang:.2f}, depth {depth:.2f}", overhang=overhang, depth=solid.depth)
    else:
        first, second = solid.sizes.tolist()
        yield Note("{first:.2f}×{second:.2f}×{depth:.2f}", first=first, second=second, depth=solid.depth)
    if isinstance(solid, Cap):
        yield Note("{count} piles Ø{mm:.0f}", count=solid.count, mm=1e3 * solid.diameter)
        return
    for face, mesh in ((Note("bottom"), solid.bottom), (Note("top"), solid.top)):
        if mesh and mesh[0] == mesh[1]:
            yield Note("{face} {bars}", face=face, bars=mesh[0].text)
        elif mesh:
            yield Note("{face} 1 {first}, 2 {second}", face=face, first=mesh[0].text, second=mesh[1].text)


def _beam_label(beam: Beam) -> list[str]:
    size = f"{1e3 * beam.width:.0f}×{1e3 * beam.depth:.0f}"
    bars = counted(2 * beam.bars.number, beam.bars.diameter)
    return [Note("strap {size}", size=size) if beam.is_strap else size, bars]


def plan_of_added_bars(rafts: list[Raft]) -> Layout:
    panels = []
    for face in (BOTTOM, TOP):
        for axis in range(2):
            name = layer_name(face, axis)
            basic = [
                Note(
                    "{layer}, basic bars throughout ({where}): {bars}.",
                    layer=name,
                    where=raft.name,
                    bars=raft.layer(face, axis).text,
                )
                for raft in rafts
            ]
            if runs := [run for raft in rafts for run in _runs(raft, face, axis)]:
                panels.append(Panel(name, runs, notes=basic))
    return Layout(
        title=Note("Bars added to the raft"),
        storeys=["raft"],
        panels=panels,
        is_foundation=True,
        supports=[foot.footprint for raft in rafts for foot in raft.feet],
        outlines=[raft.shape for raft in rafts],
        axes=rafts[0].axes,
    )


def _runs(raft: Raft, face: int, axis: int) -> Iterator[Run]:
    for extra in raft.extras:
        if (extra.face, extra.axis) == (face, axis):
            shape = raft.in_plan(shapely.box(*extra.bounds.ravel()) & raft.own_shape)
            ends = extra.bounds.copy()
            ends[:, 1 - axis] = ends[0, 1 - axis]
            yield Run(shape, ends @ raft.axes + raft.centre, extra.bars.text, float(np.ptp(ends[:, axis])))
