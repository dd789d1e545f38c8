"""EN 1992-1-1, 6.5: the struts and ties of a deep beam."""

from typing import Any

import numpy as np

from .shear import softening


def deep_lever_arm(span: Any, depth: Any) -> Any:
    """Between the tie and the crown of the arch: 0.2·(l + 2·h), at most 0.6·l and 0.8·h, as the CEB recommends."""
    return np.minimum(np.minimum(0.2 * (span + 2 * depth), 0.6 * span), 0.8 * depth)


def tie_band(span: Any, depth: Any) -> Any:
    """The height over which the bars of that tie are spread: 0.2·h, and at most 0.2·l."""
    return 0.2 * np.minimum(span, depth)


def bearing_strength(fck: Any, fcd: Any) -> Any:
    """(6.61) and (6.57N): σRd,max = 0.85·(1 − fck/250 MPa)·fcd, at a node that anchors ties in one direction."""
    return 0.85 * softening(fck) * fcd


def splitting_force(F: Any, a: float, b: float, h: float) -> Any:
    """T across a force F that spreads from a breadth a into a wall b wide, over a height h = H/2.

    (6.58): T = F·(b − a)/(4·b) where b ≤ h. (6.59): T = F·(1 − 0.7·a/h)/4 in a wider wall.
    """
    spreading = 1 - a / b if b <= h else 1 - 0.7 * a / h
    return F * max(spreading, 0.0) / 4
