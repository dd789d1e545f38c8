"""What a history keeps. A short run keeps its one block; a long one keeps chosen outputs, and runs again for more."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from scipy import sparse

from ..._checks import identifier
from ..._types import Floats, Ints
from ...fem.results.by_floor import COLUMN_DRIFT, CUTS, DRIFT, GROUND_SHEAR, MOTION, StoreyQuantity
from ...fem.results.states import States
from .newmark import ENERGY
from .probes import PeakProbe, Probe, displaced, gauge_probe, member_probe
from .stepper import BUDGET, Block, Stepper

_SAMPLE_BYTES = {"node": 288, "link": 32}  # twice what ``read`` returns, to leave room for a working copy
_MOST_MEMBER_SAMPLES = 1_200_000  # members times samples that are kept: 134 MB
_STOREY_SERIES = {"motion": MOTION, "drift": DRIFT, "cuts": CUTS, "ground shear": GROUND_SHEAR, "acceleration": None}


class Recording:
    def __init__(
        self,
        stepper: Stepper,
        start: Floats,
        held: Floats,
        released: Floats,
        nodes: Iterable[int],
        links: Iterable[int],
        carried: Floats,
    ) -> None:
        """``start`` is the displacement at time zero, under the factors ``held`` and ``released`` of the cases.

        ``carried`` is then the shear from the loads along concrete members.
        """
        self._carried = carried
        self.stepper, self.start, self.held, self._first_factors = stepper, start, held, held + released
        self.structure = structure = stepper.links.system.structure
        self._counts = {"node": len(structure.coordinates), "link": len(structure.links)}
        asked = {"node": nodes, "link": links}
        chosen = {kind: [identifier(kind, n, self._counts[kind]) for n in ids] for kind, ids in asked.items()}
        self.end = stepper.start()  # The first pass advances it to the last sample.
        self._kept: dict[Any, Floats] = {}  # from the first pass
        self._pages: dict[str, tuple[int, Floats]] = {}  # the last nodes and links fetched: first id, and values
        self._block: Block | None = None
        self._columns: PeakProbe | None = None
        samples = len(stepper.excitation.series)
        if samples <= stepper.block_size:
            (self._block,) = stepper.blocks(self.end)
            self.energy = _energies(self._block)
        else:
            probes: dict[Any, Probe] = {"energy": _energies}
            probes |= {name: self._storey_probe(name) for name in _STOREY_SERIES}
            if stepper.space.shapes is None:  # In modes, a second pass costs less than reading every column.
                self._columns = probes["columns"] = self._column_probe()
            if 0 < samples * len(structure.members) <= _MOST_MEMBER_SAMPLES:
                probes["members"] = member_probe(stepper, start, carried)
            probes |= {(kind, n): self._probe(kind, np.array([n])) for kind, ids in chosen.items() for n in ids}
            self._kept = dict(zip(probes, _collect(stepper.blocks(self.end), probes.values(), samples), strict=True))
            self.energy = self._kept.pop("energy")
        self.samples = len(self.energy)

    def blocks(self) -> Iterable[Block]:
        return self.stepper.blocks(self.stepper.start()) if self._block is None else [self._block]

    def member_batches(self) -> Iterable[Floats]:
        if "members" in self._kept:
            return [self._kept["members"]]
        return map(member_probe(self.stepper, self.start, self._carried), self.blocks())

    def last_displacement(self) -> Floats:
        """(all DOFs,) at the last sample."""
        return self.start + self.stepper.space.expand(self.end.motion.x[None])[0]

    def storey_series(self, name: str) -> Floats:
        """(samples, places, width) of one of _STOREY_SERIES. The floors' acceleration is relative to the ground."""
        if name not in self._kept:
            (self._kept[name],) = _collect(self.blocks(), [self._storey_probe(name)], self.samples)
        return self._kept[name]

    def storey_peaks(self, quantity: StoreyQuantity) -> Floats:
        """(places, width), without sign."""
        if quantity is COLUMN_DRIFT:
            if self._columns is None:
                _collect(self.blocks(), [columns := self._column_probe()], self.samples)
                self._columns = columns
            return self._columns.peaks.reshape(-1, 2).copy()
        for name in (name for name, kept in _STOREY_SERIES.items() if kept is quantity):
            return np.abs(self.storey_series(name)).max(axis=0)
        return np.abs(self.gauged(quantity)).max(axis=0)

    def gauged(self, quantity: StoreyQuantity) -> Floats:
        """(samples, places, width), from a pass of its own."""
        return _collect(self.blocks(), [self._gauge_probe(quantity)], self.samples)[0]

    def read(self, kind: str, number: Any) -> Floats:
        """(samples, 3, 6) for a node's displacement, velocity and acceleration; (samples, 2) for a link."""
        number = identifier(kind, number, self._counts[kind])
        if (kind, number) in self._kept:
            return self._kept[kind, number][:, 0].copy()
        first, page = self._pages.get(kind, (0, np.zeros((0, 0))))
        if not first <= number < first + page.shape[1]:
            # A second pass also fetches the neighbours, so that a loop over nodes or links needs few passes.
            size = 1 if self._block is not None else max(1, BUDGET // (self.samples * _SAMPLE_BYTES[kind]))
            first = number - number % size
            probe = self._probe(kind, np.arange(first, min(first + size, self._counts[kind])))
            page = _collect(self.blocks(), [probe], self.samples)[0] if self._block is None else probe(self._block)
            self._pages[kind] = first, page
        return page[:, number - first].copy(order="K")

    def _probe(self, kind: str, ids: Ints) -> Probe:
        return self._node_probe(ids) if kind == "node" else self._link_probe(ids)

    def _node_probe(self, ids: Ints) -> Probe:
        dofs = (6 * ids[:, None] + np.arange(6)).ravel()
        pick = sparse.csr_array((np.ones(len(dofs)), dofs, np.arange(len(dofs) + 1)), (len(dofs), len(self.start)))
        observer, start = self.stepper.space.observe(pick), self.start[dofs]

        def motions(block: Block) -> Floats:
            found = np.empty((3, len(dofs), len(block.out.x)))
            for n, each in enumerate((block.out.x, block.out.v, block.out.a)):
                found[n] = observer @ each.T
            found[0] += start[:, None]
            return found.reshape(3, len(ids), 6, -1).transpose(3, 1, 0, 2)

        return motions

    def _link_probe(self, ids: Ints) -> Probe:
        links = self.structure.links
        deformations, nonlinear = displaced(self.stepper, self.start, links.B[ids]), links.nonlinear[ids]
        places = np.searchsorted(self.stepper.links.ids, ids[nonlinear])

        def loops(block: Block) -> Floats:
            deformation, out = deformations(block), block.out
            force = deformation * links.linear_stiffness[ids]
            deformation[:, nonlinear], force[:, nonlinear] = out.link_deformation[:, places], out.link_force[:, places]
            return np.stack([deformation, force], axis=2)

        return loops

    def _gauge_probe(self, quantity: StoreyQuantity) -> Probe:
        return gauge_probe(self.stepper, self.start, self._first_factors, quantity.gauge(self.structure))

    def _storey_probe(self, name: str) -> Probe:
        if (quantity := _STOREY_SERIES[name]) is not None:
            return self._gauge_probe(quantity)
        motion = MOTION.gauge(self.structure)
        centres = self.stepper.space.observe(motion.on_u)
        return lambda block: motion.shaped(centres @ block.out.a.T)

    def _column_probe(self) -> PeakProbe:
        return PeakProbe(self.stepper, self.start, COLUMN_DRIFT.gauge(self.structure).on_u)

    def snapshots(self, samples: Ints) -> Iterator[tuple[Ints, States]]:
        """At ascending ``samples``, in batches that leave room for the member forces."""
        structure, shaking, space = self.structure, self.stepper.excitation, self.stepper.space
        batch = max(1, BUDGET // (64 * (structure.size + 12 * len(structure.frames) + 24 * len(structure.shells))))
        carried = structure.translations() @ shaking.directions.T
        for block in self.blocks():
            first, stop = np.searchsorted(samples, [block.first, block.stop])
            for begin in range(first, stop, batch):
                chosen = samples[begin : min(begin + batch, stop)]
                row, series = chosen - block.first, shaking.series[chosen]
                u = self.start + space.expand(block.out.x[row])
                inertia = (structure.M @ (space.expand(block.out.a[row]).T + carried @ series.T)).T
                inertia[:, structure.constraints.supported] = 0  # Mass on a support belongs to the ground.
                factors = self._first_factors + series @ shaking.cases
                forces = self.stepper.links.all_forces(u, block.out.link_force[row])
                yield chosen, States(structure, u, factors @ structure.loads.vectors - inertia, factors, forces)
            if stop == len(samples):
                return


def _energies(block: Block) -> Floats:
    """(samples, 5), in the order of ENERGY."""
    return block.out.energy.view((float, len(ENERGY.names or ())))


def _collect(blocks: Iterable[Block], probes: Iterable[Probe], samples: int) -> list[Floats]:
    """Each probe's values over the whole run, which may stop short of ``samples``."""
    arrays: dict[int, Floats] = {}
    stop = 0
    for block in blocks:
        stop = block.stop
        for number, probe in enumerate(probes):
            values = probe(block)
            if number not in arrays:
                arrays[number] = np.empty((samples, *values.shape[1:]))
            arrays[number][block.first : stop] = values
    return [array[:stop] for array in arrays.values()]
