"""The constants of the one recipe for every concrete member. docs/methods/members.md gives their formulas."""

from typing import NamedTuple


class Recipe(NamedTuple):
    """Fitted to the open PEER columns by ``verification.laboratory.fit_members``, then adjusted by trial and rounded.

    No blind column was used, and walls set only ``wall_spread``.
    """

    # Stiffness
    stiffening: float = 0.42  # the exponent that takes EI between the zones from first yield (0) to gross (1)
    spread: float = 0.1  # a zone's elastic length, over the section's size
    wall_spread: float = 0.3  # the same in a wall, whose inclined cracks also leave it no stiffening
    slip: float = 0.28  # and for the bars' slip, over d·fy/√fc in MPa
    bearing: float = 0.12  # the share of that length over which concrete, which does not slip, is strained
    cracked_shear: float = 1.5  # the shear flexibility that cracks add, over that of the whole concrete
    # Strength
    concrete: float = 1.28  # its strength beside the joint that confines it, over fc
    hardening: float = 240e3  # fu - fy, where fu is not given
    strut: float = 1.4  # the shear that crushes a web, over that of EN 1998-3
    # Loops
    reloading: float = 0.3  # the least slope at which a bar reloads, over its modulus
    debris: float = 0.045  # the stress that closes a crack, over fc
    friction: float = 1.35  # and what is added to it, over the mean axial stress
    pinching: float = 0.52  # the shear stress that halves those three, over √fc in MPa
    # Loss of strength
    crushing: float = 0.0025  # the plastic strain at which plain concrete begins to lose strength
    spalling: float = 0.005  # and over which it loses all
    toughness: float = 0.6  # what confinement adds to that, for a pressure equal to fc
    fatigue: float = 0.18  # a bar's endurance, as a strain, if it cannot buckle
    buckling: float = 4.5  # the slenderness between hoops that halves it
    wear: float = 0.1  # the share of the concrete's strength that is gone when the bars have lost half of theirs
    sliding: float = 0.025  # the drift over which a web without hoops loses its strength in shear


RECIPE = Recipe()


def current_recipe() -> Recipe:
    """Looked up at each use, so that the fit can put trial constants in its place."""
    return RECIPE
