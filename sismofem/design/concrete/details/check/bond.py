"""The bond of a bar, with the terms of its formulas."""

from typing import Any

from .....codes.en1992 import anchorage


def lap(diameter: Any, stress: Any, fctd: Any, good: Any, share: float = 1.0) -> tuple[Any, dict[str, Any]]:
    """l0, where this ``share`` of the bars is lapped at one section."""
    fbd = anchorage.bond_strength(fctd, good, diameter)
    terms = {"Ø": diameter, "σsd": stress, "fbd": fbd, "α6": anchorage.lap_factor(share)}
    return anchorage.lap_length(diameter, stress, fbd, share), terms


def anchored(diameter: Any, stress: Any, fctd: Any, good: Any) -> tuple[Any, dict[str, Any]]:
    """lbd."""
    fbd = anchorage.bond_strength(fctd, good, diameter)
    return anchorage.anchorage_length(diameter, stress, fbd), {"Ø": diameter, "σsd": stress, "fbd": fbd}


def u_bend(diameter: Any) -> tuple[Any, dict[str, Any]]:
    """The width of the tightest U that a bar can be bent into."""
    mandrel = anchorage.mandrel_diameter(diameter)
    return mandrel + 2 * diameter, {"Øm": mandrel, "Ø": diameter}
