"""The members' kernels as machine code at an address. The step loop calls it only if there are members.

Numba's cache watches this file alone. So change it too after changing a kernel that it calls, a formula of
``codes.ec8_3`` that one calls, or a record.
"""

from collections.abc import Callable
from functools import cache
from math import isfinite
from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic
from numba.np.arrayobj import populate_array

from ...._jit import c_function
from ..rows import COMMIT, LINK
from .layout import BEARING, HEADER, STRAND, WEB, ZONE, Cells, Fibres
from .webs import bear_links, commit_web, try_web
from .zones import commit_zone, try_zone

_SIGNATURE = types.void(types.int64, types.float64, types.int64, types.int64, types.int64)
_HEADER, _ZONE, _WEB, _BEARING, _STRAND = (record.itemsize for record in (HEADER, ZONE, WEB, BEARING, STRAND))
_FLOAT, _FLOAT_SIZE = np.dtype(float), 8


@cache  # Also keeps the code alive for as long as its address may be in use.
def _compiled() -> Any:
    return c_function(_respond, _SIGNATURE, _nrt=False, fastmath={"reassoc", "contract"})


def members_address() -> int:
    return int(_compiled().address)


@intrinsic
def _array_at(typing: Any, address: Any, size: Any, kind: Any) -> Any:
    """A view of memory. Numba's own ``carray`` needs the reference counts that kernels do without."""
    array_type = types.Array(kind.dtype, 1, "C")

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        array, item = context.make_array(array_type)(context, builder), context.get_data_type(kind.dtype)
        stride = context.get_constant(types.intp, context.get_abi_sizeof(item))
        populate_array(array, builder.inttoptr(args[0], array.data.type), [args[1]], [stride], stride, None)
        return array._getvalue()

    return array_type(types.int64, types.int64, kind), generate


_array: Callable[[int, int, Any], Any] = _array_at  # type: ignore[assignment]


def _respond(action: int, dt: float, links_at: int, rows: int, at: int) -> None:
    """``at`` is the address of what ``layout.packed`` made, and ``links_at`` that of the bank's ``rows``."""
    links, header = _array(links_at, rows, LINK), _array(at, 1, HEADER)[0]
    at += _HEADER
    zones, at = _array(at, header.zones, ZONE), at + _ZONE * header.zones
    webs, at = _array(at, header.webs, WEB), at + _WEB * header.webs
    bearings, at = _array(at, header.bearings, BEARING), at + _BEARING * header.bearings
    strands, at = _array(at, header.strands, STRAND), at + _STRAND * header.strands
    n, row = header.fibres, _FLOAT_SIZE * header.fibres
    fibres = Fibres(
        y=_array(at, n, _FLOAT),
        z=_array(at + row, n, _FLOAT),
        area=_array(at + 2 * row, n, _FLOAT),
        start=_array(at + 3 * row, n, _FLOAT),
        slope=_array(at + 4 * row, n, _FLOAT),
        peak=_array(at + 5 * row, n, _FLOAT),
        peak_strain=_array(at + 6 * row, n, _FLOAT),
        softening=_array(at + 7 * row, n, _FLOAT),
        residual=_array(at + 8 * row, n, _FLOAT),
    )
    at, n, row = at + len(fibres) * row, header.cells, _FLOAT_SIZE * header.cells
    cells = Cells(_array(at, n, _FLOAT), _array(at + row, n, _FLOAT), _array(at + 2 * row, n, _FLOAT))
    if action == COMMIT:
        header.clock += header.dt if isfinite(header.dt) else 0.0
        unsettled = 0.0
        for zone in zones:
            unsettled = max(unsettled, commit_zone(zone, links, strands, fibres, cells, header.clock))
        bear_links(bearings, webs, links)
        for web in webs:
            unsettled = max(unsettled, commit_web(web, links, zones, strands, header.clock))
        header.unsettled = unsettled
    else:
        header.dt = dt
        for zone in zones:
            try_zone(zone, links, strands, fibres, cells)
        for web in webs:
            try_web(web, links, strands)
