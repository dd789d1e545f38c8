"""sismofem run."""

from inspect import signature
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer import Argument, Option

import sismofem as sf

from .._checks import choice
from .._process import collector_seldom
from ..errors import InputError
from ..seismic.output.screen import line, screen, table_lines
from .console import held_warnings, prepare
from .design import asked_members, design_flags, design_options, run_design
from .importing import given_actions, reading_options
from .targets import Job, jobs
from .writing import Outcome, writer_for

if TYPE_CHECKING:  # It loads SciPy, which can wait until the other processes have started.
    from ..solvers.linear.modes import Modes

Number = float | None


def run(
    target: Annotated[
        str, Argument(help="example-a, example-b, a saved .json model, a .s2k or .e2k, or a .py script.")
    ],
    out: Annotated[Path | None, Option(help="Folder for the report, pictures, tables and VTU files.")] = None,
    language: Annotated[str, Option("--language", "--lang", help="The language of the files: en or es.")] = "en",
    ab: Annotated[Number, Option(help="NCSE-02 site: basic acceleration in g. Needs --soil.")] = None,
    soil: Annotated[Number, Option(help="NCSE-02 soil coefficient C, 1 to 2.")] = None,
    k: Annotated[Number, Option(help="NCSE-02 contribution coefficient K (default 1).")] = None,
    mu: Annotated[Number, Option(help="NCSE-02 ductility (default 1).")] = None,
    agr: Annotated[Number, Option(help="EN 1998-1 site: reference acceleration in g. Needs --ground.")] = None,
    ground: Annotated[str | None, Option(help="EN 1998-1 ground type, A to E.")] = None,
    spectrum_type: Annotated[int | None, Option(help="EN 1998-1 spectrum type, 1 (default) or 2.")] = None,
    q: Annotated[Number, Option(help="EN 1998-1 behaviour factor (default: elastic).")] = None,
    importance: Annotated[Number, Option(help="The importance factor, rho or gamma_I (default 1).")] = None,
    torsion: Annotated[str | None, Option(help="Accidental torsion: torques (default), masses, gamma or none.")] = None,
    p_delta: Annotated[bool, Option("--p-delta", help="Include second-order effects.")] = False,
    pictures: Annotated[bool, Option(help="Write mode-shape PNGs, if OpenGL is available.")] = True,
    strict: Annotated[bool, Option("--strict", help="Exit with status 3 if a clause is not met or is open.")] = False,
    design: Annotated[bool, Option("--design", help="Also choose the bars, and price the structure.")] = False,
    fck: Annotated[Number, Option(help="Concrete strength in MPa (default: the material's, or 30).")] = None,
    fyk: Annotated[Number, Option(help="Yield strength of the bars in MPa (default: the material's, or 500).")] = None,
    ductility_class: Annotated[str | None, Option(help="DCL, DCM or DCH (default: from q or mu).")] = None,
    member: Annotated[list[str] | None, Option(help="A member's name or frame id, for its full working.")] = None,
    action: Annotated[list[str] | None, Option(help="The kind of a load case, as Tank=permanent.")] = None,
    section: Annotated[
        list[str] | None, Option(help="Replaces a section of a .s2k or .e2k, as B1=0.3x0.5 or B1=IPE300.")
    ] = None,
    encoding: Annotated[str | None, Option(help="The code page of a .s2k or .e2k, such as cp1251.")] = None,
) -> None:
    """Find the modes and run the code procedure; with no site, the modes alone.

    A script defines `building` or `model`, and may define `site` and a dict `options` for sf.seismic_analysis.
    Its entry "design" holds the options of sf.concrete.design.
    """
    choice("language", language, ("en", "es"))
    site = _site(
        {"ab": ab, "C": soil, "K": k, "mu": mu},
        {"agR": agr, "ground": ground, "type": spectrum_type, "q": q},
        importance,
    )
    options: dict[str, Any] = {"p_delta": True} if p_delta else {}
    if torsion is not None:
        options["torsion"] = None if torsion == "none" else torsion
    designing = design_flags(design, fck, fyk, ductility_class, member)
    outcomes = []
    with collector_seldom(), writer_for(out, language, pictures) as writer:
        with held_warnings() as early:
            listed = jobs(target, reading_options(section, encoding))
        prepare(out)
        for job in listed:
            own = job.options | options
            if action:
                own["actions"] = {**(own.get("actions") or {}), **given_actions(action)}
            wanted = design_options(designing, own.pop("design", {}), site or job.site)
            result, extra = _analyse(job, site or job.site, own, early)
            if writer:
                writer.add_analysis(job, result, is_designed=wanted is not None)
            outcomes.append(Outcome(result, extra, None if wanted is None else run_design(result, wanted)))
            members = asked_members(outcomes[-1].design, member or [], shown=out is None)
            if writer:
                writer.add_report(job, outcomes[-1], members)
        if writer:
            writer.finish()
    if strict and not all(outcome.passed for outcome in outcomes):
        raise typer.Exit(3)


def _site(ncse: dict[str, Any], ec8: dict[str, Any], importance: Number) -> Any:
    ncse = {name: value for name, value in ncse.items() if value is not None}
    ec8 = {name: value for name, value in ec8.items() if value is not None}
    if not (ncse or ec8) and importance is None:
        return None
    factor = 1.0 if importance is None else importance
    if {"ab", "C"} <= ncse.keys() and not ec8:
        return sf.NCSE02(**ncse, rho=factor)
    if {"agR", "ground"} <= ec8.keys() and not ncse:
        return sf.EC8(**ec8, importance=factor)
    raise InputError("Give one whole site: --ab and --soil for NCSE-02, or --agr and --ground for EN 1998-1.")


def _analyse(job: Job, site: Any, options: dict[str, Any], early: list[str]) -> tuple[Any, list[sf.Table]]:
    for name in options:
        choice("option", name, list(signature(sf.seismic_analysis).parameters)[2:])
    if site is None and options:
        raise InputError(f"{', '.join(options)} needs a site; give --ab and --soil, or --agr and --ground.")
    result: Any
    with held_warnings() as raised:
        if site is None:
            result = job.modes()
        else:
            all_options = job.site_options() | options
            result = sf.seismic_analysis(job.subject, site, **all_options)
    # Those of the script and the site belong on the screen and in the report too.
    result.warnings = (*result.warnings, *raised, *early)
    extra = []
    if hasattr(job.subject, "compare"):
        modes = getattr(result, "modes", result)
        extra.append(job.subject.compare(modes))
    if site is None:
        extra += job.tables(result)
        print(_modes_screen(result, extra), flush=True)
    else:
        print(job.screen(result, extra), flush=True)
    return result, extra


def _modes_screen(modes: "Modes", extra: list[sf.Table]) -> str:
    (table,) = modes.first(12).tables()
    heading = [line(modes.structure.data.title or "Results"), *table.notes]
    closing = "No site was given, so nothing is checked. Add --ab and --soil, or --agr and --ground."
    return screen([heading, repr(table).splitlines()[1:-1], *map(table_lines, extra)], modes.warnings, [closing])
