"""Joints, frames, areas and constraints, with what is assigned to them."""

from collections.abc import Iterator, Mapping
from math import ceil, dist
from typing import Any, TypeVar

from .....errors import Note
from .....fem.data import Ids
from ..objects import Area, Bedding, Constraint, Joint, Member, Objects
from ..rows import Row, costing
from ..terms import (
    GLOBAL_DOFS,
    LOCAL_DOFS,
    RELEASES,
    SECTION_MODIFIERS,
    SHELL_FACTORS,
    factors,
    one_way_spring,
    rectangular_grid,
)
from .orientation import advanced_angle
from .properties import Properties
from .tables import Tables

T = TypeVar("T")

# Joints have no axes of their own, since a table that turns them is refused.
JOINT_AXES = {"GLOBAL": 0, "LOCAL": 0, "JOINT LOCAL": 0}
_MESHES = {"NONE": "", "NUMBER OF ELEMENTS": "count", "MAXIMUM SIZE": "size", "GENERAL": "general"}
_MESHES |= {"POINTS ON EDGES": "cut", "COOKIE CUT LINES": "cut", "COOKIE CUT POINTS": "cut"}


def chosen(row: Row, keys: Any) -> Ids:
    return tuple(number for number, key in enumerate(keys) if row.flag(key))


def assigned(tables: Tables, name: str, key: str, known: Mapping[str, T]) -> Iterator[tuple[T, Row]]:
    """Each row of a table that gives an object one row, with that object."""
    return ((row.named(key, key.lower(), known), row) for row in tables.by(name, key).values())


def each_assigned(tables: Tables, name: str, key: str, known: Mapping[str, T]) -> Iterator[tuple[T, Row]]:
    """Likewise, for a table whose rows add up."""
    return ((row.named(key, key.lower(), known), row) for row in tables[name])


def _add_bedding(part: Member | Area, row: Row, unit: float, objects: Objects) -> None:
    with costing(Note("The spring of {name}", name=part.label), objects.losses.append):
        row.pass_over()
        row.option("TYPE", {"SIMPLE": 0})
        row.option("FACE", {"TOP": 0, "BOTTOM": 0}, "Bottom")
        normal = row.option("DIR1TYPE", {"OBJECT AXES": False, "NORMAL TO FACE": True})
        local_axes = {"1": 0, "-1": 0, "2": 1, "-2": 1, "3": 2, "-3": 2}
        axis = 2 if normal else row.option("DIR", local_axes)
        stiffness = row.size("STIFFNESS") * unit
        part.springs.append(Bedding(axis, stiffness))
        if "ONLY" in row.text("SIMPLETYPE", "").upper():
            objects.warnings.append(one_way_spring(part.label))


def read_joints(tables: Tables, objects: Objects) -> dict[str, Joint]:
    units, joints = tables.units, {}
    for label, row in tables.by("JOINT COORDINATES", "JOINT").items():
        keys: tuple[str, ...] = ("XORR", "Y", "Z")
        if (row.text("COORDSYS", "GLOBAL").upper(), row.text("COORDTYPE", "Cartesian").upper()) != (
            "GLOBAL",
            "CARTESIAN",
        ):
            if "GLOBALX" not in row:
                row.refuse(f"joint {label} is in another coordinate system. Export all fields, for its GlobalX.")
            row.read |= {*keys, "T"}
            keys = ("GLOBALX", "GLOBALY", "GLOBALZ")
        joints[label] = Joint(label, row.line, tuple(row.number(key) * units.length for key in keys))
    for joint, row in assigned(tables, "JOINT RESTRAINT ASSIGNMENTS", "JOINT", joints):
        joint.held = chosen(row, LOCAL_DOFS)
    for joint, row in assigned(tables, "JOINT SPRING ASSIGNMENTS 1 - UNCOUPLED", "JOINT", joints):
        row.option("COORDSYS", JOINT_AXES, "Local")
        joint.springs = row.scaled(" ".join(LOCAL_DOFS), units.springs)
    for joint, row in assigned(tables, "JOINT ADDED MASS ASSIGNMENTS", "JOINT", joints):
        row.option("COORDSYS", JOINT_AXES, "Local")
        joint.masses = row.scaled("MASS1 MASS2 MASS3 MMI1 MMI2 MMI3", units.springs)
    objects.joints = list(joints.values())
    _constraints(tables, objects, joints)
    return joints


def _constraints(tables: Tables, objects: Objects, joints: dict[str, Joint]) -> None:
    start = "CONSTRAINT DEFINITIONS - "
    defined: dict[str, Row] = {}
    for table in tables.names(start):
        if not table.endswith("FLAGS"):
            defined |= tables.by(table, "NAME")
    for row in tables["JOINT CONSTRAINT ASSIGNMENTS"]:
        name, definition = row.text("CONSTRAINT"), row.named("CONSTRAINT", "constraint", defined)
        if name not in objects.constraints:
            kind, dofs = definition.kind.removeprefix(start).lower(), chosen(definition, GLOBAL_DOFS)
            if kind not in ("diaphragm", "body", "equal"):
                row.refuse(f"{name} is a {kind} constraint, which cannot be carried over. Use a body or an equal one.")
            definition.option("COORDSYS", {"GLOBAL": 0}, "GLOBAL")
            definition.option("AXIS", {"Z": 0}, "Z")
            objects.constraints[name] = Constraint("levels" if definition.flag("MULTILEVEL") else kind, dofs, [])
        objects.constraints[name].joints.append(row.named("JOINT", "joint", joints))


def read_frames(
    tables: Tables, objects: Objects, joints: dict[str, Joint], properties: Properties
) -> dict[str, Member]:
    L, members = tables.units.length, {}
    for label, row in tables.by("CONNECTIVITY - FRAME", "FRAME").items():
        row.option("ISCURVED", {"NO": 0}, "No")
        members[label] = Member(label, row.line, *(row.named(f"JOINT{end}", "joint", joints) for end in "IJ"))  # type: ignore[arg-type]

    def rows(name: str) -> Iterator[tuple[Member, Row]]:
        return assigned(tables, f"FRAME {name}", "FRAME", members)

    for member, row in rows("SECTION ASSIGNMENTS"):
        member.segments, member.section = properties.segments(row), row.text("ANALSECT")
    for label, row in tables.by("CONNECTIVITY - FRAME", "FRAME").items():
        if not members[label].section:
            row.refuse(f"frame {label} is not in FRAME SECTION ASSIGNMENTS. Restore its row there.")
    for member, row in rows("LOCAL AXES ASSIGNMENTS 1 - TYPICAL"):
        member.angle = row.number("ANGLE")
        row.read |= {"MIRRORABT2", "MIRRORABT3"}
    for member, row in rows("LOCAL AXES ASSIGNMENTS 2 - ADVANCED"):
        member.angle += advanced_angle(member, row, joints)
    for member, row in rows("RELEASE ASSIGNMENTS 1 - GENERAL"):
        member.releases = chosen(row, (f"{k}I" for k in RELEASES)), chosen(row, (f"{k}J" for k in RELEASES))
        row.option("PARTIALFIX", {"NO": 0}, "No")
    for member, row in rows("PROPERTY MODIFIERS"):
        spelt = ("AMOD", "AS2MOD", "AS3MOD", "JMOD", "I22MOD", "I33MOD", "MASSMOD", "WEIGHTMOD")
        member.modifiers = factors(row, (a if a in row else b for a, b in zip(spelt, SECTION_MODIFIERS, strict=True)))
    for member, row in rows("OFFSET ALONG LENGTH ASSIGNMENTS"):
        _end_offsets(member, row, L)
    for member, row in rows("INSERTION POINT ASSIGNMENTS"):
        _insertion(member, row, L, objects)
    for member, row in rows("AUTO MESH ASSIGNMENTS"):
        _frame_mesh(member, row, L)
    for member, row in each_assigned(tables, "FRAME ADDED MASS ASSIGNMENTS", "FRAME", members):
        member.added_mass += row.size("MASSPERLEN") * tables.units.stress
    for member, row in each_assigned(tables, "FRAME SPRING ASSIGNMENTS", "FRAME", members):
        _add_bedding(member, row, tables.units.stress, objects)
    for member, row in rows("LOAD TRANSFER OPTIONS"):
        if not row.flag("TRANSFER", True):
            note = Note(
                "Frame {names} takes its share of area loads, although the file excuses it.", names=member.label
            )
            objects.warnings.append(note)
    for member, row in rows("TENSION AND COMPRESSION LIMITS"):
        row.read |= set(row.fields)
        note = Note(
            "Frame {names} has a limit on tension or compression, which is not carried over: it works both ways, "
            "as in the original's linear cases.",
            names=member.label,
        )
        objects.warnings += [note] * (row.flag("TENSLIMIT") or row.flag("COMPLIMIT"))
    objects.members = list(members.values())
    return members


def _end_offsets(member: Member, row: Row, length: float) -> None:
    automatic = row.option("TYPE", {"USER": False, "AUTOMATIC": True})
    if automatic and "LENGTHI" not in row:
        member.offsets = None
    else:
        member.offsets = row.size("LENGTHI", 0) * length, row.size("LENGTHJ", 0) * length
    member.rigid_zone = row.size("RIGIDFACTOR")


def _frame_mesh(member: Member, row: Row, length: float) -> None:
    meshed = row.flag("AUTOMESH", True)
    member.at_joints = row.flag("ATJOINTS") and meshed
    member.at_crossings = row.flag("ATFRAMES") and meshed
    count = max(row.size("NUMSEGMENTS", 0), 1)
    if longest := row.size("MAXLENGTH", 0) * length:
        count = max(count, dist(member.i.xyz, member.j.xyz) / longest)
    member.pieces = ceil(count - 1e-6) if meshed else 1


def _insertion(member: Member, row: Row, length: float, objects: Objects) -> None:
    point = row.text("CARDINALPT").partition(" ")[0]
    if point not in map(str, range(1, 12)):
        row.refuse(f"the cardinal point is {point[:20]!r}; give 1 to 11.")
    member.cardinal = int(point)
    member.transformed = row.flag("TRANSFORM", True)
    member.local_shifts = row.option("COORDSYS", {"LOCAL": True, "GLOBAL": False}, "Local")
    at_i = row.scaled("JTOFFSETXI JTOFFSETYI JTOFFSETZI", [length] * 3)
    at_j = row.scaled("JTOFFSETXJ JTOFFSETYJ JTOFFSETZJ", [length] * 3)
    member.shifts = at_i, at_j
    if row.flag("MIRROR2") | row.flag("MIRROR3"):
        objects.warnings.append(Note("The section of frame {names} is not mirrored.", names=member.label))


def read_areas(tables: Tables, objects: Objects, joints: dict[str, Joint], properties: Properties) -> dict[str, Area]:
    areas = {}
    for label, listed in tables.grouped("CONNECTIVITY - AREA", "AREA").items():
        corners = [row.named(key, "joint", joints) for row in listed for key in row.fields if key.startswith("JOINT")]
        if len(corners) != listed[0].number("NUMJOINTS", len(corners)):
            listed[0].refuse(f"area {label} lists {len(corners)} joints, which is not its NumJoints. Restore its rows.")
        areas[label] = Area(label, listed[0].line, tuple(corners))

    def rows(name: str) -> Iterator[tuple[Area, Row]]:
        return assigned(tables, f"AREA {name}", "AREA", areas)

    bare = set(areas)
    for area, row in rows("SECTION ASSIGNMENTS"):
        area.plate = properties.plate(row)
        bare.remove(area.label)
    for row in tables["CONNECTIVITY - AREA"]:
        if row.text("AREA") in bare:
            row.refuse(f"area {row.text('AREA')} is not in AREA SECTION ASSIGNMENTS. Restore its row there.")
    for area, row in rows("LOCAL AXES ASSIGNMENTS 1 - TYPICAL"):
        area.angle = row.number("ANGLE")
    for area, row in rows("STIFFNESS MODIFIERS"):
        area.modifiers = factors(row, (*SHELL_FACTORS[:8], "MASSMOD", "WEIGHTMOD"))
    for area, row in rows("EDGE CONSTRAINT ASSIGNMENTS"):
        area.tied = row.flag("CONSTRAINED")
    per_area = tables.units.stress / tables.units.length
    for area, row in each_assigned(tables, "AREA ADDED MASS ASSIGNMENTS", "AREA", areas):
        area.added_mass += row.size("MASSPERAREA") * per_area
    for area, row in each_assigned(tables, "AREA SPRING ASSIGNMENTS", "AREA", areas):
        _add_bedding(area, row, per_area, objects)
    for area, row in rows("AUTO MESH ASSIGNMENTS"):
        _mesh(area, row, tables.units.length, objects)
    objects.areas = list(areas.values())
    return areas


def _mesh(area: Area, row: Row, length: float, objects: Objects) -> None:
    kind = row.setting("MESHTYPE", _MESHES, "None")
    points = [joint.xyz for joint in area.corners]
    area.edge_supports = row.flag("SUPPEDGE")
    row.expect_no("SUPPFACE", "SUBMESH")
    if kind == "count":
        area.divisions = ceil(row.positive("NUMBER1")), ceil(row.positive("NUMBER2"))
    elif kind == "size" and len(points) == 4:
        sides = [dist(points[n], points[n - 3]) / length for n in range(4)]
        along = max(sides[::2]) / row.positive("MAX1")
        across = max(sides[1::2]) / row.positive("MAX2")
        area.divisions = ceil(along - 1e-6), ceil(across - 1e-6)
    elif kind:
        sizes = [row.size(key) * length for key in ("MAX1", "MAX2", "MAXGENERAL", "MAXSIZE") if key in row]
        area.cut = True
        area.tied = True
        area.size = min(filter(None, sizes), default=None)
        objects.warnings.append(Note("Area {names} has a mesh of our own, unlike the original's.", names=area.label))


def read_grids(tables: Tables, objects: Objects) -> None:
    ordinates: dict[str, list[tuple[str, float]]] = {"X": [], "Y": [], "Z": []}
    for row in tables.peek("GRID LINES"):
        axis = row.text("AXISDIR", "")
        is_global = row.text("COORDSYS", "").upper() == "GLOBAL"
        if is_global and axis in ordinates and "GRIDID" in row:
            at = row.number("XRYZCOORD") * tables.units.length
            ordinates[axis].append((row.text("GRIDID"), at))
    objects.levels = ordinates["Z"]
    lines = rectangular_grid(ordinates["X"], ordinates["Y"])
    if all(line.start != line.end for line in lines):
        objects.grid_lines += lines
