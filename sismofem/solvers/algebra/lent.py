"""Named tuples and arrays, lent to compiled code as bare addresses.

Numba hands on every array of a named tuple as seven words, in every call. For the nested tuples of a step that took
most of the time to compile, and much of the time to run. Here a tuple is one address, in a table of its fields, and an
array is its address and its shape. The code reads as it would in Python, but for these limits:

- An array has ``len`` and one index at a time, as in ``matrix[i][j]``. No index is checked or counts from the end.
- Integers are read as int64, however they are stored.
"""

import operator
import struct
from collections.abc import Callable
from functools import cache
from typing import Annotated, Any, Generic, TypeVar, get_origin, get_type_hints

import numba
import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_global

from ..._types import Floats, Ints

# A field or an argument is a float, an int, a named tuple, Floats, Ints, or an array annotated with its dtype and axes.
Indices = Annotated[np.ndarray, np.dtype(np.uint32), 1]
Grid = Annotated[Floats, np.dtype(float), 2]

T = TypeVar("T", bound=tuple[Any, ...])

_WORD = ir.IntType(64)
_SCALARS = {float: types.float64, int: types.int64, type(None): types.none}
_VECTORS = {Floats: np.dtype(float), Ints: np.dtype(np.int64)}


class _Array(types.Type):
    def __init__(self, dtype: np.dtype, ndim: int) -> None:
        self.numpy_type, self.item, self.ndim = dtype, numba.from_dtype(dtype), ndim
        self.packing = "Q" + "q" * ndim
        super().__init__(f"lent({self.item}, {ndim})")

    @property
    def indexed(self) -> Any:
        if self.ndim > 1:
            return _Array(self.numpy_type, self.ndim - 1)
        return types.int64 if isinstance(self.item, types.Integer) else self.item


class _Table(types.Type):
    def __init__(self, name: str, fields: dict[str, Any]) -> None:
        self.fields, self.offsets, self.packing = fields, {}, ""  # A word for each code of ``struct``.
        for field, kind in fields.items():
            self.offsets[field] = len(self.packing)
            self.packing += getattr(kind, "packing", "d" if kind == types.float64 else "q")
        super().__init__(f"{name}({', '.join(f'{field}: {kind}' for field, kind in fields.items())})")


@cache
def compiled_type(annotation: Any) -> Any:
    if annotation in _SCALARS:
        return _SCALARS[annotation]
    if annotation in _VECTORS:
        return _Array(_VECTORS[annotation], 1)
    if get_origin(annotation) is Annotated:
        return _Array(*annotation.__metadata__)
    fields = get_type_hints(annotation, include_extras=True)
    return _Table(annotation.__name__, {field: compiled_type(each) for field, each in fields.items()})


class Loan(Generic[T]):
    """A named tuple with its table, for one that is lent too often to be tabled each time."""

    def __init__(self, fields: T) -> None:
        self.fields = fields
        self._as_parameter_ = table(fields)  # which ctypes passes in its place

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy has other addresses."""
        return Loan, (self.fields,)


def table(fields: tuple[Any, ...]) -> bytes:
    """Of a named tuple. It is good for as long as the tuple's arrays are."""
    kind = compiled_type(type(fields))
    return struct.pack(kind.packing, *_words(kind, fields, []))


def _words(kind: _Table, values: tuple[Any, ...], words: list[Any]) -> list[Any]:
    for (name, field), value in zip(kind.fields.items(), values, strict=True):
        if type(field) is _Table:
            _words(field, value, words)
        elif type(field) is not _Array:
            words.append(value)
        elif value.dtype == field.numpy_type and value.ndim == field.ndim and value.flags.c_contiguous:
            words += (value.ctypes.data, *value.shape)
        else:
            raise TypeError(f"{type(values).__name__}.{name} must be a contiguous array, as it is annotated.")
    return words


@extending.register_model(_Table)
class _TableModel(extending.models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Table) -> None:
        super().__init__(manager, kind, _WORD.as_pointer())


@extending.register_model(_Array)
class _ArrayModel(extending.models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Array) -> None:
        data = manager.lookup(kind.item).get_data_type().as_pointer()
        super().__init__(manager, kind, ir.LiteralStructType([data, *[_WORD] * kind.ndim]))


@extending.infer_getattr
class _Fields(AttributeTemplate):
    key = _Table

    def generic_resolve(self, table: _Table, field: str) -> Any:  # type: ignore[override]
        return table.fields.get(field)


@extending.lower_getattr_generic(_Table)
def _field(context: Any, builder: Any, table: _Table, address: Any, field: str) -> Any:
    kind, place = table.fields[field], builder.gep(address, [_WORD(table.offsets[field])])
    if isinstance(kind, _Table):
        return place
    value = builder.load(builder.bitcast(place, context.get_value_type(kind).as_pointer()))
    value.set_metadata("invariant.load", builder.module.add_metadata([]))  # So it is read before a loop, not in it.
    return value


def _typed(operation: Any, signature: Callable[[_Array], Any]) -> None:
    def generic(_: Any, arguments: Any, keywords: Any) -> Any:
        on_array = arguments and isinstance(arguments[0], _Array)
        return signature(arguments[0]) if on_array else None

    infer_global(operation)(type("Lent", (AbstractTemplate,), {"generic": generic}))


_typed(len, lambda array: types.int64(array))
_typed(operator.getitem, lambda array: array.indexed(array, types.int64))
_typed(operator.setitem, lambda array: types.none(array, types.int64, array.item))


@extending.lower_builtin(len, _Array)
def _length(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return length_of(builder, arguments[0])


@extending.lower_builtin(operator.getitem, _Array, types.int64)
def _item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    kind, (array, index) = signature.args[0], arguments
    data = data_of(builder, array)
    if kind.ndim == 1:
        item = context.unpack_value(builder, kind.item, builder.gep(data, [index], inbounds=True))
        return context.cast(builder, item, kind.item, kind.indexed)
    length = builder.extract_value(array, 2)
    row = ir.Constant(context.get_value_type(kind.indexed), ir.Undefined)
    row = builder.insert_value(row, builder.gep(data, [builder.mul(index, length)], inbounds=True), 0)
    return builder.insert_value(row, length, 1)


@extending.lower_builtin(operator.setitem, _Array, types.int64, types.Any)
def _store(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array, index, value = arguments
    place = builder.gep(data_of(builder, array), [index], inbounds=True)
    context.pack_value(builder, signature.args[2], value, place)
    return context.get_dummy_value()


def data_of(builder: Any, array: Any) -> Any:
    """In an intrinsic, the pointer to a lent array's first item."""
    return builder.extract_value(array, 0)


def length_of(builder: Any, array: Any) -> Any:
    return builder.extract_value(array, 1)
