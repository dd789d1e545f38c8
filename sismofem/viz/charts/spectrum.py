"""A spectrum with the modes on it."""

from collections.abc import Callable

import numpy as np

from ..._checks import instance, positive
from ..._types import Floats
from ...codes.spectrum import TableSpectrum, ordinates
from ...solvers.linear.modes import Modes
from ..language import Language
from .graph import BLUE, GREEN, GREY, ORANGE, Bubbles, Curve, Graph, Panel, Style

Spectrum = Callable[[float], float]


def spectrum(words: Language, site: Spectrum, modes: Modes | None = None, *, longest: float | None = None) -> Graph:
    """Each mode's mark has an area in proportion to its effective mass, and the colour of its main direction."""
    own = np.zeros(0) if modes is None else instance("plot: modes", modes, Modes).periods
    if longest is None:
        longest = 4.0 if modes is None else max(2.0, 1.3 * own[0])
    periods = np.linspace(0, positive("plot: longest", longest), 801)
    if isinstance(site, TableSpectrum):  # It has no values beyond its table.
        first_and_last = site.periods[[0, -1]]
        within_table = periods.clip(*first_and_last)
        periods = np.union1d(site.periods, within_table)
    line = Curve(periods, ordinates(site, periods), Style("#26323d"), words.say("Spectrum"))
    panel = Panel(words.say("Period (s)"), [line], right=longest)
    if modes is not None:
        _add_modes(words, panel, modes, ordinates(site, own), crowded=0.03 * longest)
    return Graph(words.say("Spectrum"), words.say("Pseudo-acceleration (m/s²)"), [panel])


def _add_modes(words: Language, panel: Panel, modes: Modes, heights: Floats, crowded: float) -> None:
    """Heavy modes are numbered. Those whose periods are nearer than ``crowded`` share a text."""
    periods = modes.periods
    ratios = modes.mass_ratios[:, [0, 1, 5, 2]]
    shown = modes.natural | ~modes.natural.any()  # Ritz vectors among eigenmodes have no period to mark.
    directions = (("X", BLUE), ("Y", ORANGE), ("RZ", GREEN), ("Z", GREY))
    main_direction = ratios.argmax(axis=1)
    for slot, (axis, colour) in enumerate(directions):
        main = shown & (main_direction == slot)
        if main.any():
            label = words.say("Modes in {axis}", axis=axis)
            areas = 14 + 200 * ratios[main, slot]
            panel.bubbles.append(Bubbles(periods[main], heights[main], areas, colour, label))

    largest_in_plan = ratios[:, :3].max(axis=1)
    heavy = np.flatnonzero(shown & (largest_in_plan >= 0.1))
    spacings = -np.diff(periods[heavy])
    gaps = np.flatnonzero(spacings > crowded)
    groups = np.split(heavy, gaps + 1) if len(heavy) else ()
    for group in groups:
        mode_numbers = ", ".join(map(str, group + 1))
        panel.remarks.append((periods[group].mean(), heights[group].min(), mode_numbers))
