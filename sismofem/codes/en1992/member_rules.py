"""EN 1992-1-1, 4.4.1, 6.1 to 6.3, chapter 8 and 9.2.3: the rules that beams and columns share.

The symbols of a rule's formulas are in the rule's own unit. In a rule of strength they are in kN, m and kPa.
"""

from typing import Any, NamedTuple

import numpy as np

from ...errors import Note
from ..clause import EN1992, READ, RECALLED, SEEN, Clause
from ..verdict.check import Rule

MM, CM2, PERCENT = ("mm", 1e3), ("cm²", 1e4), ("%", 1e2)
SPACING, HOOP_SIZE = Note("Spacing of hoops"), Note("Least diameter of hoops")
LEAST_STEEL, MOST_STEEL, LEAST_SIDE = Note("Least steel"), Note("Most steel"), Note("Least width")
AT_LAPS = Note("Spacing of hoops along a lap")

# Fs1 is the pull of the bars in tension, Fs2 the thrust of the others and Fc that of the concrete, over a depth x.
# Their lever arms are from the centroid.
MOMENT_FORMULA = "x; N = Fs1 - Fs2 - Fc; MRd = Fc * zc + Fs1 * zs1 + Fs2 * zs2"
_BASIC_LENGTH = "fbd = 2.25 * η * fctd; lb_rqd = Ø / 4 * σsd / fbd"
LEAST_EMBEDMENT = 10  # (8.6): diameters, which we also ask of a bar with an anchor plate
PITCH_IN_TORSION = 0.350  # 9.2.3(4)
THICKEST_PLAIN_COVER = 0.070  # J.1(3): a thicker cover needs surface reinforcement


def spacing_in_torsion(perimeter: Any, least_side: Any) -> Any:
    """9.2.3(3): stirrups are at most u/8 apart, and at most the section's least side."""
    return np.minimum(perimeter / 8, least_side)


class MemberRules(NamedTuple):
    cover: Rule
    gaps: Rule
    axial: Rule
    struts: Rule
    hoops_y: Rule
    hoops_z: Rule
    torsion_spacing: Rule
    torsion_pitch: Rule
    anchorage: Rule
    tail: Rule
    plate: Rule
    lap: Rule
    lap_room: Rule
    lap_stirrups: Rule
    large_bars: Clause
    bundles: Clause

    @property
    def clauses(self) -> tuple[Clause, ...]:
        return (*(rule.clause for rule in self if isinstance(rule, Rule)), self.large_bars, self.bundles)


def _rules_of(kind: str, members: Note) -> MemberRules:
    def clause(number: str, subject: Note, source: Note, **more: Any) -> Clause:
        title = Note("{members}: {subject}", members=members, subject=subject)
        return Clause(EN1992, number, title, source, (kind,), **more)

    truss = clause("6.2.3, 6.3.2", Note("shear and torsion"), READ)
    in_torsion = clause("9.2.3", Note("detailing in torsion"), READ)
    anchorage = clause("6.6, 8.4", Note("anchorage of bars"), RECALLED)
    laps = clause("8.7", Note("laps"), RECALLED)
    hoops = Rule(
        name=Note("Hoops in shear along y, with torsion"),
        clause=truss,
        unit="kN",
        strength=True,
        demand="VEd = V + T / (2 * Ak) * legs * z",
        capacity="VRd_s = legs * Asw / s * z * fywd * cotθ",
    )
    return MemberRules(
        cover=Rule(
            Note("Cover"),
            clause("4.4.1", Note("cover"), SEEN),
            *MM,
            demand="c_bar = Ø + Δc_dev - Øw; c_nom = max(c_bar, max(Øw, c_dur) + Δc_dev, c_specified)",
            capacity="c",
        ),
        gaps=Rule(
            name=Note("Gap needed between bars, over the gap there is"),
            clause=clause("8.2", Note("gaps between bars"), SEEN),
            demand="ratio = max(Ø, 25) / gap",
            capacity="limit",
        ),
        axial=Rule(
            name=Note("Axial force"),
            clause=clause("6.1", Note("bending and axial force"), READ),
            unit="kN",
            strength=True,
            demand="NEd",
            capacity="Ac; As; NRd",
        ),
        struts=Rule(
            name=Note("Struts in shear and torsion"),
            clause=truss,
            unit="kN",
            strength=True,
            demand="VEd = (Vy / VRd_y + Vz / VRd_z + T / TRd) * VRd_max",
            capacity="VRd_max = bw * z * ν * fcd / 2",
        ),
        hoops_y=hoops,
        hoops_z=hoops._replace(name=Note("Hoops in shear along z, with torsion")),
        torsion_spacing=Rule(
            Note("Spacing of hoops in torsion"), in_torsion, *MM, demand="s", capacity="s_max = min(u / 8, side)"
        ),
        torsion_pitch=Rule(Note("Distance between bars in torsion"), in_torsion, *MM, demand="a", capacity="a_max"),
        anchorage=Rule(
            Note("Anchorage of bars"),
            anchorage,
            *MM,
            demand=f"{_BASIC_LENGTH}; lbd = k * max(lb_rqd, 10 * Ø, 100)",
            capacity="l = η1 * straight + tail",
        ),
        tail=Rule(
            Note("Room for the tail of a bent bar"),
            clause("8.3", Note("bends"), RECALLED),
            *MM,
            demand="tail",
            capacity="r = (Øm + Ø) / 2; room = straight + (π - 2) * r + across",
        ),
        plate=Rule(Note("Embedment of bars with anchor plates"), anchorage, *MM, demand="lb = 10 * Ø", capacity="l"),
        lap=Rule(
            Note("Length of a lap"),
            laps,
            *MM,
            demand=f"{_BASIC_LENGTH}; l0 = max(1.5 * lb_rqd, 15 * Ø, 200)",
            capacity="lap",
        ),
        lap_room=Rule(Note("Room for a lap"), laps, *MM, demand="reach = start + lap", capacity="room"),
        lap_stirrups=Rule(Note("Hoops across a lap"), laps, *CM2, demand="As", capacity="ΣAst = Asw * lap / s"),
        large_bars=clause(
            "8.8, 9.2.4",
            Note("large bars and surface reinforcement"),
            RECALLED,
            when=Note("A bar is over Ø32, or the cover is over 70 mm."),
            implemented=False,
        ),
        bundles=clause("8.9", Note("bundled bars"), RECALLED, when=Note("Two bars touch.")),
    )


OF_BEAMS = _rules_of("beams", Note("Beams"))
OF_COLUMNS = _rules_of("columns", Note("Columns"))
CLAUSES = (*OF_BEAMS.clauses, *OF_COLUMNS.clauses)
