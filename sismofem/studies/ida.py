"""Incremental dynamic analysis: each record scaled to a ladder of intensities."""

from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._checks import choice, damping_ratio, positive, vector
from .._plotting import Language, checked_plot
from .._table import Column, FilePath, Table, Tabulated
from .._types import Floats
from ..errors import ConvergenceError, InputError, Note, warning_once
from ..fem.structure import Structure, freeze
from ..solvers.history.result import History
from ..solvers.history.time_history import time_history
from ..solvers.linear.sway import sway_modes
from ..solvers.nonlinear.link_bank import NonlinearLinks
from .fragility import Fragility, fit_fragility
from .runs import Folder, run_all
from .suite import Motion, checked_options, motions, run_notes

_MINOR, _APART = 0.25, 1.5  # a second sway gets a note past this share of the first's mass, and this ratio of periods


@dataclass(frozen=True, eq=False, repr=False)
class IDA(Tabulated):
    """The curves of an incremental dynamic analysis.

    Attributes:
        names: Those of the records.
        measure: "PGA", or "Sa" with its period.
        period: That period in s, or None for the PGA.
        intensities: In m/s².
        drift_ratio: (records, intensities): the largest of any column or wall. It is ``inf`` for a collapse, and NaN
            for a run that failed.
        errors: The message of each run that failed, by its name.
        reused: The number of runs that were taken from the checkpoint.
    """

    names: tuple[str, ...]
    measure: str
    period: float | None
    intensities: Floats
    drift_ratio: Floats
    errors: dict[str, str]
    reused: int
    warnings: tuple[Note, ...]

    def fragility(self, drift_ratio: float) -> Fragility:
        """Fit the lognormal probability of reaching a drift ratio, against the intensity.

        Args:
            drift_ratio: The limit, as a fraction of the height. At least two records must reach it.

        Returns:
            A ``Fragility``.
        """
        return fit_fragility(self.measure, self.intensities, self.drift_ratio, drift_ratio)

    def tables(self) -> list[Table]:
        # Taking whole order statistics keeps a collapse from spoiling its neighbours.
        fractiles = np.quantile(self.drift_ratio, [0.16, 0.5, 0.84], axis=0, method="inverted_cdf")
        middle = np.median(self.drift_ratio, axis=0)
        intensity = Column(self.measure, "m/s²", ".3g")
        columns = [intensity, *(Column(name, "%", ".3f") for name in ("16 %", "Median", "84 %")), Column("Collapses")]
        values = (*(100 * np.array([fractiles[0], middle, fractiles[2]])), np.isinf(self.drift_ratio).sum(axis=0))
        summary = Table("Largest drift ratio", columns, zip(self.intensities, *values, strict=True))
        columns = [intensity, *(Column(name, "%", ".3f") for name in self.names)]
        return [summary, Table("IDA curves", columns, zip(self.intensities, *100 * self.drift_ratio, strict=True))]

    def _summary(self) -> list[Table]:
        return self.tables()[:1]

    @checked_plot()
    def plot(
        self, *, path: FilePath | None = None, show: bool = True, title: str | None = None, language: Language = "en"
    ) -> Any:
        """Chart each record's intensity against its drift ratio.

        Args:
            path: A .png, .svg or .pdf file to write.
            show: False returns the Matplotlib figure and shows nothing.
            title, language: The heading, and the language of the labels, "en" or "es".
        """
        from .. import viz

        chart = viz.Chart(language)
        viz.ida_curves(chart, self)
        return chart.deliver(title, path, show)


@warning_once()
def ida(
    model: Any,
    records: Any,
    intensities: ArrayLike,
    direction: str = "x",
    *,
    measure: str = "sa",
    period: float | None = None,
    sa_damping: float = 0.05,
    collapse: float = 0.1,
    executor: Any = None,
    checkpoint: Folder | None = None,
    progress: bool = True,
    **options: Any,
) -> IDA:
    """Run an incremental dynamic analysis: a time history of every record at each of a ladder of intensities.

    Args:
        model: A ``Model``, or anything that has one, such as a ``Building``.
        records, direction: As for ``record_suite``.
        intensities: Rising values of the measure, in m/s². For two horizontal components it is their geometric mean.
        measure: "sa" for the pseudo-acceleration, or "pga" for the peak ground acceleration.
        period: That of "sa", in s. None means the period of the sway along the shaking.
        sa_damping: The fraction of critical damping of "sa".
        collapse: The drift ratio past which a run counts as a collapse, as does one that loses equilibrium.
        executor: A ``concurrent.futures`` executor or a Dask client. None uses a thread for each core.
        checkpoint: A folder that keeps each finished run, so that it is not repeated.
        progress: Whether the runs are counted on standard error.
        **options: Any arguments of ``time_history``. A model collapses only through what it holds, so give ``gravity``
            and ``p_delta=True``, or laws that soften.

    Returns:
        An ``IDA``.
    """
    structure, named, options = freeze(model), motions(records, direction), checked_options(options)
    levels, collapse = vector("ida: intensities", intensities), positive("ida: collapse", collapse)
    if (np.diff(levels, prepend=0) <= 0).any():
        raise InputError("ida: intensities must be positive and increasing, in m/s².")
    if not len(structure.floors):
        raise InputError("ida: the model has no storeys whose drift could be followed; declare them with add_storey.")
    if choice("measure", measure, ("sa", "pga")) == "pga" and period is not None:
        raise InputError('ida: a period has no use with measure="pga"; leave one of them out.')
    notes: list[Note] = []
    if measure == "sa":
        period, notes = _sway_period(structure, named) if period is None else (positive("ida: period", period), notes)
    sa_damping = damping_ratio("ida: sa_damping", sa_damping)
    if period is not None and isinstance(own := options.get("damping", 0.05), float) and own != sa_damping:
        note = Note(
            "The intensities are Sa at {ratio:.1%} damping, and the model has {own:.1%}. Compare them with a spectrum "
            "for the former, or give sa_damping=.",
            ratio=sa_damping,
            own=own,
        )
        notes.append(note)
    sizes = {name: _intensity(name, motion, period, sa_damping) for name, motion in named.items()}

    cases = list(product(named, levels))
    runs = [partial(_respond, structure, named[name], level / sizes[name], options) for name, level in cases]
    labels = [f"{name} at {level:g} m/s²" for name, level in cases]
    outcomes = run_all(runs, labels, executor, checkpoint, progress)
    ratios = np.array([run["ratio"] if run else np.nan for run in outcomes.values]).reshape(len(named), -1)
    ratios[ratios > collapse] = np.inf
    errors = {labels[i]: error for i, error in outcomes.errors.items()}
    unusual = "" if sa_damping == 0.05 else f", {100 * sa_damping:g} %"
    title = "PGA" if period is None else f"Sa({period:.3g} s{unusual})"
    warnings = (*notes, *run_notes(labels, outcomes))
    return IDA(tuple(named), title, period, levels, ratios, errors, outcomes.reused, warnings)


def _sway_period(structure: Structure, named: dict[str, Motion]) -> tuple[float, list[Note]]:
    """Of the leading sway along the shaking; the geometric mean, for two directions."""
    axes = [slot for slot, axis in enumerate("xy") if any(axis in motion for motion in named.values())] or [0]
    system = NonlinearLinks(structure).system
    found = [sways for axis in axes if (sways := sway_modes(system, axis))]
    if not found:
        raise InputError("ida: no mass is free to move along the records; check their directions and the masses.")
    notes = [
        Note(
            "Another part of the building sways at {other:.3g} s, and the intensity follows the one at {period:.3g} s. "
            "Give period= to choose.",
            other=other.period,
            period=leading.period,
        )
        for leading, *others in found
        for other in others
        if other.mass > _MINOR * leading.mass and not 1 / _APART < other.period / leading.period < _APART
    ]
    return float(np.prod([sways[0].period for sways in found]) ** (1 / len(found))), notes


def _intensity(name: str, motion: Motion, period: float | None, damping: float) -> float:
    """The geometric mean of the horizontal components."""
    parts = [motion[axis] for axis in "xy" if axis in motion]
    sizes = [part.pga if period is None else part.spectra(period, damping).pseudo_acceleration[0] for part in parts]
    if not sizes or not all(sizes):
        raise InputError(f"ida: record {name!r} has a horizontal component that is zero, or none; it cannot be scaled.")
    return float(np.prod(sizes) ** (1 / len(sizes)))


def _respond(structure: Structure, motion: Motion, factor: float, options: dict[str, Any]) -> dict[str, Any]:
    try:
        history = time_history(structure, {axis: part.scaled(factor) for axis, part in motion.items()}, **options)
    except ConvergenceError as error:
        if not isinstance(error.partial, History):  # It fell before the shaking began: the model is at fault.
            raise
        return {"ratio": np.inf, "warnings": [f"Counted as a collapse. {error}"]}
    ratio = history.peak_drift_ratios.max() if history.collapse_time is None else np.inf
    return {"ratio": float(ratio), "warnings": [str(note) for note in history.warnings]}
