"""VTK's XML unstructured grid (.vtu): text, base64 or appended arrays, compressed or not, in one or more pieces.

meshio 5.3 refuses much of what VTK itself writes. PyVista reads it all, but VTK 9.7 under it ends the whole Python
process on one wrong offset, even in text, or on appended data that is cut short. That cannot be caught, and could only
be foreseen by decoding the arrays, which is all that this reader does.
"""

import base64
import lzma
import re
import zlib
from typing import Any
from xml.etree import ElementTree
from xml.parsers import expat

import numpy as np

from ..._types import Floats
from ...errors import FileError
from .cursor import Cursor
from .mesh import Invalid, Mesh, check_size, padded
from .vtk_cells import vtk_mesh

_KINDS = {f"{name}{8 * size}": f"{name[0].lower()}{size}" for name in ("Int", "UInt") for size in (1, 2, 4, 8)}
_KINDS |= {"Float32": "f4", "Float64": "f8"}
_DECOMPRESSORS: dict[str, Any] = {
    "vtkZLibDataCompressor": zlib.decompressobj,
    "vtkLZMADataCompressor": lzma.LZMADecompressor,
}
_MOST_NODES = 60_000_000  # over all the cells


def read_vtu(raw: bytes) -> Mesh:
    counts = [re.findall(rb"NumberOf%b\s*=\s*[\"']\s*(\d{1,18})" % what, raw) for what in (b"Cells", b"Points")]
    check_size(*(sum(map(int, found)) for found in counts))
    return _Reader(raw).mesh()


class _Reader:
    def __init__(self, raw: bytes) -> None:
        # Appended arrays may be raw bytes, which are not XML.
        mark = re.search(rb"<AppendedData([^>]*)>\s*_", raw)
        self.appended, self.encoded = (raw[mark.end() :], b"base64" in mark[1]) if mark else (b"", False)
        self.lines: dict[ElementTree.Element, int] = {}
        self.root = self._parse(raw[: mark.start()] + b"</VTKFile>" if mark else raw)
        self.order = ">" if self.root.get("byte_order") == "BigEndian" else "<"
        self.header = np.dtype(self.order + ("u8" if self.root.get("header_type") == "UInt64" else "u4"))
        self.compressor = self.root.get("compressor")

    def _parse(self, document: bytes) -> ElementTree.Element:
        builder, parser = ElementTree.TreeBuilder(), expat.ParserCreate()

        def start(tag: str, attributes: dict[str, str]) -> None:
            self.lines[builder.start(tag, attributes)] = parser.CurrentLineNumber

        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, builder.end
        parser.CharacterDataHandler = builder.data
        try:
            parser.Parse(document, True)
        except (expat.ExpatError, LookupError, ValueError) as error:
            raise Invalid(
                f"line {parser.ErrorLineNumber}: {str(error).partition(':')[0]}; it may be cut short"
            ) from None
        return builder.close()

    def _error(self, element: ElementTree.Element, problem: str) -> Invalid:
        return Invalid(f"line {self.lines[element]}: {problem}")

    def mesh(self) -> Mesh:
        pieces = [self._piece(piece) for piece in self.root.findall("UnstructuredGrid/Piece")]
        if not pieces:
            raise self._error(self.root, "it holds no piece of an UnstructuredGrid")
        whole = pieces[0]
        for piece in pieces[1:]:
            first = len(whole.points)
            for own, added, shift in (
                (whole.cell_groups, piece.cell_groups, len(whole.cells)),
                (whole.point_groups, piece.point_groups, first),
            ):
                for name, members in added.items():
                    own.setdefault(name, []).extend(k + shift for k in members)
            whole.cells.extend(cell._replace(points=tuple(k + first for k in cell.points)) for cell in piece.cells)
            whole = whole._replace(points=np.concatenate([whole.points, piece.points]))
        return whole

    def _piece(self, piece: ElementTree.Element) -> Mesh:
        def needed(path: str) -> ElementTree.Element:
            if (found := piece.find(path)) is None:
                raise self._error(piece, f"the piece lacks {path}")
            return found

        def groups(path: str, size: int) -> dict[str, Any]:
            return {
                array.get("Name", ""): self._array(array, size)
                for array in piece.findall(f"{path}/DataArray")
                if "Int" in array.get("type", "") and self._count(array, "NumberOfComponents", "1") == 1
            }

        size, count = self._count(piece, "NumberOfPoints"), self._count(piece, "NumberOfCells")
        points = self._points(needed("Points/DataArray"), size)
        ends, types = (self._array(needed(f"Cells/DataArray[@Name='{name}']"), count) for name in ("offsets", "types"))
        listed = needed("Cells/DataArray[@Name='connectivity']")
        nodes = self._array(listed, int(np.nan_to_num(ends[-1])) if count else 0)
        arrays = groups("PointData", size), groups("CellData", count)
        try:
            return vtk_mesh(points, ends.astype(int), nodes.astype(int), types.astype(int), *arrays)
        except Invalid as error:
            raise self._error(listed, str(error)) from None

    def _count(self, element: ElementTree.Element, name: str, default: str = "") -> int:
        text = element.get(name, "").strip() or default
        if not re.fullmatch("[0-9]{1,18}", text):
            raise self._error(element, f"{name} is {text[:30]!r}, not a count")
        return int(text)

    def _points(self, array: ElementTree.Element, size: int) -> Floats:
        width = self._count(array, "NumberOfComponents", "3")
        if width not in (2, 3):
            raise self._error(array, f"the points have {width} coordinates")
        points = padded(self._array(array, size * width).reshape(size, width))
        if not np.isfinite(points).all():
            raise self._error(array, "a coordinate is not finite")
        return points

    def _array(self, array: ElementTree.Element, size: int) -> Any:
        kind, form = _KINDS.get(array.get("type", "")), array.get("format", "ascii")
        if kind is None or form not in ("ascii", "binary", "appended") or not 0 <= size <= _MOST_NODES:
            raise self._error(array, "the array's type, format or size is not valid")
        text = "".join([array.text or "", *(child.tail or "" for child in array)]).encode()
        if form == "ascii":
            cursor = Cursor(b"\n" * (self.lines[array] - 1) + text + b" </DataArray>")  # so that lines count right
            values = cursor.array(size, kind)
            cursor.expect("</DataArray>")
            return values
        layout = np.dtype(self.order + kind)
        source = self.appended[self._count(array, "offset") :] if form == "appended" else b"".join(text.split())
        try:
            data = self._bytes(source, form == "binary" or self.encoded, size * layout.itemsize) if size else b""
            return np.frombuffer(data, layout, size)
        except (ValueError, IndexError, OverflowError, zlib.error, lzma.LZMAError):
            raise self._error(array, f"the array does not hold {size:,} numbers, so it may be cut short") from None

    def _bytes(self, source: bytes, encoded: bool, size: int) -> bytes:
        """The ``size`` bytes of an array. Raises ValueError if they are not there."""

        def take(length: int) -> bytes:
            return _from_base64(source, length) if encoded else source[:length]

        word = self.header.itemsize
        first = int(np.frombuffer(take(word), self.header)[0])
        if not self.compressor:
            if first != size:
                raise ValueError
            return take(word + size)[word:]
        if self.compressor not in _DECOMPRESSORS:
            raise FileError(f"its compressor, {self.compressor[:40]}, is not supported. Save it with ZLib or none.")
        at = (3 + first) * word  # the number of blocks, two sizes, then the compressed size of each block
        lengths = np.frombuffer(take(at), self.header)[3:].tolist()
        packed, data = take(at + sum(lengths)), bytearray()
        for length in lengths:
            block = _DECOMPRESSORS[self.compressor]()
            data += block.decompress(packed[at : at + length], size - len(data) + 1)
            if not block.eof or len(data) > size:
                raise ValueError
            at += length
        return bytes(data)


def _from_base64(source: bytes, length: int) -> bytes:
    """The first ``length`` bytes. A header may be encoded apart from its data, with padding of its own."""
    text = source[: 4 * (length // 3 + 2)].partition(b"<")[0].rstrip()
    return b"".join(map(base64.b64decode, re.findall(rb"[^=]+=*", text)))[:length]
