"""Whether the solids fit: clear of each other, of the members of the model, and of the property line."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator
from itertools import compress

import shapely

from ....errors import Note
from ..site import Obstacle, Site
from ..solids import ONE_LEVEL, Beam, Cap, Scheme, Solid
from . import rules
from .inequality import Inequality

TOLERANCE = 0.01  # m²
STEEPEST_STEP = 0.5  # between the undersides of two footings, so that the upper one does not load the lower one's bank
PROPERTY_LINE = Note("Property line")


def _worst_overlap(
    site: Site, shape: shapely.Geometry, scheme: Scheme, own: Container[Solid], members: Iterable[Obstacle] = ()
) -> Inequality:
    """With the land past the property line, with some ``members``, and with any solid but its ``own``."""
    others = [(each.name, each.shape) for each in members]
    others.append((PROPERTY_LINE, site.neighbours))
    touched = shapely.intersects(shape, [solid.shape for solid in scheme.solids])
    for solid in compress(scheme.solids, touched):
        if solid not in own:
            others.append((scheme.name_of(solid), solid.shape))
    area, name = max((shape.intersection(other).area, name) for name, other in others)
    return Inequality(rules.CLASH, area, TOLERANCE, where=name if area > TOLERANCE else "")


def room_for_solid(site: Site, scheme: Scheme, solid: Solid) -> Iterator[Inequality]:
    """One footing over another clashes at any level, since it would stand on the other's backfill."""
    members = site.obstacles(solid.feet, solid.level, solid.underside - solid.fill)
    yield _worst_overlap(site, solid.shape, scheme, [solid], members)
    for lower, step, gap in steps_down(solid, scheme.solids):
        terms = {"gap": gap, "fill": solid.fill}
        allowed = STEEPEST_STEP * gap + solid.fill
        yield Inequality(rules.STEP, step, allowed, allowed > 0, terms, scheme.name_of(lower))


def steps_down(solid: Solid, others: Iterable[Solid]) -> Iterator[tuple[Solid, float, float]]:
    """Each lower neighbour, with the drop from this underside to its base, and the gap between them in plan."""
    for other in () if isinstance(solid, Cap) else others:
        drop = _level_near(solid, other) - _level_near(other, solid)
        if drop > ONE_LEVEL:
            step, gap = drop - solid.depth + other.depth + other.fill, solid.shape.distance(other.shape)
            if step > STEEPEST_STEP * gap:
                yield other, round(step, 4), round(gap, 4)


def _level_near(solid: Solid, other: Solid) -> float:
    """A footing follows a wall that steps."""
    if not solid.steps:
        return solid.level
    seats = [seat for foot in solid.feet for seat in foot.seats]
    return float(min(seats, key=lambda seat: (round(seat.footprint.distance(other.shape), 3), seat.point[2])).point[2])


def room_for_beam(site: Site, scheme: Scheme, beam: Beam) -> Inequality:
    return _worst_overlap(site, beam.shape, scheme, [scheme.solids[end] for end in beam.ends])
