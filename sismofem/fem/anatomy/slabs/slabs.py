"""All the slabs of a building: those of shells, and those that it has only as diaphragms."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import shapely

from ..outlines import deck_shape
from ..thresholds import FLAT, ONE_LEVEL
from .contacts import Contacts
from .diaphragms import Diaphragms, find_diaphragms
from .known import Known
from .planes import find_slabs
from .slab import RAFT, Slab


class _Pour(NamedTuple):
    """A part of a level floor that has one section."""

    z: float
    shape: shapely.Geometry  # in plan
    concrete: float  # m³ a m²

    def area_within(self, shape: shapely.Geometry) -> float:
        """Most members lie wholly in a floor or clear of it, which is quicker to tell than their overlap."""
        shapely.prepare(self.shape)
        if self.shape.covers(shape):
            return float(shape.area)
        return float(self.shape.intersection(shape).area) if self.shape.intersects(shape) else 0.0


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
        """The m³ of level floors in a prism about ``z``. Slabs count it, so a member there must not count it again.

        ``shape`` is in plan, about the plan's origin. A prism shallower than the slab is taken to be solid already.
        """
        pours = [pour for pour in self._pours if abs(pour.z - z) < depth / 2 + ONE_LEVEL]
        return float(sum(min(pour.concrete, depth) * pour.area_within(shape) for pour in pours))

    @cached_property
    def _pours(self) -> list[_Pour]:
        return [*self._decks(), *(pour for slab in self.each for pour in _of_shells(slab))]

    def _decks(self) -> Iterator[_Pour]:
        for deck in self._anatomy.structure.data.decks:
            shape = shapely.make_valid(deck_shape(deck, self._anatomy.origin))
            if deck.volume and shape.area:
                yield _Pour(deck.z, shape, deck.volume / shape.area)


def _of_shells(slab: Slab) -> Iterator[_Pour]:
    if abs(slab.axes[2, :2]).max() > FLAT:
        return
    z = float(slab.structure.coordinates[slab.nodes, 2].mean())
    for number, (build, zone) in enumerate(zip(slab.builds, slab.zones, strict=True)):
        if slab.real[slab.build == number].any():
            in_plan = shapely.transform(zone, lambda places: slab.in_plan(places) - slab.origin[:2])
            yield _Pour(z, in_plan, build.volume)
