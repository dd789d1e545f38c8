"""A model from a mesh whose named groups are given sections, thicknesses and supports."""

from collections.abc import Iterable, Mapping
from inspect import signature
from typing import Any

import numpy as np

from ..._checks import choice, listing, positive
from ...errors import FileError, InputError, warn
from ...fem.model.model import Model
from ..text.files import MEGABYTE, PathLike, reading
from . import notes
from .file import read_mesh_file
from .mesh import Mesh

SIZE_LIMIT = 500 * MEGABYTE
EVERYTHING = "*"
_SHAPES = {"frames": ("line",), "shells": ("triangle", "quad")}
_SUPPORTED = {"vertex", "line", "triangle", "quad"}
Properties = Mapping[str, Mapping[str, Any]]


def read_mesh(
    path: PathLike,
    frames: Properties | None = None,
    shells: Properties | None = None,
    supports: Mapping[str, str] | None = None,
    scale: float = 1.0,
    ignore: Iterable[str] = (),
) -> Model:
    """Build a model from a Gmsh, Abaqus or VTK mesh. Only its geometry and its groups are read.

    Args:
        path: A .msh, .inp, .vtk or .vtu file.
        frames: By the name of a group, the keyword arguments of ``Model.add_frame`` for its lines. The name "*" takes
            the cells that no other group does.
        shells: The same for ``Model.add_shell``, and a group's triangles and quadrilaterals.
        supports: By the name of a group, the DOFs that are fixed at its nodes, such as "ux uy uz".
        scale: The factor that turns the mesh's lengths into metres.
        ignore: The names of groups or of cell types to leave out.

    Returns:
        A ``Model``, whose groups are those of the mesh.
    """
    scale = positive("scale", scale)
    wanted = {"frames": frames or {}, "shells": shells or {}}
    supports = supports or {}
    _check_mappings(wanted, supports)
    with reading(path, SIZE_LIMIT) as file:
        mesh = read_mesh_file(file)
        ignored = _ignored(mesh, [ignore] if isinstance(ignore, str) else list(ignore))
        chosen = _assign(mesh, wanted, ignored)
        model = Model(title=file.stem)
        used = sorted({point for k in chosen for point in mesh.cells[k].points})
        node = {point: model.add_node(*mesh.points[point] * scale) for point in used}
        elements = _add_elements(model, mesh, wanted, chosen, node)
        for name in (*mesh.cell_groups, *mesh.point_groups):
            found = [elements[key] for k in mesh.cell_groups.get(name, ()) if (key := _key(mesh, k)) in elements]
            parts: dict[str, Any] = {kind: [n for own, n in found if own == kind] for kind in _SHAPES}
            model.add_group(name, nodes=[node[point] for point in _points(mesh, name) if point in node], **parts)
        for name, dofs in supports.items():
            held = model.groups[choice("group", name, model.groups)].nodes
            if not held:
                raise FileError(f"no point of the support group {name!r} is on an element. Map the elements it holds.")
            for each in held:
                model.fix(each, dofs)
    # Lines that mark a shell's supported edge are not missing members.
    rings = [mesh.cells[k].points for k, (kind, _) in chosen.items() if kind == "shells"]
    edges = {frozenset((ring[n - 1], point)) for ring in rings for n, point in enumerate(ring)}
    markers = {k for name in supports for k in mesh.cell_groups.get(name, ()) if _key(mesh, k) in edges}
    rest = set(range(len(mesh.cells))) - markers - ignored
    unused = {k for k in rest if _key(mesh, k) not in elements}
    as_frames = {k: wanted[kind][name] for k, (kind, name) in chosen.items() if kind == "frames"}
    doubts = [*mesh.notes, *notes.left_out(mesh, unused), *notes.repeated(len(rest - unused - chosen.keys()))]
    model.notes.extend(map(warn, [*doubts, *notes.unjoined(model), *notes.unlike_the_file(mesh, as_frames)]))
    return model


def _check_mappings(wanted: dict[str, Properties], supports: Any) -> None:
    for kind, given in (*wanted.items(), ("supports", supports)):
        if not isinstance(given, Mapping):
            raise InputError(f"{kind} is a {type(given).__name__}; give a dict by group name.")
    for kind, method, nodes in (("frames", Model.add_frame, (0, 1)), ("shells", Model.add_shell, ((),))):
        for name, options in wanted[kind].items():
            try:
                signature(method).bind(None, *nodes, **options)
            except TypeError as error:
                raise InputError(f"{kind}[{name!r}]: {error}. Give a dict of {method.__name__}'s arguments.") from None


def _key(mesh: Mesh, cell: int) -> frozenset[int]:
    """Converters repeat a cell for each group it is in; its points identify it."""
    return frozenset(mesh.cells[cell].points)


def _points(mesh: Mesh, name: str) -> list[int]:
    if name in mesh.point_groups:
        return mesh.point_groups[name]
    return sorted({point for k in mesh.cell_groups[name] for point in mesh.cells[k].points})


def _ignored(mesh: Mesh, names: list[str]) -> set[int]:
    types = {name for cell in mesh.cells for name in (cell.shape, cell.kind) if name}
    for name in names:
        choice("group or cell type", name, [*mesh.cell_groups, *sorted(types)])
    keys = {_key(mesh, k) for name in names for k in mesh.cell_groups.get(name, ())}
    ignored = {
        k for k, cell in enumerate(mesh.cells) if cell.shape in names or cell.kind in names or _key(mesh, k) in keys
    }
    kept = (cell for k, cell in enumerate(mesh.cells) if k not in ignored)
    if others := sorted({cell.kind or cell.shape for cell in kept if cell.shape not in _SUPPORTED}):
        raise FileError(
            f"the cell type {listing(others)} is not supported. Mesh with two-node lines, three-node triangles and "
            f"four-node quadrilaterals, or pass ignore={others} to leave these cells out."
        )
    return ignored


def _assign(mesh: Mesh, wanted: dict[str, Properties], ignored: set[int]) -> dict[int, tuple[str, str]]:
    """The kind of element and the group of each cell that becomes one."""
    owners: dict[frozenset[int], tuple[int, str, str]] = {}
    for kind, groups in wanted.items():
        everything_last = sorted(groups, key=lambda name: name == EVERYTHING)
        for name in everything_last:
            choice("group", name, [*mesh.cell_groups, EVERYTHING])
            members = range(len(mesh.cells)) if name == EVERYTHING else mesh.cell_groups[name]
            shapes = _SHAPES[kind]
            cells = [k for k in members if mesh.cells[k].shape in shapes and k not in ignored]
            if not cells:
                raise FileError(f"the group {name!r} has no {' or '.join(shapes)} cells. Take it out of {kind}.")
            for k in cells:
                _, _, owner = owners.setdefault(_key(mesh, k), (k, kind, name))
                if name not in (owner, EVERYTHING):
                    raise FileError(f"the groups {owner!r} and {name!r} share cells. Map only one of them.")
    if not owners:
        groups_found = listing(map(repr, [*mesh.cell_groups, EVERYTHING]), 30)
        raise FileError(f"no group is mapped to elements. Pass frames= or shells=, with some of: {groups_found}.")
    return {k: (kind, name) for k, kind, name in sorted(owners.values())}


def _add_elements(
    model: Model, mesh: Mesh, wanted: dict[str, Properties], chosen: dict[int, tuple[str, str]], node: dict[int, int]
) -> dict[frozenset[int], tuple[str, int]]:
    elements = {}
    for k, (kind, name) in chosen.items():
        ids, options = [node[point] for point in mesh.cells[k].points], wanted[kind][name]
        try:
            if kind == "frames":
                if (y_axis := mesh.cells[k].y_axis) and options.get("z_axis") is None:
                    start, end = mesh.points[list(mesh.cells[k].points)]
                    z_axis = np.cross(end - start, y_axis)
                    options = {**options, "z_axis": (z_axis / np.linalg.norm(z_axis)).tolist()}
                elements[_key(mesh, k)] = kind, model.add_frame(ids[0], ids[1], **options)
            else:
                # Some programs write a triangle as a quadrilateral with a corner twice.
                elements[_key(mesh, k)] = kind, model.add_shell(list(dict.fromkeys(ids)), **options)
        except InputError as error:
            raise FileError(f"in the group {name!r}, {error}") from None
    return elements
