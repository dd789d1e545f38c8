"""A member's web: elastic in shear up to a strength that follows its axial force and its yielding, then failing."""

from typing import Any

import numpy as np

from ...algebra.kernels import inner
from .layout import COLLAPSED, FAILED, FLEXURE_SHEAR, SHEAR, WRECKED
from .strands import aim_strand, commit_strand, strand_stress
from .zones import mark, reply

_RESIDUAL = 0.15  # of the strength in shear
_DUCTILE = 0.5  # the plastic ductility past which a failure in shear counts as following one in flexure


@inner
def try_web(web: Any, links: np.ndarray, strands: np.ndarray) -> None:
    for axis in range(2):
        row = links[web.row + axis]
        shear, tangent = strand_stress(strands[web.strand + axis], row.d + row.step)
        reply(row, shear * web.length, tangent * web.length, 0.0, -WRECKED, WRECKED)


@inner
def commit_web(web: Any, links: np.ndarray, zones: np.ndarray, strands: np.ndarray, clock: float) -> float:
    """Accept the trial, and set the strength for the next. Returns the share of the shear that this takes away."""
    first, last = zones[web.first_zone], zones[web.last_zone]
    compression = max(-(links[first.row].new_force + links[last.row].new_force) / 2, 0.0)
    for axis in range(2):
        row, strand = links[web.row + axis], strands[web.strand + axis]
        commit_strand(strand, row.d + row.step)
        row.new_stored = strand.stress**2 / strand.modulus * web.length / 2
        web.slip[axis] = max(web.slip[axis], abs(strand.strain - strand.stress / strand.modulus))
        if not web.failed:
            _follow_flexure(web, axis, abs(strand.stress), first, last, links)
    stressed = max(web.largest[0] / web.pinching[0], web.largest[1] / web.pinching[1])
    for zone in (first, last):
        zone.fullness = 1 / (1 + stressed**2)
        zone.debris = zone.fullness * (web.debris + web.friction * compression / web.squash)
    about_y, spare_y = _strength(web, 0, first.depth[0], compression)
    about_z, spare_z = _strength(web, 1, first.depth[1], compression)

    if not web.failed:
        used_y = 1 - (spare_y - abs(strands[web.strand].stress)) / about_y
        used_z = 1 - (spare_z - abs(strands[web.strand + 1].stress)) / about_z
        used = (used_y**2 + used_z**2) ** 0.5
        if used >= 1 - 1e-9:
            web.failed, web.share = 1, max(used_y, used_z) / used
            mode = FLEXURE_SHEAR if web.ductility[int(used_z > used_y)] > _DUCTILE else SHEAR
            mark(first, FAILED, mode, clock)
            mark(last, FAILED, mode, clock)
    left = web.share * max(1 - (web.slip[0] ** 2 + web.slip[1] ** 2) ** 0.5 / web.sliding, _RESIDUAL)
    if web.failed and left <= web.share * _RESIDUAL:
        mark(first, COLLAPSED, SHEAR, clock)
        mark(last, COLLAPSED, SHEAR, clock)

    dropped = 0.0
    for axis in range(2):
        strand, whole, spare = strands[web.strand + axis], about_z if axis else about_y, spare_z if axis else spare_y
        strand.fy = strand.fu = max(spare, _RESIDUAL * whole) * (left if web.failed else 1.0)
        if web.failed:
            strand.most = max(strand.most, -strand.least)  # One crack weakens it both ways.
            strand.least = -strand.most
            aim_strand(strand, 0.0)
        dropped = max(dropped, (abs(strand.stress) - strand.fy) / whole)
    return dropped


@inner
def _follow_flexure(web: Any, axis: int, shear: float, first: Any, last: Any, links: np.ndarray) -> None:
    """Bring the shear span and the ductility up to date. The span is read only while the shear is high."""
    near, far, depth = links[first.row + 1 + axis], links[last.row + 1 + axis], first.depth[axis]
    shear += web.carried[axis]
    if shear > max(0.7 * web.largest[axis], 1e-6 * web.squash):
        web.largest[axis] = max(web.largest[axis], shear)
        web.span[axis] = min(max(max(abs(near.new_force), abs(far.new_force)) / shear, depth / 4), 20 * depth)
    curvature = 2.1 * web.yield_strain / depth  # Priestley's estimate
    at_yield = curvature * (web.span[axis] / 3 + first.elastic_length)
    turned = max(abs(near.d + near.step), abs(far.d + far.step)) - curvature * first.elastic_length
    web.ductility[axis] = max(web.ductility[axis], min(turned / at_yield, 5.0))


@inner
def _strength(web: Any, axis: int, depth: float, compression: float) -> tuple[float, float]:
    """EN 1998-3, A.12, A.15 and A.16, at the ends or in the span, and what is left of it for a uniform shear."""
    ratio, ductility, load = web.span[axis] / depth, web.ductility[axis], compression / web.squash
    compressed = min(0.25 + 0.85 * load, 0.8)  # of the depth (Paulay and Priestley)
    arch = (1 - compressed) / (2 * ratio) * min(compression, 0.55 * web.squash)
    slender, squat = 1 - 0.16 * min(ratio, 5.0), min(ratio, 2.0)
    if web.wall:
        strut = (1 - 0.06 * ductility) * (1 + 1.8 * min(load, 0.15)) * (1 - 0.2 * squat)
    else:
        strut = (1 - 0.02 * ductility) * (1 + 1.35 * load) * 4 * squat / (1 + 4 * squat**2)
    ends = arch + (1 - 0.05 * ductility) * (slender * web.concrete[axis] + web.hoops[axis])
    ends = min(ends, strut * web.strut[axis])
    middle = arch + slender * web.middle_concrete[axis] + web.middle_hoops[axis]
    at_ends, in_span = ends - web.carried[axis], middle - web.carried[axis] / 2
    return (ends, at_ends) if at_ends <= in_span else (middle, in_span)
