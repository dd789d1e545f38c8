"""Writing a file so that a failure leaves the old one whole."""

import os
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from .errors import FileError


@contextmanager
def atomic_path(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a scratch path with the same suffix; it replaces ``path`` when the block succeeds."""
    target = Path(os.path.expanduser(path))  # noqa: PTH111  (Path.expanduser raises when there is no home)
    scratch = target.parent / f".{uuid.uuid4().hex}{target.suffix}"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
        with scratch.open("rb+") as written:
            os.fsync(written.fileno())
        scratch.replace(target)
    except OSError as error:
        raise _cannot_write(target, error) from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def refuse_if_held(paths: Iterable[Path]) -> None:
    """Before several files are replaced together. On Windows, one that is open in Excel cannot be."""
    for path in paths:
        target = path.expanduser()
        try:
            with suppress(FileNotFoundError):
                target.open("rb+").close()
        except OSError as error:
            raise _cannot_write(target, error) from error


def _cannot_write(target: Path, error: OSError) -> FileError:
    return FileError(
        f"Cannot write {target}: {error.strerror or error}. Close it if it is open, or choose another path."
    )
