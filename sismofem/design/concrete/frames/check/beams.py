"""Every check of beams."""

import numpy as np

from .....codes.en1992 import frame_analysis
from .....codes.en1992.member_rules import OF_BEAMS
from .....codes.en1992.slenderness import is_laterally_stable
from .....codes.en1998_1 import ductile_beams
from .....codes.ncse02_rules import frames as ncse
from .....codes.verdict.ledger import Ledger, labels
from .....errors import Note
from ..bars.records import BeamBars
from ..demands.beams import Beams, is_high
from . import beam_detailing, beam_fit
from .beam_strength import AT_ENDS, ZONES, CagedBeams
from .limits import Recorder
from .sections import fitting_limits, speak_of_large_bars, torsion_pitch


def check_beams(ledger: Ledger, beams: Beams, bars: BeamBars) -> CagedBeams:
    """The ledger has a member for each span."""
    recorder = Recorder(ledger, np.arange(len(beams)))
    caged = CagedBeams(beams, bars.cages, bars.diagonals)
    caged.check(recorder)
    cage = caged.figures
    in_zones = (
        *beam_detailing.size_limits(beams),
        *beam_detailing.bar_limits(beams, cage),
        *beam_detailing.placing_limits(beams, cage),
        *beam_detailing.hoop_limits(beams, cage, caged.relies_on_compression_bars),
        torsion_pitch(OF_BEAMS, cage, beams.twisted),
        *fitting_limits(OF_BEAMS, cage, beams.grades),
    )
    for limit in in_zones:
        recorder.worst(limit, places=ZONES)
    of_whole_span = (
        *beam_detailing.zone_limits(beams),
        beam_fit.cut_off_limit(beams, cage, bars.cut_off),
        *beam_fit.beam_lap_limits(beams, cage, bars.laps),
    )
    for limit in of_whole_span:
        recorder.each(limit)
    ends = cage.take(AT_ENDS)
    at_ends = list(beam_fit.bar_ends(beams, ends).limits(OF_BEAMS, bars.anchors))
    if is_high(beams.job):
        at_ends += beam_fit.diagonal_limits(beams, ends, bars.diagonals)
    for limit in at_ends:
        recorder.each(limit, where=ZONES[::2])
    _check_hangers(recorder, caged, bars)
    _speak_of_other_clauses(recorder, caged)
    return caged


def _check_hangers(recorder: Recorder, caged: CagedBeams, bars: BeamBars) -> None:
    carried = caged.beams.carried
    where = np.full(carried.force.shape, "", dtype=object)
    carries = carried.force > 0
    where[carries] = labels(Note("at {x:.2f} m", x=x) for x in carried.distance[carries].tolist())
    strength, room = beam_fit.hanger_limits(caged.beams, caged.figures, bars.hangers)
    recorder.each(strength, labels(caged.beams.job.forces.names)[carried.combination], where)
    recorder.each(room, where=where)


def _speak_of_other_clauses(recorder: Recorder, caged: CagedBeams) -> None:
    beams, ledger = caged.beams, recorder.ledger
    ledger.followed(*frame_analysis.FOLLOWED_BY_BEAMS, ductile_beams.ALWAYS_FOLLOWED)
    if beams.job.settings.ductile:
        ledger.followed(*ductile_beams.FOLLOWED)
    ledger.asked(*frame_analysis.NOT_USED_BY_BEAMS, ncse.BEAMS, ncse.DUCTILE_BEAMS)
    speak_of_large_bars(recorder, OF_BEAMS, caged.figures)

    is_free = ~beams.in_floor & ~beams.embedded
    is_slender = is_free & ~is_laterally_stable(beams.clear, beams.b + beams.flange, beams.h)
    reason = Note("Check their buckling sideways, or make them wider.")
    recorder.leave_open(frame_analysis.LATERAL_STABILITY, reason, is_slender[:, None])
