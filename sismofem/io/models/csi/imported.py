"""A model that was read from another program, with what the file says about analysing it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from ...._checks import choice
from ...._table import Column, Table, Tabulated
from ....codes.en1998_1.linear_analysis import ACCIDENTAL_ECCENTRICITY
from ....codes.spectrum import TableSpectrum
from ....errors import InputError, Note, warn
from ....fem.results.response import Response
from ....seismic.action.response_spectrum import response_spectrum
from ....seismic.action.torsion import storey_torques
from ....seismic.combining.combinations import Combination, Envelope
from ....seismic.combining.composite import RootOfSquares, Sum
from ....solvers.linear.modal import MOST_MODES, modal
from ....solvers.linear.modes import Modes
from ....solvers.static import static
from .etabs.lines import place
from .generation.labels import KINDS
from .generation.model import Built
from .objects import Objects, gathered
from .recipes import Recipe


class SpectrumCase(NamedTuple):
    """A response spectrum case of an imported file.

    Attributes:
        directions: Pairs of "x", "y", "z" or an angle, and a ``TableSpectrum`` in m/s² that is already scaled as the
            case says.
        rule: How its modes combine.
        damping: The fraction of critical.
        eccentricity: The accidental one, as a fraction of the floor's width.
        absolute: Whether its directions add as magnitudes, and not by SRSS.
    """

    directions: tuple[tuple[str | float, TableSpectrum], ...]
    rule: str
    damping: float
    eccentricity: float
    absolute: bool


class ImportedModel(Tabulated):
    """A model from SAP2000 or ETABS, which any analysis accepts.

    Attributes:
        model: The ``Model``. Each load pattern is one of its cases, and static cases and linear combinations are its
            combinations.
        program: The name of the program that wrote the file.
        warnings: What was not carried over, and doubts about the model. Every analysis and report repeats them.
        p_delta: The file's preset P-delta loads, as {pattern: factor}, or None.
        spectra: Each ``SpectrumCase`` of the file, by its name.
        cases: The names of the file's load cases and combinations that ``result`` can give.
    """

    def __init__(self, objects: Objects, built: Built) -> None:
        self.model, self.program = built.model, objects.program
        losses, cautions = gathered(objects.losses), gathered(objects.warnings)
        self.warnings = (*losses, *cautions)
        self.p_delta = {name: factor for name, factor in objects.p_delta.items() if name in self.model.cases} or None
        self.spectra = {
            name: SpectrumCase(tuple((way, TableSpectrum(*table)) for way, *table in case.shakings), *case[2:])
            for name, case in objects.spectra.items()
        }
        self._recipes, self._modes, self._preset = built.recipes, objects.modes, objects.etabs
        self._ids: dict[str, dict[str, tuple[int, ...]]] = {kind: {} for kind in KINDS.values()}
        for part, ids in built.parts.items():
            self._ids[KINDS[type(part)]][part.label] = tuple(ids)
        for note in losses:
            self.model.add_doubt(note)
        for note in cautions:
            self.model.add_warning(note)

    def _find(self, kind: str, label: object, storey: str | None) -> tuple[int, ...]:
        known = self._ids[kind]
        return known[choice(f"label among the file's {kind}:", place(str(label), storey), known)]

    def node(self, label: object, storey: str | None = None) -> int:
        """Return the id of a joint.

        Args:
            label: Its label in the file.
            storey: The name of its storey, in ETABS.
        """
        return self._find("nodes", label, storey)[0]

    def frames(self, label: object, storey: str | None = None) -> tuple[int, ...]:
        """Return the ids of the frames that a member was cut into, from its end I.

        Args:
            label, storey: As for ``node``.
        """
        return self._find("frames", label, storey)

    def shells(self, label: object, storey: str | None = None) -> tuple[int, ...]:
        """Return the ids of the shells of an area.

        Args:
            label, storey: As for ``node``.
        """
        return self._find("shells", label, storey)

    def links(self, label: object, storey: str | None = None) -> tuple[int, ...]:
        """Return the ids of the links that stand for the directions of one of the file's links.

        Args:
            label, storey: As for ``node``.
        """
        return self._find("links", label, storey)

    @property
    def cases(self) -> tuple[str, ...]:
        """The file's load cases and combinations that ``result`` can give."""
        return tuple(self._recipes)

    def modes(self) -> Modes:
        """Find as many ``Modes`` as the file asks for, with its P-delta."""
        return modal(self, min(self._modes, MOST_MODES), p_delta=self.p_delta)

    def result(self, name: str, modes: Modes | None = None) -> Any:
        """Solve one of the file's load cases or combinations, by linear analysis.

        Args:
            name: One of ``cases``.
            modes: The result of ``modes``, to save finding them again.

        Returns:
            A ``StaticResult``, a ``Response`` with a spectrum's peaks, or an ``Envelope``, which has ``max`` and
            ``min``.
        """
        recipe = self._recipes[choice("load case or combination", name, self._recipes)]
        plain = [leaf for leaf in recipe.leaves if leaf.factors is not None]
        names = {leaf: name if leaf is recipe else str(number) for number, leaf in enumerate(plain)}
        loads: Mapping[str, Any] = {names[leaf]: leaf.factors for leaf in plain}
        preload = self.p_delta if self._preset else None
        statics = static(self, loads, preload, linear=True) if plain else {}
        solved: dict[Recipe, Response] = {leaf: statics[names[leaf]] for leaf in plain}
        spectrum_cases = (leaf for leaf in recipe.leaves if leaf.factors is None)
        for leaf in spectrum_cases:
            modes = self.modes() if modes is None else modes
            solved[leaf] = _shaken(leaf.name, self.spectra[leaf.name], modes)
        if recipe in solved:
            return solved[recipe]
        bounds = recipe.bounds(solved.__getitem__, {})
        return Envelope(Combination(name, "", bound) for bound in bounds)

    def base_shears(self, modes: Modes | None = None) -> Table:
        """Find the sum of the reactions along X and along Y in each of the file's spectrum cases.

        Args:
            modes: The result of ``modes``, to save finding them again.

        Returns:
            A ``Table``, in kN.
        """
        modes = self.modes() if modes is None else modes
        peaks = ((name, _shaken(name, case._replace(eccentricity=0), modes)) for name, case in self.spectra.items())
        rows = [(name, *peak.evaluate(lambda states: states.reactions.sum(axis=1)[:, :2])) for name, peak in peaks]
        return Table(
            "Base shear of the file's spectrum cases", [Column("Load case"), Column("X", "kN"), Column("Y", "kN")], rows
        )

    def tables(self) -> list[Table]:
        return self.model.tables()


def _shaken(name: str, case: SpectrumCase, modes: Modes) -> Response:
    peaks: list[Response] = []
    for direction, spectrum in case.directions:
        peaks.append(response_spectrum(modes, spectrum, direction, case.rule, case.damping))
        if case.eccentricity and direction != "z":
            if direction not in ("x", "y"):
                raise InputError(f"Spectrum case {name!r} is eccentric and at an angle; use response_spectrum on it.")
            torques = storey_torques(modes, spectrum, "xy".index(str(direction)))
            peaks[-1] = Sum(
                [(1, peaks[-1]), (case.eccentricity / ACCIDENTAL_ECCENTRICITY, torques)], name, absolute=True
            )
    if len(peaks) > 1:
        peaks = [Sum(((1, peak) for peak in peaks), name, True) if case.absolute else RootOfSquares(peaks, name)]
    if case.eccentricity:
        note = Note(
            "The accidental torques of case {name} follow EN 1998-1 4.3.3.3.3, so they differ from the original's.",
            name=name,
        )
        peaks[0].warnings += (warn(note),)
    return peaks[0]
