"""On Windows, redirected output has a code page, and print fails on a symbol that it lacks."""

import io
import sys
import warnings
import zipfile

import pytest

import sismofem as sf
from sismofem._notes.spelling import spelt_out
from sismofem._table import Column
from sismofem.cli import main
from sismofem.errors import Note
from tests.viz.phrases import PACKAGE

NARROW = ["cp1252", "cp850", "ascii"]


@pytest.fixture
def redirect(monkeypatch):
    def to(encoding):
        stream = io.TextIOWrapper(io.BytesIO(), encoding, newline="\n", write_through=True)
        monkeypatch.setattr(sys, "stdout", stream)
        monkeypatch.setattr(sys, "stderr", stream)
        return lambda: stream.buffer.getvalue().decode(encoding)

    return to


@pytest.fixture(scope="module")
def design():
    building = sf.Building([0, 5], [0, 5], [3], sf.Material(30e6, 0.2, 2.5), title="Almacén 北")
    building.columns(sf.Section.rectangle(0.4, 0.4))
    building.beams(sf.Section.rectangle(0.3, 0.5))
    building.slab(thickness=0.2)
    with warnings.catch_warnings(action="ignore"):
        return sf.concrete.design(sf.seismic_analysis(building, sf.NCSE02(0.12, C=1.3, mu=2)))


@pytest.mark.parametrize(
    ("text", "encoding", "spelt"),
    [
        ("θ ≥ 0.2·√fck", "ascii", "theta >= 0.2*sqrt(fck)"),
        ("γc, Δθ, λ² ≤ √(a − b)", "cp1252", "gamma_c, Delta_theta, lambda² <= sqrt(a - b)"),
        ("Código, 5 €/m²", "cp850", "Código, 5 EUR/m²"),
        ("Código… 北", "ascii", "Codigo... \\u5317"),
        ("θ ≥ √2", "utf-8", "θ ≥ √2"),
    ],
)
def test_only_what_the_encoding_lacks_is_spelt_out(text, encoding, spelt):
    assert spelt_out(text, encoding) == spelt


def test_every_symbol_that_we_use_has_a_spelling():
    files = [*PACKAGE.rglob("*.py"), *PACKAGE.rglob("*.toml")]
    symbols = {character for path in files for character in path.read_text("utf-8") if not character.isascii()}
    assert [symbol for symbol in symbols if "\\" in spelt_out(symbol, "ascii")] == []


@pytest.mark.parametrize("encoding", [*NARROW, "utf-8"])
def test_results_and_their_parts_print(design, redirect, encoding):
    printed, analysis, checks = redirect(encoding), design.analysis, design.checks()
    print(analysis, design, design.tables(), analysis.tables(), design.working(0), design.quantities)
    for result in (analysis, design):
        print(result.verdict, result.verdict.entries, result.warnings, *result.assumptions, result.coverage)
    print(analysis.checks, checks[::7], analysis.site, analysis.combinations, design.not_designed)
    for check in checks[::7]:
        print(f"{check.rule:40} {check.unit}", check.applied, "\n".join(check.working))
    assert "?" not in printed()
    assert ("θ" in printed()) == (encoding == "utf-8") != ("theta" in printed())
    assert sys.stdout.errors == "strict"


def test_a_table_stays_aligned(redirect):
    printed = redirect("ascii")
    print(sf.Table("θ", [Column("Rule"), Column("θ", "m²", ".1f")], [("θ ≤ 1", 0.5), ("long", 2.0)]))
    assert printed().splitlines() == [
        "theta",
        "Rule        theta",
        "              m^2",
        "----------  -----",
        "theta <= 1    0.5",
        "long          2.0",
    ]


def test_errors_and_warnings_are_spelt_out(redirect):
    printed = redirect("cp1252")
    print(sf.InputError("μ ≥ 1"), sf.SismofemWarning(Note("θ reaches {n}", n=1)))
    assert printed() == "mu >= 1 theta reaches 1\n"


def test_names_and_files_keep_their_symbols(design, redirect, tmp_path):
    def saved(encoding):
        redirect(encoding)
        design.analysis.save(tmp_path / "a.xlsx")
        sf.write_report(design.analysis, tmp_path / "a.html")
        with zipfile.ZipFile(tmp_path / "a.xlsx") as book:
            sheets = [book.read(name) for name in book.namelist() if name.startswith("xl/")]
        return sheets, (tmp_path / "a.html").read_text("utf-8").count("θ")

    assert saved("ascii") == saved("utf-8")
    redirect("ascii")
    assert Note("{rule}", rule=Note("θ")) == "θ"


@pytest.mark.parametrize("encoding", NARROW)
def test_the_command_line_spells_out_what_a_script_prints_too(redirect, tmp_path, encoding):
    (tmp_path / "script.py").write_text("print('θ ≥ 0')", encoding="utf-8")
    printed = redirect(encoding)
    for arguments in (["run", str(tmp_path / "script.py")], ["run", "--help"], ["dampers", "--help"]):
        with pytest.raises(SystemExit):
            main(arguments)
    assert "theta >= 0" in printed() and "--design" in printed() and "?" not in printed()


def test_long_text_is_wrapped_in_its_column():
    members = "; ".join(f"A{n}-B{n}, storey 1" for n in range(20))
    table = sf.Table("T", [Column("Clause"), Column("Members"), Column("Ratio")], [("5.9", members, 1.25)])
    _, _, _, first, *more = str(table).splitlines()
    assert max(map(len, [first, *more])) <= 120 and first.startswith("5.9") and first.endswith("1.25")
    assert " ".join(line.strip() for line in [first[3:-4], *more]) == members
