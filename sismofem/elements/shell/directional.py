"""Shells whose stiffness depends on direction, through modifiers or ribs."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._checks import choice, non_negative, vector
from ..._types import Floats
from ...materials.ribs import Ribs, rigidities

SHELL_MODIFIERS = ("f11", "f22", "f12", "m11", "m22", "m12", "v13", "v23")
# The modifiers, the degrees from local x to axis 1, the ribs, and the modifier of mass.
ShellSection = tuple[tuple[float, ...] | None, float, Ribs | None, float]
_LEAST = 1e-8  # A zero modifier beside others that are not stands as this, which keeps the shell regular.


def checked_modifiers(owner: str, modifiers: Mapping[str, float] | Sequence[float] | None) -> tuple[float, ...] | None:
    """All eight in order, from some by name or from all in order."""
    if modifiers is None:
        return None
    if not isinstance(modifiers, Mapping):
        listed = vector(f"{owner}: modifiers, if not given by name,", modifiers, len(SHELL_MODIFIERS))
        modifiers = dict(zip(SHELL_MODIFIERS, listed.tolist(), strict=True))
    for name in modifiers:
        choice(f"modifier of {owner}:", name, SHELL_MODIFIERS)
    return tuple(non_negative(f"{owner}: modifier {name}", modifiers.get(name, 1)) for name in SHELL_MODIFIERS)


def plane_stress(nu: Floats) -> Floats:
    """(n, 3, 3): the isotropic moduli, over E/(1 - ν²)."""
    return np.diag([1, 1, 0.5]) + nu[:, None, None] * np.array([[0, 1, 0], [1, 0, 0], [0, 0, -0.5]])


class Directional(NamedTuple):
    """Rigidities on each shell's local axes, over those of a solid isotropic shell with its scalar modifiers."""

    membrane: Floats  # (n, 3, 3)
    bending: Floats  # (n, 3, 3)
    shear: Floats  # (n, 2, 2)
    # (n, 3, 3, 3): from the kernel's isotropic rows to these, for the membrane, bending and transverse shear.
    mixers: Floats

    @classmethod
    def of(
        cls, sections: Sequence[ShellSection], thickness: Floats, nu: Floats, density: Floats
    ) -> tuple[Directional, Floats]:
        """Also (3, n): what to multiply the scalar membrane and bending modifiers by, and the mean density."""
        # Shells share few combinations of properties, so each is worked out once.
        kinds: dict[Any, int] = {}
        keys = zip(sections, thickness.tolist(), nu.tolist(), density.tolist(), strict=True)
        which = [kinds.setdefault(key, len(kinds)) for key in keys]
        *fields, scalars = (np.array(field)[which] for field in zip(*(_kind(*key) for key in kinds), strict=True))
        return cls(*fields), scalars.T

    def flexibility(self, edges: Floats) -> Floats:
        """(n, 4): the bending rigidity along ``edges`` (n, 4, 2) over the shear rigidity."""
        unit = edges / np.linalg.norm(edges, axis=2, keepdims=True)
        x, y = unit[..., 0], unit[..., 1]
        curvature = np.stack([x * x, y * y, 2 * x * y], axis=2)
        return np.sum(curvature @ self.bending * curvature, axis=2) / np.sum(unit @ self.shear * unit, axis=2)


def _kind(section: ShellSection, depth: float, nu: float, density: float) -> tuple[Floats, ...]:
    """The fields of one shell's ``Directional``, and then its three scalars."""
    modifiers, angle, ribs, mass = section
    given = np.array(modifiers or (1.0,) * len(SHELL_MODIFIERS))
    on_membrane, on_bending, on_shear = np.split(given, [3, 6])
    own = rigidities(ribs, depth, nu)
    turn_vector, turn_strain = _turns(angle)

    membrane, membrane_scale = _modified_root(own.membrane, on_membrane, nu)
    bending, bending_scale = _modified_root(own.bending, on_bending, nu)
    shear = np.sqrt(own.shear * np.maximum(on_shear, _LEAST) / bending_scale)
    roots = membrane @ turn_strain, bending @ turn_strain, np.diag(shear) @ turn_vector
    moduli = [root.T @ root for root in roots]

    mean_density = density
    if ribs and mass:
        mean_density = mass * ribs.density(depth, density / mass)
    scalars = membrane_scale * on_membrane.any(), bending_scale * on_bending.any(), mean_density
    return *moduli, _mixers(*roots, nu), np.array(scalars)


def _turns(angle: float) -> tuple[Floats, Floats]:
    """From the local axes to axes 1 and 2: for a vector, and for the three engineering strains."""
    c = np.cos(np.radians(angle))
    s = np.sin(np.radians(angle))
    cc, ss, cs = c * c, s * s, c * s
    of_vector = [[c, s], [-s, c]]
    of_strains = [[cc, ss, cs], [ss, cc, -cs], [-2 * cs, 2 * cs, cc - ss]]
    return np.array(of_vector), np.array(of_strains)


def _modified_root(rigidity: Floats, modifiers: Floats, nu: float) -> tuple[Floats, float]:
    """R and a scale, with scale·RᵀR the modified rigidity.

    The scale is that of the shear term, so that the drilling stiffness follows it.
    """
    kept = np.maximum(modifiers, _LEAST * (modifiers.max() or 1))
    solid_shear = (1 - nu) / 2
    scale = kept[2] * rigidity[2, 2] / solid_shear
    return np.linalg.cholesky(rigidity).T * np.sqrt(kept / scale), scale


def _mixers(membrane: Floats, bending: Floats, shear: Floats, nu: float) -> Floats:
    """The kernel's rows are the dilatation and the two distortions, each times the root of its modulus."""
    strains = np.array([[1, 1, 0], [1, -1, 0], [0, 0, 1]])
    moduli = np.array([1 + nu, 1 - nu, 1 - nu]) / 2
    from_rows = np.linalg.inv(np.sqrt(moduli)[:, None] * strains)
    transverse = np.eye(3)  # Its first row is the last of bending, and stays as it is.
    transverse[1:, 1:] = shear
    return np.array([membrane @ from_rows, bending @ from_rows, transverse])
