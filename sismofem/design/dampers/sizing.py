"""Sizing hysteretic dampers so that every storey's peak drift lands on a target."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from operator import index

import numpy as np
from numpy.typing import ArrayLike

from ..._checks import between, choice, instance, listing
from ..._progress import progress
from ..._types import Floats
from ...errors import InputError, Note, warn
from ...motions.record import Record
from ...solvers.history.damping import Rayleigh
from ...studies.suite import motions
from .design import SUITE_RULES, DamperDesign
from .search import STAY_UNDER_LIMIT, Search
from .shear_building import ShearBuilding, by_storey

_LARGEST_DRIFT_RATIO = 0.1
_STEPS_A_PERIOD = 20


@progress("Sizing the dampers")
def size_dampers(
    building: ShearBuilding,
    record: Record | Iterable[Record] | Mapping[str, Record],
    drift_ratio: ArrayLike = 0.005,
    stiffness_ratio: ArrayLike = 5,
    damping: float | Rayleigh = 0.05,
    *,
    suite: str = "mean",
    tolerance: float = 0.1,
    fill_band: bool = True,
    damped: bool = False,
    dt: float | None = None,
    seed: int = 0,
) -> DamperDesign:
    """Search for the weakest dampers that bring each storey of a shear building to a target drift.

    It is a quick estimate of what ``design_retrofit`` does in 3D. Read the result's ``success``: if the target cannot
    be met, it holds the closest design, with a warning.

    Args:
        building: A ``ShearBuilding`` without dampers.
        record: A ``Record``, or a list or a dict of them.
        drift_ratio: The target, as a fraction of the storey's height: one for all, or one for each.
        stiffness_ratio: The stiffness of each damper over that of its storey: one for all, or one for each.
        damping: A fraction of critical for the bare frame, or a ``Rayleigh``.
        suite: Whether each storey takes the "mean" or the "worst" of its peaks under several records.
        tolerance: Half the width of the band round the target, as a fraction of it. The top of the band is the limit.
        fill_band: True seeks drifts within the band. With False they need only stay under the limit.
        damped: Whether Rayleigh damping takes in the dampers' stiffness, as in the Granada study. That flatters them.
        dt: A shorter time step, in s. None means the record's.
        seed: That of the random search. The same seed gives the same design.

    Returns:
        A ``DamperDesign``.
    """
    if instance("size_dampers: building", building, ShearBuilding).damper_stiffness.any():
        raise InputError("size_dampers: the building already has dampers; pass the bare one.")
    ratios = by_storey("size_dampers: drift_ratio", drift_ratio, len(building))
    if ratios.max() > _LARGEST_DRIFT_RATIO:
        raise InputError(
            f"size_dampers: drift_ratio is {ratios.max():g}, which looks like a percentage; give a fraction of the "
            "storey height, such as 0.005 for 0.5 %."
        )
    tolerance = between("size_dampers: tolerance", tolerance, 0.001, 0.9)
    combine = SUITE_RULES[choice("suite rule", suite, SUITE_RULES)]
    if not hasattr(seed, "__index__") or index(seed) < 0:
        raise InputError(f"size_dampers: seed is {seed!r}; give a whole number, zero or more.")
    named, target = motions(record), ratios * building.heights
    if any(len(motion) > 1 for motion in named.values()):
        raise InputError("size_dampers: a shear building sways one way; give single records, and size X and Y apart.")
    records = tuple(part for motion in named.values() for part in motion.values())
    plain = building._batch(records, stiffness_ratio, damping, False, dt)
    batch = building._batch(records, stiffness_ratio, damping, True, dt) if damped else plain

    def run(designs: Floats) -> Floats:
        return combine(batch.run(designs * target), axis=0) / target

    bare = plain.run(np.zeros((1, len(building))))[:, 0]
    design = DamperDesign(building, building, records, suite, plain.damping, dt, target, tolerance, bare, bare)
    if not design.success:
        search = Search(run, batch.damper_stiffness * target, tolerance, seed)
        best, lightest = search.best(fill_band), search.weakest(STAY_UNDER_LIMIT)
        found = search.designs[best] * target
        design = replace(
            design,
            building=building.with_dampers(found, stiffness_ratio, damped),
            damping=batch.damping,
            record_drifts=batch.run(found[None])[:, 0],
            lighter=search.strengths[lightest] / search.strengths[best] if lightest is not None and found.any() else 1,
        )
    skipped = {note for motion in batch.motions for note in motion.warnings}
    step = max(motion.dt for motion in batch.motions)
    return replace(design, warnings=(*building.warnings, *sorted(skipped), *_cautions(design, step)))


def _cautions(design: DamperDesign, step: float) -> Iterator[Note]:
    if not design.success:
        over = design.peak_drift / design.limit - 1
        note = Note(
            "The target cannot be met at this stiffness ratio: in the closest design found, storey {storeys} drifts "
            "up to {over:.2%} beyond the limit. Raise stiffness_ratio or drift_ratio.",
            storeys=listing(np.flatnonzero(over > 0) + 1, 30),
            over=over.max(),
        )
        yield warn(note)
    if design.building.damped:
        yield Note(
            "With damped=True every damper, even one of no strength, also acts as a dashpot that a real one lacks, "
            "so these strengths are optimistic."
        )
    period = design.building.periods[0]
    if step > period / _STEPS_A_PERIOD:
        yield Note(
            "The time step of {dt:g} s is long for a period of {period:.3g} s; check the result with a smaller dt.",
            dt=step,
            period=period,
        )
