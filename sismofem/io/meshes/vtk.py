"""Legacy VTK (.vtk), versions 1 to 5.1, as text or binary: unstructured and structured grids, and polygonal data.

meshio 5.3 refuses polygonal data, text arrays and the structured grids of version 5.1. PyVista reads those, but VTK 9.7
under it can end the whole Python process on a file that is cut short.
"""

import re
from math import prod
from typing import Any
from urllib.parse import unquote

import numpy as np

from ..._types import Floats, Ints
from .cursor import Cursor
from .mesh import Invalid, Mesh, check_size
from .vtk_cells import POLY_LINE, POLY_VERTEX, POLYGON, STRIP, lattice, vtk_mesh

_KINDS = {
    **{"char": "i1", "signed_char": "i1", "short": "i2", "int": "i4", "long": "i8", "vtkidtype": "i4"},
    **{"unsigned_char": "u1", "unsigned_short": "u2", "unsigned_int": "u4", "unsigned_long": "u8"},
    **{"float": "f4", "double": "f8", "vtktypefloat32": "f4", "vtktypefloat64": "f8"},
    **{f"vtktype{name}{8 * size}": f"{name[0]}{size}" for name in ("int", "uint") for size in (1, 2, 4, 8)},
}
# In the order in which cell data counts them.
_LISTS = {"CELLS": 0, "VERTICES": POLY_VERTEX, "LINES": POLY_LINE, "POLYGONS": POLYGON, "TRIANGLE_STRIPS": STRIP}
_WIDTHS = {"VECTORS": 3, "NORMALS": 3, "TENSORS": 9, "TENSORS6": 6, "GLOBAL_IDS": 1, "PEDIGREE_IDS": 1, "EDGE_FLAGS": 1}


def read_vtk(raw: bytes) -> Mesh:
    return _Reader(Cursor(raw)).mesh()


class _Reader:
    def __init__(self, cursor: Cursor) -> None:
        self.cursor = cursor
        self.points: Floats | None = None
        self.lists: dict[str, tuple[Ints, Ints]] = {}  # the ends and the nodes of the cells
        self.types: Ints | None = None
        self.sizes: list[int] = []  # of a structured grid
        self.grid: dict[str, Floats] = {}  # its origin and spacing, or its coordinates
        self.arrays: dict[str, dict[str, Any]] = {"POINT_DATA": {}, "CELL_DATA": {}, "": {}}
        self.owner, self.count = "", 0  # of the arrays that are being read

    def mesh(self) -> Mesh:
        cursor = self.cursor
        if not cursor.line().lower().startswith("# vtk datafile"):
            raise cursor.error("it does not start with '# vtk DataFile'", 0)
        cursor.line()
        if cursor.peek().upper() == "BINARY":
            cursor.byte_order = ">"
        cursor.expect("BINARY" if cursor.byte_order else "ASCII")
        cursor.expect("DATASET")
        cursor.word()
        # The cells come after the points, so look ahead at their count. Version 5 counts one more.
        for name in _LISTS:
            at = cursor.raw.find(f"\n{name} ".encode())
            if at >= 0 and (found := re.match(rb"\s*\w+ +(\d{1,18})[^\n]*\s*(OFFSETS)?", cursor.raw[at : at + 99])):
                check_size(cells=int(found[1]) - bool(found[2]))
        while word := cursor.word().upper():
            if not self._geometry(word):
                self._data(word)
        try:
            return self._assembled()
        except Invalid as error:
            listed = re.search(rb"\n(CELLS|VERTICES|LINES|POLYGONS)\b", cursor.raw)
            raise cursor.error(str(error), listed.end() if listed else cursor.at) from None

    def _values(self, size: int, name: str) -> Any:
        """The array that starts on the next line."""
        cursor, name = self.cursor, name.lower()
        if name not in (*_KINDS, "bit", "string", "utf8_string"):
            raise cursor.error(f"{name[:30]!r} is not a type of number" if name else "the file is cut short")
        if cursor.byte_order or name.endswith("string"):
            cursor.line()
        if name in _KINDS:
            return cursor.array(size, _KINDS[name])
        if name == "bit":
            packed = cursor.array((size + 7) // 8 if cursor.byte_order else size, "u1")
            return np.unpackbits(packed.astype(np.uint8))[:size] if cursor.byte_order else packed
        for _ in range(min(size, len(cursor.raw) - cursor.at)):
            self._skip_string()
        return np.zeros(0)

    def _skip_string(self) -> None:
        cursor = self.cursor
        if not cursor.byte_order:
            cursor.line()
            return
        # The top two bits tell whether the length takes 8, 4, 2 or 1 bytes.
        first = cursor.one("u1")
        rest = cursor.array((7, 3, 1, 0)[first >> 6], "u1").tolist()
        cursor.array(int.from_bytes([first & 63, *rest]), "u1")

    def _geometry(self, word: str) -> bool:
        cursor, start = self.cursor, self.cursor.at
        if word == "POINTS":
            count = cursor.count()
            check_size(points=count)
            self.points = self._values(3 * count, cursor.word()).reshape(-1, 3).astype(float)
            cursor.check_finite(self.points, start)
        elif word in _LISTS:
            self.lists[word] = self._cells(cursor.count(), cursor.count())
        elif word == "CELL_TYPES":
            self.types = self._values(cursor.count(), "int")
        elif word == "DIMENSIONS":
            self.sizes = [max(1, cursor.count()) for _ in range(3)]
            check_size(prod(max(1, size - 1) for size in self.sizes), prod(self.sizes))
        elif word in ("X_COORDINATES", "Y_COORDINATES", "Z_COORDINATES"):
            self.grid[word[0]] = self._values(cursor.count(), cursor.word())
        elif word in ("ORIGIN", "SPACING", "ASPECT_RATIO"):
            order, cursor.byte_order = cursor.byte_order, None
            self.grid[word.replace("ASPECT_RATIO", "SPACING")] = cursor.array(3, "f8")
            cursor.byte_order = order
        else:
            return False
        return True

    def _cells(self, count: int, size: int) -> tuple[Ints, Ints]:
        cursor, start = self.cursor, self.cursor.at
        if cursor.peek().upper() == "OFFSETS":
            cursor.word()
            ends = self._values(count, cursor.word())[1:]
            cursor.expect("CONNECTIVITY")
            return ends.astype(int), self._values(size, cursor.word()).astype(int)
        flat, heads, at = self._values(size, "int"), [], 0
        while 0 <= at < size and flat[at] >= 0:
            heads.append(at)
            at += int(flat[at]) + 1
        if (len(heads), at) != (count, size):
            raise cursor.error(f"the list does not hold {count} cells in {size} numbers", start)
        return np.cumsum(flat[heads]), np.delete(flat, heads)

    def _data(self, word: str) -> None:
        cursor = self.cursor
        if word in ("POINT_DATA", "CELL_DATA"):
            self.owner, self.count = word, cursor.count()
        elif word == "FIELD":
            cursor.word()
            for _ in range(cursor.count()):
                while (name := cursor.word()).upper() == "METADATA":
                    self._data("METADATA")
                if name != "NULL_ARRAY":
                    width, count = cursor.count(), cursor.count()
                    self._keep(name, self._values(width * count, cursor.word()), width)
        elif word == "SCALARS":
            name, kind = cursor.word(), cursor.word()
            width = cursor.count() if re.match(rb"[ \t]+\d", cursor.raw[cursor.at : cursor.at + 20]) else 1
            if cursor.peek().upper() == "LOOKUP_TABLE":
                cursor.word()
                cursor.word()  # the name of the table
            self._keep(name, self._values(width * self.count, kind), width)
        elif word in _WIDTHS or word == "TEXTURE_COORDINATES":
            cursor.word()
            self._values(self.count * (_WIDTHS.get(word) or cursor.count()), cursor.word())
        elif word in ("COLOR_SCALARS", "LOOKUP_TABLE"):
            cursor.word()
            size = cursor.count() * (4 if word == "LOOKUP_TABLE" else self.count)
            self._values(size, "unsigned_char" if cursor.byte_order else "float")
        elif word == "METADATA":
            cursor.line()
            while cursor.line():
                pass
        else:
            raise cursor.error(f"{word[:30]!r} stands where a keyword should")

    def _keep(self, name: str, values: Any, width: int) -> None:
        if width == 1 and values.dtype.kind in "iu":
            self.arrays[self.owner][unquote(name)] = values

    def _assembled(self) -> Mesh:
        points = self._grid_points() if self.points is None else self.points
        if self.sizes:
            ends, nodes, types = lattice(self.sizes)
        else:
            lists = [(name, *self.lists[name]) for name in _LISTS if name in self.lists]
            lacks_types = "CELLS" in self.lists and self.types is None
            if not lists or lacks_types:
                raise Invalid("its cells or their types are missing, so it may be cut short")
            node_counts = (len(nodes) for _, _, nodes in lists)
            before = np.cumsum([0, *node_counts])
            ends = np.concatenate([ends + shift for (_, ends, _), shift in zip(lists, before, strict=False)])
            nodes = np.concatenate([nodes for _, _, nodes in lists])
            implied = np.concatenate([np.full(len(ends), _LISTS[name]) for name, ends, _ in lists])
            types = implied if self.types is None else self.types
        for owner, size in (("POINT_DATA", len(points)), ("CELL_DATA", len(types))):
            if any(len(values) != size for values in self.arrays[owner].values()):
                raise Invalid(f"an array of its {owner} does not have {size} values")
        on_points = self.arrays["POINT_DATA"]
        on_cells = self.arrays["CELL_DATA"]
        return vtk_mesh(points, ends, nodes, types, on_points, on_cells)

    def _grid_points(self) -> Floats:
        grid = self.grid
        if self.sizes and {"ORIGIN", "SPACING"} <= grid.keys():
            grid = {
                axis: grid["ORIGIN"][k] + grid["SPACING"][k] * np.arange(self.sizes[k]) for k, axis in enumerate("XYZ")
            }
        if [len(grid.get(axis, ())) for axis in "XYZ"] != self.sizes:
            raise Invalid("its points are missing, so it may be cut short")
        z, y, x = np.meshgrid(grid["Z"], grid["Y"], grid["X"], indexing="ij")
        return np.column_stack([x.ravel(), y.ravel(), z.ravel()]).astype(float)
