import csv
import re
import zipfile

import openpyxl
import pytest

import sismofem as sf
from sismofem._spreadsheets import tabs
from sismofem._table import Column, save_tables
from sismofem.errors import Note
from sismofem.viz.language import spanish
from tests.io.samples import everything


@pytest.fixture
def book(tmp_path):
    def saved(*tables, **options):
        save_tables(tables, tmp_path / "t.xlsx", **options)
        return openpyxl.load_workbook(tmp_path / "t.xlsx")

    return saved


@pytest.mark.parametrize(
    ("column", "values", "formats"),
    [
        (Column("a", "m", ".2f"), [1.0, 1234.5678], ["0.00"] * 2),
        (Column("a", "", ".1%"), [0.123], ["0.0%"]),
        (Column("a", "%", "+.1f"), [-2.0], ["+0.0;-0.0;0.0"]),
        (Column("a", "", ".1e"), [1e-12], ["0.0E+00"]),
        (Column("N", "kN"), [123.456, -45.6789, 1e-13], ["0.0"] * 3),
        (Column("u", "m"), [0.0123456, 0.005], ["0.00000"] * 2),
        (Column("k", "kN/m"), [1234567.8, 0.321, 0.654], ["0.00"] * 3),
        (Column("Time", "s", "g"), [0.005, 0.01, 0.1 + 0.2], ["0.000"] * 3),
        (Column("Mixed"), [12345.678, 0.0123456, 0.5, 30.0, 1e-13], ["0", "0.00000", "0.0", "0", "0"]),
        (Column("Tiny"), [1.2345e-9, 0.0], ["0.00E+00", "0"]),
    ],
)
def test_cells_keep_every_digit_and_show_the_sensible_ones(book, column, values, formats):
    cells = book(sf.Table("T", [column], zip(values))).active["A"][1:]
    assert [cell.number_format for cell in cells] == formats
    assert [cell.value for cell in cells] == pytest.approx(values, rel=1e-15, abs=0)


def test_a_sheet_is_ready_to_print(book):
    columns = [Column("Member"), Column("Cost", "€", ".2f"), Column("Remark")]
    sheet = book(sf.Table("Ana's R&D", columns, [("A1-B1, storey 12", 123456789.0, "word " * 40)], ["A note."])).active
    assert sheet.print_area == "'Ana''s R&D'!$A$1:$C$4" and sheet.print_title_rows == "$1:$1"
    assert sheet.sheet_properties.pageSetUpPr.fitToPage and sheet.page_setup.fitToHeight == 0
    widths = [sheet.column_dimensions[letter].width for letter in "ABC"]
    assert widths[0] > len("A1-B1, storey 12") and widths[1] > len("-123456789.00") and widths[2] < 70
    assert sheet["C2"].alignment.wrap_text and "A4:C4" in sheet.merged_cells


def test_tabs_have_whole_words(book):
    titles = [
        Note("{part}: the worst check of each rule", part=Note("Coupling beams")),
        "Envelope of the forces in the frames",
        "Wall shears, without accidental torsion",
        *["Extraordinarily lengthy descriptions of everything"] * 2,
    ]
    assert book(*(sf.Table(title, [], []) for title in titles)).sheetnames == [
        "Checks, Coupling beams",
        "Envelope of forces in frames",
        "Wall shears",
        "Extraordinarily lengthy",
        "Extraordinarily lengthy (2)",
    ]


def test_short_titles_are_for_titles_that_exist_and_they_fit():
    assert set(tabs._SHORT_TITLES) <= set(spanish())
    shorts = [re.sub("{.*?}", "", text) for pair in tabs._SHORT_TITLES.values() for text in pair]
    assert max(map(len, shorts)) <= tabs.LONGEST


def test_text_that_looks_like_a_code_stays_text(book, tmp_path):
    name = "W_x1200_x0041_y"
    sheet = book(sf.Table(name, [Column(name)], [[name]])).active
    assert sheet["A1"].value == sheet["A2"].value == name
    with zipfile.ZipFile(tmp_path / "t.xlsx") as archive:
        for part in ("workbook", "sharedStrings", "worksheets/sheet1"):
            text = archive.read(f"xl/{part}.xml").decode()
            read = re.sub("_x([0-9A-F]{4})_", lambda code: chr(int(code[1], 16)), text)  # ECMA-376 22.9.2.19
            assert name in read and "\u1200" not in read


TABLE = sf.Table("Worst checks", [Column("Period", "s"), Column("Met"), Column("Name")], [(0.25, True, "P1.2; x")])


def test_a_spanish_workbook(book):
    checks, warnings = book(TABLE, warnings=[Note("Accidental torsion is left out.")], language="es")
    assert (checks.title, warnings.title) == ("Peores comprobaciones", "Avisos")
    assert list(checks.values)[:2] == [("Periodo (s)", "Cumple", "Nombre"), (0.25, "sí", "P1.2; x")]
    assert "torsión accidental" in warnings["A2"].value


def test_a_spanish_csv_file_has_decimal_commas(tmp_path):
    TABLE.save(tmp_path / "t.csv", language="es")
    with (tmp_path / "t.csv").open(encoding="utf-8-sig", newline="") as file:
        assert list(csv.reader(file, delimiter=";"))[1] == ["0,25", "sí", "P1.2; x"]
    with pytest.raises(sf.InputError, match="language"):
        TABLE.save(tmp_path / "t.csv", language="fr")


@pytest.mark.filterwarnings("ignore::sismofem.errors.SismofemWarning")
def test_whatever_has_a_mesh_is_saved_in_spanish_too(tmp_path):
    model = everything()
    for result in (model, sf.modal(model, 2), sf.static(model, linear=True)["W"]):
        heads = []
        for language in ("en", "es"):
            result.save(tmp_path / "r.xlsx", language=language)
            heads.append(openpyxl.load_workbook(tmp_path / "r.xlsx").active["A1"].value)
        assert heads[0] != heads[1]
