"""Expected values are worked out by hand from data/block.e2k."""

import numpy as np
import pytest
import shapely
from pytest import approx

import sismofem as sf
from tests.io.models.csi.samples import BLOCK, G, block, changed, mass, on_member, resultant

COLUMNS = 4 * 7 * 0.15 * 25
# Between the faces of columns 0.5 along X and 0.3 along Y, but for C2, which is turned.
BEAMS = 2.5 * (2 * (5.6 + 5.5 + 3.7) + 1.5 * 3.6)
FLOORS = 24 * (25 * (0.05 + 0.25 * 0.1 / 0.5) + 0.5) + (16 - 3) * 5 + 24 * 2.5
OWN = COLUMNS + BEAMS + FLOORS + 16 * 5
DEAD, LIVE = OWN + 7 + 20, 2 * (24 + 13) + 1.5 * 24
SOURCE = 'INCLUDEELEMENTS "No"'


def test_weights_follow_clear_lengths_ribs_openings_and_modifiers(read):
    opened = read(BLOCK)
    assert opened.warnings == ()
    assert resultant(opened, "Dead")[2] == approx(-DEAD)
    assert resultant(opened, "ULS")[2] == approx(-1.35 * DEAD - 1.5 * LIVE)
    assert resultant(opened, "Live")[4] == approx(84 * 3 + 2 * 13 * 8)
    assert mass(opened).sum(axis=0) == approx([(DEAD + 0.3 * LIVE) / G] * 2 + [0] * 4)
    assert opened.p_delta == {"Dead": 1.2}


def test_a_deck_spans_along_its_angle_and_a_membrane_to_its_nearest_sides(read):
    opened = read(BLOCK)
    assert [on_member(opened, "Live", f"B{n}", "P1") for n in "1234"] == approx([24, 24, 0, 0])
    assert [on_member(opened, "Live", f"B{n}", "Ático") for n in "1234"] == approx([12, 12, 6, 6])
    turned = read(changed(BLOCK, '"D1"  ANG 90', '"D1"'))
    assert [on_member(turned, "Live", f"B{n}", "P1") for n in "1234"] == approx([0, 0, 24, 24])


def test_a_secondary_beam_cuts_its_girders_and_takes_its_share(read):
    opened = read(
        block(
            'POINT "11" 2 0\nPOINT "12" 2 4\nLINE "B9" BEAM "11" "12" 0',
            'LINEASSIGN "B9" "Ático" SECTION "V25x40" RELEASE "PINNED"',
        )
    )
    assert len(opened.frames("B1", "Ático")) == len(opened.frames("B2", "Ático")) == 2
    assert on_member(opened, "Live", "B9", "Ático") == approx(1.5 * (3 + 4))
    assert resultant(opened, "Live") == approx(resultant(read(BLOCK), "Live"))


def test_a_line_with_no_section_hands_its_load_on(read):
    lines = 'POINT "11" 2 1\nPOINT "12" 4 1\nLINE "L1" LINE "11" "12" 0\nLINE "L2" LINE "2" "3" 0'
    loads = [f'LINELOAD "L{n}" "P1" TYPE "UNIFF" DIR "GRAV" LC "Live" FVAL 10' for n in "12"]
    opened = read(block(lines, 'LINEASSIGN "L1" "P1" SECTION "NONE"\nLINEASSIGN "L2" "P1" SECTION "NONE"', *loads))
    extra = resultant(opened, "Live") - resultant(read(BLOCK), "Live")
    assert extra == approx([0, 0, -60, -20, 20 * 3 + 40 * 8, 0], abs=1e-6)
    assert on_member(opened, "Live", "B1", "P1") == approx(24 + 15)


def test_a_point_load_within_a_deck_goes_to_the_beams(read):
    opened = read(block('POINT "11" 3 1\nPOINTLOAD "11" "P1" TYPE "FORCE" LC "Live" FZ -40'))
    assert sf.static(opened, "Live")["Live"].all_reactions[:, 2].sum() == approx(LIVE + 40)
    assert (resultant(opened, "Live") - resultant(read(BLOCK), "Live"))[3] == approx(-40, rel=0.01)


def test_offsets_and_releases(read):
    opened = read(BLOCK)
    frames = opened.model._data.frames
    column, beam, pinned = (frames[opened.frames(label, "P1")[0]] for label in ("C1", "B1", "B3"))
    assert (column.faces, column.rigid_ends) == (approx((0, 0.4)), approx((0, 0.2)))
    assert (beam.faces, beam.rigid_ends) == (approx((0.25, 0.15)), (0, 0))
    assert (pinned.releases, pinned.rigid_ends) == (((3, 4, 5), (4, 5)), approx((0.15, 0.15)))
    assert not opened.model._data.rigid_links  # A cardinal point changes no stiffness unless it is transformed.
    moved = read(changed(BLOCK, '"B1"  "P1"  SECTION "V25x40"', '"B1"  "P1"  SECTION "V25x40" TRANSFORMSTIFF "Yes"'))
    assert moved.model.coordinates[moved.model._data.frames[moved.frames("B1", "P1")[0]].i] == approx([0, 0, 2.8])


def test_the_slab_the_beam_and_the_wall_share_their_nodes(read):
    opened = read(BLOCK)
    data, shells = opened.model._data, opened.model.freeze().shells
    slab, wall = (
        {n for shell in opened.shells(label, "P1") for n in data.shells[shell].nodes} for label in ("F2", "W1")
    )
    assert len(slab & wall) == 5
    assert {node for frame in opened.frames("B4", "P1") for node in data.frames[frame][:2]} <= slab
    assert shells.areas[list(opened.shells("F2", "P1"))].sum() == approx(13)
    assert all(node in data.supports for node in wall - slab)


def test_self_mass_counted_twice_is_reproduced_and_warned_of_in_every_analysis(read, tmp_path):
    opened = read(changed(BLOCK, SOURCE, 'INCLUDEELEMENTS "Yes"'))
    unmodified = 2.5 * 0.5 * 3.6  # B4's modifier is on its weight alone.
    assert mass(opened)[:, 0].sum() == approx((DEAD + 0.3 * LIVE + OWN + unmodified) / G)
    with pytest.warns(sf.SismofemWarning, match="own mass 2 times"):
        sf.read_model(tmp_path / "model.e2k")
    assert opened.warnings[0] in sf.modal(opened, 2).warnings


def test_mass_between_storeys_goes_to_them_and_column_heads_above_the_top_lose_theirs(read):
    meshed = read(changed(BLOCK, 'PIER "M1"', 'PIER "M1" OBJMESHTYPE "AUTOMESH" ADDRESTRAINT "Yes"'))
    for z in (-1, 3, 6):
        now, before = (mass(each)[each.model.coordinates[:, 2] == z, 0].sum() for each in (meshed, read(BLOCK)))
        assert now == approx(before)
    mast = read(block('POINT "11" 0 0 -2\nLINE "M" COLUMN "1" "11" 0\nLINEASSIGN "M" "Ático" SECTION "C30x50"'))
    assert mass(mast)[:, 0].sum() == approx((DEAD + 0.3 * LIVE + 3.75) / G)
    assert "lose their 0.3824 t" in mast.warnings[0]
    assert mast.model._data.doubts == [mast.warnings[0].note]
    strut = read(block('POINT "11" 0 0 -2\nLINE "M" BRACE "1" "11" 0\nLINEASSIGN "M" "Ático" SECTION "C30x50"'))
    assert mass(strut)[:, 0].sum() == approx((DEAD + 0.3 * LIVE + 7.5) / G)


def test_a_seismic_coefficient_gives_storey_forces_and_torques(read):
    opened = read(BLOCK)
    xyz, weights = opened.model.coordinates, G * mass(opened)[:, 0]
    shape = weights * (xyz[:, 2] + 1)
    shear = 0.1 * weights[xyz[:, 2] > -1].sum()
    centred = -shear * (shape @ xyz[:, 1]) / shape.sum()
    assert resultant(opened, "EX")[[0, 1, 4, 5]] == approx(
        [shear, 0, shear * shape @ xyz[:, 2] / shape.sum(), centred - 0.2 * shear]
    )
    steps = read(changed(BLOCK, 'DIR "X+ECC"', 'DIR "X X+ECC X-ECC"'))
    assert [resultant(steps, f"EX ({n}/3)")[5] for n in "123"] == approx(centred + shear * np.array([0, -0.2, 0.2]))


def test_a_notional_load_is_a_share_of_its_patterns_weight(read):
    opened = read(
        block('LOADPATTERN "N" TYPE "Notional" SELFWEIGHT 0 NOTIONALLOAD "Dead" NOTIONALFACTOR 0.002 NOTIONALDIR "Y"')
    )
    assert resultant(opened, "N")[:3] == approx([0, 0.002 * DEAD, 0])


def test_spectra_and_the_combinations_that_hold_them(read):
    opened = read(BLOCK)
    ((direction, spectrum),) = opened.spectra["SX"].directions
    assert (direction, spectrum([0, 1.25, 9])) == ("x", approx(9.8 * np.array([0.25, 0.15625, 0.0625])))
    node, statics = opened.node(1, "Base"), sf.static(opened, p_delta=opened.p_delta)
    peak = sf.response_spectrum(sf.modal(opened, 6, p_delta={"Dead": 1.2}), spectrum, "x").reaction(node)
    dead, ultimate = (statics[name].reaction(node) for name in ("Dead", "ULS"))
    assert opened.result("SX").reaction(node) == approx(peak)
    assert opened.result("ULS").reaction(node) == approx(ultimate)
    assert opened.result("All").max.reaction(node) == approx(np.maximum(ultimate, dead + peak))
    assert opened.result("All").min.reaction(node) == approx(np.minimum(ultimate, dead - peak))


def test_a_pattern_whose_forces_are_not_in_the_file_takes_its_combinations_with_it(read):
    case = 'LOADCASE "E" TYPE "Linear Static"\nLOADCASE "E" LOADPAT "EX" SF 1\nCOMBO "ULS" LOADCASE "E" SF 1'
    opened = read(block(case, text=changed(BLOCK, '"User Coefficient"', '"IS1893 2002"')))
    assert "EX" not in opened.model.cases
    assert opened.cases == ("Dead", "Live", "SX", "Quake")
    assert "EX lacks the forces of IS1893 2002" in opened.warnings[0]
    assert "E, ULS, All is left out" in opened.warnings[0]


def test_the_engineers_names_reach_the_results_and_a_saved_model(read, tmp_path):
    opened = read(BLOCK)
    opened.model.save(tmp_path / "saved.json")
    for model in (opened.model, sf.Model.load(tmp_path / "saved.json")):
        assert list(model.freeze().floors.names) == ["P1", "Ático"]
        assert model.name_of("frame", opened.frames("C2", "Ático")[0]) == "C2, Ático"
        assert model._data.actions == {"Dead": "permanent", "Live": "residential", "EX": "ignore"}
        assert [line.name for line in model._data.grid_lines] == ["A", "C", "1", "2"]
    forces = sf.wall_forces({"Dead": opened.result("Dead")})
    assert forces.piece("M1", "P1").length == approx(4)
    assert np.diff(forces.signed("M1", "P1", "Dead")[:, 0]) == approx(80)
    with pytest.raises(sf.InputError, match="C9, P1"):
        opened.frames("C9", "P1")


def test_a_section_that_the_file_only_names_is_refused_until_it_is_given(read):
    text = changed(BLOCK, '"C4"  "P1"  SECTION "C30x50"', '"C4"  "P1"  SECTION "W14X90"', '"Unused"', '"Hormigón"')
    text = changed(text, 'SHAPE "W14X90"', 'SHAPE "A maker\'s own"')
    with pytest.raises(sf.FileError, match=r"line 25: .*W14X90.*sections="):
        read(text)
    opened = read(text, sections={"W14X90": sf.Section.rectangle(0.3, 0.5)})
    assert resultant(opened, "Dead")[2] == approx(-DEAD)
    with pytest.raises(sf.InputError, match="W14x9"):
        read(BLOCK, sections={"W14x9": sf.Section.circle(1)})


def test_springs_links_and_crossing_braces(read):
    opened = read(
        block(
            'POINTSPRING "K" STIFFNESSOPTION "USERDEFINED" UX 100 RZ 7\nPOINTASSIGN "1" "Ático" SPRINGPROP "K"',
            'LINKPROP "L" TYPE "LINEAR"\nLINKPROP "L" DOF "U1"\nLINKPROP "L" U1STIFF 50',
            'LINE "K1" BRACE "4" "5" 1\nLINEASSIGN "K1" "P1" LINKPROP "L"',
            'LINE "D1" BRACE "1" "2" 1\nLINE "D2" BRACE "2" "1" 1',
            *(f'LINEASSIGN "D{n}" "P1" SECTION "V25x40" AUTOMESH "YES" MESHATINTERSECTIONS "YES"' for n in "12"),
        )
    )
    data = opened.model._data
    assert data.springs == [(opened.node(1, "Ático"), (100, 0, 0, 0, 0, 7))]
    assert data.links[0][:4] == (opened.node(4, "Base"), opened.node(5, "P1"), sf.Elastic(50), "axial")
    assert data.frames[opened.frames("D1", "P1")[0]].j == data.frames[opened.frames("D2", "P1")[0]].j


def test_directional_modifiers_follow_the_areas_own_axes(read):
    opened = read(
        changed(BLOCK, 'SECTION "Slab"', 'SECTION "Slab" ANG 30 PROPMODM11 0.2', 'PIER "M1"', "PROPMODF22 0.5")
    )
    slab, wall = (opened.model._data.shells[opened.shells(label, "P1")[0]] for label in ("F2", "W1"))
    assert (slab.modifiers[3], slab.angle, wall.modifiers[1], wall.angle) == approx((0.2, 30, 0.5, 0))


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ('LINEASSIGN "B1" "P1" LIMITTENSION 0', "LIMITTENSION in LINEASSIGN (line 129)"),
        ('FRAMESECTION "C30x50" NEWMOD 2', "NEWMOD in FRAMESECTION"),
        ('NOVELTY "B1" "P1" X 1', "NOVELTY (line 129)"),
        ('LINELOAD "B1" "P1" TYPE "TEMP" LC "Live" T 20', "Live lacks its TEMP loads"),
        ('LOADCASE "Push" TYPE "Nonlinear Static"', "Push is left out"),
        ('LINELOAD  "B3"  "P1"  TYPE "UNIFF"  DIR "GRAV"  LC "Dead"  FVAL 5', "Line 129 repeats"),
        ('LINE "B9" BEAM "2" "1" 0\nLINEASSIGN "B9" "P1" SECTION "V25x40"', "B9, P1 overlaps"),
        ('POINT "11" 20 0\nPOINTLOAD "11" "P1" TYPE "FORCE" LC "Live" FZ -1', "11, P1 is joined to nothing"),
    ],
)
def test_what_is_not_carried_over_is_warned_of_by_name(read, line, named):
    assert named in read(block(line)).warnings[0]


def test_unused_definitions_pass(read):
    unused = 'SHELLPROP "X" PROPTYPE "Slab" MODELINGTYPE "Layered" NEW 1\nLINKPROP "Y" TYPE "DAMPER"\nSDSECTION "Z" N 1'
    assert read(block(unused)).warnings == ()


def test_an_irregular_slab_is_meshed_round_a_column_within_it(read):
    opened = read(
        block(
            'POINT "11" 13.3 -0.7\nPOINT "12" 14.1 2.2\nPOINT "13" 12.2 5.1\nPOINT "14" 12.45 2.1',
            'AREA "F3" FLOOR 5 "3" "11" "12" "13" "6" 0 0 0 0 0\nAREAASSIGN "F3" "P1" SECTION "Slab"',
            'LINE "C9" COLUMN "14" "14" 1\nLINEASSIGN "C9" "P1" SECTION "C30x50"',
            'POINTASSIGN "14" "Base" RESTRAINT "UX UY UZ"',
        )
    )
    area = shapely.Polygon([(10, 0), (13.3, -0.7), (14.1, 2.2), (12.2, 5.1), (10, 4)]).area
    shells = [opened.model._data.shells[shell].nodes for shell in opened.shells("F3", "P1")]
    assert resultant(opened, "Dead")[2] == approx(-DEAD - 5 * area - 15)
    assert any(opened.node(14, "P1") in nodes for nodes in shells)
    assert 0.3 * 5 * area < sf.static(opened, "Dead")["Dead"].reaction(opened.node(14, "Base"))[2] - 15 < 5 * area


def test_the_pins_of_a_truss_stay_at_its_joints(read):
    text = BLOCK
    for label in ("C1", "B1", "B3"):
        text = changed(text, f'"{label}"  "Ático"  SECTION', f'"{label}"  "Ático" RELEASE "TI M2I M3I M2J M3J" SECTION')
    opened = read(text)
    assert opened.model._data.frames[opened.frames("B1", "Ático")[0]].rigid_ends == approx((0, 0.15))
    assert sf.static(opened, "Dead")["Dead"].all_reactions[:, 2].sum() == approx(DEAD)
