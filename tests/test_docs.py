"""The manual's code runs, prints what the tutorials show, and its links lead somewhere."""

import re

import pytest

from manual.snippets import ROOT, blocks, run

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
GUIDES = [page for page in PAGES if page.parent.name in ("tutorials", "how-to")]


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def squeezed(line):
    return " ".join(line.split())


@pytest.mark.filterwarnings("ignore::sismofem.errors.SismofemWarning")
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")], ids=name_of)
def test_snippets_run_and_print_what_the_page_shows(page, tmp_path):
    printed = {squeezed(line) for line in run(page, tmp_path).splitlines()}
    shown = [squeezed(line) for block in blocks(page, "text") for line in block.splitlines()] if page in GUIDES else []
    assert [line for line in shown if line not in {*printed, "", "…"}] == []


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_tutorials_and_guides_stay_short():
    assert sum(len(page.read_text(encoding="utf-8").split()) for page in GUIDES) < 12_000
