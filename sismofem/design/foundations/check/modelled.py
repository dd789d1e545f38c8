"""The soil under a raft that is in the model. Its bars are a slab's."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from ...._types import Floats
from ....codes.en1992.footings import CONCRETE_WEIGHT
from ....fem.anatomy.slabs.slab import Slab
from ...basis.job import corners
from ..demands.modelled import WHOLE_SHEAR, ModelledRafts
from ..demands.scheme import against_sliding
from ..loads import M2, MOMENTS, SHEARS, N
from ..site import Site, raft_in_plan
from ..solids import grown
from . import rules
from .inequality import Inequality
from .room import PROPERTY_LINE, TOLERANCE
from .soil import OnBase, peak_pressure, sliding, under_shape


class Pressures(NamedTuple):
    """By combination."""

    mean: Floats
    most: Floats
    least: Floats
    lifted: Floats  # the largest share of the area at one instant


def pressures_under(modelled: ModelledRafts, raft: Slab) -> Pressures:
    own, (areas, per_reaction, piled) = modelled.nodes_of(raft), raft.bedding
    signed, most, least = (
        values[own] * per_reaction[:, None]
        for values in (modelled.reactions.signed, modelled.reactions.most, modelled.reactions.least)
    )
    largest, lifted = most.max(axis=0), np.zeros(most.shape[1])
    for state in modelled.lifted:
        n, pressure = state.combination, state.reactions[own] * per_reaction
        largest[n] = max(largest[n], pressure.max())
        lifted[n] = max(lifted[n], (pressure < 1e-4 * pressure.max()) @ areas / areas.sum())
    smallest = least.min(axis=0) if piled.any() else np.maximum(least.min(axis=0), 0)
    return Pressures(mean=areas @ signed / areas.sum(), most=largest, least=smallest, lifted=lifted)


def check_modelled(site: Site, modelled: ModelledRafts, raft: Slab) -> Iterator[Inequality]:
    """The water of the analysis is taken off, so that the raft is checked both with it and without."""
    overlap = raft_in_plan(raft).intersection(site.neighbours).area
    yield Inequality(rules.CLASH, overlap, TOLERANCE, where=PROPERTY_LINE if overlap > TOLERANCE else "")

    water = _water_in_analysis(site, raft)
    with_water = pressures_under(modelled, raft).most
    yield peak_pressure(site, with_water + water / raft.areas.sum())
    if raft.bedding.piled.any():
        return

    yield from as_a_rigid_base(site, modelled, raft)
    resultant = modelled.resultant(raft)
    uplift = max(_water_under(site, raft), water)

    # Soil springs beside a basement give way to its passive resistance, so that the soil is not counted twice.
    is_everything = len(modelled.rafts) == 1 and not site.job.anatomy.feet
    passive = site.passive * is_everything
    H = resultant.size[WHOLE_SHEAR if passive.any() else SHEARS]
    on_soil = resultant.least[N] + water - uplift
    yield from sliding(site, against_sliding(H, on_soil, passive))


def as_a_rigid_base(site: Site, modelled: ModelledRafts, raft: Slab, overhang: float = 0.0) -> Iterator[Inequality]:
    """With more ``overhang`` on every side, it has the same loads, and more weight and water."""
    resultant, water = modelled.resultant(raft), _water_in_analysis(site, raft)
    weight = CONCRETE_WEIGHT * raft.volume
    uplift = max(_water_under(site, raft), water)
    extremes = corners(resultant.signed[: M2 + 1].T, resultant.peak[: M2 + 1].T)
    extremes[..., N] += water - weight

    outline = grown(raft.outline, overhang) if overhang else raft.outline
    centroid = shapely.get_coordinates(outline.centroid)
    shift = centroid - shapely.get_coordinates(raft.outline.centroid)
    extremes[..., MOMENTS] -= extremes[..., [N]] * shift[0]
    growth = outline.area / raft.outline.area
    loads = OnBase.of(extremes, weights=growth * np.array([weight, weight - uplift]))
    about_centroid = shapely.transform(outline, lambda points: points - centroid)
    return under_shape(site, loads, about_centroid)


def _water_under(site: Site, raft: Slab) -> float:
    """kN, from the water table."""
    thickness = np.array([build.thickness for build in raft.builds])
    undersides = raft.level - thickness[raft.build]
    return float(raft.areas @ site.water_pressure(undersides))


def _water_in_analysis(site: Site, raft: Slab) -> float:
    """kN: the permanent cases that push its shells up."""
    structure = site.job.structure
    upward = structure.loads.on_shells[:, raft.shells][..., 2].sum(axis=(1, 2))
    kinds = site.job.anatomy.action_kinds
    is_permanent = np.array([kinds.get(case) == "permanent" for case in structure.cases])
    return float(np.maximum(upward, 0) @ is_permanent)
