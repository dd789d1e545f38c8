"""The plans of the storeys of one structure, with those that are alike drawn once."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING

import numpy as np

from ..._types import Floats
from ...errors import Note
from ...fem.structure import Structure
from ..language import Language
from ..paper.labels import Label
from ..paper.picture import PAGE_HEIGHT, PAGE_WIDTH, Picture, numbered, paged
from ..storey_runs import in_runs
from .loads import Loading, Loads, paint_loads
from .members import member_labels, paint_dampers, paint_members
from .setting_out import grid_of
from .storeys import DAMPERS, GROUND, Storey, alike, storeys_of
from .tiles import detailed, overview, window_of
from .values import Values, paint_values

if TYPE_CHECKING:
    from ...design.result import Design
    from ...design.retrofit.demands import Device

_HALF_PAGE = PAGE_WIDTH / 2 - 2
_HALF_HEIGHT = PAGE_HEIGHT / 2 - 10  # Its title and its key take the rest.
_SMALL_PLAN = 26.0  # m: the loads of a narrower plan stand two abreast
_MOST_APART = 12  # storeys. Those of a taller building that are alike show the worst of their utilisations.


def utilisations(design: Design) -> Values:
    of_shells = np.full(len(design.structure.shells), np.nan)
    for part in design._parts:
        for member, use in zip(part.ledger.members, part.ledger.utilisation, strict=True):
            of_shells[list(member.shells)] = np.fmax(of_shells[list(member.shells)], use)
    most = 99.0  # A member with no capacity at all must still show.
    of_frames = np.minimum(design.utilisation, most)
    return Values(of_frames, np.minimum(of_shells, most), Note("Utilisation"), limits=(0.0, 1.0), form=".2f")


class FloorPlans:
    def __init__(self, words: Language, structure: Structure) -> None:
        self.words, self.structure = words, structure
        self.grid = grid_of(structure)

    @cached_property
    def storeys(self) -> list[Storey]:
        return storeys_of(self.structure)

    @cached_property
    def drawn(self) -> list[Storey]:
        """Those that have a plan to show, as the storeys of a stick do not."""
        return [storey for storey in self.storeys if storey.outlines or len(set(storey.places)) > 1]

    @cached_property
    def _loads(self) -> Loads:
        return Loads(self.structure)

    def _which(self, storeys: Sequence[Storey]) -> str:
        if storeys[0].level == GROUND:
            return self.words.say("the ground")
        names = [storey.name for storey in storeys]
        if len(names) == 1:
            return self.words.say("storey {storey}", storey=names[0])
        return self.words.say("storeys {storeys}", storeys=in_runs(names, self.structure.floors.names))

    def title(self, storeys: Sequence[Storey]) -> str:
        return self.words.say("Plan of {which}", which=self._which(storeys))

    def _named_frames(self) -> set[int]:
        data, anatomy = self.structure.data, self.structure.anatomy
        named = set(data.names.get("frame", ()))
        if data.description is not None:  # The grid tells the names of a Building's beams.
            named = {frame for frame in named if anatomy.upright[frame]}
        for beam in anatomy.walls.coupling_beams:
            named.update(beam.piece.frames.tolist())
        return named

    def layouts(self, storeys: Sequence[Storey], design: Design | None = None) -> Iterator[Picture]:
        """Members have the names that the model gave them. In a design, all have their names and their marks."""
        marks: dict[int, str] = {}
        parts = () if design is None else design._parts
        for part in parts:
            marks |= part.marks()
        named = self._named_frames() | set(marks)
        labels = {storey: member_labels(self.words, storey, marks, named) for storey in storeys}

        def texts(storey: Storey) -> frozenset[tuple[bytes, tuple[str, ...]]]:
            own: list[Label] = labels[storey]
            return frozenset((place, tuple(label.lines)) for place, label in zip(storey.places, own, strict=True))

        for same in alike(storeys, texts):
            typical = same[0]
            paint = partial(paint_members, grid=self.grid, storeys=same, labels=labels[typical])
            title = self.title(same)
            yield from detailed(self.words, self.grid, typical.shapes, title, paint, chains=3)

    def loads(self) -> Iterator[Picture]:
        """Pages, with a panel for each load case."""
        cases = {case: self.structure.loads.factors(case) for case in self.structure.cases}
        loadings = {storey: self.loadings(storey, cases) for storey in self.drawn}
        for same in alike(self.drawn, lambda storey: tuple(each.likeness for each in loadings[storey].values())):
            acting = {name: loading for name, loading in loadings[same[0]].items() if loading.total}
            title = self.words.say("Loads on {which}", which=self._which(same))
            yield from numbered(self.words, title, paged(self.load_panels(same[0], acting)))

    def loadings(self, storey: Storey, cases: Mapping[str, Floats]) -> dict[str, Loading]:
        return {name: self._loads.on(storey.level, factors) for name, factors in cases.items()}

    def load_panels(self, storey: Storey, loadings: Mapping[str, Loading]) -> Iterator[Picture]:
        window = window_of(self.grid, storey.shapes)
        is_small = np.ptp(window[:, 0]) < _SMALL_PLAN and len(loadings) > 1
        width = _HALF_PAGE if is_small else PAGE_WIDTH
        window += 0.07 * PAGE_WIDTH / width * np.ptp(window, axis=0).max() / 2 * np.array([[-1], [1]])
        for name, loading in loadings.items():
            panel = overview(
                self.words,
                self.grid,
                window,
                partial(paint_loads, storey=storey, loading=loading),
                (width, _HALF_HEIGHT),
            )
            panel.title = self.words.say(
                "{name}: {total:.0f} kN besides the weight of members and shells", name=name, total=loading.total
            )
            yield panel.headed()

    def coloured(self, storeys: Sequence[Storey], values: Values) -> Picture:
        window = window_of(self.grid, [shape for storey in storeys for shape in storey.shapes])
        window += 0.03 * np.ptp(window, axis=0).max() * np.array([[-1], [1]])
        return overview(self.words, self.grid, window, partial(paint_values, storeys=storeys, values=values))

    def utilisation(self, values: Values) -> Iterator[Picture]:
        storeys = self.drawn
        for same in [[storey] for storey in storeys] if len(storeys) <= _MOST_APART else alike(storeys):
            picture = self.coloured(same, values)
            picture.title = self.words.say("Utilisation of {which}", which=self._which(same))
            if same[1:]:
                picture.write_below(self.words.say("Each member shows its worst storey."))
            yield picture

    def dampers(self, fitted: Sequence[Device]) -> Iterator[Picture]:
        texts = {}
        for device in fitted:
            per_mm = device.stiffness / 1e3
            figures = self.words.say("{force:.0f} kN, {k:.0f} kN/mm", force=device.strength, k=per_mm)
            bay = self.words.text(device.bay)
            texts[device.link] = bay, figures

        def devices(storey: Storey) -> tuple[tuple[str, str], ...]:
            links = storey.links.get(DAMPERS, ())
            return tuple(texts[link] for link in links if link in texts)

        with_dampers = filter(devices, self.storeys)
        for same in alike(with_dampers, devices):
            typical = same[0]
            title = self.words.say("Dampers of {which}", which=self._which(same))
            paint = partial(paint_dampers, grid=self.grid, storey=typical, texts=texts)
            yield from detailed(self.words, self.grid, typical.shapes, title, paint)
