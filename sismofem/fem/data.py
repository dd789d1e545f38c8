"""Everything a model holds, as plain immutable records. An id is a position in its list."""

from __future__ import annotations

from copy import copy
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..elements.panel import Panel, Panels
from ..elements.spring import Spring, Springs
from ..elements.yielding_members import Member
from ..errors import Note
from ..materials.detailing import Detailing
from ..materials.laws.base import Law
from ..materials.material import Material
from ..materials.ribs import Ribs
from ..materials.section import Section
from .description import Description

Numbers = tuple[float, ...]
Ids = tuple[int, ...]

MODIFIERS = ("A", "Iy", "Iz", "J", "Asy", "Asz", "mass")
NAMED = ("node", "frame", "shell", "link")
_UNNAMED = {"node": "node {number}", "frame": "frame {number}", "shell": "shell {number}", "link": "link {number}"}
# Elevations this close, in metres, are one level.
LEVEL_TOLERANCE = 1e-4


class Frame(NamedTuple):
    i: int
    j: int
    section: Section
    material: Material
    z_axis: Numbers | None
    releases: tuple[Ids, Ids]  # DOF positions at each end
    rigid_ends: Numbers
    modifiers: Numbers  # in the order of MODIFIERS
    faces: Numbers = (0.0, 0.0)  # from each node to the face of its joint


class Shell(NamedTuple):
    nodes: Ids
    thickness: float
    material: Material
    membrane: float
    bending: float
    thick: bool
    mass: float
    modifiers: Numbers | None = None  # in the order of SHELL_MODIFIERS
    angle: float = 0.0  # degrees from local x to axis 1
    ribs: Ribs | None = None


class Link(NamedTuple):
    i: int
    j: int
    law: Law
    direction: str
    damped: bool
    linear_stiffness: float | None
    after_gravity: bool = False


class Hinge(NamedTuple):
    frame: int
    end: str
    axis: str
    law: Law
    damped: bool


class NodeValues(NamedTuple):
    """A mass, by DOF."""

    node: int
    values: Numbers


class Coupling(NamedTuple):
    """A rigid link or a tie."""

    master: int
    node: int
    dofs: Ids


class Load(NamedTuple):
    """On a node (six values) or a shell (three)."""

    case: str
    target: int
    values: Numbers


class LineLoad(NamedTuple):
    case: str
    frame: int
    start: float
    end: float
    first: Numbers
    last: Numbers


class PointLoad(NamedTuple):
    case: str
    frame: int
    at: float
    values: Numbers


class Storey(NamedTuple):
    name: str
    bottom: float
    top: float
    nodes: Ids | None
    basement: bool


class GridLine(NamedTuple):
    name: str
    start: Numbers  # x, y
    end: Numbers


class SolidPart(NamedTuple):
    """A solid head or a drop panel of a deck."""

    rings: tuple[tuple[Numbers, ...], ...]  # as a deck's
    thickness: float


class Deck(NamedTuple):
    """A slab that has no shells of its own. It stiffens and weighs nothing; it only tells a design what is there."""

    z: float  # at its centroid
    rings: tuple[tuple[Numbers, ...], ...]  # corners (x, y) of its outline, and then of each hole
    thickness: float | None  # of what acts in its plane: the topping, if it has ribs
    volume: float | None  # of its concrete
    material: Material | None = None  # Older files do not have it.
    slopes: Numbers = (0.0, 0.0)  # its rise for each metre along X and along Y
    solid_parts: tuple[SolidPart, ...] = ()  # They are within its volume.


class Bars(NamedTuple):
    """The reinforcement that another program's file gave to a member. Each half has that of its own end."""

    frames: Ids  # in order from end i
    at_i: Detailing
    at_j: Detailing
    stirrups_given: bool = True  # or else they were assumed


class Retained(NamedTuple):
    """Soil that presses on buried walls. Its pressure at rest is among the loads, and an earthquake adds to that."""

    walls: tuple[str, ...]  # the names of their groups
    ground: float  # the elevation of its surface
    water_table: float | None  # an elevation too
    unit_weight: float  # kN/m³, with its water
    friction_angle: float  # degrees
    surcharge: float  # kN/m², on the ground
    case: str = "H"  # whose loads on the shells of those walls are its pressure at rest


class Group(NamedTuple):
    """A named set of the parts of a model.

    Attributes:
        kind: What it is, such as "wall", or "" if that was not said.
        nodes, frames, shells, links: The ids of its parts.
    """

    kind: str = ""
    nodes: Ids = ()
    frames: Ids = ()
    shells: Ids = ()
    links: Ids = ()


@dataclass
class ModelData:
    title: str = ""
    notes: list[str] = field(default_factory=list)
    mass: str = "lumped"
    nodes: list[Numbers] = field(default_factory=list)
    supports: dict[int, Ids] = field(default_factory=dict)
    frames: list[Frame] = field(default_factory=list)
    shells: list[Shell] = field(default_factory=list)
    links: list[Link | Hinge] = field(default_factory=list)
    members: list[Member] = field(default_factory=list)  # lines of frames that yield
    elements: dict[str, list[Any]] = field(default_factory=dict)  # those of each registered kind, by its key
    diaphragms: list[Ids] = field(default_factory=list)
    rigid_links: list[Coupling] = field(default_factory=list)
    ties: list[Coupling] = field(default_factory=list)
    rigid_braces: list[Ids] = field(default_factory=list)
    masses: list[NodeValues] = field(default_factory=list)
    mass_factors: dict[str, float] = field(default_factory=dict)
    mass_dofs: Ids = (0, 1, 2)
    cases: list[str] = field(default_factory=list)
    actions: dict[str, str] = field(default_factory=dict)  # the kind of action of a case, where it is known
    combinations: dict[str, dict[str, float]] = field(default_factory=dict)
    node_loads: list[Load] = field(default_factory=list)
    line_loads: list[LineLoad] = field(default_factory=list)
    point_loads: list[PointLoad] = field(default_factory=list)
    area_loads: list[Load] = field(default_factory=list)
    displacements: list[Load] = field(default_factory=list)
    load_masses: list[Load] = field(default_factory=list)  # weight and its polar moment, as horizontal mass only
    self_weight: dict[str, float] = field(default_factory=dict)
    storeys: list[Storey] = field(default_factory=list)
    groups: dict[str, Group] = field(default_factory=dict)
    grid_lines: list[GridLine] = field(default_factory=list)
    decks: list[Deck] = field(default_factory=list)
    bars: list[Bars] = field(default_factory=list)
    retained: list[Retained] = field(default_factory=list)
    names: dict[str, dict[int, str]] = field(default_factory=dict)  # by one of NAMED, then by id
    warnings: list[str] = field(default_factory=list)
    roles: dict[str, dict[int, str]] = field(default_factory=dict)  # by "frame" or "shell", then by id
    doubts: list[str] = field(default_factory=list)  # what the model is known to lack
    gravity: dict[str, float] = field(default_factory=dict)  # the factor of each case, if ``as_built`` was told them
    description: Description | None = field(default=None, compare=False)  # of a ``Building``, for reports

    @property
    def springs(self) -> list[Spring]:
        return self.elements.get(Springs.key, [])

    @property
    def panels(self) -> list[Panel]:
        return self.elements.get(Panels.key, [])

    def name_of(self, part: str, number: int) -> str:
        return self.names.get(part, {}).get(int(number)) or Note(_UNNAMED[part], number=int(number))

    def snapshot(self) -> ModelData:
        """A copy that later edits do not reach. Records are never changed in place, so they are shared."""
        other = ModelData(**{name: copy(value) for name, value in vars(self).items()})
        other.elements = {key: list(records) for key, records in self.elements.items()}
        other.names = {part: dict(names) for part, names in self.names.items()}
        other.roles = {part: dict(roles) for part, roles in self.roles.items()}
        return other
