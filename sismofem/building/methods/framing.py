"""The methods of ``Building`` for its columns, beams, braces and isolators."""

from collections.abc import Mapping
from math import cos, radians, sin
from typing import Any

from ..._checks import between, choice, finite, instance, positive
from ...errors import InputError
from ...materials.laws.base import Law
from ...materials.material import Material
from ...materials.section import Section
from ..grid import Which
from ..parts.framing import Beams, Brace, Columns, Isolators
from ..state import BuildingState
from .replacing import braces_left

Modifiers = Mapping[str, float] | float | None


def _copied(modifiers: Modifiers) -> Modifiers:
    return dict(modifiers) if isinstance(modifiers, Mapping) else modifiers


def _ends(owner: str, pinned: bool | str, first: str, last: str) -> tuple[bool, bool]:
    ends = {False: (False, False), True: (True, True), "both": (True, True), first: (True, False), last: (False, True)}
    return ends[choice(f"value of {owner}: pinned,", pinned, ends)]


class Members(BuildingState):
    def columns(
        self,
        section: Section | None,
        at: Any = None,
        storeys: Which = None,
        angle: float = 0.0,
        material: Material | None = None,
        modifiers: Modifiers = None,
        wall: str | None = None,
        *,
        base: float | None = None,
        pinned: bool | str = False,
        to: Any = None,
    ) -> None:
        """Add columns, in place of any earlier ones there.

        Args:
            section: Their ``Section``, whose depth h lies along X. None removes the columns.
            at: Their places. None means every grid point that is under a slab and outside the walls.
            storeys: One storey's number, or several. None means all.
            angle: The turn of the section from X towards Y, in degrees.
            material: None means the building's own.
            modifiers: One factor on every stiffness, such as 0.5 for cracking, or factors by name, as in
                ``Model.add_frame``.
            wall: A name under which storey results treat them as a wall. None leaves them as columns.
            base: The elevation at which they are founded, in m. None means the building's base level.
            pinned: Frees both moments at the "foot", at the "head" or at "both" ends, in each storey. True means both.
            to: For raked columns, one place for each of ``at``. Each runs straight from ``at``, at the foot of its
                lowest storey, to this place at the head of its highest. None means plumb columns.
        """
        grid, turn = self._parts.grid, radians(finite("columns: angle", angle))
        options = {"z_axis": (cos(turn), sin(turn), 0) if turn else None, "modifiers": _copied(modifiers)}
        points = None if at is None else grid.points(at)
        section = None if section is None else instance("columns: section", section, Section)
        heads = None if to is None else grid.points(to)
        if heads is not None and len(heads) != len(points or ()):
            raise InputError("columns: give one place in to= for each place in at=.")
        level = None if base is None else finite("columns: base", base)
        ends = _ends("columns", pinned, "foot", "head")
        part = Columns(grid.storeys(storeys), points, section, self._of(material), options, wall, level, ends, heads)
        self._edit().columns.append(part)

    def beams(
        self,
        section: Section,
        along: Any = None,
        storeys: Which = None,
        material: Material | None = None,
        modifiers: Modifiers = None,
        *,
        pinned: bool | str = False,
    ) -> None:
        """Add beams at the top of the storeys, in place of any earlier ones there.

        Args:
            section: Their ``Section``, with its depth upright. A flat beam is a wide, shallow rectangle.
            along: "x" or "y" for the grid lines that run that way within the slabs, or a path such as "A1-C1". None
                means the grid lines of both directions.
            storeys: One storey's number, or several. None means all.
            material: None means the building's own.
            modifiers: One factor on every stiffness, such as 0.5 for cracking, or factors by name, as in
                ``Model.add_frame``.
            pinned: Frees the moments at the "start", at the "end" or at "both" ends of each span. True means both. A
                span runs between columns, walls, ridges and the ends of the line.
        """
        grid, section = self._parts.grid, instance("beams: section", section, Section)
        ways = "xy" if along is None else along if isinstance(along, str) and along in ("x", "y") else ""
        lines = tuple(line for way in ways for line in grid.lines(way)) if ways else grid.path(along)
        options, ends = {"modifiers": _copied(modifiers)}, _ends("beams", pinned, "start", "end")
        part = Beams(grid.storeys(storeys), lines, bool(ways), section, self._of(material), options, ends)
        self._edit().beams.append(part)

    def brace(
        self,
        bays: Any,
        member: Section | Law | str,
        storeys: Which = None,
        layout: str = "cross",
        material: Material | None = None,
        *,
        tension_only: bool = False,
        fy: float | None = None,
    ) -> None:
        """Add braces or dampers to bays.

        A section replaces an earlier one on the same diagonals. Dampers add to what is there.

        Args:
            bays: A bay such as "A1-B1", or a longer path, each of whose bays is braced.
            member: The ``Section`` of a brace, the axial ``Law`` of a damper, or "rigid" for an inextensible cross.
            storeys: One storey's number, or several. None means all.
            layout: "cross" for two diagonals in each bay, or "diagonal" for one.
            material: That of a section. None means the building's own, so give the steel of a steel brace.
            tension_only: Whether the diagonals go slack when they are shortened. It needs a section and a cross.
            fy: The stress at which tension-only diagonals yield, in kPa. With None they stay elastic.
        """
        grid, rigid = self._parts.grid, not isinstance(member, Section | Law)
        choice("layout", layout, ("cross",) if rigid else ("cross", "diagonal"))
        if rigid and member != "rigid":
            raise InputError(f'brace: member is {member!r}; give a Section, a law such as sf.Bilinear, or "rigid".')
        if tension_only and not (isinstance(member, Section) and layout == "cross"):
            raise InputError(
                'brace: tension_only needs a Section and layout="cross", so that one diagonal works each way.'
            )
        if fy is not None and not tension_only:
            raise InputError(
                "brace: fy is for tension_only=True; for a brace that yields both ways give a law such as sf.Bilinear."
            )
        fy = None if fy is None else between("brace: fy, in kPa (275 * sf.units.MPa),", fy, 1e4, 3e6)
        bar, chosen = None if isinstance(member, str) else member, grid.storeys(storeys)
        new = [Brace(chosen, bay, bar, self._of(material), layout, bool(tension_only), fy) for bay in grid.path(bays)]
        parts = self._edit()
        parts.braces = braces_left(parts.braces, new) + new

    def isolators(self, law: Law, at: Any = None, level: int | None = None, vertical: float | None = None) -> None:
        """Stand columns and walls on isolation bearings, in place of any earlier ones there.

        The bearings take no moment or torque.

        Args:
            law: The ``Law`` that each follows along X and, independently, along Y.
            at: Their places. None means under all the columns and walls.
            level: The storey on whose columns they sit, under its floor. None puts them on the foundations.
            vertical: The vertical stiffness of each, in kN/m. None makes them rigid.
        """
        grid = self._parts.grid
        level = grid.base if level is None else int(choice("level", level, grid.z))
        stiffness = None if vertical is None else positive("isolators: vertical", vertical)
        points = None if at is None else grid.points(at)
        self._edit().isolators.append(Isolators(level, points, instance("isolators: law", law, Law), stiffness))
