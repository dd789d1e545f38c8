"""What the building is. Everything that needs to know reads it here, and nothing else inspects the mesh to find out."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ..._table import Column, Table, Tabulated
from ..._types import Bools, Floats, Ints
from ...errors import Note, as_note
from ..frozen import Frozen
from .actions import Gravity, known_kinds
from .basements import Basements, find_basements
from .bracing import Bracing, bracing_along
from .column_lengths import set_column_lengths
from .declared import COLUMN, IN_JOINT, PIER, Roles, links_in
from .extents import Extents
from .feet import Foot, FootFinder, Support, find_supports
from .floors.layout import FloorLayout
from .footprints import Footprints
from .framing import Framing
from .isolation import sways_on_bearings
from .joints import Joint, find_joints
from .lines import Lines
from .lobes import Lobes, find_lobes
from .meetings import Meetings
from .member import Member
from .outlines import Outline, find_outlines
from .plan import Plan, follows_own_axes, local_origin, own_angle
from .restraints import restraints
from .roles import frame_roles, shell_roles
from .slabs.slabs import Slabs
from .slender_sections import yielding_as_walls
from .spanning import Spanning
from .walls.pier import Pier
from .walls.walls import Walls


class Anatomy(Tabulated):
    """The members, joints and floors that the program recognises in a model.

    Print it to review them, and correct a role with ``Model.set_role``. Each part is found when it is first asked for.
    Moving mass about or adding P-delta leaves it as it is.
    """

    def __init__(self, structure: Frozen, layout: FloorLayout) -> None:
        self.structure = structure
        self.layout = layout  # where the floors are, and what holds them
        self.wiring = layout.graph.wiring

    @cached_property
    def origin(self) -> Floats:
        return local_origin(self.structure, self.wiring.hanging_nodes)

    @cached_property
    def xyz(self) -> Floats:
        """(nodes, 3), about the local origin. All geometry in plan is done in these coordinates."""
        return self.structure.coordinates - self.origin

    @cached_property
    def plan(self) -> Plan:
        is_plane = self.wiring.in_plane[:2].any()
        angle = 0.0 if is_plane else own_angle(self.structure, self._roles_by_place, self.shell_roles, self.outlines)
        return Plan(self.origin, angle)

    @cached_property
    def is_on_square_grid(self) -> bool:
        """Whether what resists an earthquake lies along the building's own two axes."""
        return follows_own_axes(self.structure, self._roles_by_place, self.shell_roles, self.plan.angle)

    @cached_property
    def outlines(self) -> list[Outline]:
        """By floor."""
        return find_outlines(self.structure, self.layout, self.shell_roles, self.origin)

    @cached_property
    def extents(self) -> Extents:
        """How far each floor reaches, along any directions."""
        return Extents(self.outlines, self.layout.floor_of, self.xyz)

    @cached_property
    def footprints(self) -> Footprints:
        """What each floor covers in plan."""
        return Footprints(self.layout, self.xyz, self.outlines, self.extents, self._members_and_piers)

    def _members_and_piers(self) -> tuple[list[Member], list[Pier]]:
        return self.members, self.walls.piers

    @cached_property
    def lobes(self) -> Lobes:
        """The parts of each floor that only a neck joins."""
        return find_lobes(self.outlines, self.layout.floor_of, self.xyz)

    @cached_property
    def basements(self) -> Basements:
        if not any(storey.basement for storey in self.layout.storeys):
            return Basements(*np.zeros((2, len(self.layout)), dtype=bool))
        return find_basements(self.layout, self.outlines, self.walls.piers)

    @cached_property
    def framing(self) -> Framing:
        return Framing(self.structure, self.layout, self.meetings, self.frame_roles, self.shell_roles)

    def bracing(self, direction: Floats) -> Bracing:
        """The braces that resist along a direction in plan."""
        return bracing_along(self.structure, self.layout, self.meetings, direction)

    @cached_property
    def has_isolators(self) -> bool:
        """A group of kind "isolator" says so, or a floor stands on bearings alone, or its columns sway on them."""
        if links_in(self.structure.data, "isolator") or self.layout.columns.isolated.any():
            return True
        return sways_on_bearings(self.structure, self.layout)

    @property
    def floor_area(self) -> float:
        return sum(outline.area for outline in self.outlines)

    @cached_property
    def _roles_by_place(self) -> Roles:
        return frame_roles(self.structure, self.layout.graph)

    @cached_property
    def frame_roles(self) -> Roles:
        """By frame: one of the roles in declared.py."""
        return np.where(self.meetings.in_joint, IN_JOINT, self._roles_by_place)

    @cached_property
    def upright(self) -> Bools:
        """By frame: it is a piece of a column or of a pier."""
        return np.isin(self._roles_by_place, (COLUMN, PIER))

    @cached_property
    def yields_as_wall(self) -> Bools:
        """By frame."""
        return yielding_as_walls(self.structure, self.upright, self.wiring.declared)

    @cached_property
    def shell_roles(self) -> Roles:
        return shell_roles(self.structure)

    @cached_property
    def spanning(self) -> Spanning:
        """The frames that carry their own mass by bending."""
        return Spanning(self.structure, self.wiring, self.upright, self.shell_roles)

    @cached_property
    def meetings(self) -> Meetings:
        return Meetings(self.structure, self.wiring, self._roles_by_place, self.shell_roles)

    @cached_property
    def holds(self) -> Floats:
        """(nodes, 2, 2): in which directions each joint holds a column; see restraints.py."""
        return restraints(self.structure, self.wiring, self.frame_roles, self.meetings)

    @cached_property
    def lines(self) -> Lines:
        return Lines(self.structure, self.layout, self.frame_roles, self.meetings, self.holds, self.plan)

    @cached_property
    def members(self) -> list[Member]:
        """Every frame is in one, but for the pieces of beam that lie within a joint."""
        members = self.lines.members()
        uprights = [span for member in members if member.role in (COLUMN, PIER) for span in member.spans]
        at_floor: Bools = (self.layout.floor_of >= 0) | self.layout.ground
        set_column_lengths(uprights, self.meetings.joint, self.holds, at_floor, self.meetings.on_wall)
        return members

    def members_in(self, *roles: str) -> list[Member]:
        return [member for member in self.members if member.role in roles]

    @cached_property
    def member_of(self) -> Ints:
        """By frame: the position of its member in ``members``, or -1 within a joint."""
        positions = np.full(len(self.structure.frames), -1)
        for position, member in enumerate(self.members):
            positions[list(member.frames)] = position
        return positions

    @cached_property
    def member_ends(self) -> Ints:
        """(frames, 2): the end nodes of each one's member."""
        ends = self.structure.frames.nodes.copy()
        for member in self.members:
            ends[list(member.frames)] = member.ends
        return ends

    @cached_property
    def joints(self) -> list[Joint]:
        return find_joints(self.members, self.meetings.joint)

    @cached_property
    def walls(self) -> Walls:
        """Piers and coupling beams."""
        return Walls(self.structure, self.layout, self.origin, self._roles_by_place, self.shell_roles, self.members_in)

    @cached_property
    def slabs(self) -> Slabs:
        return Slabs(self)

    @cached_property
    def supports(self) -> list[Support]:
        """The places whose loads ``foundation_loads`` lists."""
        return find_supports(self.structure)

    @cached_property
    def feet(self) -> list[Foot]:
        """What stands on the ground, and not on a raft."""
        finder = FootFinder(
            structure=self.structure,
            xyz=self.xyz,
            plan=self.plan,
            meetings=self.meetings,
            walls=self.walls,
            upright_frames=np.flatnonzero(self.upright),
            shell_roles=self.shell_roles,
            raft_nodes=[node for raft in self.slabs.rafts for node in raft.nodes.tolist()],
        )
        return finder.feet(self.supports)

    @cached_property
    def action_kinds(self) -> dict[str, str]:
        """By load case, where the kind is known."""
        return known_kinds(self.structure)

    @cached_property
    def gravity(self) -> Gravity:
        return Gravity.of(self.structure)

    def doubts(self) -> Iterator[Note]:
        """What the model is known to lack. Each is an open entry in every verdict on it."""
        yield from map(as_note, self.structure.data.doubts)

    def tables(self) -> list[Table]:
        return [self._floor_table(), self._member_table()]

    def _floor_table(self) -> Table:
        columns = [Column("Floor"), Column("Elevation", "m", ".2f"), Column("Area", "m²", ".1f")]
        rows = (
            (self.layout.storeys[level].name, elevation, outline.area)
            for level, elevation, outline in zip(self.layout.level, self.layout.elevations, self.outlines, strict=True)
        )
        note = Note("The building's own axes are turned by {angle:.1f}° from X and Y.", angle=self.plan.angle)
        return Table("Floors", columns, rows, [note])

    def _member_table(self) -> Table:
        columns = [Column("Member"), Column("Role"), Column("Frames"), Column("Length", "m", ".2f")]
        columns += [Column("Least clear length", "m", ".2f"), Column("Largest buckling length", "m", ".2f")]
        rows = []
        for member in self.members:
            clear = min(span.clear_lengths.min() for span in member.spans)
            buckling = max(span.buckling_lengths.max() for span in member.spans)
            rows.append((member.name, member.role, len(member.frames), member.storey_length, clear, buckling))
        return Table("Members", columns, rows)
