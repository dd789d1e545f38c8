"""Opening a 30-storey ETABS tower of 3,022 members and 899 floors.

The peer cannot read that file, so its time is only that of taking the meshed model from the script that
``write_opensees`` gives. Only the total reaction under live load is compared: the tower's sway differs between the
two programs (docs/methods/importing.md). The file is another person's, so the case exists only
where the shared data is.
"""

import runpy
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import Any

import numpy as np

import sismofem as sf
from verification.row import SHARED

from ..harness import Case, Timed

TOWER = SHARED / "models" / "etabs" / "rc_tower_30storey.e2k"


def ours() -> Timed:
    start = perf_counter()
    opened = sf.read_model(TOWER)
    return Timed(perf_counter() - start, [sf.static(opened, "LIVE")["LIVE"].all_reactions[:, 2].sum(keepdims=True)])


def peer(ops: Any) -> Timed:
    with TemporaryDirectory() as folder:
        script = runpy.run_path(str(sf.write_opensees(sf.read_model(TOWER), Path(folder) / "tower.py")))
    script["build"].__globals__["ops"] = ops
    start = perf_counter()
    script["build"]("linear")
    seconds = perf_counter() - start
    script["static"]("LIVE")
    return Timed(seconds, [np.array([sum(ops.nodeReaction(node, 3) for node in script["SUPPORTS"])])])


CASES = [Case("Opening: a 30-storey ETABS tower; the peer only loads it, meshed", ours, peer, 1e-3)] * TOWER.is_file()
