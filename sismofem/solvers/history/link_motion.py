"""Newmark's rule, and the links' part in a step of it: their rates, energies and recorded loops."""

from typing import NamedTuple

from ..._types import Floats
from ..algebra.kernels import inner, keep_scalar
from ..nonlinear.link_bank import Bank, commit


class Rule(NamedTuple):
    """Velocity and acceleration at the end of a step, from its increment dx and from v and a at its start.

    new v = v_dx·dx + v_v·v + v_a·a, and new a = a_dx·dx + a_v·v + a_a·a.
    """

    dt: float
    v_dx: float
    v_v: float
    v_a: float
    a_dx: float
    a_v: float
    a_a: float


def newmark_rule(dt: float, gamma: float, beta: float) -> Rule:
    ratio = gamma / beta
    return Rule(dt, ratio / dt, 1 - ratio, dt * (1 - ratio / 2), 1 / (beta * dt * dt), -1 / (beta * dt), 1 - 0.5 / beta)


@inner
def begin_link_steps(bank: Bank, rule: Rule) -> None:
    """Drop any trial, and set the rate that each link would end with if it did not move."""
    for n in range(len(bank.links)):
        keep_scalar()
        link = bank.links[n]
        link.step, link.coasting_rate = 0.0, rule.v_v * link.rate + rule.v_a * link.acceleration


@inner
def finish_link_steps(bank: Bank, rule: Rule, deformation: Floats, force: Floats) -> tuple[float, float, float]:
    """Commit the trial, and write each link's ``deformation`` and ``force``.

    Returns what the links add to the energies found from the matrices: the damping of this step, and the elastic
    and hysteretic energies since time zero. The matrices' springs and dashpots are not real, so theirs is taken out.
    """
    commit(bank)
    damping = elastic = hysteretic = 0.0
    for n in range(len(bank.links)):
        keep_scalar()
        link = bank.links[n]
        rate, moved = link.coasting_rate + rule.v_dx * link.step, link.d - link.first_d
        damping -= link.dashpot * (link.rate + rate) * link.step / 2
        link.acceleration = rule.a_dx * link.step + rule.a_v * link.rate + rule.a_a * link.acceleration
        link.rate = rate
        elastic += link.stored - link.first_stored - link.first_force * moved - link.spring * moved**2 / 2
        hysteretic += link.work - link.stored + link.first_stored
        deformation[n], force[n] = link.d, link.force
    return damping, elastic, hysteretic
