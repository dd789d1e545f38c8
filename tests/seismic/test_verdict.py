"""The verdict says what it covers, on one screen."""

import numpy as np
import pytest

import sismofem as sf
from sismofem.seismic.output.screen import warning_lines
from sismofem.seismic.static_loads import static_cases
from tests.seismic.buildings import add_block, block, frame, says

pytestmark = pytest.mark.filterwarnings("ignore::sismofem.errors.SismofemWarning")
SITE = sf.EC8(0.1, "B", q=2)


def test_a_pass_lists_what_was_not_checked(tmp_path):
    analysis = sf.seismic_analysis(frame(), SITE, torsion=None)
    assert analysis.passed
    checked, left = " ".join(str(analysis).split()).split("Checked:")[1].split("Not checked:")
    assert "drift" in checked and "member strength" in left and "accidental torsion" in left
    (table,) = (table for table in analysis.tables() if "not checked" in table.title)
    covered = dict(zip(table["Subject"], table["Covered"], strict=True))
    assert covered["drift"] and not covered["foundations"]


def test_any_building_fits_one_screen():
    m = sf.Model(title="A long title " * 30)
    for n in range(3):
        add_block(m, 6.01 * n, 3e4 * (n + 1), storeys=12)
    for n in range(9):
        m.add_node_load(f"case {n} " * 20, 4, fz=-1e5)
    m.mass_from_loads({"G": 0.1})
    actions = {f"case {n} " * 20: "permanent" for n in range(9)}
    analysis = sf.seismic_analysis(m, SITE, rule="srss", actions=actions)
    lines = str(analysis).splitlines()
    assert sum(len(warning.parts) for warning in analysis.warnings) > 9
    assert len(lines) <= 38 and max(map(len, lines)) <= 120
    assert "NOT MET" in lines[-1] and any("Separation" in line for line in lines)


@pytest.mark.parametrize("room", [1, 2, 5, 9, 30])
def test_warnings_keep_to_their_room_and_are_all_counted(room):
    lines = warning_lines([f"{n} " + "word " * 30 for n in range(7)], room)
    assert len(lines) <= room
    assert "7 in all" in lines[-1] if room < 14 else len(lines) == 14


def test_too_few_modes_fail_the_building():
    m = block(1e5, storeys=8)
    assert sf.seismic_analysis(m, SITE).passed
    analysis = sf.seismic_analysis(m, SITE, most_modes=3)
    assert not analysis.passed and says(analysis, "most_modes")


def test_a_failed_audit_fails_the_building(monkeypatch):
    audit = static_cases.audit_states

    def spoilt(states):
        return audit(type(states)(states.structure, 1.1 * states.u, states.loads, states.factors))

    monkeypatch.setattr(static_cases, "audit_states", spoilt)
    analysis = sf.seismic_analysis(block(1e5), SITE)
    assert not analysis.audit.passed and not analysis.passed
    assert set(analysis.audit.warnings) <= set(analysis.warnings)


def test_a_storey_is_soft_against_the_mean_of_three_above():
    stick = sf.ShearBuilding([50] * 4, 3, [7.5e4, 1e5, 1e5, 1e5])
    failed = [check for check in sf.seismic_analysis(stick, SITE, torsion=None).regularity if not check.passed]
    assert [(c.storey, c.demand, c.limit) for c in failed] == [("1", pytest.approx(4 / 3), 1.25)]


def test_envelopes_of_envelopes_keep_their_signs():
    analysis = sf.seismic_analysis(block(2e4), SITE)
    own = analysis.envelope()
    for parts in ({"a": own.max, "b": own.min}, {"all": own}, analysis.combinations):
        again = sf.envelope(parts)
        for side in ("max", "min"):
            assert np.allclose(getattr(again, side).all_reactions, getattr(own, side).all_reactions)
    peaks = sf.envelope({"E": analysis.seismic})
    assert np.allclose(peaks.min.all_reactions, -analysis.seismic.all_reactions)
    with pytest.raises(sf.InputError, match="max_by"):
        sf.envelope({"a": own.max_by})


def test_the_tables_hold_the_forces_in_walls_and_on_foundations():
    b = frame([3])
    b.wall("west", "A1-A2", 0.25, stiffness=0.5)
    tables = {table.title: table for table in sf.seismic_analysis(b, SITE).tables()}
    assert "west" in tables["Wall forces by combination"]["Name"]
    loads = tables["Foundation loads by combination"]
    total = sum(N for N, name in zip(loads["N"], loads["Combination"], strict=True) if name == "G")
    assert total == pytest.approx(sf.static(b)["G"].all_reactions[:, 2].sum())
