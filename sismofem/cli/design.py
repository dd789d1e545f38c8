"""The part of sismofem run that --design adds."""

from collections.abc import Mapping
from inspect import signature
from typing import Any

import sismofem as sf

from .._checks import between, choice, instance
from ..errors import InputError
from ..units import MPa
from .console import held_warnings, show


def design_flags(
    design: bool, fck: float | None, fyk: float | None, ductility: str | None, members: list[str] | None
) -> dict[str, Any] | None:
    """As options of ``concrete.design``; None without --design."""
    if not design:
        if (fck, fyk, ductility) != (None, None, None) or members:
            raise InputError("--fck, --fyk, --ductility-class and --member belong to a design; add --design.")
        return None
    flags: dict[str, Any] = {}
    for name, value, low, high in (("fck", fck, 12, 50), ("fyk", fyk, 400, 600)):
        if value is not None:
            flags[name] = between(f"--{name}, in MPa,", value, low, high) * MPa
    if ductility is not None:
        flags["ductility"] = choice("ductility class", ductility.upper(), ("DCL", "DCM", "DCH"))
    return flags


def design_options(flags: dict[str, Any] | None, scripted: Any, site: Any) -> dict[str, Any] | None:
    """A script's, with the flags over them. They are checked before the analysis is run."""
    if flags is None:
        return None
    if site is None:
        raise InputError("--design needs a site; give --ab and --soil, or --agr and --ground.")
    for name in instance('options["design"]', scripted, Mapping):
        choice("option of the design", name, list(signature(sf.concrete.design).parameters)[1:])
    return dict(scripted) | flags


def run_design(analysis: Any, options: dict[str, Any]) -> Any:
    with held_warnings():  # The design keeps its own.
        design = sf.concrete.design(analysis, **options)
    print(f"\n{design._screen()}", flush=True)
    return design


def asked_members(design: Any, names: list[str], shown: bool) -> list[int | str]:
    """By name or by frame. Their working is printed if it goes in no report."""
    members: list[int | str] = [int(name) if name.isdecimal() else name for name in names]
    for member in members:
        tables = design.working(member)
        show(tables if shown else ())
    return members
