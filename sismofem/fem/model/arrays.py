"""The methods of ``Model`` that add many parts at once. Each adds all of them or, on an error, none."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from math import dist
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._checks import dof_indices, identifier, non_negative, vector
from ..._types import Floats
from ...errors import InputError
from ...materials.material import Material
from ...materials.section import Section
from ..data import Frame, Ids, LineLoad, Load, NodeValues, Shell
from .elements import Elements
from .loads import LoadCases


class Arrays(Elements, LoadCases):
    def add_nodes(self, coordinates: ArrayLike) -> range:
        """Add many nodes, and return their ids as a range.

        Args:
            coordinates: A row (x, y, z) for each, in m.
        """
        nodes, rows = self._data.nodes, _rows("add_nodes: coordinates", coordinates, 3)
        nodes += _tuples(rows)
        return range(len(nodes) - len(rows), len(nodes))

    def add_frames(self, ends: Iterable[Sequence[int]], section: Section, material: Material, **options: Any) -> range:
        """Add many frames that are alike, and return their ids as a range.

        Args:
            ends: A pair of node ids (i, j) for each.
            section, material: Those of all of them.
            **options: Any other arguments of ``add_frame``.
        """
        frames, xyz = self._data.frames, self._data.nodes

        def add(pair: Sequence[int]) -> int:
            if len(pair) != 2:
                raise InputError(f"frame {len(frames)} has {len(pair)} nodes; give two.")
            return self.add_frame(pair[0], pair[1], section, material, **options)

        def plain(first: Frame, pairs: list[Ids]) -> bool:
            least = 1e-6 + max(sum(first.rigid_ends) * 1.001, sum(first.faces))
            return set(map(len, pairs)) == {2} and min([dist(xyz[i], xyz[j]) for i, j in pairs]) > least

        return self._add_alike("add_frames: ends", frames, ends, add, plain)

    def add_shells(self, nodes: Iterable[Sequence[int]], thickness: float, material: Material, **options: Any) -> range:
        """Add many shells that are alike, and return their ids as a range.

        Args:
            nodes: A row of three or four node ids for each.
            thickness, material: Those of all of them, with the thickness in m.
            **options: Any other arguments of ``add_shell``.
        """
        return self._add_alike(
            "add_shells: nodes",
            self._data.shells,
            nodes,
            lambda ring: self.add_shell(ring, thickness, material, **options),
            lambda _, rings: all(3 <= len(set(ring)) == len(ring) <= 4 for ring in rings),
        )

    def _add_alike(
        self,
        what: str,
        records: list[Any],
        rows: Any,
        add: Callable[[Any], int],
        plain: Callable[[Any, list[Ids]], bool],
    ) -> range:
        """The first goes through ``add``, which checks it. So do the rest, unless they are all ``plain`` beside it."""
        start, count = len(records), len(self._data.nodes)
        try:
            listed = list(
                _tuples(rows) if isinstance(rows, np.ndarray) and rows.ndim == 2 and rows.size else map(tuple, rows)
            )
        except TypeError:
            raise InputError(f"{what} must be rows of node ids, one row an element.") from None
        ids = list(chain.from_iterable(listed))
        known = set(map(type, ids)) == {int} and min(ids) >= 0 and max(ids) < count
        with _all_or_none(records):
            for row in listed:
                first = records[add(row)]
                if known and len(records) == start + 1 and plain(first, listed):
                    records += _copies(first, listed[1:])
                    break
        return range(start, len(records))

    def add_masses(self, nodes: Iterable[int], masses: ArrayLike, dofs: str = "ux uy uz") -> None:
        """Add mass to many nodes, as ``add_mass`` does.

        Args:
            nodes: Their ids.
            masses: In t, or in t·m² for rotations, as one number for all or one for each.
            dofs: The DOFs that get it.
        """
        ids = _ids("node", nodes, len(self._data.nodes))
        if isinstance(masses, Iterable) and getattr(masses, "shape", None) != ():
            values = vector("add_masses: masses", masses, len(ids)) if ids or np.size(masses) else np.zeros(0)
        else:
            values = np.full(len(ids), non_negative("add_masses: masses", masses))
        for n in np.flatnonzero(values < 0):
            self.add_mass(ids[n], values[n])  # It has the words for the error.
        rows = np.outer(values, np.eye(6)[list(dof_indices("add_masses: dofs", dofs))].sum(axis=0))
        self._data.masses += map(NodeValues, ids, _tuples(rows))

    def add_node_loads(self, case: str, nodes: Iterable[int], forces: ArrayLike) -> None:
        """Add forces and moments at many nodes.

        Args:
            case: The name of the load case. A new name creates the case.
            nodes: Their ids.
            forces: (fx, fy, fz, mx, my, mz) in kN and kN·m, as one row for all or one for each.
        """
        ids = _ids("node", nodes, len(self._data.nodes))
        rows = _rows("add_node_loads: forces", forces, 6, len(ids))
        self._data.node_loads += map(Load, [self._case(case)] * len(ids), ids, _tuples(rows))

    def add_area_loads(self, case: str, shells: Iterable[int], intensities: ArrayLike) -> None:
        """Add uniform loads to many shells.

        Args:
            case: The name of the load case. A new name creates the case.
            shells: Their ids.
            intensities: (wx, wy, wz) in kN/m², as one row for all or one for each.
        """
        ids = _ids("shell", shells, len(self._data.shells))
        rows = _rows("add_area_loads: intensities", intensities, 3, len(ids))
        self._data.area_loads += map(Load, [self._case(case)] * len(ids), ids, _tuples(rows))

    def add_line_loads(
        self,
        case: str,
        frames: Iterable[int],
        intensities: ArrayLike,
        last: ArrayLike | None = None,
        spans: ArrayLike = (0, 1),
    ) -> None:
        """Add distributed loads to many frames. Each array is one row for all, or one for each.

        Args:
            case: The name of the load case. A new name creates the case.
            frames: Their ids.
            intensities: (wx, wy, wz) at the start of the load, in kN/m.
            last: The same at its end. None means a uniform load.
            spans: The (start, end) of the load, as fractions of the length.
        """
        ids = _ids("frame", frames, len(self._data.frames))
        at_start = _rows("add_line_loads: intensities", intensities, 3, len(ids))
        at_end = at_start if last is None else _rows("add_line_loads: last", last, 3, len(ids))
        start, end = _rows("add_line_loads: spans", spans, 2, len(ids)).T
        for n in np.flatnonzero((start < 0) | (end <= start) | (end > 1)):
            self.add_line_load(case, ids[n], start=start[n], end=end[n])  # It has the words for the error.
        values = _tuples(at_start), _tuples(at_end)
        cases = [self._case(case)] * len(ids)
        self._data.line_loads += map(LineLoad, cases, ids, start.tolist(), end.tolist(), *values)


def _tuples(rows: np.ndarray) -> Iterator[Any]:
    """By way of the columns, since a list for each row would keep the garbage collector busy."""
    return zip(*rows.T.tolist(), strict=True)


def _copies(first: Frame | Shell, rows: list[Ids]) -> list[Any]:
    """Records like the first, on other nodes."""
    rest: tuple[Any, ...] = first[2:] if isinstance(first, Frame) else first[1:]
    if isinstance(first, Frame):
        return [tuple.__new__(Frame, row + rest) for row in rows]
    return [tuple.__new__(Shell, (row, *rest)) for row in rows]


@contextmanager
def _all_or_none(records: list[Any]) -> Iterator[None]:
    count = len(records)
    try:
        yield
    except Exception:
        del records[count:]
        raise


def _ids(kind: str, ids: Iterable[int], size: int) -> list[int]:
    listed: Any = ids.tolist() if isinstance(ids, np.ndarray) else ids
    if not isinstance(listed, Iterable):
        raise InputError(f"Give the {kind}s as a list of ids, not {ids!r}.")
    return [each if type(each) is int and 0 <= each < size else identifier(kind, each, size) for each in listed]


def _rows(what: str, values: ArrayLike, width: int, count: int | None = None) -> Floats:
    """Finite numbers, ``width`` to a row. With a ``count``, one flat row stands for that many."""
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{what} must be rows of {width} numbers.") from None
    if count is not None and array.shape == (width,):
        array = np.broadcast_to(array, (count, width))
    array = array if array.size else array.reshape(0, width)
    if array.ndim != 2 or array.shape[1] != width or count not in (None, len(array)):
        rows = "rows" if count is None else f"one row, or {count} rows,"
        raise InputError(f"{what} has shape {array.shape}; give {rows} of {width} numbers.")
    for row in np.flatnonzero(~np.isfinite(array).all(axis=1)):
        raise InputError(f"{what}[{row}] is {array[row].tolist()}; give finite numbers.")
    return array
