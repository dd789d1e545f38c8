"""Every check of columns."""

import numpy as np

from .....codes.en1992 import columns as en1992
from .....codes.en1992 import frame_analysis
from .....codes.en1992.member_rules import OF_COLUMNS
from .....codes.en1998_1 import beside_infills, ductile_beams, ductile_columns
from .....codes.ncse02_rules import frames as ncse
from .....errors import Note
from ..bars.records import ColumnBars
from ..demands.columns import Columns
from . import column_detailing, column_fit
from .column_strength import CagedColumns, JointSum
from .compression import ENDS, ZONES
from .limits import Limit, Recorder
from .sections import fitting_limits, speak_of_large_bars, torsion_pitch


def check_columns(recorder: Recorder, columns: Columns, bars: ColumnBars, joint_sum: JointSum) -> CagedColumns:
    caged = CagedColumns(columns, bars.cages)
    caged.check(recorder, caged.at_joints(joint_sum))
    cage = caged.figures
    in_zones = [
        *column_detailing.bar_limits(columns, cage),
        *column_detailing.hoop_limits(columns, cage),
        torsion_pitch(OF_COLUMNS, cage, columns.twisted),
        *fitting_limits(OF_COLUMNS, cage, columns.grades),
    ]
    if columns.job.settings.ductile:
        critical = columns.in_end_zones & columns.ductile
        in_zones.append(Limit(ductile_columns.CLOSED_HOOPS, ductile_beams.HOOK_ANGLE, cage.hook, critical))
    for limit in in_zones:
        recorder.worst(limit, places=ZONES)

    at_ends = cage.take(np.s_[:, :1])
    of_whole_span = (
        *column_detailing.size_limits(columns),
        *column_detailing.zone_limits(columns),
        *column_fit.column_lap_limits(columns, at_ends, bars.laps),
    )
    for limit in of_whole_span:
        recorder.worst(limit)
    for limit in column_fit.bar_heads(columns, at_ends).limits(OF_COLUMNS, bars.anchors):
        recorder.each(limit, where=ENDS[1:])
    _speak_of_other_clauses(recorder, caged)
    return caged


def _speak_of_other_clauses(recorder: Recorder, caged: CagedColumns) -> None:
    columns, ledger = caged.columns, recorder.ledger
    ledger.followed(*frame_analysis.FOLLOWED_BY_COLUMNS, ductile_columns.ALWAYS_FOLLOWED)
    if columns.job.settings.ductile:
        ledger.followed(*ductile_columns.FOLLOWED)
        ledger.followed(*(clause for clause in beside_infills.FOLLOWED if clause.applies_to(columns.job.features)))
    ledger.asked(*frame_analysis.NOT_USED_BY_COLUMNS, ductile_columns.SECONDARY, ncse.COLUMNS)
    speak_of_large_bars(recorder, OF_COLUMNS, caged.figures)

    if columns.second_path.any():
        ledger.followed(en1992.SECOND_PATH)
    reason = Note(
        "Its load has no second path through concrete beams and columns alone. Frame it into other columns with "
        "continuous beams above, or take it down to the ground."
    )
    recorder.leave_open(en1992.SECOND_PATH, reason, (columns.planted & ~columns.second_path)[:, None])
