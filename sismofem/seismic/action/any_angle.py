"""The peaks of vectors in plan under an earthquake from any direction, from the results along two square ones."""

from functools import cached_property

import numpy as np

from ..._types import Floats
from ...fem.anatomy.plan import axes_at
from ...fem.results.response import Quantity
from .response_spectrum import SpectrumResult


class AnyAngle:
    """By CQC, with the missing mass. Directions are unit vectors (k, 2) in the axes of the two results."""

    def __init__(self, first: SpectrumResult, second: SpectrumResult, quantity: Quantity) -> None:
        """The first two values of ``quantity`` at each place are a vector along the model's X and Y."""
        self._system, self._quantity, self._axes = first.modes.system, quantity, axes_at(first.angle)
        terms = np.stack([self._in_axes(result.signed_terms(quantity)) for result in (first, second)], axis=-1)
        terms = terms.reshape(len(terms), -1, 4)  # (terms, places, component × earthquake)
        correlated = np.tensordot(first.cqc_of_terms, terms, 1)
        self._products = terms.transpose(1, 2, 0) @ correlated.transpose(1, 0, 2)  # (places, 4, 4)

    def _in_axes(self, values: Floats) -> Floats:
        return values[..., :2] @ self._axes.T

    def peaks(self, measured: Floats, shaken: Floats) -> Floats:
        """(places, k): along each direction ``measured``, with the ground moving along the one ``shaken``."""
        weights = np.einsum("ki,kj->kij", measured, shaken).reshape(-1, 4)
        weight_products = np.einsum("ka,kb->abk", weights, weights).reshape(16, -1)
        squares = self._products.reshape(-1, 16) @ weight_products
        return np.sqrt(np.maximum(squares, 0))

    def under_torques(self, measured: Floats, torques: Floats) -> Floats:
        """(places, k), without sign: along each direction ``measured``, under its ``torques`` (k, floors)."""
        vectors = np.tensordot(torques, self._per_torque, 1)
        return np.abs(np.einsum("kpi,ki->pk", vectors, measured))

    @cached_property
    def _per_torque(self) -> Floats:
        """(floors, places, 2): under a unit torque on each floor."""
        twists = self._system.structure.floors.each.motion[2::3]
        return self._in_axes(self._quantity(self._system.solve(twists.toarray())))
