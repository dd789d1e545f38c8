"""Gmsh .msh, versions 1, 2 and 4, as text or binary.

meshio 5.3 refuses files saved with Mesh.SaveAll, parametric nodes and names that are not UTF-8. It also reads a file
that is cut short, and makes up the last element's nodes.
"""

import re
from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np

from ..._types import Ints
from ...errors import FileError
from .cursor import Cursor
from .gmsh_types import TYPES, ElementType
from .mesh import Cell, Mesh, check_size

_ENTITIES = ("point", "curve", "surface", "volume")


def read_gmsh(raw: bytes) -> Mesh:
    return _Reader(Cursor(raw)).mesh()


class _Reader:
    def __init__(self, cursor: Cursor) -> None:
        self.cursor = cursor
        self.version, self.size_kind = 1.0, "i4"
        self.names: dict[tuple[int, int], str] = {}  # by dimension and physical tag
        self.physical: dict[tuple[int, int], list[int] | None] = {}  # by dimension and entity; None between partitions
        self.position: dict[int, int] = {}  # of each node, by its tag
        self.points: list[Any] = [np.zeros((0, 3))]
        self.cells: dict[Cell, int] = {}  # Versions 1 and 2 repeat a cell for each group that it is in.
        self.members: dict[tuple[int, int], list[int]] = defaultdict(list)

    def mesh(self) -> Mesh:
        cursor = self.cursor
        if not cursor.peek().startswith("$"):
            raise cursor.error("it does not start with $MeshFormat; Fluent's .msh is another format")
        sections: dict[str, Callable[[], None]] = {
            "MeshFormat": self._format,
            "PhysicalNames": self._names,
            "Entities": lambda: self._entities(partitioned=False),
            "PartitionedEntities": lambda: self._entities(partitioned=True),
            "ParametricNodes": self._parametric_nodes,
            **dict.fromkeys(("Nodes", "NOD"), self._nodes),
            **dict.fromkeys(("Elements", "ELM"), self._elements),
        }
        while word := cursor.word():
            name, start = word[1:], cursor.at
            if word[0] != "$":
                raise cursor.error(f"{word[:30]!r} stands where a section should start")
            cursor.line()
            if name in sections:
                sections[name]()
            else:
                cursor.at = cursor.raw.find(f"$End{name}".encode(), start)
                if cursor.at < 0:
                    raise cursor.error(f"{word[:30]} has no end, so the file is cut short", start)
            cursor.expect(f"$End{name}")
        if not self.cells:
            raise cursor.error("the file ends with no elements; mesh the geometry before saving it")
        groups: dict[str, list[int]] = defaultdict(list)
        for (dimension, tag), cells in self.members.items():
            groups[self.names.get((dimension, tag), f"{_ENTITIES[dimension]} {tag}")] += cells
        return Mesh(np.concatenate(self.points), list(self.cells), {k: sorted(set(v)) for k, v in groups.items()}, {})

    def _format(self) -> None:
        cursor = self.cursor
        version, binary, size = cursor.word(), cursor.count(), cursor.count()
        if not re.fullmatch(r"2(\.[0-2])?|4(\.[01])?", version) or binary > 1 or size not in (4, 8):
            raise cursor.error(f"the format {version[:10]} {binary} {size} is not known; save it as version 2.2 or 4.1")
        self.version, self.size_kind = float(version), f"u{size}"
        cursor.line()
        if binary:
            cursor.byte_order = "<" if cursor.raw.startswith(b"\1", cursor.at) else ">"
            if cursor.one("i4") != 1:
                raise cursor.error("the mark of the byte order is missing")
        # The elements come last, so look ahead at their count.
        at, found = cursor.at, cursor.raw.find(b"\n$Elements", cursor.at)
        if found >= 0:
            cursor.at = found + 1
            cursor.line()
            check_size(cells=self._counts()[1])
            cursor.at = at

    def _counts(self) -> tuple[int, int]:
        """The number of blocks in a section, and of nodes or elements."""
        if self.version >= 4:
            blocks, total, *_ = self.cursor.array(4 if self.version > 4 else 2, self.size_kind).tolist()
            return blocks, total
        total = self.cursor.count()
        self.cursor.line()
        return 1, total

    def _names(self) -> None:
        cursor = self.cursor
        count = cursor.count()
        cursor.line()
        for _ in range(count):
            at, found = cursor.at, re.fullmatch(r'(?:([0-3])\s+)?(\d{1,10})\s+(?:"(.*)"|([^\s"]+))', cursor.line())
            if found is None or (found[1] is None and self.version > 2):
                raise cursor.error("a dimension, a tag and a name in quotes should stand here", at)
            for dimension in range(4) if found[1] is None else [int(found[1])]:
                if name := found[3] or found[4]:
                    self.names[dimension, int(found[2])] = name

    def _tags(self) -> list[int]:
        return self.cursor.array(self.cursor.one(self.size_kind), "i4").tolist()

    def _entities(self, partitioned: bool) -> None:
        cursor = self.cursor
        if partitioned:
            cursor.one(self.size_kind)
            cursor.array(2 * cursor.one(self.size_kind), "i4")  # ghosts
        for dimension, count in enumerate(cursor.array(4, self.size_kind).tolist()):
            for _ in range(count):
                tag, parent_dimension = cursor.one("i4"), dimension
                if partitioned:
                    parent_dimension = cursor.array(2, "i4")[0]
                    self._tags()
                cursor.array(3 if dimension == 0 and self.version > 4 else 6, "f8")  # its box
                groups = [abs(group) for group in self._tags()]
                self.physical[dimension, tag] = groups if parent_dimension == dimension else None
                if dimension:
                    self._tags()  # its boundary

    def _block(self) -> tuple[int, int, int, int]:
        """Of version 4: the dimension and tag of the entity, a type or a flag, and a count."""
        first, second, kind = self.cursor.array(3, "i4").tolist()
        dimension, entity = (first, second) if self.version > 4 else (second, first)
        if dimension not in range(4):
            raise self.cursor.error(f"{dimension} is not a dimension")
        return dimension, entity, kind, self.cursor.one(self.size_kind)

    def _nodes(self) -> None:
        cursor = self.cursor
        before = len(self.position)
        blocks, total = self._counts()
        check_size(points=total)
        for _ in range(blocks):
            dimension, _, parametric, count = self._block() if self.version >= 4 else (0, 0, 0, total)
            start = cursor.at
            parameters = dimension if parametric else 0
            width = 3 + parameters
            if self.version > 4:
                tags = cursor.array(count, self.size_kind)
                rows = cursor.array(count * width, "f8").reshape(-1, width)
            elif order := cursor.byte_order:
                layout = np.dtype([("tag", f"{order}i4"), ("xyz", f"{order}f8", width)])
                records = cursor.records(count, layout)
                tags = records["tag"]
                rows = records["xyz"]
            else:
                rows = cursor.array(count * (1 + width), "f8").reshape(-1, 1 + width)
                tags = rows[:, 0]
                rows = rows[:, 1:]
            self._add_nodes(tags.tolist(), rows[:, :3], start)
        found = len(self.position) - before
        if found != total:
            raise cursor.error(f"the section announces {total} nodes, but holds {found}")

    def _parametric_nodes(self) -> None:
        cursor, start = self.cursor, self.cursor.at
        count, tags, rows = self._counts()[1], [], []
        check_size(points=count)
        for _ in range(count):
            tags.append(cursor.one("i4"))
            rows.append(cursor.array(3, "f8"))
            cursor.array(int(cursor.array(2, "i4")[0]) % 3, "f8")  # one parameter on a curve, two on a surface
        self._add_nodes(tags, np.reshape(rows, (-1, 3)), start)

    def _add_nodes(self, tags: list[int], rows: Any, start: int) -> None:
        self.cursor.check_finite(rows, start)
        size = len(self.position)
        self.position.update(zip(tags, range(size, size + len(tags)), strict=True))
        if len(self.position) != size + len(tags):
            raise self.cursor.error("two nodes from here on have one tag", start)
        self.points.append(rows)

    def _type(self, number: int) -> ElementType:
        if number not in TYPES:
            place = str(self.cursor.error(f"Gmsh's element type {number}"))
            raise FileError(f"{place} is not supported. Mesh with first-order lines, triangles and quadrangles.")
        return TYPES[number]

    def _elements(self) -> None:
        blocks, total = self._counts()
        check_size(cells=total)
        found = 0
        if self.version >= 4:
            found = sum(self._entity_elements() for _ in range(blocks))
        while self.version < 4 and found < total:
            found += self._binary_elements() if self.cursor.byte_order else self._text_element()
        if found != total:
            raise self.cursor.error(f"the section announces {total} elements, but holds {found}")

    def _entity_elements(self) -> int:
        dimension, entity, number, count = self._block()
        kind, start = self._type(number), self.cursor.at
        if kind.dimension != dimension:
            raise self.cursor.error(f"a {_ENTITIES[dimension]} holds cells of the type {kind.shape}")
        rows: Ints = self.cursor.array(count * (1 + kind.size), self.size_kind if self.version > 4 else "i4")
        groups = self.physical.get((dimension, entity), [])
        if groups is not None:
            for row in rows.reshape(-1, 1 + kind.size).tolist():
                self._add_cell(kind, row[1:], groups, start)
        return count

    def _binary_elements(self) -> int:
        number, count, tags = self.cursor.array(3, "i4").tolist()
        kind, start = self._type(number), self.cursor.at
        if count < 1 or tags < 0:
            raise self.cursor.error("a block of elements has a wrong count")
        for row in self.cursor.array(count * (1 + tags + kind.size), "i4").reshape(count, -1).tolist():
            self._add_cell(kind, row[1 + tags :], row[1 : 1 + tags][:1], start)
        return count

    def _text_element(self) -> int:
        start, line = self.cursor.at, self.cursor.line()
        if not line and start < len(self.cursor.raw):
            return 0
        try:
            _, number, *rest = map(int, line.split())
            tags, nodes = (rest[:2], rest[3:]) if self.version < 2 else (rest[1 : 1 + rest[0]], rest[1 + rest[0] :])
        except (ValueError, IndexError):
            problem = f"{line[:30]!r} stands where an element should, so a count is wrong or the file is cut short"
            raise self.cursor.error(problem, start) from None
        kind = self._type(number)
        if len(nodes) != kind.size:
            problem = f"a {kind.shape} has {len(nodes)} nodes, not {kind.size}, so the line is wrong or cut short"
            raise self.cursor.error(problem, start)
        self._add_cell(kind, nodes, tags[:1], start)
        return 1

    def _add_cell(self, kind: ElementType, nodes: list[int], groups: list[int], start: int) -> None:
        try:
            cell = Cell(kind.shape, tuple(self.position[node] for node in nodes))
        except KeyError as missing:
            problem = f"an element from here on has the node {missing}, which is not in the file"
            raise self.cursor.error(problem, start) from None
        number = self.cells.setdefault(cell, len(self.cells))
        for group in filter(None, groups):
            self.members[kind.dimension, abs(group)].append(number)
