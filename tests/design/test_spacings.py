import pickle

import openpyxl

import sismofem as sf
from sismofem._table import Column
from sismofem.design.concrete.plates import Bars
from sismofem.errors import Note
from sismofem.viz.language import Language


def test_spacings_are_shown_in_millimetres_and_programs_still_read_metres(tmp_path):
    text = pickle.loads(pickle.dumps(Bars(0.010, 0.125).text))
    table = sf.Table("T", [Column("Bars")], [[text]])
    for suffix in ("xlsx", "csv"):
        table.save(tmp_path / f"t.{suffix}")
    shown = [
        str(table),
        table._repr_html_(),
        openpyxl.load_workbook(tmp_path / "t.xlsx").active["A2"].value,
        (tmp_path / "t.csv").read_text("utf-8"),
        Note("hoops {hoops}", hoops=text),
        *(Language(code).cell(table.columns[0], text) for code in ("en", "es")),
    ]
    assert all("Ø10/125" in each for each in shown)
    assert table["Bars"] == ["Ø10/0.125"]
