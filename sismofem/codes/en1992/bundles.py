"""EN 1992-1-1, 8.9: bundled bars. The rules on gaps, cover, anchorage and laps then hold for a notional bar."""

from typing import Any

import numpy as np


def equivalent_diameter(first: Any, second: Any) -> Any:
    """(8.14): Øn = Ø·√nb, of the bar that has the area of both."""
    return np.hypot(first, second)


def may_be_bundled(first: Any, second: Any) -> Any:
    """8.9.1(1): their diameters are within a ratio of 1.7."""
    return np.maximum(first, second) <= 1.7 * np.minimum(first, second)
