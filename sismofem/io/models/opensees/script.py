"""The lines of a script, and the tags and stiff springs that its parts share."""

from collections.abc import Iterable, Mapping
from itertools import count
from typing import Any

import numpy as np

from ...._types import Floats
from ....errors import Note
from ....fem.structure import Structure

_STIFFER = 1e5  # than what it joins, which leaves an error near 1e-5 and enough digits for the solver
_COINCIDENT = 1e-9


class Code(str):
    """An argument that is written as it stands."""


def literal(value: Any) -> str:
    if isinstance(value, Code):
        return value
    return repr(value.item() if isinstance(value, np.generic) else value)


class Script:
    """Our node n has the tag n + 1. Frames, shells and links follow one another likewise, and extra parts come last."""

    def __init__(self, structure: Structure) -> None:
        data = self.data = structure.data
        self.structure = structure
        self.lines: list[str] = []
        self.warnings: list[Note] = []
        xyz = structure.coordinates.copy()
        for nodes in data.diaphragms:  # OpenSees drops a node that is off its diaphragm's level by even a rounding.
            xyz[list(nodes), 2] = xyz[nodes[0], 2]
        self.points: list[Floats] = list(xyz)
        self.grounds: dict[int, int] = {}  # the fixed node under each node on springs
        in_model = len(data.frames) + len(data.shells) + len(data.links)
        self.elements = count(in_model + 1)
        self.materials = count(1)
        self._elastic: dict[float, int] = {}
        at_nodes = structure.K.diagonal()[: structure.fixed.size]
        diagonal = at_nodes.reshape(-1, 2, 3).max(axis=2)
        usual = [np.median(kind[kind > 0]) if kind.any() else diagonal.max() or 1.0 for kind in diagonal.T]
        self.scales = np.maximum(diagonal, usual)  # (nodes, 2): of translation and of rotation

    def title(self, text: str) -> None:
        self.lines += ["", f"# {text}"]

    def call(self, command: str, *arguments: Any) -> None:
        self.lines.append(f"ops.{command}({', '.join(map(literal, arguments))})")

    def node(self, point: Floats) -> int:
        self.points.append(point)
        self.call("node", len(self.points), *point)
        return len(self.points)

    def elastic(self, k: float) -> int:
        if k not in self._elastic:
            self._elastic[k] = next(self.materials)
            self.call("uniaxialMaterial", "Elastic", self._elastic[k], k)
        return self._elastic[k]

    def stiff(self, nodes: Iterable[int], dofs: Iterable[int] = range(6)) -> dict[int, Any]:
        """Materials, by DOF, that are rigid beside what meets at these nodes of ours."""
        scales = 10 ** np.ceil(np.log10(_STIFFER * self.scales[list(nodes)].max(axis=0)))
        return {dof: self.elastic(float(scales[dof // 3])) for dof in dofs}

    def springs(self, i: int, j: int, materials: Mapping[int, Any], axes: Floats | None = None, tag: int = 0) -> None:
        """Between two tags, whatever the distance, along global axes unless others are given."""
        turned = () if axes is None else ("-orient", *axes[:2].ravel())
        self._element("zeroLength", tag, i, j, materials, *turned)

    def along(self, i: int, j: int, materials: Mapping[int, Any], tag: int = 0) -> None:
        """Springs on the line between two tags, which turn with it as a rigid body does. DOF 0 is axial."""
        chord = self.points[j - 1] - self.points[i - 1]
        if np.abs(chord).max() < _COINCIDENT:
            self.springs(i, j, materials, tag=tag)
        else:
            self._element("twoNodeLink", tag, i, j, materials, "-orient", *np.eye(3)[np.abs(chord).argmin()])

    def _element(self, kind: str, tag: int, i: int, j: int, materials: Mapping[int, Any], *options: Any) -> None:
        directions = (dof + 1 for dof in materials)
        self.call(
            "element",
            kind,
            tag or next(self.elements),
            i,
            j,
            "-mat",
            *materials.values(),
            "-dir",
            *directions,
            *options,
        )

    def ground(self, node: int) -> int:
        if node not in self.grounds:
            self.grounds[node] = self.node(self.points[node])
            self.call("fix", self.grounds[node], *[1] * 6)
        return self.grounds[node]
