"""Nodes, supports and constraints: the part of ``Model`` that its other parts build on."""

from collections.abc import Iterable, Sequence
from math import isfinite
from typing import Any

import numpy as np

from ..._checks import dof_indices, finite, identifier
from ...errors import InputError
from ..braces import check_brace
from ..data import LEVEL_TOLERANCE, Coupling, Ids, ModelData, Numbers

ALL_DOFS = "ux uy uz rx ry rz"


def numbers(owner: str, names: Sequence[str], values: Sequence[Any]) -> Numbers:
    """Finite floats. The names are only needed, and only read, when one is bad."""
    try:
        result = tuple(map(float, values))
        if isfinite(sum(result)):
            return result
    except (TypeError, ValueError, OverflowError):
        pass
    return tuple(finite(f"{owner}: {name}", value) for name, value in zip(names, values, strict=True))


class Joints:
    _data: ModelData

    def _node(self, node: int) -> int:
        return identifier("node", node, len(self._data.nodes))

    def _distinct(self, owner: str, nodes: Iterable[int]) -> Ids:
        if not isinstance(nodes, Iterable):
            raise InputError(f"{owner}: give its nodes as a list of ids, not {nodes!r}.")
        ids = tuple(map(self._node, nodes))
        if len(set(ids)) < len(ids):
            twice = max(ids, key=ids.count)
            raise InputError(
                f"{owner} uses node {twice} twice, which gives it zero length or area; use distinct nodes."
            )
        return ids

    def add_node(self, x: float, y: float, z: float) -> int:
        """Add a node, and return its id.

        Args:
            x, y, z: Its coordinates, in m.
        """
        nodes = self._data.nodes
        nodes.append(numbers(f"node {len(nodes)}", "xyz", (x, y, z)))
        return len(nodes) - 1

    def fix(self, node: int, dofs: str = ALL_DOFS) -> None:
        """Support a node, besides any support that it already has.

        Args:
            node: The node's id.
            dofs: The DOFs that are held.
        """
        node = self._node(node)
        held = dof_indices(f"the support of node {node}", dofs)
        self._data.supports[node] = tuple(sorted({*self._data.supports.get(node, ()), *held}))

    def add_diaphragm(self, nodes: Iterable[int]) -> int:
        """Make nodes move as a rigid body in the horizontal plane, and return the diaphragm's id.

        Args:
            nodes: The ids of the nodes, which must be within 0.1 mm of one level.
        """
        owner = f"diaphragm {len(self._data.diaphragms)}"
        if not isinstance(nodes, Iterable):
            raise InputError(f"{owner}: give its nodes as a list of ids, not {nodes!r}.")
        ids = tuple(dict.fromkeys(map(self._node, nodes)))
        if not ids:
            raise InputError(f"{owner} has no nodes; give the nodes of one floor.")
        z = np.array([self._data.nodes[node][2] for node in ids])
        level = np.sort(z)[(len(z) - 1) // 2]
        for off in np.flatnonzero(np.abs(z - level) > LEVEL_TOLERANCE):
            raise InputError(
                f"{owner}: node {ids[off]} is at z = {z[off]:g}, off the level z = {level:g} of node "
                f"{ids[int(np.argmax(z == level))]}. Move it, leave it out, or join it with add_rigid_link."
            )
        self._data.diaphragms.append(ids)
        return len(self._data.diaphragms) - 1

    def add_rigid_link(self, master: int, node: int, dofs: str = ALL_DOFS) -> int:
        """Make one node follow another as if both were on one rigid body, and return the constraint's id.

        Args:
            master: The id of the node that leads.
            node: The id of the node that follows.
            dofs: The DOFs in which it follows.
        """
        return self._couple("rigid link", self._data.rigid_links, (master, node), dofs)

    def add_tie(self, a: int, b: int, dofs: str = ALL_DOFS) -> int:
        """Give two nodes the same motion, and return the tie's id.

        Unlike a rigid link, a tie ignores the distance between them, so it does not balance moments.

        Args:
            a, b: The ids of the nodes.
            dofs: The DOFs that are made equal.
        """
        return self._couple("tie", self._data.ties, (a, b), dofs)

    def add_rigid_brace(self, nodes: Iterable[int]) -> int:
        """Stop a straight line of bays from shearing, and return the brace's id.

        It takes the storey's shear and hands the overturning to the columns, which keep their gravity load. Give
        adjacent bays in one call: if they were braced one by one, their columns could only shorten in a straight line.

        Args:
            nodes: The ids of the foot and the head of each of its columns.
        """
        owner = f"rigid brace {len(self._data.rigid_braces)}"
        ids = self._distinct(owner, nodes)
        check_brace(owner, np.array([self._data.nodes[node] for node in ids]))
        self._data.rigid_braces.append(ids)
        return len(self._data.rigid_braces) - 1

    def _couple(self, kind: str, couplings: list[Coupling], nodes: Ids, dofs: str) -> int:
        owner = f"{kind} {len(couplings)}"
        master, node = self._distinct(owner, nodes)
        couplings.append(Coupling(master, node, dof_indices(owner, dofs)))
        return len(couplings) - 1
