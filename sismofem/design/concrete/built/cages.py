"""Which ``Detailing`` each frame has: one for all, one for each group, those of a design, or the model's own."""

from collections.abc import Callable, Mapping
from functools import cache
from inspect import signature
from math import dist
from typing import Any

import numpy as np
import shapely

from ...._checks import choice, identifier, instance, listing
from ....errors import InputError, Note
from ....fem.data import Frame, ModelData
from ....materials.detailing import Detailing
from ....materials.reinforced.cage import Cage
from ....materials.section import Section

_CONCRETE = 3e6, 80e6  # the range of its modulus, kPa


def is_concrete(frame: Frame) -> bool:
    """Steel, masonry, stand-ins for rigid parts and plain bars are not."""
    if frame.material.kind not in (None, "concrete"):
        return False
    return _CONCRETE[0] <= frame.material.E <= _CONCRETE[1] and frame.section.Iy > 0 and frame.section.Iz > 0


class Cages:
    def __init__(self, data: ModelData, given: Any) -> None:
        self._data, self.notes = data, list[Note]()
        self.by_place = callable(getattr(given, "detailing", None))  # A design knows where its laps are.
        self.designed = self.by_place and hasattr(given, "analysis")
        self._given = _designed(given) if self.by_place else _listed(data, given)
        self._stated = _stated(data)
        self._made: dict[tuple[Section, Detailing, bool], Cage] = {}

    def _find(self, frame: int, at: float) -> Detailing | None:
        """What the user gives goes before the model's own bars."""
        given = self._given(frame, at)
        if given is not None or frame not in self._stated:
            return given
        middle, at_i, at_j = self._stated[frame]
        return at_i if at <= middle else at_j

    def doubts(self) -> list[Note]:
        """Of the model's own bars, where they are used and their stirrups were assumed."""
        guessed = [bars for bars in self._data.bars if bars.frames and not bars.stirrups_given]
        used = [bars for bars in guessed if self._given(bars.frames[0], 0.5) is None]
        if not used:
            return []
        note = Note(
            "The file does not hold the stirrups of {frames}, so light ones are assumed: {diameter:g} mm at "
            "{spacing:g} mm. Give the real ones in a Detailing.",
            frames=listing((self._data.name_of("frame", bars.frames[0]) for bars in used), 4),
            diameter=1000 * used[0].at_i.hoop,
            spacing=1000 * used[0].at_i.spacing,
        )
        return [note]

    def has(self, frame: int) -> bool:
        return self._find(frame, 0.5) is not None

    def at(self, frame: int, at: float, *, wall: bool, lapped: bool) -> Cage:
        """Equal cages are one object."""
        section, detailing = self._data.frames[frame].section, self._find(frame, at)
        assert detailing is not None
        if detailing.lap and not lapped and not self.by_place:
            detailing = detailing.replace(lap=0.0)
        key = section, detailing, wall
        if key not in self._made:
            self._made[key] = self._fitted(frame, Cage(section, detailing, wall=wall))
        return self._made[key]

    def _fitted(self, frame: int, cage: Cage) -> Cage:
        name, (y, z, _), shape = self._data.name_of("frame", frame), cage.bars, cage.shape
        width, depth = shape.extent
        if not shapely.contains_xy(shape.polygon, y, z).all():
            raise InputError(
                f"as_built: some bars lie outside the {width:g} × {depth:g} m section of {name}. Measure them from the "
                "centroid, with y along its width and z along its depth; for several sections give {group: Detailing}."
            )
        if 2 * cage.detailing.cover >= shape.thickness:
            raise InputError(f"as_built: a cover of {cage.detailing.cover:g} m fills the section of {name}; reduce it.")
        if np.ptp(cage.bars[int(depth >= width)]) < max(width, depth) / 2:
            note = Note("The bars of {member} span under half of its section; check its Detailing.", member=name)
            self.notes.append(note)
        return cage


def _stated(data: ModelData) -> dict[int, tuple[float, Detailing, Detailing]]:
    """By frame: where its member's middle is, as a fraction of the frame, and the bars before and after that."""
    found = {}
    for bars in data.bars:
        lengths = [dist(data.nodes[data.frames[n].i], data.nodes[data.frames[n].j]) for n in bars.frames]
        to_middle = sum(lengths) / 2
        for frame, length in zip(bars.frames, lengths, strict=True):
            found[frame] = to_middle / length, bars.at_i, bars.at_j
            to_middle -= length
    return found


def _listed(data: ModelData, given: Any) -> Callable[[int, float], Detailing | None]:
    @cache
    def made(cage: Any, section: Section) -> Detailing:
        return instance("as_built: a cage", cage(section) if callable(cage) else cage, Detailing)

    if isinstance(given, Detailing) or callable(given):
        return lambda frame, at: made(given, data.frames[frame].section)
    if data.bars and (hasattr(given, "model") or hasattr(given, "freeze")):  # The model was given alone.
        return lambda frame, at: None
    if not isinstance(given, Mapping) or not given:
        raise InputError(f"as_built: give a Detailing, {{group: Detailing}} or a design, not {given!r:.40}.")
    found: dict[int, Any] = {}
    for key, detailing in given.items():  # Later entries override earlier ones.
        if isinstance(key, str):
            frames = data.groups[choice("group", key, data.groups)].frames
            if not frames:
                raise InputError(f"as_built: group {key!r} has no frames. A meshed wall stays elastic; leave it out.")
        else:
            frames = tuple(identifier("frame", n, len(data.frames)) for n in (key if isinstance(key, tuple) else [key]))
        found |= dict.fromkeys(frames, detailing)
        if not callable(detailing):
            instance(f"as_built: the cage of {key!r}", detailing, Detailing)
    return lambda frame, at: made(found[frame], data.frames[frame].section) if frame in found else None


def _designed(design: Any) -> Callable[[int, float], Detailing | None]:
    """With mean strengths, as EN 1998-1, 4.3.3.4.1, asks of a nonlinear analysis."""
    options = {"mean": True} if "mean" in signature(design.detailing).parameters else {}

    @cache
    def find(frame: int, at: float) -> Detailing | None:
        try:
            return design.detailing(frame, at=at, **options)
        except InputError:  # It was not designed.
            return None

    return find
