"""Plans and sections as Matplotlib figures, for the ``.plot`` methods."""

from collections.abc import Iterable, Mapping, Sequence
from math import inf
from typing import Any

import numpy as np

from ..._checks import choice
from ..._types import Floats
from ...design.basis.layout import Layout
from ...design.basis.part import Drawing
from ...design.result import Design
from ...errors import InputError
from ...fem.structure import Structure, freeze
from ..paper.picture import PAGE_WIDTH, Picture, paged
from ..plans.floor_plans import FloorPlans, utilisations
from ..plans.layouts import layout_pictures
from ..plans.sections import section_pictures
from ..plans.setting_out import grid_of
from ..plans.storeys import GROUND, Storey
from ..plans.values import Values
from ..scenes.model import by_element
from .chart import Chart

MOST_SECTIONS = 60


def floor_plan(
    chart: Chart,
    model: Any,
    storey: int | str | Sequence[str],
    loads: str | Mapping[str, float] | bool = True,
    frame_values: Any = None,
    label: str = "Value",
    limits: tuple[float, float] | None = None,
) -> None:
    """``storey`` may list several that are alike. Members then show their largest value among them."""
    structure = freeze(model)
    plans = FloorPlans(chart.language, structure)
    storeys = _storeys(plans, storey)
    values = by_element("frame", frame_values, len(structure.frames))
    loadings = plans.loadings(storeys[0], _cases(structure, loads))
    loadings = {name: loading for name, loading in loadings.items() if loading.total or loads is not True}
    if values is None:
        pictures = _headed(list(plans.layouts(storeys[:1])))
    else:
        pictures = [plans.coloured(storeys, Values(values, np.full(len(structure.shells), np.nan), label, limits))]
    _paint(chart, plans.title(storeys), [*pictures, *plans.load_panels(storeys[0], loadings)])


def utilisation_plan(chart: Chart, design: Design, storey: int | str | Sequence[str] | None = None) -> None:
    """Of one storey or of several that are alike; by default the lowest above ground."""
    floors, plans = design.structure.floors, FloorPlans(chart.language, design.structure)
    if storey is None and len(floors):
        storey = floors.names[int(floors.basement.argmin())]
    storeys = _storeys(plans, storey)
    _paint(chart, plans.title(storeys), [plans.coloured(storeys, utilisations(design))])


def layout_plan(chart: Chart, structure: Structure, layout: Layout) -> None:
    pictures = layout_pictures(chart.language, grid_of(structure), layout)
    _paint(chart, chart.language.text(layout.title), _headed(pictures), abreast=min(len(pictures), 2))


def sections(chart: Chart, drawings: Sequence[Drawing]) -> None:
    if not drawings:
        raise InputError("plot: there are no sections to draw here.")
    shown, say = drawings[:MOST_SECTIONS], chart.language.say
    title = say("Sections")
    if len(shown) < len(drawings):
        title = say("The first {shown} of {total} sections", shown=len(shown), total=len(drawings))
    _paint(chart, title, section_pictures(chart.language, shown))


def _storeys(plans: FloorPlans, asked: Any) -> list[Storey]:
    if not len(plans.structure.floors):
        raise InputError("plot_plan: the model has no storeys; declare them with add_storey.")
    known = {storey.name: storey for storey in plans.storeys if storey.level != GROUND}
    names = asked if isinstance(asked, list | tuple) else [asked]
    return [known[choice("storey", str(name), known)] for name in names]


def _cases(structure: Structure, loads: str | Mapping[str, float] | bool) -> dict[str, Floats]:
    if isinstance(loads, bool):
        return {case: structure.loads.factors(case) for case in structure.cases if loads}
    name = " + ".join(f"{f:g} {case}" for case, f in loads.items()) if isinstance(loads, Mapping) else loads
    return {name: structure.loads.factors(loads)}


def _headed(pictures: list[Picture]) -> list[Picture]:
    return [picture.headed() for picture in pictures] if pictures[1:] else pictures


def _paint(chart: Chart, title: str, pictures: Iterable[Picture], abreast: int = 1) -> None:
    (page,) = paged(pictures, width=abreast * (PAGE_WIDTH + 4), height=inf)
    page.title = title
    chart.draw(page)
