"""The shear in beam-column joints (EN 1998-3, A.3.4), along each axis of the column below."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....._arrays import ints
from ....._types import Floats
from .....codes import ec8_3
from .....codes import ec8_3_clauses as clauses
from .....codes.en1992.materials import mean_tensile_strength
from .....codes.en1992.shear import strut_efficiency
from .....codes.en1998_1 import frame_joints
from .....codes.verdict.check import Rule
from .....errors import Note
from .....fem.anatomy.anatomy import Anatomy
from .....fem.anatomy.joints import Joint
from .....fem.anatomy.thresholds import HOLDING
from .....units import MPa
from .capacities import Capacities
from .figures import Figures
from .sections import Terms
from .statics import MOMENTS, MemberEnd, Row, Statics, applied

_DEMAND = "Vjh = max(T - VC, 0)"
_STRUT = "V_strut = 1000 * k * η * fcd * sqrt(max(1 - σ / fcd / η, 0.000001)) * bj * hjc"
_TIE = "V_tie = 1000 * sqrt((fctd + σ_hoops) * max(fctd + σ, 0)) * bj * hjc"
_HOOKED = "V_hooked = 1000 * sqrt(pt * max(pt + σ, 0)) * bj * hc"
SHEAR = Rule(
    name=Note("shear in the joint"),
    clause=clauses.JOINTS,
    unit="kN",
    strength=True,
    demand=_DEMAND,
    capacity=f"{_STRUT}; {_TIE}; VR = min(V_strut, V_tie)",
)
SHEAR_WITH_HOOKS = SHEAR._replace(capacity=f"{_STRUT}; {_TIE}; {_HOOKED}; VR = min(V_strut, V_tie, V_hooked)")
SHEAR_IF_CONFINED = SHEAR._replace(capacity=f"{_STRUT}; VR = V_strut")
LEAST_STRENGTH = 0.001  # kN. A joint in tension may have none, but its ratio is interpolated, so must stay finite.
_DOWN = np.array([0, 0, -1])


class Panel(NamedTuple):
    """A joint in one direction."""

    name: Note
    column: MemberEnd  # the head of the one below
    axis: int  # of that column, about which the beams bend it
    interior: bool
    confined: bool  # It is known to have hoops that are detailed for earthquakes.
    hooked: bool  # It is exterior, has no hoops, and anchors smooth bars.
    beam_width: float
    beam_forces: Row  # ΣM/z
    column_shear: Row  # of the one above
    column_load: Row


class Joints:
    """A joint has the hoops of its column if those are detailed for earthquakes, and otherwise none.

    Where a design or the engineer vouches for them, only its strut counts, since EN 1998-1, 5.4.3.3, lets it crack.
    """

    def __init__(self, capacities: Capacities, statics: Statics) -> None:
        panels = [each for joint in capacities.structure.anatomy.joints for each in _panels(capacities, statics, joint)]
        self.names = [panel.name for panel in panels]
        self.columns = [panel.column for panel in panels]
        self.interior = np.array([panel.interior for panel in panels], dtype=bool)
        self.confined = np.array([panel.confined for panel in panels], dtype=bool)
        self.hooked = np.array([panel.hooked for panel in panels], dtype=bool)
        self._beam_forces = statics.matrix(panel.beam_forces for panel in panels)
        self._column_shear = statics.matrix(panel.column_shear for panel in panels)
        self._column_load = statics.matrix(panel.column_load for panel in panels)

        places = ints(((*panel.column, panel.axis) for panel in panels), 3)
        member, end, axis = places.T
        column = Terms(*(term[member, end, axis, 0] for term in capacities.terms))
        beam_widths = np.array([panel.beam_width for panel in panels])
        self._area = column.squash / column.fc
        self._hc = column.h
        self._hjc = column.z
        self._bj = frame_joints.effective_width(column.width, beam_widths, column.h)

        self._fc = column.fc
        self._fcd = column.fc / column.gamma_c
        self._fctd = mean_tensile_strength(column.fc) / column.gamma_c
        self._hooked_tension = ec8_3.hooked_joint_tension(column.fc) / column.gamma_c
        hoops_per_metre = column.detailed * column.hoops / column.z
        self._clamping = hoops_per_metre / self._bj

    def figures(self, forces: Floats) -> Figures:
        from_beams = np.abs(applied(self._beam_forces, forces))
        from_column = np.abs(applied(self._column_shear, forces))
        compression = applied(self._column_load, forces) / self._area
        shear = np.maximum(from_beams - from_column, 0)
        capacity = self._capacity(compression)
        demands = {"shear": shear, "T": from_beams, "VC": from_column}
        return Figures(shear / capacity, demands, {"capacity": capacity, "compression": compression})

    def _capacity(self, compression: Floats) -> Floats:
        bj, hjc = self._bj, self._hjc
        strut = frame_joints.strut_resistance(bj, hjc, compression / self._fcd, self._fc, self._fcd, self.interior)
        tie = ec8_3.joint_cracking_stress(self._fctd, self._clamping, compression) * bj * hjc
        with_hooks = ec8_3.joint_cracking_stress(self._hooked_tension, 0.0, compression) * bj * self._hc
        tie = np.where(self.hooked, np.minimum(tie, with_hooks), tie)
        return np.maximum(np.where(self.confined, strut, np.minimum(strut, tie)), LEAST_STRENGTH)

    def rules(self) -> dict[Rule, np.ndarray]:
        """With the places that each is for."""
        return {SHEAR: ~self.hooked & ~self.confined, SHEAR_WITH_HOOKS: self.hooked, SHEAR_IF_CONFINED: self.confined}

    def working(self, figures: Figures) -> dict[str, Floats]:
        stresses = {
            "fcd": self._fcd,
            "fctd": self._fctd,
            "pt": self._hooked_tension,
            "σ": figures.terms["compression"],
            "σ_hoops": self._clamping,
        }
        return {
            "T": figures.demands["T"],
            "VC": figures.demands["VC"],
            "k": frame_joints.exterior_share(self.interior),
            "η": strut_efficiency(self._fc),
            "bj": self._bj,
            "hjc": self._hjc,
            "hc": self._hc,
            **{symbol: stress / MPa for symbol, stress in stresses.items()},
        }


def _panels(capacities: Capacities, statics: Statics, joint: Joint) -> Iterator[Panel]:
    """None in a wall, nor where a member is elastic, since the verdict already leaves that open."""
    structure = capacities.structure
    below = _column_below(structure.anatomy, statics, joint)
    if below is None:
        return
    above = [found for end in joint.columns if end.end == 0 and (found := statics.find(end))]
    beams = [found for end in joint.beams if (found := statics.find(end))]
    has_hoops = bool(capacities.of_ends.detailed[below])
    is_known = capacities.detailing_is_stated or statics.zone(below).designed_joint

    _, column_y, column_z = statics.axes(below)
    for axis, (about, along) in enumerate(((column_y, column_z), (column_z, column_y))):
        sides = {beam: statics.away_from_joint(beam) @ along for beam in beams}
        framing = [beam for beam in beams if abs(sides[beam]) >= HOLDING]
        if not framing:
            continue
        interior = max(sides.values()) >= HOLDING and min(sides.values()) <= -HOLDING
        smooth = any(statics.zone(beam).detailing.smooth for beam in framing)
        yield Panel(
            name=Note(
                "joint over {column}, along {axis}",
                column=structure.describe_member(below.member),
                axis=_directions(structure.anatomy, column_z)[axis],
            ),
            column=below,
            axis=axis,
            interior=interior,
            confined=has_hoops and is_known,
            hooked=smooth and not interior and not has_hoops,
            beam_width=max(_width(capacities, statics, beam, about) for beam in framing),
            beam_forces=[(beam, _bar_forces(capacities, statics, beam, about)) for beam in beams],
            column_shear=[(column, _shear_along(statics, column, along)) for column in above],
            column_load=[(column, _DOWN @ statics.on_joint(column).force) for column in above],
        )


def _column_below(anatomy: Anatomy, statics: Statics, joint: Joint) -> MemberEnd | None:
    for end in joint.columns:
        if end.span.embedded or anatomy.yields_as_wall[end.span.frames[0]]:
            return None
    return next((statics.find(end) for end in joint.columns if end.end == 1), None)


def _directions(anatomy: Anatomy, column_z: Floats) -> str:
    """The building's axes that are nearest to the column's z, and to its y."""
    along_x, along_y = np.abs(anatomy.plan.axes @ column_z[:2])
    return "XY" if along_x >= along_y else "YX"


def _width(capacities: Capacities, statics: Statics, beam: MemberEnd, about: Floats) -> float:
    """Along that direction, which it bends about."""
    _, *across = statics.axes(beam)
    axis = np.abs(np.array(across) @ about).argmax()
    return float(capacities.terms.width[beam][axis].mean())


def _shear_along(statics: Statics, column: MemberEnd, along: Floats) -> Floats:
    """For a unit of each of its five forces. The thrust of a column that leans does not count."""
    factors = along @ statics.on_joint(column).force
    factors[0] = 0
    return factors


def _bar_forces(capacities: Capacities, statics: Statics, beam: MemberEnd, about: Floats) -> Floats:
    """M/z about that direction, for a unit of each of its five forces."""
    factors = about @ statics.on_joint(beam).moment
    factors[MOMENTS] /= capacities.terms.z[beam].mean(axis=1)
    return factors
