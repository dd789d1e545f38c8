"""The law of a bar, which serves a web in shear too: elastic unloading, and reloading towards the furthest point."""

from typing import Any

from ...algebra.kernels import inner

UNBOUNDED = 1e30  # the start of a reloading line that does not apply


@inner
def strand_stress(strand: Any, strain: float) -> tuple[float, float]:
    """The stress and the tangent. It never falls as the strain rises, which makes each step a convex problem."""
    stress, tangent = strand.stress + strand.modulus * (strain - strand.strain), strand.modulus
    sign = 1.0 if stress > 0 else -1.0
    limit, slope = _backbone(strand, sign * strain)
    start, rise = (strand.up_start, strand.up_slope) if stress > 0 else (strand.down_start, strand.down_slope)
    if start + rise * sign * strain < limit:
        limit, slope = start + rise * sign * strain, rise
    if sign * stress > limit:
        stress, tangent = sign * limit, slope
    return stress, tangent


@inner
def _backbone(strand: Any, strain: float) -> tuple[float, float]:
    beyond = strain * strand.modulus - strand.fy
    if beyond <= 0:
        return strand.fy, 0.0
    stress = strand.fy + strand.hardening * beyond
    return (stress, strand.hardening * strand.modulus) if stress < strand.fu else (strand.fu, 0.0)


@inner
def commit_strand(strand: Any, strain: float) -> None:
    stress, _ = strand_stress(strand, strain)
    strand.strain, strand.stress = strain, stress
    strand.most, strand.least = max(strand.most, strain), min(strand.least, strain)


@inner
def aim_strand(strand: Any, least_slope: float) -> None:
    """Draw the line along which it would reload the other way. One that is being followed stays as it is."""
    if strand.stress <= 0:
        strand.up_start, strand.up_slope = _line(strand, strand.strain, strand.stress, strand.most, least_slope)
    elif strand.strain >= strand.most and strand.stress >= strand.fy:
        strand.up_start = UNBOUNDED
    if strand.stress >= 0:
        strand.down_start, strand.down_slope = _line(strand, -strand.strain, -strand.stress, -strand.least, least_slope)
    elif strand.strain <= strand.least and -strand.stress >= strand.fy:
        strand.down_start = UNBOUNDED


@inner
def _line(strand: Any, strain: float, stress: float, furthest: float, least_slope: float) -> tuple[float, float]:
    """From where it would be unloaded to the backbone at ``furthest``, as stress = start + slope·strain."""
    unloaded, target = strain - stress / strand.modulus, max(furthest, strand.fy / strand.modulus)
    rise = _backbone(strand, target)[0]
    if (target - unloaded) * strand.modulus <= rise * (1 + 1e-9):
        return UNBOUNDED, 0.0
    slope = max(rise / (target - unloaded), least_slope)
    return -slope * unloaded, slope
