"""A function run over many combinations of its parameters."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import product
from numbers import Real
from typing import Any

import numpy as np

from .._checks import choice
from .._table import Column, Table, Tabulated
from .._types import Floats
from ..errors import InputError, Note
from .runs import Folder, run_all


@dataclass(frozen=True, eq=False, repr=False)
class Sweep(Tabulated):
    """The result of ``sweep``.

    Attributes:
        cases: The parameters of each run, as a list of dicts.
        values: What the function returned for each, or None if it raised an error.
        errors: The message of each run that failed, by its position.
        reused: The number of runs that were taken from the checkpoint.
    """

    cases: list[dict[str, Any]]
    shape: tuple[int, ...]
    values: list[Any]
    errors: dict[int, str]
    reused: int
    warnings: tuple[Note, ...]

    def array(self, name: str | None = None) -> Floats:
        """Arrange the values in an array, with an axis for each parameter, and NaN where a run failed.

        Args:
            name: The entry to take from each value, if the function returns a dict. None takes the values themselves.
        """
        done = {i: value for i, value in enumerate(self.values) if i not in self.errors}
        if name is not None:
            done = {i: _entries(value)[choice("result", name, _entries(value))] for i, value in done.items()}
        try:
            numbers = np.array(list(done.values()), dtype=float)
        except (TypeError, ValueError):
            raise InputError("array needs numbers of one shape from each run; name an entry, or use values.") from None
        of_one_run = numbers.shape[1:]
        array = np.full((len(self.cases), *of_one_run), np.nan)
        array[list(done)] = numbers
        return array.reshape(self.shape + of_one_run)

    def tables(self) -> list[Table]:
        results = [{} if i in self.errors else _entries(value) for i, value in enumerate(self.values)]
        inputs = list(dict.fromkeys(name for case in self.cases for name in case))
        outputs = list(dict.fromkeys(name for result in results for name in result))
        names = [*inputs, *outputs]
        if self.errors:
            names.append("Error")

        rows = []
        for i, (case, result) in enumerate(zip(self.cases, results, strict=True)):
            row = [_cell(case.get(name)) for name in inputs]
            row += [_cell(result.get(name)) for name in outputs]
            if self.errors:
                row.append(self.errors.get(i))
            rows.append(row)
        return [Table("Sweep", [Column(str(name)) for name in names], rows)]


def sweep(
    function: Callable[..., Any],
    parameters: Mapping[str, Iterable[Any]] | Iterable[Mapping[str, Any]],
    *,
    executor: Any = None,
    checkpoint: Folder | None = None,
    progress: bool = True,
) -> Sweep:
    """Call a function of your own over many values of its parameters, in parallel.

    Args:
        function: It takes the parameters as keywords. Runs share their objects, so it should change only a copy of a
            model.
        parameters: {name: values} for every combination, or a list of {name: value} for just those.
        executor: A ``concurrent.futures`` executor or a Dask client. None uses a thread for each core.
        checkpoint: A folder that keeps each finished run, so that it is not repeated.
        progress: Whether the runs are counted on standard error.

    Returns:
        A ``Sweep``.
    """
    if not callable(function):
        raise InputError(f"sweep: function is a {type(function).__name__}; pass the function itself, uncalled.")
    if isinstance(parameters, Mapping):
        axes = [_values(f"the values of {name!r}", values) for name, values in parameters.items()]
        cases = [dict(zip(parameters, values, strict=True)) for values in product(*axes)]
        shape = tuple(map(len, axes))
    else:
        listed = _values("parameters", parameters)
        cases, shape = [dict(case) if isinstance(case, Mapping) else {} for case in listed], (len(listed),)
    if not all(case and all(isinstance(name, str) for name in case) for case in cases):
        raise InputError('sweep: name the parameters, as in {"depth": [0.4, 0.5]} or [{"depth": 0.4}, {"depth": 0.5}].')
    labels = [", ".join(f"{name}={_cell(value)}" for name, value in case.items()) for case in cases]
    runs = [partial(function, **case) for case in cases]
    return Sweep(cases, shape, *run_all(runs, labels, executor, checkpoint, progress))


def _values(what: str, given: Any) -> list[Any]:
    values = [] if isinstance(given, str) or not np.iterable(given) else list(given)
    if not values:
        raise InputError(f"sweep: {what} must be a list of one or more, not {given!r:.60}.")
    return values


def _entries(value: Any) -> Mapping[Any, Any]:
    return value if isinstance(value, Mapping) else {"Result": value}


def _cell(value: Any) -> Any:
    if value is None or isinstance(value, Real | str | np.generic):
        return value
    if isinstance(value, Tabulated):
        return getattr(value, "name", "") or type(value).__name__
    text = " ".join(str(value).split())
    return text if len(text) <= 80 else f"{text[:77]}..."
