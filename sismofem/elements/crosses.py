"""Crossed pairs of one-way links, such as tension-only braces and the struts of an infill, in linear analyses.

One diagonal works at a time, with a force T. That is the sum of two states: T/2 and -T/2, which carry the shear and
are linear in the sway; and T/2 in both, which the bay's own frame balances. The matrices hold only the first, so a
pair has the stiffness of one diagonal whichever way it sways, and takes no gravity. solvers/linear/one_way.py adds
the second to the results.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import sparse

from .._types import Bools, Floats, Ints
from ..materials.laws.base import Law

_OFF_CENTRE = 0.02  # of their length, between the midpoints of a pair
_UNLIKE = 0.05  # between their lengths, and between their stiffnesses
_PARALLEL = 0.999  # cosine


@dataclass(frozen=True, eq=False)
class Crosses:
    links: Ints  # (pairs, 2)
    stiffness: Floats  # of one diagonal
    sense: Floats  # 1 if they work in tension, -1 in compression

    def __len__(self) -> int:
        return len(self.links)

    @classmethod
    def of(cls, laws: Sequence[Law], ends: Floats, eligible: Bools) -> "Crosses":
        """Among the ``eligible`` links, whose ``ends`` are (links, 2, 3), the like ones that cross at mid-length."""
        ids = np.array([n for n in np.flatnonzero(eligible).tolist() if laws[n].one_way], dtype=np.intp)
        if len(ids) < 2:
            return cls(np.zeros((0, 2), np.intp), np.zeros(0), np.zeros(0))
        at_rest = cache(_at_rest)
        stiffness, sense = np.array([at_rest(laws[n]) for n in ids]).T
        pairs = _crossing(ends[ids])
        is_alike = (sense[pairs].prod(axis=1) > 0) & _nearly_equal(stiffness[pairs])
        pairs = _each_link_once(pairs[is_alike])
        return cls(ids[pairs], stiffness[pairs].mean(axis=1), sense[pairs[:, 0]])

    def relief(self, count: int) -> sparse.csr_array:
        """(links, links): what to take from springs of half the stiffness, so that a pair resists only sway."""
        rows, columns = np.repeat(self.links, 2, axis=1).ravel(), np.tile(self.links, 2).ravel()
        return sparse.csr_array((np.repeat(self.stiffness / 4, 4), (rows, columns)), shape=(count, count))

    def self_stress(self, link_forces: Floats) -> Floats:
        """(k, links): what both diagonals gain over their linear ``link_forces`` when only one of them works."""
        gain = np.zeros(link_forces.shape)
        gain[:, self.links] = (self.sense * np.abs(link_forces[:, self.links]).mean(axis=2))[:, :, None]
        return gain


def _crossing(ends: Floats) -> Ints:
    """(pairs, 2): links of about one length, which meet at an angle at their middles."""
    from scipy.spatial import KDTree  # Slow to import, and few models need it.

    middle = ends.mean(axis=1)
    chord = ends[:, 1] - ends[:, 0]
    length = np.linalg.norm(chord, axis=1)
    near = KDTree(middle).query_pairs(_OFF_CENTRE * length.max(), output_type="ndarray")
    pairs = near[np.lexsort(near.T)]
    a, b = pairs.T
    apart = np.linalg.norm(middle[a] - middle[b], axis=1)
    is_centred = apart <= _OFF_CENTRE * length[a]
    alignment = np.abs(np.sum(chord[a] * chord[b], axis=1))
    is_at_an_angle = alignment < _PARALLEL * length[a] * length[b]
    return pairs[is_centred & is_at_an_angle & _nearly_equal(length[pairs])]


def _nearly_equal(pairs: Floats) -> Bools:
    return np.ptp(pairs, axis=1) <= _UNLIKE * pairs.mean(axis=1)


def _each_link_once(pairs: Ints) -> Ints:
    taken: set[int] = set()
    kept = []
    for pair in pairs.tolist():
        if taken.isdisjoint(pair):
            taken.update(pair)
            kept.append(pair)
    return np.array(kept, dtype=np.intp).reshape(-1, 2)


def _at_rest(law: Law) -> tuple[float, float]:
    """A one-way law's stiffness, and the sign of the force that it gives at once: 0 for an open gap."""
    return law.stiffness, float(np.sign(sum(law.drive([way * 1e-12]).force[0] for way in (1, -1))))
