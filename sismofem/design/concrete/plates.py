"""The layers of bars that a slab, a wall or a footing may have."""

from collections.abc import Iterable
from functools import cache
from math import pi
from typing import Any, NamedTuple

import numpy as np

from ..._notes.note import Restated
from ...codes.en1992.shear import shear_strength_without_stirrups
from ...errors import Note
from ..basis.settings import STEEL_DENSITY, Settings, clear_gap

STOCK = 12.0  # m, the length in which bars are sold
_LADDER = {0.20: 0.0, 0.15: 0.012, 0.125: 0.016, 0.10: 0.016}  # a spacing, and the diameter that first takes it


class Bars(NamedTuple):
    """A layer of parallel bars."""

    diameter: float
    spacing: float

    @property
    def area(self) -> float:
        """m² a metre."""
        return pi / 4 * self.diameter**2 / self.spacing

    @property
    def weight(self) -> float:
        """kg a m², without laps."""
        return self.area * STEEL_DENSITY

    @property
    def text(self) -> Note:
        """Shown as Ø10/200. A program that reads a schedule's cell gets its spacing in metres, as Ø10/0.2."""
        diameter = round(1e3 * self.diameter)
        shown = Note("Ø{mm:g}/{spacing:.0f}", mm=diameter, spacing=1e3 * self.spacing)
        return Restated(shown, former=f"Ø{diameter}/{self.spacing:.3g}")


def counted(number: int, diameter: float) -> Note:
    return Note("{number} Ø{mm:g}", number=int(number), mm=round(1e3 * diameter))


def on_sale(settings: Settings, thinnest: float = 0.0, thickest: float = 1.0) -> tuple[float, ...]:
    """The diameters of bars and hoops within a range; failing that, the nearest."""
    sizes = sorted({*settings.hoops, *settings.bars})
    within = tuple(size for size in sizes if thinnest - 1e-9 <= size <= thickest + 1e-9)
    return within or (min(sizes, key=lambda size: abs(size - thinnest)),)


@cache
def layers(diameters: tuple[float, ...], spacings: tuple[float, ...]) -> tuple[Bars, ...]:
    """Those that leave room for the concrete, from the lightest. Each bar counts a little for its placing."""
    fitting = (Bars(d, s) for d in diameters for s in spacings if s - d >= clear_gap(d))
    return tuple(sorted(fitting, key=lambda bars: bars.area + 5e-6 / bars.spacing))


@cache
def ladder(diameters: tuple[float, ...], widest: float = 0.20) -> tuple[Bars, ...]:
    """Layers that never get thinner or further apart as they get heavier, so that neighbours lap neatly."""
    steps, spacings = [], [spacing for spacing in _LADDER if spacing <= max(widest, 0.10) + 1e-9]
    for size in diameters:
        steps.append(Bars(size, spacings[0]))
        while len(spacings) > 1 and (size >= _LADDER[spacings[1]] - 1e-9 or size == diameters[-1]):
            spacings.pop(0)
            steps.append(Bars(size, spacings[0]))
    return tuple(steps)


def lightest(need: float, choices: Iterable[Bars]) -> Bars:
    """The first that gives ``need``; if none does, the heaviest, which its check then fails."""
    choices = tuple(choices)
    return next((bars for bars in choices if bars.area >= need), None) or max(choices, key=lambda bars: bars.area)


def with_laps(settings: Settings, diameter: float, length: Any) -> Any:
    """The length of bar in a run, with a lap for each length of stock."""
    return length * (1 + 1.5 * settings.anchorage(diameter) / STOCK * (length > STOCK))


def shear_strength(settings: Settings, d: Any, ratio: Any, seismic: Any = False) -> Any:
    """vRd,c in kPa, without links or axial force, for a ``ratio`` of tension steel."""
    return shear_strength_without_stirrups(d, np.maximum(ratio, 0), settings.fck, settings.gamma_c(seismic))


def rounded_up(value: Any, step: float = 0.05) -> Any:
    return np.round(np.ceil(np.asarray(value) / step - 1e-9) * step, 6)[()]


def rounded_down(value: Any, step: float = 0.025) -> Any:
    return np.round(np.maximum(np.floor(np.asarray(value) / step + 1e-9), 1) * step, 6)[()]
