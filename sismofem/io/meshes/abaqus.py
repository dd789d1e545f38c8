"""An Abaqus deck, flat or with parts and instances, as one mesh. Numbers and set names keep their scope.

meshio 5.3 does not place instances, and keeps one of two sets that share a name. It takes the orientation node of a
beam for the start of the next, and does not know most types of beam and shell.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation

from ..._checks import listing
from ..._types import Floats
from ...errors import FileError, Note
from .abaqus_deck import Keyword, keywords, reals, whole
from .abaqus_part import Member, Part, shape_of
from .mesh import Cell, Direction, Invalid, Mesh, check_size

# These make or move nodes and elements.
_REFUSED = {"INCLUDE", "IMPORT", "NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY"}
# These join or part the elements, which the mesh alone does not show.
_CONNECTIONS = {"TIE", "MPC", "EQUATION", "COUPLING", "KINEMATICCOUPLING", "RIGIDBODY", "RELEASE", "EMBEDDEDELEMENT"}
_DECK = ""  # the name of the outermost scope, which the assembly shares


class _Instance(NamedTuple):
    name: str
    part: Part
    rotation: Floats = np.eye(3)
    shift: Floats = np.zeros(3)


def read_abaqus(raw: bytes) -> Mesh:
    deck = list(keywords(raw))
    nodes = [keyword for keyword in deck if keyword.name == "NODE"]
    elements = [keyword for keyword in deck if keyword.name == "ELEMENT"]
    cell_count = 0
    for block in elements:
        nodes_each = shape_of(block.options.get("TYPE", ""))[1] or 0
        lines_each = 1 + nodes_each // 16  # An element of more than 15 nodes takes two lines.
        cell_count += block.row_count() // lines_each
    point_count = sum(block.row_count() for block in nodes)
    check_size(cell_count, point_count)

    mesh = _Assembly(_instances(deck)).mesh()
    if not mesh.cells:
        last_line = raw.rstrip().count(b"\n") + 1
        raise Invalid(f"line {last_line}: the deck ends with no *ELEMENT")
    unread = {keyword.written.partition(",")[0].upper(): None for keyword in deck if keyword.name in _CONNECTIONS}
    template = "The deck's {keywords} were not read. Add those connections or releases to the model."
    notes = [Note(template, keywords=listing(unread))] if unread else []
    return mesh._replace(notes=notes)


def _instances(deck: list[Keyword]) -> dict[str, _Instance]:
    """By lower-case name."""
    scope = outer = Part()
    parts: dict[str, _Instance] = {}
    instances = {_DECK: _Instance(_DECK, outer)}
    opened: list[Keyword] = []
    for keyword in deck:
        _check_supported(keyword)
        name = keyword.options.get("NAME", "")
        if keyword.name in ("PART", "INSTANCE"):
            known = parts if keyword.name == "PART" else instances
            if name.lower() in known or scope is not outer:
                raise Invalid(f"line {keyword.line}: the {keyword.name.lower()} needs a name of its own and an *END")
            known[name.lower()] = _Instance(name, Part()) if known is parts else _placed(keyword, parts)
            scope = known[name.lower()].part
            _check_total(instances)
        if keyword.name in ("PART", "INSTANCE", "ASSEMBLY"):
            opened.append(keyword)
        elif keyword.name in ("ENDPART", "ENDINSTANCE", "ENDASSEMBLY"):
            if not opened or opened.pop().name != keyword.name[3:]:
                raise Invalid(f"line {keyword.line}: {keyword.written[:30]} closes nothing that is open")
            scope = outer
        else:
            scope.read(keyword)
    if opened:
        raise Invalid(f"line {opened[-1].line}: {opened[-1].written[:30]} has no *END, so the deck is cut short")
    if len(instances) == 1 and len(parts) > 1:
        line = [keyword.line for keyword in deck if keyword.name == "PART"][-1]
        raise Invalid(f"line {line}: there are several parts, and no *ASSEMBLY places them")
    return instances if len(instances) > 1 else instances | {key or "part": part for key, part in parts.items()}


def _check_total(instances: dict[str, _Instance]) -> None:
    parts = [instance.part for instance in instances.values()]
    check_size(sum(len(part.elements) for part in parts), sum(len(part.nodes) for part in parts))


def _check_supported(keyword: Keyword) -> None:
    options = keyword.options
    elsewhere = keyword.name in ("NODE", "ELEMENT") and ("INPUT" in options or options.get("SYSTEM", "R") not in "Rr")
    if keyword.name in _REFUSED or elsewhere or (keyword.name == "SYSTEM" and any(keyword.rows())):
        raise FileError(
            f"line {keyword.line} ({keyword.written[:40]}) is not supported. "
            "Export one file that lists every node and element, in Cartesian coordinates."
        )


def _placed(keyword: Keyword, parts: dict[str, _Instance]) -> _Instance:
    """An instance is moved first, and then turned about an axis through two points."""
    part_name = keyword.options.get("PART", "").lower()
    source = parts.get(part_name)
    rows = list(keyword.rows())
    if source is None or len(rows) > 2:
        raise Invalid(f"line {keyword.line}: the placement of an instance needs a PART from above, and up to two lines")
    rotation = np.eye(3)
    shift = np.zeros(3)
    for line, cells in rows:
        filled_cells = list(filter(None, cells))
        if len(filled_cells) <= 3:
            shift = np.array(reals(cells, 3, line))
            continue
        values = np.array(reals(cells, 7, line))
        origin = values[:3]
        axis = values[3:6] - origin
        degrees = values[6]
        if len(cells) < 7 or not np.linalg.norm(axis):
            raise Invalid(f"line {line}: a rotation needs two distinct points and an angle")
        turn = axis / np.linalg.norm(axis) * degrees
        rotation = Rotation.from_rotvec(turn, degrees=True).as_matrix().round(15)
        shift = rotation @ (shift - origin) + origin
    return _Instance(keyword.options["NAME"], source.part.copy(), rotation, shift)


class _Assembly:
    """Numbers the nodes and elements of all the instances in one sequence, and resolves their sets."""

    def __init__(self, instances: dict[str, _Instance]) -> None:
        self.instances = instances
        self.ids: dict[tuple[str, str], dict[int, int]] = {}  # by NSET or ELSET and scope: positions by number
        self.sets: dict[tuple[str, str, str], list[int]] = {}  # by the same and the set's name
        self.cells: list[Cell] = []
        blocks = []
        points = 0
        cells = 0
        for scope, (_, part, rotation, shift) in instances.items():
            self.ids["NSET", scope] = {number: k for k, number in enumerate(part.nodes, points)}
            self.ids["ELSET", scope] = {number: k for k, number in enumerate(part.elements, cells)}
            in_part = np.reshape(list(part.nodes.values()), (-1, 3))
            blocks.append(in_part @ rotation.T + shift)
            points += len(part.nodes)
            cells += len(part.elements)
        self.points = np.concatenate(blocks)

    def mesh(self) -> Mesh:
        for scope, instance in self.instances.items():
            for element in instance.part.elements.values():
                nodes = tuple(self._node(scope, node, element.line) for node in element.nodes)
                y_axis = None
                if element.orientation_node:
                    towards = self._node(scope, element.orientation_node, element.line)
                    y_axis = self._across(nodes, towards, element.line)
                self.cells.append(Cell(element.shape, nodes, element.kind, y_axis))
        for scope, instance in self.instances.items():
            for name, axis in instance.part.section_axes.items():
                turned = tuple((instance.rotation @ axis).tolist())
                for k in self._set("ELSET", scope, name) or ():
                    self.cells[k] = self.cells[k]._replace(section_y_axis=turned)
        return Mesh(self.points, self.cells, self._groups("ELSET"), self._groups("NSET"))

    def _across(self, nodes: tuple[int, ...], towards: int, line: int) -> Direction:
        along, across = self.points[[nodes[-1], towards]] - self.points[nodes[0]]
        if np.linalg.norm(np.cross(along, across)) <= 1e-6 * np.linalg.norm(along) * np.linalg.norm(across):
            raise Invalid(f"line {line}: the third node, which orients the beam, lies on its axis")
        return tuple(across.tolist())

    def _scoped(self, scope: str, text: str) -> tuple[str, str]:
        """Splits "instance.name"."""
        prefix, _, rest = text.lower().rpartition(".")
        return (prefix, rest) if prefix and prefix in self.instances else (scope, text.lower())

    def _node(self, scope: str, text: str, line: int) -> int:
        scope, number = self._scoped(scope, text)
        position = self.ids["NSET", scope].get(whole(number, line))
        if position is None:
            raise Invalid(f"line {line}: node {text[:30]} is not defined")
        return position

    def _set(self, kind: str, scope: str, name: str) -> list[int] | None:
        members = self.instances[scope].part.sets.get((kind, name))
        if members is not None and (kind, scope, name) not in self.sets:
            self.sets[kind, scope, name] = []  # A set may list itself.
            found = {k for member in members for k in self._members(kind, scope, member)}
            self.sets[kind, scope, name] = sorted(found)
        return self.sets.get((kind, scope, name))

    def _members(self, kind: str, scope: str, member: Member) -> list[int]:
        what, scope = member.what, member.instance.lower() or scope
        if scope not in self.instances:
            raise Invalid(f"line {member.line}: there is no instance {member.instance[:40]!r}")
        source = "ELSET" if member.of_elements else kind
        if scope == _DECK and len(self.instances) == 2 and not self.ids[kind, _DECK] and not self._is_set(source, what):
            scope = list(self.instances)[1]  # With one instance, there is no doubt whose numbers these are.
        ids = self.ids[kind, scope]
        if isinstance(what, int):
            return [ids[what]]
        if isinstance(what, range):
            return [
                ids[number] for number in (what if len(what) < len(ids) else ids) if number in ids and number in what
            ]
        scope, name = self._scoped(scope, what)
        found = self._set(source, scope, name)
        if found is not None:
            return [point for k in found for point in self.cells[k].points] if member.of_elements else found
        if name.isdecimal() and whole(name, member.line) in self.ids[kind, scope]:
            return [self.ids[kind, scope][int(name)]]
        raise Invalid(f"line {member.line} puts {what[:40]!r} in a set, but nothing defines it")

    def _is_set(self, kind: str, what: int | str | range) -> bool:
        return isinstance(what, str) and (kind, what.lower()) in self.instances[_DECK].part.sets

    def _groups(self, kind: str) -> dict[str, list[int]]:
        """An instance's set is "instance.name", and plain "name" too unless that could mean another."""
        outer = self.instances[_DECK].part
        owners = Counter(key for scope, each in self.instances.items() if scope != _DECK for key in each.part.sets)
        groups = {}
        for scope, instance in self.instances.items():
            for own, name in instance.part.sets:
                if own != kind or not (members := self._set(kind, scope, name)):
                    continue
                spelling = instance.part.spellings[name]
                if scope != _DECK:
                    groups[f"{instance.name}.{spelling}"] = members
                # The nodes of the assembly's element set stand for its name, too.
                shadowed = (kind, name) in outer.sets or ("ELSET", name) in outer.sets
                if scope == _DECK or (owners[kind, name] == 1 and not shadowed):
                    groups[spelling] = members
        return groups
