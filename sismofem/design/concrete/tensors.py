"""The forces of a shell, on the axes of its slab or its wall."""

import numpy as np

from ..._types import Floats


def turning_a_tensor(turn: Floats) -> Floats:
    """(n, 3, 3): from xx, yy and xy to those on the axes that are the rows of ``turn``, (n, 2, 2)."""
    (a, b), (c, d) = turn.transpose(1, 2, 0)
    rows = [
        [a * a, b * b, 2 * a * b],
        [c * c, d * d, 2 * c * d],
        [a * c, b * d, a * d + b * c],
    ]
    return np.moveaxis(np.array(rows), -1, 0)
