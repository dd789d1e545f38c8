"""For each storey, a plan of the extra bars in each layer, and one of the links if there are any."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence

import numpy as np
import shapely

from ....._checks import joined
from ....._types import Floats
from .....errors import Note
from .....fem.anatomy.declared import STAIRS
from .....fem.anatomy.slabs.slab import RAFT, Slab
from ....basis.layout import LINKS, RINGS, Layout, Panel, Run, Zone
from ..bars import BOTTOM, FACES, TOP, Band, Links, SlabBars
from ..check.punching import outermost_ring
from ..choose.slab import Designed
from .quantities import band_lengths
from .schedules import links_text, mesh_text, rings_text

_OVERLAPS = Note("Where bands overlap, the heavier replaces the lighter. A hook shows a bar that is bent back.")
_FIRST_RING = Note("The first ring of links is d/2 from the column.")


def slab_layouts(slabs: Sequence[Designed]) -> Iterator[Layout]:
    """Storeys with the same slabs and the same bars share one."""
    storeys: dict[str, list[Designed]] = defaultdict(list)
    for designed in slabs:
        if designed.bars.slab.kind != STAIRS:
            storeys[designed.bars.slab.storey].append(designed)
    alike: dict[Hashable, list[str]] = defaultdict(list)
    for storey, own in storeys.items():
        alike[tuple(_likeness(designed.bars) for designed in own)].append(storey)
    for names in alike.values():
        yield _layout(storeys[names[0]], names)


def _likeness(bars: SlabBars) -> Hashable:
    slab = bars.slab
    supports = tuple(each.wkb for each in _supports(slab))
    at_joints = tuple(bars.rings.items()), tuple(bars.through.items())
    return slab.likeness, slab.axes.tobytes(), supports, tuple(bars.basic.items()), bars.bands, bars.links, at_joints


def _supports(slab: Slab) -> list[shapely.Geometry]:
    return [column.face for column in slab.supports.columns] + [wall.footprint for wall in slab.supports.walls]


def _layout(storey: list[Designed], names: list[str]) -> Layout:
    slabs = [designed.bars.slab for designed in storey]
    largest = max(slabs, key=lambda slab: slab.outline.area)
    is_raft = largest.kind == RAFT
    title = Note("Bars of the slabs of storey {storey}", storey=names[0])
    if is_raft:
        title = Note("Bars of the raft")
    elif names[1:]:
        title = Note("Bars of the slabs of storeys {storeys}", storeys=joined(names))
    solid_parts = []
    for slab in slabs:
        if any(build.ribs for build in slab.builds):
            solid = [zone for zone, build in zip(slab.zones, slab.builds, strict=True) if not build.ribs]
            solid_parts += _in_plan(slab, solid)
    return Layout(
        title=title,
        storeys=["raft"] if is_raft else names,
        panels=_panels(storey, largest),
        is_foundation=is_raft,
        supports=[shape for slab in slabs for shape in _in_plan(slab, _supports(slab))],
        outlines=[shape for slab in slabs for shape in _in_plan(slab, [slab.outline])],
        solid_parts=solid_parts,
        beams=[shape for slab in slabs for shape in _in_plan(slab, [beam.footprint for beam in slab.supports.beams])],
        axes=largest.axes[:2, :2],
    )


def _panels(storey: list[Designed], largest: Slab) -> list[Panel]:
    """A layer with no extra bars has no panel of its own. The first panel gives its basic bars."""
    panels, plain = [], []
    for face in (BOTTOM, TOP):
        for axis in range(2):
            name = Note("{face} {axis}", face=FACES[face], axis=axis + 1)
            basic = list(_basic_bars(storey, name, axis, face))
            runs = [run for designed in storey for run in _runs(designed.bars, axis, face)]
            if runs:
                panels.append(Panel(name, runs, notes=[*basic, _OVERLAPS]))
            else:
                plain += basic
    if (links := _links(storey)).zones:
        panels.append(links)
    for slab in (designed.bars.slab for designed in storey):
        if not np.allclose(slab.axes[0, :2], largest.axes[0, :2], atol=0.01):
            angle = np.degrees(np.arctan2(slab.axes[0, 1], slab.axes[0, 0]))
            plain.append(Note("Axis 1 of {slab} is turned by {angle:.1f}° from X.", slab=slab.name, angle=angle))
    first, *others = panels or [Panel("")]
    return [first._replace(notes=[*first.notes, *plain]), *others]


def _basic_bars(storey: list[Designed], layer: Note, axis: int, face: int) -> Iterator[Note]:
    for bars in (designed.bars for designed in storey):
        for number, build in enumerate(bars.slab.builds):
            if mesh := mesh_text(bars, number, axis, face):
                where = Note("{first}; {second}", first=bars.slab.name, second=build.text) if storey[1:] else build.text
                yield Note("{layer}, basic bars throughout ({where}): {bars}.", layer=layer, where=where, bars=mesh)


def _runs(bars: SlabBars, axis: int, face: int) -> Iterator[Run]:
    slab = bars.slab
    own = [number for number, band in enumerate(bars.bands) if (band.axis, band.face) == (axis, face)]
    if not own:
        return
    bands = [bars.bands[number] for number in own]
    shapes = _in_plan(slab, shapely.intersection([_rectangle(band) for band in bands], slab.outline))
    for band, shape, length in zip(bands, shapes, band_lengths(bars)[own].tolist(), strict=True):
        ends = np.array([(at, band.across[0]) for at in band.along])
        layer, text = bars.layer[band.build, axis], band.bars.text
        if layer.ribbed and layer.build.ribs:
            in_a_rib = round(layer.build.ribs.spacing / band.bars.spacing)
            text = Note("{number}Ø{mm:.0f}/rib", number=in_a_rib, mm=1e3 * band.bars.diameter)
        yield Run(shape, _points_in_plan(slab, ends[:, ::-1] if axis else ends), text, length)


def _links(storey: list[Designed]) -> Panel:
    """Their texts are long, so the plan has a mark for each and the notes say what it means."""
    zones: list[Zone] = []
    of_shear: dict[Note, str] = {}
    of_punching: dict[Note, str] = {}
    for designed in storey:
        bars, slab = designed.bars, designed.bars.slab
        for links in bars.links:
            text = Note("{links}, along axis {axis}", links=links_text(links), axis=links.axis + 1)
            mark = of_shear.setdefault(text, f"V{len(of_shear) + 1}")
            (shape,) = _in_plan(slab, [_rectangle(links) & slab.outline])
            zones.append(Zone(LINKS, shape, [mark]))
        for number, control in enumerate(designed.joints.controls if designed.joints else []):
            if at_joint := _at_joint(bars, number):
                mark = of_punching.setdefault(at_joint, f"P{len(of_punching) + 1}")
                lines = [control.face.envelope.boundary]
                if rings := bars.rings.get(number):
                    reaches = outermost_ring(rings, control.shape.d) - rings.spacing * np.arange(rings.number)
                    lines = shapely.boundary(shapely.buffer(control.face, reaches, quad_segs=4))
                in_slab = shapely.union_all(shapely.intersection(lines, slab.outline))
                (shape,) = _in_plan(slab, [in_slab])
                zones.append(Zone(RINGS, shape, [mark]))
    notes = [Note("{mark}: {text}.", mark=mark, text=text) for text, mark in (of_shear | of_punching).items()]
    return Panel(Note("Shear and punching"), zones=zones, notes=notes + [_FIRST_RING] * bool(of_punching))


def _at_joint(bars: SlabBars, number: int) -> Note | None:
    rings = rings_text(bars.rings.get(number))
    if number not in bars.through:
        return rings
    through = Note("{bars} at the bottom through the column, each way", bars=bars.through[number].text)
    return Note("{first}; {second}", first=rings, second=through) if rings else through


def _rectangle(zone: Band | Links) -> shapely.Polygon:
    x, y = (zone.along, zone.across) if zone.axis == 0 else (zone.across, zone.along)
    return shapely.box(x[0], y[0], x[1], y[1])


def _points_in_plan(slab: Slab, places: Floats) -> Floats:
    return slab.in_plan(places) - slab.origin[:2]


def _in_plan(slab: Slab, shapes: Sequence[shapely.Geometry]) -> list[shapely.Geometry]:
    return list(shapely.transform(np.array(shapes, dtype=object), lambda places: _points_in_plan(slab, places)))
