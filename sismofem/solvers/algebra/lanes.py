"""A row of eight numbers as one value in compiled code, so that its running sum stays in a register.

Numba does not vectorise such short loops by itself. LLVM splits the row to suit the processor.
"""

from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.extending import models, register_model

from .lent import data_of

LANES = 8
# Callers leave out the first argument, numba's typing context, which its annotations do not allow for.
intrinsic: Any = extending.intrinsic
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)


class _Row(types.Type):
    def __init__(self) -> None:
        super().__init__("sismofem.Row")


@register_model(_Row)
class _RowModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)


_ROW = _Row()


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    kind, array = signature.args[0], arguments[0]
    lent = not isinstance(kind, types.Array)
    data = data_of(builder, array) if lent else context.make_array(kind)(context, builder, array).data
    return builder.bitcast(builder.gep(data, [arguments[1]]), _VECTOR.as_pointer())


@intrinsic
def zeros(_: Any) -> Any:
    return _ROW(), lambda *_: ir.Constant(_VECTOR, [0.0] * LANES)


@intrinsic
def load(_: Any, values: Any, index: Any) -> Any:
    """``values[index : index + LANES]``, of a flat, contiguous array. Bounds are not checked."""
    return _ROW(values, types.intp), lambda *call: call[1].load(_address(*call), align=8)


@intrinsic
def store(_: Any, values: Any, index: Any, row: Any) -> Any:
    """``values[index : index + LANES] = row``."""

    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=8)
        return context.get_dummy_value()

    return types.none(values, types.intp, _ROW), code


@intrinsic
def add_to(_: Any, values: Any, index: Any, row: Any) -> Any:
    """``values[index : index + LANES] += row``."""

    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature, arguments)
        builder.store(builder.fadd(builder.load(address, align=8), arguments[2]), address, align=8)
        return context.get_dummy_value()

    return types.none(values, types.intp, _ROW), code


def _spread(builder: Any, number: Any) -> Any:
    empty, lane = ir.Constant(ir.VectorType(number.type, LANES), ir.Undefined), ir.IntType(32)
    first = builder.insert_element(empty, number, lane(0))
    return builder.shuffle_vector(first, empty, ir.Constant(ir.VectorType(lane, LANES), [0] * LANES))


@intrinsic
def add_times(_: Any, total: Any, factor: Any, row: Any) -> Any:
    """``total + factor * row``, for a ``factor`` that is a number or a row."""

    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        total, factor, row = arguments
        factors = factor if factor.type == _VECTOR else _spread(builder, factor)
        return builder.fadd(total, builder.fmul(factors, row, flags=["contract"]), flags=["contract"])

    return _ROW(_ROW, _ROW if factor == _ROW else types.float64, _ROW), code


@intrinsic
def leading(_: Any, row: Any, count: Any) -> Any:
    """The first ``count`` numbers, and then zeros."""

    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        counts = _spread(builder, arguments[1])
        kept = builder.icmp_signed("<", ir.Constant(counts.type, list(range(LANES))), counts)
        return builder.select(kept, arguments[0], ir.Constant(_VECTOR, [0.0] * LANES))

    return _ROW(_ROW, types.int64), code


@intrinsic
def summed(_: Any, row: Any) -> Any:
    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        (row,), lane, half = arguments, ir.IntType(32), LANES
        while half := half // 2:
            places = (ir.Constant(ir.VectorType(lane, half), list(range(at, at + half))) for at in (0, half))
            row = builder.fadd(*(builder.shuffle_vector(row, row, each) for each in places))
        return builder.extract_element(row, lane(0))

    return types.float64(_ROW), code


@intrinsic
def prefetch(_: Any, values: Any, index: Any) -> Any:
    """Ask for ``values[index]`` to be brought into the cache. The index may lie outside the array."""

    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        word = ir.IntType(32)
        address = builder.bitcast(_address(context, builder, signature, arguments), ir.IntType(8).as_pointer())
        kind = ir.FunctionType(ir.VoidType(), [address.type, word, word, word])
        function = builder.module.declare_intrinsic("llvm.prefetch", [address.type], kind)
        builder.call(function, [address, word(0), word(2), word(1)])  # to be read, soon, as data
        return context.get_dummy_value()

    return types.none(values, types.intp), code
