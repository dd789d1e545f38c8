"""The solid heads, drop panels and ribbed parts of a slab."""

from collections.abc import Iterable, Mapping
from math import cos, radians, sin

import numpy as np
import shapely

from ...._types import Floats
from ...grid import DIGITS, NEAR, Point, Segment
from ...parts.parts import Parts
from ...parts.slabs import Slab

_HEAD = 1 / 6  # A head's reach from its column's axis, over the span that way.
_PAST_COLUMN = 0.3  # m, the least that a head reaches past its column
_ALONG_WALL = 0.5  # m, solid on each side of a wall's centre line
_NARROWEST = 0.3  # m; a narrower strip of ribs, between heads or beside an edge, is cast solid


def slabs_on(parts: Parts, level: int) -> list[Slab]:
    """They never overlap, since each replaced the earlier ones when it was given."""
    return [slab for slab in parts.slabs if level in slab.storeys]


def tidy(shape: shapely.Geometry) -> shapely.Geometry:
    """The areas of a shape on the plan's grid of coordinates, without the slivers that rounding leaves."""
    pieces = shapely.get_parts(shapely.get_parts(shapely.set_precision(shape, 10.0**-DIGITS)))
    kept = [shapely.set_precision(piece, 0) for piece in pieces if piece.area > NEAR * piece.length]
    return kept[0] if len(kept) == 1 else shapely.MultiPolygon(kept)


def zones_of(slab: Slab, columns: Mapping[Point, shapely.Polygon], walls: Iterable[Segment]) -> list[Slab]:
    """The parts of a slab that are meshed apart, given the footprints of the columns and the walls under it."""
    return sections_of(slab, columns, walls) if slab.kind == "meshed" else [slab]


def sections_of(slab: Slab, columns: Mapping[Point, shapely.Polygon], walls: Iterable[Segment]) -> list[Slab]:
    """A slab as parts that each have one section throughout."""
    if slab.heads == 0 and slab.drops is None:
        return [slab]
    c, s = cos(radians(slab.angle)), sin(radians(slab.angle))
    axes = np.array([[c, s], [-s, c]])
    under = {point: shape for point, shape in columns.items() if shapely.dwithin(shape, slab.shape, NEAR)}
    centres, footprints = np.reshape(list(under), (-1, 2)), list(under.values())
    plain = slab._replace(heads=0.0, drops=None)
    zones, rest = [], slab.shape
    if slab.drops:
        panels = _boxes(centres, np.full((len(centres), 4), slab.drops.side / 2), axes)
        dropped = tidy(_clipped(panels, footprints, slab.shape))
        zones.append(plain._replace(shape=dropped, thickness=slab.drops.thickness, ribs=None))
        rest = tidy(rest - dropped)
    if slab.heads != 0:
        lines = [line for line in map(shapely.LineString, walls) if shapely.dwithin(line, slab.shape, NEAR)]
        bands = [line.buffer(_ALONG_WALL, cap_style="square") for line in lines]
        reach = _reach(centres, footprints, lines, axes) if slab.heads is None else slab.heads / 2
        heads = _boxes(centres, np.broadcast_to(reach, (len(centres), 4)), axes)
        ribbed = rest - _clipped([*heads, *bands], [*footprints, *lines], slab.shape)
        opened = ribbed.buffer(-_NARROWEST / 2, join_style="mitre").buffer(_NARROWEST / 2, join_style="mitre")
        ribbed = tidy(ribbed - tidy(ribbed - opened))
        zones.append(plain._replace(shape=tidy(rest - ribbed), ribs=None))
        rest = ribbed
    return [zone for zone in (plain._replace(shape=rest), *zones) if not zone.shape.is_empty]


def _reach(centres: Floats, footprints: list[shapely.Polygon], walls: list[shapely.LineString], axes: Floats) -> Floats:
    """(columns, 4): how far each head goes along +1, +2, -1 and -2, from the span to the next column or wall."""
    ways = np.vstack([axes, -axes])
    reach = np.zeros((len(centres), 4))
    for number, (centre, footprint) in enumerate(zip(centres, footprints, strict=True)):
        to_walls = shapely.shortest_line(shapely.Point(centre), walls)
        on_walls = shapely.get_coordinates(to_walls)[1::2]
        supports = np.vstack([centres, on_walls])
        spans = _spans(supports - centre, ways)
        corners = shapely.get_coordinates(footprint) - centre
        faces = (corners @ ways.T).max(axis=0)
        reach[number] = np.maximum(_HEAD * spans, faces + _PAST_COLUMN)
    return np.ceil(reach * 10 - 1e-4) / 10


def _spans(offsets: Floats, ways: Floats) -> Floats:
    """(4,): along each way from a column, to the nearest support that faces it, of those at these ``offsets``."""
    ahead = offsets @ ways.T
    distances = np.hypot(*offsets.T)
    is_facing = (ahead > 1) & (ahead > 0.8 * distances[:, None])
    spans = np.where(is_facing, ahead, np.inf).min(axis=0)
    # Towards an edge or a cantilever, as far as on the other side, or else as the shortest span.
    opposite = np.roll(spans, 2)
    spans = np.where(np.isinf(spans), opposite, spans)
    shortest = spans.min()
    spans[np.isinf(spans)] = shortest if np.isfinite(shortest) else 0
    return spans


def _boxes(centres: Floats, reach: Floats, axes: Floats) -> list[shapely.Polygon]:
    corners = np.stack([reach[:, [0, 2, 2, 0]] * [1, -1, -1, 1], reach[:, [1, 1, 3, 3]] * [1, 1, -1, -1]], axis=2)
    return [shapely.Polygon(ring) for ring in centres[:, None] + corners @ axes]


def _clipped(shapes: list[shapely.Polygon], cores: list[shapely.Geometry], slab: shapely.Geometry) -> shapely.Geometry:
    """The parts of the shapes within the slab, but for those that a hole cuts off from their own column or wall."""
    pieces, owner = shapely.get_parts(shapely.intersection(np.array(shapes, object), slab), return_index=True)
    kept = shapely.dwithin(pieces, np.array(cores, object)[owner], NEAR) & (shapely.area(pieces) > 0)
    return shapely.union_all(pieces[kept])
