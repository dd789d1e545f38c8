"""What the report and the storey chart read from a code analysis."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Protocol, runtime_checkable

import numpy as np

from ..._table import Table
from ...solvers.linear.modes import Modes
from ..language import Language
from .graph import COLOURS, DASHES, LIMIT_LINE, Curve, Graph, Panel, Style, by_storey, by_tower, storey_levels
from .spectrum import spectrum


@runtime_checkable
class Analysis(Protocol):
    modes: Modes

    @property
    def site(self) -> Callable[[float], float]: ...

    @property
    def assumptions(self) -> Sequence[str]: ...

    @property
    def warnings(self) -> Sequence[str]: ...

    def storey_tables(self) -> list[Table]: ...

    def check_tables(self) -> list[Table]:
        """A row is one check; it fails when its column "Met" is False."""

    def profiles(self) -> Mapping[str, Mapping[str, tuple[Any, Any]]]:
        """{axis label with its unit: {direction: (a value for each floor, their limits or None)}}."""


def storey_profiles(words: Language, analysis: Analysis) -> Graph:
    floors = analysis.modes.structure.floors
    graph = Graph(words.say("Storey results"), words.say("Elevation (m)"), [], storey_levels(floors))
    has_towers = floors.each.stack.any()  # whose dashes tell them apart
    for label, profiles in analysis.profiles().items():
        panel, steps = Panel(words.text(label)), not label.startswith("Displacement")
        for number, (direction, (values, limits)) in enumerate(profiles.items()):
            name = words.text(direction)
            style = Style(COLOURS[number], dashes=None if has_towers else DASHES[number])
            if len(values) == len(floors.each):
                panel.curves += by_tower(words, floors, values, style, name, steps)
            elif steps:
                panel.curves.append(by_storey(floors, values, style, name))
            else:
                panel.curves.append(Curve(values, floors.elevations, style._replace(marker="o"), name))
            if limits is not None and np.ndim(limits) and len(limits) == len(floors.each):
                panel.curves += by_tower(words, floors, limits, LIMIT_LINE, words.say("Limit"))
            elif limits is not None:
                panel.curves.append(by_storey(floors, limits, LIMIT_LINE, words.say("Limit")))
        graph.panels.append(panel)
    return graph


def site_spectrum(words: Language, analysis: Analysis) -> Graph:
    return spectrum(words, analysis.site, analysis.modes)
