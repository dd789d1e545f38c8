"""Load cases, the loads in them, and how they are combined."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...._checks import joined, listing
from ...._table import Column, Table
from ....codes.en1990 import GAMMA_G_FAVOURABLE, GAMMA_G_UNFAVOURABLE, GAMMA_Q
from ....codes.en1997.earth_pressure import at_rest_coefficient
from ....errors import Note, as_note
from ....fem.data import LineLoad, ModelData
from ....fem.structure import Structure
from ....seismic.result import SeismicAnalysis
from ..blocks import Row, table_of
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
_MOTIONS = ("dx", "dy", "dz", "θx", "θy", "θz")
_MASSES = ("mx", "my", "mz", "Jx", "Jy", "Jz")


class Applied(NamedTuple):
    case: str
    kind: Note
    value: str


def case_table(subject: Subject) -> Table:
    structure = subject.structure
    data = structure.data
    totals = structure.loads.resultants(structure.coordinates[0])
    rows = []
    for case, (fx, fy, fz, *_) in zip(data.cases, totals, strict=True):
        row = {
            Column("Load case"): as_note(case),
            Column("Kind of action"): _kind_of(case, subject),
            Column("Own weight, times"): data.self_weight.get(case),
            Column("Factor in the mass"): data.mass_factors.get(case),
            Column("Fx", "kN", ".1f"): fx,
            Column("Fy", "kN", ".1f"): fy,
            Column("Fz", "kN", ".1f"): fz,
        }
        rows.append(row)
    note = Note("The forces are the totals of each case. Own weight follows from the sizes and the densities.")
    return table_of(Note("Load cases"), rows, note)


def _kind_of(case: str, subject: Subject) -> Note | None:
    if subject.analysis is None:
        return _KINDS.get(subject.structure.data.actions.get(case, ""))
    kind = subject.analysis._given.kinds.get(case, "ignore")
    return _KINDS[kind] if isinstance(kind, str) else Note("Variable")


def floor_load_tables(structure: Structure, places: Places) -> list[Table]:
    description = structure.data.description
    if description is None:
        return []
    on_floors = [
        {
            Column("Load case"): as_note(load.case),
            Column("Storeys"): places.storeys(load.storeys),
            Column("Load", "kN/m²", ".6g"): load.value,
            Column("Where"): places.outlines(load.outlines) or Note("the whole floor"),
        }
        for load in description.floor_loads
    ]
    on_lines = [
        {
            Column("Load case"): as_note(load.case),
            Column("Storeys"): places.storeys(load.storeys),
            Column("Load", "kN/m", ".6g"): load.value,
            Column("Where"): places.lines(load.lines) or Note("the outer edge of the floor"),
        }
        for load in description.facade_loads
    ]
    note = Note("They add to the floor's own weight, and to one another.")
    return [
        table_of(Note("Loads on the floors"), on_floors, note),
        table_of(Note("Façades and other line loads"), on_lines),
    ]


def weight_tables(structure: Structure) -> Iterator[Table]:
    """The downward load of each case on each floor."""
    floors = structure.floors.each
    if not len(floors):
        return
    upward = structure.loads.vectors[:, 2 : structure.fixed.size : 6]
    weights = []
    for case, loads in zip(structure.cases, upward, strict=True):
        weight = -floors.summed(loads)
        if np.abs(weight).max() > 0.05:
            weights.append((Column(as_note(case), "kN", ".1f"), weight))

    note = Note("A floor has its share of the weight of the columns and walls beside it.")
    for first in range(0, len(weights), _CASES_ABREAST):
        columns, figures = zip(*weights[first : first + _CASES_ABREAST], strict=True)
        rows = zip(floors.names, *figures, strict=True)
        yield Table("Downward load on each floor", [Column("Storey"), *columns], rows, [note])


def element_load_table(data: ModelData) -> Table:
    """The loads that were put straight on the model. Those that are alike share a row."""
    targets: dict[Applied, list[str]] = defaultdict(list)
    for (load, _, target), times in Counter(_element_loads(data)).items():
        if load.value:
            # A beam between two like bays has the same load twice.
            repeated = load._replace(value=Note("{times} × ({load})", times=times, load=load.value))
            targets[repeated if times > 1 else load].append(target)
    rows = []
    for load in sorted(targets, key=lambda load: data.cases.index(load.case)):
        names = map(as_note, dict.fromkeys(targets[load]))
        row = {
            Column("Load case"): as_note(load.case),
            Column("Kind of load"): load.kind,
            Column("Value"): load.value,
            Column("Count"): len(targets[load]),
            Column("On"): listing(names, _MOST_TARGETS),
        }
        rows.append(row)
    note = Note("They act along the model's X, Y and Z, so a weight is negative.")
    return table_of(Note("Loads on nodes and elements"), rows, note)


def _element_loads(data: ModelData) -> Iterator[tuple[Applied, int, str]]:
    """Each with the id and the name of its target. Those that a building generated are left to its own tables."""
    generated = data.description.generated_loads if data.description else ()
    on_nodes, on_lines, on_points, on_areas = (*generated, 0, 0, 0, 0)[:4]
    for area in data.area_loads[on_areas:]:
        load = Applied(area.case, Note("On an area, kN/m²"), _components(area.values))
        yield load, area.target, data.name_of("shell", area.target)

    for line in data.line_loads[on_lines:]:
        load = Applied(line.case, Note("On a line, kN/m"), _along_a_line(line))
        yield load, line.frame, data.name_of("frame", line.frame)

    for point in data.point_loads[on_points:]:
        forces = _components(point.values) or "0"
        value = Note("{load}, at {at} of the length", load=forces, at=length(point.at))
        load = Applied(point.case, Note("At a point, kN and kN·m"), value)
        yield load, point.frame, data.name_of("frame", point.frame)

    for node in data.node_loads[on_nodes:]:
        load = Applied(node.case, Note("At a node, kN and kN·m"), _components(node.values))
        yield load, node.target, coordinates(data.nodes[node.target])

    for motion in data.displacements:
        load = Applied(motion.case, Note("Motion of a support, m and rad"), _components(motion.values, _MOTIONS))
        yield load, motion.target, coordinates(data.nodes[motion.target])


def _along_a_line(line: LineLoad) -> str:
    value = _components(line.first)
    if line.last != line.first:
        last = _components(line.last)
        value = Note("{first} to {last}", first=value or "0", last=last or "0")
    if (line.start, line.end) == (0, 1):
        return value
    return Note(
        "{load}, from {start} to {end} of the length",
        load=value or "0",
        start=length(line.start),
        end=length(line.end),
    )


def _components(values: Sequence[float], names: Sequence[str] = _FORCES) -> str:
    parts = []
    for name, value in zip(names, values, strict=False):
        if abs(value) > 1e-9:
            parts.append(Note("{name} = {value:.5g}", name=name, value=value))
    return joined(parts, "; ")


def earth_table(data: ModelData) -> Table:
    rows = [
        {
            Column("Wall"): joined(map(as_note, soil.walls)),
            Column("Ground level", "m"): soil.ground,
            Column("Water table", "m"): Note("none") if soil.water_table is None else length(soil.water_table),
            Column("Unit weight", "kN/m³"): soil.unit_weight,
            Column("Friction angle", "°"): soil.friction_angle,
            Column("K0", "", ".3f"): at_rest_coefficient(soil.friction_angle),
            Column("Surcharge", "kN/m²"): soil.surcharge,
        }
        for soil in data.retained
    ]
    note = Note(
        "The soil presses at rest. Case H is the earth, Hq the surcharge, and Hw any water, with its uplift on a raft."
    )
    return table_of(Note("Earth and water pressure"), rows, note)


def mass_table(structure: Structure) -> Table:
    floors = structure.floors.each
    rows = []
    for floor, outline in enumerate(structure.anatomy.outlines):
        mass = floors.masses[floor]
        x, y = floors.centres[floor]
        row = {
            Column("Storey"): floors.names[floor],
            Column("Mass", "t", ".1f"): mass,
            Column("Mass per area", "t/m²", ".2f"): mass / outline.area if outline.area else None,
            Column("Centre of mass X", "m", ".2f"): x,
            Column("Centre of mass Y", "m", ".2f"): y,
        }
        rows.append(row)
    return table_of(Note("Storey masses"), rows)


def mass_notes(structure: Structure) -> Iterator[Note]:
    total = total_mass(structure)
    yield Note("The whole mass is {mass:.1f} t.", mass=total)
    on_floors = structure.floors.each.masses.sum()
    if on_floors and total - on_floors > 0.05:
        yield Note("Of that, {mass:.1f} t is at the foundations.", mass=total - on_floors)
    if structure.data.mass_factors:
        yield Note("Mass comes from the densities, any masses given, and the loads with a factor in the mass.")
    if structure.data.mass_factors and 2 not in structure.data.mass_dofs:
        yield Note("The mass of the loads does not move vertically.")


def node_mass_table(data: ModelData) -> Table:
    nodes: dict[str, list[str]] = defaultdict(list)
    for node, values in data.masses:
        if mass := _components(values, _MASSES):
            nodes[mass].append(coordinates(data.nodes[node]))
    rows = [
        {
            Column("Mass", "t, t·m²"): mass,
            Column("Count"): len(places),
            Column("On"): listing(places, _MOST_TARGETS),
        }
        for mass, places in nodes.items()
    ]
    return table_of(Note("Masses at nodes"), rows)


def total_mass(structure: Structure) -> float:
    return float(structure.nodal_mass[:, :3].sum(axis=0).max())


def factor_table(analysis: SeismicAnalysis) -> Table:
    actions = analysis._given.actions
    rows = []
    if actions.permanent:
        rows.append(_factor_row(actions.permanent, GAMMA_G_UNFAVOURABLE, GAMMA_G_FAVOURABLE, [None] * 3))
    alike: dict[tuple, list[str]] = defaultdict(list)
    for case, psi in actions.psi.items():
        alike[case in actions.winds, tuple(psi)].append(case)
    for (_, psi), cases in alike.items():
        rows.append(_factor_row(cases, GAMMA_Q, 0.0, psi))
    return table_of(Note("Partial and combination factors"), rows)


def combination_rules(analysis: SeismicAnalysis) -> Iterator[Note]:
    counts = Counter(combination.situation for combination in analysis.combinations.values())
    yield Note(
        "Persistent situation: ΣγG·G + γQ·Q1 + ΣγQ·ψ0·Qi. Each variable action leads in turn, with and without each of "
        "the others. Combinations: {count}.",
        count=counts["persistent"],
    )
    yield Note("Seismic situation: ΣG + Σψ2·Qi ± E. Combinations: {count}.", count=counts["seismic"])
    yield Note("Service: characteristic, frequent and quasi-permanent. Combinations: {count}.", count=counts["service"])


def _factor_row(cases: list[str], unfavourable: float, favourable: float, psi: Sequence[float | None]) -> Row:
    combination, frequent, quasi_permanent = psi
    return {
        Column("Load case"): joined(map(as_note, cases)),
        Column("γ, unfavourable", "", ".2f"): unfavourable,
        Column("γ, favourable", "", ".2f"): favourable,
        Column("ψ0", "", ".2f"): combination,
        Column("ψ1", "", ".2f"): frequent,
        Column("ψ2", "", ".2f"): quasi_permanent,
    }


def own_combination_table(data: ModelData) -> Table:
    """Those that the model holds, as one from another program does."""
    rows = [
        {
            Column("Name"): as_note(name),
            Column("Factors"): formula(factors),
        }
        for name, factors in data.combinations.items()
    ]
    note = Note("The model holds these, but the checks here do not use them.")
    return table_of(Note("Combinations of the model"), rows, note)


def formula(factors: dict[str, float]) -> str:
    return joined((Note("{factor:.4g} {case}", factor=factor, case=case) for case, factor in factors.items()), " + ")
