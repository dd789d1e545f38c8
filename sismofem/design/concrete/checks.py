"""One pattern of bars tried on every column and frame wall, for every ultimate combination.

It takes any outline. The design's checker judges the strength and the amount of steel; see patterned.py.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np

from ..._checks import choice, instance, listing, positive
from ..._table import Column, Table, Tabulated
from ..._types import Bools, Floats, Ints
from ...errors import InputError, Note, warn
from ...fem.anatomy.declared import COLUMN, PIER
from ...fem.anatomy.labels import marked
from ...fem.results.states import States
from ...fem.structure import Structure
from ...materials.section import Section
from ...seismic.result import SeismicAnalysis
from ..basis.job import Forces
from .frames.demands.stations import SHEARS, StationForces, load_marks
from .patterned import Outcome, Patterned
from .reinforcement import Reinforcement

_STATIONS = 21  # along a frame that is loaded between its ends. They miss at most 0.25 % of a parabola.


@dataclass(frozen=True, eq=False, repr=False)
class ColumnChecks(Tabulated):
    """The result of ``check_columns``. Each array has a row for each of ``frames``.

    Attributes:
        frames: The ids of the frames that were checked.
        met: Whether each passes.
        failing: The ids of those that do not.
        causes: The first reason for which each fails, or None.
        capacity_factor: The least in bending with axial force. Under 1 fails.
        governing: The combination that gives it.
        shear: The largest shear force, in kN.
        links: (frames, 2): the stirrups needed along y and z, in m²/m. They are infinite where the concrete crushes.
        steel_ratio: The area of the bars over that of the section.
        steel_limits: (frames, 2): the least and the most ratio allowed.
        free_length: (frames, 2): for bending about y and z, in m.
        profile: The title of the national values that were used.
    """

    structure: Structure
    frames: Ints
    capacity_factor: Floats
    governing: tuple[str, ...]
    shear: Floats
    links: Floats
    met: Bools
    warnings: tuple[Note, ...]
    steel_ratio: Floats
    steel_limits: Floats
    free_length: Floats
    causes: tuple[Note | None, ...]
    profile: Note | None = None

    @property
    def failing(self) -> Ints:
        return self.frames[~self.met]

    def _table(self, shown: Ints, left_out: Collection[str] = ()) -> Table:
        x, y, z = self.structure.coordinates[self.structure.frames.nodes[self.frames]].mean(axis=1).T
        names = self.structure.data.names.get("frame", {})
        values = {
            Column("Frame"): self.frames,
            Column("X", "m", ".2f"): x,
            Column("Y", "m", ".2f"): y,
            Column("Z", "m", ".2f"): z,
            Column("Capacity factor", "", ".2f"): self.capacity_factor,
            Column("Combination"): self.governing,
            Column("Shear", "kN", ".0f"): self.shear,
            Column("Shear links", "cm²/m", ".1f"): 1e4 * self.links.max(axis=1),
            Column("Steel", "%", ".2f"): 100 * self.steel_ratio,
            Column("Least steel", "%", ".2f"): 100 * self.steel_limits[:, 0],
            Column("Name"): [names.get(frame) for frame in self.frames.tolist()],
            Column("Fails in"): self.causes,
            Column("Met"): self.met,
        }
        kept = [column for column in values if column.name not in left_out]
        rows = list(zip(*(values[column] for column in kept), strict=True))
        notes = [
            Note("{failing} of {count} members fail.", failing=len(self.failing), count=len(self.frames)),
            Note("Checked: bending with axial force, slenderness, shear, and the least and most steel."),
            Note(
                "Not checked: capacity design, confinement, the ductile limit on axial force, detailing, and torsion "
                "in walls and in outlines that are not rectangles or circles."
            ),
        ]
        if self.profile:
            notes.append(Note("The national values are {profile}.", profile=self.profile))
        return Table("Columns and walls, EN 1992-1-1", kept, (rows[n] for n in shown), notes)

    def _summary(self) -> list[Table]:
        named = set(self.frames.tolist()) <= self.structure.data.names.get("frame", {}).keys()
        left_out = ["Least steel", *(("X", "Y", "Z") if named else ("Name",))]
        worst_first = np.lexsort((self.capacity_factor, self.met))
        return [self._table(worst_first[:15], left_out)]

    def tables(self) -> list[Table]:
        return [self._table(np.arange(len(self.frames)))]


def check_columns(
    analysis: SeismicAnalysis,
    reinforcement: Reinforcement | Mapping[str, Reinforcement],
    effective_length: float = 1.0,
    seismic_factors: tuple[float, float] | None = None,
) -> ColumnChecks:
    """Check one pattern of bars in the columns and the frame walls, of any outline.

    It is a quick check, without capacity design or confinement. A seismic peak has no sign, so N, My and Mz are paired
    with all eight signs.

    Args:
        analysis: The result of ``seismic_analysis``.
        reinforcement: One ``Reinforcement`` for all, or a dict of them by the name of a group.
        effective_length: A factor on the free length. Raise it for a frame that sways, or analyse with
            ``p_delta=True``.
        seismic_factors: The partial factors (γc, γs) in an earthquake. None means those of the profile.

    Returns:
        A ``ColumnChecks``.
    """
    structure = instance("check_columns: analysis", analysis, SeismicAnalysis).structure
    if seismic_factors is None:
        seismic_factors = analysis.profile.seismic_factors
    patterns, notes = _patterns(structure, reinforcement)
    frames = np.array(list(patterns))
    free = _free_lengths(structure)[frames]
    lengths = positive("effective_length", effective_length) * free
    is_wall = structure.anatomy.frame_roles[frames] == PIER
    is_bent = _is_loaded_across(structure)
    alike: dict[tuple[Section, Reinforcement, bool, bool], list[int]] = defaultdict(list)
    for place, (frame, pattern) in enumerate(patterns.items()):
        alike[structure.data.frames[frame].section, pattern, bool(is_wall[place]), bool(is_bent[frame])].append(place)

    combinations = Forces(analysis)
    shear = np.zeros(len(frames))
    outcomes = []
    for (shape, pattern, are_walls, are_bent), places in alike.items():
        loading = _forces_along(combinations, structure, frames[places], are_bent)
        shear[places] = loading.size(SHEARS).max(axis=(0, 2, 3))
        members = Patterned(analysis, combinations, shape, pattern, are_walls, seismic_factors)
        outcomes.append(members.check(loading, lengths[places]))

    as_listed = np.argsort(np.concatenate(list(alike.values())))
    found = Outcome(*(np.concatenate(values)[as_listed] for values in zip(*outcomes, strict=True)))
    return ColumnChecks(
        structure=structure,
        frames=frames,
        capacity_factor=found.capacity_factor,
        governing=tuple(found.governing),
        shear=shear,
        links=found.links,
        met=np.array([cause is None for cause in found.cause]),
        warnings=notes,
        steel_ratio=found.steel_ratio,
        steel_limits=found.steel_limits,
        free_length=free,
        causes=tuple(found.cause),
        profile=analysis.profile.title,
    )


def _is_loaded_across(structure: Structure) -> Bools:
    """By frame: a load bends it between its ends, as wind or soil may."""
    loads = structure.loads.members
    vectors = np.hstack([loads.first, loads.last]).reshape(-1, 4, 3)
    local = vectors @ structure.frames.axes[loads.frame].mT
    is_across = np.abs(local[..., 1:]).max(axis=(1, 2)) > 1e-6
    return marked(len(structure.frames), loads.frame[is_across])


def _forces_along(combinations: Forces, structure: Structure, frames: Ints, are_bent: bool) -> StationForces:
    """At both ends, and also between them if the frames ``are_bent`` there."""
    fractions = _fractions(structure, frames) if are_bent else np.tile([0.0, 1.0], (len(frames), 1))

    def at_stations(states: States) -> Floats:
        if not are_bent:
            return states.end_forces[:, frames]
        return np.stack([states.frame_forces(at, frames) for at in fractions.T], axis=2)

    signed, peak = combinations.evaluate(at_stations)
    x = structure.frames.length[frames, None] * fractions
    return StationForces(x, signed, peak, gravity=signed[combinations.seismic.argmax()])


def _fractions(structure: Structure, frames: Ints) -> Floats:
    """(frames, stations), in order: even steps, and both sides of each point load."""
    marks = load_marks(structure)
    at_loads = [np.divide(marks.get(frame, []), structure.frames.length[frame]) for frame in frames.tolist()]
    fractions = np.ones((len(frames), _STATIONS + max(map(len, at_loads))))
    fractions[:, :_STATIONS] = np.linspace(0, 1, _STATIONS)
    for row, own in zip(fractions, at_loads, strict=True):
        row[_STATIONS : _STATIONS + len(own)] = own
    return np.sort(np.clip(fractions, 0, 1), axis=1)


def _free_lengths(structure: Structure) -> Floats:
    """(all frames, 2), about each one's own y and z."""
    anatomy = structure.anatomy
    lengths = structure.frames.length[:, None].repeat(2, axis=1)
    for member in anatomy.members:
        for span in member.spans:
            frames = list(span.frames)
            lengths[frames] = span.buckling_lengths @ np.abs(anatomy.lines.oriented.turn[frames])
    return lengths


def _patterns(
    structure: Structure, given: Reinforcement | Mapping[str, Reinforcement]
) -> tuple[dict[int, Reinforcement], tuple[Note, ...]]:
    """By frame, with a warning of the columns and walls that get none."""
    anatomy = structure.anatomy
    upright = np.flatnonzero(np.isin(anatomy.frame_roles, (COLUMN, PIER))).tolist()
    patterns: dict[int, Reinforcement] = {}
    if isinstance(given, Mapping):
        for name, pattern in given.items():
            patterns.update(dict.fromkeys(structure.groups[choice("group", name, structure.groups)].frames, pattern))
    else:
        patterns = dict.fromkeys(upright, given)
    if not patterns:
        raise InputError("check_columns: there are no vertical frames to check; meshed walls are not checked.")
    for pattern in patterns.values():
        instance("reinforcement", pattern, Reinforcement)

    left_frames = set(upright) - patterns.keys()
    left_shells = set(np.flatnonzero(anatomy.shell_roles == PIER).tolist())
    left = []
    for name, group in structure.groups.items():
        # The first group that holds them names them, since later ones are its storeys and piers.
        if not (left_frames.isdisjoint(group.frames) and left_shells.isdisjoint(group.shells)) and group.kind:
            left.append(name)
            left_frames -= set(group.frames)
            left_shells -= set(group.shells)
    notes = (warn(Note("These columns or walls are not checked: {names}.", names=listing(left))),) if left else ()
    return patterns, notes
