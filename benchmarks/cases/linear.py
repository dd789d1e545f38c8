"""Modes and spectrum analysis, model building included."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import sismofem as sf

from .. import models, opensees
from ..harness import Case, Timed, timed

SITE = sf.NCSE02(ab=0.12, K=1.0, C=1.6, mu=2)


def our_spectrum(build: Callable[[], tuple[sf.Model, Any]], n: int) -> Timed:
    def work() -> list[np.ndarray]:
        modes = sf.modal(build()[0], n)
        results = [sf.response_spectrum(modes, SITE, direction) for direction in "xy"]
        return [modes.periods, *(result.all_frame_forces for result in results)]

    return timed(work)


def peer_spectrum(build: Callable[[], tuple[sf.Model, Any]], n: int, ops: Any) -> Timed:
    model = build()[0]

    def work() -> list[np.ndarray]:
        opensees.build(ops, model)
        opensees.linear_analysis(ops)
        omega = np.sqrt(ops.eigen(n))
        return [2 * np.pi / omega, *opensees.cqc_forces(ops, omega, SITE, len(model._data.frames))]

    return timed(work)


def spectrum_case(name: str, build: Callable[[], Any], n: int) -> Case:
    return Case(name, partial(our_spectrum, build, n), partial(peer_spectrum, build, n), 1e-5)


def our_slabs() -> Timed:
    return timed(lambda: [sf.modal(models.flat_slabs(5, 4, 10), 30).periods])


def peer_slabs(ops: Any, thick: bool = False) -> Timed:
    model = models.flat_slabs(5, 4, 10, thick=thick)

    def work() -> list[np.ndarray]:
        opensees.build(ops, model)
        opensees.linear_analysis(ops)
        return [2 * np.pi / np.sqrt(ops.eigen(30))]

    return timed(work)


IRREGULAR = spectrum_case("Irregular building: 6 modes, CQC", models.irregular_building, 6)
CASES = [
    IRREGULAR,
    spectrum_case("Tower: 30 modes, CQC", partial(models.frame_building, 8, 8, 20), 30),
    # The two programs bend their shells alike, but have different membranes.
    Case("Flat slabs: 30 modes", our_slabs, peer_slabs, tolerance=1e-3),
    # The peer's fastest shell is another element, and much stiffer round the columns on this mesh.
    Case("The same slabs, against ShellMITC4", our_slabs, partial(peer_slabs, thick=True), tolerance=0.1),
]
