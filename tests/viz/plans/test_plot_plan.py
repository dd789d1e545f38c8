import numpy as np
import pytest

import sismofem as sf
from sismofem.viz.plans import sheets

R, CONCRETE = sf.Section.rectangle, sf.Material(30e6, 0.2, 2.5)


@pytest.fixture(scope="module")
def block():
    b = sf.Building([0, 6, 12], [0, 4], [3] * 4, CONCRETE, mesh=2)
    b.columns(R(0.3, 0.4))
    b.beams(R(0.3, 0.5))
    b.slab(storeys=[1, 2, 3], outline=[(0, -1), (12, 4)])
    b.slab("meshed", 0.3, 4, ribs=sf.Ribs(0.12, 0.8, 0.05))
    b.floor_load("Q", 2)
    b.floor_load("Q", 1, 3, "A1-B2")
    return b


def texts(figure):
    return {text.get_text() for text in figure.findobj(lambda artist: hasattr(artist, "get_text"))}


def test_a_plan_names_the_grid_the_members_and_the_whole_load(block):
    shown = texts(block.plot_plan(2, show=False))
    assert {"A", "C", "2", "B1", "300×400", "Plan of storey 2"} <= shown
    assert [text[:9] for text in shown if "besides" in text] == ["Q: 120 kN"]
    roof = texts(block.plot_plan(4, {"Q": 1.5}, show=False, language="es"))
    assert {"Forjado reticular, 300 mm", "Losa maciza, 300 mm", "3"} <= roof and any(
        text.startswith("1.5 Q: 144 kN") for text in roof
    )


def test_storeys_with_the_same_members_and_loads_are_drawn_once(block):
    plans = ["Plan of storeys 1 to 3", "Plan of storey 4"]
    loads = ["Loads on storeys 1, 2", "Loads on storey 3", "Loads on storey 4"]
    assert [sheet.title for sheet in sheets(block)] == plans + loads


def test_members_are_coloured_by_their_own_values(block):
    values = np.full(len(block.model.freeze().frames), np.nan)
    values[[block.column_at("B1", 2), block.beams_at("A1-B1", 2)[0], block.column_at("B1", 3)]] = 0.9, 0.4, 5
    shown = texts(block.plot_plan(2, False, frame_values=values, limits=(0, 1), show=False))
    assert {"0.9", "0.4"} <= shown and "5 !" not in shown
    assert "5 !" in texts(block.plot_plan(3, False, frame_values=values, limits=(0, 1), show=False))


def test_a_hand_made_model_is_drawn_and_a_wrong_storey_named(tmp_path):
    m = sf.Model()
    feet, heads = ([m.add_node(x, 0, z) for x in (0, 5)] for z in (0, 3))
    for foot, head in zip(feet, heads, strict=True):
        m.fix(foot)
        m.add_frame(foot, head, sf.Section(0.09, 7e-4, 7e-4, 1e-3), CONCRETE)
    m.add_line_load("G", m.add_frame(*heads[::-1], R(0.3, 0.5), CONCRETE), wz=(-2, -8))
    m.add_rigid_brace([*feet, *heads])
    m.add_storey("$roof$", 0, 3)
    assert m.plot_plan("$roof$", path=tmp_path / "plan.svg").stat().st_size
    assert {"8", "Brace or link"} <= texts(m.plot_plan("$roof$", show=False))
    with pytest.raises(sf.InputError, match="Unknown storey '2'"):
        m.plot_plan(2)
