"""Results go to standard output; progress, and warnings that no result shows, to standard error."""

import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from .._notes.cautions import ranked
from .._notes.spelling import printable
from ..errors import FileError, SismofemWarning


def show(tables: Iterable[Any]) -> None:
    for table in tables:
        print(table, end="\n\n", flush=True)


def show_warning(message: Any, *_: Any, **__: Any) -> None:
    print(printable(f"Warning: {message}", sys.stderr), file=sys.stderr)


@contextmanager
def held_warnings() -> Iterator[list[str]]:
    """Collect the engineer's warnings, to be shown with the results. If there is an error, they may explain it."""
    held: list[str] = []

    def hold(message: Any, category: type[Warning], *_: Any, **__: Any) -> None:
        if issubclass(category, SismofemWarning):
            held.append(message.args[0])
        else:
            show_warning(message)

    with warnings.catch_warnings():
        warnings.showwarning = hold
        try:
            yield held
        except Exception:
            for note in ranked(held):
                show_warning(note)
            raise


def expanded(path: str | Path) -> Path:
    """With ~ as the home folder, which not every shell sees to."""
    try:
        return Path(path).expanduser()
    except RuntimeError:
        raise FileError(f"{path} starts with a home folder that is not known; give its whole path.") from None


def prepare(folder: Path | None) -> None:
    """Fail before the analysis, not after it, if the results have nowhere to go."""
    try:
        if folder is not None:
            expanded(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(f"Cannot use {folder} as a folder: {error.strerror}. Choose another --out.") from None


def wrote(folder: Path, paths: Iterable[Path]) -> None:
    print(f"Wrote to {folder}: {', '.join(path.name for path in paths)}")
