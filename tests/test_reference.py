"""Every public name is in the reference, with each of its arguments explained."""

import inspect
import re
from functools import cache

import pytest

import sismofem as sf
from manual import reference
from manual.docstrings import docstring_of, parameters_of
from manual.topics import TOPICS
from verification import clauses

BY_TOPIC = pytest.mark.parametrize("topic", TOPICS, ids=lambda topic: topic.page)


def test_every_public_name_is_on_one_page():
    modules = ["concrete", "foundations", "examples"]
    public = [name for name in sf.__all__ if name not in modules]
    public += [f"{module}.{name}" for module in modules for name in getattr(sf, module).__all__]
    assert sorted(name for topic in TOPICS for name in topic.names.split()) == sorted(public)


@BY_TOPIC
def test_every_entry_has_a_docstring(topic):
    assert [entry.name for entry in reference.entries(topic) if not docstring_of(entry.thing).prose] == []


@BY_TOPIC
def test_a_docstring_explains_the_arguments_that_there_are(topic):
    wrong = {}
    for entry in reference.entries(topic):
        if entry.is_called or (entry.name.startswith("sf.") and not docstring_of(entry.thing).attributes):
            real = {parameter.name for parameter in parameters_of(entry.thing)}
            wrong[entry.name] = real ^ set(docstring_of(entry.thing).argument_names)
    assert {name: arguments for name, arguments in wrong.items() if arguments} == {}


def has_attribute(owner, name):
    """On the class, as a field, or set on the instance by the class's own code."""
    if hasattr(owner, name):
        return True
    ours = [kind for kind in owner.__mro__ if kind.__module__.startswith("sismofem")]
    return any(re.search(rf"^    {name}: |self\.{name}\b", code_of(kind), re.MULTILINE) for kind in ours)


@cache
def code_of(kind):
    return re.sub(r'(?s)""".*?"""', "", inspect.getsource(kind))


@BY_TOPIC
def test_the_attributes_that_a_docstring_lists_exist(topic):
    listed = [(entry, name) for entry in reference.entries(topic) for name in docstring_of(entry.thing).attribute_names]
    assert [f"{entry.name}.{name}" for entry, name in listed if not has_attribute(entry.thing, name)] == []


@BY_TOPIC
def test_whatever_a_function_returns_is_in_the_reference(topic):
    listed = {entry.thing for each in TOPICS for entry in reference.entries(each) if inspect.isclass(entry.thing)}
    functions = [entry.thing for entry in reference.entries(topic) if entry.name.startswith("sf.")]
    functions = [inspect.unwrap(function) for function in functions if inspect.isfunction(function)]
    returned = [function.__annotations__["return"] for function in functions]
    returned = [
        f.__globals__.get(kind) if isinstance(kind, str) else kind for f, kind in zip(functions, returned, strict=True)
    ]
    ours = {kind for kind in returned if inspect.isclass(kind) and kind.__module__.startswith("sismofem")}
    assert {kind for kind in ours if not issubclass(kind, dict)} <= listed


def test_the_pages_are_up_to_date():
    stale = [page.name for page, text in reference.pages().items() if page.read_text(encoding="utf-8") != text]
    assert stale == [], "Run python -m manual.reference"


def test_the_register_of_clauses_is_up_to_date():
    assert clauses.PAGE.read_text(encoding="utf-8") == clauses.page(), "Run python -m verification.clauses"
