import os
import re
import shutil
import warnings

import pytest

import sismofem as sf
from sismofem._table import Column, Table
from sismofem.viz.report.page import write_report
from tests.viz.models import l_block
from tests.viz.report.reading import Page, english_in, python_in

MARKUP = "</script><img src=x onerror=\"document.title='ran'\"> {{ 7*7 }} & <b>"


def analysed(structure):
    """With a drift limit that only the worst storey and direction exceeds."""
    site = sf.NCSE02(ab=0.12, K=1.0, C=1.6)
    with warnings.catch_warnings(action="ignore", category=sf.SismofemWarning):
        drifts = sorted(c.demand for c in sf.seismic_analysis(structure, site).checks if c.name.startswith("Drift"))
        return sf.seismic_analysis(structure, site, drift_limit=drifts[-2])


@pytest.fixture(scope="module")
def subject():
    model = l_block(damper=sf.Bilinear(2e4, 50))
    model.add_spring(8, uz=1e3)
    return sf.modal(model, n=6)


@pytest.fixture(scope="module")
def reports(subject, history, tmp_path_factory):
    folder, analysis = tmp_path_factory.mktemp("reports"), analysed(subject.structure)
    return {code: write_report(analysis, folder / f"{code}.html", code, [history]) for code in ("en", "es")}


def test_the_report_holds_inputs_masses_and_modes(reports, subject):
    english, translated = Page(reports["en"]).texts, Page(reports["es"]).texts
    beams = 3 * (5 * 5 + 5 * 4) * 20
    period = analysed(subject.structure).modes.periods[0]  # The code procedure puts the beams' mass in its place.
    assert {f"{period:.4f}", f"{-beams:.1f}", f"{subject.total_mass:.1f} t"} <= set(english)
    assert {f"{period:.4f}".replace(".", ",")} <= set(translated)


def test_the_report_holds_the_spectrum_storeys_and_checks(reports):
    page = Page(reports["en"])
    assert {"Site, NCSE-02", "Spectrum", "Storey results", "Checks"} <= set(page.texts)
    assert page.texts[page.texts.index("Checks not met") + 1] == "1"
    assert sum(given.get("class") == "verdict failed" for _, given in page.tags) == 2  # on the cover, and at the end


def test_a_plain_model_is_described_from_its_anatomy(reports):
    page = Page(reports["en"])
    assert page.has_row("Column", "0.35 × 0.45, h along X", "gross")
    assert page.has_row("G", "On a line, kN/m", "Fz = -20", "30")
    assert page.has_row("W", "Fx = 90", "(0; 0; 9)") and page.has_row("W", "In no combination")
    assert page.has_row("1 to 3", "Rigid in its plane.") and page.has_row("fully fixed", "8")
    assert page.has_row("(0; 0) – (0; 4)", "0.2", "Shells")
    assert page.has_row("axial", "20000", "50") and page.has_row("(0; 0; 3)", "1000")


def test_each_factor_on_a_plain_models_shells_is_stated(tmp_path):
    model, concrete = sf.Model(), sf.Material(30e6, 0.2, 2.5)
    corners = [(0, 0), (4, 0), (4, 4), (0, 4)]
    feet = [model.add_node(x, y, 0) for x, y in corners]
    heads = [model.add_node(x, y, 3) for x, y in corners]
    for foot in feet:
        model.fix(foot)
    for first, second in ((0, 1), (3, 2)):
        model.add_shell(
            [feet[first], feet[second], heads[second], heads[first]], 0.2, concrete, modifiers={"f22": 0.35}
        )
    model.add_shell(heads, 0.25, concrete, bending=0.25)
    with warnings.catch_warnings(action="ignore"):
        page = Page(sf.write_report(sf.modal(model, 3), tmp_path / "report.html"))
    assert page.has_row("(0; 0) – (4; 0)", "f22 35 %")
    assert page.has_row("F1", "Shells. Stiffness: bending 25 %.")


def test_a_plain_model_leaves_no_english_and_no_python(reports):
    assert english_in(Page(reports["es"]), "block pulse") == {}
    assert python_in(Page(reports["en"])) == python_in(Page(reports["es"])) == []


def test_the_report_points_at_nothing_outside_itself(reports):
    targets = [
        value for _, given in Page(reports["en"]).tags for name, value in given.items() if name in ("src", "href")
    ]
    assert targets and all(target.startswith(("#", "data:")) for target in targets)
    text = reports["en"].read_text(encoding="utf-8").replace('xmlns="http://www.w3.org/2000/svg"', "")  # only a name
    assert not re.search(r"https?:|url\(|@import", text)


@pytest.fixture(scope="module")
def marked_up(tmp_path_factory):
    model = l_block(1)
    model.title = MARKUP
    model.notes.append(MARKUP)
    model.add_storey(MARKUP, 0, 3)
    model.add_node_load(MARKUP, 8, fx=1)
    extra = Table(MARKUP, [Column(MARKUP, MARKUP)], [[MARKUP]], [MARKUP])
    path = tmp_path_factory.mktemp("markup") / "report.html"
    return write_report(sf.modal(model, n=3), path, "es", extra, notes=[MARKUP])


def test_names_stay_text(marked_up):
    page = Page(marked_up)
    assert sum(MARKUP in text for text in page.texts) >= 13
    assert not any(tag == "b" or "onerror" in given for tag, given in page.tags)


def test_a_failed_check_and_a_warning_stand_out(modes, tmp_path):
    checks = Table("Mine", [Column("Rule"), Column("Met")], [("a", True), ("b", False)])
    page = Page(write_report(modes, tmp_path / "report.html", tables=[checks], notes=["Soil assumed."] * 2))
    assert [given.get("class") for tag, given in page.tags if tag == "tr"][-2:] == [None, "failed"]
    assert page.texts.count("Soil assumed.") == 1 and ("div", {"class": "warnings"}) in page.tags


def test_bad_arguments_are_named(modes, tmp_path):
    path = tmp_path / "report.html"
    for arguments, message in [
        ((l_block(1), path), "not a Model"),
        ((modes, tmp_path / "report.pdf"), r"\.html"),
        ((modes, path, "fr"), "en, es"),
        ((modes, path, "en", [3]), "tables or results"),
    ]:
        with pytest.raises(sf.InputError, match=message):
            write_report(*arguments)
    assert not list(tmp_path.iterdir())


@pytest.fixture(scope="module")
def browser():
    webdriver = pytest.importorskip("selenium.webdriver")
    binary = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not (binary and (driver := shutil.which("chromedriver"))):
        pytest.skip("needs Chromium and chromedriver")
    options = webdriver.ChromeOptions()
    options.binary_location = binary
    flags = ["headless", "disable-gpu", "disable-background-networking", "disable-component-update"]
    flags += ["disable-dev-shm-usage", "host-resolver-rules=MAP * ~NOTFOUND", "window-size=1200,1000"]
    flags += ["no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []  # Root cannot use the sandbox.
    for flag in flags:
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as chrome:
        yield chrome


def test_the_view_turns_and_changes_mode_in_a_browser(browser, reports):
    from selenium.webdriver import ActionChains
    from selenium.webdriver.support.select import Select

    def picture():
        wait = "requestAnimationFrame(() => requestAnimationFrame(() => arguments[1](arguments[0].toDataURL())))"
        return browser.execute_async_script(wait, canvas)

    browser.get(reports["es"].as_uri())
    canvas = browser.find_element("id", "viewer-canvas")
    browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", canvas)
    first = picture()
    ActionChains(browser, duration=0).move_to_element(canvas).move_by_offset(30, 0).perform()
    assert picture() == first and len(first) > 20_000
    ActionChains(browser, duration=0).drag_and_drop_by_offset(canvas, 90, 20).perform()
    assert picture() != first
    browser.find_element("css selector", "[data-view=iso]").click()
    assert picture() == first
    Select(browser.find_element("id", "viewer-mode")).select_by_index(3)
    assert picture() != first
    browser.find_element("id", "viewer-animate").click()
    assert picture() != picture()
    assert browser.execute_script("return [...document.images].every(image => image.naturalWidth > 0)")
    assert browser.execute_script("return performance.getEntriesByType('resource').length") == 0
    assert browser.get_log("browser") == []


def test_no_table_is_wider_than_the_printed_page(browser, reports):
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
    browser.get(reports["es"].as_uri())
    script = """document.body.style.width = '180mm';
        return [...document.querySelectorAll('table')].map(table => table.offsetWidth - document.body.offsetWidth)"""
    excess = browser.execute_script(script)
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": ""})
    assert len(excess) > 20 and max(excess) <= 1


def test_names_run_no_script_in_a_browser(browser, marked_up):
    browser.get(marked_up.as_uri())
    assert browser.title == MARKUP and browser.find_element("tag name", "h1").text == MARKUP
    assert browser.get_log("browser") == []
