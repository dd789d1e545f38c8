"""Variants of a building, side by side."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._notes.cautions import parts_of
from .._plotting import Language, checked_plot
from .._progress import progress
from .._table import Column, FilePath, Table, Tabulated
from ..errors import InputError, Note
from ..fem.anatomy.declared import COLUMN
from ..seismic.action.earthquake import Spectrum
from ..seismic.analysis import seismic_analysis
from ..seismic.output.summary import sway_period
from ..seismic.result import SeismicAnalysis
from ..solvers.linear.modes import Modes
from . import procedure
from .concrete.checks import ColumnChecks, check_columns
from .concrete.reinforcement import Reinforcement
from .result import Design


def sway_periods(modes: Modes, angle: float = 0.0) -> list[float | None]:
    """Of the sway in X and in Y, and of the longest mode whose floors mostly twist."""
    each = modes.structure.floors.each
    motion = (modes.states.u @ each.motion.T).reshape(len(modes), -1, 3)
    energy = np.sum(each.masses[:, None] * each.gyration[:, None] ** [0, 0, 2] * motion**2, axis=1)
    twists = modes.periods[(energy.sum(axis=1) > 0.5) & (energy.argmax(axis=1) == 2)]  # Local modes move no floor.
    sways = [sway_period(modes, axis, angle) if modes.free_mass[axis] else None for axis in (0, 1)]
    return [*sways, float(twists[0]) if len(twists) else None]


def _costs(designs: Mapping[str, Design]) -> Table:
    columns = [Column("Variant"), Column("Class"), Column("Concrete", "m³", ".1f"), Column("Steel", "kg", ".0f")]
    columns += [Column("Formwork", "m²", ".0f"), Column("Cost", "€", ".0f"), Column("Floor", "m²", ".0f")]
    columns += [Column("Unit cost", "€/m²", ".1f"), Column("Over the first", "€/m²", "+.1f"), Column("Met")]
    columns.append(Column("Left out"))
    first, rows = next(iter(designs.values())).quantities.cost_per_m2, []
    for name, design in designs.items():
        own = design.quantities
        more = None if first is None or own.cost_per_m2 is None else own.cost_per_m2 - first
        amounts = own.concrete, own.steel, own.formwork, own.cost, own.floor_area, own.cost_per_m2, more
        rows.append([name, design.ductility, *amounts, design.passed and design.analysis.passed, own._missing])
    note = Note("Only what is designed is priced. A variant that is not met will cost more once it is mended.")
    return Table("Cost of the variants", columns, rows, [note])


class Comparison(Tabulated):
    """Several variants of a building, side by side.

    Attributes:
        table: The ``Table`` of their periods, shears and drifts.
        costs: The ``Table`` of their quantities and costs, or None if none was designed.
        analyses: Each one's ``SeismicAnalysis``, by name.
        checks: Each one's ``ColumnChecks``, if reinforcement was given.
        designs: Each one's ``Design``, if it was designed.
    """

    def __init__(
        self,
        analyses: dict[str, SeismicAnalysis],
        checks: dict[str, ColumnChecks],
        designs: dict[str, Design] | None = None,
    ) -> None:
        self.analyses, self.checks, self.designs = analyses, checks, designs or {}
        self.costs = _costs(self.designs) if self.designs else None
        results: list[tuple[str, SeismicAnalysis | Design]] = [*analyses.items(), *self.designs.items()]
        found = ((name, note) for name, each in results for note in each.warnings)
        self.warnings = tuple(
            Note("{name}: {note}", name=name, note=part) for name, note in found for part in parts_of([note])
        )
        columns = [Column("Variant"), *(Column(name, "s", ".3f") for name in ("Period X", "Period Y", "Torsion"))]
        columns += [Column(name, "kN", ".0f") for name in ("Shear X", "Shear Y", "Column shear")]
        columns += [Column("Failing columns"), Column("Drift ratio", "%", ".2f")]
        note = Note("Shears are those of the lowest storey above ground; drifts are the largest, with μ or q.")
        self.table = Table("Variants", columns, map(self._row, analyses), [note])

    def _row(self, name: str) -> list[Any]:
        analysis = self.analyses[name]
        structure, floors = analysis.structure, analysis.structure.floors
        lowest = int(floors.basement.sum())
        shears = [analysis.storeys[d].shear[lowest] if d in analysis.storeys else None for d in "xy"]
        columns = structure.anatomy.frame_roles == COLUMN
        column_shear = analysis.seismic.evaluate(lambda states: states.end_forces[:, :, :, 1:3])[columns].max(initial=0)
        drift = max(results.drift_ratio.max() for results in analysis.floors.values())
        failing = None
        if name in self.checks:
            failing = len(np.unique(structure.anatomy.member_of[self.checks[name].failing]))
        return [name, *sway_periods(analysis.modes, analysis.angle), *shears, column_shear, failing, 100 * drift]

    def tables(self) -> list[Table]:
        return [self.table] if self.costs is None else [self.table, self.costs]

    @checked_plot()
    def plot(
        self, *, path: FilePath | None = None, show: bool = True, title: str | None = None, language: Language = "en"
    ) -> Any:
        """Chart the periods, column shears and drifts of the variants side by side.

        Args:
            path: A .png, .svg or .pdf file to write.
            show: False returns the Matplotlib figure and shows nothing.
            title, language: The heading, and the language of the labels, "en" or "es".
        """
        from .. import viz

        chart = viz.Chart(language)
        viz.variants(chart, self)
        return chart.deliver(title, path, show)


@progress("Comparing the variants")
def compare_variants(
    variants: Mapping[str, Any],
    site: Spectrum | None = None,
    reinforcement: Reinforcement | Mapping[str, Reinforcement] | None = None,
    *,
    design: bool | Mapping[str, Any] = False,
    **options: Any,
) -> Comparison:
    """Analyse several variants of a building, and set their results side by side.

    Args:
        variants: A dict of buildings or models, by name. One that needs its own site or materials is given as its
            ``SeismicAnalysis`` or its ``Design``.
        site: The site on which they are analysed. It may be None if all are analysed already.
        reinforcement: Bars to check in the columns, as for ``check_columns``. None checks none.
        design: True also designs and prices each. So does a dict of the arguments of ``sf.concrete.design``.
        **options: Any other arguments of ``seismic_analysis``.

    Returns:
        A ``Comparison``.
    """
    if not isinstance(variants, Mapping) or not variants:
        raise InputError('compare_variants needs buildings by name, as in {"bare": a, "infilled": b}.')
    if not isinstance(design, bool | Mapping):
        raise InputError('compare_variants: design is True, or the options of concrete.design, as in {"fck": 30e3}.')
    analyses, designs = {}, {}
    for name, variant in ((str(name), variant) for name, variant in variants.items()):
        if isinstance(variant, Design):
            analyses[name], designs[name] = variant.analysis, variant
            continue
        if not isinstance(variant, SeismicAnalysis):
            if site is None:
                raise InputError(f"compare_variants needs a site on which to analyse {name!r}.")
            variant = seismic_analysis(variant, site, **options)
        analyses[name] = variant
        if design is not False:
            designs[name] = procedure.design(variant, **({} if design is True else design))
    checks = {} if reinforcement is None else {n: check_columns(a, reinforcement) for n, a in analyses.items()}
    return Comparison(analyses, checks, designs)
