"""What a design hands over: cost, comparisons, spreadsheets, the report and the command."""

import html
import re

import openpyxl
import pytest
from pytest import approx

import sismofem as sf
from sismofem.cli import main
from sismofem.codes.scope import ALL_DESIGNED
from sismofem.codes.verdict.check import Rule
from sismofem.codes.verdict.ledger import Checked, Ledger
from sismofem.errors import Note
from tests.design.concrete.frames.frames import building, designed

pytestmark = pytest.mark.filterwarnings("ignore::sismofem.errors.SismofemWarning")
PRICES = sf.concrete.Prices(concrete={"beams": 100, "columns": 120}, steel=2, formwork=0)


@pytest.fixture(scope="module")
def design():
    return designed(building(storeys=(3, 3)), prices=PRICES)


def test_a_ledger_fails_what_is_no_number_and_not_what_is_advisory():
    ledger = Ledger([Checked(name, "1") for name in "abcd"])
    ledger.add(Rule(Note("Cover"), ALL_DESIGNED), [0, 1, 2], [1, float("nan"), 1], [1, 1, 0])
    ledger.add(Rule(Note("Cover"), ALL_DESIGNED, advisory=True), 3, 2, 1)
    assert ledger.failing.tolist() == [False, True, True, False]
    assert [check.passed for check in ledger.checks()] == [True, False, False, False]


def test_cost_is_quantities_at_the_prices_given(design):
    whole = design.quantities
    beams, columns = whole.of("beams"), whole.of("columns")
    assert columns.concrete == approx(6 * 6 * 0.45**2)
    assert beams.concrete == approx(2 * 0.15 * (2 * 10.1 + 3 * 4.55))
    assert whole.cost == approx(100 * beams.concrete + 120 * columns.concrete + 2 * whole.steel)
    assert whole.cost_per_m2 == approx(whole.cost / 110)
    assert whole.of(storey=1).steel + whole.of(storey=2).steel == approx(whole.steel)


def test_variants_are_compared_in_cost(design):
    other = building(storeys=(3, 3), column=sf.Section.rectangle(0.6, 0.6))
    comparison = sf.compare_variants({"slim": design, "stout": other}, design.analysis.site, design={"prices": PRICES})
    costs = comparison.costs["Unit cost"]
    assert costs[0] == design.quantities.cost_per_m2 < costs[1]
    assert comparison.costs["Over the first"] == approx([0, costs[1] - costs[0]])
    assert len(comparison.plot(show=False).axes) == 4


def test_the_spanish_report_has_plans_sections_schedules_and_working(design, tmp_path):
    text = sf.write_report(design, tmp_path / "r.html", "es", members=["B1, storey 1"]).read_text("utf-8")
    text = html.unescape(text[text.index("Dimensionamiento en clase DCM") :])
    assert all(words in text for words in ("Cuadro de vigas", "Comprobaciones de B1, planta 1", "de memoria", "€/m²"))
    assert text.count("<svg") >= 5
    assert not re.search(r">[^<]*\b(storey|legs|the|bars)\b[^<]*</t[dh]>", text)
    with pytest.raises(sf.InputError, match="Did you mean"):
        sf.write_report(design, tmp_path / "r.html", members=["B1, storey 9"])


def status(arguments):
    with pytest.raises(SystemExit) as stopped:
        main(arguments)
    return stopped.value.code


def test_strict_fails_a_design_that_meets_its_checks_but_has_an_open_clause(tmp_path, capsys):
    b = building(x=(0, 5), storeys=(3,))
    b.raft(0.6, 3e4)
    b.save(tmp_path / "m.json")
    script = tmp_path / "on_piles.py"
    script.write_text(
        "import sismofem as sf\n"
        f"model = sf.Model.load({str(tmp_path / 'm.json')!r})\n"
        "site = sf.EC8(0.1, 'B', q=3)\n"
        "options = {'design': {'foundations': sf.foundations.Ground(piles=sf.foundations.Piling(0.6, 60))}}\n"
    )
    assert status(["run", str(script), "--strict"]) == 0
    assert status(["run", str(script), "--design"]) == 0
    assert status(["run", str(script), "--design", "--strict"]) == 3
    assert "Design INCOMPLETE" in capsys.readouterr().out


def test_the_command_designs_and_writes_schedules(tmp_path, capsys):
    building(x=(0, 5), storeys=(3,)).save(tmp_path / "m.json")
    site = ["run", str(tmp_path / "m.json"), "--agr", "0.1", "--ground", "B", "--q", "3", "--no-pictures"]
    assert status([*site, "--design", "--fck", "25", "--strict", "--out", str(tmp_path)]) == 0
    assert "Design in class DCM, C25, B500" in capsys.readouterr().out
    assert openpyxl.load_workbook(tmp_path / "design.xlsx")["Column schedule"].max_row >= 5
    assert status([*site, "--design", "--ductility-class", "dcl", "--strict", "--member", "A1, storey 1"]) == 3
    assert "Checks of A1, storey 1" in capsys.readouterr().out
    assert "add --design" in status([*site, "--fck", "25"])
