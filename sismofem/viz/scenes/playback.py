"""A time history, played back in 3D."""

import numpy as np

from ..._checks import between, count, finite
from ...solvers.history.result import History
from .layers import moving
from .scene import Legend, Scene
from .skeleton import Skeleton

_WINDOW = 6.0  # s; a whole record in as many pictures would skip over the cycles.


def _strongest(history: History) -> int:
    sway = np.abs(history.floor_displacements[:, :, :2]).max(axis=(1, 2), initial=0)
    return int(np.argmax(sway if sway.any() else history.energy.elastic))


def history_scene(
    history: History,
    *,
    start: float | None = None,
    end: float | None = None,
    pictures: int = 120,
    scale: float = 1.0,
    sections: bool = True,
    animate: bool = True,
) -> Scene:
    last, peak = history.time[-1], _strongest(history)
    if start is None:
        start = float(np.clip(history.time[peak] - _WINDOW / 2, 0, max(last - _WINDOW, 0))) if end is None else 0.0
    start = between("plot: start", start, 0, last)
    end = min(start + _WINDOW, last) if end is None else min(between("plot: end", end, start, np.inf), last)
    first, final = round(start / history.dt), round(end / history.dt)
    stride = (final - first) // count("plot: pictures", pictures) + 1
    samples = np.arange(first + (peak - first) % stride if first <= peak <= final else first, final + 1, stride)
    if not animate and peak in samples:
        samples = np.array([peak])
    skeleton = Skeleton(history.structure)
    motion = np.concatenate([skeleton.motion(states).astype(np.float32) for _, states in history.snapshots(samples)])
    reach = 1e3 * np.linalg.norm(motion[:, :, :3], axis=2).max(axis=1)
    if not animate:
        motion, samples = motion[[reach.argmax()]], samples[[reach.argmax()]]
    factor = finite("plot: scale", scale) * skeleton.magnification(motion)
    return Scene(
        skeleton,
        moving(skeleton, sections),
        "Time history",
        [
            f"t = {t:.2f} s     Relative to the ground, drawn {float(f'{factor:.3g}'):g} times its size"
            for t in history.time[samples]
        ],
        Legend("Displacement (mm)", 0, float(reach.max())),
        pose=lambda n: 1e3 * motion[n],
        scale=factor / 1e3,
        still=int(reach.argmax()) if animate else 0,
        seconds=float(np.clip(stride * history.dt, 0.04, 0.2)),
    )
