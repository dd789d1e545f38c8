"""The records of the members' state. They lie end to end in one array, which the step loop passes on unread."""

from typing import NamedTuple

import numpy as np

from ...._types import Floats

STATES = ("intact", "cracked", "yielded", "spalled", "failed", "collapsed")
INTACT, CRACKED, YIELDED, SPALLED, FAILED, COLLAPSED = range(len(STATES))
MODES = ("", "flexure", "lap", "flexure-shear", "shear", "axial")
SOUND, FLEXURE, LAP, FLEXURE_SHEAR, SHEAR, AXIAL = range(len(MODES))
WRECKED = 0.25  # the rotation or the strain past which a member has collapsed


def _record(whole: tuple[str, ...], real: tuple[str, ...], **lists: int) -> np.dtype:
    numbers = [(name, np.int64) for name in whole] + [(name, np.float64) for name in real]
    return np.dtype(numbers + [(name, np.float64, size) for name, size in lists.items()])


HEADER = _record(
    ("zones", "webs", "bearings", "strands", "fibres", "cells"),  # how many there are of each record below
    (
        *("clock", "dt"),  # the time of the committed state, and the step on trial
        "unsettled",  # the largest share of a zone's or a web's force that the last commit changed
    ),
)
ZONE = _record(
    (
        "row",  # of the bank: its stretch, and then its rotations about y and z
        *("first_fibre", "first_cell", "cells", "first_bar", "bars"),
        *("state", "mode", "lapped"),
    ),
    (
        "length",  # deformation over strain
        *("modulus", "cracking"),  # of its concrete, and the strain in a bar at which that cracks
        *("endurance", "tear"),  # of its bars
        "elastic_length",
        "wear",  # the share of its concrete's strength that a unit of fatigue in the bars takes
        "worn",  # and the share that it has taken
        "debris",  # the stress that closes its cracks
        "reloading",  # the least slope at which its bars reload
        "fullness",  # the share of those two that is left once shear has pinched its loops
        *("crushing_load", "compression"),  # Ac·fc + As·fy, and the most that it has borne
        "shear_ratio",  # at an end: the most that its member's shear has been, over the strength
        "yield_ratio",  # and the strain in the member's bars when that reached 1, over the strain at yield
    ),
    depth=2,  # for bending about y and z
    furthest=4,  # for +My, -My, +Mz and -Mz: the largest rotation times depth
    strongest=4,  # and the largest force that went with it
    reached=len(STATES),  # the clock when it came to each state
)
WEB = _record(
    ("row", "strand", "first_zone", "last_zone", "wall", "failed"),
    (
        *("length", "yield_strain"),
        *("fc", "squash"),  # and A·fc
        "sliding",  # the shear strain over which it loses its strength
        "share",  # of its strength in one direction, what shear in the other left as it failed
        *("debris", "friction"),  # the stress that closes a crack is debris + friction·N/squash
    ),
    # Each for bending about y and z:
    **dict.fromkeys(
        ("concrete", "hoops", "steel_ratio", "middle_concrete", "middle_hoops"), 2
    ),  # terms of the strength
    strut=2,  # bw·z, times the recipe's factor on the shear that crushes it
    strength=2,  # in shear, as it now stands, before any loss by sliding
    spare=2,  # what the loads along the member leave of that
    pinching=2,  # the shear that halves the fullness of its zones
    from_loads=2,  # the shear from loads along the member, at its worse end
    from_links=4,  # and from the links that bear on it: at its first end, and then at its last
    carried=2,  # the two together
    span=2,  # moment over shear
    largest=2,  # of the shear so far
    ductility=2,  # plastic rotation over that at yield
    slip=2,  # the largest plastic shear strain
)
# A link that bears on a member between its ends.
BEARING = _record(("web", "row"), (), shear=4)  # for a unit force in that row of the bank, as ``from_links``
# A bar, or a web's shear in one direction.
STRAND = _record(
    (),
    (
        *("y", "z", "area", "modulus", "fy", "fu"),
        "hardening",  # over the modulus
        *("strain", "stress", "most", "least"),  # as committed, and the extreme strains
        *("up_start", "up_slope", "down_start", "down_slope"),  # the lines along which it would reload
        *("damage", "left"),  # and the share of its area that this leaves
    ),
)


class Fibres(NamedTuple):
    """Concrete, shared by the zones that are alike. Strains and stresses are positive in compression."""

    y: Floats
    z: Floats
    area: Floats
    start: Floats  # past its elastic limit the stress is start + slope·strain
    slope: Floats
    peak: Floats  # up to this
    peak_strain: Floats
    softening: Floats  # the share of the peak lost for each unit of further plastic strain
    residual: Floats


class Cells(NamedTuple):
    """The state of each zone's own fibres."""

    plastic: Floats
    strength: Floats
    gap: Floats  # the strain at which the debris in its cracks begins to bear


class Parts(NamedTuple):
    header: np.ndarray
    zones: np.ndarray
    webs: np.ndarray
    bearings: np.ndarray
    strands: np.ndarray
    fibres: Floats  # a row for each field of Fibres
    cells: Floats  # and of Cells


def packed(
    zones: np.ndarray, webs: np.ndarray, bearings: np.ndarray, strands: np.ndarray, fibres: Floats, cells: Floats
) -> Floats:
    records = zones, webs, bearings, strands
    header = np.array([(*map(len, records), fibres.shape[1], cells.shape[1], 0, 0, 0)], HEADER)
    return np.concatenate([part.ravel().view(float) for part in (header, *records, fibres, cells)])


def unpacked(store: Floats) -> Parts:
    """Views, through which the state can be changed."""
    start = HEADER.itemsize // 8
    header = store[:start].view(HEADER)
    records = {}
    for name, kind in (("zones", ZONE), ("webs", WEB), ("bearings", BEARING), ("strands", STRAND)):
        stop = start + kind.itemsize // 8 * header[name][0]
        records[name] = store[start:stop].view(kind)
        start = stop
    stop = start + len(Fibres._fields) * header["fibres"][0]
    fibres = store[start:stop].reshape(len(Fibres._fields), -1)
    cells = store[stop:].reshape(len(Cells._fields), -1)
    return Parts(header=header, fibres=fibres, cells=cells, **records)
