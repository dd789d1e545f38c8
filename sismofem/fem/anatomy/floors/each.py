"""Every floor: its mass, its place among the others, and the linear maps to its motion and drift."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from functools import cached_property

import numpy as np
from scipy import sparse

from ...._types import Bools, Floats, Ints
from ....errors import Note
from ...data import LEVEL_TOLERANCE
from ...frozen import Frozen
from ...mass import excess_mass
from ..labels import extent, largest, least, marked, matches
from ..thresholds import HOUSING_MASS, HOUSING_SIZE, PITCHED
from .fit import Sample, rigid_fits
from .layout import FloorLayout
from .towers import floors_below, stack_names, stacks


class EachFloor:
    """A row for each floor, lowest first. Its motion is the mass-weighted rigid fit of its nodes."""

    def __init__(self, structure: Frozen, layout: FloorLayout, own_axes: Callable[[], Floats]) -> None:
        self._own_axes = own_axes
        self._structure, self.layout, self.columns = structure, layout, layout.columns
        self.level: Ints = layout.level  # its row among the storeys
        self.elevations: Floats = layout.elevations
        self.body: Ints = layout.body  # (nodes,): the floor whose storey each is in; -1 for the ground
        self.isolated: Bools = layout.columns.isolated  # on bearings alone, so that it has no drift ratio
        self.basement: Bools = np.array([storey.basement for storey in layout.storeys], dtype=bool)[self.level]
        self._own = np.flatnonzero(layout.floor_of >= 0)
        self._floor, self._mass = layout.floor_of[self._own], structure.nodal_mass[:, :2].max(axis=1)
        self.masses: Floats = self.summed(self._mass)
        plan = structure.coordinates[:, :2]
        moments = np.column_stack([self.summed(self._mass * plan[:, axis]) for axis in (0, 1)])
        heavy = self.masses[:, None] > 0
        middles = np.zeros_like(moments) if heavy.all() else self._boxes.mean(axis=1) @ own_axes()
        self.centres: Floats = np.divide(moments, self.masses[:, None], out=middles, where=heavy)  # of mass

    def __len__(self) -> int:
        return len(self.layout)

    def summed(self, nodal: Floats) -> Floats:
        """(floors,) from (nodes,), shared among the floors as mass is."""
        shares = self.layout.shares
        return np.bincount(shares.row, shares.data * nodal[shares.col], len(self)).astype(float)

    @cached_property
    def nodes(self) -> tuple[Ints, ...]:
        order = np.argsort(self._floor, kind="stable")
        return tuple(np.split(self._own[order], np.bincount(self._floor).cumsum())[: len(self)])

    @cached_property
    def _boxes(self) -> Floats:
        """(floors, lowest and highest, 2), of its nodes along the building's own axes. It tells what stands on what."""
        plan = self._own_axes() @ self._structure.coordinates[self._own, :2].T
        corners = [[end(len(self), self._floor, values) for values in plan] for end in (least, largest)]
        return np.moveaxis(np.array(corners), 2, 0)

    @cached_property
    def gyration(self) -> Floats:
        """The radius of gyration of the mass in plan."""
        shares, structure = self.layout.shares, self._structure
        floor, node = shares.row, shares.col
        arms = structure.coordinates[node, :2] - self.centres[floor]
        of_nodes = self._mass[node] * np.sum(arms**2, axis=1) + structure.nodal_mass[node, 5]
        polar = np.bincount(floor, shares.data * of_nodes, len(self))
        return np.sqrt(polar / np.maximum(self.masses, 1e-300))

    @cached_property
    def spread_gyration(self) -> Floats:
        """The same with the mass of each beam along it. Lumped at the ends, it lies too far from the centre."""
        structure = self._structure
        start, end = structure.frames.nodes.T
        runs = structure.coordinates[end, :2] - structure.coordinates[start, :2]
        of_frames = excess_mass(structure.masses) * np.sum(runs**2, axis=1)
        is_within = (self.body[start] == self.body[end]) & (self.body[start] >= 0)
        excess = np.bincount(self.body[start[is_within]], of_frames[is_within], len(self))
        squared = self.gyration**2 - excess / np.maximum(self.masses, 1e-300)
        return np.sqrt(np.maximum(squared, 0))

    @cached_property
    def heights(self) -> Floats:
        """Of its columns. Where they differ, the harmonic mean, so that drift over height is their mean ratio."""
        columns = self.columns
        per_height = columns.weights / np.maximum(columns.heights, LEVEL_TOLERANCE)
        total = np.bincount(columns.floor, columns.weights, len(self))
        total_per_height = np.bincount(columns.floor, per_height, len(self))
        of_storeys = np.array([storey.top - storey.bottom for storey in self.layout.storeys], dtype=float)
        return np.divide(total, total_per_height, out=of_storeys[self.level], where=total > 0).round(12)

    @cached_property
    def feet(self) -> Floats:
        """The elevation of the lowest foot of its columns."""
        columns = self.columns
        feet = least(len(self), columns.floor, self._structure.coordinates[columns.foot, 2] + columns.arms[:, 1, 2])
        return np.where(np.isfinite(feet), feet, self.elevations)

    def ratios(self, drifts: Floats) -> Floats:
        """Drifts (floors, ...) over the floors' heights; zero for those on isolators."""
        return (drifts.T * np.where(self.isolated, 0, 1 / self.heights)).T

    def column_ratios(self, drifts: Floats) -> Floats:
        """The drifts of the columns (columns, k) over their heights, without sign; zero for isolators."""
        heights = np.where(self.isolated[self.columns.floor], np.inf, self.columns.heights)
        return np.abs(drifts) / np.maximum(heights, LEVEL_TOLERANCE)[:, None]

    def largest(self, values: Floats) -> Floats:
        """(floors, k) from values (columns, k) that are not negative."""
        found = np.zeros((len(self), values.shape[1]))
        order = np.argsort(self.columns.floor, kind="stable")
        floors, starts = np.unique(self.columns.floor[order], return_index=True)
        if len(floors):
            found[floors] = np.maximum.reduceat(values[order], starts)
        return found

    def worst_ratios(self, drifts: Floats) -> Floats:
        """(floors, k): the largest of those ratios under each floor."""
        return self.largest(self.column_ratios(drifts))

    @property
    def free_lengths(self) -> Floats:
        """(frames,): of the column that each is a piece of, between floors or supports; else the frame's own."""
        return self.layout.free_lengths

    @cached_property
    def building(self) -> Ints:
        """A number shared by the floors that sway together."""
        return largest(len(self), self._floor, self.layout.building_of[self._own]).astype(np.intp)

    @cached_property
    def grounds(self) -> Floats:
        """The elevation of the ground at its building: the top of the basements, or else the lowest foot."""
        count, building = len(self), self.building
        street = max((storey.top for storey in self.layout.storeys if storey.basement), default=-np.inf)
        lowest_foot = least(count, building, self.feet)[building]
        top_of_basements = largest(count, building[self.basement], self.elevations[self.basement])[building]
        return np.where(np.isfinite(top_of_basements), top_of_basements, np.maximum(lowest_foot, street))

    @cached_property
    def below(self) -> Ints:
        """The floor that most of its columns stand on; -1 for the ground."""
        return floors_below(self.columns.rests, self._boxes)

    @cached_property
    def above(self) -> Ints:
        """The next floor up in its tower, or else the heaviest that stands on it; -1 for none."""
        order = np.lexsort((self.masses, self.stack == self.stack[self.below]))
        above = np.full(len(self) + 1, -1)
        above[self.below[order]] = order
        return above[:-1]

    @cached_property
    def is_housing(self) -> Bools:
        """A small, light room on a roof, as over stairs. It is a storey, but does not make its building irregular."""
        is_top = ~marked(len(self) + 1, self.below)[:-1]
        on_roof = (self.below >= 0) & ~self.basement[self.below]
        is_light = self.masses < HOUSING_MASS * self.masses[self.below]
        is_small = self.gyration < HOUSING_SIZE * self.gyration[self.below]
        return is_top & on_roof & is_light & is_small

    @cached_property
    def hosts(self) -> Ints:
        """The floor itself, or for one that hangs, the floor that it hangs from."""
        upper, lower = self.columns.rests.T
        stands = marked(len(self) + 1, -1)
        while (more := stands[lower] & ~stands[upper]).any():
            stands[upper[more]] = True
        hosts = np.arange(len(self))
        for up, low in np.unique(self.columns.rests[~stands[lower]], axis=0)[::-1]:
            hosts[low] = hosts[up]
        return hosts

    @cached_property
    def carries(self) -> Floats:
        """(floors, floors): the share of each floor's load that goes through the storey of each, going by columns."""
        count, rests = len(self), self.columns.rests
        hangs = np.append(self.hosts != np.arange(count), False)  # The last entry is the ground's.
        upper, lower = rests[~hangs[rests[:, 1]]].T
        share_of_column = 1 / np.bincount(upper)[upper]
        hands_down = np.zeros((count + 1, count))
        np.add.at(hands_down, (lower, upper), share_of_column)
        # A storey carries its own floor, and what the storeys on it hand down: C = I + H·C.
        carries = np.linalg.inv(np.eye(count) - np.triu(hands_down[:-1], 1))
        return carries[:, self.hosts]

    @cached_property
    def _stacks(self) -> tuple[Ints, list[str]]:
        return stacks(self.columns.rests, self.below, self.layout.tiers, self._boxes)

    @property
    def stack(self) -> Ints:
        """A number shared by the floors of one tower, podium or mezzanine."""
        return self._stacks[0]

    @property
    def bridges(self) -> Bools:
        """The floors that join towers."""
        stack, roles = self._stacks
        return np.array([role == "bridge" for role in roles], dtype=bool)[stack]

    @cached_property
    def towers(self) -> tuple[str, ...]:
        """The name of its stack, which is empty where there is only one."""
        names = stack_names(self._structure, self.body, *self._stacks)
        return tuple(names[number] for number in self.stack)

    @cached_property
    def names(self) -> tuple[str, ...]:
        """Its storey's, with its tower's. No two are alike."""
        storeys = (self.layout.storeys[level].name for level in self.level)
        pairs = zip(storeys, self.towers, strict=True)
        names = [Note("{storey} ({tower})", storey=name, tower=tower) if tower else name for name, tower in pairs]
        counts, seen = Counter(names), Counter[str]()
        for floor, name in enumerate(names):
            if counts[name] > 1:
                seen[name] += 1
                names[floor] = Note("{floor}.{number}", floor=name, number=seen[name])
        return tuple(names)

    @cached_property
    def _sample(self) -> Sample:
        """The nodes that tell each floor's motion: those listed for its storey, or else all."""
        listed = self.layout.listed[self._own]
        kept = listed | ~marked(len(self), self._floor[listed])[self._floor]
        return Sample(self._floor[kept], self._own[kept], self._mass[self._own[kept]])

    def _fits(self, *samples: Sample) -> sparse.csr_array:
        sample = Sample(*map(np.concatenate, zip(*samples, strict=True)))
        return rigid_fits(sample, self._structure.coordinates, self.centres, self._structure.size)

    @cached_property
    def motion(self) -> sparse.csr_array:
        """(3·floors, all DOFs): ux, uy, rz at each centre of mass."""
        return self._fits(self._sample)

    @cached_property
    def drift(self) -> sparse.csr_array:
        """The same, less the motion of what holds its columns, at that point.

        A flat floor that stands on the ground, or on the whole of one other floor, is taken whole. Any other is
        represented by the heads of its columns, and what is under it by their feet.
        Rigid floors give the same both ways.
        """
        columns, sample = self.columns, self._sample
        is_whole, on_whole_of = self._taken_whole()
        heads = Sample(columns.floor, columns.head, columns.weights).where(~is_whole[columns.floor])
        feet = Sample(columns.floor, columns.foot, columns.weights).where(on_whole_of[columns.floor] < 0)
        upper, entry = matches(sample.sets, on_whole_of)
        floors_under = Sample(upper, sample.nodes[entry], sample.weights[entry])
        top = self.motion if is_whole.all() else self._fits(sample.where(is_whole[sample.sets]), heads)
        return top - self._fits(floors_under, feet)

    def _taken_whole(self) -> tuple[Bools, Ints]:
        """By floor: whether its drift is that of all its nodes; and the floor that it then stands on, or -1."""
        columns, count, floor_of = self.columns, len(self), self.layout.floor_of
        under_feet = floor_of[columns.foot]
        lower = largest(count, columns.floor, under_feet, empty=-1).astype(np.intp)
        stands_on_one = least(count, columns.floor, under_feet) == lower
        heads_are_on_it = ~marked(count, columns.floor[floor_of[columns.head] < 0])
        is_flat = extent(count, self._floor, self._structure.coordinates[self._own, 2]) <= PITCHED
        is_simple = stands_on_one & heads_are_on_it & is_flat

        # The floor below stands for the feet if it is flat, carries no other, and is at most twice as large.
        pairs = np.unique(columns.floor * (count + 1) + under_feet + 1)
        floors_carried = np.bincount(pairs % (count + 1), minlength=count + 1)[lower + 1]
        sizes = self._boxes[:, 1] - self._boxes[:, 0]
        covers_it = (2 * sizes >= sizes[lower] - LEVEL_TOLERANCE).all(axis=1)
        on_whole_floor = is_simple & (lower >= 0) & is_flat[lower] & (floors_carried == 1) & covers_it
        on_ground = is_simple & (lower < 0)
        return on_whole_floor | on_ground, np.where(on_whole_floor, lower, -1)

    @cached_property
    def column_drift(self) -> sparse.csr_array:
        """(2·columns, all DOFs): along X and Y."""
        return self.columns.drift(self._structure.size)
