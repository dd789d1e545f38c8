"""Whole scripts, each in a new process, from its start to its printed results (Linux, macOS).

"block" is the code check of the Granada block in the shared data, in turn with a checkout of another version.
"first" is a nonlinear run with no compiled kernels, as after installing, and the same run again.
"""

import argparse
import json
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import NamedTuple

import numpy as np

from sismofem._table import Column, Table
from verification.row import SHARED

from .harness import disagreement, ratios, runs, spread
from .histories import ground

_HERE = Path(__file__).parents[1]
_MODELS = SHARED / "models"
_SAME_BUILDING = 0.05  # in the first periods: versions mesh and join it differently
_COLUMNS = [Column("Run"), Column("Median (and range)", "s"), Column("Peak memory", "GB", ".2f")]

_BLOCK = """
import sys
sys.path.append({models!r})
import sismofem as sf, granada_block
analysis = sf.seismic_analysis(granada_block.build({mesh}), granada_block.site, most_modes={most})
print(analysis)
modes = analysis.modes
answer = [modes.system.K.shape[0], modes.mass_ratios[:, :2].sum(axis=0).min(), *modes.periods[:3]]
"""
_FIRST = """
import numpy as np, sismofem as sf
from benchmarks import histories, models
ground = {{axis: sf.Record(values, 0.01) for axis, values in np.load({records!r}).items()}}
model, nodes = models.irregular_building()
histories.add_braces(model, nodes, sf.Bilinear(k=4e5, fy=300, hardening=0.02))
print(sf.time_history(model, ground, histories.DAMPING))
answer = []
"""
_REPORT = """
import json, resource, sys
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print(json.dumps([peak / 1e9, *map(float, answer)]))
"""


class Run(NamedTuple):
    seconds: float
    memory: float  # GB
    answer: list[float]


def _run(script: str, checkout: Path, **settings: str) -> Run:
    environment = os.environ | {"PYTHONPATH": str(checkout)} | settings
    start = perf_counter()
    done = subprocess.run([sys.executable, "-c", script + _REPORT], cwd=checkout, env=environment, capture_output=True)
    seconds = perf_counter() - start
    if done.returncode:
        sys.exit(f"The run in {checkout} failed:\n{done.stderr.decode(errors='replace')}")
    memory, *answer = json.loads(done.stdout.splitlines()[-1])
    return Run(seconds, memory, answer)


def _row(name: str, done: list[Run], *more: object) -> list[object]:
    return [name, spread([run.seconds for run in done]), max(run.memory for run in done), *more]


def block(other: Path | None, mesh: float, count: int) -> tuple[Table, bool]:
    """Also whether this version meets the rule on mass, with the same periods as the ``other``."""
    checkouts = [_HERE] if other is None else [_HERE, other]
    for checkout in checkouts:  # Compiles the kernels, on a coarse mesh.
        _run(_BLOCK.format(models=str(_MODELS), mesh=3.0, most=12), checkout)
    script = _BLOCK.format(models=str(_MODELS), mesh=mesh, most=150)
    turns = [[_run(script, checkout) for checkout in checkouts] for _ in range(count)]
    sides = [list(side) for side in zip(*turns, strict=True)]
    rows = [
        _row(name, side, int(side[0].answer[0]), 100 * side[0].answer[1])
        for name, side in zip(("This version", str(other)), sides, strict=False)
    ]
    notes, sound = [], sides[0][0].answer[1] >= 0.9
    if other is not None:
        gap = disagreement(*([np.array(side[0].answer[2:])] for side in sides))
        ratio = ratios(*([run.seconds for run in side] for side in sides))
        notes, sound = [f"Ratio {ratio}. The first periods differ by {gap:.1%}."], sound and gap <= _SAME_BUILDING
    columns = [*_COLUMNS, Column("DOFs"), Column("Mass in the modes", "%", ".1f")]
    return Table(f"The Granada block, mesh {mesh:g} m: {count} runs", columns, rows, notes), sound


def _cold_and_warm() -> Iterator[Run]:
    with TemporaryDirectory() as cache:
        records = Path(cache, "records.npz")
        np.savez(records, x=(shaking := ground(4000))["x"].acceleration, y=shaking["y"].acceleration)
        yield from (_run(_FIRST.format(records=str(records)), _HERE, NUMBA_CACHE_DIR=cache) for _ in range(2))


def first(count: int) -> Table:
    cold, warm = zip(*(list(_cold_and_warm()) for _ in range(count)), strict=True)
    rows = [_row("The first, which compiles", list(cold)), _row("The next", list(warm))]
    return Table(f"A history with 40 dampers, after installing: {count} runs", _COLUMNS, rows)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.whole_runs", description=__doc__)
    parser.add_argument("only", nargs="?", choices=("block", "first"))
    parser.add_argument("--runs", type=runs, default=3, help="of each, in turn (default 3)")
    parser.add_argument("--release", type=Path, help="a checkout to compare the block with; without it, no ratio")
    parser.add_argument("--mesh", type=float, default=1.0, help="of the block, in m (default 1)")
    options, sound = parser.parse_args(), True
    if options.release and not (options.release / "sismofem" / "__init__.py").is_file():
        parser.error(f"{options.release} is not a checkout of sismofem.")
    if options.only != "first":
        if (_MODELS / "granada_block.py").is_file():
            table, sound = block(options.release and options.release.resolve(), options.mesh, options.runs)
            print(table, end="\n\n", flush=True)
        else:
            print(f"The block is skipped: there is no granada_block.py in {_MODELS}.")
    if options.only != "block":
        print(first(options.runs))
    return int(not sound)


if __name__ == "__main__":
    sys.exit(main())
