"""How the loops of a nonlinear step are compiled. They allocate nothing, so they keep no reference counts.

Numba would compile a function again inside each of its callers, and theirs. So each kernel is compiled alone, for the
types that it is annotated with, and the others call it as they would a C function.
"""

import ctypes
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any, TypeVar, cast, get_type_hints

import numba
from llvmlite import binding, ir
from numba import types
from numba.extending import intrinsic, is_jitted

from ..._jit import jit
from ..._process import collector_paused
from .lent import compiled_type, table
from .second_compiler import second_compiler

F = TypeVar("F", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {"_nrt": False, "no_cpython_wrapper": True, "fastmath": {"reassoc", "contract"}}
_C_TYPES: dict[Any, Any] = {types.float64: ctypes.c_double, types.int64: ctypes.c_int64, types.none: None}
_HERE = 0.63  # of the code to compile, since a second process starts later


class Kernel:
    """Python can call one whose arguments are numbers and named tuples."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.py_func = function
        self.compiled: Any = jit(function, **_OPTIONS)
        self.__module__ = function.__module__  # It is pickled by its name.
        *arguments, result = map(compiled_type, get_type_hints(function, include_extras=True).values())
        self._symbol, self._signature = f"{function.__module__}.{function.__name__}", result(*arguments)
        self._numba_type_ = types.ExternalFunction(self._symbol, self._signature)

    def __call__(self, *arguments: Any) -> Any:
        return self._entry(*[table(each) if isinstance(each, tuple) else each for each in arguments])

    def __reduce__(self) -> str:
        return self.py_func.__name__

    @cached_property
    def _entry(self) -> Callable[..., Any]:
        kernels = self._needed()
        sizes = [sum(len(each.py_func.__code__.co_code) for each in {k, *_inlined(k)}) for k in kernels]
        here = next(n for n in range(len(kernels), -1, -1) if sum(sizes[:n]) <= _HERE * sum(sizes))
        with collector_paused(), second_compiler([each._fill_cache for each in kernels[here:]]):
            addresses = [each._address for each in kernels[:here]]
        addresses += [each._address for each in kernels[here:]]
        arguments = [_C_TYPES.get(each, ctypes.c_char_p) for each in self._signature.args]
        return ctypes.CFUNCTYPE(_C_TYPES[self._signature.return_type], *arguments)(addresses[-1])

    @cached_property
    def _address(self) -> int:
        """The kernels that this one calls must have theirs."""
        address: int = types.CompileResultWAP(self.compiled.get_compile_result(self._signature)).__wrapper_address__()
        binding.add_symbol(self._symbol, address)
        return address

    def _needed(self) -> list["Kernel"]:
        """Itself and all that it calls, each after those that it calls."""
        called = [each for code in (self, *_inlined(self)) for each in _named(code) if isinstance(each, Kernel)]
        return [*dict.fromkeys(needed for each in called for needed in each._needed()), self]

    def _fill_cache(self) -> None:
        """For a process that will never run it, and so can do with any address for what it calls."""
        for each in self._needed():
            binding.add_symbol(each._symbol, 1)
        self.compiled.compile(self._signature)


def _named(code: Any) -> Iterator[Any]:
    return map(code.py_func.__globals__.get, code.py_func.__code__.co_names)


def _inlined(code: Any) -> list[Any]:
    return [each for called in filter(is_jitted, _named(code)) for each in (called, *_inlined(called))]


def kernel(function: F) -> F:
    """Its tuples and arrays are lent, with the limits that ``lent.py`` lists. It returns a number or nothing."""
    return cast(F, Kernel(function))


def prepare(function: Callable[..., Any]) -> None:
    """Load or compile a kernel now. If it comes before any other, more of the work can go to the second core."""
    _ = cast(Kernel, function)._entry


def inner(function: F) -> F:
    """For a part of a kernel. Each caller gets a copy."""
    options: dict[str, Any] = {"forceinline": True, "no_cfunc_wrapper": True, "error_model": "numpy", **_OPTIONS}
    return cast(F, numba.njit(**options)(function))


@intrinsic
def _empty_instruction(typing: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.asm(ir.FunctionType(ir.VoidType(), []), "", "", [], side_effect=True)
        return context.get_dummy_value()

    return types.void(), generate


# Call it in a loop over records to keep the compiler from vectorising it: gathering their fields is slower.
keep_scalar: Callable[[], None] = _empty_instruction  # type: ignore[assignment]
