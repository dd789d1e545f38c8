"""Beams first, then the columns that must be stronger than they are, then the joints."""

from collections.abc import Collection, Sequence

import numpy as np

from ...._types import Floats
from ....codes.en1998_1 import ductile_columns, frame_joints
from ....codes.verdict.ledger import Ledger
from ....errors import Note
from ....fem.anatomy.declared import BRACE
from ....fem.anatomy.member import Member
from ...basis.job import Job
from ...basis.part import Part
from .bars.axes import given_cages
from .bars.records import ColumnBars
from .check.beam_strength import CagedBeams
from .check.beams import check_beams
from .check.column_strength import CagedColumns
from .check.columns import check_columns
from .check.joints import FrameJoints, check_joints
from .check.limits import Recorder
from .choose.beams import choose_beam_bars, rescued
from .choose.columns import choose_column_bars
from .choose.joints import choose_joint_bars
from .choose.remedies.beams import advise_beams
from .choose.remedies.columns import advise_columns, advise_joints
from .demands.beams import Beams, beams_of, is_high
from .demands.columns import column_stations, columns_of, seismic_axial_range
from .demands.lost_supports import second_paths
from .demands.slab_bars import slab_bars
from .demands.stations import StationForces
from .members.joints import Joints
from .members.sorting import sort_members
from .members.spans import Spans
from .output import notes
from .output.beams import BeamPart
from .output.columns import ColumnPart
from .output.joints import JointPart, joint_entries

_NO_DUCTILE_BRACES = Note("Concrete braces have no ductile rules; analyse their building with q ≤ 1.5.")


def design_frames(job: Job, done: Sequence[Part]) -> list[Part]:
    if not len(job.structure.frames):
        return []
    beam_spans, column_spans, left_out = sort_members(job)
    job, with_second_path = second_paths(beam_spans, column_spans)
    beam_spans, column_spans = beam_spans.under(job), column_spans.under(job)
    joints = Joints(beam_spans, column_spans)
    stations = column_stations(column_spans) if len(column_spans) else None
    loading = None if stations is None else StationForces.of(stations)
    slab = slab_bars(beam_spans, done)

    parts: list[Part] = []
    caged_beams = None
    if len(beam_spans):
        at_ends = joints.columns_at_beams(_least_nu(column_spans, loading))
        beams, patterns = beams_of(beam_spans, at_ends, np.nan_to_num(slab))
        part, caged_beams = _design_beams(beam_spans, beams, done)
        parts.append(part)
        if stations is not None and loading is not None:
            loading = patterns.applied(loading, stations)
    if loading is not None:
        parts += _design_columns(joints, loading, caged_beams, with_second_path)

    general = Part(Note("Frames"), Ledger())
    general.omissions = [*left_out, *notes.omissions(job, bool(np.isnan(slab).any()))]
    general.assumptions = list(notes.assumptions(job)) if parts else []
    general.covers = ("member strength", "capacity design and detailing")
    if job.settings.ductile and any(member.role == BRACE for member in column_spans.members):
        general.warnings.append(_NO_DUCTILE_BRACES)
    return [*parts, general]


def _least_nu(columns: Spans, loading: StationForces | None) -> Floats:
    """(columns, 2 ends), in an earthquake."""
    if loading is None:
        return np.zeros((0, 2))
    _, most_tension = seismic_axial_range(loading, columns.job.forces.seismic)
    return np.maximum(-most_tension, 0) / (columns.area[:, None] * columns.grades.fcd(True))


def _design_beams(spans: Spans, beams: Beams, slabs: Sequence[Part]) -> tuple[Part, CagedBeams]:
    given, entries = given_cages(spans), spans.separate_spans()
    bars, ledger = choose_beam_bars(beams, given), Ledger(entries)
    caged = check_beams(ledger, beams, bars)

    failing = np.setdiff1d(np.flatnonzero(ledger.failing), list(given)).astype(np.intp)
    nearest_first = failing[np.argsort(ledger.utilisation[failing], kind="stable")]
    if better := rescued(beams, bars, nearest_first, given):
        bars, ledger = better, Ledger(entries)
        caged = check_beams(ledger, beams, bars)
    advise_beams(ledger, beams, given)
    return BeamPart(spans, caged, bars, ledger, slabs), caged


def _design_columns(
    joints: Joints, loading: StationForces, beams: CagedBeams | None, with_second_path: Collection[Member]
) -> list[Part]:
    spans = joints.columns
    hogging, sagging = (np.zeros((0, 2)),) * 2 if beams is None else beams.end_resistances
    passes_moment = ~joints.beams.pinned[:, :, 0] & ~joints.beams.appendage[:, None]
    entries, owner = spans.whole_members()
    columns = columns_of(joints, loading, hogging * passes_moment, sagging * passes_moment, owner, with_second_path)

    given, ledger = given_cages(spans), Ledger(entries)
    storeys = np.unique(spans.storeys, return_inverse=True)[1]
    bars = choose_column_bars(columns, given, storeys, joints.column_sum)
    caged = check_columns(Recorder(ledger, owner), columns, bars, joints.column_sum)
    if spans.job.settings.ductile:
        is_brace = np.array([member.role == BRACE for member in spans.members])
        ledger.leave_open(ductile_columns.BRACES, owner, _NO_DUCTILE_BRACES, is_brace)
    advise_columns(ledger, columns, owner, given)
    parts: list[Part] = [ColumnPart(joints, caged, bars, ledger, owner)]
    if beams is not None and is_high(spans.job):
        parts.append(_design_joints(FrameJoints(joints, beams, caged), spans, caged, bars, list(given)))
    return parts


def _design_joints(
    joints: FrameJoints, spans: Spans, caged: CagedColumns, of_columns: ColumnBars, given: list[int]
) -> Part:
    ledger = Ledger(joint_entries(spans, joints))
    if not ledger.members:
        ledger.asked(frame_joints.STRUT, frame_joints.HOOPS, frame_joints.VERTICAL)
        return Part(Note("Joints"), ledger)
    bars = choose_joint_bars(joints, np.isin(joints.under, given))
    check_joints(ledger, joints, bars)
    advise_joints(ledger, joints, caged.columns)
    return JointPart(spans, of_columns, joints, bars, ledger)
