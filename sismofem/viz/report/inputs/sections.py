"""A section in words: its size, how it lies, and its cracked stiffness."""

from collections.abc import Mapping, Sequence
from math import isclose, pi

import numpy as np
from numpy.typing import ArrayLike

from ...._checks import joined
from ....elements.shell.directional import SHELL_MODIFIERS
from ....errors import Note, as_note
from ....fem.data import Numbers, Shell
from ....materials.section import Section
from ..places import length


def is_rectangle(section: Section) -> bool:
    if len(section.outline) != 4:
        return False
    b, h = np.ptp(section.outline, axis=0)
    return isclose(b * h, section.A, rel_tol=1e-6)


def is_circle(section: Section) -> bool:
    if len(section.outline) < 16:
        return False
    diameter = np.ptp(section.outline, axis=0).max()
    return isclose(pi * diameter**2 / 4, section.A, rel_tol=1e-6)


def size_of(section: Section) -> Note:
    if not section.outline:
        return Note("area {area:.4g} m²", area=section.A)
    b, h = np.ptp(section.outline, axis=0)
    if is_circle(section):
        return Note("Ø {d}", d=length(h))
    size = Note("{b} × {h}", b=length(b), h=length(h))
    return size if is_rectangle(section) else Note("shape within {size}", size=size)


def shares_in_words(shares: Mapping[Note, ArrayLike]) -> str:
    """Of the gross stiffness: one share, or the range of many. Those that are whole are left unsaid."""
    parts = []
    for what, given in shares.items():
        percent = 100 * np.asarray(given)
        least, most = percent.min(), percent.max()
        if round(least) != round(most):
            parts.append(Note("{what} {least:.0f} to {most:.0f} %", what=what, least=least, most=most))
        elif least != 100:
            parts.append(Note("{what} {share:.4g} %", what=what, share=least))
    return joined(parts, "; ") or Note("gross")


def stiffness_in_words(modifiers: Sequence[Numbers]) -> str:
    """From the modifiers of one frame or of several."""
    area, about_y, about_z, torsion, shear_y, shear_z, mass = np.transpose(modifiers)
    shares = {}
    if np.array_equal(about_y, about_z):
        shares[Note("bending")] = about_y
    else:
        shares[Note("bending in the plane of h")] = about_y
        shares[Note("bending in the plane of b")] = about_z
    if np.array_equal(shear_y, shear_z):
        shares[Note("shear")] = shear_z
    else:
        shares[Note("shear along h")] = shear_z
        shares[Note("shear along b")] = shear_y
    shares[Note("axial")] = area
    shares[Note("torsion")] = torsion
    shares[Note("own weight")] = mass
    return shares_in_words(shares)


def shell_shares(shells: Sequence[Shell]) -> dict[Note, ArrayLike]:
    """Every factor on the stiffness of some shells, for ``shares_in_words``."""
    in_plane = [shell.membrane for shell in shells]
    bending = [shell.bending for shell in shells]
    shares: dict[Note, ArrayLike] = {Note("in its plane"): in_plane, Note("bending"): bending}
    if in_plane == bending:
        shares = {Note("bending and in its plane"): bending}
    unmodified = (1.0,) * len(SHELL_MODIFIERS)
    by_force = np.transpose([shell.modifiers or unmodified for shell in shells])
    for force, share in zip(SHELL_MODIFIERS, by_force, strict=True):
        shares[as_note(force)] = share
    return shares


def direction_in_words(degrees: float) -> Note:
    angle = round(degrees, 2) % 180
    if angle in (0, 90):
        return Note("along {axis}", axis="Y" if angle else "X")
    return Note("at {angle:g}° from X", angle=round(angle, 2))
