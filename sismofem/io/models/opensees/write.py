"""Writing a model as an OpenSeesPy script, so that another program can check ours."""

import os
from pathlib import Path
from typing import Any

import numpy as np

from ...._atomic import atomic_path
from ...._types import Floats
from ....elements.panel import Panels
from ....elements.spring import Springs
from ....errors import InputError, Note, warn
from ....fem.structure import Structure, freeze
from ...text.files import PathLike
from .frames import span_loads, write_frames
from .laws import Laws
from .parts import hold_idle, write_constraints, write_links, write_shells, write_springs
from .script import Script

_TEMPLATE = Path(__file__).with_name("template.txt")


def write_opensees(model: Any, path: PathLike) -> Path:
    """Write a model as a script for OpenSeesPy, which prints the periods and each load case's reactions.

    What the script cannot hold is refused or warned of.

    Args:
        model: A ``Model``, or anything that has one, such as a ``Building``.
        path: The .py file to write.

    Returns:
        The path of the file.
    """
    if not isinstance(path, str | os.PathLike) or Path(path).suffix.lower() != ".py":
        raise InputError(f"Cannot write {path}: the script's name must end in .py.")
    structure = freeze(model)
    _refuse_what_is_lacking(structure)
    script = Script(structure)
    _write_model(script)
    if structure.data.mass != "lumped":
        script.warnings.append(Note("The script has lumped mass, where the model has consistent mass."))
    if getattr(model, "p_delta", None):
        script.warnings.append(Note("The script is of first order: it leaves out the file's P-delta."))
    notes = list(dict.fromkeys(script.warnings))
    # One pass, and every text of the user's as a literal, so that no name can become code.
    text = _TEMPLATE.read_text(encoding="utf-8").format(
        title=repr(structure.data.title),
        warnings="".join(f"\n    {str(note)!r}," for note in notes),
        model="\n".join(f"    {line}".rstrip() for line in script.lines),
        supports=[node + 1 for node in structure.data.supports] + list(script.grounds.values()),
        nodes=len(structure.coordinates),
        cases=_cases(script),
        combinations="".join(f"\n    {str(n)!r}: {dict(f)!r}," for n, f in structure.data.combinations.items()),
    )
    with atomic_path(path) as scratch:
        scratch.write_text(text, encoding="utf-8")
    for note in notes:
        warn(note)
    return Path(os.path.expanduser(path))  # noqa: PTH111  (as atomic_path does)


def _refuse_what_is_lacking(structure: Structure) -> None:
    data = structure.data
    if data.rigid_braces:
        raise InputError(
            "OpenSees has no constraint like a rigid brace. Model those bays with stiff diagonals instead."
        )
    if data.members:
        raise InputError("OpenSees has no element like our yielding members. Write the model from before as_built.")
    for kind in structure.kinds:
        if len(kind) and not isinstance(kind, Springs | Panels):
            raise InputError(f"OpenSees has no element like a {kind.noun}. Leave those out of the model to write it.")


def _write_model(script: Script) -> None:
    structure, laws = script.structure, Laws(script)
    script.title("Nodes, supports and masses")
    for node, point in enumerate(script.points):
        script.call("node", node + 1, *point)
    for node in script.data.supports:
        script.call("fix", node + 1, *structure.fixed[node].astype(int))
    for node in np.flatnonzero(structure.nodal_mass.any(axis=1)).tolist():
        script.call("mass", node + 1, *structure.nodal_mass[node])
    script.title("Frames, with their rigid ends, releases and hinges")
    write_frames(script, laws)
    script.title("Shells")
    write_shells(script)
    script.title("Links")
    write_links(script, laws)
    script.title("Springs and diaphragm links")
    write_springs(script)
    script.title("Diaphragms, rigid links and ties")
    write_constraints(script)
    script.title("Springs on directions that nothing stiffens or loads")
    hold_idle(script)


def _rows(values: Floats) -> str:
    """By tag, those that are not zero."""
    rows = (f"\n            {n + 1}: {values[n].tolist()}," for n in np.flatnonzero(values.any(axis=1)))
    return "{" + "".join(rows) + "\n        }" if values.any() else "{}"


def _cases(script: Script) -> str:
    structure, cases = script.structure, []
    on_frames, on_nodes = span_loads(script)
    on_nodes += structure.loads._on_nodes()
    moved = structure.loads.imposed[:, : structure.fixed.size].reshape(on_nodes.shape) * structure.fixed
    for number, name in enumerate(structure.cases):
        parts = {"nodes": on_nodes, "frames": on_frames, "displacements": moved}
        body = "".join(f'\n        "{key}": {_rows(values[number])},' for key, values in parts.items())
        cases.append(f"\n    {str(name)!r}: {{{body}\n    }},")
    return "".join(cases)
