"""Between the records of ``fem.data`` and JSON values, led by their type annotations.

The file is a contract: a record's fields keep their names, and a new one has a default, which older files get.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import fields
from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from types import GenericAlias, UnionType
from typing import Any, cast, get_args, get_origin, get_type_hints

from ..._checks import dof_indices, listing
from ..._types import DOFS
from ...elements.kinds import KINDS
from ...errors import FileError, InputError, Note
from ...fem.data import Ids, ModelData
from ...materials import laws
from ...materials.detailing import Detailing
from ...materials.laws.base import Law
from ...materials.material import Material
from ...materials.section import Section

# Stored once, and referred to by position.
SHARED = {Material: "materials", Section: "sections", Law: "laws", Detailing: "detailings"}
# Written only when in use.
_SINCE_VERSION_2 = ("rigid_braces", "load_masses", "grid_lines", "decks", "names", "warnings", "members", "actions")
_SINCE_VERSION_3 = ("bars", "retained", "roles", "doubts", "gravity", "description")
Reader = Callable[[Any], Any]
_WORDS = {
    float: "a number",
    int: "a whole number",
    str: "text",
    bool: "true or false",
    list: "a list",
    dict: "an object",
}
_NUMBERS = (float, int, bool)


class Dofs:
    """Positions in ``DOFS``, written as their names."""


_hints = cache(get_type_hints)


def layout(record: Any) -> dict[str, Any]:
    """The type of each field of a record."""
    hints = _hints(record)
    special: dict[str, Any] = {"dofs": Dofs, "mass_dofs": Dofs, "releases": tuple[Dofs, Dofs]}
    if record is ModelData:
        special |= {"supports": dict[int, Dofs], "notes": list[Note], "warnings": list[Note], "doubts": list[Note]}
        special["names"] = dict[str, dict[int, Note]]
    kinds = {kind.key: GenericAlias(list, kind.Record) for kind in KINDS}
    found: dict[str, Any] = {}
    for name, hint in hints.items():
        found |= kinds if (record, name) == (ModelData, "elements") else {name: special.get(name, hint)}
    return found


def _fields_of(record: Any) -> dict[str, Any]:
    """Those to write. A field at its default is left out, and so is a kind of element that the model lacks."""
    if isinstance(record, ModelData):
        values = vars(record) | record.elements
        used = (
            name
            for name in layout(ModelData)
            if name in values and (values[name] or name not in (*_SINCE_VERSION_2, *_SINCE_VERSION_3))
        )
        return {name: values[name] for name in used}
    defaults = record._field_defaults
    named = zip(record._fields, record, strict=True)
    return {name: value for name, value in named if name not in defaults or value != defaults[name]}


def _model_data(**parts: Any) -> ModelData:
    elements = {kind.key: records for kind in KINDS if (records := parts.pop(kind.key, None))}
    return ModelData(**parts, elements=elements)


@cache
def _kind_of_items(hint: Any) -> Any:
    """Of a list or a tuple. It is None for anything else, and for numbers, which are written as they are."""
    is_sequence = get_origin(hint) in (list, tuple)
    return get_args(hint)[0] if is_sequence and get_args(hint)[0] not in _NUMBERS else None


def to_json(data: ModelData) -> dict[str, Any]:
    pools: dict[Any, dict[Any, int]] = {kind: {} for kind in SHARED}
    known: dict[int, int] = {}
    hints_of = cache(layout)

    def write(value: Any, hint: Any) -> Any:
        if value is None or type(value) in _NUMBERS or hint is Ids or hint is str:
            return value
        if hint is Dofs:
            return " ".join(DOFS[dof] for dof in value)
        if hint is Note:
            return _note_to_json(value)
        if id(value) in known:
            return known[id(value)]
        if hasattr(value, "_fields") or hint is ModelData:
            hints = hints_of(cast(Any, type(value)))
            return {name: write(item, hints[name]) for name, item in _fields_of(value).items()}
        if isinstance(value, Material | Section | Law | Detailing):
            kind = next(kind for kind in SHARED if isinstance(value, kind))
            known[id(value)] = pools[kind].setdefault(_shared_items(value, kind), len(pools[kind]))
            return known[id(value)]
        if isinstance(value, dict):
            return {key: write(item, get_args(hint)[1]) for key, item in value.items()}
        if (item := _kind_of_items(hint)) is not None:
            return [write(each, item) for each in value]
        return value

    body = write(data, ModelData)
    return {name: list(map(dict, pools[k])) for k, name in SHARED.items() if pools[k] or k is not Detailing} | body


def _shared_items(value: Any, kind: type) -> tuple[tuple[str, Any], ...]:
    own = type(value)
    items = tuple((field.name, _frozen(getattr(value, field.name), own)) for field in fields(value) if field.init)
    if kind is Material:
        items = tuple((name, given) for name, given in items if given is not None)
    if kind is not Law:
        if own is not kind:
            raise InputError(f"A model file cannot hold a {own.__name__}; use a plain {kind.__name__}.")
        return items
    module = () if _is_built_in(own) else (("$module", own.__module__),)
    return (("$law", own.__name__), *module, *items)


def _frozen(value: Any, owner: type) -> Any:
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, list | tuple):
        return tuple(_frozen(item, owner) for item in value)
    if value is not None and not isinstance(value, int | float | str):
        raise InputError(f"{owner.__name__} holds a {type(value).__name__}, which a model file cannot; use numbers.")
    return value


def from_json(document: dict[str, Any]) -> ModelData:
    """Checks names and types only; the values are checked as the model is built."""
    pools: dict[Any, list[Any]] = {}

    @cache
    def reader(hint: Any) -> Reader:
        origin, args = get_origin(hint), get_args(hint)
        if hint in _WORDS:
            return lambda value: _typed(value, hint)
        if hint is Dofs:
            return lambda value: dof_indices("the file", _typed(value, str))
        if hint is Note:
            return _note_from_json
        if hint in SHARED:
            return lambda value: _pooled(pools[hint], _typed(value, int), SHARED[hint])
        if origin is UnionType and type(None) in args:
            return lambda value: None if value is None else reader(args[0])(value)
        if origin is UnionType:
            return lambda value: reader(args[args[1]._fields[0] in _typed(value, dict)])(value)
        if origin in (list, tuple, Sequence):
            return lambda value: (list if origin is list else tuple)(_each(reader(args[0]), _typed(value, list)))
        if origin is dict:
            key, item = (_node_key if args[0] is int else str), reader(args[1])
            return lambda value: {key(k): _at(f"[{k!r}]", item, v) for k, v in _typed(value, dict).items()}
        return record(hint)

    def record(kind: Any) -> Reader:
        parts = {name: (f".{name}", reader(hint)) for name, hint in layout(kind).items()}
        optional = set(getattr(kind, "_field_defaults", parts))

        def read(value: Any) -> Any:
            if _typed(value, dict).keys() != parts.keys():
                if unknown := value.keys() - parts.keys():
                    raise InputError(f"unknown field {listing(sorted(unknown))}; the fields are {listing(parts, 30)}.")
                if missing := parts.keys() - value.keys() - optional:
                    raise InputError(f"the field {listing(sorted(missing))} is missing; add it.")
            given = {name: _at(*parts[name], item) for name, item in value.items()}
            try:
                return (_model_data if kind is ModelData else kind)(**given)
            except TypeError:
                raise InputError(f"a field is missing; the fields are {listing(parts, 30)}.") from None

        return read

    try:
        for kind, name in SHARED.items():
            read = _law if kind is Law else record(kind)
            pools[kind] = _at(f".{name}", lambda v, read=read: _each(read, _typed(v, list)), document.pop(name, []))  # type: ignore[misc]
        return record(ModelData)(document)
    except InputError as error:
        place = "".join(reversed(getattr(error, "__notes__", []))).lstrip(".")
        raise FileError(f"at {place}: {error}" if place else str(error)) from None


def _at(place: str, read: Reader, value: Any) -> Any:
    try:
        return read(value)
    except InputError as error:
        error.add_note(place)
        raise


def _each(read: Reader, values: list[Any]) -> list[Any]:
    done: list[Any] = []
    try:
        done.extend(map(read, values))
    except InputError as error:
        error.add_note(f"[{len(done)}]")
        raise
    return done


def _typed(value: Any, kind: type) -> Any:
    if type(value) is kind or (kind is float and type(value) is int):
        return value
    raise InputError(f"found {value!r:.40}; give {_WORDS[kind]}.")


def _node_key(key: str) -> int:
    if not re.fullmatch(r"0|[1-9][0-9]{0,11}", key):
        raise InputError(f"{key!r:.40} is not a node; give its id.")
    return int(key)


def _pooled(pool: list[Any], position: int, name: str) -> Any:
    if not 0 <= position < len(pool):
        raise InputError(f"{name} has no entry {position}; it has {len(pool)}, counted from 0.")
    return pool[position]


def _is_built_in(law: type) -> bool:
    return law.__module__.startswith(laws.__name__ + ".")


def _descendants(kind: Any) -> list[type]:
    return [each for child in kind.__subclasses__() for each in (child, *_descendants(child))]


@cache
def _import_built_in_laws() -> None:
    for module in iter_modules(laws.__path__):
        import_module(f"{laws.__name__}.{module.name}")


def _law(value: Any) -> Law:
    """Looks among classes that exist; nothing named in the file is ever imported."""
    _import_built_in_laws()
    given = dict(_typed(value, dict))
    name, module = _typed(given.pop("$law", None), str), given.pop("$module", None)
    found = [law for law in _descendants(Law) if law.__name__ == name and _is_built_in(law) == (module is None)]
    found = [law for law in found if law.__module__ == module] or found
    if not found:
        raise InputError(f"the law {name!r:.60} is not defined. Define or import its class before loading the model.")
    if len({law.__module__ for law in found}) > 1:
        raise InputError(f"several modules define a law {name!r}. Import only the one that the model uses.")
    try:
        # The last is the newest, when a notebook cell has been run again.
        return found[-1](**{key: _frozen(item, found[-1]) for key, item in given.items()})
    except TypeError as error:
        raise InputError(f"{error}. Give the fields that {name} takes.") from None


def _plain_template(template: str, names: Any) -> bool:
    """Only {name} and {name:.3g}: a format string can otherwise reach attributes or ask for gigabytes."""
    field = r"\{([A-Za-z_]\w*)(?:![rs])?(?::[+,]?\d?(?:\.\d)?[dfeg%]?)?\}"
    used = re.findall(field, template)
    return len(used) < 50 and set(used) <= set(names) and not re.search("[{}]", re.sub(field, "", template))


def _note_to_json(note: Any) -> Any:
    """A template is kept so that reports can still translate the note."""
    if not isinstance(note, Note) or not _plain_template(note.template, note.fields):
        return str(note)
    values = {k: v if isinstance(v, int | float) else _note_to_json(v) for k, v in note.fields.items()}
    plain = all(isinstance(v, int | float | str) and v == v and v not in (1e999, -1e999) for v in note.fields.values())
    return {"template": note.template, "fields": values} if plain else str(note)


def _note_from_json(value: Any, depth: int = 0) -> str:
    if not isinstance(value, dict):
        return _typed(value, str)
    template, given = _typed(value.get("template"), str), _typed(value.get("fields"), dict)
    if depth < 8 and _plain_template(template, given):
        parts = {k: v if isinstance(v, int | float) else _note_from_json(v, depth + 1) for k, v in given.items()}
        try:
            if sum(len(str(part)) for part in parts.values()) < 100_000:
                return Note(template, **parts)
        except (ValueError, OverflowError):
            pass
    raise InputError("the note's template does not fit its fields; give the note as plain text.")
