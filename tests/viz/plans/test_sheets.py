import re
import subprocess
import sys
from collections import Counter

import numpy as np
import pytest
import shapely

import sismofem as sf
from sismofem.foundations import Ground
from sismofem.viz.charts.analysis import site_spectrum, storey_profiles
from sismofem.viz.charts.graph_picture import chart_sheet, round_ticks
from sismofem.viz.language import Language
from sismofem.viz.paper.picture import BLACK, RED
from sismofem.viz.plans import section_sheets, sheets
from tests.random_buildings.redrawing import _turn
from tests.viz.plans.reading import Read, assert_legible

pytestmark = pytest.mark.filterwarnings("ignore::sismofem.SismofemWarning")
R, CONCRETE = sf.Section.rectangle, sf.Material(30e6, 0.2, 2.5)
HALF = {"Iy": 0.5, "Iz": 0.5}


def l_shaped():
    """A flat slab with an edge beam and a skew wall."""
    b = sf.Building([0, 6, 12], [0, 5.5, 11], [3.2], CONCRETE, mesh=1.5)
    outline = [(-0.2, -0.2), (12.2, -0.2), (12.2, 5.7), (6.2, 5.7), (6.2, 11.2), (-0.2, 11.2)]
    b.slab("meshed", 0.22, outline=outline, stiffness=0.25)
    b.columns(R(0.4, 0.4), ["A1", "B1", "C1", "A2", "B2", "C2", "A3", "B3"], modifiers=HALF)
    b.beams(R(0.3, 0.5), "A1-C1", modifiers=HALF)
    b.wall("skew", [(2, 7), (3.5, 9)], 0.25, stiffness=0.5)
    b.floor_load("G", 3)
    b.floor_load("Q", 5)
    return b


@pytest.fixture(scope="module")
def design():
    analysis = sf.seismic_analysis(l_shaped(), sf.NCSE02(0.12, C=1.3, mu=2))
    return sf.concrete.design(analysis, foundations=Ground(bearing=250))


@pytest.fixture(scope="module")
def drawn(design):
    return sheets(design)


def one(found, kind, title=""):
    (sheet,) = (sheet for sheet in found if sheet.kind == kind and title in sheet.title)
    return Read(sheet)


def schedule(design, title):
    return next(table for table in design.schedules() if title in table.title)


def in_metres(read):
    """From paper to the plan, by the bubbles of lines A, C and 1."""
    (a,), (c,), first = read.find("A"), read.find("C"), min(read.find("1"), key=lambda each: -each.centre[1])
    scale = (c.centre[0] - a.centre[0]) / 12
    return lambda points: (points - np.array([a.centre[0], first.centre[1]])) / [scale, -scale]


def test_every_sheet_is_legible_in_both_languages(design, drawn):
    assert list(dict.fromkeys(sheet.kind for sheet in drawn)) == [
        *("foundations", "layout", "loads", "utilisation", "slab bars", "sections")
    ]
    for sheet in (*drawn, *sheets(design, "es")):
        assert_legible(sheet)


def test_each_column_and_beam_has_the_mark_and_size_of_its_schedule(design, drawn):
    plan = one(drawn, "layout")
    to_plan, columns = in_metres(plan), schedule(design, "Column schedule")
    for name, mark in zip(columns["Column"], columns["Mark"], strict=True):
        (label,) = plan.find(f"{name[:2]} {mark}")
        place = 6 * "ABC".index(name[0]), 5.5 * (int(name[1]) - 1)
        assert np.hypot(*to_plan(label.centre) - place) < 1.5
    assert plan.texts.count("400×400") == len(columns) == 8
    beams = schedule(design, "Beam schedule")
    for name, mark in zip(beams["Beam"], beams["Mark"], strict=True):
        assert f"{name[:5]} {mark}  300×500" in plan.texts
    assert any(text.startswith("skew/P1") for text in plan.texts)
    solids = shapely.union_all(shapely.polygons(plan.lines(fill=BLACK)))
    assert not any(each.box.intersects(solids) for each in plan.written)


def test_dimensions_are_those_of_the_building(drawn):
    counts = Counter(one(drawn, "layout").texts)
    assert counts["6.00"] >= 2 and counts["5.50"] >= 2  # the grid
    assert counts["12.40"] == counts["11.40"] == 1  # overall
    assert counts["2.50"] == 1  # from the end of the wall to line B


@pytest.mark.parametrize(("layer", "axis"), [("Top", 1), ("Top", 2), ("Bottom", 1), ("Bottom", 2)])
def test_each_band_of_the_schedule_is_a_bar_in_its_place_with_its_label(design, drawn, layer, axis):
    table, plan = schedule(design, "extra bars"), one(drawn, "slab bars", f"{layer} {axis}")
    rows = [dict(zip((column.name for column in table.columns), row, strict=True)) for row in table.rows]
    rows = [row for row in rows if (row["Layer"], row["Axis"]) == (layer, axis)]
    labels = re.findall(r"(Ø\d+/\d+) L=([\d.]+)", " ".join(plan.texts))
    assert rows and Counter(labels) == Counter((f"{row['Extra bars']}", f"{row['Length']:.2f}") for row in rows)
    bars = np.array([in_metres(plan)(line) for line in plan.lines(stroke=RED) if len(line) == 2])
    along, across = np.sort(bars[:, :, axis - 1]), bars[:, 0, 2 - axis]
    for row in rows:
        in_strip = (across > row["Strip from"] - 0.03) & (across < row["Strip to"] + 0.03)
        # The re-entrant corner cuts some bars short at one end.
        assert (in_strip & (np.abs(along[:, 0] - row["From"]) < 0.03) & (along[:, 1] < row["To"] + 0.03)).any()


def test_punching_links_are_drawn_and_explained(design, drawn):
    plan, table = one(drawn, "slab bars", "punching"), schedule(design, "punching")
    links = [f"{text}" for text in table["Links"] if text]
    marks = [text for text in plan.texts if re.fullmatch(r"P\d+", text)]
    keys = dict(text.split(": ") for text in plan.texts if re.match(r"P\d+: ", text))
    assert links and Counter(
        keys[mark].split(";")[0].rstrip(".") for mark in marks if "rings" in keys[mark]
    ) == Counter(links)


def test_a_plan_that_fits_is_not_cut(drawn):
    assert not [sheet.title for sheet in drawn if "part" in sheet.title]


def test_footings_have_the_names_and_sizes_of_their_schedule(design, drawn):
    plan, table = one(drawn, "foundations"), schedule(design, "Schedule of footings")
    text = " | ".join(plan.texts)
    sizes = zip(table["Under"], table["Side 1"], table["Side 2"], table["Depth"], strict=True)
    pads = [(names, f"{a:.2f}×{b:.2f}×{depth:.2f}") for names, a, b, depth in sizes if "skew" not in names]
    assert pads and all(f"{name} | {size}" in text for names, size in pads for name in re.split("[,;] ", names))


def test_the_utilisation_of_each_member_is_written(design, drawn):
    table = schedule(design, "Column schedule")
    assert not Counter(f"{use:.2f}" for use in table["Utilisation"]) - Counter(one(drawn, "utilisation").texts)


def test_a_section_shows_each_of_its_bars(design):
    (sheet,) = section_sheets(design, "B2, storey 1")
    table = schedule(design, "Column schedule")
    bars = table["Bars"][list(table["Column"]).index("B2, storey 1")]
    assert sheet.svg.count("h0") == sum(map(int, re.findall(r"(\d+) ?Ø", bars)))
    assert Read(sheet).texts[:2] == ["400", "400"]


def test_a_plan_is_the_same_when_turned_and_moved_to_site_coordinates():
    (straight,) = sheets(l_shaped(), kinds=["layout"])
    model = l_shaped().model.copy()
    data = model._data
    data.description = None
    _turn(model, 30)
    shift = np.array([447_000.0, 4_114_000.0])
    data.nodes[:] = [(x + shift[0], y + shift[1], z) for x, y, z in data.nodes]
    data.grid_lines[:] = [line._replace(start=line.start + shift, end=line.end + shift) for line in data.grid_lines]
    (turned,) = sheets(model, kinds=["layout"])
    assert_legible(turned)
    columns = [np.array(Read(sheet).lines(fill=BLACK)).mean(axis=1) for sheet in (straight, turned)]
    assert columns[1][:8] == pytest.approx(columns[0][:8], abs=0.6)
    texts = " ".join(Read(turned).texts)
    assert "turned by 30.0°" in texts and "X = 447000.00 m, Y = 4114000.00 m" in texts


def test_a_large_plan_is_cut_into_parts_that_leave_nothing_out():
    b = sf.Building(np.arange(15) * 6.0, np.arange(10) * 6.0, [3], CONCRETE)
    b.columns(R(0.4, 0.4))
    b.beams(R(0.3, 0.5))
    b.slab(thickness=0.3, ribs=sf.Ribs(0.12, 0.7, 0.05, ways=1), span="y")
    parts = sheets(b, kinds=["layout"])
    assert 2 < len(parts) < 10 and parts[0].title == f"Plan of storey 1 (part 1 of {len(parts)})"
    texts = {text for sheet in parts for text in Read(sheet).texts}
    assert {f"{letter}{number}" for letter in "ABCDEFGHIJKLMNO" for number in range(1, 11)} | {"Ribbed slab"} <= texts
    for sheet in parts:
        assert_legible(sheet)


def test_names_stay_text():
    name = '<script>&"\x07$x$'
    b = sf.Building([0, 5], [0, 4], [3], CONCRETE)
    b.columns(R(0.4, 0.4))
    b.wall(name, [(0, 1), (0, 3)], 0.25)
    b.slab(thickness=0.2)
    b.floor_load(name, 2)
    for sheet in sheets(b):
        read = Read(sheet)
        assert {element.tag.partition("}")[2] for element in read.root} == {"path", "text"}
        assert any(text.startswith('<script>&" $x$') for text in read.texts)


def test_a_stick_has_no_plans_and_a_wrong_kind_is_named():
    stick = sf.ShearBuilding([100, 100], [3, 3], [4e4, 3e4], [0.03, 0.03])
    assert sheets(stick) == []
    with pytest.raises(sf.InputError, match="slab bars"):
        sheets(stick, kinds=["slab"])


def test_the_plot_methods_paint_the_same_texts(design, drawn):
    figure = design.plot("layout", storey="foundations", show=False)
    assert [text.get_text() for text in figure.axes[0].texts] == one(drawn, "foundations").texts
    assert design.plot("sections", show=False).axes[0].collections


def test_the_spectrum_is_drawn_against_its_own_ticks(design):
    sheet = chart_sheet(Language("en"), site_spectrum, design.analysis)
    read = Read(sheet)
    assert_legible(sheet)
    across, up = (
        sorted(read.find("1"), key=lambda each: -each.centre[1]),
        sorted(read.find("0"), key=lambda each: -each.centre[1]),
    )
    origin = np.array([up[0].centre[0], up[1].centre[1]])
    unit = np.array([across[0].centre[0], across[1].centre[1]]) - origin
    periods, ordinates = ((read.lines(stroke="#26323d")[0] - origin) / unit).T
    assert ordinates == pytest.approx([design.analysis.site(max(period, 0)) for period in periods], abs=0.02)
    assert_legible(chart_sheet(Language("es"), storey_profiles, design.analysis))


def test_ticks_are_round():
    assert round_ticks(0.0123, 6) == pytest.approx([0, 0.005, 0.01])
    assert round_ticks(2.0, 10) == pytest.approx(np.linspace(0, 2, 11))


def test_the_report_of_an_analysis_loads_no_slow_library():
    script = "import sys, sismofem as sf; sf.write_report; print({'matplotlib', 'numba', 'pyvista'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.strip() == "set()"
