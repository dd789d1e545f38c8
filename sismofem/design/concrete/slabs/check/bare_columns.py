"""Punching of a rigid or braced floor at a column that no beam meets. The floor's bars for gravity are not known."""

from __future__ import annotations

from .....codes.en1992 import punching, slabs
from .....codes.en1992.shear import MOST_COUNTED_STEEL
from .....codes.verdict.ledger import Checked, Ledger
from .....errors import Note
from .....units import MPa
from ....basis.job import Job
from ..demands.bare_columns import BareColumn
from ..demands.perimeter import surroundings_of
from . import rules

_BAR = 0.016  # m, the diameter that sets the effective depth
_SHORTEST = 0.05  # m, of a perimeter

_NO_DEPTH = Note(
    "No beam meets this column, and the floor has no solid depth there. Give a solid slab its thickness, mesh a ribbed "
    "one with its solid heads, or give the column beams."
)
_NEEDS_BARS = Note(
    "No beam meets this column, and the floor punches unless its bars or links help. Mesh the floor to have them "
    "designed, deepen it, or give the column beams."
)


def check_bare_columns(ledger: Ledger, job: Job, columns: list[BareColumn]) -> None:
    ledger.asked(punching.OF_RIGID_FLOORS)
    for column in columns:
        member = ledger.enrol(Checked(Note("Punching at {column}", column=column.name), column.floor.storey))
        thickness = _solid_thickness(column)
        d = thickness - float(column.floor.grade.cover_for(_BAR)) - _BAR
        if d > 0:
            _check(ledger, member, job, column, thickness, d)
        else:
            ledger.leave_open(punching.OF_RIGID_FLOORS, member, _NO_DEPTH)


def _solid_thickness(column: BareColumn) -> float:
    toppings = column.floor.diaphragm.toppings if column.floor.diaphragm else ()
    return min((0.0 if topping.on_ribs else topping.thickness for topping in toppings), default=0.0)


def _check(ledger: Ledger, member: int, job: Job, column: BareColumn, thickness: float, d: float) -> None:
    """It is met if the least vRd,c will do, and fails if no bars would. The floor takes no moment from the sway."""
    grade, seismic, names = column.floor.grade, job.forces.seismic, job.forces.names
    outline = job.anatomy.outlines[column.floor.number].shape
    around = surroundings_of(column.face, outline, column.axes, round(d, 6))
    u0, u1 = max(around.at_face, _SHORTEST), max(around.basic.length, _SHORTEST)
    beta = punching.approximate_beta(len(around.edges))
    shear = beta * column.load
    common = {"β": beta, "V": column.load, "d": d, "f_ck": grade.fck / MPa}

    fcd = grade.fcd(seismic)
    at_face, crushing = punching.punching_stress(shear, u0, d), punching.crushing_strength(grade.fck, fcd)
    ledger.add_worst(rules.BARE_FACE, member, at_face, crushing, names, terms=common | {"u": u0, "f_cd": fcd / MPa})

    stress, gamma_c = punching.punching_stress(shear, u1, d), grade.gamma_c(seismic)
    terms = common | {"u": u1, "γ_c": gamma_c}
    least = punching.punching_strength(d, 0.0, grade.fck, gamma_c)
    if (stress <= least).all():
        ledger.add_worst(rules.BARE_PUNCHING, member, stress, least, names, terms=terms | {"ρ_l": 0.0})
        return

    by_links = punching.MOST_WITH_LINKS if thickness >= slabs.THINNEST_WITH_LINKS else 1.0
    most = by_links * punching.punching_strength(d, MOST_COUNTED_STEEL, grade.fck, gamma_c)
    terms |= {"ρ_l": MOST_COUNTED_STEEL, "k_max": by_links}
    ledger.add_worst(rules.BARE_LIMIT, member, stress, most, names, terms=terms)
    ledger.leave_open(punching.OF_RIGID_FLOORS, member, _NEEDS_BARS, (stress <= most).all())
