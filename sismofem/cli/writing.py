"""The files that sismofem run writes."""

from pathlib import Path
from typing import Any, NamedTuple

import sismofem as sf

from .._progress import progress
from .console import held_warnings, show, wrote
from .targets import Job


class Outcome(NamedTuple):
    result: Any  # modes, or a seismic analysis
    extra: list[sf.Table]
    design: Any

    @property
    def passed(self) -> bool:
        return getattr(self.result, "passed", False) and (self.design is None or self.design.passed)


def write(job: Job, outcome: Outcome, members: list[int | str], folder: Path, language: str, pictures: bool) -> None:
    result, extra, design = outcome
    modes = getattr(result, "modes", result)
    model = getattr(job.subject, "model", job.subject)
    files = {"model.json": model, "results.xlsx": result, "modes.vtu": modes}
    files |= {} if result is modes else {"earthquake.vtu": result.seismic}
    files |= {} if design is None else {"design.xlsx": design}
    with progress("Writing the report and the result files"), held_warnings():  # The files carry their own.
        paths = [sf.write_report(design or result, folder / "report.html", language, extra, members=members)]
        for name, saved in files.items():
            saved.save(folder / name, language)
            paths.append(folder / name)
    skipped: list[str] = []
    if pictures:
        from ..viz.pictures import write_pictures

        with progress("Drawing"):
            drawn, skipped = write_pictures(modes, folder)
        paths += drawn
    wrote(folder, paths)
    show(skipped)
