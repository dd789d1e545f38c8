"""The bars of a coupling beam: equal top and bottom bars with links, and diagonals where those will not do."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from math import atan2, ceil
from typing import NamedTuple

import numpy as np

from .....codes.en1992 import beams
from .....codes.en1992.cover import clear_gap
from .....codes.en1998_1 import ductile_columns
from .....codes.en1998_1 import walls as ec8
from ....basis.job import Job
from ...plates import Bars, layers, lightest, on_sale, rounded_down
from ..bars import BeamCage, Diagonals, Group, bar_grid
from ..check import coupling as check
from ..demands.coupling import Lintel

_SPACINGS = (0.25, 0.20, 0.15, 0.125, 0.10, 0.075, 0.05)
_SIDE_SPACINGS = (0.25, 0.20, 0.15)
_THINNEST_SIDE_BAR, _THICKEST_LINK = 0.008, 0.016
_LEAST_CAGE = 0.1  # m, the side of a diagonal cage


class _Face(NamedTuple):
    bars: Group
    rows: int
    d: float = 0.0

    @property
    def cost(self) -> float:
        """Its area, with a little for the placing of each bar and each row."""
        return self.bars.area + 2e-5 * self.bars.number + 1e-4 * self.rows


def choose_coupling_beam(job: Job, lintel: Lintel) -> BeamCage:
    plain = _conventional(job, lintel, None)
    if not (lintel.is_ductile and lintel.is_short and check.check_coupling_beam(job, lintel, plain).failures):
        return plain
    crossed = _conventional(job, lintel, _diagonals(job, lintel))
    must_cross = lintel.grade.ductility == "DCH"
    return crossed if must_cross or not check.check_coupling_beam(job, lintel, crossed).failures else plain


def _conventional(job: Job, lintel: Lintel, diagonals: Diagonals | None) -> BeamCage:
    """Thicker links push the bars inwards, so those are chosen again."""
    wrap = min(lintel.grade.hoops)
    while True:
        face = _lightest_face(job, lintel, wrap, diagonals)
        cage = _laid_out(lintel, face, wrap, diagonals)
        links = _links(job, lintel, cage, face.bars.diameter)
        if links.diameter <= wrap:
            return replace(cage, links=links)
        wrap = links.diameter


def _inset(lintel: Lintel, bar: float, wrap: float) -> float:
    """From a face to the outside of a bar."""
    return float(lintel.grade.cover_for(bar, wrap)) + wrap


def _faces_that_fit(lintel: Lintel, wrap: float) -> Iterator[_Face]:
    """In one or two rows."""
    most_steel = check.MOST_ON_A_FACE * lintel.b * lintel.h
    for size in lintel.grade.bars:
        inset = _inset(lintel, size, wrap)
        pitch = size + float(clear_gap(size))
        between_corners = lintel.b - 2 * inset - size
        most_in_a_row = int(between_corners / pitch + 1e-9) + 1
        outer_depth = lintel.h - inset - size / 2
        for rows in (1, 2):
            inner_depth = outer_depth - (rows - 1) * pitch
            if inner_depth <= (lintel.h + pitch) / 2:  # It would meet the other face.
                continue
            for count in range(2, most_in_a_row + 1):
                bars = Group(count * rows, size)
                if bars.area <= most_steel:
                    yield _Face(bars, rows, d=(outer_depth + inner_depth) / 2)


def _lightest_face(job: Job, lintel: Lintel, wrap: float, diagonals: Diagonals | None) -> _Face:
    """If none is enough, the heaviest."""
    moment = lintel.moment(with_earthquake=diagonals is None)
    tension = lintel.tension
    fyd = lintel.grade.fyd(job.forces.seismic)
    is_hinged = check.has_hinges(lintel, diagonals)

    @cache
    def needed(d: float) -> float:
        pull = moment / check.lever_arm(lintel, d) + tension / 2
        return max((pull / fyd).max(), *check.least_faces(lintel, d, is_hinged))

    faces = sorted(_faces_that_fit(lintel, wrap), key=lambda face: face.cost)
    for face in faces:
        if face.bars.area >= needed(face.d):
            return face
    two_thin_bars = _Face(Group(2, lintel.grade.bars[0]), rows=1)
    return max(faces, key=lambda face: face.bars.area, default=two_thin_bars)


def _laid_out(lintel: Lintel, face: _Face, wrap: float, diagonals: Diagonals | None) -> BeamCage:
    """With links that are still to be chosen."""
    count, size = face.bars
    inset = _inset(lintel, size, wrap)
    to_axis = inset + size / 2
    corner_y = max(lintel.b / 2 - to_axis, size / 2)
    corner_z = max(lintel.h / 2 - to_axis, size / 2)
    pitch = size + clear_gap(size)

    in_a_row = np.linspace(-corner_y, corner_y, count // face.rows)
    levels = corner_z - pitch * np.arange(face.rows)
    top = bar_grid(in_a_row, levels, size)
    bottom = bar_grid(in_a_row, -levels, size)

    skin = _side_mesh(lintel)
    innermost = levels[-1]
    gaps = max(ceil(2 * innermost / skin.spacing - 1e-9), 1)
    side_levels = np.linspace(-innermost, innermost, gaps + 1)[1:-1]
    sides = bar_grid([corner_y, -corner_y], side_levels, skin.diameter)
    return BeamCage(
        bars=np.vstack([top, bottom, sides]),
        top=top,
        bottom=bottom,
        skin=skin,
        links=Bars(wrap, 0.1),
        cover=inset - wrap,
        diagonals=diagonals,
    )


def _side_mesh(lintel: Lintel) -> Bars:
    sizes = on_sale(lintel.grade, _THINNEST_SIDE_BAR)
    least = float(beams.deep_beam_mesh(lintel.b))
    return lightest(least, layers(sizes, _SIDE_SPACINGS))


def _links(job: Job, lintel: Lintel, cage: BeamCage, bar: float) -> Bars:
    grade = lintel.grade
    d = check.effective_depth(lintel, cage)
    shear, _ = check.link_shear(job, lintel, cage)
    crack = min(beams.lever_arm(d), lintel.span)
    of_each_leg = shear / (2 * crack * grade.fyd(job.forces.seismic))
    need = max(of_each_leg.max(), check.least_links(lintel))

    usual_spacing = float(beams.stirrup_spacing(d))
    is_hinged = check.has_hinges(lintel, cage.diagonals)

    @cache
    def widest(link: float) -> float:
        return min(usual_spacing, check.widest_at_hinges(lintel, link, bar)) if is_hinged else usual_spacing

    sizes = on_sale(grade, thinnest=min(grade.hoops), thickest=max(*grade.hoops, _THICKEST_LINK))
    every = layers(sizes, _SPACINGS)
    close = [links for links in every if links.spacing <= widest(links.diameter) + 1e-9]
    return lightest(need, close or every[-1:])


def _diagonals(job: Job, lintel: Lintel) -> Diagonals:
    """The lightest that resist the earthquake, or else the strongest."""
    shears = lintel.static_shear + lintel.seismic_shear
    shear = shears[job.forces.seismic].max()

    def cost(trial: Diagonals) -> float:
        return trial.bars.area * (1 + trial.bars.number / 40)

    def resisted(trial: Diagonals) -> float:
        return float(ec8.diagonal_resistance(trial.bars.area, lintel.grade.fyd(True), trial.slope))

    trials = sorted(_diagonals_that_fit(lintel), key=cost)
    for trial in trials:
        if resisted(trial) >= shear:
            return trial
    return max(trials, key=resisted)


def _diagonals_that_fit(lintel: Lintel) -> Iterator[Diagonals]:
    """Two bars wide. The cages cross, so four bars must fit between the links."""
    grade = lintel.grade
    side = max(ec8.least_diagonal_cage(lintel.b), _LEAST_CAGE)
    inset = _inset(lintel, max(grade.bars), max(grade.hoops))
    room = lintel.b - 2 * inset
    sizes = [size for size in grade.bars if 4 * size + 3 * clear_gap(size) <= room]

    for size in sizes or grade.bars[:1]:
        spacing = ductile_columns.hoop_spacing(np.inf, size, True)
        hoops = Bars(min(grade.hoops), float(rounded_down(spacing)))
        pitch = size + clear_gap(size)
        for number in (4, 6, 8):
            cage_depth = max(side, number / 2 * pitch)
            rise = max(lintel.h - 2 * inset - cage_depth, size)
            yield Diagonals(Group(number, size), atan2(rise, lintel.span), side, hoops)
