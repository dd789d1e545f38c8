"""The step loop of a time history (Newmark, 1959), with its energy balance.

docs/contributing/nonlinear-core.md walks through it.
"""

from math import isfinite, isnan, nan
from typing import Annotated, NamedTuple

import numpy as np

from ..._types import Floats
from ..algebra.compiled_matrix import Rows, multiply, solve, subtract_transposed
from ..algebra.kernels import inner, kernel
from ..algebra.lent import Grid
from ..nonlinear.link_bank import Bank
from ..nonlinear.newton import Problem, iterate
from .link_motion import Rule, begin_link_steps, finish_link_steps

ENERGY = np.dtype([(name, float) for name in ("input", "kinetic", "damping", "elastic", "hysteretic")])
Energies = Annotated[np.ndarray, ENERGY, 1]


class Dynamics(NamedTuple):
    """M·a + (mass_damping·M + stiffness_damping·K)·v + K·x + Bᵀ·excess = patternsᵀ·series."""

    K: Rows
    M: Rows
    B: Rows
    patterns: Grid
    mass_damping: Floats  # one for each unknown
    stiffness_damping: float


class Motion(NamedTuple):
    """Displacement, velocity and acceleration of the unknowns, counted from the state at time zero."""

    x: Floats
    v: Floats
    a: Floats


class State(NamedTuple):
    """At the end of the last step. K and M times the motion obey Newmark's rule too, which spares four products."""

    motion: Motion
    K_motion: Motion
    M_motion: Motion
    load: Floats
    excess_force: Floats  # Bᵀ·excess
    bank: Bank
    energy: Energies  # one


class Work(NamedTuple):
    """Scratch for one step, with an entry for each unknown."""

    load: Floats  # at the end of the step
    rhs: Floats  # of A·dx + Bᵀ·(change of excess) = rhs
    dx: Floats
    K_dx: Floats
    M_dx: Floats
    link_load: Floats  # -Bᵀ·(change of excess)


class Condensation(NamedTuple):
    """Turns the step's equation into one with about one unknown for each link."""

    factor: Rows  # of A
    gather: Rows  # gives its ``rhs`` from ``free_deformation``
    free_deformation: Floats  # of the links, if their excess forces did not change


class Step(NamedTuple):
    """What depends on the length of the time step."""

    rule: Rule
    task: Problem
    work: Work
    condensed: int  # whether it is
    condensation: Condensation  # empty unless ``condensed``


class Output(NamedTuple):
    """A row for each sample."""

    x: Grid
    v: Grid
    a: Grid
    link_deformation: Grid
    link_force: Grid
    energy: Energies


class Stretch(NamedTuple):
    """Some steps in a row."""

    series: Grid  # the factors of the patterns at the end of each
    first_row: int  # of the output


@kernel
def advance(system: Dynamics, step: Step, state: State, stretch: Stretch, out: Output) -> int:
    """Take the steps of the ``stretch``. Returns how many were taken.

    A step that fails leaves ``state`` as it was before it.
    """
    rule, work, small, bank = step.rule, step.work, step.condensation, state.bank
    motion, K_motion, M_motion, energy = state.motion, state.K_motion, state.M_motion, state.energy[0]
    size, nonlinear = len(work.dx), len(step.task.excess) > 0
    series = stretch.series

    for sample in range(len(series)):
        # 1. What would be out of balance at the end of the step if nothing moved.
        for i in range(size):
            load = 0.0
            for p in range(len(system.patterns)):
                load += series[sample][p] * system.patterns[p][i]
            inertia = rule.a_v * M_motion.v[i] + rule.a_a * M_motion.a[i]
            viscous = system.mass_damping[i] * (rule.v_v * M_motion.v[i] + rule.v_a * M_motion.a[i])
            viscous += system.stiffness_damping * (rule.v_v * K_motion.v[i] + rule.v_a * K_motion.a[i])
            work.load[i], work.rhs[i] = load, load - K_motion.x[i] - state.excess_force[i] - viscous - inertia
        begin_link_steps(bank, rule)

        # 2. The increment dx that restores the balance.
        if step.condensed:
            solve(small.factor, work.rhs)  # It now holds dx as it would be if no excess force changed.
            multiply(system.B, work.rhs, small.free_deformation)
            multiply(small.gather, small.free_deformation, step.task.vectors.rhs)
        if nonlinear and isnan(iterate(step.task, bank, rule.v_dx, rule.dt, nan, 0, 0)):
            return sample
        for i in range(size):
            work.link_load[i] = 0.0
        subtract_transposed(system.B, step.task.excess, work.link_load)
        if step.condensed:  # Add the structure's answer to the links.
            for i in range(size):
                work.dx[i] = work.link_load[i]
            if nonlinear:
                solve(small.factor, work.dx)
            for i in range(size):
                work.dx[i] += work.rhs[i]
        multiply(system.K, work.dx, work.K_dx)
        multiply(system.M, work.dx, work.M_dx)

        supplied = 0.0
        for i in range(size):
            supplied += (state.load[i] + work.load[i]) * work.dx[i]
        if not isfinite(supplied):
            return sample

        # 3. Accept the step and record it. Each energy comes from its own forces, so that their balance is a check.
        row = stretch.first_row + sample
        damped = kinetic = elastic = 0.0  # Like ``supplied``, twice the energies.
        for i in range(size):
            dx, by_mass, by_stiffness = work.dx[i], system.mass_damping[i], system.stiffness_damping
            viscous_before = by_mass * M_motion.v[i] + by_stiffness * K_motion.v[i]
            x, v, a = _move(motion, i, dx, rule)
            K_x, K_v, _ = _move(K_motion, i, work.K_dx[i], rule)
            _, M_v, _ = _move(M_motion, i, work.M_dx[i], rule)
            state.load[i] = work.load[i]
            state.excess_force[i] -= work.link_load[i]
            damped += (viscous_before + by_mass * M_v + by_stiffness * K_v) * dx
            kinetic += v * M_v
            elastic += x * K_x
            out.x[row][i], out.v[row][i], out.a[row][i] = x, v, a
        link_damping, link_elastic, hysteretic = finish_link_steps(
            bank, rule, out.link_deformation[row], out.link_force[row]
        )
        energy.input += supplied / 2
        energy.damping += damped / 2 + link_damping
        energy.kinetic, energy.elastic, energy.hysteretic = kinetic / 2, elastic / 2 + link_elastic, hysteretic
        out.energy[row] = energy
    return len(series)


@inner
def _move(motion: Motion, i: int, dx: float, rule: Rule) -> tuple[float, float, float]:
    """Take unknown ``i`` to the end of the step, and return its new x, v and a."""
    x = motion.x[i] + dx
    v = rule.v_dx * dx + rule.v_v * motion.v[i] + rule.v_a * motion.a[i]
    a = rule.a_dx * dx + rule.a_v * motion.v[i] + rule.a_a * motion.a[i]
    motion.x[i], motion.v[i], motion.a[i] = x, v, a
    return x, v, a
