"""The simplified method of NCSE-02, article 3.7."""

from typing import Any

import numpy as np

from ..._checks import choice, count, finite, instance, positive
from ..._types import Floats
from ...codes.ncse02 import NCSE02
from ...codes.ncse02_rules import simplified_method as method
from ...codes.ncse02_rules.linear_analysis import largest_eccentricity
from ...errors import InputError, Note, warn
from ...units import g
from .lateral import StoreyForces, positives


def simplified_period(kind: str, storeys: int, height: float, length: float | None = None) -> float:
    """Estimate the fundamental period TF, in s, by the formulas of NCSE-02 3.7.2.2.

    Args:
        kind: "masonry", "concrete frames", "concrete walls", "steel frames", "braced steel", or up to four storeys,
            "other".
        storeys: The number of storeys above the ground.
        height: The height above the ground, in m.
        length: The length along the motion, in m, of the walls or the braced planes, or for masonry of the plan. Frames
            and "other" need none.
    """
    storeys, height = count("storeys", storeys), positive("height", height)
    if choice("kind of building", kind, method.KINDS) == "other" and storeys > method.FEW_STOREYS:
        raise InputError('The period of an "other" building is given up to four storeys; use sf.modal.')
    needs_length = kind != "other" and not kind.endswith("frames")
    along = positive(f"length, which {kind} needs,", length) if needs_length else 0.0
    return method.fundamental_period(kind, storeys, height, along)


def torsion_factor(distance: Any, extent: float) -> Any:
    """Find NCSE-02's factor for accidental torsion, γa = 1 + 0.6·x/Le (3.7.5).

    Args:
        distance: x, from the centre of the building to the element, in m. It may be an array.
        extent: Le, between the two outermost elements, in m.
    """
    return method.torsion_factor(distance, positive("extent", extent))


class SimplifiedForces(StoreyForces):
    """The ``StoreyForces`` of NCSE-02's simplified method, which also have these attributes.

    Attributes:
        periods: Those of the modes used, in s.
        modal_forces: (modes, storeys), in kN.
    """

    def __init__(self, periods: Floats, modal_forces: Floats, warnings: tuple[Note, ...]) -> None:
        self.periods, self.modal_forces = periods, modal_forces
        shears = np.linalg.norm(modal_forces[:, ::-1].cumsum(axis=1), axis=0)
        note = Note("TF = {period:.3f} s; modes used: {n}.", period=periods[0], n=len(periods))
        super().__init__(Note("Simplified method, NCSE-02"), np.diff(shears, prepend=0)[::-1], (note,), warnings)


def simplified_method(
    site: NCSE02,
    weights: Any,
    elevations: Any,
    period: float,
    regular: bool = True,
    eccentricity: float = 0.0,
    basements: int = 0,
) -> SimplifiedForces:
    """Find the storey forces of NCSE-02's simplified method (3.7). It warns where 3.5.1 does not allow it.

    Args:
        site: An ``NCSE02`` site.
        weights: The weight of each floor, in kN, from the lowest up.
        elevations: The height of each floor above the ground, in m.
        period: The fundamental period, in s, such as that of ``simplified_period``.
        regular: Whether you judge the building to be regular.
        eccentricity: From the centre of mass to that of stiffness, as a fraction of the plan. ``seismic_analysis``
            finds it.
        basements: The number of basements. They count among the four storeys up to which an irregular building may use
            the method.

    Returns:
        A ``SimplifiedForces``.
    """
    instance("simplified_method: site", site, NCSE02)
    P, period = positives("weights", weights), positive("period", period)
    storeys = len(P) + (0 if basements == 0 else count("basements", basements))
    h = positives("elevations", elevations, len(P))
    if (np.diff(h) <= 0).any():
        raise InputError("elevations must rise from the bottom floor; give heights above ground, not storey heights.")
    odd = method.mode_orders(period)
    eta = method.distribution_factors(odd, P, h)
    alpha = site.without_rising_branch(period / odd)

    notes = []
    if not method.is_low_enough(len(P), h[-1]):
        notes.append(Note("The simplified method is for fewer than 20 storeys and 60 m (NCSE-02 3.5.1)."))
    if not regular or abs(finite("eccentricity", eccentricity)) >= largest_eccentricity(1.0):
        if storeys <= method.FEW_STOREYS and site.rho <= 1:
            notes.append(Note("An irregular building of up to four storeys needs a torsion study (NCSE-02 3.7.5)."))
        else:
            notes.append(Note("The simplified method is not for irregular or eccentric buildings (NCSE-02 3.5.1)."))
    forces = site.ac / g * site.beta * alpha[:, None] * eta * P
    return SimplifiedForces(period / odd, forces, tuple(map(warn, notes)))
