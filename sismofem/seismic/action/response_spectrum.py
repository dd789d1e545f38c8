"""Response spectrum analysis."""

from collections.abc import Callable

import numpy as np

from ..._checks import choice, damping_ratio, finite, instance
from ..._progress import progress
from ..._table import Table
from ..._types import Floats
from ...codes.en1998_1.linear_analysis import MODAL_MASS
from ...codes.modal_rules import RULES, close_mode_notes, combine, correlation
from ...codes.spectrum import ordinates
from ...errors import InputError, Note, warn, warning_once
from ...fem.anatomy.plan import axes_at
from ...fem.results.response import Quantity, Response
from ...fem.results.states import States
from ...solvers.algebra.eigen import clusters
from ...solvers.algebra.two_cores import two_cores
from ...solvers.linear.modes import Modes
from ...solvers.linear.vertical import with_span_modes
from .either_way import OneDiagonal

ENOUGH_MASS = MODAL_MASS - 1e-9
_WORTH_A_THREAD = 1_000_000  # modal peaks


def unit_vector(direction: str | float) -> Floats:
    """Of "x", "y", "z", or an angle in degrees from X towards Y."""
    if isinstance(direction, str):
        return np.eye(3)["xyz".index(choice("direction", direction.lower(), "xyz"))]
    angle = np.radians(finite("direction, an angle in degrees,", direction))
    return np.array([np.cos(angle), np.sin(angle), 0.0])


def _twins(modes: Modes) -> Floats:
    """(modes, modes): adds the modes of one period into the first of them.

    Such modes are laid along X and Y. Added up, they are the one that lies along a turned earthquake.
    """
    label = clusters(modes.omega**-2)
    is_first = np.diff(label, prepend=-1) != 0
    return np.equal.outer(label, label) * is_first[:, None].astype(float)


class SpectrumResult(Response):
    """The peak ``Response`` to a spectrum, which also has these attributes.

    The peaks have no sign. They are those of the spectrum as given, so displacements are not multiplied by μ or q.

    Attributes:
        base_shear: Along the direction of the earthquake, in kN.
        mass_ratio: The share of the free mass that the modes hold in that direction.
        modes: The ``Modes`` used. A vertical earthquake may have Ritz vectors of its own.
        accelerations: (modes,): the spectrum at each period, in m/s².
        audit: The ``Audit`` of the modes.
    """

    def __init__(
        self,
        modes: Modes,
        spectrum: Callable[[float], float],
        direction: str | float,
        rule: str,
        damping: float,
        missing_mass: bool,
        angle: float = 0.0,
    ) -> None:
        """``direction`` and the storey results are measured from axes that are turned by ``angle`` degrees."""
        self.direction, self.rule = unit_vector(direction), choice("rule", rule, RULES)
        self.direction[:2] = self.direction[:2] @ axes_at(angle)
        self.angle = angle
        system = modes.system
        modes = with_span_modes(modes) if self.direction[2] else modes
        shaken = modes.structure  # It may have stations for the mass within spans, which results leave out.
        self.modes, self.structure, self.warnings = modes, shaken.plain or shaken, modes.warnings
        self.audit = modes.audit
        self.name = Note("Spectrum, {direction}", direction=str(direction).upper())
        self.accelerations = ordinates(spectrum, modes.periods)
        participation = modes.participation[:, :3] @ self.direction
        free = modes._inertia.free_along(self.direction)
        if free < 1e-12 * modes.total_mass:
            raise InputError(f"No mass is free to move in direction {direction!r}; give the masses that DOF.")
        self.mass_ratio = float(participation @ participation / free)
        self._amplitudes = participation * self.accelerations / modes.omega**2
        self._damping = damping_ratio("damping", damping)
        self._rho = correlation(rule, modes.omega, self._damping)
        self._missing: States | None = None
        if missing_mass:
            # What the modes leave out moves with the ground, at the acceleration of period zero.
            zero_period = ordinates(spectrum, np.zeros(1))[0]
            self._missing = modes.missing_mass(zero_period * self.direction)
        self._twins = _twins(modes) if angle and rule != "cqc" else None
        shears = self._with_twins_as_one(participation**2 * self.accelerations)
        residual = max(1 - self.mass_ratio, 0) * free * zero_period if missing_mass else 0.0
        self.base_shear = float(self._with_missing(combine(rule, self._rho, shears), np.array(residual)))
        crossed = len(self.structure.links.crosses) > 0
        self._one_diagonal = OneDiagonal(system, self._linear_peak(lambda s: s.link_forces)) if crossed else None

    def _with_missing(self, modal: Floats, missing: Floats) -> Floats:
        return modal + np.abs(missing) if self.rule == "abs" else np.hypot(modal, missing)

    def _with_twins_as_one(self, peaks: Floats) -> Floats:
        return peaks if self._twins is None else np.tensordot(self._twins, peaks, 1)

    def close_modes(self) -> tuple[Note, ...]:
        """A warning if the rule takes modes for independent that are not."""
        participation = self.modes.participation[:, :3] @ self.direction
        return close_mode_notes(self.rule, self.modes.periods, self._with_twins_as_one(participation**2) ** 0.5)

    def modal_peaks(self, quantity: Quantity) -> Floats:
        """The signed peak of a quantity in each mode: (modes, ...)."""
        values = quantity(self.modes.states.condensed)
        return values * self._amplitudes.reshape(-1, *[1] * (values.ndim - 1))

    def signed_terms(self, quantity: Quantity) -> Floats:
        """The modal peaks, and then any response of the missing mass."""
        peaks = self.modal_peaks(quantity)
        return peaks if self._missing is None else np.concatenate([peaks, quantity(self._missing)])

    @property
    def cqc_of_terms(self) -> Floats:
        """The correlation of those terms by CQC, whatever the rule."""
        rho = np.eye(len(self.modes) + (self._missing is not None))
        rho[: len(self.modes), : len(self.modes)] = correlation("cqc", self.modes.omega, self._damping)
        return rho

    def evaluate(self, quantity: Quantity) -> Floats:
        peak = self._linear_peak(quantity)
        return peak if self._one_diagonal is None else self._one_diagonal.added_to(peak, quantity)

    def _linear_peak(self, quantity: Quantity) -> Floats:
        values = quantity(self.modes.states.condensed)
        if self._twins is None:
            peak = self._combined(values, self._amplitudes)
        else:
            peak = self._combined(np.tensordot(self._twins * self._amplitudes, values, 1))
        return peak if self._missing is None else self._with_missing(peak, quantity(self._missing)[0])

    def _combined(self, peaks: Floats, amplitudes: Floats | None = None) -> Floats:
        if peaks.size < _WORTH_A_THREAD or peaks.ndim < 2:
            return combine(self.rule, self._rho, peaks, amplitudes)
        halves = np.array_split(peaks, 2, axis=1)
        with two_cores(worthwhile=True) as both:
            return np.concatenate(both(lambda half: combine(self.rule, self._rho, halves[half], amplitudes)))

    def _summary(self) -> list[Table]:
        (table,) = super()._summary()
        shear = Note(
            "Base shear {shear:.1f} kN, from {ratio:.1%} of the mass.", shear=self.base_shear, ratio=self.mass_ratio
        )
        return [Table(table.title, table.columns, table.rows, [shear])]


@warning_once()
@progress("Response spectrum")
def response_spectrum(
    modes: Modes,
    spectrum: Callable[[float], float],
    direction: str | float = "x",
    rule: str = "cqc",
    damping: float | None = None,
    missing_mass: bool = False,
) -> SpectrumResult:
    """Find the peak response to a spectrum in one direction.

    Args:
        modes: The ``Modes`` of ``modal`` or ``ritz``.
        spectrum: A site, or any function from a period in s to a pseudo-acceleration in m/s².
        direction: "x", "y", "z", or an angle in degrees from X.
        rule: How the modes combine: "cqc", "srss", "abs", or "ncse02" for that code's groups of close modes.
        damping: The fraction of critical in CQC's correlation; it does not change the spectrum. None means the
            spectrum's own, or 5 %.
        missing_mass: Whether the static response of the mass that the modes leave out is added.

    Returns:
        A ``SpectrumResult``.
    """
    own = getattr(spectrum, "damping", None)
    ratio = (0.05 if own is None else own) if damping is None else damping
    result = SpectrumResult(
        instance("response_spectrum: modes", modes, Modes), spectrum, direction, rule, ratio, missing_mass
    )
    if result.mass_ratio < ENOUGH_MASS and not missing_mass:
        note = Note(
            "The modes hold only {ratio:.0%} of the mass in direction {direction}, so forces are too low. "
            "Use more modes, Ritz vectors or missing_mass=True.",
            ratio=result.mass_ratio,
            direction=str(direction).upper(),
        )
        result.warnings += (warn(note),)
    if own is not None and ratio != own:
        note = Note(
            "The spectrum is for {own:.1%} damping; damping={given:g} changes only the modal correlation.",
            own=own,
            given=ratio,
        )
        result.warnings += (warn(note),)
    result.warnings += tuple(map(warn, result.close_modes()))
    return result
