"""Checks each floor as a whole: as a diaphragm, and as what ties the building together."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from .....codes.en1992 import floor_ties, slabs
from .....codes.en1992.shear import strut_efficiency
from .....codes.en1998_1.diaphragms import thinnest_diaphragm
from .....codes.ncse02_rules.floors import THINNEST_TOPPING
from .....codes.verdict.check import Rule, utilisation
from .....codes.verdict.ledger import Checked, Ledger, labels
from .....errors import Note
from .....fem.anatomy.slabs.diaphragms import Topping
from .....units import MPa
from ....basis.job import Job
from ....basis.settings import Settings
from ..bars import FloorBars, SlabBars
from ..demands.cuts import InPlane
from ..demands.floors import Floor, Tilting
from . import rules


class BuiltFloor(NamedTuple):
    floor: Floor
    bars: FloorBars
    slabs: list[SlabBars]  # its meshed ones
    forces: InPlane | None  # if it is rigid or braced


class _Row(NamedTuple):
    rule: Rule
    demand: float
    capacity: float
    terms: dict[str, float]
    where: str = ""
    combination: str = ""


def continuous_force(grade: Settings, mesh: Any, slabs: Iterable[SlabBars]) -> float:
    """As·fyk of the least steel that runs right through a floor, for a metre."""
    forces = [] if mesh is None else [mesh.area * grade.fyk]
    for bars in slabs:
        forces += [bars.meshes[build, axis].sum() * layer.grade.fyk for (build, axis), layer in bars.layer.items()]
    return float(min(forces))


def widest_mesh(job: Job, floor: Floor, thickness: float) -> float:
    on_ribs = any(topping.on_ribs for topping in floor.toppings) or not floor.toppings
    return float(slabs.widest_spacing(thickness, job.profile, topping=on_ribs))


def check_floors(ledger: Ledger, job: Job, floors: Iterable[BuiltFloor]) -> None:
    ledger.asked(*rules.OF_FLOORS)
    by_rule: dict[Rule, list[tuple[int, _Row]]] = {}
    for built in floors:
        member = ledger.enrol(Checked(built.floor.name, built.floor.storey))
        for row in (*_as_a_beam(job, built), *_thickness(job, built), *_ties(built)):
            by_rule.setdefault(row.rule, []).append((member, row))
    for rule, listed in by_rule.items():
        members, rows = zip(*listed, strict=True)
        ledger.add(
            rule,
            members,
            demand=[row.demand for row in rows],
            capacity=[row.capacity for row in rows],
            combination=labels(row.combination for row in rows),
            where=labels(row.where for row in rows),
            terms={symbol: [row.terms[symbol] for row in rows] for symbol in rows[0].terms},
        )


def _as_a_beam(job: Job, built: BuiltFloor) -> Iterator[_Row]:
    forces, bars, grade = built.forces, built.bars, built.floor.grade
    if forces is None or bars.mesh is None:
        return
    yield _on_steel(job, grade, rules.MESH, forces.flow, bars.mesh.area)
    for axis, chord in enumerate(bars.chords):
        where = Note("Axis {axis}", axis=axis + 1)
        yield _on_steel(job, grade, rules.CHORD, forces.chords[:, axis], chord.area, where)
    yield _on_concrete(job, grade, forces.flow_on_concrete, bars.thickness)

    spacing = bars.mesh.spacing
    widest = widest_mesh(job, built.floor, bars.thickness)
    yield _Row(rules.FLOOR_SPACING, spacing, widest, {"s": 1e3 * spacing, "s_max": 1e3 * widest})


def _on_steel(job: Job, grade: Settings, rule: Rule, force: Any, area: float, where: str = "") -> _Row:
    """The worst of a force by combination."""
    fyd = grade.fyd(job.forces.seismic)
    resisted = area * fyd
    worst = int(utilisation(force, resisted).argmax())
    terms = {"F_Ed": force[worst], "A_s": 1e4 * area, "f_yd": fyd[worst] / MPa}
    return _Row(rule, force[worst], resisted[worst], terms, where, job.forces.names[worst])


def _on_concrete(job: Job, grade: Settings, flow: Any, thickness: float) -> _Row:
    """The worst of a shear flow by combination, on struts at 45°."""
    fck = grade.fck
    fcd = grade.fcd(job.forces.seismic)
    resisted = strut_efficiency(fck) * fcd * thickness / 2
    worst = int(utilisation(flow, resisted).argmax())
    terms = {"F_Ed": flow[worst], "f_ck": fck / MPa, "f_cd": fcd[worst] / MPa, "t": thickness}
    return _Row(rules.TOPPING, flow[worst], resisted[worst], terms, combination=job.forces.names[worst])


def _thickness(job: Job, built: BuiltFloor) -> Iterator[_Row]:
    def row(rule: Rule, least: float, thickness: float) -> _Row:
        return _Row(rule, least, thickness, {"t_min": 1e3 * least, "t": 1e3 * thickness})

    toppings = built.floor.toppings or (Topping(built.bars.thickness, on_ribs=True),)
    if job.settings.ductile:
        worst = min(toppings, key=lambda each: each.thickness / thinnest_diaphragm(each.on_ribs))
        yield row(rules.THICKNESS, thinnest_diaphragm(worst.on_ribs), worst.thickness)
    if "NCSE-02" in job.features:
        yield row(rules.TOP_SLAB, THINNEST_TOPPING, min(each.thickness for each in toppings))


def _ties(built: BuiltFloor) -> Iterator[_Row]:
    floor, bars, settings = built.floor, built.bars, built.floor.grade
    fyk, span = settings.fyk, floor.longest_span
    mesh = continuous_force(settings, bars.mesh, built.slabs) / fyk
    by_mesh = {"A_s": 1e4 * mesh, "f_yk": fyk / MPa}
    yield _Row(rules.INNER_TIE, floor_ties.INNER_TIE, mesh * fyk, by_mesh | {"F": floor_ties.INNER_TIE})
    yield _Row(rules.WALL_TIE, floor_ties.FACADE_TIE, mesh * fyk, by_mesh | {"F": floor_ties.FACADE_TIE})

    edge = bars.perimeter_tie.area if bars.perimeter_tie else 0.0
    terms = {"l_i": span, "A_mesh": 1e4 * mesh, "A_edge": 1e4 * edge, "f_yk": fyk / MPa}
    yield _Row(
        rules.PERIMETER_TIE, floor_ties.perimeter_tie(span), (floor_ties.PERIMETER_BAND * mesh + edge) * fyk, terms
    )
    if floor.edge_columns:
        terms = {"l_i": span, "A_s": 1e4 * bars.column_tie.area, "f_yk": fyk / MPa}
        yield _Row(rules.COLUMN_TIE, floor_ties.column_tie(span), bars.column_tie.area * fyk, terms)
    if floor.tilt_force:
        flow = float(Tilting.of(floor.tilt_force, floor.sizes).flow.max())
        terms = {"H_i": floor.tilt_force, "B": floor.sizes.min(), "A_s": 1e4 * mesh, "f_yd": settings.fyd() / MPa}
        yield _Row(rules.TILT, flow, mesh * settings.fyd(), terms)
