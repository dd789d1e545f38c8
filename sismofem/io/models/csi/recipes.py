"""How the file's cases and combinations are made from the model's load cases and from spectra."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from ....fem.results.response import Response
from ....seismic.combining.composite import Extreme, RootOfSquares, Sum


@dataclass(frozen=True, eq=False)
class Recipe:
    """A "static" or "spectrum" case by ``name``; or ``terms`` combined by "add", "envelope", "absolute" or "srss"."""

    kind: str
    terms: tuple[tuple[float, Recipe], ...] = ()
    name: str = ""

    @cached_property
    def factors(self) -> dict[str, float] | None:
        """On the model's load cases, if it is a plain sum of them."""
        if self.kind == "static":
            return {self.name: 1.0}
        if self.terms and (self.kind != "add" or any(part.factors is None for _, part in self.terms)):
            return None
        total: dict[str, float] = defaultdict(float)
        for factor, part in self.terms:
            for case, share in (part.factors or {}).items():
                total[case] += factor * share
        return None if self.kind == "spectrum" else dict(total)

    @cached_property
    def leaves(self) -> dict[Recipe, None]:
        """The plain sums and the spectra in it."""
        if self.factors is not None or self.kind == "spectrum":
            return {self: None}
        return {leaf: None for _, part in self.terms for leaf in part.leaves}

    def bounds(self, solved: Callable[[Recipe], Response], known: dict[Recipe, Bounds]) -> Bounds:
        """Its greatest and its least, given the result of each of its leaves."""
        if self not in known:
            known[self] = self._bounds(solved, known)
        return known[self]

    def _bounds(self, solved: Callable[[Recipe], Response], known: dict[Recipe, Bounds]) -> Bounds:
        if self.factors is not None:
            return solved(self), solved(self)
        if self.kind == "spectrum":
            return solved(self), Sum([(-1, solved(self))])
        highs = []
        lows = []
        for factor, part in self.terms:
            high, low = part.bounds(solved, known)
            if factor < 0:
                high, low = low, high
            highs.append(Sum([(factor, high)]))
            lows.append(Sum([(factor, low)]))
        if self.kind == "envelope":
            return Extreme(highs, 1), Extreme(lows, -1)
        if self.kind == "add":
            highest = Sum((1, high) for high in highs)
            lowest = Sum((1, low) for low in lows)
            return highest, lowest
        sizes = [Extreme([high, Sum([(-1, low)])], 1) for high, low in zip(highs, lows, strict=True)]
        size = RootOfSquares(sizes) if self.kind == "srss" else Sum((1, each) for each in sizes)
        return size, Sum([(-1, size)])


Bounds = tuple[Response, Response]
