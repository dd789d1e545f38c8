"""The methods of ``Model`` that add elements."""

from collections.abc import Mapping, Sequence
from math import dist
from typing import Any, cast

import numpy as np

from ..._checks import choice, dof_indices, finite, identifier, instance, non_negative, positive
from ..._types import DOFS
from ...elements.kinds import KINDS
from ...elements.panel import Panel
from ...elements.shell.directional import checked_modifiers
from ...elements.spring import Spring
from ...errors import InputError
from ...materials.laws.base import Law
from ...materials.material import Material
from ...materials.ribs import Ribs
from ...materials.section import Section
from ..data import MODIFIERS, Frame, Hinge, Link, Numbers, Shell
from .joints import Joints, numbers

_UNMODIFIED = (1.0,) * len(MODIFIERS)
_NO_RELEASES, _NO_RIGID_ENDS = ("", ""), (0.0, 0.0)
_SHORTEST = 1e-8


class Elements(Joints):
    def _length(self, owner: str, i: int, j: int, remedy: str) -> float:
        length = dist(self._data.nodes[i], self._data.nodes[j])
        if length < _SHORTEST:
            raise InputError(f"{owner} has zero length: nodes {i} and {j} coincide. {remedy}")
        return length

    def add_frame(
        self,
        i: int,
        j: int,
        section: Section,
        material: Material,
        z_axis: Sequence[float] | None = None,
        releases: tuple[str, str] = _NO_RELEASES,
        rigid_ends: tuple[float, float] = _NO_RIGID_ENDS,
        modifiers: Mapping[str, float] | float | None = None,
        faces: tuple[float, float] = _NO_RIGID_ENDS,
    ) -> int:
        """Add a beam or a column, and return its id.

        Its x axis runs from ``i`` to ``j``, its z axis lies in the plane of x and ``z_axis``, and y = z × x.

        Args:
            i, j: The ids of its end nodes.
            section: Its ``Section``.
            material: Its ``Material``.
            z_axis: A global vector towards its z axis. None means Z, or X for a vertical frame.
            releases: The local DOFs that are freed at each end, as in ("", "ry rz"). They sit at the face of any rigid
                end.
            rigid_ends: The length that is rigid at each end, in m.
            modifiers: One factor on every stiffness, or factors by name: "A", "Iy", "Iz", "J", "Asy", "Asz", and
                "mass", which scales the weight too. None means the gross section.
            faces: The distance from each node to the face of its joint, in m. Forces are read there, but nothing is
                stiffened.
        """
        frames = self._data.frames
        owner = f"frame {len(frames)}"
        i, j = self._node(i), self._node(j)
        length = self._length(owner, i, j, "Move one, or join them with add_tie or add_link.")
        if not (isinstance(section, Section) and isinstance(material, Material)):
            instance(f"{owner}: section", section, Section)
            instance(f"{owner}: material", material, Material)
        axis = None if z_axis is None else numbers(f"{owner} z_axis", "xyz", _sized(f"{owner}: z_axis", z_axis, 3))
        if axis is not None and not any(axis):
            raise InputError(f"{owner}: z_axis is zero; give a vector that points across the member.")
        freed: tuple[Any, Any] = ((), ())
        if releases is not _NO_RELEASES:
            at_i, at_j = (
                dof_indices(f"the releases of {owner}", end) for end in _sized(f"{owner}: releases", releases, 2)
            )
            freed = (at_i, at_j)
        arms: Numbers = _NO_RIGID_ENDS
        if rigid_ends is not _NO_RIGID_ENDS:
            arms = tuple(
                non_negative(f"{owner}: a rigid end", a) for a in _sized(f"{owner}: rigid_ends", rigid_ends, 2)
            )
            if sum(arms) > length * (1 - 1e-6):
                raise InputError(
                    f"{owner}: rigid ends of {arms[0]:g} and {arms[1]:g} leave nothing of its length {length:g}. "
                    "Shorten them, or use add_rigid_link."
                )
        joints: Numbers = _NO_RIGID_ENDS
        if faces is not _NO_RIGID_ENDS:
            joints = tuple(non_negative(f"{owner}: a face", a) for a in _sized(f"{owner}: faces", faces, 2))
            if sum(joints) > length * (1 + 1e-6):
                raise InputError(
                    f"{owner}: faces at {joints[0]:g} and {joints[1]:g} pass each other in its length of {length:g}. "
                    "Measure each from its own node."
                )
        frames.append(Frame(i, j, section, material, axis, freed, arms, _modifiers(owner, modifiers), joints))
        return len(frames) - 1

    def faces(self, frame: int) -> tuple[float, float]:
        """Find where a frame leaves its joints or its rigid ends.

        Args:
            frame: The frame's id.

        Returns:
            The two places as fractions of its length, to give as ``at`` when reading its forces.
        """
        record = self._data.frames[identifier("frame", frame, len(self._data.frames))]
        length = dist(self._data.nodes[record.i], self._data.nodes[record.j])
        near, far = (min(max(pair) / length, 1.0) for pair in zip(record.faces, record.rigid_ends, strict=True))
        return near, max(near, 1 - far)

    def clear_length(self, frame: int) -> float:
        """Return the length of a frame between the faces of its joints, in m.

        Args:
            frame: The frame's id.
        """
        (near, far), record = self.faces(frame), self._data.frames[frame]
        return (far - near) * dist(self._data.nodes[record.i], self._data.nodes[record.j])

    def add_truss(self, i: int, j: int, section: Section | float, material: Material) -> int:
        """Add a bar that is pinned at both ends, and return its frame id.

        Args:
            i, j: The ids of its end nodes.
            section: Its ``Section``, or its area in m².
            material: Its ``Material``.
        """
        if not isinstance(section, Section):
            section = Section(positive(f"frame {len(self._data.frames)}: area", section), 0, 0, 0)
        return self.add_frame(i, j, section, material, releases=("rx ry rz", "rx ry rz"))

    def add_shell(
        self,
        nodes: Sequence[int],
        thickness: float,
        material: Material,
        membrane: float = 1.0,
        bending: float = 1.0,
        thick: bool = True,
        mass: float = 1.0,
        modifiers: Mapping[str, float] | Sequence[float] | None = None,
        angle: float = 0.0,
        ribs: Ribs | None = None,
    ) -> int:
        """Add a flat shell for a wall or a slab, and return its id.

        Args:
            nodes: The ids of three or four nodes, in order round its edge.
            thickness: In m, with any ribs.
            material: Its ``Material``.
            membrane: A factor on the stiffness in its plane. A cracked wall that bends in its own plane needs this one.
            bending: A factor on the stiffness in bending and shear out of its plane.
            thick: True includes the strain of transverse shear (Mindlin), and False leaves it out (Kirchhoff).
            mass: A factor on the density, and so on the self-weight too.
            modifiers: Further factors by name: "f11", "f22" and "f12" in its plane, "m11", "m22" and "m12" in bending,
                and "v13" and "v23" in shear. None means no more.
            angle: The turn from its local x to axis 1 of the modifiers and the ribs, in degrees. Forces stay on the
                local axes.
            ribs: The ``Ribs`` of a waffle slab or of a floor of joists. None means a solid shell.
        """
        shells = self._data.shells
        owner = f"shell {len(shells)}"
        ids = self._distinct(owner, nodes)
        if len(ids) not in (3, 4):
            raise InputError(f"{owner} has {len(ids)} nodes; give three or four.")
        shells.append(
            Shell(
                ids,
                positive(f"{owner}: thickness", thickness),
                instance(f"{owner}: material", material, Material),
                non_negative(f"{owner}: membrane", membrane),
                non_negative(f"{owner}: bending", bending),
                bool(thick),
                non_negative(f"{owner}: mass", mass),
                checked_modifiers(owner, modifiers),
                finite(f"{owner}: angle", angle),
                None if ribs is None else instance(f"{owner}: ribs", ribs, Ribs).checked(owner, thickness),
            )
        )
        return len(shells) - 1

    def add_link(
        self,
        i: int,
        j: int,
        law: Law,
        direction: str = "axial",
        damped: bool = False,
        linear_stiffness: float | None = None,
        after_gravity: bool = False,
    ) -> int:
        """Add a spring, a damper or a bearing between two nodes, and return its id.

        Args:
            i, j: The ids of the nodes. The link deforms by the motion of ``j`` relative to ``i``.
            law: The ``Law`` of its force against that deformation.
            direction: "axial" for the line between the nodes, or a global DOF such as "ux".
            damped: Whether the initial stiffness of a nonlinear law counts in Rayleigh damping.
            linear_stiffness: Its stiffness in modal and other linear analyses, in kN/m or kN·m/rad. None means the
                law's initial stiffness.
            after_gravity: Whether it is fitted to the standing building, and so carries nothing of the load cases that
                act mainly downwards.
        """
        links = self._data.links
        owner = f"link {len(links)}"
        i, j = self._distinct(owner, (i, j))
        if choice(f"direction of {owner}:", direction, ("axial", *DOFS)) == "axial":
            self._length(owner, i, j, 'Move one, or name a global DOF such as direction="ux".')
        if instance(f"{owner}: law", law, Law).linear and linear_stiffness is not None:
            raise InputError(f"{owner}: a linear law needs no linear_stiffness; leave it out.")
        if linear_stiffness is not None:
            linear_stiffness = non_negative(f"{owner}: linear_stiffness", linear_stiffness)
        if after_gravity and (law.linear or law.one_way):
            raise InputError(f"{owner}: after_gravity needs a law that yields both ways, such as sf.Bilinear.")
        links.append(Link(i, j, law, direction, bool(damped), linear_stiffness, bool(after_gravity)))
        return len(links) - 1

    def add_hinge(self, frame: int, end: str, axis: str, law: Law, damped: bool = False) -> int:
        """Put a hinge at one end of a frame, and return its link id.

        It sits at the face of any rigid end, in series with the elastic member.

        Args:
            frame: The frame's id.
            end: "i" or "j".
            axis: The local axis about which it turns, "ry" or "rz".
            law: The ``Law`` of its moment, in kN·m, against its rotation, in rad.
            damped: Whether the initial stiffness of a nonlinear law counts in Rayleigh damping.
        """
        links = self._data.links
        frame = identifier("frame", frame, len(self._data.frames))
        owner = f"the hinge of frame {frame}"
        choice(f"end for {owner}:", end, ("i", "j"))
        choice(f"axis for {owner}:", axis, ("ry", "rz"))
        links.append(Hinge(frame, end, axis, instance(f"{owner}: law", law, Law), bool(damped)))
        return len(links) - 1

    def add_spring(
        self,
        node: int,
        ux: float = 0,
        uy: float = 0,
        uz: float = 0,
        rx: float = 0,
        ry: float = 0,
        rz: float = 0,
    ) -> int:
        """Add springs from a node to the ground, and return their id. Their forces count as reactions.

        Args:
            node: The node's id.
            ux, uy, uz: The stiffnesses along the global axes, in kN/m.
            rx, ry, rz: The stiffnesses about them, in kN·m/rad.
        """
        return self._add_element(Spring(node, (ux, uy, uz, rx, ry, rz)))

    def add_diaphragm_link(
        self, nodes: Sequence[int], thickness: float | None = None, material: Material | None = None
    ) -> int:
        """Brace a bay with a cross, in any plane, and return its id.

        Args:
            nodes: The ids of its four corners, in order.
            thickness, material: Those of a slab whose stiffness in its plane the bay takes, with the thickness in m.
                With None the diagonals are inextensible.
        """
        return self._add_element(Panel(cast(Any, nodes), thickness, material))

    def _add_element(self, record: Any) -> int:
        """Check and add the record of any registered kind, and return its id within that kind."""
        kind = next(kind for kind in KINDS if isinstance(record, kind.Record))
        number = len(self._data.elements.get(kind.key, ()))
        owner = f"{kind.noun} {number}"
        nodes = self._distinct(owner, record.nodes)
        if "nodes" in record._fields:
            record = record._replace(nodes=nodes)
        checked = kind.checked(owner, record, np.array([self._data.nodes[node] for node in nodes]))
        self._data.elements.setdefault(kind.key, []).append(checked)
        return number


def _sized(what: str, values: Any, size: int) -> Sequence[Any]:
    if isinstance(values, str) or not hasattr(values, "__len__") or len(values) != size:
        raise InputError(f"{what} is {values!r}; give {'a pair: (at i, at j)' if size == 2 else 'three numbers'}.")
    return values


def _modifiers(owner: str, modifiers: Mapping[str, float] | float | None) -> Numbers:
    if modifiers is None:
        return _UNMODIFIED
    if not isinstance(modifiers, Mapping):
        return (positive(f"{owner}: modifiers", modifiers),) * 6 + (1.0,)
    factors = list(_UNMODIFIED)
    for name, value in modifiers.items():
        check = positive if choice(f"modifier of {owner}:", name, MODIFIERS).startswith("A") else non_negative
        factors[MODIFIERS.index(name)] = check(f"{owner}: modifier {name}", value)
    return tuple(factors)
