"""Links in their own axes, as one-directional links between nodes on rigid arms."""

import numpy as np

from ....._types import DOFS, Floats
from ..objects import Link, LinkDof
from ..rows import blaming, refuse
from .axes import line_axes
from .mesh import Mesh
from .nodes import Nodes

GAUGE = 0.1  # m, the length of a link that stands for a skew direction


def link_axes(link: Link, mesh: Mesh) -> tuple[Floats, float]:
    """And its length. One of no length points up."""
    chord = np.subtract(link.j.xyz, (link.i or link.j).xyz)
    length = float(np.linalg.norm(chord))
    if length < mesh.space.tolerance:
        return line_axes(np.array([0.0, 0.0, 1.0]), link.angle), 0.0
    return line_axes(chord, link.angle), length


def add_link(link: Link, mesh: Mesh, nodes: Nodes) -> list[int]:
    model, j = nodes.model, mesh.point[link.j]
    axes, length = link_axes(link, mesh)
    i = None if link.i is None or mesh.point[link.i] == j else mesh.point[link.i]
    made: dict[tuple, int] = {}

    def node(point: int | None, place: Floats) -> int:
        key = point, *place.round(9).tolist()
        if key not in made and point is None:
            made[key] = model.add_node(*place.tolist())
            model.fix(made[key])
        elif key not in made and point is not None:
            shift = place - mesh.space.points[point]
            made[key] = nodes.arm(point, shift) if np.abs(shift).max() > mesh.space.tolerance else nodes[point]
        return made[key]

    def ends(each: LinkDof) -> tuple[int, int, str]:
        way = axes[each.dof % 3]
        back_from_j = each.from_j * bool(length) * axes[0]
        place = np.array(link.j.xyz) - back_from_j
        if each.dof == 0 and length and i is not None and each.law is not None:
            return nodes[i], nodes[j], "axial"
        axis = int(np.abs(way).argmax())
        is_along_global_axis = abs(way[axis]) > 1 - 1e-9
        if is_along_global_axis:
            sense = 1 if way[axis] > 0 else -1
            first, last = (node(i, place), node(j, place))[::sense]
            first_of_kind = each.dof // 3 * 3
            return first, last, DOFS[first_of_kind + axis]
        if each.dof > 2 or each.law is None:
            refuse(link.line, f"link {link.label} turns about, or is fixed along, a skew axis. Align it with X, Y, Z.")
        return node(i, place - GAUGE * way), node(j, place), "axial"

    found = []
    with blaming(link.line, f"link {link.label}"):
        if sum(each.law is None for each in link.dofs) == len(DOFS) and i is not None:
            model.add_rigid_link(nodes[i], nodes[j])
            return []
        for each in link.dofs:
            first, last, direction = ends(each)
            if each.law is None:
                model.add_tie(first, last, direction)
            else:
                found.append(model.add_link(first, last, each.law, direction, linear_stiffness=each.linear_stiffness))
    return found
