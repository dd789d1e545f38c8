"""The forces and the intermediate figures of one pier or coupling beam."""

from __future__ import annotations

import numpy as np

from ....._table import Column, Table
from .....errors import Note
from ....basis.job import Job
from ..bars import BeamCage
from ..check.coupling import link_shear
from ..check.section import CheckedLeg
from ..demands.coupling import Lintel
from ..demands.envelopes import CUTS, Demands
from ..demands.forces import MY, VZ, N
from .schedules import beam_schedule, wall_schedule, zone_schedule


def wall_working(job: Job, checked: CheckedLeg, demands: Demands) -> list[Table]:
    leg, whole, seismic = checked.leg, checked.whole, job.forces.seismic
    figures: list[tuple[str, float | bool]] = [
        (Note("Height of the wall, hw (m)"), leg.standing.height),
        (Note("Free height (m)"), leg.standing.free_height),
        (Note("Effective length across it, l0 (m)"), demands.lengths.across),
        (Note("Critical region"), leg.is_critical),
        ("νd", whole.nu[seismic].max()),
        ("MRd/MEd", whole.overstrength[seismic].min()),
        (Note("Magnification of shear, ε"), checked.shears[0].magnification[seismic].max()),
    ]
    if checked.hinging is not None:
        deepest = max(zone.depth for zone in checked.hinging.squeezes)
        figures += [("μφ", checked.hinging.curvature), ("xu (m)", deepest)]
    summary = Table(leg.pier.name, [Column("Quantity"), Column("Value")], figures)
    bars = filter(len, [wall_schedule([checked]), zone_schedule([checked])])
    return [summary, _design_forces(job, checked, demands), *bars]


def _design_forces(job: Job, checked: CheckedLeg, demands: Demands) -> Table:
    """The worst case of each combination."""
    state, cases = checked.bent, demands.cases
    use = state.moments / np.maximum(state.resisted, 1e-9)
    shears = np.column_stack([web.shear for web in checked.shears])
    rows = []
    for number, name in enumerate(job.forces.names):
        own = np.flatnonzero(cases.combination == number)
        worst = own[use[own].argmax()]
        where = CUTS[cases.cut[worst]]
        rows.append((name, where, *state.forces[worst], state.resisted[worst], *shears[number]))

    webs = len(checked.shears)
    of_shears = ["V"] if webs == 1 else [f"V{n + 1}" for n in range(webs)]
    columns = [
        Column("Combination"),
        Column("Where"),
        Column("N", "kN", ".0f"),
        *(Column(name, "kN·m", ".0f") for name in ("My", "Mz", "MRd")),
        *(Column(name, "kN", ".0f") for name in of_shears),
    ]
    note = Note("On the principal axes, with tension positive. Envelopes, slenderness and ε are included.")
    return Table("Design forces", columns, rows, [note])


def beam_working(job: Job, lintel: Lintel, cage: BeamCage) -> list[Table]:
    sizes = lintel.ends.size.max(axis=1)
    on_links, _ = link_shear(job, lintel, cage)
    rows = zip(job.forces.names, *sizes[:, [N, VZ, MY]].T, on_links, strict=True)
    columns = [Column("Combination"), Column("N", "kN", ".0f"), Column("V", "kN", ".0f"), Column("M", "kN·m", ".0f")]
    columns.append(Column("Shear on the links", "kN", ".0f"))
    return [Table("Design forces", columns, rows), beam_schedule([(lintel, cage)])]
