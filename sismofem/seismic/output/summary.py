"""The few figures that stand for a whole code analysis."""

from collections.abc import Mapping

from ..._table import Column, Table
from ...codes.ec8 import EC8
from ...codes.ncse02 import NCSE02
from ...codes.profile import Profile
from ...errors import Note
from ...fem.results.response import Response
from ...solvers.linear.modes import Modes
from ...solvers.linear.sway import sway_indices
from ...units import g
from ..action.earthquake import mass_ratios
from ..storey_checks.floor_results import SeismicFloors


def sway_period(modes: Modes, axis: int, angle: float = 0.0) -> float:
    return float(modes.periods[sway_indices(modes, axis, angle)[0]])


def site_line(site: object, modes: Modes, profile: Profile) -> str:
    if isinstance(site, NCSE02):
        action = f"NCSE-02, ac = {site.ac / g:.3g} g, μ = {site.mu:g}"
    elif isinstance(site, EC8):
        action = f"EN 1998-1, ag = {site.ag / g:.3g} g, ground {site.ground}, q = {site.q or 1:g}"
    else:
        action = "Own spectrum"
    longest = ", ".join(f"{period:.3f}" for period in modes.periods[:3])
    natural = modes.natural.sum()
    found = f"{natural} modes, the longest of {longest} s"
    if ritz := len(modes) - natural:
        found += f", and {ritz} Ritz vectors"
    return f"{action}, profile {profile.name}. Mass {modes.total_mass:.0f} t. {found}."


def key_figures(modes: Modes, earthquake: Mapping[str, Response], floors: Mapping[str, SeismicFloors]) -> Table:
    columns = [
        Column("Direction"),
        Column("Period", "s", ".3f"),
        Column("Mass in the modes", "%", ".1f"),
        Column("Base shear", "kN", ".0f"),
        Column("Displacement", "mm", ".1f"),
    ]
    rows = []
    for direction, results in floors.items():
        axis = "xy".index(direction)
        angle = earthquake[direction].angle
        name = direction.upper()
        if angle:
            name += f" ({angle + 90 * axis:.1f}°)"
        period = sway_period(modes, axis, angle)
        mass_in_modes = mass_ratios(modes, angle)[:, axis].sum()
        shear = earthquake[direction].by_floor.base_shear[axis]
        rows.append((name, period, 100 * mass_in_modes, shear, 1e3 * results.displacement.max()))
    return Table(Note("Key figures"), columns, rows)
