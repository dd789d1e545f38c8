"""What the ``.plot`` methods share. It loads no drawing library."""

from collections.abc import Callable, Mapping
from functools import wraps
from inspect import signature
from typing import Literal, ParamSpec, TypeVar

from ._checks import choice
from ._types import Language as Language
from .errors import InputError

View = Literal["iso", "xz", "yz", "plan"]

P = ParamSpec("P")
T = TypeVar("T")


def checked_plot(
    kinds: Mapping[str, str] | None = None, numbered: str | None = None
) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """Make a wrong argument of a ``.plot`` an InputError that lists the right ones.

    A method with a ``kind`` argument gives ``kinds``: for each, the options that not every kind takes.
    ``numbered`` is the kind meant when a number stands in place of the kind.
    """
    own = {kind: options.split() for kind, options in (kinds or {}).items()}
    particular = {option for options in own.values() for option in options}

    def decorate(method: Callable[P, T]) -> Callable[P, T]:
        form = signature(method)
        names = list(form.parameters)[1:]

        @wraps(method)
        def plot(*args: P.args, **options: P.kwargs) -> T:
            what, allowed = f"{type(args[0]).__name__}.plot", names
            if own:
                kind = args[1] if len(args) > 1 else options.get("kind", form.parameters["kind"].default)
                kind = choice("kind of plot", numbered if numbered and not isinstance(kind, str) else kind, own)
                what += f"({kind!r})"
                allowed = [name for name in names if name in own[str(kind)] or name not in particular]
            for name in options:
                choice(f"option of {what}:", name, allowed)
            if not set(names[: len(args) - 1]) <= set(allowed):
                raise InputError(f"{what}: too many positional arguments. Its options are {', '.join(allowed)}.")
            try:
                form.bind(*args, **options)
            except TypeError as error:
                raise InputError(f"{what}: {error}. Its options are {', '.join(allowed)}.") from None
            return method(*args, **options)

        return plot

    return decorate


def once(name: str, by_position: T | None, by_name: T | None) -> T | None:
    """An argument that may follow the kind of plot or be given by its name."""
    if by_position is not None and by_name is not None:
        raise InputError(f"plot: {name} is given twice; give it after the kind or as {name}=, not both.")
    return by_name if by_position is None else by_position
