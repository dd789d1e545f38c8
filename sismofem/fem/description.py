"""What a ``Building`` was told and its mesh no longer shows, kept so that a report can state it. No analysis reads it.

Places are (x, y) on the site, and storeys are named as the model names them.
"""

from __future__ import annotations

from typing import NamedTuple

import shapely

from ..materials.material import Material
from ..materials.ribs import Ribs

Points = tuple[tuple[float, ...], ...]
Names = tuple[str, ...]


class Floor(NamedTuple):
    storeys: Names
    kind: str  # "rigid", "braced" or "meshed"
    rings: tuple[Points, ...]  # its outline, and then each hole
    material: Material | None = None
    thickness: float | None = None
    ribs: Ribs | None = None
    span: float | None = None  # degrees from X; None: two ways
    stiffness: float = 1.0
    angle: float = 0.0  # of the ribs, heads and drop panels
    heads: float | None = 0.0  # their side; None: from the spans
    drops: tuple[float, ...] = ()  # side and whole thickness


class Level(NamedTuple):
    """A part of a floor, or of the foundations, that lies in a plane of its own."""

    storey: str
    outlines: tuple[Points, ...]  # none for the whole plan
    plane: tuple[float, ...]  # its elevation over the origin, and its slopes along X and Y
    mezzanine: bool


class Opening(NamedTuple):
    start: float
    end: float
    sill: float
    head: float


class Wall(NamedTuple):
    storeys: Names
    name: str
    path: Points
    thickness: tuple[float, ...]  # of each leg
    material: Material
    meshed: bool
    stiffness: float
    shear_stiffness: float
    openings: tuple[Opening, ...] = ()
    base: float | None = None


class Stair(NamedTuple):
    storeys: Names
    flights: tuple[Points, ...]
    width: float
    thickness: float
    landing: float
    riser: float
    material: Material
    stiffness: float
    structural: bool
    loads: dict[str, float] | None  # kN/m² by case; None: those of the floor
    elevations: tuple[float, ...] = ()  # of its foot and its head, unless it runs from floor to floor


class Masonry(NamedTuple):
    """One leaf of an infill."""

    thickness: float
    fb: float
    fm: float
    K: float
    fk: float
    E: float
    shear_strength: float


class Infill(NamedTuple):
    storeys: Names
    lines: tuple[Points, ...]
    leaves: tuple[Masonry, ...]
    opening: float
    isolated: bool
    offset: float | None  # of its struts from the joints; None: at their own edges
    stiffened: bool = True  # to make up for that offset


class FloorLoad(NamedTuple):
    storeys: Names
    case: str
    value: float  # kN/m²
    outlines: tuple[Points, ...]  # none for the whole floor


class FacadeLoad(NamedTuple):
    storeys: Names
    case: str
    value: float  # kN/m
    lines: tuple[Points, ...]  # none for the outer edge of the slabs


class Raft(NamedTuple):
    rings: tuple[Points, ...]
    thickness: float
    modulus: float


class Backfill(NamedTuple):
    wall: str
    modulus: float
    ground: float


class Springs(NamedTuple):
    places: Points  # none: under ``wall``, or else under everything
    stiffness: dict[str, float]  # by DOF
    wall: str | None
    per_metre: bool


class Description(NamedTuple):
    mesh: float
    rigid_joints: float
    net_weight: bool
    generated_loads: tuple[int, ...]  # how many node, line, point and area loads it made; later ones were added
    floors: tuple[Floor, ...] = ()
    levels: tuple[Level, ...] = ()
    walls: tuple[Wall, ...] = ()
    stairs: tuple[Stair, ...] = ()
    infills: tuple[Infill, ...] = ()
    floor_loads: tuple[FloorLoad, ...] = ()
    facade_loads: tuple[FacadeLoad, ...] = ()
    rafts: tuple[Raft, ...] = ()
    backfills: tuple[Backfill, ...] = ()
    springs: tuple[Springs, ...] = ()


def rings_of(polygon: shapely.Geometry) -> tuple[Points, ...]:
    """The corners of a polygon's outline, and then those of each hole."""
    return tuple(tuple(ring.coords[:-1]) for ring in shapely.get_rings(polygon))
