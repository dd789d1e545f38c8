"""From stretches and their cages to a model's members, and to the cracked stiffness of their frames."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...._types import Floats
from ....elements.yielding_members import Member, Zone
from ....fem.anatomy.declared import APPENDAGE, BEAM, COUPLING_BEAM
from ....fem.data import Frame
from ....materials.reinforced.cage import Cage
from ....materials.reinforced.first_yield import FirstYield, first_yield
from ....materials.reinforced.stiffness import (
    POISSON,
    axial_rigidity,
    rigidity_between_zones,
    shear_springs,
    zone_springs,
)
from .cages import Cages
from .loading import GravityEffects
from .stretches import Stretch

_AXIALLY_LOADED = 0.05  # of A·fc, from which a beam outside any floor feels its axial force
_TORSION = 0.2  # of the uncracked stiffness
_LEAST_LEFT = 0.2  # of a member's flexibility, which stays in its frames however many zones it has
_FIRST, _LAST, _MIDDLE = range(3)


class Built(NamedTuple):
    member: Member
    compression: float
    rigidity: Floats  # EI between its zones, about y and z
    axial_rigidity: float | None  # EA likewise; a beam keeps its own
    shear_modulus: float


def build(stretches: Sequence[Stretch], cages: Cages, loading: GravityEffects) -> Iterator[Built]:
    own_cages = [_cages_of(stretch, cages) for stretch in stretches]
    is_beam = [
        _grows_freely(stretch, three[_MIDDLE], compression)
        for stretch, three, compression in zip(stretches, own_cages, loading.compression, strict=True)
    ]
    compression = np.where(is_beam, 0.0, loading.compression)
    for n, yields in enumerate(_first_yields(own_cages, compression)):
        stretch, middle = stretches[n], own_cages[n][_MIDDLE]
        moments = np.array([first.moment for first in yields])
        critical = loading.critical_shares(n, moments[:_MIDDLE], moments[_MIDDLE])
        zones = _zones(stretch, own_cages[n], yields, _inner_shares(stretch, middle, critical))
        if cages.designed:
            zones = tuple(zone._replace(designed_joint=zone.anchored) for zone in zones)
        shear = tuple(shear_springs(middle, stretch.length).tolist())
        yield Built(
            member=Member(stretch.frames, zones, middle.detailing, is_beam[n], shear),
            compression=float(compression[n]),
            rigidity=_bending_rigidity(stretch, middle, yields, zones),
            axial_rigidity=None if is_beam[n] else _axial_rigidity(stretch, middle, zones),
            shear_modulus=middle.modulus / (2 + 2 * POISSON),
        )


def _cages_of(stretch: Stretch, cages: Cages) -> tuple[Cage, Cage, Cage]:
    """At its ends and in its middle. A lap is at a column's foot, and at both ends of a beam."""
    lapped_at_last = stretch.role in (BEAM, COUPLING_BEAM)
    return (
        cages.at(*stretch.within(0), wall=stretch.wall, lapped=True),
        cages.at(*stretch.within(1), wall=stretch.wall, lapped=lapped_at_last),
        cages.at(*stretch.within(0.5), wall=stretch.wall, lapped=False),
    )


def _grows_freely(stretch: Stretch, cage: Cage, compression: float) -> bool:
    """Whether its zones neither feel an axial force nor cause one, as those of a beam in a floor must."""
    is_light = abs(compression) < _AXIALLY_LOADED * cage.section.A * cage.detailing.fc
    return stretch.role in (BEAM, COUPLING_BEAM, APPENDAGE) and bool(stretch.in_floor or is_light)


def _first_yields(cages: Sequence[Sequence[Cage]], compression: Floats) -> list[list[FirstYield]]:
    """Of each cage under its member's load. The loads on one cage are taken together."""
    rows: dict[Cage, dict[float, int]] = defaultdict(dict)
    members = list(zip(cages, compression.tolist(), strict=True))
    for three, load in members:
        for cage in three:
            row_by_load = rows[cage]
            row_by_load.setdefault(load, len(row_by_load))
    found = {cage: first_yield(cage, np.array(list(loads))) for cage, loads in rows.items()}

    def under(cage: Cage, load: float) -> FirstYield:
        row = rows[cage][load]
        return FirstYield(*(values[row] for values in found[cage]))

    return [[under(cage, load) for cage in three] for three, load in members]


def _inner_shares(stretch: Stretch, cage: Cage, critical: Iterable[float]) -> list[float]:
    """Where something bears on it, and then where its loads could make a hinge, unless a zone is already near."""
    taken = [0.0, 1.0]
    beside_bearing = cage.shape.thickness / 2 / stretch.length
    beside_hinge = max(cage.plastic_length / stretch.length, 0.1)
    for shares, apart in ((stretch.bearing_shares, beside_bearing), (critical, beside_hinge)):
        for share in shares:
            if 0 < share < 1 and min(abs(share - other) for other in taken) >= apart - 1e-9:
                taken.append(share)
    return sorted(taken[2:])


def _zones(
    stretch: Stretch, cages: Sequence[Cage], yields: Sequence[FirstYield], inner_shares: Sequence[float]
) -> tuple[Zone, ...]:
    def zone(share: float, which: int, anchored: bool) -> Zone:
        springs = zone_springs(cages[which], yields[which].rigidity, anchored)
        return Zone(*stretch.within(share), cages[which].detailing, anchored, tuple(springs))

    ends = zone(0, _FIRST, stretch.anchored[0]), zone(1, _LAST, stretch.anchored[1])
    return (*ends, *(zone(share, _MIDDLE, False) for share in inner_shares))


def _bending_rigidity(stretch: Stretch, cage: Cage, yields: Sequence[FirstYield], zones: Sequence[Zone]) -> Floats:
    """A zone where no bar slips stands for part of the member's own flexibility."""
    at_yield = (yields[_FIRST].rigidity + yields[_LAST].rigidity) / 2
    rigidity = rigidity_between_zones(cage, at_yield)
    in_zones = np.zeros(2)
    for zone in zones:
        if not zone.anchored:
            in_zones += 1 / np.array(zone.springs[1:])
    return rigidity / np.maximum(1 - rigidity * in_zones / stretch.length, _LEAST_LEFT)


def _axial_rigidity(stretch: Stretch, cage: Cage, zones: Sequence[Zone]) -> float:
    """The zones shorten too, and the whole must shorten only as the real member does."""
    rigidity = axial_rigidity(cage)
    in_zones = sum(1 / zone.springs[0] for zone in zones)
    return rigidity / max(1 - rigidity * in_zones / stretch.span.length, _LEAST_LEFT)


def cracked(frame: Frame, built: Built) -> Frame:
    """Its stiffness modifiers are replaced, but one of zero stays."""
    section, material = frame.section, frame.material
    area, Iy, Iz, torsion, _, _, mass = frame.modifiers
    if built.axial_rigidity is not None:
        area = built.axial_rigidity / (material.E * section.A)
    about_y = built.rigidity[0] / (material.E * section.Iy) if Iy else 0.0
    about_z = built.rigidity[1] / (material.E * section.Iz) if Iz else 0.0
    shear = built.shear_modulus / material.G
    modifiers = area, about_y, about_z, min(torsion, _TORSION), shear, shear, mass
    return frame._replace(modifiers=tuple(map(float, modifiers)))
