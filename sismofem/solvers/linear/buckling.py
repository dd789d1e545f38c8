"""Linear buckling."""

from typing import Any

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import LinearOperator, eigsh

from ..._checks import count
from ..._plotting import View, checked_plot
from ..._progress import progress
from ..._table import Column, FilePath, Table, Tabulated
from ..._types import Floats, Language
from ...errors import InputError, Note
from ...fem.cautions import one_way_notes
from ...fem.results.audit import Audit
from ...fem.results.balance import audit_states
from ...fem.results.states import States
from ...fem.structure import freeze
from .audits import SEARCHES, sturm_check
from .p_delta import Loading
from .system import System

_DENSE = 300


class Buckling(Tabulated):
    """The buckling modes, with the lowest load first.

    Attributes:
        factors: (modes,): the factors on the loads at which the structure buckles.
        shapes: (modes, nodes, 6), each with a largest entry of one.
        audit: The ``Audit`` of the static case and of the count of modes.
    """

    def __init__(self, factors: Floats, states: States, warnings: tuple[Note, ...], audit: Audit | None = None) -> None:
        self.factors, self.states, self.structure, self.warnings = factors, states, states.structure, warnings
        self.audit = audit or Audit()

    @property
    def shapes(self) -> Floats:
        """(modes, nodes, 6), each with a largest entry of one."""
        return self.states.displacements.copy()

    def tables(self) -> list[Table]:
        return [Table("Buckling", [Column("Mode"), Column("Load factor", "", ".5g")], enumerate(self.factors, 1))]

    @checked_plot()
    def plot(
        self,
        mode: int = 0,
        *,
        scale: float = 1.0,
        sections: bool = True,
        animate: bool | None = None,
        path: FilePath | None = None,
        show: bool = True,
        title: str | None = None,
        view: View | None = None,
        size: tuple[int, int] | None = None,
    ) -> Any:
        """Show a buckled shape in 3D.

        Args:
            mode: Its index, from 0.
            scale: A factor on the automatic magnification.
            sections: False draws the members as lines.
            animate: Whether the shape moves. A .gif path implies it.
            path: A .png or .gif file to write.
            show: False returns the PyVista plotter and shows nothing.
            title, view, size: The heading; "iso", "xz", "yz" or "plan"; and (width, height) in pixels.
        """
        from ... import viz

        scene = viz.buckling_scene(self, mode, scale=scale, sections=sections, animate=viz.animates(animate, path))
        return viz.render(scene, path, show, view, size, title)

    def save(self, path: FilePath, language: Language = "en") -> None:
        """Write the buckling modes to a file.

        Args:
            path, language: As for ``Modes.save``.
        """
        from ...io.export import export_shapes

        export_shapes(self, path, language)


@progress("Finding the buckling modes")
def buckling(model: Any, loads: Loading, n: int = 3) -> Buckling:
    """Find the lowest buckling modes.

    One element overestimates a pin-ended member's own buckling load by 22 %. Four bring that under 0.1 %.

    Args:
        model: A ``Model``, or anything that has one, such as a ``Building``.
        loads: A case, a combination or {case: factor}.
        n: The number of modes.

    Returns:
        A ``Buckling``.
    """
    n, structure = count("buckling: n", n), freeze(model)
    system = System(structure)
    states = system.solve_cases(structure.loads.factors(loads)[None])
    stressed = states.second_order()
    softening = -structure.reduce(stressed.K_geometric)
    forces = np.abs(states.end_forces).max(initial=0)
    compressed = (stressed.frames.axial < -1e-9 * forces).any() or states.shell_forces[0, :, :3].any()
    compressed = compressed or (stressed.tilts.stiffness < 0).any()
    factors: Floats = np.zeros(0)
    if compressed and softening.nnz:
        system.refuse_idle_terms(
            softening, "Axial force acts on a member with nothing to hold {where}. Brace it there."
        )
        for search in range(SEARCHES):
            factors, vectors = _lowest(system, softening, n * 2**search)
            factors, vectors = factors[:n], vectors[:, :n]
            if not len(factors) or (sturm := sturm_check(system, softening, factors)).passed:
                break
    if not len(factors):
        raise InputError(
            f"Nothing can buckle under {loads!r}; check that the loads cause compression in members free to bend."
        )
    u = (structure.constraints.T @ vectors).T
    u /= u[np.arange(len(u)), np.abs(u).argmax(axis=1), None]
    audit = Audit.merged([Audit([sturm]), audit_states(states)])
    return Buckling(factors, States(structure, u), system.warnings + one_way_notes(structure) + audit.warned(), audit)


def _lowest(system: System, softening: sparse.csr_array, n: int) -> tuple[Floats, Floats]:
    """Positive load factors, ascending, and their shapes over the free DOFs."""
    size = softening.shape[0]
    if size <= max(_DENSE, 3 * n):
        values, vectors = linalg.eigh(softening.toarray(), system.K.toarray())
    else:
        inverse = LinearOperator((size, size), matvec=system.factor.solve, dtype=float)
        start = np.random.default_rng(0).standard_normal(size)
        values, vectors = eigsh(softening, n, M=system.K, Minv=inverse, which="LA", v0=start, ncv=2 * n + 30)
    kept = np.flatnonzero(values > 1e-10 * np.abs(values).max())[::-1]
    return 1 / values[kept], vectors[:, kept]
