import re
import tomllib
from importlib.resources import files
from string import Formatter

from sismofem._checks import listing
from sismofem._table import Column, Table
from sismofem.errors import Note
from sismofem.viz.language import Language, spanish
from tests.viz.phrases import every_string, phrases


def test_every_note_table_and_label_has_spanish():
    missing = [f"{where}: {text}" for text, where in phrases().items() if text not in spanish()]
    assert not missing, "Add to a file in sismofem/viz/assets/es:\n" + "\n".join(missing)


def test_no_translation_is_left_over():
    built_from_parts = re.compile(r"(Mass|Sum) (X|Y|Z|RZ)|Lorca A, \w+|Rigid links|Ties|symbol: .*")
    used = every_string() - {""}
    unused = [key for key in spanish() if key not in used and key.partition(": ")[2] not in used]
    assert [key for key in unused if not built_from_parts.fullmatch(key)] == []


def test_the_search_finds_notes_titles_columns_and_labels():
    assert {"Spectra at {percent:g} % damping", "Buckling", "Bare frame", "Time (s)", "Animate"} <= set(phrases())


def test_a_translation_keeps_every_field_and_its_format():
    def fields(template):
        return sorted(part[1:3] for part in Formatter().parse(template) if part[1] is not None)

    assert [english for english, text in spanish().items() if fields(english) != fields(text)] == []


def test_spanish_has_decimal_commas_but_leaves_clauses_and_names():
    es = Language("es")
    assert es.text(Note("First period {period:.3f} s.", period=0.5)) == "Primer periodo: 0,500 s."
    assert es.text(Note("Drift {storey}", storey="P1.2 {x}")) == "Deriva P1.2 {x}"
    assert [es.cell(Column("x"), cell) for cell in (1.25, "3.7.3.1", True, None, 1200)] == [
        "1,25",
        "3.7.3.1",
        "sí",
        "-",
        "1200",
    ]


def test_english_inside_a_note_is_translated_too():
    es = Language("es")
    assert es.text(Note("Drift {storey}", storey=Note("Mean"))) == "Deriva Media"
    assert es.text(Note("Drift {storey}", storey=listing(range(5), 2))) == "Deriva 0, 1 y 3 más"


def test_each_name_in_a_list_is_translated():
    names = [Note("{place}, storey {storey}", place=place, storey=2) for place in ("A1", "B1", "C1")]
    assert listing(names, 2) == "A1, storey 2; B1, storey 2 and 1 more"
    assert Language("es").text(listing(names, 2)) == "A1, planta 2; B1, planta 2 y 1 más"


def test_a_table_is_translated_whole_and_keeps_its_numbers():
    columns = [Column("Links"), Column("Combination"), Column("Force", "kN")]
    table = Language("es").table(Table("Links", columns, [(Note("met"), "1.35 G + 1.5 Q (SLS)", 2.5)], ["Mean"]))
    assert (table.title, table.notes) == ("Conectores", ("Media",))
    assert [column.heading for column in table.columns] == ["Cercos", "Combinación", "Fuerza (kN)"]
    assert table.rows == (("cumple", "1,35 G + 1,5 Q (ELS)", 2.5),)


def test_no_phrase_has_two_translations():
    folder = files("sismofem.viz") / "assets" / "es"
    entries = [entry for file in folder.iterdir() for entry in tomllib.loads(file.read_text("utf-8")).items()]
    assert [english for english, text in entries if spanish()[english] != text] == []


def test_stirrups_are_cercos():
    assert [text for text in spanish().values() if re.search("estribo|enlace", text, re.IGNORECASE)] == []


def test_clauses_places_and_large_figures_read_as_spanish():
    es = Language("es")
    assert [es.cell(Column("Clause"), text) for text in ("NCSE-02 2.2 to 2.6", "CTE SE-C, table 2.1", "1 to 2")] == [
        "NCSE-02 2.2 a 2.6",
        "CTE SE-C, tabla 2.1",
        "1 to 2",
    ]
    assert es.text(Note("{place}, storey {storey}", place="B2 (6.5, 5)", storey=1)) == "B2 (6,5; 5), planta 1"
    assert [es.cell(Column("Demand", "", ".5g"), figure) for figure in (140240.0, float("inf"))] == ["140240", "∞"]


def test_a_formula_has_spanish_words_and_decimal_commas():
    step = "A,s,min = max(A,beam, 1.2·legs) = max(3.5, 1.2·2) = 3.5"
    assert Language("es").formula(step) == "A,s,min = max(A,viga; 1,2·ramas) = max(3,5; 1,2·2) = 3,5"
