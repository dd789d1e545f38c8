"""Cross-sections of frame members, in the member's local y and z axes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from math import atan2, cos, degrees, pi, sin

import numpy as np

from .._checks import finite, instance, non_negative, positive, vector
from ..errors import InputError

Ring = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Section:
    """The cross-section of a frame, by its properties about the centroid.

    Its methods, such as ``Section.rectangle``, work these out from a shape. The y and z axes are those of the frame,
    whose z points up in a beam.

    Args:
        A: The area, in m².
        Iy: The second moment ∫z² dA, in m⁴, which resists deflection along z.
        Iz: The second moment ∫y² dA, in m⁴, which resists deflection along y.
        J: The torsion constant, in m⁴.
        Asy, Asz: The shear areas along y and z, in m². None means no shear deformation that way.
        Iyz: The product of inertia ∫yz dA, in m⁴.
        outline: The corners (y, z) from the centroid, in m. Pictures and concrete checks use them.
        holes: The corners of each hole, in the same way.
    """

    A: float
    Iy: float
    Iz: float
    J: float
    Asy: float | None = None
    Asz: float | None = None
    Iyz: float = 0.0
    outline: Ring = field(default=(), repr=False)
    holes: tuple[Ring, ...] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        checks = {"A": positive, "Iy": non_negative, "Iz": non_negative, "J": non_negative, "Iyz": finite}
        checks |= {name: positive for name in ("Asy", "Asz") if getattr(self, name) is not None}
        for name, check in checks.items():
            object.__setattr__(self, name, check(f"Section: {name}", getattr(self, name)))
        if self.Iyz and self.Iyz**2 >= self.Iy * self.Iz:
            raise InputError(f"Section: Iyz is {self.Iyz:g}, which no shape has; Iyz² must be below Iy·Iz.")

    @classmethod
    def rectangle(cls, b: float, h: float) -> Section:
        """Make a solid rectangular section.

        Args:
            b: The width along y, in m.
            h: The depth along z, in m.
        """
        b, h = positive("Section.rectangle: b", b), positive("Section.rectangle: h", h)
        short, long = sorted((b, h))
        odd = np.arange(1, 200, 2.0)
        series = float(np.sum(np.tanh(odd * pi * long / (2 * short)) / odd**5))
        torsion = long * short**3 / 3 * (1 - 192 / pi**5 * short / long * series)  # Saint-Venant
        outline = ((-b / 2, -h / 2), (b / 2, -h / 2), (b / 2, h / 2), (-b / 2, h / 2))
        shear = 5 / 6 * b * h
        return cls(b * h, b * h**3 / 12, h * b**3 / 12, torsion, shear, shear, outline=outline)

    @classmethod
    def circle(cls, d: float) -> Section:
        """Make a solid round section.

        Args:
            d: The diameter, in m.
        """
        r = positive("Section.circle: d", d) / 2
        area, inertia = pi * r**2, pi * r**4 / 4
        outline = tuple((r * cos(pi * n / 24), r * sin(pi * n / 24)) for n in range(48))
        return cls(area, inertia, inertia, 2 * inertia, 6 / 7 * area, 6 / 7 * area, outline=outline)

    @classmethod
    def polygon(cls, outline: Iterable[Sequence[float]], holes: Iterable[Iterable[Sequence[float]]] = ()) -> Section:
        """Make a section of any shape. The member's axis passes through its centroid.

        Args:
            outline: The corners (y, z) in order, in m, from any origin.
            holes: The corners of each hole, from the same origin.
        """
        from .warping import properties  # Its libraries are slow to import.

        rings = [_ring(outline), *map(_ring, holes)]
        (y0, z0), (A, Iy, Iz, J, Asy, Asz, Iyz) = properties(rings[0], tuple(rings[1:]))
        centred = [tuple((y - y0, z - z0) for y, z in ring) for ring in rings]
        return cls(A, Iy, Iz, J, Asy, Asz, Iyz, centred[0], tuple(centred[1:]))

    @classmethod
    def channel(cls, b: float, h: float, t: float) -> Section:
        """Make a C-shaped section.

        Args:
            b: The width of the flanges, which point towards +y, in m.
            h: The depth of the web along z, in m.
            t: The thickness of all three, in m.
        """
        b, h, t = _thin("channel", b, h, t, 2)
        return cls.polygon([(0, 0), (b, 0), (b, t), (t, t), (t, h - t), (b, h - t), (b, h), (0, h)])

    @classmethod
    def angle(cls, b: float, h: float, t: float) -> Section:
        """Make an L-shaped section.

        Args:
            b, h: The lengths of the legs towards +y and towards +z, in m.
            t: Their thickness, in m.
        """
        b, h, t = _thin("angle", b, h, t, 1)
        return cls.polygon([(0, 0), (b, 0), (b, t), (t, t), (t, h), (0, h)])

    @classmethod
    def tee(cls, b: float, h: float, t: float) -> Section:
        """Make a T-shaped section, with its flange on the +z side.

        Args:
            b: The width of the flange, in m.
            h: The whole depth, in m.
            t: The thickness of the flange and of the web, in m.
        """
        b, h, t = _thin("tee", b, h, t, 1)
        half = [(t / 2, 0), (t / 2, h - t), (b / 2, h - t), (b / 2, h)]
        return cls.polygon([*half, *((-y, z) for y, z in reversed(half))])

    @classmethod
    def cross(cls, b: float, h: float, t: float) -> Section:
        """Make a cross-shaped section.

        Args:
            b, h: The whole sizes along y and along z, in m.
            t: The thickness of the arms, in m.
        """
        b, h, t = (size / 2 for size in _thin("cross", b, h, t, 1))
        half = [(t, -h), (t, -t), (b, -t), (b, t), (t, t), (t, h)]
        return cls.polygon([*half, *((-y, -z) for y, z in half)])

    @classmethod
    def i_shape(cls, b: float, h: float, tw: float, tf: float, r: float = 0.0) -> Section:
        """Make an I-shaped section, with its web along z.

        Args:
            b: The width of the flanges, in m.
            h: The whole depth, in m.
            tw, tf: The thicknesses of the web and of the flanges, in m.
            r: The radius of the fillets, in m.
        """
        b, h, tw, tf = _sizes("i_shape", b=b, h=h, tw=tw, tf=tf)
        r = non_negative("Section.i_shape: r", r)
        if tw + 2 * r >= b or 2 * (tf + r) >= h:
            raise InputError(f"Section.i_shape: its web, flanges and fillets fill {b:g} × {h:g}; give all in metres.")
        fillet = [(tw / 2 + r - y, h / 2 - tf - r + z) for y, z in _arc(r)]
        return cls.polygon(_mirrored([*fillet, (b / 2, h / 2 - tf), (b / 2, h / 2)]))

    @classmethod
    def tube(cls, b: float, h: float, t: float, r: float = 0.0) -> Section:
        """Make a rectangular hollow section.

        Args:
            b, h: The outer sizes along y and along z, in m.
            t: The thickness of the walls, in m.
            r: The radius of the outer corners, in m.
        """
        b, h, t = _sizes("tube", b=b, h=h, t=t)
        r = non_negative("Section.tube: r", r)
        if 2 * max(t, r) >= min(b, h):
            raise InputError(f"Section.tube: its walls or corners fill {b:g} × {h:g}; give all in metres.")

        def face(inset: float, radius: float) -> list[tuple[float, float]]:
            centre_y = b / 2 - inset - radius
            centre_z = h / 2 - inset - radius
            corner = [(centre_y + y, centre_z + z) for y, z in _arc(radius)]
            return _mirrored(corner)

        outer = face(inset=0, radius=r)
        inner = face(inset=t, radius=max(r - t, 0))
        return cls.polygon(outer, [inner])

    @classmethod
    def pipe(cls, d: float, t: float) -> Section:
        """Make a round hollow section.

        Args:
            d: The outer diameter, in m.
            t: The thickness of the wall, in m.
        """
        d, t = _sizes("pipe", d=d, t=t)
        if 2 * t >= d:
            raise InputError(f"Section.pipe: a wall of {t:g} fills a diameter of {d:g}; give both in metres.")
        outer, inner, m = cls.circle(d), cls.circle(d - 2 * t), 1 - 2 * t / d
        area, inertia = outer.A - inner.A, outer.Iy - inner.Iy
        shear = 6 * area / (7 + 20 * (m / (1 + m * m)) ** 2)  # of equal energy, with ν = 0
        return cls(area, inertia, inertia, 2 * inertia, shear, shear, outline=outer.outline, holes=(inner.outline,))

    @classmethod
    def rolled(cls, name: str) -> Section:
        """Look up a rolled steel section, with its web along z. It needs ``pip install "sismofem[steel]"``.

        Args:
            name: Such as "IPE 300" or "HEB 200". The series are IPE, IPN, HEA, HEB, HEM, HD, HP, UPN, UPE, UB, UC and
                L.
        """
        from .rolled import rolled_outline

        return cls.polygon(rolled_outline(instance("Section.rolled: name", name, str)))

    @property
    def principal_angle(self) -> float:
        """The angle from y towards z to the axis of greatest inertia, in degrees."""
        return degrees(atan2(-2 * self.Iyz, self.Iy - self.Iz) / 2)


def _ring(corners: Iterable[Sequence[float]]) -> Ring:
    points = [vector("Section.polygon: a corner", corner, 2).tolist() for corner in corners]
    if len(points) < 3:
        raise InputError(f"Section.polygon: a ring has {len(points)} corners; give three or more.")
    return tuple((y, z) for y, z in points)


def _arc(radius: float) -> list[tuple[float, float]]:
    """A quarter circle, from +y to +z."""
    return [(radius * cos(pi * n / 24), radius * sin(pi * n / 24)) for n in range(13 if radius else 1)]


def _mirrored(quarter: list[tuple[float, float]]) -> list[tuple[float, float]]:
    """A ring with two axes of symmetry, from its corners between +y and +z."""
    half = [*quarter, *((-y, z) for y, z in reversed(quarter))]
    return [*half, *((-y, -z) for y, z in half)]


def _sizes(shape: str, **sizes: float) -> list[float]:
    return [positive(f"Section.{shape}: {name}", size) for name, size in sizes.items()]


def _thin(shape: str, b: float, h: float, t: float, flanges: int) -> tuple[float, float, float]:
    b, h, t = _sizes(shape, b=b, h=h, t=t)
    if t >= b or flanges * t >= h:
        raise InputError(f"Section.{shape}: a thickness of {t:g} fills the {b:g} × {h:g} shape; make it thinner.")
    return b, h, t
