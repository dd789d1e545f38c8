"""A non-prismatic member as short prismatic pieces."""

from dataclasses import replace
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from .....materials.section import Section
from ..objects import Member, Profile, Taper

PIECES = 12  # of each segment that varies
_GAUSS = 0.5 + np.array([-1, 1]) / 12**0.5


class Stretch(NamedTuple):
    """A segment, between two fractions of its member."""

    start: float
    end: float
    taper: Taper

    @property
    def varies(self) -> bool:
        return self.taper.start != self.taper.end

    def profile(self, a: float, b: float) -> Profile:
        """Of the piece between two fractions of the member: the mean flexibility, mass and weight."""
        first, last = self.taper[:2]
        if first is last or not self.varies:
            return first
        on_member = a + (b - a) * _GAUSS
        at = np.clip((on_member - self.start) / (self.end - self.start), 0, 1)
        E = last.material.E / first.material.E
        G = last.material.G / first.material.G

        def stiffness(name: str, slot: int, modulus: float, power: int = 1) -> float:
            near = (getattr(first.section, name) or 0) * first.modifiers[slot]
            far = (getattr(last.section, name) or 0) * last.modifiers[slot] * modulus
            near_root = near ** (1 / power)
            far_root = far ** (1 / power)
            values = ((1 - at) * near_root + at * far_root) ** power
            return float(1 / np.mean(1 / values)) if values.min() > 0 else 0.0

        def mean(near: float, far: float) -> float:
            return near + float(at.mean()) * (far - near)

        section = Section(
            A=stiffness("A", 0, E),
            Iy=stiffness("Iy", 5, E, self.taper.powers[0]),
            Iz=stiffness("Iz", 4, E, self.taper.powers[1]),
            J=stiffness("J", 3, G),
            Asy=stiffness("Asy", 2, G) or None,
            Asz=stiffness("Asz", 1, G) or None,
        )
        if len(first.section.outline) == len(last.section.outline):
            pairs = zip(first.section.outline, last.section.outline, strict=True)
            outline = tuple((mean(p[0], q[0]), mean(p[1], q[1])) for p, q in pairs)
            section = replace(section, outline=outline)
        mass = mean(first.mass * first.modifiers[6], last.mass * last.modifiers[6])
        weight = mean(first.weight * first.modifiers[7], last.weight * last.modifiers[7])
        unmodified = (1.0,) * 8
        box = tuple(map(mean, first.box, last.box))
        return Profile(first.name, section, first.material, mass, weight, unmodified, box)


def stretches(member: Member, length: float, offsets: tuple[float, float]) -> list[Stretch]:
    """The segments share the clear length. The first and the last go on to the joints."""
    segments = member.segments
    if len(segments) < 2:
        return [Stretch(0.0, 1.0, taper) for taper in segments]
    clear = length - sum(offsets)
    fixed = sum(taper.length for taper in segments if taper.absolute)
    shares = sum(taper.length for taper in segments if not taper.absolute)
    scale = clear / fixed if fixed > clear or not shares else 1.0
    rest = (clear - scale * fixed) / (shares or 1)
    lengths = (taper.length * (scale if taper.absolute else rest) for taper in segments[:-1])
    inner_marks = ((offsets[0] + mark) / length for mark in accumulate(lengths))
    marks = [0.0, *inner_marks, 1.0]
    pieces = zip(pairwise(marks), segments, strict=True)
    return [Stretch(a, b, taper) for (a, b), taper in pieces if b - a > 1e-9]
