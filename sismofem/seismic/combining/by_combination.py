"""A quantity in every combination of an analysis: its signed part, and the seismic peak that acts either way."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ..._checks import choice
from ..._types import Floats
from ...errors import InputError, Note
from ...fem.results.by_floor import StoreyQuantity
from ...fem.results.response import Quantity, Response
from ...fem.results.states import States
from .combinations import Combination, _as_combinations
from .composite import Composite


class _Stack(Composite):
    def _compose(self, values: list[Floats]) -> Floats:
        return np.array(values)


def _read_once(quantity: Quantity) -> Quantity:
    """The same quantity, for one evaluation. The directions of an earthquake share their modes, and so its values."""
    if isinstance(quantity, StoreyQuantity):
        return quantity
    known: dict[object, Floats] = {}

    def read(states: States) -> Floats:
        likeness = getattr(states, "likeness", None)
        if likeness is None:
            return quantity(states)
        if likeness not in known:
            known[likeness] = quantity(states)
        return known[likeness]

    return read


class Combinations:
    """Those of a seismic analysis, of results by name, or one result alone."""

    def __init__(self, owner: str, subject: Any) -> None:
        results = getattr(subject, "combinations", subject)
        if isinstance(results, Response | Combination):
            results = {str(results.name): results}
        if not isinstance(results, Mapping) or not results:
            raise InputError(
                f"{owner} needs a seismic analysis, a static or spectrum result, or such results by name, "
                f"not a {type(subject).__name__}."
            )
        for name, result in results.items():
            if not isinstance(result, Response | Combination):
                raise InputError(f"{owner}: {name!r} is a {type(result).__name__}; give a result or a combination.")
        listed = [
            result if isinstance(result, Combination) else _as_combinations(name, result)[0]
            for name, result in results.items()
        ]
        self.names, self.situations = list(results), [c.situation for c in listed]
        self._has_earthquake = [c._seismic is not None for c in listed]
        self._earthquakes = [c._seismic for c in listed if c._seismic is not None]
        self._parts = _Stack([*(c._static for c in listed), *self._earthquakes])
        self.structure = self._parts.structure

    def evaluate(self, quantity: Quantity) -> tuple[Floats, Floats]:
        """The signed parts and the peaks, each with a leading entry for each combination."""
        values = self._parts.evaluate(_read_once(quantity))
        signed, of_earthquakes = np.split(values, [len(self.names)])
        peak = np.zeros(signed.shape)
        peak[self._has_earthquake] = of_earthquakes
        return signed, peak

    def peaks(self, quantity: Quantity) -> Floats:
        """The peaks alone, with a leading entry for each combination that has an earthquake."""
        return _Stack(self._earthquakes).evaluate(_read_once(quantity))

    def index(self, name: str | None) -> int:
        """The name may be left out when there is only one."""
        if name is None and len(self.names) == 1:
            return 0
        return self.names.index(choice("combination", str(name), self.names))

    def rows(self, signed: Floats, peak: Floats) -> Iterator[list[Any]]:
        """[combination, extreme, *values]: one row for a signed combination, and two for one with a peak."""
        maximum, minimum = Note("Maximum"), Note("Minimum")
        greatest, least = (signed + peak).tolist(), (signed - peak).tolist()
        peaks = np.count_nonzero(peak, axis=1)
        for name, has_peak, high, low in zip(self.names, peaks, greatest, least, strict=True):
            if has_peak:
                yield [name, maximum, *high]
                yield [name, minimum, *low]
            else:
                yield [name, None, *high]

    def extremes(self, signed: Floats, peak: Floats) -> tuple[Floats, Floats]:
        """The least and the greatest over the combinations, those of service apart."""
        ultimate = [n for n, situation in enumerate(self.situations) if situation != "service"] or slice(None)
        return (signed - peak)[ultimate].min(axis=0), (signed + peak)[ultimate].max(axis=0)
