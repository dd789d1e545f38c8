"""Mode shapes for the canvas viewer, which needs no OpenGL in Python or in the browser."""

from base64 import b64encode
from collections.abc import Sequence
from html import escape
from typing import Any

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined

from ...solvers.linear.modes import Modes
from ..language import Language
from . import solids
from .body import Body
from .shapes import mode_index
from .skeleton import Skeleton

_MOST_MODES = 12


def page(template: str, language: Language, **values: Any) -> str:
    """A template of ``assets``, filled in. Every value is escaped."""
    loader = PackageLoader("sismofem.viz", "assets")
    environment = Environment(
        loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    return environment.get_template(template).render(language=language, say=language.say, **values)


def _packed(values: Any, kind: str) -> str:
    return b64encode(np.ascontiguousarray(values, dtype=kind).tobytes()).decode()


def _anchors(body: Body) -> Any:
    return np.where(body.cells < 0, -1, body.anchors[body.cells])


def viewer_data(modes: Modes, language: Language, also: Sequence[int] = ()) -> dict[str, Any]:
    """The first modes, the dominant ones and ``also``, with positions and motions in units of the model's size."""
    structure = modes.structure
    frames = len(structure.frames)
    skeleton = Skeleton(structure, np.linspace(0, 1, 13 if frames < 100 else 7 if frames < 2000 else 4))
    leading = [
        modes.dominant(axis) for axis, slot in (("x", 0), ("y", 1), ("rz", 5)) if modes.mass_ratios[:, slot].any()
    ]
    chosen = sorted({*range(min(len(modes), _MOST_MODES)), *leading, *also})
    listed = []
    for n, motion in zip(chosen, skeleton.motion(modes.states[chosen]), strict=True):
        shift = motion[:, :3] * skeleton.magnification(motion) / skeleton.extent
        x, y, z, _, _, rz = 100 * modes.mass_ratios[n]
        listed.append(
            {
                "number": n,
                "name": language.say("Mode {n}, T = {period:.3f} s", n=n + 1, period=modes.periods[n]),
                "mass": f"X {x:.0f} %, Y {y:.0f} %, Z {z:.0f} %, RZ {rz:.0f} %",
                "shift": _packed(np.rint(1e5 * shift), "<i2"),
            }
        )
    xyz = structure.coordinates
    printed = list(dict.fromkeys([*leading, *chosen]))[:3]
    return {
        "points": _packed((skeleton.positions - (xyz.min(axis=0) + xyz.max(axis=0)) / 2) / skeleton.extent, "<f4"),
        "stations": len(skeleton.stations),
        "members": _packed(skeleton.along, "<i4"),
        "shells": _packed(structure.shells.nodes, "<i4"),
        "floors": _packed(_anchors(solids.floors(structure)), "<i4"),
        "borders": _packed(_anchors(solids.borders(structure)), "<i4"),
        "links": _packed(structure.links.nodes, "<i4"),
        "supports": _packed(
            np.union1d(np.flatnonzero(structure.fixed[:, :3].all(axis=1)), structure.springs.nodes), "<i4"
        ),
        "modes": listed,
        "printed": [chosen.index(n) for n in sorted(printed)],
        "first": chosen.index(also[0]) if also else 0,
    }


def show_in_notebook(modes: Modes, mode: int = 0, animate: bool = False) -> None:
    from IPython.display import display

    language = Language("en")
    data = viewer_data(modes, language, [mode_index(mode, len(modes))])
    inner = escape(page("viewer.html", language, viewer=data, animate=animate))
    frame = f'<iframe sandbox="allow-scripts" style="width:100%;height:600px;border:0" srcdoc="{inner}"></iframe>'
    display({"text/html": frame, "text/plain": "Mode shapes"}, raw=True)
