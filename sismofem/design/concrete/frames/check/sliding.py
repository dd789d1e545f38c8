"""The construction joints at the foot and the head of each column, EN 1992-1-1 6.2.5."""

from typing import Any

import numpy as np

from ....._types import Floats
from .....codes.en1992 import interfaces
from ..demands.columns import Columns
from ..demands.stations import ENDS, VY, VZ, N


class Sliding:
    """Arrays are (cases, columns, ends). The cases are the combinations, and then the capacity shear ``at_hinges``.

    That one acts with the gravity load, since a hinge in tension delivers far less.
    """

    def __init__(self, columns: Columns, at_hinges: Any = 0.0) -> None:
        loading, grades = columns.loading, columns.grades
        analysed = np.hypot(loading.size(VY), loading.size(VZ))
        of_hinges = np.broadcast_to(at_hinges, analysed.shape[1:])
        shear = np.concatenate([analysed, [of_hinges]])[..., ENDS]
        axial = np.concatenate([loading.high(N), [loading.gravity[..., N]]])[..., ENDS]
        tension = np.maximum(axial, 0)
        compression = np.maximum(-axial, 0)
        # The bars hold a net tension before they clamp the joint. A brace has no such joint.
        self.demand: Floats = (shear + interfaces.FRICTION * tension) * columns.upright[:, None]

        seismic = np.append(columns.job.forces.seismic, True)[:, None, None]
        fcd = grades.fcd(seismic)
        self.terms = {
            "VEd": shear,
            "T": tension,
            "c": interfaces.cohesion(-axial, seismic),
            "fctd": grades.fctd(seismic),
            "σn": interfaces.clamping_stress(compression / columns.area, fcd),
            "Ac": columns.area,
            "fyd": grades.fyd(seismic),
            "v_max": interfaces.most_joint_stress(grades.fck, fcd),
        }

    def capacity(self, steel: Any) -> Floats:
        """With this area of bars."""
        terms = self.terms
        ratio = steel / terms["Ac"]
        strength = interfaces.joint_strength(terms["c"], terms["fctd"], terms["σn"], ratio, terms["fyd"])
        # The struts limit the shear alone, and not the share of the demand that stands for the tension.
        most = terms["v_max"] * terms["Ac"] + interfaces.FRICTION * terms["T"]
        return np.minimum(strength * terms["Ac"], most)
