"""Finds the English that can reach a report or a chart, by reading the source."""

import ast
import re
from functools import cache
from pathlib import Path

import sismofem

PACKAGE = Path(sismofem.__file__).parent
CALLS = {"Note": 1, "say": 1, "Table": 1, "Column": 2}  # how many leading arguments are text


def _literals(node, scope):
    """The strings that an argument can be: itself, either branch, or what a loop around it runs over."""
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    elif isinstance(node, ast.IfExp):
        yield from (*_literals(node.body, scope), *_literals(node.orelse, scope))
    elif isinstance(node, ast.Tuple | ast.List):
        for item in node.elts:
            yield from _literals(item, scope)
    elif isinstance(node, ast.Name):
        for other in ast.walk(scope):
            if isinstance(other, ast.comprehension | ast.For) and getattr(other.target, "id", "") == node.id:
                yield from _literals(other.iter, scope)
            elif isinstance(other, ast.Assign) and getattr(other.targets[0], "id", "") == node.id:
                yield from _literals(other.value, ast.Pass())


def has_words(text):
    """Symbols and units, such as "Iy" and "kN·m/rad", read the same in any language."""
    bare = re.sub(r"\{[^}]*\}|\b(m?rad|min|max)\b", "", text)
    return bool(re.search(r"\b([A-Za-z][a-z]{2,}|at|to|or|of|in|on|by|is|On|In|At)\b", bare))


@cache
def _trees():
    return {path: ast.parse(path.read_text(encoding="utf-8")) for path in sorted(PACKAGE.rglob("*.py"))}


def every_string():
    """In the code and in the templates, whether or not it is a phrase."""
    nodes = (node for tree in _trees().values() for node in ast.walk(tree))
    return {node.value for node in nodes if isinstance(node, ast.Constant)} | phrases().keys()


@cache
def phrases():
    """{phrase: the first file that uses it}."""
    found = {}
    for path, tree in _trees().items():
        functions = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)]
        for scope in (*functions, tree):
            for call in ast.walk(scope):
                if isinstance(call, ast.Call):
                    name = getattr(call.func, "id", None) or getattr(call.func, "attr", "")
                    for argument in call.args[: CALLS.get(name, 0)]:
                        for text in _literals(argument, ast.Pass() if scope is tree else scope):
                            found.setdefault(text, path.relative_to(PACKAGE).as_posix())
    for path in PACKAGE.rglob("*.html"):
        found |= dict.fromkeys(re.findall(r'say\("([^"]+)"', path.read_text(encoding="utf-8")), path.name)
    return {text: where for text, where in found.items() if has_words(text)}
