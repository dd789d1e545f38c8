"""Rules that combine the peaks of several modes."""

import numpy as np

from .._types import Floats, Ints
from ..errors import Note

RULES = ("cqc", "srss", "abs", "ncse02")
_CLOSE = 0.9  # Periods in a larger ratio are not independent, in both codes.
_IN_CACHE = 30_000  # numbers


def _groups(omega: Floats) -> Ints:
    """A label for each mode, shared along every chain of close periods."""
    order = np.argsort(omega)
    labels = np.zeros(len(omega), np.intp)
    labels[order[1:]] = np.cumsum(omega[order[:-1]] <= _CLOSE * omega[order[1:]])
    return labels


def correlation(rule: str, omega: Floats, damping: float) -> Floats:
    """The matrix ρ of the peak √(xᵀρx). "abs" and "ncse02" apply it to absolute values."""
    b = np.minimum.outer(omega, omega) / np.maximum.outer(omega, omega)
    if rule == "cqc":
        z = max(damping, 1e-7)  # Undamped modes of equal frequency still move together.
        return 8 * z**2 * (1 + b) * b**1.5 / ((1 - b**2) ** 2 + 4 * z**2 * b * (1 + b) ** 2)
    if rule == "ncse02":
        labels = _groups(omega)  # Each group is added in absolute value (3.6.2.4).
        return np.equal.outer(labels, labels).astype(float)
    return np.ones_like(b) if rule == "abs" else np.eye(len(omega))


def combine(rule: str, rho: Floats, peaks: Floats, amplitudes: Floats | None = None) -> Floats:
    """(...) from signed modal peaks (modes, ...), which are first multiplied by any ``amplitudes`` (modes,)."""
    flat, unsigned = peaks.reshape(len(peaks), -1).T, rule in ("abs", "ncse02")
    if amplitudes is not None:
        rho = rho * (np.abs if unsigned else np.positive)(np.outer(amplitudes, amplitudes))
    squares, batch = np.empty(len(flat)), max(64, _IN_CACHE // len(peaks))
    for start in range(0, len(flat), batch):
        some = np.abs(flat[start : start + batch]) if unsigned else flat[start : start + batch]
        np.einsum("ij,ij->i", some, some @ rho, out=squares[start : start + batch])
    return np.sqrt(np.maximum(squares, 0)).reshape(peaks.shape[1:])


def close_mode_notes(rule: str, periods: Floats, participation: Floats) -> tuple[Note, ...]:
    """SRSS needs independent modes (EN 1998-1 4.3.3.3.2). ``participation`` is along the ground motion."""
    if rule != "srss" or not participation.any():
        return ()
    share = np.abs(participation) / np.linalg.norm(participation)
    close = np.minimum.outer(periods, periods) > _CLOSE * np.maximum.outer(periods, periods)
    coupling = np.triu(close * np.outer(share, share), 1)
    if coupling.max() < 0.005:  # Close modes that sway along different axes do no harm.
        return ()
    first, second = np.unravel_index(coupling.argmax(), coupling.shape)
    note = Note(
        "Modes {first} and {second} have periods within 10 %, so SRSS can be far out either way. "
        'Combine them by CQC, with rule="cqc".',
        first=int(first) + 1,
        second=int(second) + 1,
    )
    return (note,)
