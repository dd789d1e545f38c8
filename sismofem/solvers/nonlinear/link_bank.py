"""The nonlinear links of a structure as flat arrays, with a trial state and a committed one.

The matrices hold each link as a linear spring and dashpot. What its law gives beyond those is its *excess*
force, which is all that the iteration has to find. It does so through the kernels at the end of this file, and
reads no field of a bank itself. The rows of concrete members follow those of the links, and are treated alike.
"""

from __future__ import annotations

from collections.abc import Callable
from math import copysign, inf
from typing import Annotated, Any, NamedTuple

import numpy as np
from scipy import sparse

from ..._types import Floats, Ints
from ...errors import InputError
from ...fem.structure import Structure
from ...materials.laws.masonry_strut import CRUSHING_ONLY, MasonryStrut
from ..algebra.kernels import inner, keep_scalar, kernel, prepare
from ..algebra.second_compiler import second_compiler
from ..linear.system import System
from .compiled_laws import address, call_law, call_members
from .rows import COMMIT, LINK, TRY

_UPRIGHT = 0.99  # cosine
NO_PARTNERS: Ints = np.zeros(0, np.int64)


class Bank(NamedTuple):
    links: Annotated[np.ndarray, LINK, 1]
    parameters: Floats  # of all the laws, end to end
    state: Floats  # what the laws remember, as committed
    trial: Floats  # and as the last trial left it
    scalars: int  # how many of the rows are links; the rest are members'
    members: Floats  # their state, as ``members.layout`` packs it
    members_address: int  # of their kernels

    def excess_forces(self) -> Floats:
        """The committed forces, less those of the springs in the matrices."""
        return self.links["force"] - self.links["spring"] * self.links["d"]

    def begin_static_step(self, imposed: Floats | float) -> None:
        """Drop any trial, and start the next from the deformations that moving supports impose."""
        self.links["step"] = imposed

    def partners(self) -> Ints:
        """For each row, the one that its ``coupling`` is with, or -1. Empty without members."""
        if not len(self.members):
            return NO_PARTNERS
        return np.append(np.full(self.scalars, -1), self.links["partner"][self.scalars :])

    def copy(self) -> Bank:
        links, state, trial, members = (part.copy() for part in (self.links, self.state, self.trial, self.members))
        return Bank(links, self.parameters, state, trial, self.scalars, members, self.members_address)


class NonlinearLinks:
    """Which links they are, and the linear system that holds them.

    ``B``, ``spring`` and ``damped_stiffness`` go on past the links, with the rows of any concrete members.
    """

    def __init__(self, structure: Structure, close_gaps: bool = False) -> None:
        """With ``close_gaps``, a part that only an open gap would hold is not taken for a mechanism."""
        links = structure.links
        self.ids: Ints = np.flatnonzero(links.nonlinear)
        self.laws = [links.laws[link] for link in self.ids]
        self.B: sparse.csr_array = links.B if len(self.ids) == len(links) else links.B[self.ids]
        self.initial = np.array([law.stiffness for law in self.laws], dtype=float)
        for link in self.ids[~(self.initial >= 0)]:
            raise InputError(f"{links.describe(link)} has a negative or undefined stiffness at rest; correct its law.")
        linear = links.linear_stiffness[self.ids]
        # A one-way link works for half of each cycle, unless it is upright and so held shut by the weight on it.
        upright = np.abs(links.gauge[self.ids, 8]) > _UPRIGHT
        halved = np.array([law.one_way for law in self.laws], dtype=bool) & (self.initial > 0) & ~upright
        acting = np.where(halved, self.initial / 2, self.initial)
        acting = np.where(np.isin(self.ids, links.crosses.links), linear, acting)  # With the give of their frame.
        self.spring: Floats = np.where((linear > 0) & ~halved, linear, acting)
        # What Rayleigh damping should cover.
        self.damped_stiffness: Floats = np.where(
            links.damped[self.ids], acting, links.toppling(structure.frames)[self.ids]
        )
        for n in np.flatnonzero(self.spring == 0):
            if close_gaps and self.laws[n].one_way:
                self.spring[n] = max(self.laws[n].drive([-1.0, 1.0]).tangent.max(), 0.0)
        self.K = structure.K
        if halved.any() or (self.spring != linear).any():
            springs = links.linear_stiffness.copy()
            springs[self.ids] = self.spring
            self.K = (structure.K_elements + links.B.T @ sparse.diags_array(springs) @ links.B).tocsr()
        if len(members := structure.members):
            self.B = sparse.vstack([self.B, members.B(structure.size)], format="csr")
            self.spring = np.append(self.spring, members.springs)
            self.damped_stiffness = np.append(self.damped_stiffness, members.toppling(structure.frames))
        self.system = System(structure, self.K)
        if any(isinstance(law, MasonryStrut) and law.crushing_only for law in self.laws):
            self.system.warnings += (CRUSHING_ONLY,)
        if not self.spring.all():
            self.system.refuse_idle_terms(
                structure.reduce(self.B.T @ self.B),
                "Only links with no stiffness at rest hold {where}. Support it, or give one a linear_stiffness.",
            )

    def on_all_rows(self, values: Any) -> Any:
        """A value for each link, and then zeros for the members."""
        return np.append(values, np.zeros(len(self.spring) - len(self.ids), values.dtype))

    def coupled(self, B: Any) -> Any:
        """|B|ᵀ·|B| for these rows on any unknowns, with room also for the terms between the rows of a zone."""
        B, count = abs(B), len(self.ids)
        if zones := len(self.system.structure.members.frame):
            together = sparse.kron(sparse.eye_array(zones), np.ones((1, 3)), format="csr")
            B = sparse.vstack([B, together @ B[count : count + 3 * zones]], format="csr")
        return B.T @ B

    def prepare(self, loop: Callable[..., Any]) -> None:
        """Load the kernel that will step these rows. If it must be compiled, so are the members', on another core."""
        jobs = []
        if len(self.system.structure.members):
            from .members.respond import members_address

            jobs.append(members_address)
        with second_compiler(jobs):
            prepare(loop)

    def at_rest(self) -> Bank:
        distinct = {id(law): law for law in self.laws}
        values = {key: law.parameters for key, law in distinct.items()}
        starts = dict(zip(values, np.cumsum([0, *map(len, values.values())]).tolist(), strict=False))
        links = np.zeros(len(self.laws), LINK)
        ends = np.cumsum([0, *(law.state_size for law in self.laws)])
        links["parameters_at"], links["state_at"] = [starts[id(law)] for law in self.laws], ends[:-1]
        slots = np.array([-1 if law.plastic_slot is None else law.plastic_slot for law in self.laws], dtype=np.int64)
        links["plastic_at"] = np.where(slots < 0, -1, ends[:-1] + slots)
        structure = self.system.structure
        members: Floats = np.zeros(0)
        if len(structure.members):
            from .members.at_rest import members_at_rest, partners

            rows = np.zeros(structure.members.rows, LINK)
            rows["plastic_at"], rows["partner"] = -1, partners(structure.members, len(links))
            members = members_at_rest(structure, self.ids)
            links = np.append(links, rows)
        self._slacken(links)
        parameters = np.array([value for each in values.values() for value in each], dtype=float)
        return self.loaded(Bank(links, parameters, np.zeros(ends[-1]), np.zeros(ends[-1]), len(self.ids), members, 0))

    def _slacken(self, links: np.ndarray) -> None:
        """Give the rows their springs, and their tangents at rest."""
        links["spring"], links["coupling"] = self.spring, 0
        links["tangent"] = np.append(self.initial, self.spring[len(self.ids) :])

    def loaded(self, bank: Bank) -> Bank:
        """A copy that is fit to run here: addresses do not carry over from another process."""
        kinds = {kind: address(law) for kind, law in {type(law): law for law in self.laws}.items()}
        bank = bank.copy()
        bank.links["address"][: bank.scalars] = [kinds[type(law)] for law in self.laws]
        if not len(bank.members):
            return bank
        from .members.respond import members_address

        return bank._replace(members_address=members_address())

    def halted(self, bank: Bank) -> Bank:
        """A copy of a history's bank for static steps: no rates, no dashpots, and the tangents at rest."""
        bank = self.loaded(bank)
        self._slacken(bank.links)
        for name in ("dashpot", "damping", "rate", "coasting_rate"):
            bank.links[name] = 0
        return bank

    def at_time_zero(self, bank: Bank, stiffness_damping: float, acceleration: Floats) -> Bank:
        """A copy of a static bank for a history, which counts its energies from here."""
        bank = bank.copy()
        links = bank.links
        links["spring"], links["work"], links["acceleration"] = self.spring, 0, acceleration
        # Damping in proportion to K puts a dashpot beside every spring. This is the part that should not be there.
        links["dashpot"] = stiffness_damping * (self.spring - self.damped_stiffness)
        links["first_d"], links["first_force"], links["first_stored"] = links["d"], links["force"], links["stored"]
        return bank

    def all_forces(self, u: Floats, forces: Floats) -> Floats:
        """(k, all links) from displacements (k, all DOFs) and the forces (k, rows)."""
        links = self.system.structure.links
        every = (links.B @ u.T).T * links.linear_stiffness
        every[:, self.ids] = np.asarray(forces)[..., : len(self.ids)]
        return every

    def culprit(self, bank: Bank) -> str:
        """The link or member that a failed trial moved most, for its stiffness."""
        links = bank.links
        if not len(links):
            return "the structure"
        size = np.abs(links["step"]) * np.sqrt(links["spring"] + np.abs(links["new_tangent"]) + links["new_damping"])
        broken = ~np.isfinite(links["new_force"] + links["new_tangent"]) & np.isfinite(links["step"])
        worst = broken.argmax() if broken.any() else np.nan_to_num(size).argmax()
        structure = self.system.structure
        if worst >= bank.scalars:
            return structure.describe_member(structure.members.owner[worst - bank.scalars])
        return structure.links.describe(self.ids[worst])


@inner
def predict(bank: Bank, weight: Floats, excess: Floats) -> tuple[float, float]:
    """Guess the change in the excess forces from the committed tangents, without asking the laws.

    Returns two weighted sums of squares, to judge convergence by: of the committed forces, and of their round-off.
    """
    forces = noise = 0.0
    for n in range(len(bank.links)):
        keep_scalar()
        link = bank.links[n]
        link.new_tangent, link.new_damping = link.tangent, link.damping
        rate_change = link.coasting_rate - link.rate
        excess[n] = (link.tangent - link.spring) * link.step + (link.damping - link.dashpot) * rate_change
        forces += weight[n] * link.force**2
        noise += weight[n] * (1e-15 * max(link.spring, link.tangent) * link.d) ** 2
    for n in range(bank.scalars, len(bank.links)):
        keep_scalar()
        bank.links[n].new_coupling = bank.links[n].coupling
    return forces, noise


@inner
def stiffnesses(bank: Bank, n: int, rate_gain: float) -> tuple[float, float, float]:
    """Of link ``n``, with the effect of rate: in the matrices, at the last trial, and a scale for what is small."""
    link = bank.links[n]
    linear = link.spring + rate_gain * link.dashpot
    return linear, link.new_tangent + rate_gain * link.new_damping, max(linear, link.spring)


@inner
def scalar_rows(bank: Bank) -> int:
    return bank.scalars


@inner
def coupling(bank: Bank, n: int) -> float:
    """The term of the trial tangent between row ``n`` and its partner."""
    return bank.links[n].new_coupling


@inner
def has_members(bank: Bank) -> bool:
    return len(bank.members) > 0


@kernel
def peaks_passed(bank: Bank) -> int:
    """How many links the trial makes soften that were not softening."""
    count = 0
    for n in range(bank.scalars):
        link = bank.links[n]
        fall = (link.force - link.new_force) * copysign(1.0, link.step) if link.step else 0.0
        softens = link.new_tangent < 0 or fall > 1e-9 * abs(link.force)
        count += int(softens and link.tangent >= 0)
    return count


@kernel
def peaks_far_behind(bank: Bank, corrections: Floats) -> int:
    """Those that would soften even in a static step shorter by a quarter, and by thrice its last correction.

    It spoils the trial, so another must follow before any commit.
    """
    count = 0
    for n in range(bank.scalars):
        link = bank.links[n]
        shorter = min(0.75 * abs(link.step), abs(link.step) - 3 * abs(corrections[n]))
        if link.tangent >= 0 and link.new_tangent < 0 and shorter > 0:
            _, tangent, _, _ = call_law(  # type: ignore[call-arg, var-annotated]
                link.address,
                bank.parameters,
                link.parameters_at,
                bank.state,
                bank.trial,
                link.state_at,
                link.d + copysign(shorter, link.step),
                0.0,
                inf,
            )
            count += int(tangent < 0)
    return count


@kernel
def try_steps(bank: Bank, more: Floats, share: float, rate_gain: float, dt: float, excess: Floats) -> None:
    """Extend each link's step by ``share`` of ``more``, and ask its law, always from the committed state.

    ``excess`` gets the change in the excess forces since that state. ``rate_gain`` is d(rate)/d(step), in 1/s.
    """
    for n in range(len(bank.state)):
        bank.trial[n] = bank.state[n]
    for n in range(bank.scalars):
        link = bank.links[n]
        link.step += share * more[n]
        rate = link.coasting_rate + rate_gain * link.step
        link.new_force, link.new_tangent, link.new_damping, link.new_stored = call_law(  # type: ignore[call-arg]
            link.address,
            bank.parameters,
            link.parameters_at,
            bank.state,
            bank.trial,
            link.state_at,
            link.d + link.step,
            rate,
            dt,
        )
        excess[n] = link.new_force - link.force - link.spring * link.step - link.dashpot * (rate - link.rate)
    if bank.members_address:
        _try_members(bank, more, share, rate_gain, dt, excess)


@kernel
def _try_members(bank: Bank, more: Floats, share: float, gain: float, dt: float, excess: Floats) -> None:
    links, first = bank.links, bank.scalars
    for n in range(first, len(links)):
        keep_scalar()
        links[n].step += share * more[n]
    call_members(bank.members_address, TRY, dt, links, bank.members)  # type: ignore[call-arg]
    for n in range(first, len(links)):
        keep_scalar()
        row = links[n]
        rate_change = row.coasting_rate + gain * row.step - row.rate
        excess[n] = row.new_force - row.force - row.spring * row.step - row.dashpot * rate_change


@kernel
def commit(bank: Bank) -> None:
    """Accept the trial. Until then it can be dropped at no cost."""
    if bank.members_address:
        call_members(bank.members_address, COMMIT, 0.0, bank.links, bank.members)  # type: ignore[call-arg]
        for n in range(bank.scalars, len(bank.links)):
            keep_scalar()
            bank.links[n].coupling = bank.links[n].new_coupling
    for n in range(len(bank.links)):
        keep_scalar()
        link = bank.links[n]
        link.work += (link.force + link.new_force) * link.step / 2
        link.d += link.step
        link.force, link.tangent, link.damping = link.new_force, link.new_tangent, link.new_damping
        link.stored = link.new_stored
        link.peak_d, link.peak_force = max(link.peak_d, abs(link.d)), max(link.peak_force, abs(link.force))
        if link.plastic_at >= 0:
            link.plastic += abs(bank.trial[link.plastic_at] - bank.state[link.plastic_at])
    for n in range(len(bank.state)):
        bank.state[n] = bank.trial[n]
