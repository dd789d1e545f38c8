"""What beams resist with their cages, chosen or given."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from ....._types import Bools, Floats, Ints
from .....codes.en1992 import beams as en1992
from .....codes.en1992.member_rules import OF_BEAMS
from .....codes.en1998_1 import ductile_beams
from .....codes.ncse02_rules import frames as ncse
from .....codes.verdict.check import ROUND_OFF
from .....codes.verdict.ledger import labels
from .....errors import Note
from ..bars.figures import Figures
from ..bars.records import Cages, Diagonals
from ..demands.beams import MIDDLE, Beams, follows_ncse_ductility, is_high
from ..demands.stations import ENDS, MY, MZ, VY, VZ, N, T
from ..members.shapes import Shape
from .limits import CAPACITY, Limit, Recorder, Worst
from .sections import Sections
from .truss import Truss

ZONES = labels([Note("start"), Note("middle"), Note("end")])
AT_ENDS = np.s_[:, ::2]  # among the zones
_FLANGED_ARM = 0.97  # of d, where a flange or a slab is the compressed zone


class Bending(NamedTuple):
    """(signs, combinations, n, stations)."""

    N: Floats
    My: Floats
    Mz: Floats
    resistance: Floats

    @property
    def size(self) -> Floats:
        return np.hypot(self.My, self.Mz)


class CagedBeams:
    def __init__(self, beams: Beams, cages: Cages, diagonals: Diagonals | None = None) -> None:
        self.beams, self.cages = beams, cages
        self.diagonals = Diagonals.none(len(beams)) if diagonals is None else diagonals
        shapes = [Shape(b, h) for b, h in zip(beams.b.tolist(), beams.h.tolist(), strict=True)]
        self.sections = Sections(shapes, beams.grades, cages, is_beam=True)
        self.figures = self.sections.figures
        self._seismic = beams.job.forces.seismic[:, None, None]
        self._at_stations = np.take_along_axis(self.sections.index, beams.bar_zones, axis=1)

    @cached_property
    def bending(self) -> Bending:
        beams = self.beams
        axial, My, Mz = self._signed_forces()
        # Torsion pulls the bars, but is not relied on to relieve a compression.
        with_most_tension = slice(len(axial) // 2)
        axial[with_most_tension] += beams.nominal_web.pull(beams.loading.size(T), beams.flattest)
        resistance = self.sections.resistances.moment(self._at_stations, self._seismic, axial, My, Mz)
        return Bending(axial, My, Mz, resistance)

    def _signed_forces(self) -> Floats:
        """N, My and Mz, each with every pairing of signs. That of Mz does not matter to bars alike on both sides."""
        loading = self.beams.loading
        sideways = [loading.size(MZ)] if self.figures.mirrored.all() else [loading.high(MZ), loading.low(MZ)]
        pairings = product([loading.high(N), loading.low(N)], [loading.high(MY), loading.low(MY)], sideways)
        return np.array(list(zip(*pairings, strict=True)))

    @cached_property
    def end_sections(self) -> tuple[Floats, Floats]:
        """(n, 2 ends): the seismic MRd of the web alone, in hogging and in sagging."""
        sections = self.sections.index[AT_ENDS]
        hogging = self.sections.resistances.moment(sections, True, N=0.0, My=1.0, Mz=0.0)
        return hogging, self.sections.resistances.moment(sections, True, N=0.0, My=-1.0, Mz=0.0)

    @cached_property
    def end_resistances(self) -> tuple[Floats, Floats]:
        """The same, with diagonal bars, the bars of the slab and the longer arm of a compressed flange."""
        beams, ends = self.beams, self.figures.take(AT_ENDS)
        fyd, slab = beams.grades.fyd(True), beams.slab[:, None]
        hogging, sagging = self.end_sections
        of_slab = slab * fyd * en1992.lever_arm(ends.top_depth)
        has_flange = (beams.flange[:, None] > 0) | (slab > 0)
        with_flange = has_flange * ends.bottom * fyd * _FLANGED_ARM * ends.bottom_depth
        of_diagonals = self.diagonals_on_a_face * fyd * en1992.lever_arm(ends.depth)
        return hogging + of_slab + of_diagonals, np.maximum(sagging, with_flange) + of_diagonals

    @property
    def diagonals_on_a_face(self) -> Floats:
        """(n, 2 ends). Both ways pull at mid-depth, which is as if one lay along each face."""
        return self.diagonals.area * np.cos(ductile_beams.DIAGONAL_ANGLE)

    @cached_property
    def capacity_shear(self) -> Floats | None:
        return self.beams.capacity_shear(*self.end_resistances) if self.beams.job.settings.ductile else None

    @cached_property
    def relies_on_compression_bars(self) -> Bools:
        """(n, 3 zones of stirrups): somewhere there, the tension bars and the concrete alone are not enough."""
        beams = self.beams
        cage = self._cage_in(beams.bar_zones)
        in_hogging = self._needs_compression_bars(beams.loading.high(MY), cage.top, cage.top_depth, cage.inset)
        in_sagging = self._needs_compression_bars(-beams.loading.low(MY), cage.bottom, cage.bottom_depth, cage.inset)
        relies = in_hogging | in_sagging
        is_in_zone = beams.hoop_zones[..., None] == np.arange(len(ZONES))
        return np.asarray((relies[..., None] & is_in_zone).any(axis=1))

    def _needs_compression_bars(self, moment: Floats, steel: Floats, d: Floats, inset: Floats) -> Bools:
        """(n, stations). Bars beyond the compressed zone are not compressed."""
        beams = self.beams
        fcd = beams.grades.fcd(self._seismic)
        fyd = beams.grades.fyd(self._seismic)
        resistance, x = en1992.resistance_without_compression_bars(steel, beams.b[:, None], d, fcd, fyd)
        return np.asarray(((moment > resistance) & (x > inset)).any(axis=0))

    def _cage_in(self, zones: Ints) -> Figures:
        """(n, stations), from the zone of each."""
        rows = np.arange(len(self.beams))
        return self.figures.take((rows[:, None], zones))

    def _truss(self, forces: Floats, seismic: Bools) -> Truss:
        beams, seismic = self.beams, seismic[:, None, None]
        web = beams.web(self.figures.inset.max(axis=1, keepdims=True), self.figures.depth.min(axis=1, keepdims=True))
        # The hinges of DCH have struts at 45°, EN 1998-1 5.5.3.1.2(2).
        is_steep = self.in_hinge & is_high(beams.job) & seismic
        return Truss(web, forces, seismic, np.where(is_steep, 1.0, beams.flattest), beams.grades)

    @cached_property
    def in_hinge(self) -> Bools:
        """(n, stations)."""
        return np.take_along_axis(self.beams.critical, self.beams.hoop_zones, axis=1)

    def truss(self, margin: float = 1.0) -> Truss:
        """Over (rows, n, stations). The last row of a ductile beam is its capacity shear, times ``margin``."""
        forces, seismic = self.beams.loading.size([VY, VZ, T]), self.beams.job.forces.seismic
        if self.capacity_shear is None:
            return self._truss(forces, seismic)
        at_capacity = forces[seismic].max(axis=0)
        at_capacity[..., 1] = margin * np.abs(self.capacity_shear).max(axis=0)
        return self._truss(np.concatenate([forces, at_capacity[None]]), np.append(seismic, True))

    def ncse_truss(self) -> Truss | None:
        """Over the seismic combinations, where NCSE-02 asks for a margin on them."""
        if not follows_ncse_ductility(self.beams.job):
            return None
        seismic = self.beams.job.forces.seismic
        return self._truss(ncse.SHEAR_MARGIN * self.beams.loading.size([VY, VZ, T])[seismic], seismic[seismic])

    def check(self, recorder: Recorder) -> None:
        self._check_bending(recorder)
        self._check_axial_force(recorder)
        self._check_shear(recorder)
        for limit in self._end_limits():
            recorder.worst(limit, places=ZONES[::2])
        recorder.worst(self._deep_tie())

    def _check_bending(self, recorder: Recorder) -> None:
        bending = self.bending
        size = bending.size
        acts = (size > 1e-3) & (bending.resistance > 0)
        hogs = bending.My > 1e-6
        self._check_face(recorder, Note("top"), Limit(en1992.BENDING, size, bending.resistance, acts & hogs))
        self._check_face(recorder, Note("bottom"), Limit(en1992.BENDING, size, bending.resistance, acts & ~hogs))

    def _check_face(self, recorder: Recorder, face: Note, limit: Limit) -> None:
        """The worst of each zone."""
        beams = self.beams
        worst = Worst(limit, len(beams), beams.bar_zones, len(ZONES))
        axial, My, Mz, _ = map(worst, self.bending)
        terms = self.sections.resistances.working(worst(self._at_stations), worst(self._seismic), axial, My, Mz)
        picked = worst.of(limit)._replace(terms=terms | {"My": My, "Mz": Mz})

        combinations = labels(beams.job.forces.names)
        places = labels(Note("{zone}, {face}", zone=zone, face=face) for zone in ZONES)
        recorder.each(picked, combinations[worst.combination], places)

    def _check_axial_force(self, recorder: Recorder) -> None:
        beams = self.beams
        extremes = self.bending.N[ENDS]  # The first corner has the most tension, and the last the most compression.
        resisted = self.sections.resistances.axial(self._at_stations, self._seismic, extremes)
        steel = np.take_along_axis(self.figures.area, beams.bar_zones, axis=1)
        concrete = beams.b * beams.h
        limit = Limit(OF_BEAMS.axial, np.abs(extremes), resisted, terms={"Ac": concrete[:, None], "As": steel})
        recorder.worst(limit, labels(beams.job.forces.names))

    def _check_shear(self, recorder: Recorder) -> None:
        beams, forces = self.beams, self.beams.job.forces
        names = labels([*forces.names, CAPACITY])
        cage = self._cage_in(beams.hoop_zones)
        truss = self.truss()
        for limit in (truss.struts(OF_BEAMS.struts), *truss.stirrups(OF_BEAMS, cage)):
            recorder.worst_in_zones(limit, names, beams.hoop_zones, ZONES)
        if raised := self.ncse_truss():
            limit = raised.with_margin(ncse.BEAM_SHEAR, OF_BEAMS, cage, self.in_hinge)
            recorder.worst_in_zones(limit, names[:-1][forces.seismic], beams.hoop_zones, ZONES)
        if is_high(beams.job):
            for limit in self._reversal_limits():
                recorder.each(limit, CAPACITY, ZONES[::2])

    def _reversal_limits(self) -> Iterator[Limit]:
        reversal, fyd = self.reversal, self.beams.grades.fyd(True)
        area = self.diagonals.area
        needs_them = (area > 0) & (reversal.demand > reversal.capacity)
        yield reversal._replace(when=reversal.when & ~needs_them)
        resisted = ductile_beams.shear_with_diagonals(area, fyd)
        terms = {"As": area, "fyd": fyd}
        yield Limit(ductile_beams.DIAGONALS, reversal.demand, resisted, reversal.when & needs_them, terms)

    @property
    def reversal(self) -> Limit:
        """At the ends, as if there were no diagonal bars to resist it."""
        assert self.capacity_shear is not None
        beams, d = self.beams, self.figures.top_depth[AT_ENDS]
        one_way, other_way = self.capacity_shear[:, :, ENDS]
        larger = np.maximum(np.maximum(np.abs(one_way), np.abs(other_way)), ROUND_OFF)
        zeta = one_way * other_way / larger**2
        fctd, bw = beams.grades.fctd(True), beams.b[:, None]
        resisted = ductile_beams.reversing_shear_limit(zeta, fctd, bw, d)
        reverses = beams.hinges & (zeta < ductile_beams.REVERSAL)
        terms = {"ζ": zeta, "fctd": fctd, "bw": bw, "d": d}
        return Limit(ductile_beams.REVERSING_SHEAR, larger, resisted, reverses, terms)

    def _end_limits(self) -> Iterator[Limit]:
        beams = self.beams
        hogging = self.sections.resistances.moment(self.sections.index[AT_ENDS], False, N=0.0, My=1.0, Mz=0.0)
        is_cast_in = np.isfinite(beams.support_length)
        demand = en1992.PARTIAL_FIXITY * beams.span_moment
        yield Limit(en1992.FIXITY, demand, hogging, is_cast_in, {"M_span": beams.span_moment})

    def _deep_tie(self) -> Limit:
        beams, middle = self.beams, self.figures.take(np.s_[:, [MIDDLE]])
        h, fyd = beams.h[:, None], beams.grades.fyd()
        pull = beams.span_moment / en1992.deep_beam_lever_arm(beams.span, h, middle.bottom_depth)
        terms = {"l": beams.span, "h": h, "d": middle.bottom_depth, "MEd": beams.span_moment}
        return Limit(en1992.DEEP_TIE, pull, middle.bottom * fyd, beams.deep, terms | {"As": middle.bottom, "fyd": fyd})
