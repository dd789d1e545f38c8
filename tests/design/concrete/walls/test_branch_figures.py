"""Each branch of the checks of patches, boundary elements, bars and shear, by hand. Figures are in kN, m and kPa."""

from dataclasses import replace
from math import hypot, sqrt
from types import SimpleNamespace as Stub

import numpy as np
import pytest
from pytest import approx

import sismofem as sf
from sismofem.design.concrete.plates import Bars
from sismofem.design.concrete.walls.bars import HORIZONTAL, LINKS, VERTICAL, BeamCage, Boundary, Cage, Group, Zone
from sismofem.design.concrete.walls.check import anchorage, bending, boundary, detailing, patches, rules, shear
from sismofem.design.concrete.walls.check.context import Hinge
from sismofem.design.concrete.walls.check.section import check_section
from sismofem.design.concrete.walls.check.tally import Tally
from sismofem.design.concrete.walls.demands.coupling import Lintel
from sismofem.design.concrete.walls.demands.forces import Acting
from sismofem.design.concrete.walls.demands.patches import Patches
from sismofem.fem.anatomy.walls.strips import Strip
from tests.design.concrete.walls.test_given_cages import (
    BARS,
    BOTTOM,
    CAGE,
    END,
    FCTD,
    LEVEL,
    STEEL,
    TOP,
    UPRIGHT_D,
    WEB,
    Checks,
    Wall,
    area,
    every_combination,
    lintel,
    pairs,
    vrdc,
)
from tests.design.small import FCD, FYD

HELD = Boundary((0, 1), length=3.9, width=0.2, diameter=0.02, legs=24, rows=2, hoops=Bars(0.01, 0.1))


@pytest.fixture(scope="module")
def wall():
    """Slender, 4 m by 0.3 m, in DCM."""
    return Wall(sf.EC8(0.3, "B", q=3), storeys=3, load=1000, mass=80, ductility="DCM")


def changed(leg, length=4.0, thickness=0.3, name="DCM", standing=None, **changes):
    web = leg.webs[0]._replace(length=length, web=length, thickness=thickness)
    standing = replace(leg.standing, **standing or {})
    return replace(leg, **{"webs": [web], "grade": replace(leg.grade, ductility=name), "standing": standing} | changes)


def column_at(leg, end, length=0.5):
    web = leg.webs[0]
    centre = web.centre + (2 * end - 1) * (web.length + length) / 2 * web.along
    return Stub(end=end, strip=Strip(centre, web.along, length, 0.5, length))


def plate(wall, top=3.0, low=(0.5, 1.0), high=(1.7, 2.0), leg=None, pressed=True, **forces):
    """One patch, in a wall up to ``top``. The ``swing`` and the ``rocking`` are the peaks of the earthquake."""

    def given(name, default=0.0):
        return every_combination(wall, [forces.get(name, default)])

    seismic = wall.job.forces.seismic
    own = Patches(
        cells=np.zeros((1, 2), int),
        low=np.array([low]),
        high=np.array([high]),
        axial=Acting(given("axial", (0, 0)), given("rocking", (0, 0)) * seismic[:, None, None]),
        correlation=given("correlation"),
        sliding=Acting(given("sliding"), given("swing") * seismic[:, None]),
        moment=given("moment", (0, 0)),
        shear=given("shear", (0, 0)),
        pressure=given("pressure"),
        is_pressed=pressed,
        mid_height_moment=0 * seismic,
    )
    return patches.Plate(wall.job, leg or changed(wall.legs[0], standing={"top": top}), own)


def checks_of(own, cage=CAGE):
    tally = Tally([str(n) for n in range(len(own.seismic))])
    patches.check_patches(tally, own, cage)
    return Checks(tally)


def test_a_slender_wall_leaves_the_earthquake_s_upright_forces_to_its_section(wall):
    forces = {"axial": (20, 30), "rocking": (50, 400), "sliding": -10, "swing": 90}
    assert plate(wall, **forces).tension.max(axis=0)[0] == approx([70 + 100, 430 + 100])
    assert plate(wall, top=9, **forces).tension.max(axis=0)[0] == approx([70 + 100, 30 + 10])


def test_the_struts_take_the_force_across_them_at_the_same_instant(wall):
    forces = {"axial": (-300, -900), "rocking": (200, 600), "correlation": 0.5, "sliding": 350}
    across = 300 + 0.5 * 200
    principal = (1500 + across) / 2 + hypot((1500 - across) / 2, 350)
    checks_of(plate(wall, **forces)).have(rules.PATCH_STRUTS, (principal / 0.3, FCD))
    # In a slender wall the level force is taken at its worst, a compression of 100, which leaves the patch cracked.
    steel_use = (350**2 / 900 - 100) / (2 * LEVEL * FYD)
    cracked = (900 + 350**2 / 900) / 0.3, (0.85 - steel_use * (0.85 - 0.528)) * FCD
    checks_of(plate(wall, top=9, **forces)).have(rules.PATCH_STRUTS, cracked)


def test_the_depths_of_the_two_layers(wall):
    own, zoned = plate(wall), replace(CAGE, zones=(Zone(VERTICAL, Bars(0.016, 0.1), 0, 1, 0, 3),))
    assert own.depths(replace(zoned, horizontal=Bars(0.012, 0.2))) == approx([0.264, 0.252])
    assert own.depths(replace(CAGE, horizontal=Bars(0.006, 0.2))) == approx([0.263, 0.254])


def test_the_lever_arm_of_a_patch_is_never_less_than_that_between_its_meshes(wall):
    d = np.array([0.25, 0.25])
    pull, z = plate(wall, axial=(500, -3000), moment=(20, 400)).pull(d)
    assert z[0, 0] == approx([0.2, 0.2]) and pull[0, 0] == approx([250 + 20 / 0.2, 700 / 0.2 - 3000])
    pull, z = plate(wall, moment=(0, 5000)).pull(np.array([0.25, 0.16]))  # Its block fills the whole depth.
    assert z[0, 0, 1] == approx(0.08)


def test_a_patch_is_placed_on_the_web_that_is_left_between_the_columns(wall):
    web = wall.legs[0].webs[0]
    leg = replace(wall.legs[0], webs=[web._replace(centre=web.centre + 0.25 * web.along, length=3.5)])

    def reach(start, end):
        own = plate(wall, low=(start, 1.0), high=(end, 2.0), leg=leg)
        return (*own.low[0], *own.high[0])

    assert reach(0, 1) == approx((-0.25, 1, 0.75, 2))
    assert reach(-2, -1.6) == approx((-1.75, 1, -1.65, 2)) and reach(1.95, 2.2) == approx((1.65, 1, 1.75, 2))
    assert plate(wall).place(0) == "3.1 m along, 1.5 m up"


def test_each_bar_is_spread_halfway_to_its_neighbours_or_to_the_end():
    bars = np.array(pairs([-0.9, 0.9], 0.02) + pairs([0.1], 0.01))
    found = patches._spread(bars, 2.0, np.array([-1.0, -0.3, 0.6]), np.array([-0.5, 0.4, 1.0]))
    assert found == approx([area(0.02) / 0.6, area(0.01) / 0.9, area(0.02) / 0.5])


def test_the_heaviest_of_the_zones_that_cover_a_patch_counts(wall):
    heavy, light = (Zone(HORIZONTAL, Bars(size, 0.15), 0.5, 1.7, 1, 2) for size in (0.016, 0.012))
    partial = [heavy._replace(start=0.51), heavy._replace(top=1.99)]
    assert plate(wall).provided(replace(CAGE, zones=(heavy, light)))[0, 0] == approx(area(0.016) / 0.15)
    assert plate(wall).provided(replace(CAGE, zones=tuple(partial)))[0, 0] == approx(LEVEL)


def test_only_a_pressed_wall_is_sheared_through_by_an_earthquake(wall):
    d, seismic = np.array([0.25, 0.7]), wall.job.forces.seismic
    level = plate(wall, shear=(40, 30), pressure=100).shear(d)[:, 0]
    assert level == approx(every_combination(wall, [50 + 100 * (0.6 - 0.25), 30]))
    upright = plate(wall, shear=(30, 40), pressure=100, pressed=False).shear(d)[:, 0]
    assert upright == approx(np.outer(~seismic, [30, 50]))


def test_a_compression_adds_to_the_shear_strength_only_up_to_a_fifth_of_fcd(wall):
    found = checks_of(plate(wall, low=(-0.54, 0), high=(0.54, 1), axial=(0, -3000), shear=(0, 100)))
    found.have(rules.SHEAR_ACROSS, (100, vrdc(UPRIGHT_D, WEB / UPRIGHT_D, 0.2 * FCD) * UPRIGHT_D))
    checks_of(plate(wall)).lack(rules.SHEAR_ACROSS, rules.LINKS_ACROSS)


def test_links_count_only_where_they_are_and_are_needed(wall):
    close, wide = (Zone(LINKS, Bars(0.008, spacing), 0, 2, 0, 3) for spacing in (0.1, 0.15))
    both, elsewhere = replace(CAGE, zones=(close, wide)), replace(CAGE, zones=(close._replace(end=1),))
    found = checks_of(plate(wall, shear=(0, 300)), both)
    found.have(rules.LINKS_ACROSS, (300, area(0.008) / 0.01 * 0.9 * UPRIGHT_D * FYD))
    found.lack(rules.SHEAR_ACROSS)
    checks_of(plate(wall, shear=(0, 300)), elsewhere).lack(rules.LINKS_ACROSS)
    checks_of(plate(wall, shear=(0, 0.5)), both).lack(rules.LINKS_ACROSS)
    assert checks_of(plate(wall, shear=(0, 0.5))).of(rules.SHEAR_ACROSS)


def test_the_columns_in_a_wall_s_ends_share_its_shear_across(wall):
    ends = every_combination(wall, [[0, 20, 0, 0, 0, 0], [0, -30, 0, 0, 0, 0]])
    leg = replace(wall.legs[0], is_ductile=False, columns=[column_at(wall.legs[0], end) for end in (0, 1)])
    found, _ = patches.column_shear(wall.job, leg, Stub(ends=Acting(ends, np.abs(2 * ends))))
    assert found == approx((30 + 60) / 2)
    assert patches.column_lever_arm(leg, 1, CAGE) == approx(0.9 * (0.25 + 0.1))


def test_a_wall_without_patches_is_not_sheared_through_by_an_earthquake(wall):
    ends = every_combination(wall, [[0, 20, 0, 0, 0, 0]] * 2) * (1 + 9 * wall.job.forces.seismic[:, None, None])
    tally = Tally(wall.job.forces.names)
    patches.check_web_across(tally, wall.job, wall.legs[0], Stub(ends=Acting(ends, 0 * ends)), CAGE)
    assert tally.outcomes[0].demand == approx(5)


def hinging(wall, leg, nu=0.2, own=1.5, at_root=None):
    seismic = wall.job.forces.seismic
    nu = np.where(seismic, nu, 0.9)
    nu[seismic.argmax()] /= 2 if seismic.sum() > 1 else 1
    whole = Stub(compression=nu * 1.2 * FCD, nu=nu, least_overstrength=own)
    job = Stub(forces=Stub(seismic=np.append(seismic, True), names=[*wall.job.forces.names, "last"]), q0=3.0)
    job.curvature_ductility = lambda q0: q0
    whole.compression, whole.nu = np.append(whole.compression, 0), np.append(nu, 0)
    overstrength = None if at_root is None else np.append(np.where(seismic, at_root, 0.5), 2.9)
    context = Stub(job=job, hinges={leg.standing.root: Hinge(overstrength, None)} if at_root else {})
    return boundary.hinging(context, [leg], bending.Outline([leg]), [CAGE], whole)


def test_which_sections_are_confined_and_for_what_ductility(wall):
    leg = wall.legs[0]
    assert hinging(wall, leg, nu=0.149) is None and hinging(wall, replace(leg, confined_share=0.0)) is None
    assert hinging(wall, leg, nu=0.151).curvature == approx(3 / 1.5)
    assert hinging(wall, changed(leg, name="DCH"), nu=0.01).curvature == approx(3 / 1.5)
    assert hinging(wall, changed(leg, length=1.0), nu=0.01).curvature == approx(3)
    assert [hinging(wall, leg, at_root=each).curvature for each in (1.2, 2.0)] == approx([3 / 1.2, 3 / 1.5])
    assert hinging(wall, leg).combination in np.array(wall.job.forces.names)[wall.job.forces.seismic]


def test_the_compressed_zone_of_a_strip_that_is_held_throughout(wall):
    (strip,), grade = wall.legs[0].strips, wall.job.settings
    core = (0.22 + 0.008) * FCD
    even = replace(CAGE, ends=(HELD,))
    assert [zone.depth for zone in boundary.squeezes([strip], [even], 2000, 5, grade)] == approx([2000 / core] * 2)
    lopsided = replace(even, bars=np.array(pairs([1.9, 0.0], 0.02) + pairs([-1.9], 0.012)))
    heavy_end, light_end = boundary.squeezes([strip], [lopsided], 2000, 5, grade)
    unbalanced = 2 * (area(0.02) - area(0.012)) * FYD
    assert (heavy_end.depth, light_end.depth) == approx((2000 / core, (2000 + unbalanced) / core))
    assert boundary._shares_within(1.5, np.array([0, 1, 2]), np.array([1, 3, 4])) == approx([1, 0.25, 0])


def test_a_column_in_its_end_counts_towards_the_length_of_a_boundary_element(wall):
    leg = wall.legs[0]
    leg = replace(leg, columns=[column_at(leg, 0, 0.45), column_at(leg, 1, 0.7)])
    assert boundary.least_length(wall.legs[0], 0, 0) == approx(0.15 * 4)
    assert [boundary.least_length(leg, *place) for place in ((0, 0), (0, 1), (1, 0))] == approx([0.15, 0, 0.45])


def test_the_zone_that_needs_most_governs_an_end_that_faces_it(wall):
    leg, (strip,) = wall.legs[0], wall.legs[0].strips

    def zone(cosine, needed, depth=1.0):
        towards = cosine * strip.along + sqrt(1 - cosine**2) * strip.across
        return boundary.Squeeze(towards, (strip.corners @ towards).max(), depth, 4.0, needed)

    zones = [zone(1, 0.07, depth=2.0), zone(1, 0.14), zone(1, 0.035), zone(-1, 0.5)]
    need = boundary.need_at(replace(leg, confined_share=0.5), 0, 1, zones, provided=0.0)
    assert (need.confinement, need.past_spalling, need.length) == approx((0.07, 1.0, 1.0)) and need.squeeze is zones[1]
    nothing = boundary.need_at(leg, 0, 1, [], provided=0.0)
    assert (nothing.confinement, nothing.past_spalling, nothing.length) == approx((0, 0, 0.6))
    faces = [boundary.need_at(leg, 0, 1, [zone(cosine, 0)], 0.2).squeeze is not None for cosine in (0.095, 0.105)]
    sides = [boundary.need_at(leg, 0, 1, [zone(cosine, 0.3, 9)], 0).squeeze is not None for cosine in (-0.095, -0.105)]
    assert (faces, sides) == ([False, True], [True, False])


def boundaries(wall, leg, cage, number=0, zones=()):
    tally = Tally(wall.job.forces.names)
    boundary.check_boundaries(tally, leg, number, cage, boundary.Hinging(7.0, list(zones), "E"), leg.strips)
    return Checks(tally)


def test_an_end_that_stops_against_a_long_column_has_no_checks_of_its_own(wall):
    leg = replace(wall.legs[0], columns=[column_at(wall.legs[0], 1, 0.7)])
    found = boundaries(wall, leg, replace(CAGE, ends=()))
    assert {each.where for each in found.outcomes if each.rule is not rules.BOUNDARY_THICKNESS} == {"Leg 1, end 1"}
    found.have(rules.UNCONFINED, (0.035, 0.035))
    found.have(rules.HELD_BARS, (4, 0.2))
    found.have(rules.BOUNDARY_STEEL, (0.005, 10 * area(0.02) / 0.21))
    assert found.of(rules.UNCONFINED)[0].terms["xu"] == 0 == boundary.provided_at(replace(CAGE, ends=()), 0, leg.grade)
    of_column = boundaries(wall, leg, replace(CAGE, ends=(HELD._replace(lap_spacing=0.09),)), number=1)
    of_column.have(rules.BOUNDARY_LENGTH, (0.7, 0.7))
    of_column.have(rules.BOUNDARY_THICKNESS, (0.2, 0.5))
    of_column.have(rules.LAP_HOOPS, (0.09, 0.1))


def test_the_hoops_of_a_boundary_element_in_dcm(wall):
    found = boundaries(wall, wall.legs[0], CAGE)
    assert [each.demand for each in found.of(rules.LEAST_HOOPS)] == approx([0.08] * 2)
    found.have(rules.HOOP_SPACING, (0.08, 0.23 / 2))
    assert not boundaries(
        wall, replace(wall.legs[0], is_ductile=False, is_critical=False, confined_share=0.0), CAGE
    ).outcomes
    sparse = replace(CAGE, ends=(END._replace(hoops=Bars(0.01, 0.5)), END._replace(sides=(1,), hoops=Bars(0.01, 0.5))))
    boundaries(wall, wall.legs[0], sparse).lack(rules.CONFINEMENT)  # Hoops so far apart confine nothing.


def test_only_a_leg_across_a_wall_that_butts_against_it_braces_it():
    web = Strip.between(np.array([0.0, 0.0]), np.array([4.0, 0.0]), 0.3)
    in_line = Strip.between(np.array([4.0, 0.0]), np.array([6.0, 0.0]), 0.3)._replace(butts=(True, False))
    clear = Strip.between(np.array([3.9, 0.4]), np.array([3.9, 2.0]), 0.3)._replace(butts=(True, False))
    assert not boundary._is_braced(web, 1, [web, in_line, clear])


def strip_checks(wall, cage=CAGE, leg=None, number=0, axial=-100.0):
    tally, ends = Tally(wall.job.forces.names), every_combination(wall, [[axial, 0, 0, 0, 0, 0]] * 2)
    demands = Stub(ends=Acting(ends, 0 * ends), patches=None)
    detailing.check_strip(tally, leg or wall.legs[0], number, demands, cage, "")
    return Checks(tally)


def test_a_cage_without_boundary_elements_is_limited_by_all_its_steel(wall):
    strip_checks(wall, replace(CAGE, ends=())).have(rules.MOST_VERTICAL, (STEEL / 1.2, 0.04))


def test_the_most_crowded_row_is_checked_for_room_beside_its_laps(wall):
    strip_checks(wall, replace(CAGE, horizontal=Bars(0.008, 0.075))).have(rules.LAP_GAP, (0.041, 0.075))
    strip_checks(wall, replace(CAGE, web=Bars(0.012, 0.075))).have(rules.LAP_GAP, (0.049, 0.075))
    two_pairs, one_pair = END._replace(length=0.1, legs=2), END._replace(length=0.0, legs=1)
    strip_checks(wall, replace(CAGE, ends=(two_pairs,))).have(rules.LAP_GAP, (0.065, 0.1))
    strip_checks(wall, replace(CAGE, ends=(one_pair,))).have(rules.LAP_GAP, (0.041, 0.15))
    in_one_plane = replace(CAGE, bars=BARS * (0, 1, 1))
    strip_checks(wall, in_one_plane).have(rules.CURTAINS, (0.045, 0.02))


@pytest.mark.parametrize(("height", "is_lapped"), [(1.45, False), (1.55, True)])
def test_a_low_pier_is_made_of_its_starters(wall, height, is_lapped):
    leg = replace(wall.legs[0], pier=replace(wall.legs[0].pier, top=height))
    assert bool(strip_checks(wall, leg=leg).of(rules.LAP_LENGTH)) == is_lapped


def test_the_horizontal_bars_cross_the_laps_of_a_thick_web_and_tie_a_heavy_one(wall):
    heavy, lap = replace(CAGE, web=Bars(0.025, 0.15), ends=()), 1.5 * 0.025 / 4 * FYD / (2.25 * FCTD)
    found = strip_checks(wall, heavy)
    found.have(rules.ACROSS_LAPS, (area(0.025), LEVEL * lap))
    found.have(rules.TIE_SIZE, (0.025 / 4, 0.008))
    held = strip_checks(wall, replace(heavy, ends=(HELD._replace(diameter=0.016),)))
    held.lack(rules.ACROSS_LAPS, rules.TIE_SIZE)


def test_a_heavy_boundary_element_is_tied_like_a_column(wall):
    thin = changed(wall.legs[0], thickness=0.2)  # Its ends have 2.2 %.
    strip_checks(wall, leg=thin).have(rules.TIE_SPACING, (0.08, 0.6 * 0.2))


def test_the_bars_of_a_column_in_a_wall(wall):
    leg = replace(wall.legs[0], columns=[column_at(wall.legs[0], 1, 0.25)], is_ductile=False)
    found = strip_checks(wall, replace(CAGE, ends=(HELD,)), leg, number=1, axial=500)
    found.have(rules.COLUMN_BAR, (0.008, 0.012))
    found.have(rules.LEAST_IN_COLUMN, (0.002, STEEL / 0.125))
    found.have(rules.TIE_SPACING, (0.1, 0.6 * 0.25))
    found.lack(rules.LEAST_IN_DUCTILE_COLUMN, rules.LEAST_VERTICAL, rules.THICKNESS)


def test_which_rule_limits_the_thickness(wall):
    def limits(**changes):
        leg = changed(wall.legs[0], standing={"free_height": 4.0}, **changes)
        found = strip_checks(wall, leg=leg)
        return [each.demand for rule in (rules.THICKNESS, rules.HIGH_COLUMN_SIDE) for each in found.of(rule)]

    assert limits() == limits(name="DCH") == approx([0.2])
    assert limits(name="DCH", length=1.0) == [0.25] and limits(length=1.0) == limits(is_ductile=False) == []


def test_the_lighter_and_the_wider_mesh_are_checked_whichever_way_they_run(wall):
    leg = changed(wall.legs[0], name="DCH", has_ncse_rules=True)
    cage = replace(CAGE, web=Bars(0.01, 0.15), horizontal=Bars(0.014, 0.2))
    found = strip_checks(wall, cage, leg)
    found.have(rules.HIGH_MESH, (0.002, 2 * area(0.01) / 0.15 / 0.3))
    found.have(rules.NCSE_SPACING, (0.2, 0.15))
    strip_checks(wall, replace(cage, ends=(HELD,)), leg).have(rules.HIGH_THINNEST, (0.008, 0.014))


def test_a_section_takes_its_weakest_concrete_and_fewer_lumps_for_each_leg(wall):
    leg = wall.legs[0]
    outline = bending.Outline([leg, replace(leg, grade=replace(leg.grade, fck=25e3))])
    assert (outline.grade.fck, outline._most_lumps, bending.Outline([leg])._most_lumps) == (25e3, 12, 24)


def test_a_crushed_section_fails_with_no_moment():
    forces = np.array([[0, 0, 0], [0, 3, 4], [0, 3, 4]])
    assert bending.Bent(forces, forces, None, np.array([0, 4.9, 5.1]), None).failing.tolist() == [True, True, False]


def test_the_corner_with_the_larger_moments_gives_the_overstrength(wall):
    job, outline = wall.job, bending.Outline([wall.legs[0]])
    signed, peak = every_combination(wall, [-3000, -1000, -100]), every_combination(wall, [0, 4000, 100])
    whole = bending.Whole.of(job, outline, Stub(whole=Acting(signed, peak)), [CAGE])
    resisted = outline.resistances([CAGE]).moment(0, True, -3000, 5000.0, 200.0)
    assert whole.overstrength == approx(resisted / hypot(5000, 200))


def test_a_buried_or_an_elastic_wall_has_no_limit_on_its_compression(wall):
    for leg in (changed(wall.legs[0], standing={"buried": True}), replace(wall.legs[0], is_ductile=False)):
        tally = Tally(wall.job.forces.names)
        bending.check_compression(tally, wall.job, leg, None)
        assert not tally.outcomes


def web_shear(wall, leg, compression, shear_force=1000.0, moment=4000.0):
    seismic = np.array([True])
    one = np.ones(1)
    return shear.WebShear(
        leg,
        leg.webs[0],
        seismic,
        0.1 * shear_force * one,
        0.45 * shear_force * one,
        2 * one,
        0 * one,
        compression * one,
        moment * one,
    )


def test_the_concrete_of_a_web_counts_only_in_compression(wall):
    leg = changed(wall.legs[0], name="DCH")
    found = [web_shear(wall, leg, force).concrete[0] for force in (0.5, -0.5)]
    assert found == approx([vrdc(3.2, 0.002, 0.5 / 1.2) * 0.96, 0])


def test_the_shear_ratio_of_a_web(wall):
    leg = changed(wall.legs[0], name="DCH")
    states = [web_shear(wall, leg, 0, moment=moment) for moment in (0, 7900, 8100)]
    assert [state.shear_ratio[0] for state in states] == approx([0.1, 1.975, 2.025])
    assert [state.is_short_span[0] for state in states] == [True, True, False]
    assert not web_shear(wall, wall.legs[0], 0).is_short_span[0]


def test_a_heavily_loaded_joint_is_limited_by_its_struts(wall):
    state = web_shear(wall, changed(wall.legs[0], name="DCH"), 30e3)
    tally = Tally(["E"])
    shear.check_shear(tally, state, replace(CAGE, inclined=Group(4, 0.02)), STEEL, "")
    found, struts = Checks(tally), 0.5 * 0.528 * FCD * 1.2
    found.have(rules.SLIDING, (1000, struts))
    assert state.clamping == approx(0.6 * FCD) and state.dowels_and_friction(CAGE)[1] == approx(struts)
    found.lack(rules.INCLINED, rules.STRUTS)


def test_a_squat_wall_has_fewer_inclined_bars_over_its_foot(wall):
    def share(storey, name="DCH", **standing):
        leg = changed(wall.legs[storey], name=name, standing={"top": 6.0} | standing)
        return web_shear(wall, leg, 0).inclined_share

    assert [share(0), share(1), share(1, stands_on="columns"), share(0, "DCM")] == [0.5, 0.25, 0.5, 0]


def test_webs_share_the_compression_by_area_and_dch_magnifies_by_the_hinge_s_overstrength(wall):
    upper, seismic = wall.legs[1], wall.job.forces.seismic
    leg = changed(upper, name="DCH", webs=[upper.webs[0], upper.webs[0]._replace(length=1.0)])
    both = every_combination(wall, [10, 20])
    demands = Stub(shears=Acting(both, 3 * both), moments=5 * both, least_compression=500 * np.ones(len(seismic)))
    context = Stub(job=wall.job, demands={leg: demands}, spectrum_ratio=1.0, hinges={})
    first, second = shear.web_shears(context, leg, 9 * np.ones(len(seismic)), None)
    assert (first.compression[0], second.compression[0], second.moment[0]) == approx((400, 100, 100))
    assert second.shear == approx(20 + 3 * 60)  # With no hinge known, ε is q.
    context.hinges = {leg.standing.root: Hinge(1.4 * np.ones(len(seismic)), None)}
    (first, _) = shear.web_shears(context, leg, 9 * np.ones(len(seismic)), None)
    assert first.magnification == approx(3 * sqrt((1.2 / 3 * 1.4) ** 2 + 0.1))


def test_two_hinges_are_as_strong_as_the_earthquake_s_axial_forces_let_them_be(wall):
    leg, seismic = wall.legs[0], wall.job.forces.seismic
    combination = np.array([seismic.argmin(), seismic.argmax(), seismic.argmax()])
    cases = Stub(forces=np.array([[-900, 0, 0], [-200, 1, 2], [-500, 3, 4]]), combination=combination)
    asked = []
    engine = Stub(strongest=lambda *arguments: asked.append(arguments) or 600.0)
    found = shear._between_two_hinges(Stub(job=wall.job, demands={leg: Stub(cases=cases)}), leg, engine)
    assert asked == [(0, -500, -200, 1, 0)] and found == approx(2 * 1.1 * 600 / 3)


def test_joined_legs_and_the_columns_in_their_ends_share_the_checks_of_their_section(wall):
    leg = wall.legs[2]
    web, demands = leg.webs[0], wall.context.demands[leg]
    barbell = replace(leg, is_joined=True, columns=[column_at(leg, 1)])
    beside = replace(leg, is_joined=True, webs=[web._replace(centre=web.centre - 4 * web.along)])
    context = replace(wall.context, demands={barbell: demands, beside: demands})
    of_column = Cage(
        np.array(pairs([-0.2, 0.2], 0.02, 0.2)), Bars(0.02, 0.4), HELD.hoops, (HELD._replace(length=0.4, legs=2),), 0.03
    )
    first, second = check_section(context, {barbell: [CAGE, of_column], beside: [CAGE]})
    pier, column, other = (Checks(tally) for tally in (*first.tallies, *second.tallies))
    assert pier.of(rules.WHOLE) == other.of(rules.WHOLE) != [] and first.whole.area == approx(2.65)
    assert pier.of(rules.BENDING) == column.of(rules.BENDING) and column.of(rules.HOOPS_ACROSS)
    assert other.of(rules.AXIAL)[0].capacity == approx(1.2 * FCD + STEEL * 400e3, rel=0.01)
    assert other.of(rules.SHEAR_ACROSS) and pier.of(rules.SHEAR)[0].where == ""
    pier.lack(rules.SHEAR_ACROSS, rules.HOOPS_ACROSS)
    column.lack(rules.SHEAR, rules.WHOLE)
    assert first.hinging is None and not wall.checks().of(rules.WHOLE)


def test_two_webs_are_named_and_seats_alone_leave_the_whole_web_to_be_checked(wall):
    leg = wall.legs[2]
    web, demands = leg.webs[0], wall.context.demands[leg]
    angle = replace(leg, webs=[web, web._replace(centre=web.centre + 2.15 * web.across, along=web.across)])
    doubled = replace(demands, shears=Acting(*np.tile(demands.shears, 2)), moments=np.tile(demands.moments, 2))
    (checked,) = check_section(replace(wall.context, demands={angle: doubled}), {angle: [CAGE, CAGE]})
    assert [each.where for each in Checks(checked.tallies[0]).of(rules.SHEAR)] == ["Leg 1", "Leg 2"]
    for seats, count in ((0, 0), (1, 1)):
        patched = replace(demands, patches=replace(plate(wall).patches, seats=seats))
        (checked,) = check_section(replace(wall.context, demands={leg: patched}), {leg: [CAGE]})
        found = Checks(checked.tallies[0])
        assert len(found.of(rules.SHEAR_ACROSS)) == count and found.of(rules.PATCH_STRUTS)


def test_a_coupling_beam_with_bars_of_several_sizes(wall):
    top = np.array([(-0.1, 0.4, 0.025), (-0.06, 0.37, 0.012), (0.1, 0.4, 0.025)])
    cage = BeamCage(np.vstack([top, BOTTOM]), top, BOTTOM, Bars(0.008, 0.2), Bars(0.01, 0.09), cover=0.03)
    found = lintel(wall, 3.0, cage)
    found.have(rules.BEAM_GAP, (0.05, 0.05))
    found.have(rules.HINGE_LINKS, (0.09, 8 * 0.012))
    found.have(rules.OPPOSITE_STEEL, ((2 * area(0.025) + area(0.012)) / 2, 2 * area(0.016)))
    beam = Lintel(None, wall.job.settings, 0.3, 0.9, 3.0, 1.0, True, None, None)
    assert [group.ends.bond.diameter for group in anchorage.bar_groups(beam, cage)] == [0.025, 0.016]
    touching = replace(cage, top=TOP[:2] * (0.1, 1, 1))
    lintel(wall, 3.0, touching).have(rules.BEAM_GAP, (0.05, 0.025))
    lintel(wall, 3.0, replace(cage, top=TOP[:1])).lack(rules.BEAM_GAP)


def test_a_tally_keeps_the_worst_case_that_applies_with_its_place_and_its_terms():
    tally, demand = Tally(["A", "B"]), np.array([[1.0, 9.0], [6.0, 2.0]])
    terms = {"by_place": np.array([10, 20]), "one": 5}
    tally.add_worst(rules.AXIAL, demand, np.array([2.0, 3.0]), terms, "at {}".format, when=demand < 8)
    assert tally.outcomes == [(rules.AXIAL, 6, 2, {"by_place": 10, "one": 5}, "at 0", "B")]
    assert tally.outcomes[0].use == 3 and tally.failures == tally.outcomes


def test_the_force_across_each_way_flattens_its_struts(wall):
    tension = plate(wall, axial=(-500, -800), sliding=200).tension[0, 0]
    assert tension == approx([-500 + 200**2 / 800, -800 + 200**2 / 500])


def test_heavy_bars_raise_the_shear_strength_through_a_wall(wall):
    bars = np.array([*pairs(np.linspace(-1.95, 1.95, 40), 0.025), (0, 1.95, 0.025)])
    cage, d = replace(CAGE, bars=bars, web=Bars(0.025, 0.1)), 0.25
    found = checks_of(plate(wall, shear=(0, 100)), cage)
    found.have(rules.SHEAR_ACROSS, (100, vrdc(d, area(0.025) / 0.1 / d) * d))

    leg, tally = changed(wall.legs[0], length=5.0), Tally(wall.job.forces.names)
    ends = every_combination(wall, [[0, 50, 0, 0, 0, 0]] * 2)
    patches.check_web_across(tally, wall.job, leg, Stub(ends=Acting(ends, 0 * ends)), cage)
    Checks(tally).have(rules.SHEAR_ACROSS, (10, vrdc(d, 81 * area(0.025) / 2 / (5 * d)) * d))
    assert patches.column_lever_arm(leg, 0, cage) == approx(0.9 * d)


def test_the_least_tension_is_held_before_the_joint_is_clamped(wall):
    tally = Tally(["E"])
    shear.check_shear(tally, web_shear(wall, wall.legs[0], -0.5), CAGE, STEEL, "")
    Checks(tally).have(rules.SLIDING_IN_TENSION, (1000 + 0.7 * 0.5, 0.7 * STEEL * FYD))


def test_the_compression_of_a_wall_is_checked_at_its_foot(wall):
    assert wall.checks().of(rules.COMPRESSION)[0].where == "Foot"


@pytest.mark.parametrize("q", [1.0, 1.5])
def test_the_overstrength_never_passes_q(wall, q):
    job, forces = Stub(forces=wall.job.forces, q=q), every_combination(wall, [-3000, 10, 0])
    whole = bending.Whole.of(job, bending.Outline([wall.legs[0]]), Stub(whole=Acting(forces, 0 * forces)), [CAGE])
    assert whole.overstrength == approx(q)
