"""Sections from their dimensions, by the thin-walled formulas that reproduce the properties in SAP2000's files.

Depth lies along z, which is axis 2, and y is minus axis 3.
"""

from collections.abc import Sequence
from dataclasses import replace
from math import pi, sqrt

import numpy as np

from ....errors import InputError
from ....fem.data import Numbers
from ....materials.section import Ring, Section


def _plates(rectangles: Sequence[Numbers], outline: Ring, J: float, Asy: float, Asz: float) -> Section:
    """From the (width, depth, y, z) of each rectangle."""
    b, h, y, z = np.transpose(rectangles)
    if min(b.min(), h.min()) <= 0:
        raise InputError("its plates are thicker than the section; check its dimensions.")
    areas = b * h
    y0, z0 = areas @ y / areas.sum(), areas @ z / areas.sum()
    Iy, Iz = areas @ (h**2 / 12 + (z - z0) ** 2), areas @ (b**2 / 12 + (y - y0) ** 2)
    return Section(areas.sum(), Iy, Iz, J, Asy, Asz, outline=tuple((float(p - y0), float(q - z0)) for p, q in outline))


def _torsion(a: float, b: float) -> float:
    short, long = sorted((a, b))
    return long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))


def _strip(length: float, thickness: float) -> float:
    short, long = sorted((length, thickness))
    return long * short**3 / 3 * (1 - 0.63 * short / long)


def _both_sides(half: Sequence[tuple[float, float]]) -> Ring:
    return (*half, *((-y, z) for y, z in reversed(half)))


def rectangle(b: float, h: float) -> Section:
    return replace(Section.rectangle(b, h), J=_torsion(b, h))


def circle(d: float) -> Section:
    return replace(Section.circle(d), Asy=0.9 * pi * d**2 / 4, Asz=0.9 * pi * d**2 / 4)


def pipe(d: float, t: float) -> Section:
    section = Section.pipe(d, t)
    shear = section.Iy * 2 * t / ((d**3 - (d - 2 * t) ** 3) / 12)
    return replace(section, Asy=shear, Asz=shear)


def i_shape(b: float, h: float, tf: float, tw: float, bottom: float, bottom_tf: float) -> Section:
    web = h - tf - bottom_tf
    parts = [(b, tf, 0, h - tf / 2), (tw, web, 0, bottom_tf + web / 2), (bottom, bottom_tf, 0, bottom_tf / 2)]
    half = [
        (bottom / 2, 0),
        (bottom / 2, bottom_tf),
        (tw / 2, bottom_tf),
        (tw / 2, h - tf),
        (b / 2, h - tf),
        (b / 2, h),
    ]
    J = sum(_strip(*part[:2]) for part in parts)
    return _plates(parts, _both_sides(half), J, 5 / 6 * (b * tf + bottom * bottom_tf), tw * h)


def tee(b: float, h: float, tf: float, tw: float) -> Section:
    parts = [(b, tf, 0, h - tf / 2), (tw, h - tf, 0, (h - tf) / 2)]
    half = [(tw / 2, 0), (tw / 2, h - tf), (b / 2, h - tf), (b / 2, h)]
    return _plates(parts, _both_sides(half), _strip(b, tf) + _strip(h - tf, tw), 5 / 6 * b * tf, tw * h)


def channel(b: float, h: float, tf: float, tw: float) -> Section:
    parts = [(b, tf, b / 2, h - tf / 2), (tw, h - 2 * tf, tw / 2, h / 2), (b, tf, b / 2, tf / 2)]
    outline = ((0, 0), (b, 0), (b, tf), (tw, tf), (tw, h - tf), (b, h - tf), (b, h), (0, h))
    return _plates(parts, outline, sum(_strip(*part[:2]) for part in parts), 2 * b * tf, tw * h)


def angle(b: float, h: float, tf: float, tw: float) -> Section:
    """Without its product of inertia."""
    parts = [(b, tf, b / 2, tf / 2), (tw, h - tf, tw / 2, (h + tf) / 2)]
    outline = ((0, 0), (b, 0), (b, tf), (tw, tf), (tw, h), (0, h))
    return _plates(parts, outline, _strip(b, tf) + _strip(h - tf, tw), b * tf, tw * h)


def double_angle(b: float, h: float, tf: float, tw: float, gap: float) -> Section:
    """Back to back, ``b`` wide over both."""
    return _pair(angle((b - gap) / 2, h, tf, tw), gap)


def double_channel(b: float, h: float, tf: float, tw: float, gap: float) -> Section:
    """Back to back, ``b`` wide over both."""
    return _pair(channel((b - gap) / 2, h, tf, tw), gap)


def _pair(one: Section, gap: float) -> Section:
    """A shape and its mirror image. Being in two parts, it has no outline."""
    back = -min(y for y, _ in one.outline)
    arm = gap / 2 + back
    return Section(
        A=2 * one.A,
        Iy=2 * one.Iy,
        Iz=2 * (one.Iz + one.A * arm**2),
        J=2 * one.J,
        Asy=one.Asy and 2 * one.Asy,
        Asz=one.Asz and 2 * one.Asz,
    )


def lipped_channel(b: float, h: float, t: float, lip: float) -> Section:
    """Cold-formed, with its corners taken as square."""
    if lip <= t:
        return channel(b, h, t, t)
    web = (t, h, t / 2, h / 2)
    flange_width = b - 2 * t
    lower_flange = (flange_width, t, b / 2, t / 2)
    upper_flange = (flange_width, t, b / 2, h - t / 2)
    lower_lip = (t, lip, b - t / 2, lip / 2)
    upper_lip = (t, lip, b - t / 2, h - lip / 2)
    parts = [web, lower_flange, upper_flange, lower_lip, upper_lip]
    lower = [(0, 0), (b, 0), (b, lip), (b - t, lip), (b - t, t), (t, t)]
    upper = [(y, h - z) for y, z in reversed(lower)]
    area = sum(width * depth for width, depth, _, _ in parts)
    J = area * t**2 / 3
    return _plates(parts, (*lower, *upper), J, Asy=2 * b * t, Asz=h * t)


def tube(b: float, h: float, tf: float, tw: float) -> Section:
    if b <= 2 * tw or h <= 2 * tf:
        raise InputError("its walls fill the section; check its dimensions.")
    outer, inner = Section.rectangle(b, h), Section.rectangle(b - 2 * tw, h - 2 * tf)
    J = 2 * ((b - tw) * (h - tf)) ** 2 / ((b - tw) / tf + (h - tf) / tw)
    A, Iy, Iz = outer.A - inner.A, outer.Iy - inner.Iy, outer.Iz - inner.Iz
    return Section(A, Iy, Iz, J, 2 * tf * b, 2 * tw * h, outline=outer.outline, holes=(inner.outline,))


def filled(shell: Section, core: Section, E: float, G: float) -> Section:
    """With a core of ``E`` and ``G`` times the shell's moduli, in terms of the shell's material."""
    A, Iy, Iz = shell.A + E * core.A, shell.Iy + E * core.Iy, shell.Iz + E * core.Iz
    Asy, Asz = ((own or 0) + G * (inner or 0) for own, inner in ((shell.Asy, core.Asy), (shell.Asz, core.Asz)))
    return replace(shell, A=A, Iy=Iy, Iz=Iz, J=shell.J + G * core.J, Asy=Asy, Asz=Asz)


def box_of(section: Section) -> Numbers:
    """As ``Profile.box``. Without an outline, that of the rectangle with the same radii of gyration."""
    if not section.outline:
        depth, width = sqrt(3 * section.Iy / section.A), sqrt(3 * section.Iz / section.A)
        return -depth, depth, -width, width
    y, z = zip(*section.outline, strict=True)
    return min(z), max(z), -max(y), -min(y)
