"""sismofem spectra and sismofem dampers."""

from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

import sismofem as sf

from .._checks import choice, finite
from ..errors import InputError
from .console import prepare, show, wrote
from .targets import jobs

Units = Annotated[str | None, Option(help="The record's units, if the file does not say: g, m/s2 or cm/s2.")]
Step = Annotated[float | None, Option(help="The time step in s, if the file does not say.")]
Channel = Annotated[str | None, Option(help="The channel to read: a number from 1, or a name such as NS.")]
Damping = Annotated[float, Option(help="The damping, as a fraction of critical.")]
Out = Annotated[Path | None, Option(help="Folder for the table and the chart.")]
Language = Annotated[str, Option("--language", "--lang", help="The language of the files: en or es.")]
_PRINTED = "0 0.05 0.1 0.15 0.2 0.3 0.4 0.5 0.75 1 1.5 2 3 4"


def _numbers(option: str, text: str | None) -> Any:
    """One number, or a list of several."""
    if text is None:
        return None
    if "," in text and (";" in text or " " in text.replace(", ", ",").strip()):
        raise InputError(f"{option} is {text!r}; write decimals with a point, and separate values with commas.")
    values = [finite(f"A value of {option}", word) for word in text.replace(",", " ").replace(";", " ").split()]
    return values[0] if len(values) == 1 else values


def _save(result: Any, folder: Path | None, name: str, language: str) -> None:
    if folder is not None:
        result.save(folder / f"{name}.csv", language)
        wrote(folder, [folder / f"{name}.csv", result.plot(path=folder / f"{name}.png", language=language)])


def spectra(
    record: Annotated[Path, Argument(help="An accelerogram: an agency's file, or columns of text.")],
    units: Units = None,
    dt: Step = None,
    channel: Channel = None,
    damping: Damping = 0.05,
    periods: Annotated[str, Option(help="The periods to print, in s; the files hold a fine grid.")] = _PRINTED,
    out: Out = None,
    language: Language = "en",
) -> None:
    """Print a record's intensity measures and response spectra."""
    choice("language", language, ("en", "es"))
    motion = sf.read_record(record, units, dt, channel)
    prepare(out)
    chosen = _numbers("--periods", periods)
    show([*motion._summary(), motion.spectra(chosen if isinstance(chosen, list) else [chosen], damping)])
    if out is not None:
        _save(motion.spectra(damping=damping), out, "spectra", language)


def dampers(
    records: Annotated[list[Path], Argument(help="One accelerogram, or a suite.")],
    model: Annotated[str | None, Option(help="A script, saved model or example to take the storeys from.")] = None,
    direction: Annotated[str, Option(help="The direction of the sway of --model: x or y.")] = "x",
    masses: Annotated[str | None, Option(help="Without --model: floor masses in t, bottom first: 74,74,60.")] = None,
    heights: Annotated[str | None, Option(help="Storey heights in m: one for all, or one each.")] = None,
    stiffness: Annotated[str | None, Option(help="Storey stiffnesses in kN/m.")] = None,
    yield_drift: Annotated[str | None, Option(help="Storey yield drifts in m (default: elastic).")] = None,
    drift_ratio: Annotated[float, Option(help="The target, as a fraction of the storey height.")] = 0.005,
    stiffness_ratio: Annotated[float, Option(help="The stiffness of each damper over that of its storey.")] = 5,
    suite: Annotated[str, Option(help="How a suite's peaks combine: mean or worst.")] = "mean",
    pga: Annotated[float | None, Option(help="Scale each record to this peak, in m/s2.")] = None,
    damping: Damping = 0.05,
    units: Units = None,
    dt: Step = None,
    channel: Channel = None,
    out: Out = None,
    language: Language = "en",
) -> None:
    """Size hysteretic dampers for a target drift. Exits with status 3 if the target cannot be met."""
    choice("language", language, ("en", "es"))
    yields, storeys = _numbers("--yield-drift", yield_drift), (masses, heights, stiffness)
    if model is not None and not any(storeys):
        stick = sf.ShearBuilding.from_model(jobs(model)[0].subject, direction, yields)
    elif model is None and all(storeys):
        mass, height, k = map(_numbers, ("--masses", "--heights", "--stiffness"), storeys)
        stick = sf.ShearBuilding(mass if isinstance(mass, list) else [mass], height, k, yields)
    else:
        raise InputError("Give either --model, or all of --masses, --heights and --stiffness.")
    motions = [sf.read_record(path, units, dt, channel) for path in records]
    motions = motions if pga is None else [motion.scaled_to_pga(pga) for motion in motions]
    prepare(out)
    design = sf.size_dampers(stick, motions, drift_ratio, stiffness_ratio, damping, suite=suite)
    show([stick, design])
    _save(design, out, "dampers", language)
    if not design.success:
        raise typer.Exit(3)
