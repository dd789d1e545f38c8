"""The engineer's own names: storeys, grid lines, labels, groups, piers and spandrels."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from .....errors import Note
from .....fem.anatomy.walls.pieces import piece_name
from .....fem.data import LEVEL_TOLERANCE
from .....fem.model.model import Model
from ..objects import Area, Joint, Link, Member, Objects

Part = Joint | Member | Area | Link
Parts = Mapping[Part, Sequence[int]]

KINDS = {Joint: "nodes", Member: "frames", Area: "shells", Link: "links"}
_LOWEST_STOREY = 1.5  # m


def add_storeys(objects: Objects, model: Model) -> None:
    z = model.coordinates[:, 2]
    levels = objects.levels if objects.etabs else _found_levels(objects, float(z.min()))
    built = [(name, top) for name, top in levels[1:] if np.abs(z - top).min() < LEVEL_TOLERANCE]
    for (_, bottom), (name, top) in pairwise([*levels[:1], *built]):
        model.add_storey(name, bottom, top)
    for line in dict.fromkeys(objects.grid_lines):
        model.add_grid_line(*line)


def _found_levels(objects: Objects, base: float) -> list[tuple[str, float]]:
    """SAP2000 has no storeys: they are where diaphragms, slabs or level beams meet what stands on the ground."""
    votes = Counter[float]()
    heads = set()
    for member in objects.members:
        low, high = sorted(joint.xyz[2] for joint in (member.i, member.j))
        plan = np.subtract(member.i.xyz[:2], member.j.xyz[:2])
        top = round(high, 5)
        is_level = high - low < LEVEL_TOLERANCE
        votes[top] += is_level
        is_upright = high - low > 3 * np.hypot(*plan)
        if is_upright:
            heads.add(top)
    for area in objects.areas:
        elevations = [joint.xyz[2] for joint in area.corners]
        rise = max(elevations) - min(elevations)
        top = round(max(elevations), 5)
        is_level = rise < LEVEL_TOLERANCE
        votes[top] += 4 * is_level
        if rise > _LOWEST_STOREY / 10:
            heads.add(top)
    for kind, _, joints in objects.constraints.values():
        if kind in ("diaphragm", "levels"):
            votes.update(round(joint.xyz[2], 5) for joint in joints * 10)

    kept = [base]
    for level, count in votes.most_common():
        is_floor = count > 0 and level in heads
        if is_floor and all(abs(level - z) > _LOWEST_STOREY for z in kept):
            kept.append(level)
    kept.sort()

    grids = {round(z, 3): name for name, z in objects.levels}
    names = [grids.get(round(z, 3)) for z in kept]
    named = all(names[1:]) and len(set(names)) == len(names)
    return [(str(names[number] if named else number), z) for number, z in enumerate(kept)]


def add_labels(objects: Objects, model: Model, parts: Parts) -> None:
    for part, ids in parts.items():
        model.name(part.label if objects.etabs else _quoted(part), **{KINDS[type(part)]: ids})
    for name, listed in objects.groups.items():
        _add_group(model, name, "", listed, parts)
    by_section: dict[str, list[Joint | Member | Area | Link]] = defaultdict(list)
    for member in objects.members:
        by_section[member.section].append(member)
    for area in objects.areas:
        by_section[area.plate.name if area.plate else ""].append(area)
    for name, listed in by_section.items():
        _add_group(model, f"{name} (section)" if name in objects.groups else name, "", listed, parts)
    _add_piers(objects, model, parts)


def _quoted(part: Part) -> Note:
    """So that a label is not taken for one of our ids."""
    if isinstance(part, Joint):
        return Note('joint "{label}"', label=part.label)
    if isinstance(part, Member):
        return Note('frame "{label}"', label=part.label)
    return (
        Note('area "{label}"', label=part.label) if isinstance(part, Area) else Note('link "{label}"', label=part.label)
    )


def _add_group(model: Model, name: str, kind: str, listed: Sequence[Part], parts: Parts) -> None:
    ids: dict[str, list[int]] = defaultdict(list)
    for part in listed:
        ids[KINDS[type(part)]] += parts.get(part, ())
    if any(ids.values()):
        model.add_group(name, kind, **ids)


def _add_piers(objects: Objects, model: Model, parts: Parts) -> None:
    """A pier's label is one piece on each storey. Spandrels that share a label but do not touch are numbered."""
    labelled: dict[tuple[str, str, str], list[Member | Area]] = defaultdict(list)
    every: list[Member | Area] = [*objects.members, *objects.areas]
    for part in every:
        if part.pier:
            labelled[part.pier].append(part)
    for (kind, label, storey), listed in labelled.items():
        pieces = _touching(listed) if kind == "spandrel" else [listed]
        for number, piece in enumerate(pieces, 1):
            piece_label = label if len(pieces) == 1 else f"{label}/{number}"
            name = piece_name(piece_label, storey)
            free_name = name if name not in model.groups else f"{kind} {name}"
            _add_group(model, free_name, kind, piece, parts)


def _touching(listed: list[Member | Area]) -> list[list[Member | Area]]:
    pieces, first = DisjointSet(range(len(listed))), dict[Joint, int]()
    for number, part in enumerate(listed):
        for joint in part.corners if isinstance(part, Area) else (part.i, part.j):
            pieces.merge(number, first.setdefault(joint, number))
    return [[listed[number] for number in sorted(piece)] for piece in pieces.subsets()]
