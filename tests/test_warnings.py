import ast
import pickle
import warnings

import pytest

import sismofem as sf
from sismofem._notes import meanings
from sismofem._notes.cautions import ranked
from sismofem._table import save_tables
from sismofem.errors import Note, warn, warning_once
from sismofem.seismic.output.screen import WIDTH, warning_lines
from sismofem.viz.language import Language
from tests.viz.phrases import PACKAGE

WARPED = Note("Shells 3 are warped, which costs accuracy.")
GROSS = Note("Gross stiffness in 4 frames.")
CRACKED = Note("With cracked stiffness, storey 1 may fail.")
UNITS = Note("A period of 40 s is implausible.")


def test_the_gravest_come_first_and_each_says_what_it_means():
    assert ranked([WARPED, "My own.", GROSS, UNITS, WARPED]) == (
        "A period of 40 s is implausible. The results may be meaningless.",
        "Gross stiffness in 4 frames. The results may be on the unsafe side.",
        "My own.",
        "Shells 3 are warped, which costs accuracy. The results are less accurate.",
    )


def test_one_cause_is_one_warning_however_often_it_is_ranked():
    (merged,) = ranked([*ranked([GROSS]), CRACKED])
    assert merged.note == f"{GROSS} {CRACKED}" and merged.parts == (GROSS, CRACKED)
    assert ranked([merged, GROSS]) == (merged,)
    assert pickle.loads(pickle.dumps(merged)).parts == merged.parts
    assert len(ranked(["One of mine.", "Another."])) == 2


def test_warnings_that_differ_in_a_name_list_the_names():
    template = "No record acts along {axis}, so that direction is not checked."
    (merged,) = ranked(Note(template, axis=n) for n in range(10))
    assert merged.startswith("No record acts along 0, 1, 2, 3, 4, 5, 6, 7 and 2 more, so")
    assert "7 y 2 más" in Language("es").text(merged)


def test_figures_are_never_merged_and_a_workbook_keeps_them_all(tmp_path):
    notes = [Note("The beam at {place} stops {gap:.0f} mm short.", place=f"A{n}", gap=10.0 * n) for n in (1, 2, 3)]
    assert ranked(notes[:2]) == (f"{notes[0]} {notes[1]}",)
    (merged,) = ranked(notes)
    assert "A3 stops 30 mm" in merged and "A4" not in merged
    assert merged.startswith(f"{notes[0]} That is the first of 3")
    save_tables([sf.Table("T", [], [])], tmp_path / "t.csv", [merged])
    assert all(note in (tmp_path / "t.csv").read_text("utf-8-sig") for note in notes)


def test_a_quoted_warning_keeps_its_meaning():
    (quoted,) = ranked([Note("{run}: {note}", run="Lorca", note=GROSS)])
    assert quoted.meaning == meanings.UNSAFE


def test_python_shows_them_merged_at_the_users_line_and_a_trial_stays_silent():
    with pytest.warns(sf.SismofemWarning) as shown, warning_once():
        for note in (WARPED, GROSS, CRACKED):
            warn(note)
        with warnings.catch_warnings(action="ignore"):
            warn(UNITS)
    assert [each.message.args[0] for each in shown] == list(ranked([WARPED, GROSS, CRACKED]))
    assert {each.filename for each in shown} == {__file__}


def test_an_analysis_keeps_what_it_showed():
    example = sf.examples.example_a("core")
    with pytest.warns(sf.SismofemWarning) as shown:
        analysis = sf.seismic_analysis(example, example.site)
    assert analysis.warnings == tuple(each.message.args[0] for each in shown)
    (irregular,) = [note for note in analysis.warnings if "Irregular" in note]
    assert "Eccentricity" in irregular and "Torsional flexibility" in irregular


def test_a_warning_that_is_cut_short_keeps_its_meaning():
    long = Note("Gross stiffness in " + "many " * 100)
    first, _ = warning_lines([WARPED, long], room=2)
    assert first.endswith(meanings.UNSAFE) and len(first) == WIDTH


def test_the_words_that_warnings_are_known_by_are_still_in_use():
    sources = (path.read_text("utf-8") for path in PACKAGE.rglob("*.py") if path.name != "meanings.py")
    trees = (ast.parse(source) for source in sources if "Note(" in source)
    texts = "\n".join(str(node.value) for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Constant))
    listed = [*meanings.WORDS.values(), *meanings.CAUSES.values()]
    assert [words for phrases in listed for words in phrases if words not in texts] == []
