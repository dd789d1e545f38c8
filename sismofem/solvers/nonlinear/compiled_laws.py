"""Laws as machine code at an address, so that one cached step loop serves them all, the user's included."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any

import numba
import numpy as np
from numba import types
from numba.core import cgutils
from numba.core.errors import NumbaError, UnsupportedBytecodeError
from numba.extending import intrinsic

from ..._jit import c_function
from ...errors import InputError
from ...materials.laws.base import Law
from ..algebra.lent import data_of, length_of

_POINTER, _REPLY = types.CPointer(types.float64), types.UniTuple(types.float64, 4)
_SIGNATURE = _REPLY(_POINTER, _POINTER, _POINTER, types.float64, types.float64, types.float64)


def _is_ours(respond: Callable[..., Any]) -> bool:
    return respond.__module__.startswith("sismofem.")


@cache  # Also keeps the code alive for as long as its address may be in use.
def _compiled(respond: Callable[..., Any]) -> Any:
    if _is_ours(respond):
        return c_function(respond, _SIGNATURE)
    # A user's law is compiled afresh in each process: a disk cache would miss edits to what it refers to.
    return numba.cfunc(_SIGNATURE, error_model="numpy")(respond)


def address(law: Law) -> int:
    """Of the law's ``respond`` in this process."""
    name = type(law).__name__
    if not _is_ours(law.respond):
        _rehearse(law)
    try:
        return int(_compiled(law.respond).address)
    except (NumbaError, UnsupportedBytecodeError) as error:
        raise InputError(
            f"{name}.respond cannot be compiled. Use only floats, the math module and single entries such as p[0], "
            f"and return four floats. Numba says: {error}"
        ) from None


def _rehearse(law: Law) -> None:
    """Compiled code checks no index, so first let Python find one that is out of range."""
    path = np.outer(np.logspace(-6, 0, 13), [1, -1]).ravel()
    try:
        with np.errstate(all="ignore"), suppress(ArithmeticError):
            for dt in (None, 0.01):
                law.drive(path, dt)
    except InputError as error:
        if "math domain" not in str(error):  # The trial path may leave the range that the law is meant for.
            raise
    if law.plastic_slot is not None and not 0 <= law.plastic_slot < law.state_size:
        raise InputError(f"{type(law).__name__}: plastic_slot is outside the state; raise state_size.")


@intrinsic
def call_law(typing: Any, where: Any, p: Any, p_at: Any, old: Any, new: Any, at: Any, d: Any, v: Any, dt: Any) -> Any:
    """respond(p[p_at:], old[at:], new[at:], d, v, dt) for the law at the address ``where``."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        def pointer(array: int, offset: int) -> Any:
            return builder.gep(data_of(builder, args[array]), [args[offset]])

        values = [pointer(1, 2), pointer(3, 5), pointer(4, 5), *args[6:]]
        kind = cgutils.ir.FunctionType(context.get_value_type(_REPLY), [value.type for value in values])
        return builder.call(builder.inttoptr(args[0], kind.as_pointer()), values)

    return _REPLY(types.int64, p, types.int64, old, new, types.int64, *[types.float64] * 3), generate


@intrinsic
def call_members(typing: Any, where: Any, action: Any, dt: Any, links: Any, members: Any) -> Any:
    """``members.respond`` at the address ``where``, which is given the addresses of the two arrays."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        rows_at, store_at = (builder.ptrtoint(data_of(builder, array), args[0].type) for array in args[3:])
        values = [args[1], args[2], rows_at, length_of(builder, args[3]), store_at]
        kind = cgutils.ir.FunctionType(context.get_value_type(types.none), [value.type for value in values])
        builder.call(builder.inttoptr(args[0], kind.as_pointer()), values)
        return context.get_dummy_value()

    return types.void(types.int64, types.int64, types.float64, links, members), generate
