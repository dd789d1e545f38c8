"""Whole scripts, each in a new process, from its start to its printed results (Linux, macOS).

"example", "flats", "verdict" and "school" are the jobs that an engineer repeats, and "block" is a large code check.
Each is timed in turn with a checkout of another version. All but the first need the shared data.
"first" is a nonlinear run with no compiled kernels, as after installing, and the same run again.
"""

import argparse
import os
import subprocess
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile
from time import perf_counter
from typing import IO, NamedTuple

import numpy as np

from sismofem._table import Column, Table
from sismofem.solvers.algebra.two_cores import second_core
from verification.row import SHARED

from .harness import disagreement, ratios, runs, spread
from .histories import ground

_HERE = Path(__file__).parents[1]
_MODELS = SHARED / "models"
_SAME_BUILDING = 0.05  # in the first periods: versions mesh and join it differently
_COLUMNS = [Column("Run"), Column("Median (and range)", "s"), Column("Peak memory", "GB", ".2f")]

_SCHOOL = """
import sys
sys.path.append({models!r})
import sismofem as sf, granada_school
print(sf.assess(granada_school.build(), granada_school.site))
"""
_BLOCK = """
import sys
sys.path.append({models!r})
import sismofem as sf, granada_block
analysis = sf.seismic_analysis(granada_block.build({mesh}), granada_block.site, most_modes={most})
print(analysis)
modes = analysis.modes
print(modes.system.K.shape[0], modes.mass_ratios[:, :2].sum(axis=0).min(), *modes.periods[:3])
"""
_FIRST = """
import numpy as np, sismofem as sf
from benchmarks import histories, models
ground = {{axis: sf.Record(values, 0.01) for axis, values in np.load({records!r}).items()}}
model, nodes = models.irregular_building()
histories.add_braces(model, nodes, sf.Bilinear(k=4e5, fy=300, hardening=0.02))
print(sf.time_history(model, ground, histories.DAMPING))
"""


class Job(NamedTuple):
    title: str
    arguments: tuple[str, ...]  # of Python
    writes: bool = False  # whether a folder for --out follows them
    needs: str = ""  # a file of the shared models


_RUN = ("-m", "sismofem", "run")
_FLATS = (*_RUN, str(_MODELS / "granada_flats.py"), "--design")
JOBS = {
    "example": Job("Example A's core, with its report", (*_RUN, "example-a-core"), writes=True),
    "flats": Job("The flats, with their design and report", _FLATS, writes=True, needs="granada_flats.py"),
    "verdict": Job("The flats, to the design's printed verdict", _FLATS, needs="granada_flats.py"),
    "school": Job("The school's assessment", ("-c", _SCHOOL.format(models=str(_MODELS))), needs="granada_school.py"),
}


class Run(NamedTuple):
    seconds: float
    memory: float  # GB
    printed: str


def _run(arguments: Sequence[str], checkout: Path, **settings: str) -> Run:
    environment = os.environ | {"PYTHONPATH": str(checkout)} | settings
    with TemporaryFile() as output, TemporaryFile() as errors:
        start = perf_counter()
        command = [sys.executable, *arguments]
        process = subprocess.Popen(command, cwd=checkout, env=environment, stdout=output, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            sys.exit(f"The run in {checkout} failed:\n{_text(errors)}")
        peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        return Run(seconds, peak_bytes / 1e9, _text(output))


def _text(file: IO[bytes]) -> str:
    file.seek(0)
    return file.read().decode(errors="replace")


def _in_turn(job: Job, checkouts: list[Path], count: int, warm_up: Job) -> list[list[Run]]:
    """The runs of each checkout, once the ``warm_up`` has compiled its kernels and its bytecode."""

    def run(job: Job, checkout: Path) -> Run:
        with TemporaryDirectory() as folder:
            out = ("--out", str(Path(folder, "out"))) if job.writes else ()
            return _run([*job.arguments, *out], checkout)

    print(f"{job.title} ...", file=sys.stderr)
    for checkout in checkouts:
        run(warm_up, checkout)
    turns = [[run(job, checkout) for checkout in checkouts] for _ in range(count)]
    return [list(side) for side in zip(*turns, strict=True)]


def _seconds(done: Iterable[Run]) -> list[float]:
    return [run.seconds for run in done]


def _row(name: str, done: Sequence[Run], *more: object) -> list[object]:
    return [name, spread(_seconds(done)), max(run.memory for run in done), *more]


def daily(jobs: Iterable[Job], checkouts: list[Path], count: int) -> Table:
    rows = []
    for job in jobs:
        ours, *others = _in_turn(job, checkouts, count, warm_up=job)
        row = _row(job.title, ours)
        for theirs in others:
            row += [spread(_seconds(theirs)), ratios(_seconds(ours), _seconds(theirs))]
        rows.append(row)
    compared = [Column("The other version", "s"), Column("Ratio")] if len(checkouts) > 1 else []
    return Table(f"Whole jobs: {count} runs", [*_COLUMNS, *compared], rows)


def block(checkouts: list[Path], mesh: float, count: int) -> tuple[Table, bool]:
    """Also whether this version meets the rule on mass, with the same periods as the other."""
    title = f"The Granada block, mesh {mesh:g} m"
    job = Job(title, ("-c", _BLOCK.format(models=str(_MODELS), mesh=mesh, most=150)))
    coarse = Job(title, ("-c", _BLOCK.format(models=str(_MODELS), mesh=3.0, most=12)))
    sides = _in_turn(job, checkouts, count, warm_up=coarse)

    rows, periods, masses = [], [], []
    for name, side in zip(["This version", *map(str, checkouts[1:])], sides, strict=True):
        dofs, mass, *first_periods = map(float, side[0].printed.splitlines()[-1].split())
        rows.append(_row(name, side, int(dofs), 100 * mass))
        periods.append([np.array(first_periods)])
        masses.append(mass)
    notes, sound = [], masses[0] >= 0.9
    if len(sides) > 1:
        gap = disagreement(*periods)
        notes.append(f"Ratio {ratios(*map(_seconds, sides))}. The first periods differ by {gap:.1%}.")
        sound = sound and gap <= _SAME_BUILDING
    columns = [*_COLUMNS, Column("DOFs"), Column("Mass in the modes", "%", ".1f")]
    return Table(f"{title}: {count} runs", columns, rows, notes), sound


def _cold_and_warm() -> list[Run]:
    with TemporaryDirectory() as cache:
        records, shaking = Path(cache, "records.npz"), ground(4000)
        np.savez(records, x=shaking["x"].acceleration, y=shaking["y"].acceleration)
        script = _FIRST.format(records=str(records))
        return [_run(["-c", script], _HERE, NUMBA_CACHE_DIR=cache) for _ in range(2)]


def first(count: int) -> Table:
    _cold_and_warm()  # Installing compiles the bytecode.
    cold, warm = zip(*(_cold_and_warm() for _ in range(count)), strict=True)
    rows = [_row("The first, which compiles", cold), _row("The next", warm)]
    return Table(f"A history with 40 dampers, after installing: {count} runs", _COLUMNS, rows)


def _is_shared(file: str) -> bool:
    if file and not (_MODELS / file).is_file():
        print(f"A run is skipped: there is no {file} in {_MODELS}.")
        return False
    return True


def _measure(asked: Sequence[str], checkouts: list[Path], mesh: float, count: int) -> bool:
    sound = True
    if jobs := [job for name, job in JOBS.items() if name in asked and _is_shared(job.needs)]:
        print(daily(jobs, checkouts, count), end="\n\n", flush=True)
    if "block" in asked and _is_shared("granada_block.py"):
        table, sound = block(checkouts, mesh, count)
        print(table, end="\n\n", flush=True)
    if "first" in asked:
        print(first(count))
    return sound


def main() -> int:
    names = [*JOBS, "block", "first"]
    parser = argparse.ArgumentParser(prog="python -m benchmarks.whole_runs", description=__doc__)
    parser.add_argument("only", nargs="*", help=f"any of {', '.join(names)}; by default all")
    parser.add_argument("--runs", type=runs, default=3, help="of each, in turn, after one to warm up (default 3)")
    parser.add_argument("--release", type=Path, help="a checkout to compare with; without it, no ratio")
    parser.add_argument("--mesh", type=float, default=1.0, help="of the block, in m (default 1)")
    options = parser.parse_args()
    if unknown := set(options.only) - set(names):
        parser.error(f"There is no run called {unknown.pop()}; choose from {', '.join(names)}.")
    if options.release and not (options.release / "sismofem" / "__init__.py").is_file():
        parser.error(f"{options.release} is not a checkout of sismofem.")
    if not second_core():
        print("These runs have one core. For two, unset OMP_NUM_THREADS.")
    checkouts = [_HERE, options.release.resolve()] if options.release else [_HERE]
    with TemporaryDirectory() as bytecode:  # An installed package has it, whatever the settings here.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = bytecode
        return int(not _measure(options.only or names, checkouts, options.mesh, options.runs))


if __name__ == "__main__":
    sys.exit(main())
