"""Results made of other results. Each only composes ``evaluate``, so every accessor works on it."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import cast

import numpy as np

from ..._checks import choice, instance
from ..._table import Table
from ..._types import Floats
from ...codes.en1998_1.linear_analysis import OTHER_DIRECTION
from ...errors import InputError, Note
from ...fem.results.response import Quantity, Response


class Composite(Response):
    def __init__(self, parts: Iterable[Response], name: str = "") -> None:
        self.parts = [instance("Each result", part, Response) for part in parts]
        if not self.parts:
            raise InputError("There are no results to combine; give at least one.")
        self.structure, self.name = self.parts[0].structure, name
        self.angle = self.parts[0].angle
        mine = self.structure.data
        for other in (part.structure.data for part in self.parts):
            if other is not mine and (other.nodes, other.frames, other.shells) != (
                mine.nodes,
                mine.frames,
                mine.shells,
            ):
                raise InputError("These results belong to different models; combine results of one model.")
        self.warnings = tuple(dict.fromkeys(note for part in self.parts for note in part.warnings))

    @abstractmethod
    def _compose(self, values: list[Floats]) -> Floats: ...

    @cached_property
    def _steps(self) -> dict[Response, list[Response]]:
        """Every result under this one, with its parts, which come before it. Shared parts are there once."""
        steps: dict[Response, list[Response]] = {}
        for part in self.parts:
            if isinstance(part, Composite):
                steps |= part._steps
                steps[part] = part.parts
            else:
                steps[part] = []
        return steps

    def evaluate(self, quantity: Quantity) -> Floats:
        known: dict[Response, Floats] = {}
        for result, parts in self._steps.items():
            if parts:
                known[result] = cast(Composite, result)._compose([known[part] for part in parts])
            else:
                known[result] = result.evaluate(quantity)
        return self._compose([known[part] for part in self.parts])


class Sum(Composite):
    """Of factored results, or with ``absolute`` of their magnitudes."""

    def __init__(self, terms: Iterable[tuple[float, Response]], name: str = "", absolute: bool = False) -> None:
        listed = list(terms)
        super().__init__((result for _, result in listed), name)
        self.factors, self.absolute = [factor for factor, _ in listed], absolute

    def _compose(self, values: list[Floats]) -> Floats:
        stacked = np.abs(values) if self.absolute else np.array(values)
        return np.dot(self.factors, stacked.reshape(len(values), -1)).reshape(stacked.shape[1:])


class RootOfSquares(Composite):
    def _compose(self, values: list[Floats]) -> Floats:
        return np.linalg.norm(values, axis=0)


class Extreme(Composite):
    """The largest of the parts (``sign`` 1) or the smallest (-1); with ``labels``, which one that is."""

    def __init__(self, parts: Iterable[Response], sign: int, name: str = "", labels: Iterable[str] = ()) -> None:
        super().__init__(parts, name)
        self.sign, self.labels = sign, np.array(list(labels), dtype=str)

    def _compose(self, values: list[Floats]) -> Floats:
        signed = self.sign * np.array(values)
        return self.labels[signed.argmax(axis=0)] if len(self.labels) else self.sign * signed.max(axis=0)

    def _summary(self) -> list[Table]:
        return [] if len(self.labels) else super()._summary()


def leading_cases(results: Mapping[str, Response], rule: str) -> dict[str, Response]:
    """The unsigned actions that the directions make together: one for SRSS, or one led by each for 100/30."""
    if choice("direction rule", rule, ("100/30", "srss")) == "srss":
        return {f"SRSS({', '.join(results)})": RootOfSquares(results.values())}
    return {
        f" ± {OTHER_DIRECTION} ".join([lead, *(other for other in results if other != lead)]): Sum(
            ((1.0 if name == lead else OTHER_DIRECTION, result) for name, result in results.items()), absolute=True
        )
        for lead in results
    }


def combine_directions(*results: Response, rule: str = "100/30") -> Response:
    """Combine the peaks of an earthquake's directions.

    Args:
        *results: Two or three results of ``response_spectrum``.
        rule: "100/30" or "srss".

    Returns:
        A ``Response``.
    """
    cases = leading_cases({str(number): result for number, result in enumerate(results)}, rule)
    return Extreme(cases.values(), 1, Note("Directions combined, {rule}", rule=rule.upper()))
