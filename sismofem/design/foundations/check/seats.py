"""Where a column or a wall meets its foundation: pressure, starter bars and punching."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from ...._types import Floats
from ....codes.en1992 import anchorage, footings, punching
from ...basis.settings import Settings
from ..demands.punching import Perimeter
from ..demands.resultants import Loaded
from ..loads import N
from ..site import Site
from ..solids import Solid, bounds_of
from . import rules
from .inequality import Inequality


def starter_length(grade: Settings, diameter: float) -> float:
    """Straight, for the full strength of the bar, with concrete all round it."""
    fbd = anchorage.bond_strength(grade.fctd(), diameter=diameter)
    return float(anchorage.anchorage_length(diameter, grade.fyd(), fbd, cd=3 * diameter))


def seats(loaded: Loaded, solid: Solid) -> Iterator[Inequality]:
    """The footing's concrete takes the whole load, so that the starter bars need only be anchored in tension."""
    rows = np.array([member.rows[N] for member in loaded.members])
    loads = loaded.envelope(rows).most
    for foot, footprint, load in zip(solid.feet, loaded.footprints, loads, strict=False):
        yield _pressure_on_top(loaded.site, solid, foot.name, footprint, load)
    yield _starters(loaded.site, solid)


def _pressure_on_top(site: Site, solid: Solid, name: str, footprint: shapely.Geometry, load: Floats) -> Inequality:
    """The ``footprint`` is on the solid's axes."""
    fcd = solid.grade.fcd(site.situations.seismic)
    low, high = bounds_of(footprint)
    side = float((high - low).max())
    to_edge = footprint.distance(solid.own_shape.boundary)
    spread = footings.spread_of_load(side, to_edge, solid.depth)
    return Inequality(
        rules.PARTIAL_AREA,
        demand=load,
        capacity=footings.partial_area_resistance(footprint.area, fcd, spread),
        when=site.situations.ultimate,
        terms={"Ac0": footprint.area, "fcd": fcd, "edge": to_edge, "h": solid.depth, "b": side},
        where=name,
    )


def _starters(site: Site, solid: Solid) -> Inequality:
    grade = solid.grade
    diameter = site.thickest_starter(solid.feet)
    factor = site.starter_factor(solid.feet)
    fbd = anchorage.bond_strength(grade.fctd(), diameter=diameter)
    return Inequality(
        rules.STARTERS,
        demand=factor * starter_length(grade, diameter),
        capacity=solid.d,
        terms={"Ø": diameter, "fyd": grade.fyd(), "fbd": fbd, "k": factor},
    )


def punches(
    loaded: Loaded, solid: Solid, perimeters: Sequence[Perimeter], shears: Floats, ratios: Floats
) -> Iterator[Inequality]:
    """(6.48) to (6.51), and the face. ``shears`` are net of the soil inside, and ``ratios`` are ρl, by perimeter."""
    if not perimeters:
        return
    situations, grade, d = loaded.site.situations, solid.grade, solid.d
    fcd, gamma_c = grade.fcd(situations.seismic), grade.gamma_c(situations.seismic)
    loads = loaded.envelope(np.array([each.rows for each in perimeters])).size
    around = defaultdict(list)
    for perimeter, shear, (_, M1, M2), rho in zip(perimeters, shears, loads, ratios, strict=True):
        a, u = perimeter.distance, perimeter.length
        c1, c2 = perimeter.sides
        k1, W1 = punching.moment_share(c1, c2), punching.perimeter_modulus(c1, c2, a)
        k2, W2 = punching.moment_share(c2, c1), punching.perimeter_modulus(c2, c1, a)
        beta = footings.factor_at_edges(perimeter.edges)
        with_moments = shear / u + k1 * M1 / W1 + k2 * M2 / W2
        stress = np.maximum(with_moments, beta * shear / u) / d

        terms = {"VEd": shear, "u": u, "β": beta, "d": d, "fck": grade.fck}
        terms |= {"k1": k1, "M1": M1, "W1": W1, "k2": k2, "M2": M2, "W2": W2}
        if a == 0:
            strength = punching.crushing_strength(grade.fck, fcd)
            yield Inequality(rules.FACE, stress, strength, situations.ultimate, terms | {"fcd": fcd}, perimeter.name)
        else:
            strength = punching.footing_punching_strength(d, a, rho, grade.fck, gamma_c)
            terms |= {"a": a, "ρ": rho, "γc": gamma_c}
            check = Inequality(rules.PUNCHING, stress, strength, situations.ultimate, terms, perimeter.name)
            around[perimeter.name].append(check)
    for checks in around.values():
        yield max(checks, key=lambda check: check.use)
