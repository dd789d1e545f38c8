"""Peak-oriented hysteresis for reinforced concrete."""

from dataclasses import dataclass
from math import exp
from typing import ClassVar

from ..._checks import between, positive
from ..._types import Floats
from ...errors import InputError
from .base import Law, Reply


@dataclass(frozen=True)
class Trilinear(Law):
    """A law that cracks, yields, and reloads towards the furthest point that it has reached.

    Forces are in kN and deformations in m, or in a hinge in kN·m and rad.

    Args:
        k: The initial stiffness.
        fc: The force at cracking.
        fy, dy: The force and the deformation at yield.
        hardening: The slope after yield, as a fraction of ``k``. If it is negative, the force falls to ``residual``·fy.
        unloading: The flexibility of unloading, from the initial one (0) to the secant (1).
        pinching: The fraction of the peak force by which the aim of reloading is lowered.
        strength_loss: Forces shrink by exp(-strength_loss) for each ``dy`` of permanent deformation in finished half
            cycles.
        residual: The force that is left after softening, as a fraction of ``fy``.
        fc_negative, fy_negative, dy_negative: The sizes of those on the negative side. With None, ``fy_negative`` is
            ``fy``, and the other two follow it in proportion.
    """

    k: float
    fc: float
    fy: float
    dy: float
    hardening: float = 0.0
    unloading: float = 0.0
    pinching: float = 0.0
    strength_loss: float = 0.0
    residual: float = 0.2
    fc_negative: float | None = None
    fy_negative: float | None = None
    dy_negative: float | None = None

    # Permanent deformation, side loaded, where that loading began, damage, furthest reach on each side.
    state_size: ClassVar[int] = 6
    plastic_slot: ClassVar[int | None] = 0

    def __post_init__(self) -> None:
        for name in ("k", "fc", "fy", "dy"):
            self._check(name, positive)
        for name in ("fc_negative", "fy_negative", "dy_negative"):
            self._check(name, positive, optional=True)
        for name in ("unloading", "strength_loss"):
            self._check(name, between, 0, 1)
        self._check("pinching", between, 0, 0.99)
        self._check("residual", between, 0.001, 1)
        self._check("hardening", between, -1, 0.999)
        for side, (fc, fy, dy) in (("", self.parameters[6:9]), ("_negative", self.parameters[9:])):
            if fc > fy:
                raise InputError(f"Trilinear: fc{side} is {fc:g}, above fy{side} ({fy:g}); it must crack first.")
            if dy * self.k < fy * (1 - 1e-12):
                raise InputError(f"Trilinear: dy{side} is {dy:g}; give at least fy{side}/k = {fy / self.k:g}.")
            if self.hardening * self.k > fy / dy:
                raise InputError(
                    f"Trilinear: hardening·k is steeper than the secant to yield; give at most {fy / dy / self.k:g}."
                )

    @property
    def parameters(self) -> tuple[float, ...]:
        fy = self.fy_negative or self.fy
        negative = self.fc_negative or self.fc / self.fy * fy, fy, self.dy_negative or self.dy / self.fy * fy
        rules = self.hardening, self.unloading, self.pinching, self.strength_loss, self.residual
        return self.k, *rules, self.fc, self.fy, self.dy, *negative

    @staticmethod
    def respond(p: Floats, old: Floats, new: Floats, deformation: float, rate: float, dt: float) -> Reply:
        k, hardening, unloading, pinching, loss, residual = p[0], p[1], p[2], p[3], p[4], p[5]
        permanent, last_side, origin, damage = old[0], old[1], old[2], old[3]
        if deformation >= permanent:
            side, reach_slot, fc, fy, dy, other_dy = 1.0, 4, p[6], p[7], p[8], p[11]
        else:
            side, reach_slot, fc, fy, dy, other_dy = -1.0, 5, p[9], p[10], p[11], p[8]
        if side != last_side:  # Damage is booked as the force passes zero, where it cannot make the force jump.
            origin, damage = permanent, damage + abs(permanent - origin) / other_dy
            new[1], new[2], new[3] = side, origin, damage
        # From here on, the loaded side counts as positive.
        x, start, scale = side * deformation, side * origin, exp(-min(loss * damage, 20.0))

        reach = max(old[reach_slot], fc / k, x)  # The backbone there has the force ``peak`` and the tangent ``slope``.
        if reach < dy and dy > fc / k:
            slope = (fy - fc) / (dy - fc / k)
            peak = fc + slope * (reach - fc / k)
        else:
            peak, slope = fy + hardening * k * (reach - dy), hardening * k
            if peak < residual * fy:
                peak, slope = residual * fy, 0.0
        flexibility = (1 - unloading) / k + unloading * reach / peak

        force = peak
        if x < reach:
            # The unloading line, capped by the line to the knee and by the one from the knee to the peak.
            force, slope = (x - side * permanent) / flexibility, 1 / flexibility
            knee = reach - pinching * peak * flexibility
            if x < knee and start < knee:
                aim = (1 - pinching) * peak / (knee - start)
                if aim * (x - start) < force:
                    force, slope = aim * (x - start), aim
            else:
                force = min(force, peak - (reach - x) / flexibility)
        new[0], new[reach_slot] = side * (x - force * flexibility), reach
        return side * scale * force, scale * slope, 0.0, scale * force**2 * flexibility / 2
