"""A set of dampers fitted in the 3D model, and its histories."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..._types import Bools, Floats
from ...errors import SismofemWarning
from ...fem.model.model import Model
from ...fem.results.by_floor import FloorResults
from ...fem.structure import Structure
from ...materials.laws.bilinear import Bilinear
from ...solvers.history.damping import Rayleigh
from ...solvers.history.result import History
from ...solvers.nonlinear.members.layout import FAILED
from ...solvers.nonlinear.members.results import MemberResults
from ...studies.suite import Motion
from ..concrete.assessment.histories import along_own_axes, shaken
from .device_types import Dampers
from .panels import Panel

_HARDENING = 0.02


@dataclass(frozen=True, eq=False)
class Run:
    """One history. Its drifts are along the building's own axes."""

    history: History
    stands: bool
    peaks: FloorResults

    @property
    def drift(self) -> float:
        """The worst ratio of any column or wall; infinite after a collapse."""
        return float(self.peaks.drift_ratio.max()) if self.stands else np.inf

    @property
    def broken(self) -> list[str]:
        """The members that failed in the analysis itself."""
        members = self.history.members
        return [] if members is None else [members.names[n] for n in np.flatnonzero(_has_failed(members))]

    @property
    def broken_by_shaking(self) -> list[int]:
        """A frame of each of those that had stood under gravity."""
        members = self.history.members
        if members is None:
            return []
        stood = members.reached[:, :, FAILED].min(axis=1) > 0
        return [members.frames[n][0] for n in np.flatnonzero(_has_failed(members) & stood)]


def _has_failed(members: MemberResults) -> Bools:
    return np.maximum(members.peak_states.max(axis=1), members.span_states) >= FAILED


@dataclass(eq=False)
class Trial:
    model: Model
    dampers: Dampers
    links: list[list[int]]  # of each panel
    runs: dict[str, Run] = field(default_factory=dict)  # by the name of the record

    @cached_property
    def structure(self) -> Structure:
        return self.model.freeze()

    @property
    def all_links(self) -> list[int]:
        return sorted(link for links in self.links for link in links)

    @property
    def drift(self) -> float:
        return max(run.drift for run in self.runs.values())

    @property
    def broken(self) -> list[str]:
        return list(dict.fromkeys(name for run in self.runs.values() for name in run.broken))

    @property
    def broken_by_shaking(self) -> set[int]:
        return {frame for run in self.runs.values() for frame in run.broken_by_shaking}

    @property
    def drifts(self) -> Floats:
        """(floors, 2): the worst ratios of any run."""
        return np.max([run.peaks.drift_ratio for run in self.runs.values()], axis=0)

    @property
    def storey_shears(self) -> Floats:
        """(floors, 2): the largest of any run, in the frame and the dampers together."""
        return np.max([run.peaks.shear for run in self.runs.values()], axis=0)

    @property
    def forces(self) -> Floats:
        """By panel: the largest force of a brace in any run."""
        peaks = np.max([run.history.peak_link_forces for run in self.runs.values()], axis=0)
        return np.array([peaks[links].max(initial=0) for links in self.links])


@dataclass(frozen=True, eq=False)
class Bench:
    """What all the trials share."""

    bare: Model
    panels: Sequence[Panel]
    damping: Rayleigh
    gravity: Mapping[str, float]
    angle: float  # of the building's own axes

    def fit(self, dampers: Dampers) -> Trial:
        model = self.bare.copy()
        links: list[list[int]] = [[] for _ in self.panels]
        braced = np.flatnonzero(dampers.strength).tolist()
        in_order = sorted(braced, key=lambda n: (self.panels[n].axis, self.panels[n].floor))
        for n in in_order:
            stiffness = float(dampers.stiffness[n])
            strength = float(dampers.strength[n])
            law = Bilinear(stiffness, strength, _HARDENING)
            braces = self.panels[n].braces
            links[n] = [model.add_link(foot, head, law, after_gravity=True) for foot, head in braces]
        trial = Trial(model, dampers, links)
        if braced:
            model.add_group("dampers", "damper", links=trial.all_links)
        return trial

    def shake(self, trial: Trial, motion: Motion) -> Run:
        ground = along_own_axes(motion, trial.structure)
        with warnings.catch_warnings():  # Those of the design that is chosen go into the result.
            warnings.simplefilter("ignore", SismofemWarning)
            history, stands = shaken(trial.structure, ground, self.damping, self.gravity, links=trial.all_links)
        return Run(history, stands, FloorResults(history.structure, history.peaks.evaluate, self.angle))
