"""What became of the concrete members in a nonlinear run."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, reduce

import numpy as np
from numpy.typing import NDArray

from ...._checks import identifier, listing
from ...._table import Column, Table, Tabulated
from ...._types import Bools, Floats, Ints
from ....errors import InputError, Note
from ....fem.structure import Structure
from .layout import COLLAPSED, FAILED, MODES, STATES, YIELDED

ROTATIONS, FORCES, THRUSTS = slice(0, 2), slice(2, 7), slice(7, None)  # of what ``MemberEnds.read`` gives
_MARGINAL = 0.8  # A strength in shear is known to about a fifth.
_WORDS = {
    "intact": Note("intact"),
    "cracked": Note("cracked"),
    "yielded": Note("yielded"),
    "spalled": Note("spalled"),
    "failed": Note("failed"),
    "collapsed": Note("collapsed"),
    "": None,
    "flexure": Note("flexure"),
    "lap": Note("lap"),
    "flexure-shear": Note("flexure-shear"),
    "shear": Note("shear"),
    "axial": Note("axial"),
}


def _is_marginal(shear_ratios: Floats, yield_ratios: Floats) -> Bools:
    """Whether each member came close to failing in shear, or failed in shear when its bars were close to yielding."""
    sheared = shear_ratios >= 1
    return np.where(sheared, yield_ratios, shear_ratios) >= _MARGINAL


class MemberResults(Tabulated):
    """The forces and the damage of concrete members in a nonlinear run, in the axes of the frame at each end.

    Attributes:
        names, frames: Each member's name, and the ids of its frames.
        lengths: (members,): between the faces of the joints, in m.
        chord_rotations: (steps, members, 2 ends, 2): about y and z, of the joint's face against the line between the
            two faces, in rad.
        forces: (steps, members, 2 ends, 5): N, Vy, Vz, My and Mz at the faces, in kN and kN·m. N is positive in
            tension, and zero in a beam.
        peak_chord_rotations, peak_forces: The largest sizes of those, without the axis of steps.
        STATES: The names of the states: "intact", "cracked", "yielded", "spalled", "failed" and "collapsed".
        states: (steps, members, 2 ends): positions in ``STATES``.
        peak_states: (members, 2 ends): the worst that each end reached.
        span_states: (members,): the worst between the ends.
        reached: (members, 2 ends, states): the first step in each state, or infinity.
        failure_modes: (members, 2 ends): "flexure", "lap", "flexure-shear", "shear", "axial", or "" if it did not fail.
        shear_ratios: (members,): the peak of the shear over the strength in shear. It is 1 once the member has failed
            in shear.
        squash_ratios: (members,): the peak compression over Ac·fc + As·fy. A run warns past 1.
        marginal: (members,): whether the mode of failure could be another, within the error of the strength in shear.
    """

    STATES = STATES

    def __init__(
        self,
        structure: Structure,
        zones: np.ndarray,
        reached: Floats,
        steps: int,
        batches: Callable[[], Iterable[Floats]],
        notes: Iterable[Note] = (),
    ) -> None:
        """``reached`` (zones, states) are step numbers. ``batches`` yields what ``MemberEnds.read`` gives."""
        members = structure.members
        self.structure, self._steps, self._batches = structure, steps, batches
        self.names = tuple(map(structure.describe_member, range(len(members))))
        self.frames = tuple(record.frames for record in members.records)
        self.lengths: Floats = members.length  # between the faces of the joints
        self.reached: Floats = reached[members.ends]  # (members, 2, states): the first step in each, or infinity
        self.peak_states: Ints = zones["state"][members.ends]
        self.failure_modes: NDArray[np.str_] = np.array(MODES)[zones["mode"][members.ends]]  # "" if it did not fail
        first_ends = zones[members.ends[:, 0]]
        self.shear_ratios: Floats = first_ends["shear_ratio"]  # the peak of shear over strength; 1 once it has failed
        self.marginal: Bools = _is_marginal(self.shear_ratios, first_ends["yield_ratio"])
        within = np.ones(len(zones), dtype=bool)
        within[members.ends] = False
        self.span_states: Ints = np.zeros(len(members), dtype=np.intp)  # of the worst zone between the ends
        np.maximum.at(self.span_states, members.member[within], zones["state"][within])
        self.span_failures: Floats = np.full(len(members), np.inf)  # the first step in which such a zone failed
        np.minimum.at(self.span_failures, members.member[within], reached[within, FAILED])
        self.squash_ratios: Floats = np.zeros(len(members))  # the peak compression over Ac·fc + As·fy
        np.maximum.at(self.squash_ratios, members.member, zones["compression"] / zones["crushing_load"])
        self.warnings = (*notes, *self.crushing_notes(), *self._collapse_notes())

    def __len__(self) -> int:
        return len(self.names)

    def of_frame(self, frame: int) -> int:
        """Return the row of the member that a frame is part of.

        Args:
            frame: The frame's id.
        """
        frame = identifier("frame", frame, len(self.structure.frames))
        for member, frames in enumerate(self.frames):
            if frame in frames:
                return member
        raise InputError(f"{self.structure.name_of('frame', frame)} is elastic: as_built made no member of it.")

    def batches(self) -> Iterator[tuple[Floats, Floats]]:
        """``chord_rotations`` and ``forces``, some steps at a time, for a history too long to hold them all."""
        return ((batch[..., ROTATIONS], batch[..., FORCES]) for batch in self._batches())

    def readings(self) -> Iterable[Floats]:
        """The same in one array, with the thrusts of any infills."""
        return self._batches()

    @cached_property
    def _series(self) -> Floats:
        return np.concatenate(list(self._batches()))

    @cached_property
    def _peaks(self) -> Floats:
        return reduce(np.maximum, (np.abs(batch).max(axis=0) for batch in self._batches()))

    @property
    def chord_rotations(self) -> Floats:
        """(steps, members, 2, 2): about y and z, of the joint's face against the line between the two faces."""
        return self._series[..., ROTATIONS]

    @property
    def forces(self) -> Floats:
        """(steps, members, 2, 5): N, Vy, Vz, My, Mz at the faces. N is tension, and zero in a beam."""
        return self._series[..., FORCES]

    @property
    def states(self) -> Ints:
        """(steps, members, 2)."""
        return (self.reached[:, :, 1:] <= np.arange(self._steps)[:, None, None, None]).sum(axis=3)

    @property
    def peak_chord_rotations(self) -> Floats:
        """(members, 2, 2), without sign."""
        return self._peaks[..., ROTATIONS]

    @property
    def peak_forces(self) -> Floats:
        """(members, 2, 5), without sign."""
        return self._peaks[..., FORCES]

    def _worst(self) -> Ints:
        return np.maximum(self.peak_states.max(axis=1), self.span_states)

    def crushing_notes(self) -> tuple[Note, ...]:
        """A zone's concrete is confined by the joint beside it, so the run itself may not show this failure."""
        crushed = np.flatnonzero(self.squash_ratios > 1)
        note = Note(
            "Members bear up to {ratio:.2f} times their squash load, Ac·fc + As·fy: {members}. Count them as failed, "
            "though the model lets them carry it.",
            ratio=self.squash_ratios.max(),
            members=listing(dict.fromkeys(self.names[member] for member in crushed), 4),
        )
        return (note,) if len(crushed) else ()

    def _collapse_notes(self) -> tuple[Note, ...]:
        lost = np.flatnonzero(self._worst() == COLLAPSED)
        note = Note(
            "Members have collapsed: {members}. The model still lets them carry their load, which real ones would not.",
            members=listing(dict.fromkeys(self.names[member] for member in lost), 4),
        )
        return (note,) if len(lost) else ()

    def _summary(self) -> list[Table]:
        counts = np.bincount(self._worst(), minlength=len(STATES))
        rows = [(_WORDS[name], count) for name, count in zip(STATES, counts, strict=True) if count]
        return [Table("Members by their worst damage", [Column("Damage"), Column("Count")], rows)]

    def tables(self) -> list[Table]:
        """The ends that yielded or failed, the worst first."""
        turned = 100 * np.linalg.norm(self.peak_chord_rotations, axis=2)
        order = np.lexsort((-turned.ravel(), self.reached[:, :, FAILED].ravel(), -self.peak_states.ravel()))
        columns = [Column("Member"), Column("End"), Column("Damage"), Column("Failure")]
        columns += [Column(name, "%", ".2f") for name in ("Chord rotation about y", "Chord rotation about z")]
        columns += [Column(name, "kN", ".1f") for name in ("N", "Vy", "Vz")]
        columns += [Column(name, "kN·m", ".1f") for name in ("My", "Mz")]
        rows = [
            (
                self.names[m],
                end + 1,
                _WORDS[STATES[self.peak_states[m, end]]],
                _WORDS[self.failure_modes[m, end]],
                *100 * self.peak_chord_rotations[m, end],
                *self.peak_forces[m, end],
            )
            for m, end in zip(*np.divmod(order, 2), strict=True)
            if self.peak_states[m, end] >= YIELDED
        ]
        return [*self._summary(), Table("Peaks at the ends that yielded", columns, rows), *self._marginal_table()]

    def _marginal_table(self) -> list[Table]:
        columns = [Column("Member"), Column("Damage"), Column("Shear over strength", "", ".2f")]
        worst = self._worst()
        rows = [
            (self.names[member], _WORDS[STATES[worst[member]]], self.shear_ratios[member])
            for member in np.flatnonzero(self.marginal)
        ]
        return [Table("Members whose mode of failure is marginal", columns, rows)] if rows else []
