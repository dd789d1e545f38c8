"""Imperial County building

The Imperial County Services Building in the 1979 Imperial Valley earthquake, against its own instruments.

It had six storeys, with frames along X and walls along Y. Its east end wall stopped at the first floor, and the four
columns under it crushed at their feet. The members, bars and weights are D. Cook's idealisation of the drawings
(dustin-cook/Opensees), which also holds the records. Nothing is tuned.

- **Stated** by Cook: expected strengths of 1.5 and 1.25 times those specified, a fixed base, and 48 elastic stubs
  under the end walls. The stubs were corrected to elastic with the records in view; the rest was fixed before any
  response was seen.
- **Assumed:** rectangular sections with the slab's bars, rigid floors, the weights spread by tributary area, which
  end of a member has which hoops, a modulus from the concrete's strength, and the default 5 % damping.

The run takes the first 25 s of both horizontal ground records, under gravity and P-delta, and leaves out the vertical
one. The recorded displacements are filtered, so they show no residual drift.

![The computed and recorded motion of the roof](../images/imperial-county.png)
"""

import csv
import warnings
from collections.abc import Iterator
from functools import cache
from math import pi, sqrt
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import sismofem as sf
from sismofem.units import MPa

from ..kinds import Evidence, Kind
from ..row import SHARED, Row

EVIDENCE = Evidence.LABORATORY
DATA = SHARED / "experiments" / "structures" / "imperial_county"

_DT, _SAMPLES = 0.01, 2501
_CONCRETE, _STEEL = 1.5, 1.25  # expected over specified strength
_EAST = 39.0  # m; the columns beyond it are those that failed
_STIFF = sf.Section.rectangle(1.0, 1.0), sf.Material(E=3e9)
_LARGEST_BAR = 1.01e-3  # m², a No. 11
_RIGID = (
    "Our floors are rigid and our base is fixed. The real floors probably bent and the foundations rocked: the second "
    "floor's east edge moved three times as far as its centre."
)
_BEAMS = "Upper beams and walls fail in our model, which probably moves the sway out of the ground storey."


class Run(NamedTuple):
    recorded: dict[str, np.ndarray]  # relative to the ground, m
    computed: dict[str, np.ndarray]
    failed: dict[float, list[bool]]  # by x, for the columns of the ground storey


def _table(name: str) -> list[dict[str, str]]:
    with (DATA / f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _ends(row: dict[str, str]) -> tuple[tuple[float, ...], ...]:
    return tuple(tuple(round(float(row[f"{axis}_{end}_m"]), 2) for axis in "xyz") for end in "ij")


def _cages(row: dict[str, str], layers: list[dict[str, str]]) -> tuple[sf.Section, list[Any]]:
    """The section, and its cage at each end. A layer is split into as few bars as it can be, but two or more."""
    h, cover = float(row["h_m"]), float(row["cover_m"])
    b, bars = float(row["area_m2"]) / h, []
    for layer in layers:
        area = float(layer["area_m2"])
        count = max(int(np.ceil(area / _LARGEST_BAR)), 3 if row["kind"] == "column" and area > 1.5e-3 else 2)
        across = np.linspace(-1, 1, count) * (b / 2 - cover - 0.015)
        bars += [(y, h / 2 - float(layer["depth_m"]), sqrt(4 * area / count / pi)) for y in across]
    fc, fy = _CONCRETE * MPa * float(row["fc_specified_MPa"]), _STEEL * MPa * float(row["fy_specified_MPa"])
    cages = []
    for end in "12":
        area, spacing = float(row[f"hoop_area_{end}_m2"]), float(row[f"hoop_spacing_{end}_m"])
        legs = 3 if row["kind"] == "column" else 2
        cages.append(sf.concrete.Detailing(fc, fy, bars, cover, sqrt(4 * area / legs / pi), spacing, (legs, legs)))
    return sf.Section.rectangle(b, h), cages


class _Drawings:
    """The first hoops, which are the wide ones, go from a column's foot to near its head."""

    def __init__(self) -> None:
        self.cages: dict[int, list[Any]] = {}

    def detailing(self, frame: int, at: float = 0.5) -> Any:
        return self.cages[frame][at > 0.75] if frame in self.cages else None


def _model() -> tuple[Any, dict[int, float]]:
    model, drawings, members, layers = sf.Model(title="Imperial County"), _Drawings(), _table("members"), _table("bars")
    sections = {
        r["section"]: _cages(r, [b for b in layers if b["section"] == r["section"]]) for r in _table("sections")
    }
    ends = [_ends(row) for row in members]
    nodes = {point: model.add_node(*point) for point in sorted({point for pair in ends for point in pair})}
    # Half the depth of what crosses each joint: of the beams for a column, and of the columns for a beam.
    halves: dict[tuple[str, Any], float] = {}
    for row, pair in zip(members, ends, strict=True):
        for point in pair if row["kind"] in ("beam", "column") else ():
            half = np.ptp(sections[row["section"]][0].outline, axis=0)[1] / 2
            key = "column" if row["kind"] == "beam" else "beam", point
            halves[key] = max(halves.get(key, 0), half)
    beams, ground_storey = [], {}
    elastic = {_ends(row) for row in _table("elastic_members")}
    for row, (i, j) in zip(members, ends, strict=True):
        if row["kind"] == "rigid":
            model.add_frame(nodes[i], nodes[j], *_STIFF)
            continue
        section, cages = sections[row["section"]]
        depth = {"column": (1, 0, 0), "wall": (0, 1, 0), "beam": (0, 0, 1)}[row["kind"]]
        faces = halves.get((row["kind"], i), 0), halves.get((row["kind"], j), 0)
        material = sf.Material(E=22e6 * (cages[0].fc / 1e4) ** 0.3)
        frame = model.add_frame(nodes[i], nodes[j], section, material, depth, faces=faces)
        if (i, j) not in elastic:
            drawings.cages[frame] = cages
        if row["kind"] == "beam":
            beams.append((frame, i[1], i[2], abs(j[0] - i[0])))
        elif row["kind"] == "column" and i[2] == 0:
            ground_storey[frame] = i[0]
    for point, node in nodes.items():
        if point[2] == 0:
            model.fix(node)
    _add_floors(model, nodes, beams)
    return sf.concrete.as_built(model, drawings), ground_storey


def _add_floors(model: sf.Model, nodes: dict[tuple[float, ...], int], beams: list[Any]) -> None:
    """The outer frames carry half as much floor as the inner ones, and the façade."""
    bottom = 0.0
    for storey, top in zip(_table("storeys"), sorted({point[2] for point in nodes})[1:], strict=True):
        level = [node for point, node in nodes.items() if point[2] == top]
        model.add_diaphragm(level)
        model.add_storey(storey["storey"], bottom, top, level)
        own, bottom = [beam for beam in beams if beam[2] == top], top
        length, floor = sum(beam[3] for beam in own) / 4, float(storey["dead_kN"]) + float(storey["live_kN"])
        for frame, y, _, _ in own:
            outer = y < 1 or y > 22
            load = floor / 6 + float(storey["facade_kN"]) / 2 if outer else floor / 3
            model.add_line_load("G", frame, wz=-load / length)
    model.mass_from_loads({"G": 1.0})


@cache
def run() -> Run:
    shaken, moved = (
        np.genfromtxt(DATA / f"{n}.csv", delimiter=",", names=True) for n in ("accelerations", "displacements")
    )
    ground = {"x": shaken["ground_x_m_per_s2"], "y": shaken["ground_east_y_m_per_s2"]}
    with warnings.catch_warnings():  # Of members that collapse, as the real ones did.
        warnings.simplefilter("ignore", sf.SismofemWarning)
        real, ground_storey = _model()
        records = {axis: sf.Record(values[:_SAMPLES], _DT) for axis, values in ground.items()}
        history = sf.time_history(real, records, gravity="G", p_delta=True)
    channels = {
        "Roof along X": ("roof_x", 5, 0),
        "Floor 4 along X": ("floor4_x", 2, 0),
        "Floor 2 along X": ("floor2_x", 0, 0),
    }
    channels["Roof along Y"] = "roof_centre_y", 5, 1
    floors, base = history.floor_displacements, (moved["ground_x_m"], moved["ground_east_y_m"])
    members, failed = history.members, dict[float, list[bool]]()
    assert members is not None
    for frame, x in ground_storey.items():
        failed.setdefault(x, []).append(
            members.peak_states[members.of_frame(frame)].max() >= members.STATES.index("failed")
        )
    return Run(
        {name: moved[f"{channel}_m"] - base[axis] for name, (channel, _, axis) in channels.items()},
        {name: floors[:, floor, axis] - floors[0, floor, axis] for name, (_, floor, axis) in channels.items()},
        failed,
    )


def rows() -> Iterator[Row]:
    if not DATA.is_dir():
        return
    recorded, computed, failed = run()
    source, problem = "Imperial County", "Imperial County Services Building, 1979"
    for name, series in recorded.items():
        peaks = round(float(np.abs(series).max()), 3), float(np.abs(computed[name]).max())
        yield Row(
            source, problem, f"{name}, peak (m)", *peaks, Kind.RECORDED_PEAK, cause=_BEAMS if "X" in name else _RIGID
        )
    yield Row(source, problem, "Runs that stop", 0, int(len(computed["Roof along X"]) < _SAMPLES), Kind.COUNT)
    east, others = (sum(sum(row) for x, row in failed.items() if (x > _EAST) == side) for side in (True, False))
    yield Row(source, problem, "Columns that fail under the east wall", 4, east, Kind.COUNT, cause=_RIGID)
    yield Row(source, problem, "Other columns of that storey that fail", 0, others, Kind.COUNT)


def draw() -> None:
    from sismofem.viz.charts.chart import Chart
    from sismofem.viz.charts.graph import BLUE, GREY

    chart, (recorded, computed, _) = Chart(), run()
    panels = chart.panels(2, 1, height=5, sharex=True)
    for axes, name in zip(panels, ("Roof along X", "Roof along Y"), strict=True):
        for series, label, colour in ((recorded, "Recorded", GREY), (computed, "sismofem", BLUE)):
            shown = 1e3 * series[name][:_SAMPLES]
            axes.plot(_DT * np.arange(len(shown)), shown, color=colour, linewidth=1.1, label=label)
        axes.set(ylabel=f"{name} (mm)", xlim=(0, _DT * _SAMPLES))
    panels[-1].set(xlabel="Time (s)")
    chart.legend()
    chart.deliver(
        "Imperial County Services Building, 1979", Path(__file__).parents[2] / "docs/images/imperial-county.png"
    )
