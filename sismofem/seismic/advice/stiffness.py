"""Concrete that is modelled uncracked."""

from collections.abc import Iterator

import numpy as np

from ..._types import Bools, Floats
from ...errors import Note
from ...fem.anatomy.declared import APPENDAGE, COUPLING_BEAM, PIER
from ...fem.anatomy.meetings import shell_corners
from ...fem.data import MODIFIERS
from ...fem.structure import Structure
from ...materials.material import Material
from ...units import MPa

_IY, _IZ = MODIFIERS.index("Iy"), MODIFIERS.index("Iz")
_REDUCED = 20e3 * MPa  # A concrete with a lower modulus is taken as cracked already.


def _has_full_modulus(material: Material) -> bool:
    return material.is_concrete and material.E >= _REDUCED


def _bending_frames(structure: Structure) -> Bools:
    anatomy = structure.anatomy
    return ~anatomy.wiring.pin_ended & (anatomy.frame_roles != APPENDAGE)


def _wall_shells(structure: Structure) -> Bools:
    return np.isin(structure.anatomy.shell_roles, (PIER, COUPLING_BEAM))


def _uncracked_frames(structure: Structure) -> Bools:
    """A section given by its numbers, with no outline, may be cracked already, so it does not count."""
    uncracked = _bending_frames(structure)
    for number, frame in enumerate(structure.data.frames):
        is_gross = frame.modifiers[_IY] >= 1 and frame.modifiers[_IZ] >= 1
        if not (is_gross and frame.section.outline and _has_full_modulus(frame.material)):
            uncracked[number] = False
    return uncracked


def _uncracked_shells(structure: Structure) -> Bools:
    """A wall works in its plane, so only that stiffness tells. A raft is part of the ground, and does not count."""
    uncracked = []
    is_wall = _wall_shells(structure)
    for shell, in_wall in zip(structure.data.shells, is_wall.tolist(), strict=True):
        is_gross = shell.membrane >= 1 and (in_wall or shell.bending >= 1)
        uncracked.append(is_gross and _has_full_modulus(shell.material))
    is_raft = ~is_wall & structure.floor_layout.ground[shell_corners(structure)].all(axis=1)
    return np.array(uncracked, dtype=bool) & ~is_raft


def is_mostly_uncracked(structure: Structure) -> bool:
    """Most of its frames are, or most of its walls. It goes by size, so that cutting or meshing changes nothing."""
    frames = _uncracked_frames(structure)
    lengths = structure.frames.length
    return (
        _is_most(frames, among=_bending_frames(structure), sizes=lengths)
        or _is_most(frames, among=structure.anatomy.frame_roles == PIER, sizes=lengths)
        or _is_most(_uncracked_shells(structure), among=_wall_shells(structure), sizes=structure.shells.areas)
    )


def _is_most(which: Bools, among: Bools, sizes: Floats) -> bool:
    return bool(sizes[among & which].sum() > (1 + 1e-6) * sizes[among & ~which].sum())


def stiffness_notes(structure: Structure) -> Iterator[Note]:
    frames = int(_uncracked_frames(structure).sum())
    shells = int(_uncracked_shells(structure).sum())
    if frames and shells:
        elements = Note("{frames} concrete frames and {shells} shells", frames=frames, shells=shells)
    elif frames:
        elements = Note("{frames} concrete frames", frames=frames)
    elif shells:
        elements = Note("{shells} concrete shells", shells=shells)
    else:
        return
    yield Note(
        "Gross stiffness in {elements}: drifts and θ are too low. EN 1998-1 4.3.1 asks for cracked stiffness, by "
        "default half; set modifiers= or stiffness=.",
        elements=elements,
    )
