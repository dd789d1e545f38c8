"""The seismic action in one direction: enough modes, the missing mass, accidental torsion and design displacements."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..._types import Bools, Floats
from ...codes.ec8 import EC8
from ...codes.en1998_1 import linear_analysis as en1998
from ...codes.modal_rules import combine, correlation
from ...codes.ncse02 import NCSE02
from ...codes.ncse02_rules import linear_analysis as ncse02
from ...codes.spectrum import ordinates
from ...codes.verdict.check import Rule, StoreyCheck
from ...errors import Note, warn
from ...fem.anatomy.plan import axes_at, unit_vectors
from ...fem.results.response import Response
from ...fem.structure import Structure
from ...solvers.linear.beam_mass import CondensedModes, with_beam_mass_at_ends, with_beam_mass_in_place
from ...solvers.linear.enriched import audited_with, crowded, enriched
from ...solvers.linear.modal import ModeFinder
from ...solvers.linear.modes import Modes
from ...solvers.linear.ritz import krylov_bases, ritz_modes
from ...solvers.linear.system import System
from ..combining.composite import Extreme, Sum
from .amplified import Amplified
from .blocks import joined_modes, split_blocks
from .raising import has_uneven_infills, on_fixed_base, soil_reduction
from .response_spectrum import ENOUGH_MASS, SpectrumResult
from .second_order import PDelta, SecondOrder
from .torsion import accidental_torques, gamma_factors, shifted_mass, twisted_by

Spectrum = Callable[[float], float]
TORSION = {
    "torques": Note("Accidental torsion: storey torques of 5 % of the floor's width times its lateral force."),
    "masses": Note("Accidental torsion: masses moved by ±5 % of the floor's width, with the modes recomputed."),
    "gamma": Note("Accidental torsion: forces times γa = 1 + 0.6·x/Le (NCSE-02 3.7.5)."),
    None: Note("Accidental torsion is left out."),
}
_LAST_PERIOD = Rule(Note("Period of the last mode, against TA"), ncse02.MODES, "s")
_FEWEST_MODES = Rule(Note("Least number of modes"), ncse02.MODES)
_FIRST_MODES = 12
_ROUGH_VECTORS = 14
_ROUGHLY_SETTLED = 0.03  # of the base shear, since half as many vectors
_UNBALANCED = 0.005  # of the mass


def ductility_of(site: NCSE02 | EC8) -> float:
    return site.mu if isinstance(site, NCSE02) else site.q or 1.0


def mass_ratios(modes: Modes, angle: float) -> Floats:
    """(modes, 2): the share of the free mass that each has along two square directions; NaN where none is free."""
    axes = axes_at(angle)
    free = np.array([modes._inertia.free_along(axis) for axis in axes])
    return (modes.participation[:, :2] @ axes.T) ** 2 / np.where(free > 0, free, np.nan)


def _has_enough_modes(modes: Modes, site: Spectrum, angle: float) -> bool:
    """90 % of the mass; for NCSE-02 also four modes, and all longer than TA (3.6.2.3.1)."""
    if (mass_ratios(modes, angle).sum(axis=0) < ENOUGH_MASS).any():
        return False
    if not isinstance(site, NCSE02) or modes.complete:
        return True
    return ncse02.modes_suffice(len(modes), float(modes.periods.min()), site.TA)


class Search(NamedTuple):
    modes: Modes
    failures: list[StoreyCheck]  # of the rule on the mass in the modes


class Action(NamedTuple):
    """In one direction and in first order, before μ or q."""

    plain: SpectrumResult
    with_torsion: Response
    gamma: Floats | None  # by node, where accidental torsion is a factor
    uneven_infills: bool  # which have raised the accidental eccentricity
    soil_reduction: float | None  # of the action on a fixed base, where NCSE-02 limits it
    soil_factor: float  # which ``with_torsion`` includes


@dataclass(frozen=True)
class Earthquake:
    site: Spectrum
    rule: str
    ductility: float
    torsion: str | None
    most_modes: int
    angle: float = 0.0  # degrees from X and Y to the directions "x" and "y"

    def _enough(self, modes: Modes) -> bool:
        return _has_enough_modes(modes, self.site, self.angle)

    def _settled(self, modes: Modes) -> bool:
        """All modes together give no vertical force under a horizontal earthquake. A list that ends amid the modes of
        the beams does, so it is made longer, once."""
        upward = np.abs(modes.participation[:, 2] @ modes.participation[:, :2] @ axes_at(self.angle).T)
        balanced = bool(np.all(upward <= _UNBALANCED * modes.free_mass[:2].max()))
        return self._enough(modes) and (balanced or len(modes) > _FIRST_MODES)

    @property
    def _damping(self) -> float:
        return getattr(self.site, "damping", 0.05)

    def _peaks(self, periods: Floats, values: Floats) -> Floats:
        rho = correlation(self.rule, 2 * np.pi / periods, self._damping)
        return combine(self.rule, rho, values * ordinates(self.site, periods)[:, None])

    def _modes(self, block: System) -> Modes:
        """Eigenmodes, with Ritz vectors for the rest of the mass where local modes crowd it out.

        Only CQC gives the same for one vector as for the close modes that it stands for, so the other rules get none.
        """
        finder = ModeFinder(block, shaken=axes_at(self.angle) if self.rule == "cqc" else None)
        most = self.most_modes

        def wants_ritz(modes: Modes) -> bool:
            long_ones_known = not isinstance(self.site, NCSE02) or modes.periods[-1] <= self.site.TA
            return long_ones_known and crowded(finder, len(modes), ENOUGH_MASS, most)

        def enrich(modes: Modes) -> None:
            if not self._settled(modes) and wants_ritz(modes):
                tried[modes] = enriched(finder, len(modes), ENOUGH_MASS, most, self._peaks)

        tried: dict[Modes, Modes | None] = {}
        modes = finder.find(
            min(_FIRST_MODES, most), lambda found: self._settled(found) or wants_ritz(found), most, enrich
        )
        if modes not in tried:
            return modes
        whole = tried[modes]
        if whole is None:
            return finder.find(len(modes), self._settled, most)
        return audited_with(modes, whole)

    def search(self, system: System) -> Search:
        """The modes, found again if lumping the mass of the beams at their ends has spoilt them."""
        modes, failures = self._search(with_beam_mass_at_ends(system))
        if (spread := with_beam_mass_in_place(system, modes)) is not None:
            modes, failures = self._search(spread)
        return Search(modes if modes.system is system else CondensedModes(modes, system), failures)

    def _search(self, system: System) -> Search:
        """Each block meets the rule alone, so that its results do not depend on what else the model holds."""
        blocks, failures = [], []
        for block in split_blocks(system):
            modes = self._modes(block)
            blocks.append(modes)
            if not self._enough(modes):
                failures += self._too_few(modes)
        return Search(joined_modes(system, blocks), failures)

    def _too_few(self, modes: Modes) -> list[StoreyCheck]:
        """Warns, and fails. Only missing mass is excused, where the modes reach periods so short that it is rigid."""
        totals = mass_ratios(modes, self.angle).sum(axis=0)
        held = {name: total for name, total in zip("XY", totals, strict=True) if np.isfinite(total)}
        note = Note(
            "The code's rule for the number of modes is not met with {n}, which hold {ratio:.0%} of the mass. "
            "The rest is added as missing mass; raise most_modes to meet the rule.",
            n=len(modes),
            ratio=min(held.values()),
        )
        modes.warnings += (warn(note),)
        if self.rule != "cqc":
            modes.warnings += (warn(Note('With rule="cqc", Ritz vectors can stand for the modes left out.')),)
        failures = self._long_modes_missing(modes)
        if en1998.modes_suffice_anyway(len(modes), modes.periods[-1], len(modes.structure.floors)):
            return failures
        rule = Rule(Note("Mass that the modes leave out"), ncse02.MODES if self._is_ncse else en1998.MODES)
        short = {name: ratio for name, ratio in held.items() if ratio < ENOUGH_MASS}
        for name, ratio in short.items():
            failures.append(StoreyCheck.of(rule, "", name, 1 - ratio, 1 - en1998.MODAL_MASS))
        return failures

    def _long_modes_missing(self, modes: Modes) -> list[StoreyCheck]:
        """NCSE-02 asks for every mode that is longer than TA, and for four, whatever mass they hold."""
        if not isinstance(self.site, NCSE02) or modes.complete:
            return []
        checks = (
            StoreyCheck.of(_LAST_PERIOD, "", "", modes.periods.min(), self.site.TA),
            StoreyCheck.of(_FEWEST_MODES, "", "", ncse02.FEWEST_MODES, len(modes)),
        )
        return [check for check in checks if check.failed]

    @property
    def _is_ncse(self) -> bool:
        return isinstance(self.site, NCSE02)

    def modes_on_fixed_base(self, sprung: Modes) -> Modes | None:
        """To compare with, where NCSE-02 limits what soil springs may gain. The missing mass stands for the rest."""
        fixed = on_fixed_base(sprung.system) if self._is_ncse else None
        if fixed is None:
            return None
        if (rough := self._rough_modes(fixed, sprung)) is not None:
            return rough
        return ModeFinder(fixed).find(min(max(len(sprung), _FIRST_MODES), 2 * _FIRST_MODES))

    def _rough_modes(self, fixed: System, sprung: Modes) -> Modes | None:
        """A few Ritz vectors, if they show that the soil gains a single building under half of what is allowed."""
        if self.rule != "cqc" or sprung.structure.floors.each.building.any():
            return None
        axes = np.flatnonzero(sprung.free_mass[:2]).tolist()
        bases = list(krylov_bases(fixed, fixed.inertia.loads[:, axes], _ROUGH_VECTORS))
        fewer, rough = (ritz_modes(fixed, basis, False, ()) for basis in (bases[len(bases) // 2], bases[-1]))
        for axis in axes:
            on_springs = self.plain(sprung, axis)
            before, gain = (soil_reduction(on_springs, self.plain(modes, axis), axis) for modes in (fewer, rough))
            if abs(gain - before) > _ROUGHLY_SETTLED or gain > ncse02.MOST_SOIL_REDUCTION / 2:
                return None
        return rough

    def plain(self, modes: Modes, axis: int, spectrum: Spectrum | None = None) -> SpectrumResult:
        spectrum = spectrum or self.site
        return SpectrumResult(modes, spectrum, "xyz"[axis], self.rule, self._damping, True, self.angle)

    def torques(self, modes: Modes, angles: Floats) -> Floats:
        """(angles, floors): the accidental ones, for earthquakes at ``angles`` degrees from X.

        One off the building's own axes twists it no less than one along the nearer of them.
        """
        structure = modes.structure
        off_own_axes = (angles - structure.anatomy.plan.angle + 45) % 90 - 45
        both = unit_vectors(np.concatenate([angles, angles - off_own_axes]))
        skew, square = np.split(accidental_torques(modes, self.site, both), 2)
        is_raised = self._has_uneven_infills(structure, unit_vectors(angles))
        return np.maximum(skew, square) * np.where(is_raised, en1998.UNEVEN_INFILL_FACTOR, 1.0)[:, None]

    def _has_uneven_infills(self, structure: Structure, directions: Floats) -> Bools:
        if self.torsion is None or self._is_ncse:
            return np.zeros(len(directions), bool)
        return has_uneven_infills(structure, directions)

    def action(self, modes: Modes, axis: int, on_fixed_base: Modes | None = None) -> Action:
        plain, structure = self.plain(modes, axis), modes.structure
        angle = np.array([self.angle + 90 * axis])
        uneven = self._has_uneven_infills(structure, unit_vectors(angle)).item()
        more = en1998.UNEVEN_INFILL_FACTOR if uneven else 1.0
        reduction = None if on_fixed_base is None else soil_reduction(plain, self.plain(on_fixed_base, axis), axis)
        factor = 1.0 if reduction is None else ncse02.soil_factor(reduction)

        parts: list[Response] = [plain]
        gamma = None
        if self.torsion == "torques":
            parts.append(twisted_by(self.torques(modes, angle)[0], modes))
        elif self.torsion == "gamma":
            gamma = 1 + more * (gamma_factors(structure, axis, self.angle) - 1)
        elif self.torsion == "masses":
            masses = (shifted_mass(structure, axis, sign * more, self.angle) for sign in (1, -1))
            shifted = (self.plain(self.search(modes.system.with_mass(nodal)).modes, axis) for nodal in masses)
            # Both shifts can couple the modes and lower a force, so the unshifted case stays in the envelope.
            parts = [Extreme([plain, *shifted], 1)]
        name = Note("Design earthquake, {direction}", direction="XY"[axis])
        with_torsion = Sum([(factor, part) for part in parts], name, absolute=len(parts) > 1)
        return Action(plain, with_torsion, gamma, uneven, reduction, factor)

    def design(self, action: Action, sway: PDelta | None = None) -> Response:
        """With accidental torsion, any P-Δ effects, and displacements times μ or q."""
        result = action.with_torsion if sway is None else SecondOrder(action.with_torsion, sway)
        return Amplified(result, self.ductility, action.gamma)
