"""What columns resist with their cages, chosen or given."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ....._types import Floats
from .....codes.en1992.member_rules import OF_COLUMNS
from .....codes.en1998_1 import beside_infills, ductile_columns
from .....codes.ncse02_rules import frames as ncse
from .....codes.verdict.ledger import labels
from .....errors import Note
from ...section_checks import Slender
from ..bars.records import Cages
from ..demands.beams import is_high
from ..demands.columns import Columns
from ..demands.stations import VY, VZ, N
from .compression import ENDS, ZONES, Compressed
from .limits import CAPACITY, Limit, Recorder
from .sections import Sections
from .truss import Truss

_INFILL = Note("Thrust of an infill")
JointSum = Callable[[Floats], Floats]  # adds values (n, 2 ends, k) over the columns that meet


class AtJoints(NamedTuple):
    """(n, 2 ends, 2 frames): the least seismic MRc along each frame of the joint."""

    own: Floats
    total: Floats


class CagedColumns:
    def __init__(self, columns: Columns, cages: Cages) -> None:
        self.columns, self.cages = columns, cages
        self.sections = Sections(columns.shapes, columns.grades, cages, is_beam=False)
        self.figures = self.sections.figures
        self._section = self.sections.index[:, :1]
        self._seismic = columns.job.forces.seismic[:, None, None]

    @cached_property
    def strength(self) -> Compressed:
        columns = self.columns
        return Compressed(
            loading=columns.loading,
            seismic=columns.job.forces.seismic,
            grades=columns.grades,
            resistances=self.sections.resistances,
            section=self._section,
            slender=self._slender_sections(),
            effective=columns.effective,
            web=columns.web(self.figures.inset[:, :1]),
            tube=columns.nominal_web,
            flattest=columns.flattest,
        )

    def _slender_sections(self) -> list[Slender]:
        """About y and about z, as arrays (combinations, n, 1)."""
        columns, cage, grades = self.columns, self.figures.take(np.s_[:, :1]), self.columns.grades
        gyration_over_depth = np.where(columns.round, 0.25, 12**-0.5)[:, None]
        return [
            Slender(
                area=columns.area,
                depth=depth,
                gyration=depth * gyration_over_depth,
                steel=cage.area,
                spread=of_bars,
                fck=grades.fck,
                fcd=grades.fcd(self._seismic),
                fyd=grades.fyd(self._seismic),
            )
            for depth, of_bars in ((columns.h[:, None], cage.gyration_y), (columns.b[:, None], cage.gyration_z))
        ]

    @cached_property
    def weakest(self) -> Floats:
        """(n, 2 ends, 2 frames): the least seismic MRc along each frame of the joint, in either sense."""
        towards = self.columns.hierarchy.towards
        both_senses = np.array([towards, -towards])
        My, Mz = both_senses[..., 0], both_senses[..., 1]
        axial = self.columns.axial_range[:, None, :, :, None]
        moments = self.sections.resistances.moment(self._section[..., None], True, axial, My, Mz)
        is_fixed = ~self.columns.released.all(axis=2, keepdims=True)
        return is_fixed * moments.min(axis=(0, 1))

    @cached_property
    def strongest(self) -> Floats:
        """(n, 2 ends, about y and z): the largest seismic MRc."""
        low, high = self.columns.axial_range
        about_y = self.sections.resistances.strongest(self._section, low, high, My=1.0, Mz=0.0)
        about_z = self.sections.resistances.strongest(self._section, low, high, My=0.0, Mz=1.0)
        return np.stack([about_y, about_z], axis=-1)

    def at_joints(self, joint_sum: JointSum) -> AtJoints:
        return AtJoints(self.weakest, joint_sum(self.weakest))

    def capacity_shear(self, at_joints: AtJoints) -> Floats:
        """(n, 2): from hinges about y and about z, EN 1998-1 5.4.2.3."""
        columns, hierarchy = self.columns, self.columns.hierarchy
        of_others = np.einsum("cef,cefa->cea", at_joints.total - at_joints.own, hierarchy.towards**2)
        of_columns = self.strongest + of_others
        moments = ductile_columns.end_moment(self.strongest, hierarchy.of_beams, of_columns, is_high(columns.job))
        shear = np.sum(moments * ~columns.released, axis=1) / columns.clear
        return shear * columns.swaying[:, None]

    def _infill_shear(self) -> Floats:
        """(n, 2), for bending about y and about z, EN 1998-1 5.9(2) and (4)."""
        infills = self.columns.infills
        moment = ductile_columns.overstrength(is_high(self.columns.job)) * self.strongest.max(axis=1)
        at_contact = np.minimum(infills.thrust, beside_infills.shear_over(infills.contact, moment))
        return np.maximum(at_contact, beside_infills.shear_over(infills.above_infill, moment))

    def truss(self, at_joints: AtJoints, margin: float = 1.0) -> Truss:
        """Over (rows, n, 1). A ductile column has four more rows, times ``margin``.

        They are the thrust of infills along y and along z, and then its capacity shears.
        """
        seismic = self.columns.job.forces.seismic
        if not self.columns.job.settings.ductile:
            return self.strength.truss(self.strength.shears, seismic)
        from_infills = margin * self._infill_shear()
        from_hinges = margin * self.capacity_shear(at_joints)
        at_capacity = np.maximum(from_hinges, self._elastic_shear())
        forces = [self.strength.shears, self._one_way_at_a_time(from_infills), self._one_way_at_a_time(at_capacity)]
        return self.strength.truss(np.concatenate(forces), np.append(seismic, [True] * 4))

    def _elastic_shear(self) -> Floats:
        """(n, 2): what is pushed between its ends, or cannot form hinges there, takes the unreduced earthquake."""
        columns, job = self.columns, self.columns.job
        with_bending_about_y_and_z = [VZ, VY]
        under_gravity = np.abs(columns.loading.middle[..., with_bending_about_y_and_z])
        unreduced = job.q * columns.loading.spread[..., with_bending_about_y_and_z]
        largest = (under_gravity + unreduced)[job.forces.seismic].max(axis=(0, 2))
        stays_elastic = columns.infills.pushed | ~columns.swaying
        return stays_elastic[:, None] * largest

    def _one_way_at_a_time(self, shears: Floats) -> Floats:
        """(2, n, 3): Vy and then Vz, with the seismic torque. ``shears`` go with bending about y and about z."""
        along_z, along_y = shears.T
        torque = self.strength.shears[self.columns.job.forces.seismic, :, 2].max(axis=0)
        none = np.zeros(len(torque))
        first = np.column_stack([along_y, none, torque])
        second = np.column_stack([none, along_z, torque])
        return np.array([first, second])

    def ncse_truss(self) -> Truss | None:
        """Over the seismic combinations, where NCSE-02 asks for a margin on them."""
        if self.columns.job.ncse_acceleration < ncse.MODERATE:
            return None
        seismic = self.columns.job.forces.seismic
        return self.strength.truss(ncse.SHEAR_MARGIN * self.strength.shears[seismic], seismic[seismic])

    def check(self, recorder: Recorder, at_joints: AtJoints) -> None:
        columns, forces = self.columns, self.columns.job.forces
        names = labels([*forces.names, _INFILL, _INFILL, CAPACITY, CAPACITY])
        self.strength.check(recorder, self.truss(at_joints), self.figures, names)
        if raised := self.ncse_truss():
            limit = raised.with_margin(ncse.COLUMN_SHEAR, OF_COLUMNS, self.figures, columns.upright[:, None])
            recorder.worst(limit, labels(forces.names)[forces.seismic], ZONES)
        if columns.job.settings.ductile:
            recorder.worst(self._axial_ratio(), names)
            both_ends = np.broadcast_to(np.arange(len(ENDS)), (len(columns), len(ENDS)))
            recorder.worst_in_zones(self._strong_columns(at_joints), labels([CAPACITY, CAPACITY]), both_ends, ENDS)

    def _axial_ratio(self) -> Limit:
        columns, high = self.columns, is_high(self.columns.job)
        compression, fcd = -columns.loading.low(N), columns.grades.fcd(True)
        nu, most = compression / (columns.area * fcd), ductile_columns.most_axial_force(high)
        terms = {"NEd": compression, "Ac": columns.area, "fcd": fcd}
        return Limit(ductile_columns.AXIAL_LIMIT[high], nu, most, self._seismic & columns.upright[:, None], terms)

    def _strong_columns(self, at_joints: AtJoints) -> Limit:
        """Over (2 frames, n, 2 ends)."""
        needed, own, total = (np.moveaxis(values, 2, 0) for values in (self.columns.hierarchy.needed, *at_joints))
        terms = {"ΣMRb": needed / ductile_columns.STRONGER, "MRc_own": own, "MRc_others": total - own}
        return Limit(ductile_columns.STRONG, needed, total, needed > 1e-6, terms)
