"""Expected values are closed forms for a cantilever, and sums by hand for data/portal.s2k."""

from math import log

import numpy as np
import pytest
from pytest import approx

import sismofem as sf
from sismofem.io.models.csi import shapes
from tests.io.models.csi.samples import PORTAL, G, cantilever, changed, mass, on_member, resultant, tables

ALONG_X = (3, 0, 0)


def tip(opened, joint=2):
    return sf.static(opened, "P", linear=True)["P"].displacement(opened.node(joint))


def loaded(values, **options):
    return cantilever(joint_loads__force=f"Joint=2 LoadPat=P {values}", **options)


def test_the_portals_loads_mass_mesh_and_damper(read):
    opened = read(PORTAL)
    assert opened.warnings == ()
    volume = 3 * 0.18 + 9 * 0.12 + 9 * 0.2
    assert resultant(opened, "Both")[2] == approx(-1.35 * (25 * volume + 2) - 1.5 * (18 + 18))
    assert resultant(opened, "LIVE")[4] == approx(18 * 4.5 + 18 * 3)
    assert mass(opened).sum(axis=0)[:3] == approx([2.5 * volume + 0.2 + 18 / G] * 3)
    assert (len(opened.frames(2)), len(opened.shells(1))) == (3, 6)
    assert opened.model._data.links[0].law == sf.Viscous(300, 0.5, 1e5)
    assert opened.model._data.frames[opened.frames(3)[0]].rigid_ends == approx((0, 0.1))
    assert list(opened.model.freeze().floors.elevations) == [3]


@pytest.mark.parametrize(
    ("units", "kN", "m"),
    [("KN, m", 1, 1), ("Kip, in", 4.4482216, 0.0254), ("Tonf, cm", G, 0.01), ("lb, ft", 0.0044482216, 0.3048)],
)
def test_axes_in_any_units(read, units, kN, m):
    opened = read(loaded("F1=1 F2=1 F3=1 M3=1", units=units))
    assert tip(opened)[[0, 1, 2, 5]] == approx([m * 27 / 9000, m * 27 / 15000, m * 3 / 2000, 3 / 2800])
    assert resultant(opened, "P")[0] == approx(kN)


def test_the_angle_turns_axis_2_towards_3_and_local_loads_follow(read):
    load = "Frame=1 LoadPat=P CoordSys=Local Type=Force Dir=2 RelDist=1 Force=1"
    opened = read(cantilever(frame_local_axes_assignments_1__typical="Frame=1 Angle=30", frame_loads__point=load))
    assert tip(opened)[:2] == approx(27 / 9000 * np.array([0.75**0.5, 0.5]))


def test_a_projected_load_is_per_metre_of_plan(read):
    load = 'Frame=1 LoadPat=P Type=Force Dir="Gravity Proj" RelDistA=0 RelDistB=1 FOverLA=2 FOverLB=2'
    assert resultant(read(cantilever(tip=(4, 0, 3), frame_loads__distributed=load)), "P")[2] == approx(-8)


def test_a_rigid_end_still_stretches_and_twists(read):
    offset = "Frame=1 Type=User LengthI=1 LengthJ=0 RigidFactor=0.5"
    opened = read(loaded("F1=1 F3=1 M3=1", frame_offset_along_length_assignments=offset))
    assert tip(opened)[[0, 2, 5]] == approx([2.5**3 / 9000, 3 / 2000, 3 / 2800])


def test_a_transformed_insertion_point_makes_an_axial_load_eccentric(read):
    point = 'Frame=1 CardinalPt="7 (top left)" Transform=Yes'
    opened = read(loaded("F1=1", tip=ALONG_X, frame_insertion_point_assignments=point))
    assert tip(opened)[:3] == approx([3 / 2000 + 0.09 * 3 / 3000 + 0.01 * 3 / 5000, -0.1 * 9 / 10000, -0.3 * 9 / 6000])


def test_modifiers_of_the_section_and_of_the_frame_multiply(read):
    text = changed(loaded("F1=1", frame_property_modifiers="Frame=1 I33Mod=0.5"), "AS3=0", "AS3=0 I3Mod=0.4")
    assert tip(read(text))[0] == approx(27 / 9000 / 0.2)


def test_a_linear_taper_varies_the_inertia_itself(read):
    text = loaded(
        "M2=1",
        frame_section_assignments="Frame=1 AnalSect=T",
        frame_section_properties_05__nonprismatic="SectionName=T StartSect=L EndSect=S LengthType=Absolute AbsLength=2 "
        "EI33Var=Linear EI22Var=Linear\nSectionName=T StartSect=S EndSect=S LengthType=Variable VarLength=1 "
        "EI33Var=Linear EI22Var=Linear",
    )
    sections = "AS3=0\nSectionName=T\nSectionName=L Material=M Area=2 TorsConst=7 I33=12 I22=5 AS2=0 AS3=0"
    assert tip(read(changed(text, "AS3=0", sections)))[4] == approx((2 * log(4) / 9 + 1 / 3) / 1000, rel=1e-5)


@pytest.mark.parametrize("end", [(0, 0, 3), (3, 0, 0), (2, 2, 1)])
def test_a_links_shear_spring_acts_at_its_distance_from_end_j(read, end):
    rows = "\n".join(f"Link=K DOF={dof} Fixed=No TransKE={k} DJ=1" for dof, k in (("U1", 10), ("U2", 20), ("U3", 40)))
    way = np.array(end) / 3
    second = np.array([1.0, 0, 0]) if way[2] == 1 else np.array([0, 0, 1]) - way[2] * way
    second /= np.linalg.norm(second)
    text = cantilever(
        tip=end,
        connectivity__frame="",
        frame_section_assignments="",
        connectivity__link="Link=1 JointI=1 JointJ=2",
        link_property_assignments="Link=1 LinkProp=K",
        link_property_definitions_01__general="Link=K LinkType=Linear",
        link_property_definitions_02__linear=rows,
        joint_spring_assignments_1__uncoupled="Joint=2 R1=50 R2=50 R3=50",
        joint_loads__force="Joint=2 LoadPat=P F1={} F2={} F3={}".format(*(way + second)),
    )
    assert tip(read(text))[:3] == approx(way / 10 + second * (1 / 20 + 1 / 50))


def test_an_isolator_on_the_ground_has_its_law_and_its_effective_stiffness(read):
    rows = "Link=K DOF=U2 Fixed=No NonLinear=Yes TransKE=2 TransK=10 TransYield=3 Ratio=0.1\n"
    opened = read(
        loaded(
            "F1=1",
            units="KN, cm",
            joint_restraint_assignments="Joint=1 U2=Yes U3=Yes R1=Yes R2=Yes R3=Yes",
            connectivity__link="Link=1 JointI=1 JointJ=1",
            link_property_assignments="Link=1 LinkProp=K",
            link_property_definitions_01__general="Link=K",
            link_property_definitions_07__rubber_isolator=rows,
        )
    )
    assert opened.model._data.links[0][2:6] == (sf.BoucWen(1000, 3, 0.1), "ux", False, 200)
    assert "yield apart" in opened.warnings[0]


def test_an_area_with_no_section_loads_its_frames_in_any_plane(read):
    text = tables(
        connectivity__area="Area=Cladding Joint1=1 Joint2=4 Joint3=3 Joint4=2",
        area_section_assignments="Area=Cladding Section=None",
        load_pattern_definitions="LoadPat=W DesignType=Wind SelfWtMult=0",
        area_loads__uniform_to_frame='Area=Cladding LoadPat=W CoordSys=Local Dir=3 UnifLoad=2 DistType="One way"\n'
        'Area=Cladding LoadPat=LIVE Dir=Gravity UnifLoad=1 DistType="One way"',
    )
    opened = read(text)
    assert resultant(opened, "W") == approx([0, -36, 0, 36 * 1.5, 0, -36 * 3], abs=1e-6)
    assert [on_member(opened, "LIVE", label) for label in (1, 3)] == approx([9, 9])


def test_a_modal_case_takes_p_delta_from_the_case_that_it_starts_from(read):
    text = tables(
        changed(PORTAL, "Case=Both   Type=LinStatic", "Case=Both   Type=NonStatic"),
        load_case_definitions="Case=Modal Type=LinModal InitialCond=Both",
        case__static_4__nonlinear_parameters="Case=Both GeoNonLin=P-Delta",
    )
    assert read(text).p_delta == {"DEAD": 1.35, "LIVE": 1.5}
    assert read(changed(text, "P-Delta", "None")).p_delta is None


def test_coincident_joints_stay_apart_and_constraints_join_them(read):
    apart = tables(
        joint_coordinates="Joint=7 XorR=6 Y=0 Z=3",
        constraint_definitions__equal="Name=E UX=Yes UZ=Yes",
        constraint_definitions__weld="Name=Unused Tolerance=1",
    )
    apart = changed(apart, "JointI=4   JointJ=3", "JointI=4   JointJ=7")
    assert read(apart).node(3) != read(apart).node(7)
    joined = read(tables(apart, joint_constraint_assignments="Joint=3 Constraint=E\nJoint=7 Constraint=E"))
    assert joined.model._data.ties == [(joined.node(3), joined.node(7), (0, 2))]


@pytest.mark.parametrize(
    ("table", "row", "named"),
    [
        ("connectivity__solid", "Solid=1 Joint1=1", "CONNECTIVITY - SOLID"),
        ("joint_local_axes_assignments_1__typical", "Joint=1 AngleA=30", "JOINT LOCAL AXES"),
        ("frame_release_assignments_1__general", "Frame=2 M3I=Yes PartialFix=Yes", "PARTIALFIX 'Yes'"),
        ("combination_definitions", 'ComboName=A ComboType="Linear Add" CaseName=A ScaleFactor=1', "holds itself"),
    ],
)
def test_what_would_give_another_structure_is_refused_by_name(read, table, row, named):
    with pytest.raises(sf.FileError, match=rf"line \d+: .*{named}"):
        read(tables(**{table: row}))


@pytest.mark.parametrize(
    ("table", "row", "named"),
    [
        ("frame_loads__temperature", "Frame=2 LoadPat=LIVE Temp=20", "FRAME LOADS - TEMPERATURE"),
        ("frame_loads__point", "Frame=2 LoadPat=LIVE CoordSys=Turned Type=Force Dir=X RelDist=1 Force=1", "Turned"),
        ("frame_hinge_assigns_00__hinge_distribution_type", "Frame=2", "FRAME HINGE ASSIGNS"),
        ("frame_local_axes_assignments_1__typical", "Frame=2 Angle=0 Novelty=3", "NOVELTY in FRAME LOCAL"),
        ("frame_tension_and_compression_limits", "Frame=2 CompLimit=Yes Compression=0", "Frame 2 has a limit"),
    ],
)
def test_other_assignments_are_warned_of_by_name(read, table, row, named):
    assert named in " ".join(read(tables(**{table: row})).warnings)


def test_section_formulas_agree_with_the_warping_solution():
    for ours, exact in (
        (shapes.rectangle(0.3, 0.5), sf.Section.rectangle(0.3, 0.5)),
        (shapes.i_shape(0.2, 0.4, 0.012, 0.008, 0.2, 0.012), sf.Section.i_shape(0.2, 0.4, 0.008, 0.012)),
        (shapes.tube(0.2, 0.3, 0.006, 0.006), sf.Section.tube(0.2, 0.3, 0.006)),
        (shapes.channel(0.1, 0.3, 0.008, 0.008), sf.Section.channel(0.1, 0.3, 0.008)),
        (shapes.tee(0.2, 0.3, 0.01, 0.01), sf.Section.tee(0.2, 0.3, 0.01)),
    ):
        assert (ours.A, ours.Iy, ours.Iz) == approx((exact.A, exact.Iy, exact.Iz))
        assert approx(exact.J, rel=0.08) == ours.J


@pytest.mark.parametrize(
    ("reference", "axis_2"),
    [
        ('LocalPlane=12 PlOption1="Coord Dir" CoordDir1=Z CoordDir2=Y', (0, 1, 0)),
        ('LocalPlane=13 PlOption1="User Vector" PlVecX=1 PlVecY=0 PlVecZ=5', (0, -1, 0)),
    ],
)
def test_advanced_axes_put_the_reference_in_their_plane(read, reference, axis_2):
    opened = read(cantilever(frame_local_axes_assignments_2__advanced=f"Frame=1 {reference}"))
    assert opened.model._data.frames[0].z_axis == approx(axis_2)


def test_repeated_masses_add_up_and_a_frame_spring_is_lumped_at_its_ends(read):
    opened = read(
        cantilever(
            frame_added_mass_assignments="Frame=1 MassPerLen=2\nFrame=1 MassPerLen=1",
            frame_spring_assignments='Frame=1 Type=Simple Stiffness=10 Dir1Type="Object Axes" Dir=2',
        )
    )
    assert opened.model.freeze().nodal_mass[:, 0].sum() == approx(9)
    assert [spring.values for spring in opened.model._data.springs] == [(15, 0, 0, 0, 0, 0)] * 2
