"""The pictures of a run, for the command line. A second process draws them, all in one window.

That process opens OpenGL while the analysis runs. Where there is no OpenGL, only that process crashes.
"""

from __future__ import annotations

from concurrent.futures import Future
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from .._workers import Worker, WorkerError, result_of
from .output import PathLike
from .scenes import opengl

if TYPE_CHECKING:
    from ..solvers.linear.modes import Modes
    from .scenes.scene import Scene


class Pictures(NamedTuple):
    written: list[Path]
    skipped: list[str]  # each with its cause and remedy


class Drawn(NamedTuple):
    """Pictures that are on their way."""

    paths: list[Path]
    future: Future[Any]

    def wait(self) -> Pictures:
        try:
            result_of(self.future)
        except WorkerError as error:
            problem = opengl.probe().problem or f"the process that draws them failed ({error})."
            return Pictures([], [f"Skipped {', '.join(path.name for path in self.paths)}: {problem}"])
        return Pictures(self.paths, [])


class Studio:
    def __init__(self, worker: Worker) -> None:
        self._worker = worker
        worker.submit(_open)

    def draw(self, modes: Modes, folder: PathLike, count: int = 3) -> Drawn:
        """model.png, and mode-1.png onwards for the first ``count`` modes and the sways in X and Y."""
        from ..solvers.linear.sway import sway_indices
        from .scenes.model import model_scene
        from .scenes.shapes import mode_stills

        sways = [sway_indices(modes, axis)[0] for axis in (0, 1) if modes.mass_ratios[:, axis].max() > 1e-6]
        numbers = sorted({*range(min(count, len(modes))), *sways})
        paths = [Path(folder) / name for name in ("model.png", *(f"mode-{n + 1}.png" for n in numbers))]
        scenes = [model_scene(modes.structure), *mode_stills(modes, numbers)]
        return Drawn(paths, self._worker.submit(_save, [scene.detached() for scene in scenes], paths))


def _open() -> None:
    from .scenes.render import standing_stage

    standing_stage()


def _save(scenes: list[Scene], paths: list[Path]) -> None:
    from .scenes.render import save_stills

    save_stills(scenes, paths)
