"""The manual's table of clauses, from the register: python -m verification.clauses."""

from itertools import groupby
from pathlib import Path

from sismofem.codes.clause import FEATURES, Clause
from sismofem.codes.register import register

PAGE = Path(__file__).parents[1] / "docs" / "reference" / "clauses.md"

_INTRODUCTION = """# The register of clauses

These are the clauses that can bind a building in the program's scope.
[What a pass means](../methods/verdicts.md) explains how they make up a verdict.
This page is generated from `sismofem/codes` by `python -m verification.clauses`.

A clause that is **not checked** is open wherever it applies, and so prevents a pass there. The last column says how
well its text is known. Anejo 19 of Spain's Código Estructural, which is EN 1992-1-1 with the same clause numbers, was
*read in the law*. A clause that was *seen* comes from a secondary source. One that is *recalled* is from memory, so
confirm it against your copy of the standard.
"""


def page() -> str:
    lines = [_INTRODUCTION]
    for standard, clauses in groupby(register(), key=lambda clause: clause.standard):
        lines += [f"## {standard or 'Our own checks'}", ""]
        lines += ["| Clause | Subject | Applies with | Checked in | Source |", "|---|---|---|---|---|"]
        lines += [*map(_row, clauses), ""]
    return "\n".join(lines)


def _row(clause: Clause) -> str:
    needs = ", ".join(FEATURES[feature] for feature in clause.needs) or "any building"
    applies = f"{needs}. {clause.when}" if clause.when else needs
    cells = clause.number, clause.title, applies, _checked_in(clause), clause.source
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def _checked_in(clause: Clause) -> str:
    if not clause.stages:
        return "outside the scope"
    return ", ".join(clause.stages) if clause.implemented else "**not checked**"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
