"""A docstring as Markdown. Its "Args:" and "Attributes:" sections become tables."""

import inspect
import re
import textwrap
from dataclasses import dataclass, field
from typing import Any

_SECTION = re.compile(r"^(Args|Attributes|Returns):$", re.MULTILINE)
_ENTRY = re.compile(r"^    (\*{0,2}\w+(?:, \w+)*): ", re.MULTILINE)
_LINE = 80  # The width of a block of code on the site.


@dataclass
class Docstring:
    prose: str
    arguments: dict[str, str] = field(default_factory=dict)  # A key may name several, as "fx, fy, fz".
    attributes: dict[str, str] = field(default_factory=dict)
    returns: str = ""

    @property
    def argument_names(self) -> list[str]:
        return [name.lstrip("*") for names in self.arguments for name in names.split(", ")]

    @property
    def attribute_names(self) -> list[str]:
        return [name for names in self.attributes for name in names.split(", ")]


def docstring_of(thing: Any) -> Docstring:
    text = (inspect.getdoc(thing) or "").replace("``", "`")
    prose, *rest = _SECTION.split(text)
    sections = dict(zip(rest[::2], rest[1::2], strict=True))
    return Docstring(
        prose=prose.strip(),
        arguments=_entries(sections.get("Args", "")),
        attributes=_entries(sections.get("Attributes", "")),
        returns=_one_line(sections.get("Returns", "")),
    )


def parameters_of(thing: Any) -> list[inspect.Parameter]:
    """Those that a user may give. A property and an error have none."""
    if not callable(thing) or (inspect.isclass(thing) and issubclass(thing, BaseException)):
        return []
    parameters = inspect.signature(thing).parameters.values()
    return [each for each in parameters if each.name != "self" and not each.name.startswith("_")]


def call_of(name: str, thing: Any) -> str:
    """How it is called, with its defaults and without its annotations."""
    plain = [each.replace(annotation=each.empty) for each in parameters_of(thing)]
    call = f"{name}{inspect.Signature(plain)}".replace("'", '"')
    # A line does not break within a default that is a tuple.
    call = re.sub(r"=\(.*?\)", lambda default: default[0].replace(" ", "\0"), call)
    return textwrap.fill(call, _LINE, subsequent_indent="    ", break_on_hyphens=False).replace("\0", " ")


def markdown(docstring: Docstring) -> list[str]:
    """Its paragraphs and tables."""
    blocks = [docstring.prose]
    if docstring.arguments:
        blocks.append(_table("Argument", docstring.arguments))
    if docstring.attributes:
        blocks.append(_table("Attribute", docstring.attributes))
    if docstring.returns:
        blocks.append(f"**Returns:** {docstring.returns}")
    return blocks


def cell(text: str) -> str:
    return text.replace("|", "\\|")


def _entries(section: str) -> dict[str, str]:
    _, *parts = _ENTRY.split(section)
    names, meanings = parts[::2], parts[1::2]
    return {name: _one_line(meaning) for name, meaning in zip(names, meanings, strict=True)}


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _table(heading: str, entries: dict[str, str]) -> str:
    rows = [f"| {heading} | Meaning |", "|---|---|"]
    for names, meaning in entries.items():
        quoted = ", ".join(f"`{name}`" for name in names.split(", "))
        rows.append(f"| {quoted} | {cell(meaning)} |")
    return "\n".join(rows)
