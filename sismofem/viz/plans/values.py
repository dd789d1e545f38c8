"""The plan of a storey with its members coloured by a value, such as their utilisation."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from ..._types import Floats
from ...fem.anatomy.declared import BRACE, COLUMN
from ..paper.labels import Label
from ..paper.picture import RED, KeyEntry, Pen
from .members import THIN, draw_floor, draw_solids, label_solids
from .storeys import BEAM, WALL, Solid, Storey
from .view import View

# From light to dark, so that they keep their order in black and white.
_RAMP = ("#f4f8d0", "#c5e3a6", "#7cc6b0", "#3f9bbd", "#2a62a8")
_PAST_THE_LIMIT = "#8c1020"


class Values(NamedTuple):
    """To colour members by. A member with no finite value stays pale."""

    frames: Floats
    shells: Floats
    label: str
    limits: tuple[float, float] | None = None  # A value over the upper one stands out.
    form: str = ".3g"

    def of(self, solid: Solid) -> float:
        """The largest in size."""
        own = [*self.frames[list(solid.frames)].tolist(), *self.shells[list(solid.shells)].tolist()]
        return max((value for value in own if np.isfinite(value)), key=abs, default=np.nan)


def paint_values(view: View, storeys: Sequence[Storey], values: Values) -> None:
    """Of several storeys that are alike, each place shows its largest value."""
    draw_floor(view, storeys[0], slabs=False)
    draw_solids(view, storeys[0], faint=True)
    largest = _largest(storeys, values)
    if not largest:
        return
    solids = [solid for solid, _ in largest]
    shown = np.array([value for _, value in largest])
    low, high = values.limits or (shown.min(), shown.max())
    steps = np.linspace(low, high, len(_RAMP) + 1)
    is_over = shown > high + 1e-6 * abs(high)
    grades = np.searchsorted(steps[1:-1], shown)
    colours = np.where(is_over, _PAST_THE_LIMIT, np.array(_RAMP)[grades])
    _colour(view, solids, colours.tolist())

    # Those over the limit are written first, and are never left out.
    over: list[Label | None] = [None] * len(solids)
    within: list[Label | None] = [None] * len(solids)
    for number, value in enumerate(shown.tolist()):
        text = view.number(value, values.form)
        if is_over[number]:
            over[number] = Label([f"{text} !"], bold=True, colour=RED)
        else:
            within[number] = Label([text])
    label_solids(view, solids, over)
    label_solids(view, solids, within, needed=False)

    bounds = [view.number(step, ".3g") for step in steps]
    key: list[KeyEntry] = []
    for grade, colour in enumerate(_RAMP):
        key.append((f"{bounds[grade]} – {bounds[grade + 1]}", THIN, colour))
    if values.limits:
        key.append((f"> {bounds[-1]}", THIN, _PAST_THE_LIMIT))
    view.picture.write_below(view.words.text(values.label), bold=True)
    view.picture.key_below(key)


def _largest(storeys: Sequence[Storey], values: Values) -> list[tuple[Solid, float]]:
    by_place: dict[bytes, tuple[Solid, float]] = {}
    for storey in storeys:
        for place, solid in zip(storey.places, storey.solids, strict=True):
            value = values.of(solid)
            if np.isnan(value):
                continue
            if place not in by_place or abs(value) > abs(by_place[place][1]):
                by_place[place] = solid, value
    return list(by_place.values())


def _colour(view: View, solids: list[Solid], colours: list[str]) -> None:
    shapes = defaultdict(list)
    for solid, colour in zip(solids, colours, strict=True):
        shapes[solid.kind, colour].append(solid.shape)
    for kind, colour in product((BEAM, WALL, BRACE, COLUMN), (*_RAMP, _PAST_THE_LIMIT)):
        if kind == BRACE:
            view.draw(shapes[kind, colour], Pen(colour, 0.7))
        else:
            view.draw(shapes[kind, colour], THIN, colour)
