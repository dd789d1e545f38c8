"""The files that sismofem run writes.

Two other processes start before the analysis: one draws the pictures, and one packs the workbooks and the grids. All
files go to a scratch folder, and replace the old ones only when the whole run has succeeded.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from shutil import rmtree
from typing import Any, NamedTuple
from uuid import uuid4

import sismofem as sf

from .._atomic import atomic_path, refuse_if_held
from .._process import collector_paused, cores
from .._progress import progress
from .._workers import Call, Worker, results, shared_with, soon
from ..viz.pictures import Drawn, Studio
from .console import expanded, held_warnings, show, show_warning, wrote
from .targets import Job


class Outcome(NamedTuple):
    result: Any  # modes, or a seismic analysis
    extra: list[sf.Table]
    design: Any

    @property
    def passed(self) -> bool:
        return getattr(self.result, "passed", False) and (self.design is None or self.design.passed)


@contextmanager
def writer_for(out: Path | None, language: str, pictures: bool) -> Iterator[Writer | None]:
    """However the block ends, it leaves no process running and no scratch file."""
    if out is None:
        yield None
        return
    scratch = expanded(out) / f".{uuid4().hex[:8]}"
    with ExitStack() as stack:
        stack.callback(rmtree, scratch, ignore_errors=True)
        studio = Studio(stack.enter_context(Worker())) if pictures else None
        worker = stack.enter_context(Worker()) if cores() > 1 else None
        if worker is not None:
            worker.load("sismofem._spreadsheets.xlsx", "meshio")
        yield Writer(out, scratch, language, studio, worker)


class Writer:
    def __init__(self, out: Path, scratch: Path, language: str, studio: Studio | None, worker: Worker | None) -> None:
        self._out, self._scratch, self._language = out, scratch, language
        self._studio, self._worker = studio, worker
        self._calls: list[Call] = []
        # By the folder of each job:
        self._names: dict[str, list[str]] = {}
        self._pictures: dict[str, Drawn] = {}

    @contextmanager
    def _writing(self, task: str) -> Iterator[None]:
        # The files carry their own warnings.
        with progress(task), held_warnings(), collector_paused(), shared_with(self._worker, self._calls):
            yield

    def add_analysis(self, job: Job, result: Any, is_designed: bool) -> None:
        """Start on all that does not wait for the design."""
        folder, modes = self._scratch / job.folder, getattr(result, "modes", result)
        grids = {"modes.vtu": modes} | ({} if result is modes else {"earthquake.vtu": result.seismic})
        with self._writing("Writing the result files"):
            if self._studio is not None:
                self._pictures[job.folder] = self._studio.draw(modes, folder)
            result.save(folder / "results.xlsx", self._language)
            for name, saved in grids.items():
                saved.save(folder / name)
            model = getattr(job.subject, "model", job.subject)
            if is_designed and self._worker is not None and type(model) is sf.Model:
                # A design leaves the worker time to import the rest of the package.
                self._worker.load("sismofem.viz.plans")
                soon(model.save, folder / "model.json")
            else:
                model.save(folder / "model.json")
        self._names[job.folder] = ["report.html", "model.json", "results.xlsx", *grids]

    def add_report(self, job: Job, outcome: Outcome, members: list[int | str]) -> None:
        result, extra, design = outcome
        folder = self._scratch / job.folder
        with self._writing("Writing the report"):
            sf.write_report(design or result, folder / "report.html", self._language, extra, members=members)
            if design is not None:
                design.save(folder / "design.xlsx", self._language)
                self._names[job.folder].append("design.xlsx")

    def finish(self) -> None:
        with self._writing("Writing the result files"):
            results(self._calls)
        for failure in dict.fromkeys(call.failure for call in self._calls if call.failure):
            show_warning(f"The second process failed ({failure}), so the first one wrote its files.")
        for folder, names in self._names.items():
            refuse_if_held(self._out / folder / name for name in names)
        for folder, names in self._names.items():
            paths = [self._put_in_place(folder, name) for name in names]
            skipped: list[str] = []
            if folder in self._pictures:
                with progress("Drawing"):
                    drawn, skipped = self._pictures[folder].wait()
                paths += [self._put_in_place(folder, picture.name) for picture in drawn]
            wrote(self._out / folder, paths)
            show(skipped)

    def _put_in_place(self, folder: str, name: str) -> Path:
        path = self._out / folder / name
        with atomic_path(path) as beside:
            (self._scratch / folder / name).replace(beside)
        return path
