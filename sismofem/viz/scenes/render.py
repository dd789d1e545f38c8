"""Showing or saving a 3D scene."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from importlib.util import find_spec
from io import BytesIO
from pathlib import Path
from time import perf_counter
from typing import Any

from ..._atomic import atomic_path
from ..._checks import choice, count
from ...errors import InputError, SismofemError
from ..output import PathLike, announce, checked_path, in_notebook, spare_path
from . import opengl
from .scene import VIEWS, Scene

_STILL, _ANIMATED = (1200, 900), (800, 600)
_FINER = 2  # Files are drawn this much larger and then reduced, which smooths them alike with every driver.


def has_trame() -> bool:
    """Whether PyVista can be interactive in a notebook."""
    return find_spec("trame_vtk") is not None


def needs_viewer() -> bool:
    """Whether this is a notebook in which only the canvas viewer can turn a model."""
    return in_notebook() and not (has_trame() and not opengl.probe().problem)


def render(
    scene: Scene,
    path: PathLike | None = None,
    show: bool = True,
    view: str | None = None,
    size: tuple[int, int] | None = None,
    title: str | None = None,
) -> Any:
    """The path when a file is written, None when the scene is shown, and the plotter when ``show`` is off."""
    if title is not None:
        scene = replace(scene, title=str(title))
    target = None if path is None else checked_path("plot", path, (".png", ".gif"))
    animated = len(scene.captions) > 1
    if target is not None and target.suffix.lower() == ".gif" and not animated:
        raise InputError(f"plot: this picture does not move, so it makes no GIF; save {target.stem}.png instead.")
    pair = isinstance(size, tuple | list) and len(size) == 2
    if size is not None and not (pair and max(count("plot: size", n) for n in size) <= 4000):
        raise InputError(f"plot: size is {size!r}; give (width, height) in pixels, up to 4000.")
    if view is not None:
        choice("view", view, VIEWS)
    desktop = opengl.require().desktop
    import pyvista

    from .stage import Stage

    def staged(usual: tuple[int, int], **where: Any) -> Stage:
        return Stage(size or usual, **where).set(scene, view)

    def save(file: Path | BytesIO, gif: bool) -> None:
        stage = _stage_for_files(size or (_ANIMATED if gif else _STILL)).set(scene, view)
        try:
            (_write_gif if gif else _write_png)(stage, file)
        finally:
            stage.plotter.close()

    with _quiet():
        if target is None and not show:
            return staged(_STILL).plotter
        if target is None and in_notebook():
            if has_trame() and not animated:
                return staged(_ANIMATED, notebook=True).plotter.show()
            from IPython.display import Image, display

            if not animated:
                print('To turn this view in the notebook, run: pip install "pyvista[jupyter]"', file=sys.stderr)
            save(picture := BytesIO(), animated)
            return display(Image(picture.getvalue()))
        if target is None and desktop and not pyvista.OFF_SCREEN:
            return _open_window(staged(_STILL, off_screen=False, notebook=False))
        file = target or spare_path(scene.title, ".gif" if animated else ".png")
        with atomic_path(file) as scratch:
            save(scratch, file.suffix.lower() == ".gif")
        return target or announce(file)


def _stage_for_files(size: tuple[int, int]) -> Any:
    from .stage import Stage

    return Stage((_FINER * size[0], _FINER * size[1]), fixed=True, off_screen=True, notebook=False)


@cache
def standing_stage() -> Any:
    """A window that stays open, for a process that only draws. Without OpenGL this crashes, or raises an error."""
    with _quiet():
        stage = _stage_for_files(_STILL)
        stage.plotter.show(auto_close=False)
    if "opengl version" not in stage.plotter.render_window.ReportCapabilities().lower():
        raise SismofemError("VTK found no OpenGL.")
    return stage


def save_stills(scenes: Sequence[Scene], paths: Sequence[Path]) -> None:
    for scene, path in zip(scenes, paths, strict=True):
        with atomic_path(path) as scratch:
            _write_png(standing_stage().set(scene), scratch)


@contextmanager
def _quiet() -> Iterator[None]:
    """VTK complains of each kind of window it tries before the one that works."""
    import pyvista

    with pyvista.vtk_verbosity("error"):
        yield


def _picture(stage: Any) -> Any:
    from PIL import Image

    stage.plotter.render()
    return Image.fromarray(stage.plotter.screenshot(return_img=True)).convert("RGB").reduce(_FINER)


def _write_png(stage: Any, file: Path | BytesIO) -> None:
    _picture(stage).save(file, format="PNG", compress_level=2)  # A fifth larger, in half the time.


def _write_gif(stage: Any, file: Path | BytesIO) -> None:
    from PIL import Image

    palette = _picture(stage).quantize(255)  # One palette for all, or the colours flicker.
    pictures = []
    for n in range(len(stage.scene.captions)):
        stage.pose(n)
        pictures.append(_picture(stage).quantize(palette=palette, dither=Image.Dither.NONE))
    duration = round(1000 * stage.scene.seconds)
    pictures[0].save(file, format="GIF", save_all=True, append_images=pictures[1:], duration=duration, loop=0)


def _open_window(stage: Any) -> None:
    scene, start = stage.scene, perf_counter()
    if len(scene.captions) > 1:

        def advance(_: int) -> None:
            stage.pose(int((perf_counter() - start) / scene.seconds) % len(scene.captions))

        stage.plotter.iren.initialize()
        stage.plotter.add_timer_event(max_steps=2**31, duration=round(1000 * scene.seconds), callback=advance)
    stage.plotter.show()
