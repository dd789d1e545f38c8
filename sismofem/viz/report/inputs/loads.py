"""Load cases, the loads in them, and how they are combined."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ...._checks import joined, listing
from ...._table import Column, Table
from ....codes.en1990 import GAMMA_G_FAVOURABLE, GAMMA_G_UNFAVOURABLE, GAMMA_Q
from ....codes.en1997.earth_pressure import at_rest_coefficient
from ....errors import Note, as_note
from ....fem.data import ModelData
from ....fem.structure import Structure
from ....seismic.result import SeismicAnalysis
from ..blocks import from_the_model
from ..places import Places, coordinates, length
from ..subject import Subject

_KINDS = {
    "permanent": Note("Permanent"),
    "residential": Note("Imposed: dwellings"),
    "office": Note("Imposed: offices"),
    "assembly": Note("Imposed: assembly"),
    "shop": Note("Imposed: shops"),
    "storage": Note("Imposed: storage"),
    "traffic": Note("Imposed: traffic"),
    "roof": Note("Imposed: roof"),
    "snow": Note("Snow"),
    "high snow": Note("Snow, above 1000 m"),
    "wind": Note("Wind"),
    "ignore": Note("In no combination"),
}
_CASES_ABREAST = 7
_MOST_TARGETS = 40  # in one cell
_FORCES = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")


def case_table(subject: Subject) -> Table:
    structure, analysis = subject.structure, subject.analysis
    data = structure.data
    totals = structure.loads.resultants(structure.coordinates[0])[:, :3]
    columns = [Column("Load case"), Column("Kind of action"), Column("Own weight, times"), Column("Factor in the mass")]
    columns += [Column(name, "kN", ".1f") for name in _FORCES[:3]]
    rows = []
    for case, total in zip(data.cases, totals, strict=True):
        if analysis is None:
            kind = _KINDS.get(data.actions.get(case, ""))
        else:
            given = analysis._given.kinds.get(case, "ignore")
            kind = _KINDS[given] if isinstance(given, str) else Note("Variable")
        rows.append([as_note(case), kind, data.self_weight.get(case), data.mass_factors.get(case), *total])
    note = Note("The forces are the totals of each case. Own weight follows from the sizes and the densities.")
    return Table("Load cases", columns, rows, [note] * bool(rows))


def floor_load_tables(structure: Structure, places: Places) -> Iterator[Table]:
    description = structure.data.description
    if description is None:
        return
    shared = [Column("Load case"), Column("Storeys")]
    rows = [
        [as_note(load.case), places.storeys(load.storeys), load.value, places.outlines(load.outlines) or _WHOLE]
        for load in description.floor_loads
    ]
    notes = [Note("They add to the floor's own weight, and to one another.")] * bool(rows)
    yield Table("Loads on the floors", [*shared, Column("Load", "kN/m²", ".6g"), Column("Where")], rows, notes)
    rows = [
        [as_note(load.case), places.storeys(load.storeys), load.value, places.lines(load.lines) or _OUTER_EDGE]
        for load in description.facade_loads
    ]
    yield Table("Façades and other line loads", [*shared, Column("Load", "kN/m", ".6g"), Column("Where")], rows)


_WHOLE, _OUTER_EDGE = Note("the whole floor"), Note("the outer edge of the floor")


def weight_tables(structure: Structure) -> Iterator[Table]:
    """The downward load of each case on each floor."""
    floors, nodes = structure.floors.each, len(structure.coordinates)
    if not len(floors):
        return
    downward = -structure.loads.vectors[:, 2 : 6 * nodes : 6]
    weights = {case: floors.summed(loads) for case, loads in zip(structure.cases, downward, strict=True)}
    cases = [case for case, weight in weights.items() if np.abs(weight).max() > 0.05]
    note = Note("A floor has its share of the weight of the columns and walls beside it.")
    for first in range(0, len(cases), _CASES_ABREAST):
        shown = cases[first : first + _CASES_ABREAST]
        columns = [Column("Storey"), *(Column(as_note(case), "kN", ".1f") for case in shown)]
        rows = zip(floors.names, *(weights[case] for case in shown), strict=True)
        yield Table("Downward load on each floor", columns, rows, [note])


def element_load_table(data: ModelData) -> Table:
    """The loads that were put straight on the model. Those that are alike share a row."""
    targets: dict[tuple[str, Note, str], list[str]] = defaultdict(list)
    for case, kind, figures, target in _element_loads(data):
        if figures:
            targets[case, kind, figures].append(target)
    columns = [Column("Load case"), Column("Kind of load"), Column("Value"), Column("Count"), Column("On")]
    rows = [
        [as_note(case), kind, figures, len(names), listing(map(as_note, dict.fromkeys(names)), _MOST_TARGETS)]
        for (case, kind, figures), names in sorted(targets.items(), key=lambda row: data.cases.index(row[0][0]))
    ]
    notes = [Note("They act along the model's X, Y and Z, so a weight is negative.")] * bool(rows)
    return from_the_model(Table("Loads on nodes and elements", columns, rows, notes))


def _element_loads(data: ModelData) -> Iterator[tuple[str, Note, str, str]]:
    generated = data.description.generated_loads if data.description else ()
    on_nodes, on_lines, on_points, on_areas = (*generated, 0, 0, 0, 0)[:4]
    for area in data.area_loads[on_areas:]:
        yield area.case, Note("On an area, kN/m²"), _components(area.values), data.name_of("shell", area.target)
    for line in data.line_loads[on_lines:]:
        figures = _components(line.first)
        if line.last != line.first:
            figures = Note("{first} to {last}", first=figures or "0", last=_components(line.last) or "0")
        if (line.start, line.end) != (0, 1):
            stretch = {"start": length(line.start), "end": length(line.end)}
            figures = Note("{load}, from {start} to {end} of the length", load=figures or "0", **stretch)
        yield line.case, Note("On a line, kN/m"), figures, data.name_of("frame", line.frame)
    for point in data.point_loads[on_points:]:
        figures = Note("{load}, at {at} of the length", load=_components(point.values) or "0", at=length(point.at))
        yield point.case, Note("At a point, kN and kN·m"), figures, data.name_of("frame", point.frame)
    for node in data.node_loads[on_nodes:]:
        yield node.case, Note("At a node, kN and kN·m"), _components(node.values), coordinates(data.nodes[node.target])
    for motion in data.displacements:
        figures = _components(motion.values, ("dx", "dy", "dz", "θx", "θy", "θz"))
        yield motion.case, Note("Motion of a support, m and rad"), figures, coordinates(data.nodes[motion.target])


def _components(values: Sequence[float], names: Sequence[str] = _FORCES) -> str:
    given = ((name, value) for name, value in zip(names, values, strict=False) if abs(value) > 1e-9)
    return joined((Note("{name} = {value:.5g}", name=name, value=value) for name, value in given), "; ")


def earth_table(data: ModelData) -> Table:
    columns = [Column("Wall"), Column("Ground level", "m"), Column("Water table", "m"), Column("Unit weight", "kN/m³")]
    columns += [Column("Friction angle", "°"), Column("K0", "", ".3f"), Column("Surcharge", "kN/m²")]
    rows = []
    for soil in data.retained:
        water = Note("none") if soil.water_table is None else length(soil.water_table)
        figures = soil.unit_weight, soil.friction_angle, at_rest_coefficient(soil.friction_angle), soil.surcharge
        rows.append([joined(soil.walls), soil.ground, water, *figures])
    note = Note(
        "The soil presses at rest. Case H is the earth, Hq the surcharge, and Hw any water, with its uplift on a raft."
    )
    return Table("Earth and water pressure", columns, rows, [note] * bool(rows))


def mass_tables(structure: Structure) -> Iterator[Table]:
    data, floors = structure.data, structure.floors.each
    columns = [Column("Storey"), Column("Mass", "t", ".1f"), Column("Mass per area", "t/m²", ".2f")]
    columns += [Column("Centre of mass X", "m", ".2f"), Column("Centre of mass Y", "m", ".2f")]
    areas = [outline.area for outline in structure.anatomy.outlines]
    per_area = [mass / area if area else None for mass, area in zip(floors.masses, areas, strict=True)]
    rows = zip(floors.names, floors.masses, per_area, *floors.centres.T, strict=True)
    total = total_mass(structure)
    notes = [Note("The whole mass is {mass:.1f} t.", mass=total)]
    if len(floors) and (rest := total - floors.masses.sum()) > 0.05:
        notes.append(Note("Of that, {mass:.1f} t is at the foundations.", mass=rest))
    if data.mass_factors:
        notes.append(Note("Mass comes from the densities, any masses given, and the loads with a factor in the mass."))
    yield Table("Storey masses", columns, rows, notes)


def node_mass_table(data: ModelData) -> Table:
    nodes: dict[str, list[str]] = defaultdict(list)
    for node, values in data.masses:
        nodes[_components(values, ("mx", "my", "mz", "Jx", "Jy", "Jz"))].append(coordinates(data.nodes[node]))
    rows = ([mass, len(names), listing(names, _MOST_TARGETS)] for mass, names in nodes.items() if mass)
    return from_the_model(Table("Masses at nodes", [Column("Mass", "t, t·m²"), Column("Count"), Column("On")], rows))


def total_mass(structure: Structure) -> float:
    return float(structure.nodal_mass[:, :3].sum(axis=0).max())


def factor_table(analysis: SeismicAnalysis) -> Table:
    actions = analysis._given.actions
    columns = [Column("Load case"), Column("γ, unfavourable", "", ".2f"), Column("γ, favourable", "", ".2f")]
    columns += [Column(name, "", ".2f") for name in ("ψ0", "ψ1", "ψ2")]
    rows: list[list[Any]] = []
    if actions.permanent:
        rows.append([joined(map(as_note, actions.permanent)), GAMMA_G_UNFAVOURABLE, GAMMA_G_FAVOURABLE, *[None] * 3])
    alike: dict[tuple, list[str]] = defaultdict(list)
    for case, psi in actions.psi.items():
        alike[case in actions.winds, *psi].append(case)
    rows += [[joined(map(as_note, cases)), GAMMA_Q, 0.0, *psi] for (_, *psi), cases in alike.items()]
    return Table("Partial and combination factors", columns, rows)


def combination_rules(analysis: SeismicAnalysis) -> Iterator[Note]:
    counts = Counter(combination.situation for combination in analysis.combinations.values())
    yield Note(
        "Persistent situation: ΣγG·G + γQ·Q1 + ΣγQ·ψ0·Qi. Each variable action leads in turn, with and without each of "
        "the others. Combinations: {count}.",
        count=counts["persistent"],
    )
    yield Note("Seismic situation: ΣG + Σψ2·Qi ± E. Combinations: {count}.", count=counts["seismic"])
    yield Note("Service: characteristic, frequent and quasi-permanent. Combinations: {count}.", count=counts["service"])


def own_combination_table(data: ModelData) -> Table:
    """Those that the model holds, as one from another program does."""
    rows = [[as_note(name), formula(factors)] for name, factors in data.combinations.items()]
    notes = [Note("The model holds these, but the checks here do not use them.")] * bool(rows)
    return from_the_model(Table("Combinations of the model", [Column("Name"), Column("Factors")], rows, notes))


def formula(factors: dict[str, float]) -> str:
    return joined((Note("{factor:.4g} {case}", factor=factor, case=case) for case, factor in factors.items()), " + ")
