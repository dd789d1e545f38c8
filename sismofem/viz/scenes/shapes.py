"""Mode shapes and buckled shapes."""

from collections.abc import Sequence
from functools import partial
from operator import index
from typing import Any

import numpy as np

from ..._checks import finite
from ..._types import Floats
from ...errors import InputError
from ...fem.results.states import States
from ...solvers.linear.buckling import Buckling
from ...solvers.linear.modes import Modes
from .layers import moving
from .scene import Legend, Scene
from .skeleton import Skeleton

_PICTURES = 24  # in one cycle


def mode_index(mode: Any, size: int) -> int:
    try:
        number = index(mode)
    except TypeError:
        number = size
    if not -size <= number < size:
        raise InputError(f"plot: there is no mode {mode!r}; modes count from 0 to {size - 1} here.")
    return number % size


def _swaying(
    states: States, texts: Sequence[tuple[str, str]], scale: float, sections: bool, animate: bool
) -> list[Scene]:
    """A scene for each state, with its title and its caption. They share their layers."""
    skeleton = Skeleton(states.structure)
    layers, pictures = moving(skeleton, sections), _PICTURES if animate else 1
    scenes = []
    for (title, caption), motion in zip(texts, skeleton.motion(states), strict=True):
        peak = motion / (np.linalg.norm(motion[:, :3], axis=1).max() or 1.0)
        magnified = finite("plot: scale", scale) * skeleton.magnification(peak)
        legend, pose = Legend("Relative displacement", 0, 1), partial(_swung, peak, pictures)
        scenes.append(Scene(skeleton, layers, title, [caption] * pictures, legend, pose, magnified))
    return scenes


def _swung(peak: Floats, pictures: int, picture: int) -> Floats:
    return peak * np.cos(2 * np.pi * picture / pictures)


def _mode_texts(modes: Modes, n: int) -> tuple[str, str]:
    x, y, z, _, _, rz = 100 * modes.mass_ratios[n]
    caption = f"T = {modes.periods[n]:.4g} s     Effective mass: X {x:.0f} %, Y {y:.0f} %, Z {z:.0f} %, RZ {rz:.0f} %"
    return f"Mode {n + 1}", caption


def mode_scene(
    modes: Modes, mode: int = 0, *, scale: float = 1.0, sections: bool = True, animate: bool = False
) -> Scene:
    n = mode_index(mode, len(modes))
    return _swaying(modes.states[[n]], [_mode_texts(modes, n)], scale, sections, animate)[0]


def mode_stills(modes: Modes, numbers: list[int]) -> list[Scene]:
    texts = [_mode_texts(modes, n) for n in numbers]
    return _swaying(modes.states[numbers], texts, scale=1.0, sections=True, animate=False)


def buckling_scene(
    buckling: Buckling, mode: int = 0, *, scale: float = 1.0, sections: bool = True, animate: bool = False
) -> Scene:
    n = mode_index(mode, len(buckling.factors))
    caption = f"Load factor {buckling.factors[n]:.4g}"
    return _swaying(buckling.states[[n]], [(f"Buckling mode {n + 1}", caption)], scale, sections, animate)[0]
