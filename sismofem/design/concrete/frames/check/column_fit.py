"""Whether a column's bars can be placed: their lap, and their anchorage under a roof."""

from collections.abc import Iterator

import numpy as np

from .....codes.en1992 import columns as en1992
from .....codes.en1992.member_rules import OF_COLUMNS
from .....codes.en1998_1 import ductile_beams, ductile_columns
from .....codes.verdict.check import ROUND_OFF
from ..bars.figures import Figures
from ..bars.records import Laps
from ..demands.columns import Columns
from .anchorage import BarEnds, Bond, lap_limits
from .column_detailing import usual_spacing
from .limits import Limit, cm, mm

_INTO_THE_FLOOR = 2.0  # m: a bar that is bent into a beam or a slab has all the room that it needs


def bar_heads(columns: Columns, cage: Figures) -> BarEnds:
    """``cage`` is (n, 1)."""
    depth = columns.head_depth[:, None]
    _, most_tension = columns.axial_range
    is_pulled = columns.ductile & (most_tension[:, 1:] > 0)
    return BarEnds(
        bond=Bond.at_yield(cage.thickest, columns.grades),
        good_while_straight=True,
        embedded=depth - cage.cover - cage.hoop,
        across=_INTO_THE_FLOOR,
        when=depth > 0,
        factor=np.where(is_pulled, ductile_columns.ANCHORAGE_IN_TENSION, 1.0),
    )


def column_lap_limits(columns: Columns, cage: Figures, laps: Laps) -> Iterator[Limit]:
    """``cage`` is (n, 1). A lap may reach into the end zones, where their stirrups also hold, EN 1998-1 5.6.3."""
    bond, is_lapped = Bond.at_yield(cage.thickest, columns.grades), laps.length > 0
    yield from lap_limits(OF_COLUMNS, laps, bond, cage, room=columns.whole_height[:, None])

    usual, terms = usual_spacing(columns, cage)
    is_thick = cage.thickest > en1992.THICKEST_BAR_WITH_PLAIN_LAP + ROUND_OFF
    yield Limit(en1992.SPACING_AT_LAPS, laps.spacing, en1992.CLOSER_HOOPS * usual, is_lapped & is_thick, terms)
    if columns.job.settings.ductile:
        side, is_ductile = columns.least_side, is_lapped & columns.ductile
        most = ductile_beams.spacing_at_laps(side)
        yield Limit(ductile_columns.LAP_SPACING, laps.spacing, most, is_ductile, mm(side=side))
        leg = ductile_columns.leg_at_laps(laps.spacing, cage.thickest)
        yield Limit(ductile_columns.LAP_LEG, leg, cage.leg, is_ductile, cm(s=laps.spacing, Ø=cage.thickest))
