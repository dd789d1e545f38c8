"""The one way kernels are compiled: cached on disk, free of the GIL, and announced."""

import os
import stat
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.core.caching import FunctionCache
from numba.core.ccallback import CFunc
from numba.core.runtime import rtsys

F = TypeVar("F", bound=Callable[..., Any])

# The last numba whose private parts _QuickCache was tried with. Later ones load in their own way.
_LAST_KNOWN = 0, 68
_IS_KNOWN = numba.version_info.short <= _LAST_KNOWN


def jit(function: F, **options: Any) -> F:
    """Compile on first call. The cache does not notice edits to a callee that lives in another file."""
    compiled = cached(partial(numba.njit, nogil=True, error_model="numpy", **options), function)
    _load_quickly(compiled)
    return cast(F, compiled)


def c_function(function: Callable[..., Any], signature: Any, **options: Any) -> Any:
    """Compile or load it now, as machine code with an ``address``. Keep the result for as long as that is in use."""

    def decorator(cache: bool) -> Callable[[Callable[..., Any]], Any]:
        if not (cache and _IS_KNOWN):
            return numba.cfunc(signature, cache=cache, error_model="numpy", **options)
        return partial(_quick_c_function, signature=signature, options={"error_model": "numpy", **options})

    return cached(decorator, function)


def _quick_c_function(function: Callable[..., Any], signature: Any, options: dict[str, Any]) -> Any:
    compiled: Any = CFunc(function, (signature.args, signature.return_type), locals={}, options=options)
    compiled.enable_caching()
    _load_quickly(compiled)
    compiled.compile()
    return compiled


def _load_quickly(compiled: Any) -> None:
    if _IS_KNOWN and type(cache := getattr(compiled, "_cache", None)) is FunctionCache:
        cache.__class__ = _QuickCache


class _QuickCache(FunctionCache):
    """Before reading its cache, numba imports all that it can compile. That is slow, and our kernels need none."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        rtsys.initialize(context)
        with suppress(OSError):
            return self._load_overload(signature, context)


def cached(decorator: Callable[..., Any], function: Callable[..., Any]) -> Any:
    """Apply one of numba's decorators, with a disk cache if there is anywhere to keep one.

    Numba tries the package's folder and the user's home, and raises RuntimeError if it can write to neither.
    """
    with suppress(RuntimeError):
        return decorator(cache=True)(function)
    settings: Any = numba.config
    usual = settings.CACHE_DIR
    try:
        settings.CACHE_DIR = str(_private_folder())
        return decorator(cache=True)(function)
    except (OSError, RuntimeError):
        _Announcer.outlook = "no folder can keep them, so set NUMBA_CACHE_DIR to one that you can write to"
        return decorator(cache=False)(function)
    finally:
        settings.CACHE_DIR = usual


def _private_folder() -> Path:
    """A lasting folder among the temporary files. A cache holds code, so nobody else may be able to write to it."""
    user = os.getuid() if hasattr(os, "getuid") else None  # Windows gives each user their own temporary files.
    folder = Path(tempfile.gettempdir(), "sismofem-kernels" if user is None else f"sismofem-kernels-{user}")
    folder.mkdir(mode=0o700, exist_ok=True)
    found = folder.lstat()
    if user is not None and (found.st_uid != user or found.st_mode & 0o077 or not stat.S_ISDIR(found.st_mode)):
        raise PermissionError(folder)
    return folder


class _Announcer(event.Listener):
    """Explains the pause of a first run, once."""

    said = False
    outlook = "later runs reuse them"

    def on_start(self, compiling: Any) -> None:
        module = compiling.data["dispatcher"].py_func.__module__ or ""
        if not self.said and module.startswith("sismofem."):
            self.said = True
            print(f"sismofem: compiling the kernels this run needs; {self.outlook}.", file=sys.stderr)

    def on_end(self, compiling: Any) -> None:
        pass


event.register("numba:compile", _Announcer())
