"""Each input is looked for in the body of the report, by the figure that it was given as."""

import re
import warnings

import pytest

import sismofem as sf
from sismofem.errors import Note
from sismofem.foundations import Ground
from sismofem.viz.language import spanish
from sismofem.viz.report.wording import ReportLanguage, plain, python_name_in
from tests.viz.models import furnished, l_block, pulse
from tests.viz.report.reading import Page, english_in, python_in

R, cage = sf.Section.rectangle, sf.concrete.Detailing.rectangle
CHAPTERS = "The building|Codes|Materials|Actions|Ground and supports|Method|Results|Verdict|Signature"


def quietly():
    return warnings.catch_warnings(action="ignore", category=sf.SismofemWarning)


def pages(result, folder, **options):
    return {code: Page(sf.write_report(result, folder / f"{code}.html", code, **options)) for code in ("en", "es")}


@pytest.fixture(scope="module")
def designed(tmp_path_factory):
    with quietly():
        analysis = sf.seismic_analysis(
            furnished(),
            sf.NCSE02(0.137, K=1.1, C=1.45, mu=2),
            wind=sf.Wind(0.437, exposure=lambda z: 1 + z / 10, coefficient=(1.35, 1.15), parapet=0.9),
            actions={"Q": "office"},
            property_line=[(12.5, 0), (12.5, 6)],
        )
        design = sf.concrete.design(analysis, fyk=400e3, foundations=Ground(235, friction=0.43))
        return pages(design, tmp_path_factory.mktemp("design"), members=["B1, storey 1"])


def surveyed():
    b = sf.Building([0, 5], [0, 4], [3], sf.Material(26e6, 0.2, 2.5))
    b.slab(thickness=0.2)
    b.columns(R(0.3, 0.3))
    b.beams(R(0.3, 0.45))
    b.floor_load("Q", 2)
    old = {"fc": 17.3e3, "fy": 413e3, "cover": 0.027, "hoop": 0.006, "spacing": 0.21, "open_hoops": True}
    column = cage(0.3, 0.3, top=(3, 0.016), sides=(1, 0.012), lap=0.55, **old)
    beam = cage(0.3, 0.45, top=(4, 0.016), bottom=(3, 0.014), smooth=True, fy_hoop=240e3, **old)
    return sf.concrete.as_built(b, {"columns": column, "beams": beam})


@pytest.fixture(scope="module")
def assessed(tmp_path_factory):
    with quietly():
        site = sf.EC8(0.11, "B", importance=1.2)
        result = sf.assess(surveyed(), site, limit_states={"SD": 600}, knowledge="KL3", eccentricity=0)
        return pages(result, tmp_path_factory.mktemp("assessment"))


@pytest.fixture(scope="module")
def retrofitted(tmp_path_factory):
    with quietly():
        given, other = ({"x": pulse(seconds), "y": pulse(seconds)} for seconds in (2.0, 2.5))
        bays = {"x": ["A1-B1", "A2-B2"], "y": ["A1-A2", "B1-B2"]}
        result = sf.design_retrofit(surveyed(), [given], bays, 0.0035, ductility=7, check_records=[other])
        return pages(result, tmp_path_factory.mktemp("retrofit"))


def test_the_chapters_are_those_of_a_memoria(designed):
    listed = [text for text in designed["en"].texts if re.fullmatch(r"\d\. [\w ]+", text)]
    assert listed == 2 * [f"{n}. {title}" for n, title in enumerate(CHAPTERS.split("|"), 1)]
    assert designed["en"].body.endswith("Place and date Signature")


@pytest.mark.parametrize(
    "row",
    [
        ("A = 0; B = 4.7; C = 9.3",),
        ("2", "6.30", "2.95"),
        ("Column", "0.42 × 0.47, h along X", "bending 56 %"),
        ("Beam", "0.33 × 0.52", "bending in the plane of h 44 %; torsion 11 %"),
        ("M1", "A1 – C1 – C2 – A2 – A1", "0.29", "cracked to 53 %", "Shells"),
        ("M2", "1, 2", "2.15", "3.05", "2.12"),
        ("F1", "rectangle from A1 to C2", "rectangle from (1; 1) to (3.4; 4.1)"),
        ("(1.6; 1) – (1.6; 4.1)", "1.15", "0.175", "G = 1.45; Q = 3.05"),
        ("A2 – B2", "23"),
        ("0.117", "10.5", "4.3", "0.265"),
        ("28700", "0.2", "2.5"),
        ("C35", "B400, class C", "XC3", "23.3", "348"),
        ("G", "0, 1", "2.15"),
        ("Q", "2", "1.07", "rectangle from B1 to C2"),
        ("G", "0, 1", "7.35", "the outer edge of the floor"),
        ("Q", "Imposed: offices", "0.5"),
        ("Q", "1.50", "0.70", "0.50", "0.30"),
        ("0.437", "1.35", "1.15", "0.9"),
        ("6.30", "1.63"),  # the exposure at the roof
        ("M1", "-2.9", "18.6", "31.5", "0.478", "4.4"),  # K0 = 1 − sin 31.5°
        ("ab (g)", "0.137"),
        ("Soil coefficient", "1.45"),
        ("Allowable pressure", "235"),
        ("Friction under the foundations, tan δ", "0.43"),
        ("Código Estructural", "Design of concrete structures"),
        ("Fire", "EN 1992-1-2"),
    ],
)
def test_a_design_states_each_input(designed, row):
    assert designed["en"].has_row(*row)
    assert all(cell in designed["en"].body for cell in row)


def test_a_design_states_its_floors_ductility_and_boundary(designed):
    for words in (
        "Joists along Y, 0.13 wide at 0.72, and 0.31 deep with a topping of 0.055. Blocks of 0.67 t/m³.",
        "reduced by μ = 2. The structure is designed in ductility class DCM.",
        "The property line runs (12.5; 0) – (12.5; 6).",
    ):
        assert words in designed["en"].body
    # 9.81 × (2.5 × 0.31 − (2.5 − 0.67) × 0.255 × 0.59 / 0.72)
    assert designed["en"].has_row("F1", "3.85")


def test_schedules_and_workings_are_in_the_annexes(designed):
    page = designed["en"]
    for title in ("Beam schedule", "Checks of B1, storey 1", "Properties of the sections", "Masonry struts"):
        assert title in page.texts and title not in page.body


def test_a_working_has_its_formulas_in_both_languages(designed):
    assert any(text.startswith("MEd = √(My^2 + Mz^2) = √(") for text in designed["en"].steps)
    assert any(re.match(r"VRd,s = ramas·Asw/s·z·fywd·cotθ = \d·0,0000", text) for text in designed["es"].steps)


def test_an_assessment_states_the_survey(assessed):
    page = assessed["en"]
    assert page.has_row("R1", "17.3", "413", "ribbed") and page.has_row("R2", "17.3", "413", "240", "smooth")
    stirrups = "Ø6 at 210, legs 2 and 2; no 135° hooks"
    assert page.has_row("R1", "3Ø16 on each face of width b; 2Ø12 between them", stirrups, "27", "0.55")
    assert page.has_row("R2", "4Ø16 at the top; 3Ø14 at the bottom")
    assert page.has_row("SD", "600", "1.081")  # (600 / 475)^(1/3)
    assert page.has_row("Importance factor", "1.2")
    for words in ("KL3, with a confidence factor of 1.00", "eccentricity is 0.0%", "under 1 G + 0.5 Q"):
        assert words in page.body


def test_a_retrofit_states_its_records_devices_and_target(retrofitted):
    page = retrofitted["en"]
    peak = f"{pulse().pga / sf.units.g:.3f}"
    assert page.has_row("Pulse", "Y", peak, "1.99", "0.01") and page.has_row("Pulse", "X", "2.49")
    assert page.has_row("A1-B1, A2-B2", "1", "5.83", "4") and page.has_row("R1", "17.3")
    for words in ("by more than 0.35%", "ductility of 7", "two crossed braces", "5.0% of critical", "KL2"):
        assert words in page.body


@pytest.mark.parametrize("kind", ["designed", "assessed", "retrofitted"])
def test_no_report_has_python_names_and_no_spanish_one_has_english(request, kind):
    both = request.getfixturevalue(kind)
    assert python_in(both["en"]) == python_in(both["es"]) == []
    assert english_in(both["es"], "casa pulse") == {}


def test_the_searches_find_what_they_look_for(tmp_path):
    notes = ["Give modifiers=0.5", "A MasonryStrut", "It is stiff"]
    page = Page(sf.write_report(sf.modal(l_block(1), 3), tmp_path / "r.html", "es", notes=notes))
    assert len(python_in(page)) == 2 and "stiff" in english_in(page)


def test_any_note_can_be_said_without_python_names():
    """If this fails, put the advice in a sentence of its own, or its words in viz/assets/report.toml."""
    said = [(plain(english, "en"), plain(text, "es")) for english, text in spanish().items()]
    assert [texts for texts in said if any(map(python_name_in, texts))] == []


def test_advice_on_calling_the_program_is_left_out_but_the_users_words_stay():
    note = Note("Load case {cases} is in no combination; give its kind in actions=.", cases="snow_load=2")
    assert ReportLanguage("en").text(note) == "Load case snow_load=2 is in no combination."
    assert ReportLanguage("es").text(note) == "La hipótesis snow_load=2 no entra en ninguna combinación."


def test_a_saved_building_is_still_described_and_later_loads_are_listed(tmp_path):
    with quietly():
        furnished().save(tmp_path / "model.json")
        model = sf.Model.load(tmp_path / "model.json")
        model.add_line_load("G", model.groups["beams"].frames[0], wz=-6.66)
        page = Page(sf.write_report(sf.modal(model, 3), tmp_path / "r.html"))
    assert page.has_row("G", "0, 1", "7.35") and page.has_row("G", "Fz = -6.66", "1")
    assert sum("On a line, kN/m" in row for row in page.rows) == 1


def test_a_long_table_goes_on_in_an_annex(tmp_path):
    model = l_block(1)
    for n in range(20):
        model.add_node_load("W", 8, fy=101 + n)
    page = Page(sf.write_report(sf.modal(model, 3), tmp_path / "r.html"))
    assert "The first 12 of 22 rows." in page.body
    assert "Fy = 120" in page.texts and "Fy = 120" not in page.body


def test_no_repeated_load_and_no_merged_warning_is_lost(tmp_path):
    m, concrete = sf.Model(), sf.Material(30e6, 0.2, 2.5)
    nodes = [m.add_node(x, 0, 0) for x in (0, 4, 8)]
    first, second = m.add_frames([nodes[:2], nodes[1:]], R(0.3, 0.5), concrete)
    m.fix(nodes[0])
    for frame in (first, second, second):
        m.add_line_load("G", frame, wz=-12.5)
    notes = [Note("The beam at {place} stops {gap:.0f} mm short.", place=f"A{n}", gap=10.0 * n) for n in (1, 2, 3)]
    with quietly():
        page = Page(sf.write_report(sf.modal(m, 1), tmp_path / "report.html", notes=notes))
    assert page.has_row("Fz = -12.5", "frame 0") and page.has_row("2 × (Fz = -12.5)", "frame 1")
    assert all(note in page.body for note in notes)
