"""Frames of one section with one pattern of bars, as the design's checker takes them, and what it finds."""

from collections.abc import Iterator
from math import pi, sqrt
from typing import Any, NamedTuple

import numpy as np

from ..._types import Floats
from ...codes.en1992 import beams, columns
from ...codes.en1992.member_rules import OF_COLUMNS
from ...codes.en1992.walls import LEAST_VERTICAL
from ...codes.ncse02 import NCSE02
from ...codes.ncse02_rules import frames as ncse
from ...codes.verdict.ledger import Checked, Ledger, labels
from ...errors import Note
from ...materials.section import Section
from ...seismic.result import SeismicAnalysis
from ...units import g
from ..basis.job import Forces
from ..basis.settings import Settings
from ..ductility import class_for
from .frames.bars.figures import Figures
from .frames.check.column_detailing import Asked, steel_limits
from .frames.check.compression import Compressed
from .frames.check.limits import Limit, Recorder
from .frames.check.truss import Truss
from .frames.demands.columns import column_web
from .frames.demands.stations import N, StationForces, T
from .frames.members.grades import Grades
from .frames.members.shapes import shape_of
from .frames.members.web import Web, flattest_struts
from .reinforcement import Reinforcement
from .resistance import CrossSection, Resistances
from .section_checks import least_links, slender_section, web_along

_AMPLE_LINKS = 1.0  # m²/m, for a pattern that names none, so that only its struts can fail
_LEGS = 2
_UNTURNED = (1, 0), (0, 1)
_CAUSES = {
    Note("bending"): (columns.BENDING, OF_COLUMNS.axial),
    Note("shear"): (OF_COLUMNS.struts, OF_COLUMNS.hoops_y, OF_COLUMNS.hoops_z, beams.LEAST_STIRRUPS),
    Note("too little steel"): (columns.LEAST, columns.LEAST_ON_A_FACE, columns.BAR_SIZE, ncse.COLUMN_STEEL),
    Note("too much steel"): (columns.MOST,),
}


class Outcome(NamedTuple):
    """Arrays by frame, as in ``ColumnChecks``."""

    capacity_factor: Floats
    governing: Any
    links: Floats
    steel_ratio: Floats
    steel_limits: Floats
    cause: Any


class Patterned:
    def __init__(
        self,
        analysis: SeismicAnalysis,
        combinations: Forces,
        section: Section,
        pattern: Reinforcement,
        are_walls: bool,
        seismic_factors: tuple[float, float],
    ) -> None:
        self._analysis = analysis
        self._combinations = combinations
        self._pattern = pattern
        self._are_walls = are_walls
        persistent = analysis.profile.gamma_c, analysis.profile.gamma_s
        self._section = pattern.section(section, *persistent)
        self._in_earthquake = self._section
        if seismic_factors != persistent:
            self._in_earthquake = pattern.section(section, *seismic_factors)
        self._grade = Settings(pattern.fck, pattern.fyk, seismic_factors=seismic_factors, profile=analysis.profile)
        self._steel = self._section.bars[:, 2].sum()

        shape = None if are_walls else shape_of(section, _UNTURNED)
        self._solid = None if shape is None or shape.flanged else shape  # a column that is a rectangle or a circle

    def check(self, loading: StationForces, effective: Floats) -> Outcome:
        count = len(effective)
        members = self._members(loading, effective)
        truss, names = self._truss(members)
        least = [least_links(self._section, along, self._analysis.profile) for along in (0, 1)]
        cage = self._cage()
        on_steel = list(self._steel_limits(loading, cage))

        ledger = Ledger([Checked("", "")] * count)
        recorder = Recorder(ledger, np.arange(count))
        members.check(recorder, truss, cage, names)
        recorder.worst(Limit(beams.LEAST_STIRRUPS, max(least), _LEGS * cage.leg / cage.spacing))
        for limit in on_steel:
            recorder.worst(limit)

        factors = self._capacity_factors(members)
        most = np.full(count, columns.MOST_STEEL_RATIO)
        return Outcome(
            capacity_factor=factors.min(axis=0),
            governing=names[factors.argmin(axis=0)],
            links=np.maximum(self._links_needed(truss, cage), least),
            steel_ratio=np.full(count, self._steel / self._section.section.A),
            steel_limits=np.column_stack([self._least_ratio(on_steel, count), most]),
            cause=_first_causes(ledger),
        )

    def _members(self, loading: StationForces, effective: Floats) -> Compressed:
        count, seismic = len(effective), self._combinations.seismic
        grades = Grades.of([self._grade] * count)
        strengths = {"fcd": grades.fcd(seismic[:, None, None]), "fyd": grades.fyd(seismic[:, None, None])}
        bars = [(y, z, self._pattern.diameter) for y, z, _ in self._section.bars]
        web = self._web()
        if self._solid is None:
            loading = _without_torsion(loading)
        torque = loading.size(T).max(axis=(0, 2))
        twisted = web.is_twisted(torque[:, None], grades.fctd())
        return Compressed(
            loading=loading,
            seismic=seismic,
            grades=grades,
            resistances=Resistances([CrossSection.of(self._section.shape, bars, self._grade)]),
            section=np.zeros((count, 1), dtype=np.intp),
            slender=[slender_section(self._section, axis)._replace(**strengths) for axis in "yz"],
            effective=effective,
            web=web,
            tube=web,
            flattest=flattest_struts(twisted, self._analysis.profile.most_cot_theta),
        )

    def _web(self) -> Web:
        cover = self._pattern.cover
        if self._solid is not None:
            return column_web(self._solid.b, self._solid.h, self._solid.round, cover)
        along_y, along_z = web_along(self._section, 0), web_along(self._section, 1)
        arm_y, arm_z = beams.lever_arm(along_y.d), beams.lever_arm(along_z.d)
        return Web(b=along_z.width, h=along_y.width, round=False, inset=cover, arm_y=arm_y, arm_z=arm_z)

    def _truss(self, members: Compressed) -> tuple[Truss, Any]:
        """With the names of its rows. Walls and other outlines may have a web for each shear, which then acts alone."""
        names, seismic = self._combinations.names, self._combinations.seismic
        if self._solid is not None:
            return members.truss(members.shears, seismic), labels(names)
        one_at_a_time = np.concatenate([members.shears * [1, 0, 0], members.shears * [0, 1, 0]])
        return members.truss(one_at_a_time, np.tile(seismic, 2)), labels(names * 2)

    def _cage(self) -> Figures:
        """Half of the bars are taken to lie on each face, and the links to be two legs each way in every metre."""
        leg = (self._pattern.links or _AMPLE_LINKS) / _LEGS
        return Figures(
            area=self._steel,
            face=self._steel / 2,
            thinnest=self._pattern.diameter,
            hoop=sqrt(4 * leg / pi),
            spacing=1.0,
            legs_y=_LEGS,
            legs_z=_LEGS,
        )

    def _steel_limits(self, loading: StationForces, cage: Figures) -> Iterator[Limit]:
        analysis, area = self._analysis, self._section.section.A
        if self._are_walls:
            yield Limit(columns.LEAST, LEAST_VERTICAL, cage.area / area)
            yield Limit(columns.MOST, cage.area / area, columns.MOST_STEEL_RATIO)
            return
        is_ncse = isinstance(analysis.site, NCSE02)
        asked = Asked(
            area=area,
            compression=np.maximum(-loading.low(N).min(axis=(0, 2)), 0)[:, None],
            fyd=self._section.fyd,
            profile=analysis.profile,
            ductile=not is_ncse and class_for(analysis) != "DCL",
            ac=analysis.site.ac / g if isinstance(analysis.site, NCSE02) else 0.0,
        )
        yield from steel_limits(asked, cage)

    def _least_ratio(self, limits: list[Limit], count: int) -> Floats:
        least = np.zeros((count, 1))
        for rule, demand, _, when, _ in limits:
            if rule.name == columns.LEAST.name:
                least = np.maximum(least, when * demand)
            elif rule == columns.LEAST_ON_A_FACE:
                least = np.maximum(least, when * 2 * demand / self._section.section.A)
        return least

    def _capacity_factors(self, members: Compressed) -> Floats:
        """(combinations, frames): how far the forces that were checked could grow together."""
        forces, seismic = members.design_forces, members.seismic
        factors = np.zeros(forces.N.shape)
        for section, chosen in ((self._section, ~seismic), (self._in_earthquake, seismic)):
            factors[:, chosen] = section.capacity_factor(
                forces.N[:, chosen], forces.My[:, chosen], forces.Mz[:, chosen]
            )
        return factors.min(axis=(0, 3))

    def _links_needed(self, truss: Truss, cage: Figures) -> Floats:
        """(frames, 2), along y and z. It is infinite where the struts crush."""
        placed = _LEGS * cage.leg / cage.spacing
        along_y, along_z = (placed * limit.demand / limit.capacity for limit in truss.stirrups(OF_COLUMNS, cage))
        is_round = self._solid is not None and self._solid.round
        needed = np.concatenate([along_z if is_round else along_y, along_z], axis=-1)

        struts = truss.struts(OF_COLUMNS.struts)
        return np.where(struts.demand > struts.capacity, np.inf, needed).max(axis=0)


def _without_torsion(loading: StationForces) -> StationForces:
    kept = np.arange(6) != T
    return loading._replace(middle=loading.middle * kept, spread=loading.spread * kept)


def _first_causes(ledger: Ledger) -> Any:
    """By member; None where it fails nothing."""
    order = {rule.name: rank for rank, rules in enumerate(_CAUSES.values()) for rule in rules}
    first = np.full(len(ledger.members), len(_CAUSES))
    for batch in ledger.batches:
        np.minimum.at(first, batch.member[batch.failed], order[batch.rule.name])
    return np.array([*_CAUSES, None], dtype=object)[first]
