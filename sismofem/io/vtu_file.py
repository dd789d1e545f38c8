"""Packs a grid into a .vtu file. It imports nothing of the model, so that a second process can do it."""

from pathlib import Path
from typing import Any

from .._atomic import atomic_path

Fields = dict[str, Any]


def write_vtu(path: Path, points: Any, cells: Any, point_data: Fields, cell_data: Fields, compressed: bool) -> None:
    import meshio  # It is slow to import.

    mesh = meshio.Mesh(points, cells, point_data=point_data, cell_data=cell_data)
    with atomic_path(path) as scratch:
        meshio.write(scratch, mesh, "vtu", compression="zlib" if compressed else None)
