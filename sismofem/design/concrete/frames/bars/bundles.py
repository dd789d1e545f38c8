"""Bars that touch in pairs, each of which counts as one notional bar, EN 1992-1-1 8.9."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....._types import Bools, Floats, Ints
from .....codes.en1992 import bundles
from .....materials.detailing import Bar

_TOUCHING = 5e-4  # m between their surfaces
_LAYERS = 0.070  # m: the bars or bundles this near the outermost belong to a face of a beam


class Bundled(NamedTuple):
    """Arrays by bar. One that lies alone is its own partner."""

    y: Floats
    z: Floats
    diameter: Floats
    gaps: Floats  # (bars, bars): between their surfaces
    partner: Ints

    @classmethod
    def of(cls, bars: Sequence[Bar]) -> "Bundled":
        """Three bars that touch would need staggered laps, so they are no bundle here, and are too crowded."""
        y, z, diameter = np.array(bars).T
        between_axes = np.hypot(y - y[:, None], z - z[:, None])
        gaps = between_axes - (diameter + diameter[:, None]) / 2
        touches = np.abs(gaps) < _TOUCHING
        neighbour = touches.argmax(axis=1)
        touches_one = touches.sum(axis=1) == 1
        is_paired = touches_one & touches_one[neighbour] & bundles.may_be_bundled(diameter, diameter[neighbour])
        return cls(y, z, diameter, gaps, np.where(is_paired, neighbour, np.arange(len(y))))

    @property
    def is_paired(self) -> Bools:
        return self.partner != np.arange(len(self.partner))

    @property
    def notional(self) -> Floats:
        """Øn of a bundle, or the diameter of a bar that lies alone."""
        of_pairs = bundles.equivalent_diameter(self.diameter, self.diameter[self.partner])
        return np.where(self.is_paired, of_pairs, self.diameter)

    @property
    def faces(self) -> tuple[Bools, Bools]:
        """Which are the top bars of a beam, and which the bottom ones."""
        level = (self.z + self.z[self.partner]) / 2
        on_top = (level > 0) & (level > level.max() - _LAYERS)
        on_bottom = (level < 0) & (level < level.min() + _LAYERS)
        return on_top, on_bottom
