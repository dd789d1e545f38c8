"""Each check's demand and capacity by hand, on given solids and bars. C30 and B500."""

from math import hypot, pi, sqrt

import numpy as np
import pytest
import shapely

import sismofem as sf
from sismofem.design.concrete.plates import Bars
from sismofem.design.foundations.check.scheme import check_scheme
from sismofem.design.foundations.solids import BOTTOM, Extra, Group, PileCage, Raft, Scheme
from sismofem.foundations import Ground, Piling
from tests.design.foundations.models import SPANISH, Given, basement, columns, rectangle, scheme_of
from tests.design.small import FCD, FYD, cantilever, designed, part

FCTD = 0.7 * 300 * 30 ** (2 / 3) / 1.5
MESH, AREA = (Bars(0.016, 0.15),) * 2, pi * 0.008**2 / 0.15
PAD = {"shape": rectangle(3, 2.5), "depth": 0.7, "bottom": MESH, "top": None, "bend": 0.2}
D, WEIGHT = 0.7 - 0.05 - 0.024, 25 * 7.5 * 0.7


def vrdc(d, rho):
    k = 1 + sqrt(0.2 / d)
    return max(0.12 * k * (100 * rho * 30) ** (1 / 3), 0.035 * k**1.5 * sqrt(30))


def test_a_footing_under_a_centred_load():
    design = designed(columns((0, 1500), side=0.5), foundations=Ground(250))
    given = Given(design, PAD)
    given.has("Pressure on the effective area", (1500 + WEIGHT) / 7.5, 250)
    N = 1.35 * 1500
    moment = N / 7.5 * 1.325**2 / 2 - N / 0.5 / 2.5 * 0.075**2 / 2
    given.has("Steel of a footing", 1e4 * moment / (0.9 * D * FYD), 1e4 * AREA, "Bottom 1")
    given.has("Shear without links", N / 7.5 * (1.25 - D), 1e3 * vrdc(D, AREA / D) * D, "Axis 1")
    given.has("Punching: crushing at the face", N * (1 - 0.25 / 7.5) / (2 * D) / 1e3, 0.4 * 0.528 * 20)
    inside = 0.25 + 2 * D + pi * D**2
    given.has("Punching of a footing", N * (1 - inside / 7.5) / ((2 + 2 * pi * D) * D) / 1e3, 2 * vrdc(D, AREA / D))
    given.has("Pressure on the top of a foundation", N, 0.25 * FCD * (1 + 0.7 / 0.5))
    given.has("Overhang of a rigid footing", 1.25, 1.4)
    given.has("Least steel of a foundation", 1e4 * 0.26 * 0.3 * 30 ** (2 / 3) / 500 * D, 1e4 * AREA)
    given.has("Spacing of the bars of a foundation", 150, 400)
    given.has("Gap between the bars of a foundation", 25, 134)
    given.has("Thinnest bar of a foundation", 12, 16)
    given.has("Cover of a foundation", 40, 50)
    thin, d = Given(design, PAD | {"bottom": (Bars(0.012, 0.15),) * 2, "bend": 0.1}), 0.7 - 0.068
    stress = N / 7.5 * 0.35 * (1.25 + 0.075 - 0.175) / (0.9 * d) / (pi * 0.006**2 / 0.15)
    thin.has("Anchorage of the bars of a footing", 0.7 * 0.825 * 0.003 * stress / (2.25 * FCTD), 0.35 - 0.05 + 0.1)
    starter = max(size for *_, size in design.detailing(0).bars)
    given.has("Depth for the starter bars", 0.7 * starter / 4 * FYD / (2.25 * FCTD), D)


def test_a_footing_under_a_moment_by_each_profile():
    model = columns((0, 800), side=0.5, fx=100)
    N, M = 800 + WEIGHT, 100 * 3.7
    given = Given(designed(model, foundations=Ground(250)), PAD)
    given.has("Pressure on the effective area", N / ((3 - 2 * M / N) * 2.5), 250)
    given.has("Eccentricity over the footing's size", 1.35 * M / (1.35 * 800 + WEIGHT) / 3, 1 / 3)
    given.has("Sliding of the tied foundations", 100, 0.4 * N / 1.5)
    modulus = 0.5**2 / 2 + 0.25
    given.has("Punching: crushing at the face", 1.35 * (800 * 29 / 30 / 2 + 0.6 * 300 / modulus) / D / 1e3, 4.224)
    spanish = Given(designed(model, SPANISH, foundations=Ground(250)), PAD)
    spanish.has("Overturning", 1.8 * M, 0.9 * N * 1.5)
    spanish.has("Least steel of a foundation", 1e4 * 0.7 / 4.8 * 300 * 30 ** (2 / 3) / FYD, 1e4 * AREA)


@pytest.mark.parametrize(("site", "gamma"), [(SPANISH, 1.1), (sf.EC8(0.2, "A", q=1.5), 1.25)])
def test_sliding_and_bearing_in_an_earthquake(site, gamma):
    design = designed(columns((0, 800), side=0.5, mass=30), site, {"torsion": None}, foundations=Ground(250))
    name = next(name for name in design.analysis.combinations if "± E" in name)
    H = hypot(*design.analysis.foundation_loads.peak("0", name)[1:3])
    given = Given(design, PAD)
    given.has("Sliding of the tied foundations", H, 0.4 * (800 + WEIGHT) / gamma)
    if site is SPANISH:
        given.has("Overturning", 1.2 * 3.7 * H / hypot(1, 0.3), 0.9 * (800 + WEIGHT) * 1.25)
    else:
        assert given.worst("Pressure on the effective area").capacity == 375


def test_a_footing_that_is_pulled_up_or_overturned_fails_by_a_finite_amount():
    pulled = Given(designed(columns((0, -200)), foundations=Ground(250)), PAD)
    pulled.has("Uplift and flotation", 200, 0.9 * WEIGHT)
    overturned = Given(designed(columns((0, 100), fx=300), foundations=Ground(250)), PAD)
    for given in (pulled, overturned):
        assert 1 < given.ledger.utilisation.max() < np.inf


def test_the_top_of_a_footing_that_lifts_carries_its_own_weight():
    given = Given(designed(columns((0, 300), side=0.5, fx=100), foundations=Ground(400)), PAD)
    # With 1.35·G the resultant is 0.93 m off-centre, so the soil leaves the last 1.29 m.
    given.has("Top face with no bars", 25 * 0.7 * 1.325**2 / 2, 0.8 * FCTD * 0.49 / 6, "Top 1", rel=0.12)


def test_a_party_footing_hands_its_moment_to_its_strap():
    line = {"property_line": [(-0.2, -9), (-0.2, 9)]}
    design = designed(columns((0, 900), (6, 1400)), analysis=line, foundations=Ground(250))
    edge, inner = {**PAD, "shape": rectangle(1.6, 3, 0.6), "top": MESH}, {**PAD, "shape": rectangle(2.6, 2.6, 6)}
    strap = {"line": np.array([[1.4, 0], [4.7, 0]]), "depth": 0.7, "bars": Group(5, 0.025), "links": Bars(0.01, 0.2)}
    given = Given(design, edge, inner, beam=strap)
    extra, d, As = 900 * 0.6 / 5.4, 0.7 - 0.06 - 0.0125, 5 * pi * 0.0125**2
    pressures = [each.demand for each in given.ledger.checks() if each.rule == "Pressure on the effective area"]
    assert pressures == pytest.approx([(900 + extra) / 4.8 + 17.5, (1400 - extra) / 2.6**2 + 17.5], rel=1e-3)
    given.has("Foundation beam: bars of a face", (1.35 * 540 + 10 * 3.3**2 / 12) / (0.9 * d), As * FYD)
    given.has("Foundation beam: shear", 1.35 * extra + 5 * 3.3, 2 * pi * 0.005**2 / 0.2 * 0.9 * d * FYD)
    given.has("Foundation beam: least steel", 40 * 0.5 * 0.7, 1e4 * As)
    given.has("Foundation beam: least links", 1e4 * 0.08 * sqrt(30) / 500 * 0.5, 7.854)
    given.has("Foundation beam: spacing of links", 200, 750 * d)
    given.has("Foundation beam: width", 0.25, 0.5)
    given.has("Foundation beam: depth", 0.4, 0.7)
    given.has("Gap between the bars of a foundation", 25, (500 - 120 - 125) / 4)
    given.has("Pressure on the top of a foundation", 1.35 * 900, 0.16 * FCD)
    given.has("Punching: crushing at the face", 1.4 * 1215 * (1 - 0.16 / 4.8) / (1.19 * D) / 1e3, 4.224, where="0")
    centred = Given(design, {**edge, "shape": rectangle(2, 3)}, inner)
    centred.has("Overlap in plan", 0.8 * 3, 0.01, "Property line")


@pytest.mark.parametrize(("site", "share"), [(SPANISH, 0.08), (sf.EC8(0.2, "B", q=1.5), 0.6 * 0.2 * 1.2)])
def test_a_tie_beam_carries_a_share_of_the_heavier_load(site, share):
    design = designed(columns((0, 900), (6, 1400)), site, foundations=Ground(250))
    given = Given(design, {}, {}, beam={"bars": Group(3, 0.016)})
    given.has("Tie beam", share * 1400, 6 * pi * 0.008**2 * FYD)


def test_solids_that_overlap_or_stand_too_steeply_fail():
    design = designed(columns((0, 900), (6, 900, -2)), foundations=Ground(250))
    Given(design, {**PAD, "shape": rectangle(10, 2)}, {**PAD, "shape": rectangle(3, 3, 6)}).has(
        "Overlap in plan", 1, 0.01
    )
    stepped = Given(design, {**PAD, "fill": 0.2}, {**PAD, "depth": 0.9, "shape": rectangle(3, 3, 6)})
    stepped.has("Step to a lower foundation", 2.2, 3 / 2 + 0.2)
    through = Given(design, {**PAD, "shape": rectangle(13, 1)}, {**PAD, "shape": rectangle(1, 1, 9)})
    through.has("Overlap in plan", 0.16, 0.01)  # with the lower column


def test_a_cap_and_its_piles():
    design = designed(columns((0, 3700), side=0.6, fx=80), SPANISH, foundations=Ground(piles=Piling(0.6, 100, 2000)))
    cage = PileCage(Group(8, 0.02), Group(8, 0.016), Bars(0.012, 0.1), Bars(0.008, 0.25))
    cap = {"depth": 1.0, "length": 15.0, "cage": cage, "links": Bars(0.012, 0.3), "bottom": MESH, "top": MESH}
    given = Given(design, cap | {"bands": {(BOTTOM, 0): Group(8, 0.025)}})
    assert scheme_of(design).solids[0].sizes == pytest.approx([2.9, 2.9])
    most, area, band = (3700 + 25 * 2.9**2) / 4 + 80 * 4 / 3.6, pi * 0.09, 8 * pi * 0.0125**2
    given.has("Pile: limit of its concrete", most, 4000 * area)
    given.has("Pile: compression on the soil", most, (pi * 0.6 * 15 * 100 + 2000 * area) / 3)
    given.has("Cap: tie over a line of piles", 1.35 * most * 0.75 / 0.85**2, band * FYD)
    given.has("Cap: steel between the bands", 1e4 * 2 * band / 4 / 1.4, 1e4 * AREA)
    slope = np.arctan(0.85**2 / hypot(0.75, 0.75))
    strut = area * np.sin(slope) * (np.sin(slope) + 0.5 * np.cos(slope))
    given.has("Cap: strut on a pile", 1.35 * most / strut / 1e3, 0.75 * 0.88 * 20)
    shear = 1.35 * (3700 / 2 + 80 * 4 / 1.8)
    given.has("Cap: upright steel", 1e4 * shear / (0.9 * 0.85 * 2.9) / FYD, 1e4 * pi * 0.006**2 / 0.09, rel=0.06)
    given.has("Pile: shear", 27, pi / 2 * pi * 0.006**2 / 0.1 * 0.36 * 1.5 * FYD)
    assert given.worst("Pile: bending with axial force").demand == pytest.approx(27 * (0.9 + 27 / 1080), rel=1e-3)
    squash = pi * 0.285**2 * FCD + 8 * pi * 1e-4 * 400e3
    given.has("Pile: axial force", 1.35 * most, squash, rel=0.01)
    given.has("Pile: least steel", 50 * area, 8 * pi * 0.64)
    given.has("Pile: confinement of its head", 0.8, 400 * pi * 0.006**2 / 0.1 / 0.462)
    given.has("Pile: pitch of the spiral", 0.1, 0.1)


def test_a_strip_under_an_even_load():
    design = designed(cantilever(sf.Section.channel(8, 8, 0.3), 1, mass=1e-3, load=7000), foundations=Ground(250))
    (strip,) = scheme_of(design).solids
    given, width, d = Given(design, {"bottom": MESH}), 0.3 + 2 * strip.overhang, strip.depth - 0.074
    load = 7000 / sum(leg.length for leg in strip.feet[0].legs)
    assert load == pytest.approx(7000 / 23.4, rel=0.02)
    given.has("Pressure on the effective area", load / width + 25 * strip.depth, 250, "At")
    moment = 1.35 * load / width * (strip.overhang + 0.045) ** 2 / 2
    given.has("Steel of a footing", 1e4 * moment / (0.9 * d * FYD), 1e4 * AREA, "Bottom 1")
    given.has("Shear without links", 1.35 * load / width * (strip.overhang - d), 1e3 * vrdc(d, AREA / d) * d)


def test_each_metre_of_a_strip_under_the_earth():
    design = designed(basement(surcharge=0), SPANISH, foundations=Ground(250))
    pad, strip = sorted(scheme_of(design).solids, key=lambda solid: solid.area)
    centred = {"overhang": 0.6, "toes": 0 * strip.toes, "depth": 0.5, "bottom": MESH}
    centred["shape"] = shapely.box(-0.75, -0.75, 12.75, 12.75) - shapely.box(0.75, 0.75, 11.25, 11.25)
    given = Given(design, *({} if solid is pad else centred for solid in scheme_of(design).solids))
    # A wall 3 m high, fixed at its foot and propped, under 28.5 kPa there: M = p·h²/15 and V = 0.4·p·h.
    static = [each for each in given.ledger.checks() if each.rule == "Overturning" and "At " in each.where]
    terms = max(static, key=lambda each: each.utilisation).terms
    assert 0.8 < terms["M"] / (28.5 * 9 / 15 + 0.4 * 28.5 * 3 * 0.4) < 1.35 and terms["a"] == 0.75

    in_plan = given.worst("Strip: bending in plan")
    assert in_plan.terms["L"] == pytest.approx(6, rel=0.05) and in_plan.capacity == pytest.approx(
        AREA * 0.5 * FYD * 1.0
    )
    given.has("Strip: shear in plan", 4 * in_plan.demand / in_plan.terms["L"], AREA * 1.0 * FYD)


def test_the_soil_beside_a_basement_adds_30_per_cent_of_its_passive_pressure():
    design = designed(basement(surcharge=0), SPANISH, foundations=Ground(250))
    sliding = next(each for each in design.checks("All the footings") if "± E" in each.combination)
    face = (0.3 * 3 - 0.5) * 19 * 3**2 / 2 * 12
    assert face <= sliding.terms["Ep"] <= sqrt(2) * face
    assert sliding.capacity == pytest.approx((0.4 * sliding.terms["N"] + sliding.terms["Ep"]) / 1.1)


def test_a_raft_bends_as_a_beam_on_an_elastic_foundation():
    """Hetényi: under a load far from the ends of a beam, M = P/4λ and p = P·λ/2b."""
    model = columns((-0.25, 500), (0.25, 500), side=0.4)
    design = designed(model, foundations=Ground(200, modulus=20e3))
    own, (pad,) = part(design, "Foundations"), scheme_of(design).solids
    fields = {name: getattr(pad, name) for name in ("feet", "axes", "level", "grade", "cover")}
    added = Extra(BOTTOM, 0, Bars(0.02, 0.15), np.array([[-3.0, -0.5], [3.0, 0.5]]))
    raft = Raft(shape=rectangle(30, 1), depth=0.6, bottom=MESH, top=MESH, extras=(added,), **fields)
    ledger = check_scheme(own.site, Scheme([raft], []))
    checks = {(each.rule, str(each.where).split(";")[0]): each for each in ledger.checks()}
    lam = (20e3 / (4 * 32.8e6 * 0.6**3 / 12)) ** 0.25
    sagging, hogging = (checks["Steel of a footing", layer] for layer in ("Bottom 1", "Top 1"))
    # The bars that are added hold the peak; each load stands 0.25 m from the middle.
    assert hogging.terms["MEd"] == pytest.approx(0.208 * 1350 / (4 * lam), rel=0.04)
    assert sagging.terms["MEd"] == pytest.approx(1350 / (4 * lam) * (1 - 2 * lam * 0.25), rel=0.05)
    assert sagging.capacity == pytest.approx(1e4 * (AREA + pi * 1e-4 / 0.15))
    assert checks["Largest pressure on the soil", ""].demand == pytest.approx(1000 * lam / 2 + 15, rel=0.03)


def as_a_raft(design, **fields):
    own, (pad,) = part(design, "Foundations"), scheme_of(design).solids
    kept = {name: getattr(pad, name) for name in ("feet", "axes", "level", "grade", "cover")}
    given = Given(design, {})
    given.ledger = check_scheme(own.site, Scheme([Raft(**{"bottom": MESH, "top": MESH, **kept, **fields})], []))
    return given


def test_a_stiff_raft_is_punched_and_sheared_as_a_footing_is():
    design = designed(columns((0, 3000), side=0.5), foundations=Ground(200, modulus=500))
    added = Extra(BOTTOM, 1, Bars(0.016, 0.15), np.array([[-3.0, -3.0], [3.0, 3.0]]))
    given = as_a_raft(design, shape=rectangle(6, 6), depth=0.7, extras=(added,))
    N, a = 1.35 * 3000, 1.5 * D
    stress = N * (1 - (0.25 + 2 * a + pi * a**2) / 36) / ((2 + 2 * pi * a) * D)
    given.has("Punching of a footing", stress / 1e3, vrdc(D, sqrt(2) * AREA / D) * 2 / 1.5, rel=5e-3)
    given.has("Gap between the bars of a foundation", 25, 75 - 16)
    # It is read 2·d from the column, where it is over the mean across the raft, and under that round the perimeter.
    assert N / 36 * (2.75 - 2 * D) < given.worst("Shear without links").demand < stress * D


def test_a_raft_that_lifts_bears_a_triangle_and_carries_its_own_weight():
    design = designed(columns((0, 300), side=0.5, fx=250), foundations=Ground(200, modulus=500))
    given = as_a_raft(design, shape=rectangle(6, 1.5), depth=0.7)
    N = 300 + 25 * 0.7 * 9
    contact = 3 * (3 - 250 * 3.7 / N)
    at_last_cell = 2 * N / (1.5 * contact) * (1 - 0.15 / contact)
    given.has("Largest pressure on the soil", at_last_cell, 200, rel=0.01)
    assert given.worst("Steel of a footing", "Top 1").terms["MEd"] > 25 * 0.7 * 2.75**2 / 2


@pytest.mark.parametrize(
    ("line", "overlap"),
    [
        ([(13.2, -9), (13.2, 20)], 0),
        ([(13.2, 20), (13.2, -9)], 0),
        ([(-2, -2), (12.5, -2), (12.5, 14), (-2, 14), (-2, -2)], 0.5 * 14),
    ],
)
def test_the_neighbour_of_a_building_on_a_raft_is_on_the_far_side_of_the_line(line, overlap):
    b = basement()
    b.raft(0.6, 3e4, [(-1, -1), (13, 13)])
    design = designed(b, SPANISH, {"property_line": line}, foundations=Ground(250))
    (clash,) = (check for check in design.checks("Soil under Raft") if check.rule == "Overlap in plan")
    assert clash.demand == pytest.approx(overlap)


def test_a_raft_in_the_model_slides_floats_and_stays_on_its_plot():
    b = basement(water_table=-1)
    b.raft(0.6, 3e4, [(-1, -1), (13, 13)])
    design = designed(b, SPANISH, {"property_line": [(-0.5, -9), (-0.5, 20)]}, foundations=Ground(250))
    given = Given.__new__(Given)
    given.ledger = part(design, "Soil under rafts").ledger
    uplift = 10 * 2.6 * 196
    dead = design.analysis.combinations["G + H + Hw (SLS)"].max.all_reactions[:, 2].sum()
    in_analysis = design.structure.loads.resultants(np.zeros(3))[list(design.structure.cases).index("Hw"), 2]
    given.has("Uplift and flotation", uplift, 0.9 * (dead + in_analysis))
    given.has("Overlap in plan", 0.5 * 14, 0.01)
    sliding = given.worst("Sliding of the tied foundations")
    assert sliding.terms["N"] == pytest.approx(dead + in_analysis + 0.3 * 2 * 2 * 144 - uplift, rel=1e-3)
    peak = given.worst("Largest pressure on the soil")
    assert peak.capacity == 250 and peak.demand > (dead + in_analysis) / 196


def test_a_common_footing_takes_the_lesser_overstrength():
    design = designed(
        columns((0, 900), (1, 900), (9, 900), mass=2),
        sf.EC8(0.1, "B", q=3),
        None,
        foundations=Ground(250),
        ductility="DCM",
    )
    common, alone = (each.overstrength.max() for each in part(design, "Foundations").forces.loaded)
    assert (common, alone) == (1.4, 3)


@pytest.mark.parametrize(("ab", "is_open"), [(0.09, False), (0.11, True)])
def test_ties_are_due_from_a_design_acceleration_of_8_per_cent(ab, is_open):
    design = designed(columns((0, 500), (30, 500)), sf.NCSE02(ab, C=1.0, mu=1), foundations=Ground(250))
    assert ("Ties between foundations" in [entry.title for entry in design.verdict.open]) == is_open


def test_what_cannot_be_checked_is_left_open():
    def reasons(given):
        return " ".join(each.reason for each in given.ledger.findings() if each.reason)

    design = designed(columns((0, 3800), side=0.6), foundations=Ground(9000))
    assert "splitting" in reasons(Given(design, {"shape": rectangle(1, 1)}))
    assert not reasons(Given(design, {"shape": rectangle(1, 1.05)}))
    assert "different levels" in reasons(Given(design, {"shape": rectangle(2, 2), "level": -0.6}))


@pytest.mark.parametrize(("ductility", "factor"), [("DCL", 1), ("DCM", 1.5)])
def test_the_starters_of_a_ductile_column_in_tension_are_anchored_deeper(ductility, factor):
    design = designed(columns((0, -50)), foundations=Ground(250), ductility=ductility)
    starter = max(size for *_, size in design.detailing(0).bars)
    check = Given(design, {}).worst("Depth for the starter bars")
    assert check.passed and check.demand == pytest.approx(factor * 0.7 * starter / 4 * FYD / (2.25 * FCTD))
