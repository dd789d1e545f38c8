"""The schedules of slabs, and the working of their joints."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ....._table import Column, Table
from ....._types import Floats
from .....errors import Note
from .....units import MPa
from ...plates import Bars, counted
from ..bars import BOTTOM, FACES, TOP, Band, Layer, Links, Rings, SlabBars, shells_within
from ..check.needs import Needs
from ..check.punching import Resistance
from ..check.shear import OneWay
from ..choose.slab import Designed
from .quantities import HOOKS, band_lengths

Row = tuple[object, ...]

_FORCES = [Column("V", "kN", ".0f"), Column("M1", "kN·m", ".0f"), Column("M2", "kN·m", ".0f"), Column("β", "", ".2f")]
_FORCES += [Column("vEd", "MPa", ".2f"), Column("vRd,c", "MPa", ".2f")]


def bars_text(bars: Bars, layer: Layer, in_ribs: bool = True) -> Note:
    if in_ribs and layer.ribbed and layer.build.ribs:
        return Note("{bars} a rib", bars=counted(round(layer.build.ribs.spacing / bars.spacing), bars.diameter))
    return bars.text


def links_text(links: Links) -> Note:
    return Note("Links {bars}, {legs:.1f} legs a metre", bars=links.bars.text, legs=links.legs)


def mesh_text(bars: SlabBars, build: int, axis: int, face: int) -> Note | None:
    mesh = bars.basic.get((build, axis, face))
    return None if mesh is None else bars_text(mesh, bars.layer[build, axis], in_ribs=face == BOTTOM)


def slab_tables(title: Note, slabs: Sequence[Designed]) -> list[Table]:
    tables = [_mesh_table(title, slabs), _band_table(title, slabs), _punching_table(title, slabs)]
    return [table for table in tables if len(table)]


def _mesh_table(title: Note, slabs: Sequence[Designed]) -> Table:
    columns = [Column("Slab"), Column("Section"), Column("Area", "m²", ".1f"), Column("Axis 1 from X", "°", ".1f")]
    columns += [Column(name) for name in ("Top 1", "Top 2", "Bottom 1", "Bottom 2")]
    columns += [Column(name, "cm²/m", ".1f") for name in ("Diaphragm 1", "Diaphragm 2")]
    columns += [Column("Outer axis"), Column("Cover", "mm", ".0f")]
    notes = [
        Note("With no bottom bars there is one mesh, at mid-depth of the topping."),
        Note("At a free edge the top bars are bent down, and back by twice the depth."),
        Note("Diaphragm: the most steel that forces in the slab's plane ask of a strip. The bars include it."),
    ]
    rows = (row for designed in slabs for row in _meshes(designed))
    return Table(Note("{part}: basic bars", part=title), columns, rows, notes)


def _meshes(designed: Designed) -> Iterator[Row]:
    bars, slab = designed.bars, designed.bars.slab
    x, y, _ = slab.axes[0]
    angle = np.degrees(np.arctan2(y, x)) + 0.0
    for number, build in enumerate(slab.builds):
        layer = bars.layer[number, 0]
        area = slab.areas[slab.build == number].sum()
        texts = [mesh_text(bars, number, axis, face) for face in (TOP, BOTTOM) for axis in range(2)]
        for_diaphragm = 1e4 * _steel_in_plane(designed, number)
        outer_axis = 1 if layer.outermost and not layer.single else 2
        yield slab.name, build.text, area, angle, *texts, *for_diaphragm, outer_axis, 1e3 * layer.cover


def _steel_in_plane(designed: Designed, build: int) -> Floats:
    """The most that any shell of a build needs along each axis."""
    grade = designed.bars.layer[build, 0].grade
    own = designed.bars.slab.build == build
    persistent, seismic = designed.demands.tension.values[:, own].max(axis=1)
    return np.maximum(persistent / grade.fyd(False), seismic / grade.fyd(True))


def _band_table(title: Note, slabs: Sequence[Designed]) -> Table:
    columns = [Column("Slab"), Column("Section"), Column("Layer"), Column("Axis")]
    columns += [Column(name, "m", ".2f") for name in ("From", "To", "Strip from", "Strip to")]
    columns += [Column("Moment or shear", "", ".1f"), Column("Needed", "cm²/m", ".2f")]
    columns += [Column("Extra bars"), Column("Length", "m", ".2f")]
    note = Note(
        "Places are along the slab's axes, from the model's origin. Forces are for a metre. Where bands overlap, the "
        "heavier replaces the lighter. What passes an edge is bent back."
    )
    rows = (row for designed in slabs for row in _bands(designed))
    return Table(Note("{part}: extra bars", part=title), columns, rows, [note])


def _place(bars: SlabBars, zone: Band | Links) -> Row:
    slab = bars.slab
    limits = np.reshape(slab.outline.bounds, (2, 2)).T
    offset = slab.flat(slab.origin)
    along = np.clip(zone.along, *limits[zone.axis]) + offset[zone.axis]
    across = np.clip(zone.across, *limits[1 - zone.axis]) + offset[1 - zone.axis]
    return zone.axis + 1, *along.tolist(), *across.tolist()


def _bands(designed: Designed) -> Iterator[Row]:
    bars, slab, demands = designed.bars, designed.bars.slab, designed.demands
    needs = Needs(slab, bars.layer, demands)
    moments, steel = needs.flexure.moment.max(axis=0), needs.total
    for band, shells, length in zip(bars.bands, bars.shells_of_bands, band_lengths(bars), strict=True):
        layer, at = bars.layer[band.build, band.axis], (shells, band.axis, band.face)
        figures = (moments[at].max(), 1e4 * steel[at].max()) if shells.any() else (None, None)
        yield (
            slab.name,
            layer.build.text,
            FACES[band.face],
            *_place(bars, band),
            *figures,
            bars_text(band.bars, layer),
            length,
        )

    one_way = OneWay(slab, needs.sections, demands, designed.joints, bars.rings)
    shear, links = one_way.shear.max(axis=0), (one_way.shear / one_way.with_links(1.0)).max(axis=0)
    for zone, shells in zip(
        bars.links, shells_within(slab, bars.links, [each.along for each in bars.links]), strict=True
    ):
        layer = bars.layer[zone.build, zone.axis]
        figures = (shear[shells, zone.axis].max(), 1e4 * links[shells, zone.axis].max())
        leg = layer.h + HOOKS * zone.bars.diameter
        yield slab.name, layer.build.text, Note("Links"), *_place(bars, zone), *figures, links_text(zone), leg


def rings_text(rings: Rings | None) -> Note | None:
    if rings is None:
        return None
    bars = counted(rings.legs, rings.diameter)
    spacing = 1e3 * rings.spacing
    return Note("{count} rings of {bars} at {spacing:.0f} mm", count=rings.number, bars=bars, spacing=spacing)


class _Figures:
    """Of the joints of one slab."""

    def __init__(self, bars: SlabBars, own: Resistance) -> None:
        self.joints, self.stress = own.joints, own.stress
        self.concrete = own.concrete(own.ratio(own.steel(bars)))

    def row(self, case: int, control: int) -> Row:
        stress, at = self.joints.stress, (case, control)
        beta = stress.beta_shear[at] / stress.shear[at] if stress.shear[at] > 1 else None
        return (
            self.joints.names[case],
            stress.shear[at],
            *stress.moments[at],
            beta,
            self.stress[at] / MPa,
            self.concrete[at] / MPa,
        )


def _punching_table(title: Note, slabs: Sequence[Designed]) -> Table:
    columns = [Column("Column"), Column("Position"), Column("d", "m", ".3f"), Column("u1", "m", ".2f")]
    columns += [Column("Combination"), *_FORCES, Column("Links"), Column("Bars through")]
    notes = [
        Note("The first ring of links is d/2 from the column."),
        Note("Bars through: bottom bars that pass through the column each way, besides the mesh."),
    ]
    rows = (row for designed in slabs for row in _joints(designed))
    return Table(Note("{part}: punching", part=title), columns, rows, notes)


def _joints(designed: Designed) -> Iterator[Row]:
    bars, joints = designed.bars, designed.joints
    if joints is None:
        return
    figures = _Figures(bars, Resistance(bars.slab, bars.layer, joints))
    worst = (figures.stress / figures.concrete).argmax(axis=0)
    for number, control in enumerate(joints.controls):
        if control.checks_perimeter:
            through = bars.through[number].text if number in bars.through else None
            forces, rings = figures.row(worst[number], number), rings_text(bars.rings.get(number))
            yield control.name, control.position, control.shape.d, control.shape.u1, *forces, rings, through


def joint_working(bars: SlabBars, own: Resistance, number: int) -> Table:
    control, figures = own.joints.controls[number], _Figures(bars, own)
    first, second = control.shape.moment_factors
    note = Note(
        "d = {d:.3f} m, u1 = {u1:.2f} m, u0 = {u0:.2f} m. "
        "β grows by {first:.2f} and {second:.2f} for a metre of eccentricity.",
        d=control.shape.d,
        u1=control.shape.u1,
        u0=control.shape.u0,
        first=first,
        second=second,
    )
    notes = [note, control.position, *filter(None, [rings_text(bars.rings.get(number))])]
    rows = (figures.row(case, number) for case in np.flatnonzero(own.joints.acts[:, number]).tolist())
    return Table(control.name, [Column("Combination"), *_FORCES], rows, notes)
