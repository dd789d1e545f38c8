"""A model from untrusted records. Each goes through the method that a script would call, and so meets its checks."""

from collections.abc import Callable, Iterable
from typing import Any

from ..._checks import choice, non_negative
from ..._types import DOFS
from ...elements.kinds import KINDS
from ...errors import FileError, InputError
from ...fem.data import MODIFIERS, NAMED, Frame, Hinge, Ids, LineLoad, Link, ModelData, NodeValues, Numbers
from ...fem.model.model import Model


def rebuild(data: ModelData) -> Model:
    model = Model(data.mass, data.title)
    model.notes = data.notes
    model._data.description = data.description

    def case(name: str) -> str:
        return choice("load case", name, data.cases)

    def frame(f: Frame) -> None:
        releases: Any = tuple(map(_names, f.releases))
        modifiers = dict(zip(MODIFIERS, _sized(f.modifiers, len(MODIFIERS)), strict=True))
        arms: Any = f.rigid_ends
        faces: Any = f.faces
        model.add_frame(f.i, f.j, f.section, f.material, f.z_axis, releases, arms, modifiers, faces)

    def link(record: Link | Hinge) -> int:
        return model.add_hinge(*record) if isinstance(record, Hinge) else model.add_link(*record)

    def mass(record: NodeValues) -> None:
        values = tuple(non_negative("a mass", value) for value in _sized(record.values, 6))
        model._data.masses.append(NodeValues(model._node(record.node), values))

    def line_load(load: LineLoad) -> None:
        wx, wy, wz = zip(_sized(load.first, 3), _sized(load.last, 3), strict=True)
        model.add_line_load(case(load.case), load.frame, wx, wy, wz, load.start, load.end)

    def names(part: str, given: dict[int, str]) -> None:
        for number, text in given.items():
            model.name(text, **{f"{choice('kind of part', part, NAMED)}s": [number]})

    def roles(part: str, given: dict[int, str]) -> None:
        for number, role in given.items():
            model.set_role(role, **{f"{choice('kind of part', part, ('frame', 'shell'))}s": [number]})

    steps: dict[str, Callable[..., Any]] = {
        "nodes": lambda xyz: model.add_node(*_sized(xyz, 3)),
        "supports": lambda node, dofs: model.fix(node, _names(dofs)),
        "frames": frame,
        "shells": lambda shell: model.add_shell(*shell),
        "links": link,
        "members": model._add_member,
        **{kind.key: model._add_element for kind in KINDS},
        "diaphragms": model.add_diaphragm,
        "rigid_links": lambda c: model.add_rigid_link(c.master, c.node, _names(c.dofs)),
        "ties": lambda c: model.add_tie(c.master, c.node, _names(c.dofs)),
        "rigid_braces": model.add_rigid_brace,
        "masses": mass,
        "cases": model._case,
        "actions": lambda name, kind: model._set_action(case(name), kind),
        "combinations": model.add_combination,
        "node_loads": lambda p: model.add_node_load(case(p.case), p.target, *_sized(p.values, 6)),
        "line_loads": line_load,
        "point_loads": lambda p: model.add_point_load(case(p.case), p.frame, p.at, *_sized(p.values, 6)),
        "area_loads": lambda p: model.add_area_load(case(p.case), p.target, *_sized(p.values, 3)),
        "displacements": lambda p: model.add_displacement(case(p.case), p.target, *_sized(p.values, 6)),
        "load_masses": lambda p: model._add_load_mass(case(p.case), p.target, *_sized(p.values, 2)),
        "self_weight": lambda name, factor: model.add_self_weight(case(name), factor),
        "storeys": lambda storey: model.add_storey(*storey),
        "groups": lambda name, group: model.add_group(name, *group),
        "grid_lines": lambda line: model.add_grid_line(*line),
        "decks": model._add_deck,
        "bars": model._add_bars,
        "retained": model._add_retained,
        "names": names,
        "warnings": model.add_warning,
        "roles": roles,
        "doubts": model.add_doubt,
        "gravity": lambda name, factor: model._set_gravity(case(name), factor),
    }
    for name, add in steps.items():
        part: Any = data.elements[name] if name in data.elements else getattr(data, name, [])
        keyed = isinstance(part, dict)
        entries: Iterable[tuple[Any, Any]] = part.items() if keyed else enumerate(part)
        for key, record in entries:
            try:
                add(key, record) if keyed else add(record)
            except InputError as error:
                raise FileError(f"at {name}[{key!r}]: {error}") from None
    model.mass_from_loads(data.mass_factors, _names(data.mass_dofs))
    return model


def _names(dofs: Ids) -> str:
    return " ".join(DOFS[dof] for dof in dofs)


def _sized(values: Numbers, size: int) -> Numbers:
    if len(values) != size:
        raise InputError(f"found a list of {len(values)} numbers; give {size}.")
    return values
