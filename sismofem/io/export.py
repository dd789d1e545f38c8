"""The ``.save`` of whatever has a mesh: tables (.csv, .xlsx), a grid (.vtu) or a series of grids (.pvd)."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from .._checks import choice
from .._table import FilePath, Tabulated
from .._types import Language
from ..errors import InputError
from ..fem.results.response import Response, StaticResult
from ..fem.structure import freeze
from .series import Step, write_series
from .vtu import Grid

if TYPE_CHECKING:
    from ..solvers.history.result import History
    from ..solvers.linear.buckling import Buckling
    from ..solvers.linear.modes import Modes
    from ..solvers.nonlinear.pushover_result import Pushover

_MOST_STEPS = 200


def export_model(subject: Tabulated, path: FilePath, language: Language) -> None:
    """Of a model, or of anything that has a ``.model``."""
    _export(subject, path, language, single=lambda file: Grid(freeze(subject)).write_model(file))


def export_response(response: Response, path: FilePath, language: Language) -> None:
    _export(
        response, path, language, single=lambda file: Grid(response.structure).write_response(file, response.evaluate)
    )


def export_shapes(result: Modes | Buckling, path: FilePath, language: Language) -> None:
    def steps() -> Iterator[Step]:
        grid = Grid(result.structure)
        for k, shape in enumerate(result.shapes[:_MOST_STEPS], 1):
            yield k, partial(grid.write, points={"displacement": shape[:, :3], "rotation": shape[:, 3:]}, cells={})

    _export(
        result,
        path,
        language,
        single=lambda file: Grid(result.structure).write_shapes(file, result.shapes),
        series=steps(),
    )


def export_history(history: History, path: FilePath, language: Language) -> None:
    def steps() -> Iterator[Step]:
        grid = Grid(history.structure)
        for samples, states in history.snapshots(_spread(len(history.time))):
            for k, sample in enumerate(samples):
                state = StaticResult(states[k : k + 1], "")
                yield history.time[sample], partial(grid.write_response, evaluate=state.evaluate)

    _export(history, path, language, single=history.peaks.save, series=steps())


def export_pushover(push: Pushover, path: FilePath, language: Language) -> None:
    def steps() -> Iterator[Step]:
        grid = Grid(push.structure)
        for step in _spread(len(push.load_factor)):
            yield step, partial(grid.write_response, evaluate=push.at(step).evaluate)

    _export(push, path, language, series=steps())


def _export(
    result: Tabulated,
    path: FilePath,
    language: Language,
    single: Callable[[Path], None] | None = None,
    series: Iterable[Step] | None = None,
) -> None:
    """``single`` writes the .vtu file and ``series`` gives the steps of the .pvd, where the result has them."""
    target, name = Path(path).expanduser(), type(result).__name__
    suffix = choice("kind of result file", target.suffix.lower(), (".csv", ".xlsx", ".vtu", ".pvd"))
    if suffix == ".vtu":
        if single is None:
            raise InputError(f"A {name} is not one state; save it as .pvd, or its tables as .xlsx.")
        single(target)
    elif suffix == ".pvd":
        if series is None:
            raise InputError(f"A {name} is not a series of states; save it as .vtu.")
        write_series(target, series)
    else:
        Tabulated.save(result, target, language)


def _spread(size: int) -> list[int]:
    """Evenly spaced steps that include the last."""
    return np.unique(np.linspace(size - 1, 0, min(_MOST_STEPS, size)).round().astype(int)).tolist()
