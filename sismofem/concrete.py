"""Reinforced concrete: design, checks of given bars, and members as they are built.

The names load on first use, so that an assessment does not wait for the whole of the design to be imported.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .design.basis.quantities import Prices
    from .design.concrete.built.as_built import AsBuilt, as_built
    from .design.concrete.checks import check_columns
    from .design.concrete.reinforcement import Reinforcement
    from .design.concrete.section import ConcreteSection
    from .design.concrete.section_checks import membrane_reinforcement, shear, slenderness
    from .design.procedure import design
    from .design.result import Design
    from .materials.detailing import Detailing

__all__ = [
    "AsBuilt",
    "ConcreteSection",
    "Design",
    "Detailing",
    "Prices",
    "Reinforcement",
    "as_built",
    "check_columns",
    "design",
    "membrane_reinforcement",
    "shear",
    "slenderness",
]
_HOMES = {
    "AsBuilt": ".design.concrete.built.as_built",
    "ConcreteSection": ".design.concrete.section",
    "Design": ".design.result",
    "Detailing": ".materials.detailing",
    "Prices": ".design.basis.quantities",
    "Reinforcement": ".design.concrete.reinforcement",
    "as_built": ".design.concrete.built.as_built",
    "check_columns": ".design.concrete.checks",
    "design": ".design.procedure",
    "membrane_reinforcement": ".design.concrete.section_checks",
    "shear": ".design.concrete.section_checks",
    "slenderness": ".design.concrete.section_checks",
}


def __dir__() -> list[str]:
    return list(__all__)


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_HOMES[name], __package__), name)
