"""All the slabs of a building: those of shells, and those that it has only as diaphragms."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from math import hypot
from typing import NamedTuple

import numpy as np
import shapely

from ...._types import Floats
from ...data import Deck
from ..outlines import deck_shape
from ..thresholds import FLAT, ONE_LEVEL
from .contacts import Contacts
from .diaphragms import Diaphragms, find_diaphragms
from .known import Known
from .planes import find_slabs
from .slab import RAFT, Slab


class _Pour(NamedTuple):
    """A part of a floor that has one section."""

    z: float  # over the plan's origin, if its plane went on that far
    slopes: tuple[float, float]
    shape: shapely.Geometry  # in plan
    concrete: float  # m³ a m² of plan

    def area_within(self, shape: shapely.Geometry, z: float, reach: float) -> float:
        """In plan. It is zero if the pour passes there further than ``reach`` from ``z``."""
        is_level = not any(self.slopes)
        if is_level and abs(self.z - z) >= reach:
            return 0.0
        # Most members lie wholly in a floor or clear of it, which is quicker to tell than their overlap.
        shapely.prepare(self.shape)
        if not self.shape.intersects(shape):
            return 0.0
        shared = shape if self.shape.covers(shape) else self.shape.intersection(shape)
        if is_level or not shared.area:
            return float(shared.area)
        z_there = self.z + np.dot(self.slopes, shared.centroid.coords[0])
        return float(shared.area) if abs(z_there - z) < reach else 0.0


class Slabs:
    def __init__(self, anatomy: Known) -> None:
        self._anatomy = anatomy

    @cached_property
    def each(self) -> list[Slab]:
        """The floors, stairs and rafts of concrete shells, with their supports."""
        slabs = find_slabs(self._anatomy)
        if slabs:
            contacts = Contacts(self._anatomy)
            alike: dict[object, Slab] = {}
            for slab in slabs:
                slab.supports = contacts.of(slab)
                first = alike.setdefault(slab.likeness, slab)
                slab.zones, slab.outline = first.zones, first.outline
        return slabs

    @property
    def rafts(self) -> list[Slab]:
        return [slab for slab in self.each if slab.kind == RAFT]

    @cached_property
    def diaphragms(self) -> Diaphragms:
        return find_diaphragms(self._anatomy)

    def concrete_within(self, shape: shapely.Geometry, z: float, depth: float) -> float:
        """The m³ of floors in a prism about ``z``. Slabs count it, so a member there must not count it again.

        ``shape`` is in plan, about the plan's origin. A prism shallower than the slab is taken to be solid already.
        """
        reach = depth / 2 + ONE_LEVEL
        return float(sum(min(pour.concrete, depth) * pour.area_within(shape, z, reach) for pour in self._pours))

    @cached_property
    def _pours(self) -> list[_Pour]:
        origin, decks = self._anatomy.origin, self._anatomy.structure.data.decks
        of_decks = [pour for deck in decks for pour in _of_deck(deck, origin)]
        return [*of_decks, *(pour for slab in self.each for pour in _of_shells(slab))]


def _of_deck(deck: Deck, origin: Floats) -> Iterator[_Pour]:
    """Its solid parts, and then the rest, which has what is left of its volume."""
    rest = shapely.make_valid(deck_shape(deck, origin))
    if not (deck.volume and rest.area):
        return
    along_x, along_y = deck.slopes
    z = deck.z - along_x * rest.centroid.x - along_y * rest.centroid.y
    volume_left = deck.volume
    for part in deck.solid_parts:
        shape = shapely.make_valid(deck_shape(part, origin))
        concrete = part.thickness * hypot(1, along_x, along_y)
        yield _Pour(z, (along_x, along_y), shape, concrete)
        rest = rest.difference(shape)
        volume_left -= concrete * shape.area
    if rest.area:
        yield _Pour(z, (along_x, along_y), rest, max(volume_left, 0.0) / rest.area)


def _of_shells(slab: Slab) -> Iterator[_Pour]:
    normal = slab.axes[2]
    is_level = abs(normal[:2]).max() <= FLAT
    slopes = np.zeros(2) if is_level else -normal[:2] / normal[2]
    middle = slab.structure.coordinates[slab.nodes].mean(axis=0)
    z = float(middle[2] - slopes @ (middle[:2] - slab.origin[:2]))
    for number, (build, zone) in enumerate(zip(slab.builds, slab.zones, strict=True)):
        if slab.real[slab.build == number].any():
            in_plan = shapely.transform(zone, lambda places: slab.in_plan(places) - slab.origin[:2])
            yield _Pour(z, (slopes[0], slopes[1]), in_plan, build.volume / abs(normal[2]))
