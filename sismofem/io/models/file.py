"""Models as versioned JSON. Loading runs no code from the file; docs/reference/files.md describes the format."""

import json
from collections import Counter
from pathlib import Path
from typing import Any

from ..._atomic import atomic_path
from ..._process import collector_paused
from ..._types import Language
from ...errors import FileError, InputError
from ...fem.model.model import Model
from ..suffixes import check_json_path
from ..text.files import MEGABYTE, PathLike, decode, reading
from ..text.numbers import check_json_numbers
from .rebuild import rebuild
from .schema import from_json, to_json

FORMAT, VERSION, UNITS = "sismofem-model", 3, "kN m t s"
SIZE_LIMIT = 500 * MEGABYTE
ENTRY_LIMIT = 2_000_000  # in any one list
_FEWER = {"cases": 1000, "storeys": 1000, "combinations": 10_000}


@collector_paused()
def save_model(model: Model, path: PathLike, language: Language = "en") -> None:
    if Path(path).suffix.lower() in (".vtu", ".pvd", ".csv", ".xlsx"):
        from ..export import export_model

        export_model(model, path, language)
        return
    check_json_path(path)
    document = {"format": FORMAT, "version": VERSION, "units": UNITS} | to_json(model._data)
    try:
        _check_entries(document)
        content = _dumps(document).encode("utf-8")
        if len(content) > SIZE_LIMIT:
            raise InputError(f"it would pass the limit of {SIZE_LIMIT // MEGABYTE} MB")
    except ValueError as error:
        raise FileError(
            f"Cannot write {path}: {str(error).rstrip('.')}. Correct the model and save it again."
        ) from None
    with atomic_path(path) as scratch:
        scratch.write_bytes(content)


def _dumps(document: dict[str, Any]) -> str:
    """A record a line, so that files compare well under version control."""
    dump = json.JSONEncoder(ensure_ascii=False, allow_nan=False, check_circular=False).encode

    def block(value: Any) -> str:
        if value and isinstance(value, list):
            return "[\n  " + ",\n  ".join(map(dump, value)) + "\n ]"
        if value and isinstance(value, dict):
            return "{\n  " + ",\n  ".join(f"{dump(str(key))}: {dump(item)}" for key, item in value.items()) + "\n }"
        return dump(value)

    return "{\n" + ",\n".join(f' "{name}": {block(value)}' for name, value in document.items()) + "\n}\n"


def load_model(path: PathLike) -> Model:
    with reading(path, SIZE_LIMIT) as file:
        try:
            document = _parse(decode(file.read_bytes(), legacy=False))
            _check_heading(document)
            _check_entries(document)
            return rebuild(from_json(document))
        except RecursionError:
            raise FileError("it is nested too deeply to be a model. Give a file that Model.save wrote.") from None


def _parse(text: str) -> dict[str, Any]:
    if not text.lstrip().startswith("{"):
        raise FileError("it is not a sismofem model. Give a JSON file that Model.save wrote; for a mesh use read_mesh.")
    check_json_numbers(text)
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        if error.pos >= len(text.rstrip()) or not text.rstrip().endswith("}"):
            raise FileError(f"it is cut short at line {error.lineno}. Restore it or save the model again.") from None
        raise FileError(f"line {error.lineno}, column {error.colno} is not JSON: {error.msg}. Correct it.") from None
    except ValueError:
        raise FileError("it holds a number with too many digits. Correct it.") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result = dict(pairs)
    if len(result) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise FileError(f"the key {key!r:.60} appears twice in one object. Keep one.")
    return result


def _check_heading(document: dict[str, Any]) -> None:
    if document.pop("format", None) != FORMAT:
        raise FileError(
            f'it is not a sismofem model: it lacks "format": "{FORMAT}". Give a file that Model.save wrote.'
        )
    version = document.pop("version", None)
    if type(version) is not int or version < 1:
        raise FileError(f'its "version" is {version!r:.40}. Give {VERSION}.')
    if version > VERSION:
        raise FileError(f"it has format version {version}, newer than the {VERSION} known here. Upgrade sismofem.")
    if document.pop("units", UNITS) != UNITS:
        raise FileError(f'its "units" are not "{UNITS}". Convert the values; no other units are read.')


def _check_entries(document: dict[str, Any]) -> None:
    for name, part in document.items():
        limit = _FEWER.get(name, ENTRY_LIMIT)
        if isinstance(part, list | dict) and len(part) > limit:
            raise InputError(f"it has {len(part):,} {name}, and the limit is {limit:,}. Split the model.")
