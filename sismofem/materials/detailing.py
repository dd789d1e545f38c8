"""The bars and hoops of a concrete member, and the strengths that it really has."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import cos, pi, sin
from typing import Any

import numpy as np

from .._checks import between, count, finite, non_negative, positive
from ..errors import InputError

Bar = Sequence[float]  # y, z, diameter
_MOST_BARS = 2000


@dataclass(frozen=True)
class Detailing:
    """The cage of a concrete section: its bars, its stirrups and their strengths.

    ``Detailing.rectangle``, ``circle`` and ``wall`` place the bars for you. For an existing building, give mean
    strengths.

    Args:
        fc: The strength of the concrete, in kPa.
        fy: The yield strength of the bars, in kPa.
        bars: The (y, z, diameter) of each longitudinal bar, in m from the section's centroid.
        cover: The clear cover to the stirrups, in m.
        hoop: The diameter of the stirrups, in m. In a wall these are its horizontal bars.
        spacing: The distance between the stirrups, in m.
        legs: The number of their legs parallel to y and to z. It may be fractional.
        fy_hoop: The yield strength of the stirrups, in kPa. None means ``fy``.
        fu: The tensile strength of the bars, in kPa. None means fy + 240 MPa, which is high for B500.
        smooth: Whether the bars are plain ones, with hooks.
        lap: The length of a lap at a column's foot, or at both ends of a beam, in m.
        open_hoops: Whether the stirrups lack 135° hooks.
        brittle: Whether the bars are of cold-worked steel.
        boundary: A wall's confined boundary elements: (length, hoop diameter, spacing, legs across the wall), with the
            sizes in m. None means that it has none.
    """

    fc: float
    fy: float
    bars: Sequence[Bar]
    cover: float
    hoop: float
    spacing: float
    legs: Sequence[float] = (2.0, 2.0)
    fy_hoop: float | None = None
    fu: float | None = None
    smooth: bool = False
    lap: float = 0.0
    open_hoops: bool = False
    brittle: bool = False
    boundary: Sequence[float] | None = None

    def __post_init__(self) -> None:
        fy = between("Detailing: fy, in kPa,", self.fy, 1e5, 2e6)
        hoop = between("Detailing: hoop, in m,", self.hoop, 0, 0.04)
        checked = {
            "fc": between("Detailing: fc, in kPa,", self.fc, 3e3, 2e5),
            "fy": fy,
            "bars": _bars(self.bars),
            "cover": between("Detailing: cover, in m,", self.cover, 0, 0.3),
            "hoop": hoop,
            "spacing": between("Detailing: spacing, in m,", self.spacing, max(hoop, 0.005), 3),
            "legs": tuple(between("Detailing: legs", n, 0, 200) for n in _sized("legs", self.legs, "along y, along z")),
            "fy_hoop": fy if self.fy_hoop is None else between("Detailing: fy_hoop, in kPa,", self.fy_hoop, 1e5, 2e6),
            "fu": None if self.fu is None else between("Detailing: fu, in kPa,", self.fu, fy, 3 * fy),
            "lap": between("Detailing: lap, in m,", self.lap, 0, 10),
            "boundary": None if self.boundary is None else _boundary(self.boundary),
            **{name: bool(getattr(self, name)) for name in ("smooth", "open_hoops", "brittle")},
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)

    @classmethod
    def rectangle(
        cls,
        b: float,
        h: float,
        *,
        top: Sequence[float],
        bottom: Sequence[float] | None = None,
        sides: Sequence[float] | None = None,
        cover: float,
        hoop: float,
        **others: Any,
    ) -> Detailing:
        """Make the cage of a ``Section.rectangle(b, h)``.

        Args:
            b, h: The width and the depth of the section, in m.
            top: The (count, diameter in m) of the bars on the +z face, with those at the corners.
            bottom: The same on the opposite face. None repeats ``top``.
            sides: The same on each side face, between the corners. None means no such bars.
            cover, hoop: The clear cover to the stirrups, and their diameter, in m.
            **others: The other arguments of ``Detailing``, of which ``fc``, ``fy`` and ``spacing`` are needed.
        """
        b, h = positive("Detailing.rectangle: b", b), positive("Detailing.rectangle: h", h)
        inset = non_negative("Detailing: cover", cover) + non_negative("Detailing: hoop", hoop)
        bars: list[Bar] = []
        for name, row, side in (("top", top, 1), ("bottom", top if bottom is None else bottom, -1)):
            number, diameter = _row(name, row)
            y, z = (_room(size, inset, diameter) for size in (b, h))
            bars += [(at, side * z, diameter) for at in (np.linspace(-y, y, number) if number > 1 else [0.0])]
        if sides is not None:
            number, diameter = _row("sides", sides)
            levels, y = np.linspace(bars[-1][1], bars[0][1], number + 2)[1:-1], _room(b, inset, diameter)
            bars += [(at, z, diameter) for z in levels for at in (-y, y)]
        return cls(bars=bars, cover=cover, hoop=hoop, **others)

    @classmethod
    def circle(cls, d: float, *, bars: Sequence[float], cover: float, hoop: float, **others: Any) -> Detailing:
        """Make the cage of a ``Section.circle(d)``. A round hoop counts as two legs.

        Args:
            d: The diameter of the section, in m.
            bars: The (count, diameter in m) of the ring of bars.
            cover, hoop: The clear cover to the hoops, and their diameter, in m.
            **others: The other arguments of ``Detailing``, of which ``fc``, ``fy`` and ``spacing`` are needed.
        """
        number, diameter = _row("bars", bars)
        inset = non_negative("Detailing: cover", cover) + non_negative("Detailing: hoop", hoop)
        radius = _room(positive("Detailing.circle: d", d), inset, diameter)
        angles = (2 * pi * n / number for n in range(number))
        ring = [(radius * sin(angle), radius * cos(angle), diameter) for angle in angles]
        return cls(bars=ring, cover=cover, hoop=hoop, **others)

    @classmethod
    def wall(
        cls,
        thickness: float,
        length: float,
        *,
        web: Sequence[float],
        ends: Sequence[float] | None = None,
        cover: float,
        hoop: float,
        **others: Any,
    ) -> Detailing:
        """Make the two curtains of bars of a ``Section.rectangle(thickness, length)``.

        Args:
            thickness, length: The sizes of the wall in plan, in m.
            web: The (diameter, spacing) of the vertical bars, in m.
            ends: The (number of pairs, diameter, spacing) of the vertical bars at each end, with the sizes in m. None
                continues those of the web.
            cover, hoop: The clear cover to the horizontal bars, and their diameter, in m.
            **others: The other arguments of ``Detailing``, of which ``fc``, ``fy`` and the ``spacing`` of the
                horizontal bars are needed.
        """
        diameter, apart = (positive("Detailing.wall: web", n) for n in _sized("web", web, "diameter, spacing"))
        pairs, thick, close = (1, diameter, apart) if ends is None else _sized("ends", ends, "pairs, diameter, spacing")
        pairs, thick = _row("ends", (pairs, thick))
        inset = non_negative("Detailing: cover", cover) + non_negative("Detailing: hoop", hoop)
        outer = _room(positive("Detailing.wall: length", length), inset, thick)
        heavy = outer - positive("Detailing.wall: the spacing of ends", close) * np.arange(pairs)
        if heavy[-1] <= 0 or 2 * heavy[-1] > apart * _MOST_BARS:
            raise InputError(f"Detailing.wall: these bars do not fit a length of {length:g} m; give all in metres.")
        light = np.linspace(-heavy[-1], heavy[-1], max(round(2 * heavy[-1] / apart), 1) + 1)[1:-1]
        rows = [*((z, thick) for z in (*heavy, *-heavy)), *((z, diameter) for z in light)]
        thickness = positive("Detailing.wall: thickness", thickness)
        bars = [(side * _room(thickness, inset, size), z, size) for z, size in rows for side in (-1, 1)]
        return cls(bars=bars, cover=cover, hoop=hoop, **others)

    def replace(self, **changes: Any) -> Detailing:
        """Return a copy with some values changed, such as ``cage.replace(lap=0.4)`` for the foot of a column.

        Args:
            **changes: Any arguments of ``Detailing``.
        """
        return replace(self, **changes)

    @property
    def steel_area(self) -> float:
        """The area of all the longitudinal bars, in m²."""
        return sum(pi * bar[2] ** 2 / 4 for bar in self.bars)

    @property
    def hoop_areas(self) -> tuple[float, float]:
        """The areas of the stirrups' legs parallel to y and to z, in m² for each metre of the member."""
        leg = pi * self.hoop**2 / 4 / self.spacing
        return self.legs[0] * leg, self.legs[1] * leg

    def __repr__(self) -> str:
        return (
            f"Detailing({len(self.bars)} bars, {1e4 * self.steel_area:.1f} cm², hoops of {1e3 * self.hoop:g} mm at "
            f"{1e3 * self.spacing:g} mm, fc = {self.fc / 1e3:g} MPa, fy = {self.fy / 1e3:g} MPa)"
        )


def _sized(name: str, values: Any, parts: str) -> Sequence[Any]:
    if isinstance(values, str) or not hasattr(values, "__len__") or len(values) != parts.count(",") + 1:
        raise InputError(f"Detailing: {name} is {values!r:.60}; give ({parts}).")
    return values


def _bars(given: Any) -> tuple[tuple[float, ...], ...]:
    if isinstance(given, str) or not hasattr(given, "__iter__") or not 1 <= len(given := list(given)) <= _MOST_BARS:
        raise InputError(f"Detailing: bars must list from 1 to {_MOST_BARS} bars, each as (y, z, diameter).")
    bars = []
    for n, bar in enumerate(given):
        y, z, diameter = _sized(f"bar {n}", bar, "y, z, diameter")
        place = (finite(f"Detailing: {axis} of bar {n}", at) + 0.0 for axis, at in (("y", y), ("z", z)))
        bars.append((*place, between(f"Detailing: the diameter of bar {n}, in m,", diameter, 0.002, 0.2)))
    return tuple(bars)


def _boundary(given: Any) -> tuple[float, ...]:
    values = _sized("boundary", given, "length, hoop diameter, spacing, legs")
    limits = {"length": (0.02, 10), "hoop diameter": (0.001, 0.04), "spacing": (0.005, 1), "legs": (1, 200)}
    named = zip(limits, values, strict=True)
    return tuple(between(f"Detailing: the boundary's {name}", value, *limits[name]) for name, value in named)


def _row(name: str, row: Any) -> tuple[int, float]:
    number, diameter = _sized(name, row, "count, diameter")
    diameter = between(f"Detailing: the diameter of {name}, in m,", diameter, 0.002, 0.2)
    return min(count(f"Detailing: the count of {name}", number), _MOST_BARS + 1), diameter


def _room(size: float, inset: float, diameter: float) -> float:
    """From the centre to the axis of a bar."""
    if (room := size / 2 - inset - diameter / 2) <= 0:
        raise InputError(f"Detailing: the cover, hoop and bars fill the section's {size:g} m; give all in metres.")
    return room
