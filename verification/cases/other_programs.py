"""SAP2000 and ETABS models

Text models from public repositories, opened with `read_model` as they are. The published figures are the original
program's own, from the `.LOG` and `.OUT` files saved beside each model. Those of the six `csi_` files are figures of
CSI's verification manual as other projects transcribed them; the manual itself was not seen. `models/README.md` in the
shared data credits each file and gives its licence.

A floor's mass is that of the joints in its rigid diaphragm. The rules for mass and for automatic end offsets in
[importing](../methods/importing.md) were found by matching these same files, so these rows are not blind predictions.
No parameter belongs to any one file. Two more models were kept without their results, and are only run.

The files from `models/more` have their periods in its manifest. One of them, `etabs22_pinned_joists_pdelta`, is left
out, since ETABS too finds it unstable.
"""

import csv
import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

import sismofem as sf
from sismofem.io.models.csi.imported import ImportedModel
from sismofem.io.models.csi.read import SUFFIXES

from ..causes import Cause, source_error
from ..kinds import Evidence, Kind
from ..row import SHARED, Row

EVIDENCE = Evidence.PROGRAM
DATA = SHARED / "models"

KIP, INCH, FOOT, KGF = 4.4482216152605, 0.0254, 0.3048, 9.80665e-3
# The force and the length in which the solver wrote each file's masses.
SOLVER_UNITS = {
    "rc_4storey_joist_floors": (1e-3, 1e-3),
    "rc_5storey_skew_pdelta": (KGF, 1.0),
    "rc_8storey_regular": (KIP / 1000, INCH),
}
UNITS = {"in": INCH, "ft": FOOT, "rad": 1.0, "kip": KIP, "kip in": KIP * INCH}
RULES = {"SRSS": "srss", "CQC": "cqc", "ABS": "abs", "10 percent": "ncse02"}
DISPLACEMENTS = {"ux": 0, "uy": 1, "uz": 2, "rz": 5}
FORCES = {"P": (0, 1), "M3": (4, -1), "M2": (5, -1)}  # where each is among ours, and with which sign

UNSTABLE = "etabs22_pinned_joists_pdelta"
# From its .LOG. It was a blind check, and was missed.
COMMERCIAL = {"file": "rc_commercial_5level.$et", "original_periods": "0.408472 0.372322 0.334826"}
CAUSES: dict[str, Cause | str] = {
    "rc_commercial_5level": source_error(
        "ETABS left out a six-cornered slab on three floors, with its 63 t, since it was to be meshed 2 by 2.",
        evidence="With that slab deleted from the file, our three periods are within 0.07 % of ETABS's.",
    ),
    "sap14_area_mass_twice": "Not explained. A quarter of its areas are drawn twice, and it leans on edge constraints, "
    "which we replace with a conforming mesh.",
}

Figure = dict[str, str]


def rows() -> Iterator[Row]:
    for results in sorted(DATA.glob("*/*.expected.csv")):
        name = results.name.removesuffix(".expected.csv")
        (path,) = (each for each in results.parent.glob(f"{name}.*") if each.suffix in SUFFIXES)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", sf.SismofemWarning)
            found = list(_compared(path, list(csv.DictReader(results.read_text(encoding="utf-8").splitlines()))))
        source = "ETABS" if results.parent.name == "etabs" else "SAP2000"
        yield from (Row(source, name, *figures, Kind.SAME_MODEL) for figures in found)
    yield from _period_rows(DATA / "etabs", [COMMERCIAL])
    manifest = DATA / "more" / "manifest.csv"
    if manifest.exists():
        yield from _period_rows(manifest.parent, csv.DictReader(manifest.read_text(encoding="utf-8").splitlines()))


def _period_rows(folder: Path, listed: Iterable[Figure]) -> Iterator[Row]:
    for entry in listed:
        path = folder / entry["file"]
        published = [float(period) for period in entry["original_periods"].split()[:3]]
        if not published or not path.exists() or path.stem == UNSTABLE:
            continue
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", sf.SismofemWarning)
            opened = sf.read_model(path)
            ours = opened.modes().periods
        for number, period in enumerate(published):
            figures = f"Period {number + 1} (s)", period, ours[number]
            yield Row(opened.program, path.stem, *figures, Kind.SAME_MODEL, cause=CAUSES.get(path.stem, ""))


def _compared(path: Path, figures: list[Figure]) -> Iterator[tuple[str, float, float]]:
    opened = sf.read_model(path)
    periods = [float(each["value"]) for each in figures if each["quantity"] == "period"]
    periods = periods[:3] or [1 / float(each["value"]) for each in figures if each["quantity"] == "frequency"]
    ours = opened.modes().periods if periods else np.zeros(0)
    for number, period in enumerate(periods):
        yield f"Period {number + 1} (s)", period, ours[number]
    for figure in figures:
        quantity, value = figure["quantity"], float(figure["value"])
        if quantity == "mass":
            force, length = SOLVER_UNITS[path.stem]
            z = float(figure["item"].partition("=")[2]) * length
            yield f"Mass of the floor at {z:.2f} m (t)", value * force / length, _floor_mass(opened, z)
        elif quantity in DISPLACEMENTS or quantity in FORCES:
            name = f"{quantity} of {figure['item']}, case {figure['case']} ({figure['unit']})"
            yield name, value, _response(opened, figure) / UNITS[figure["unit"]]


def _floor_mass(opened: ImportedModel, z: float) -> float:
    structure = opened.model.freeze()
    (nodes,) = (each for each in structure.data.diaphragms if abs(structure.coordinates[each[0], 2] - z) < 0.01)
    return float(structure.nodal_mass[list(nodes), 0].sum())


def _response(opened: ImportedModel, figure: Figure) -> float:
    """Through the file's own load case. A spectrum case is known by its modal rule."""
    case, label = figure["case"], figure["item"].split()[1]
    peak = case.startswith("spectrum ")
    if peak:
        case = next(name for name, each in opened.spectra.items() if each.rule == RULES[case.partition(" ")[2]])
    result = opened.result(case)
    if figure["quantity"] in DISPLACEMENTS:
        return float(result.displacement(opened.node(label))[DISPLACEMENTS[figure["quantity"]]])
    slot, sign = FORCES[figure["quantity"]]
    return float(result.frame_forces(opened.frames(label)[0], at=0)[slot] * (1 if peak else sign))
