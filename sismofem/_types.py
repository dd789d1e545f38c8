"""Type aliases and the names of the degrees of freedom."""

from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]
Language = Literal["en", "es"]

DOFS = ("ux", "uy", "uz", "rx", "ry", "rz")
