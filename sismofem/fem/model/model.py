"""The model that the engineer builds and every analysis reads."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence

import numpy as np
from scipy import sparse

from ..._checks import choice, finite, identifier, instance, listing, positive, vector
from ..._table import Column, Table, Tabulated
from ..._types import Floats, Language
from ...elements.kinds import KINDS
from ...errors import InputError, Note
from ..anatomy.anatomy import Anatomy
from ..anatomy.declared import FRAME_ROLES, SHELL_ROLES
from ..data import LEVEL_TOLERANCE, NAMED, Bars, Deck, GridLine, Group, ModelData, Retained, SolidPart, Storey
from ..retained import accept_own_pressure, checked_soil
from ..structure import Structure
from .arrays import Arrays
from .plot import ShowsModel
from .yielding import Yielding


class Model(Arrays, Yielding, ShowsModel, Tabulated):
    """A finite-element model of nodes, elements, constraints, loads and mass.

    Each method that adds a node or an element returns its id, counted from 0 within its kind. Z is up, loads are in
    global axes, and DOFs are named in a string such as "ux uy uz rx ry rz". A method that adds many parts at once adds
    all of them or, after an error, none.

    Args:
        mass: "lumped" or "consistent".
        title: The heading of tables and reports.
    """

    def __init__(self, mass: str = "lumped", title: str = "") -> None:
        self._data = ModelData(title=str(title), mass=choice("kind of mass", mass, ("lumped", "consistent")))

    @property
    def title(self) -> str:
        """The heading of tables and reports."""
        return self._data.title

    @title.setter
    def title(self, title: str) -> None:
        self._data.title = str(title)

    @property
    def notes(self) -> list[str]:
        """The assumptions that the report prints, as a list to which you may append."""
        return self._data.notes

    @notes.setter
    def notes(self, notes: Iterable[str]) -> None:
        self._data.notes = list(notes)

    @property
    def coordinates(self) -> Floats:
        """A copy of the coordinates of the nodes, (nodes, 3), in m, in the order of their ids."""
        return np.array(self._data.nodes, dtype=float).reshape(-1, 3)

    @property
    def cases(self) -> tuple[str, ...]:
        """The names of the load cases."""
        return tuple(self._data.cases)

    @property
    def groups(self) -> dict[str, Group]:
        """Each named ``Group``, by its name."""
        return dict(self._data.groups)

    def add_storey(
        self, name: str, bottom: float, top: float, nodes: Iterable[int] | None = None, basement: bool = False
    ) -> None:
        """Declare a storey, for the storey results.

        Args:
            name: Its name in the tables.
            bottom, top: Its elevations, in m.
            nodes: The nodes of its floor. None means all those at the elevation ``top``.
            basement: Whether it is below ground.
        """
        name = str(name)
        bottom, top = finite(f"storey {name!r}: bottom", bottom), finite(f"storey {name!r}: top", top)
        if top - bottom <= LEVEL_TOLERANCE:
            raise InputError(f"storey {name!r}: its top, {top:g}, must be above its bottom, {bottom:g}.")
        for other in self._data.storeys:
            if other.name == name or min(top, other.top) - max(bottom, other.bottom) > LEVEL_TOLERANCE:
                raise InputError(
                    f"storey {name!r} clashes with storey {other.name!r}; give each its own name and heights."
                )
        floor = None if nodes is None else tuple(dict.fromkeys(map(self._node, nodes)))
        self._data.storeys.append(Storey(name, bottom, top, floor, bool(basement)))

    def add_group(
        self,
        name: str,
        kind: str = "",
        nodes: Iterable[int] = (),
        frames: Iterable[int] = (),
        shells: Iterable[int] = (),
        links: Iterable[int] = (),
    ) -> None:
        """Name a set of parts, or extend one that has that name.

        Args:
            name: The group's name.
            kind: What it is, if that matters. "column", "beam", "brace", "wall", "pier", "spandrel", "slab" and
                "stairs" give its elements their role, and storey results give the shear of each "wall". Other kinds
                include "tower", "foundation", "damper" and "isolator".
            nodes, frames, shells, links: The ids of its parts.
        """
        old = self._data.groups.get(str(name), Group())
        parts = []
        for part, known, added in zip(NAMED, old[1:], (nodes, frames, shells, links), strict=True):
            size = len(getattr(self._data, f"{part}s"))
            new = [identifier(part, each, size) for each in added]
            parts.append(tuple(dict.fromkeys([*known, *new])) if new else known)
        self._data.groups[str(name)] = Group(str(kind) or old.kind, *parts)

    def set_role(self, role: str, frames: Iterable[int] = (), shells: Iterable[int] = ()) -> None:
        """Say what some elements are, in place of what ``anatomy`` would recognise.

        Args:
            role: For frames, "column", "beam", "brace", "pier", "coupling beam" or "appendage". For shells, "pier",
                "coupling beam", "slab", "stairs" or "appendage".
            frames, shells: The ids of the elements.
        """
        given = {}
        for part, ids, roles in (("frame", frames, FRAME_ROLES), ("shell", shells, SHELL_ROLES)):
            size = len(getattr(self._data, f"{part}s"))
            given[part] = {identifier(part, each, size): choice(f"role of a {part}", role, roles) for each in ids}
        for part, by_id in given.items():
            if by_id:
                self._data.roles.setdefault(part, {}).update(by_id)

    def anatomy(self) -> Anatomy:
        """Find the members, joints and floors that every check will see.

        Returns:
            An ``Anatomy``. Print it to review them.
        """
        return self.freeze().anatomy

    def add_grid_line(self, name: str, start: Sequence[float], end: Sequence[float]) -> None:
        """Add a grid line for the floor plans to draw.

        Args:
            name: Its label.
            start, end: Its two ends (x, y), in m.
        """
        first, last = (tuple(vector(f"grid line {name!r}: an end", point, 2).tolist()) for point in (start, end))
        if first == last:
            raise InputError(f"grid line {name!r} starts where it ends; give two different points.")
        self._data.grid_lines.append(GridLine(str(name), first, last))

    def _add_deck(self, deck: Deck) -> None:
        rings = _deck_rings(deck.rings)
        solid = tuple(SolidPart(_deck_rings(own), positive("A deck's size", size)) for own, size in deck.solid_parts)
        thickness, volume = (None if size is None else positive("A deck's size", size) for size in deck[2:4])
        along_x, along_y = (finite("A deck's slope", slope) for slope in deck.slopes)
        z = finite("A deck's z", deck.z)
        self._data.decks.append(Deck(z, rings, thickness, volume, deck.material, (along_x, along_y), solid))

    def _add_bars(self, bars: Bars) -> None:
        frames = tuple(identifier("frame", frame, len(self._data.frames)) for frame in bars.frames)
        self._data.bars.append(bars._replace(frames=frames))

    def _add_retained(self, soil: Retained) -> None:
        for wall in soil.walls:
            choice("group of a retaining wall", wall, self._data.groups)
        self._data.retained.append(checked_soil("The retained soil", soil))

    def name(
        self,
        text: str,
        nodes: Iterable[int] = (),
        frames: Iterable[int] = (),
        shells: Iterable[int] = (),
        links: Iterable[int] = (),
    ) -> None:
        """Say what messages and tables should call some parts.

        Args:
            text: The name, such as "B2, storey 3".
            nodes, frames, shells, links: The ids of the parts.
        """
        instance("A name", text, str)
        for part, ids in zip(NAMED, (nodes, frames, shells, links), strict=True):
            for each in ids:
                number = identifier(part, each, len(getattr(self._data, f"{part}s")))
                self._data.names.setdefault(part, {})[number] = text

    def name_of(self, part: str, number: int) -> str:
        """Return the name of a part, or words such as "frame 12" if it has none.

        Args:
            part: "node", "frame", "shell" or "link".
            number: Its id.
        """
        size = len(getattr(self._data, f"{choice('kind of part', part, NAMED)}s"))
        return self._data.name_of(part, identifier(part, number, size))

    def add_warning(self, note: str) -> None:
        """Add a remark about the model, which every analysis then repeats in its ``warnings``.

        Args:
            note: The sentence to repeat.
        """
        if instance("A warning", note, str) not in self._data.warnings:
            self._data.warnings.append(note)

    def add_doubt(self, note: str) -> None:
        """Record something that the model lacks. It is a warning too, and no verdict on the model then passes.

        Args:
            note: A sentence that says what is missing, such as mass that was lost.
        """
        self.add_warning(note)
        if note not in self._data.doubts:
            self._data.doubts.append(note)

    def copy(self) -> Model:
        """Return an independent ``Model`` with the same contents and ids."""
        model = Model()
        model._data = self._data.snapshot()
        return model

    def freeze(self) -> Structure:
        """Check the model as it is now, and return it in a fixed form that analyses accept in its place."""
        data = self._data.snapshot()
        accept_own_pressure(data)
        return Structure.of(data)

    def stiffness_matrix(self, free: bool = False) -> sparse.csr_array:
        """Assemble the stiffness matrix K, in kN, m and rad.

        Args:
            free: False gives all the DOFs, with row 6·node + dof. True gives those that supports and constraints leave.

        Returns:
            A sparse SciPy array.
        """
        structure = self.freeze()
        return structure.reduce(structure.K) if free else structure.K

    def mass_matrix(self, free: bool = False) -> sparse.csr_array:
        """Assemble the mass matrix M, in t and m.

        Args:
            free: As for ``stiffness_matrix``, which is numbered in the same way.

        Returns:
            A sparse SciPy array.
        """
        structure = self.freeze()
        return structure.reduce(structure.M) if free else structure.M

    def tables(self) -> list[Table]:
        """Count the parts of the model, as a list of one ``Table``."""
        data = self._data
        parts: tuple[str, ...] = ("nodes", "supports", "frames", "shells", "links")
        parts += ("members", "diaphragms", "rigid_links", "ties", "rigid_braces", "storeys")
        rows = [(part.replace("_", " ").capitalize(), len(getattr(data, part))) for part in parts]
        rows[5:5] = [(kind.heading, len(data.elements.get(kind.key, ()))) for kind in KINDS]
        rows.append(("Load cases", len(data.cases)))
        present = [row for row in rows if row[1]]
        notes = [Note("Its load cases are {names}.", names=listing(data.cases, 50))] if data.cases else []
        return [Table(data.title or "Model", [Column("Part"), Column("Count")], present, notes)]

    def save(self, path: str | os.PathLike[str], language: Language = "en") -> None:
        """Write the model to a file. ``Model.load`` reads the JSON back.

        Args:
            path: A .json file for the model, a .xlsx or .csv file for its tables, or a .vtu file for ParaView.
            language: That of the tables, "en" or "es".
        """
        from ...io.models.file import save_model

        save_model(self, path, language)

    @staticmethod
    def load(path: str | os.PathLike[str]) -> Model:
        """Read a ``Model`` that ``save`` wrote. Nothing in the file is run.

        Args:
            path: The JSON file.
        """
        from ...io.models.file import load_model

        return load_model(path)


def _deck_rings(given: Iterable[Iterable[tuple[float, ...]]]) -> tuple[tuple[tuple[float, ...], ...], ...]:
    rings = tuple(tuple(tuple(vector("A deck's corner", xy, 2).tolist()) for xy in ring) for ring in given)
    if min(map(len, rings), default=0) < 3:
        raise InputError("A deck's outline, and each of its holes, needs three corners or more.")
    return rings
