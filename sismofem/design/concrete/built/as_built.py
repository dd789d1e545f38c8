"""``sf.concrete.as_built`` and its result."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from ...._checks import listing
from ...._table import Column, Table, Tabulated
from ...._types import Language
from ....errors import InputError, Note, warn
from ....fem.anatomy.actions import missing_weight
from ....fem.anatomy.declared import COUPLING_BEAM, PIER, SLAB, STAIRS
from ....fem.data import ModelData
from ....fem.model.model import Model
from ....fem.model.plot import ShowsModel
from ....fem.structure import Structure, freeze
from .cages import Cages, is_concrete
from .loading import GravityEffects
from .stretches import stretches_of
from .yield_zones import Built, build, cracked

MISSING_WEIGHT = Note("Missing weight")  # a load case


class AsBuilt(ShowsModel, Tabulated):
    """A building with its real bars, which any analysis takes in place of a model. ``as_built`` returns it.

    Attributes:
        model: A copy of the ``Model``, with the same ids.
        building: The ``Building`` that it was made from, if any.
        gravity: The loads that its nonlinear runs start from, as {case: factor}.
    """

    def __init__(
        self, model: Model, building: Any, gravity: dict[str, float], built: Sequence[Built], notes: Sequence[Note]
    ) -> None:
        self.model, self.building, self.gravity, self.warnings = model, building, gravity, tuple(notes)
        self._built = tuple(built)

    def tables(self) -> list[Table]:
        structure = self.model.freeze()
        columns = [Column("Member"), Column("Frames"), Column("Clear length", "m", ".2f"), Column("Zones")]
        columns += [Column("Compression", "kN", ".0f"), Column("EI about y", "kN·m²"), Column("EI about z", "kN·m²")]
        rows = []
        for n, built in enumerate(self._built):
            counts = len(built.member.frames), structure.members.length[n], len(built.member.zones)
            rows.append((structure.describe_member(n), *counts, built.compression, *built.rigidity))
        return [Table("Members that yield", columns, rows)]

    def _summary(self) -> list[Table]:
        return self.model.tables()

    def save(self, path: str | os.PathLike[str], language: Language = "en") -> None:
        """Write the model to a file, with its bars. ``Model.load`` reads the JSON back.

        Args:
            path: A .json file for the model, a .xlsx or .csv file for its tables, or a .vtu file for ParaView.
            language: That of the tables, "en" or "es".
        """
        self.model.save(path, language)


def as_built(model: Any, detailing: Any = None, *, gravity: str | Mapping[str, float] | None = None) -> AsBuilt:
    """Turn the concrete frames of a building into members that crack, yield, degrade and fail.

    Args:
        model: A ``Building``, a ``Model``, an imported model, or a ``Design``, which brings its own bars.
        detailing: One ``Detailing`` for all, a dict of them by group name or by frame ids, or a design. A function from
            a ``Section`` to its cage may stand for any one cage. Frames that get none have the bars of their SAP2000 or
            ETABS file, or else stay elastic.
        gravity: The loads under which the cracked stiffness is found, and from which every pushover, history and
            assessment starts: a case, a combination or {case: factor}. None means the loads that the mass stands for.

    Returns:
        An ``AsBuilt``.
    """
    real = _elastic(model)
    data = real._data
    cages = Cages(data, model if detailing is None else detailing)
    structure, supplied = _with_gravity(real, gravity)
    bending = _bending_frames(structure)
    reinforced = {frame for frame in bending if is_concrete(data.frames[frame]) and cages.has(frame)}
    _refuse_shapeless(data, reinforced)
    stretches = stretches_of(structure.anatomy, reinforced)
    if not stretches:
        raise InputError(
            "as_built finds no concrete frame to reinforce. Concrete has E from 3e6 to 8e7 kPa; shells stay elastic."
        )
    held = structure.anatomy.gravity.factors
    built = list(build(stretches, cages, GravityEffects(structure, held, stretches)))
    for each in built:
        real._add_member(each.member)
        for frame in each.member.frames:
            data.frames[frame] = cracked(data.frames[frame], each)

    notes = [warn(note) for note in (*cages.notes[:1], *_shell_notes(structure))]
    notes += _elastic_notes(data, [frame for frame in bending if frame not in reinforced])
    for note in notes:
        real.add_warning(note)
    for note in cages.doubts():
        real.add_doubt(note)
        notes.append(warn(note))
    return AsBuilt(real, _building(model), dict(held), built, [*notes, *supplied])


def _elastic(subject: Any) -> Model:
    """A copy without the members of an earlier call."""
    given = getattr(subject, "model", subject)
    model = Model()
    model._data = (given._data if isinstance(given, Model) else freeze(given).data).snapshot()
    model._data.members = []
    return model


def _with_gravity(model: Model, given: str | Mapping[str, float] | None) -> tuple[Structure, list[Note]]:
    """Record the gravity that was given. Without one, add any weight that the loads lack, if it is clear where."""
    structure = model.freeze()
    if given is not None:
        for case, factor in zip(structure.cases, structure.loads.factors(given).tolist(), strict=True):
            model._set_gravity(case, factor)
        return model.freeze(), []
    gravity = structure.anatomy.gravity
    weights = None if gravity.complete or model._data.gravity else missing_weight(structure, gravity)
    if weights is None:
        return structure, []
    for node in np.flatnonzero(weights).tolist():
        model.add_node_load(MISSING_WEIGHT, node, fz=-weights[node])
    model._set_action(MISSING_WEIGHT, "permanent")
    note = Note(
        "The mass weighs {missing:.0f} kN more than the gravity loads. That weight is added at its nodes, as the load "
        'case "Missing weight".',
        missing=weights.sum(),
    )
    model._data.notes.append(note)
    return model.freeze(), [note]


def _bending_frames(structure: Structure) -> list[int]:
    """All but those within a joint or a meshed wall, and those that have no forces."""
    spans = (span for member in structure.anatomy.members if not member.idle for span in member.spans)
    return sorted(frame for span in spans if not span.embedded for frame in span.frames)


def _refuse_shapeless(data: ModelData, frames: set[int]) -> None:
    for frame in sorted(frames):
        if not data.frames[frame].section.outline:
            raise InputError(
                f"as_built needs the shape of {data.name_of('frame', frame)}; make its section with "
                "Section.rectangle, circle or polygon, or leave it out by giving {group: Detailing}."
            )


def _building(subject: Any) -> Any:
    subject = getattr(subject, "building", subject)
    if not hasattr(subject, "node_at"):
        return None
    with suppress(InputError):  # One whose model was edited cannot be copied, nor changed any more.
        return subject.copy()
    return subject


def _shell_notes(structure: Structure) -> Iterator[Note]:
    roles = structure.anatomy.shell_roles
    if np.isin(roles, (PIER, COUPLING_BEAM)).any():
        yield Note(
            "Meshed walls stay elastic, with the frames along them, so they have no limit to their strength. "
            "Make a wall that may yield a frame."
        )
    if (structure.shells.bending[np.isin(roles, (SLAB, STAIRS))] > 0).any():
        yield Note(
            "Meshed slabs and stairs stay elastic, and go on bending beside a beam that has yielded, which overstates "
            "its strength. Use rigid floors, with the slab's bars in the beams."
        )


def _elastic_notes(data: ModelData, bare: list[int]) -> Iterator[Note]:
    if bare:
        names = dict.fromkeys(data.name_of("frame", frame) for frame in bare)
        yield Note("These stay elastic, having no Detailing or not being concrete: {frames}.", frames=listing(names, 4))
