"""Strips and pile caps that stand off-centre on a property line, and the straps that centre them."""

from dataclasses import replace
from math import sqrt

import numpy as np
import pytest
from pytest import approx

from sismofem.design.concrete.plates import Bars
from sismofem.design.foundations.check import footings, rules
from sismofem.design.foundations.demands.caps import pile_forces_of
from sismofem.design.foundations.demands.strips import metres_of, wall_loads
from sismofem.design.foundations.loads import N
from sismofem.design.foundations.solids import StripFooting
from sismofem.foundations import Ground, Piling
from tests.design.foundations.models import columns, frame
from tests.design.foundations.test_foundation_figures import FCTD, Checks
from tests.design.small import designed, part

LINE = {"property_line": [(-0.2, -30), (-0.2, 30)]}


def test_a_cap_on_the_line_hands_its_moment_to_a_strap():
    piling = Piling(0.6, 100, 2000)
    own = part(designed(columns((0, 600), (6, 700)), analysis=LINE, foundations=Ground(piles=piling)), "Foundations")
    (edge, inner), (strap,) = own.scheme
    assert not own.ledger.failing.any() and strap.centres == (True, False)
    assert edge.shape.bounds[0] + own.site.job.anatomy.origin[0] == approx(-0.2)

    # Its one pile is 0.55 m from the line, and so 0.35 m from the column.
    extra, gravity = 600 * 0.35 / 5.65, own.site.situations.service.argmax()
    for loaded, cap, load in zip(own.forces.loaded, (edge, inner), (600 + extra, 700 - extra), strict=True):
        piles = pile_forces_of(loaded, cap, piling)
        assert piles.most[:, gravity] == approx([load + 25 * cap.volume])
        assert piles.moment[gravity] == approx(0, abs=1e-6)
    assert own.forces.of_beam(strap).moment[gravity] == approx(600 * 0.35 + 10 * strap.length**2 / 12)


@pytest.fixture(scope="module")
def strapped():
    b = frame(2, (0, 7, 14), (0, 6, 12), basements=[3], mesh=3)
    b.wall("box", "A1 C1 C3 A3 A1", 0.3, storeys=0)
    b.earth_pressure(None)
    return part(designed(b, analysis=LINE, foundations=Ground(200)), "Foundations")


def strip_of(own):
    (position,) = (n for n, solid in enumerate(own.scheme.solids) if isinstance(solid, StripFooting))
    return position, own.scheme.solids[position]


def test_a_party_wall_twists_its_strip_towards_a_strap(strapped):
    site, (position, strip) = strapped.site, strip_of(strapped)
    (strap,) = (beam for beam in strapped.scheme.beams if beam.is_strap)
    assert not strapped.ledger.failing.any() and strap.ends[0] == position
    walls, _ = strapped.forces.of_strip(position)
    stations, gravity = walls.stations, site.situations.service.argmax()
    x, y = (stations.points + site.job.anatomy.origin[:2]).T
    assert (walls.is_centred == (np.abs(x) < 0.01)).all()

    # The strap takes what the soil under that wall would otherwise have to.
    alone, centred = (metres_of(site, strip, each) for each in (wall_loads(site, strip.feet), walls))
    lengths = stations.lengths * walls.is_centred
    by_station = lengths * alone.M[0, :, gravity] * stations.across[:, 0]
    moment, span = -by_station.sum(), 7 - (centred.width[np.argmax(lengths), 0] / 2 - 0.2)
    assert moment > 100 and not centred.M[0, walls.is_centred, gravity].any()
    assert strapped.forces.of_beam(strap).moment[gravity] == approx(moment + 10 * strap.length**2 / 12)
    assert lengths @ (centred.N - alone.N)[0, :, gravity] == approx(moment / span, rel=0.01)
    (lift,) = strapped.forces.loaded[strap.ends[1]].straps
    assert lift.rows[N] @ site.loads.signed[:, gravity] == approx(-moment / span, rel=0.01)
    assert walls.torque[:, gravity].max() == approx(max(-by_station[y < 6].sum(), -by_station[y > 6].sum()))


def test_a_twisted_strip_must_not_crack_and_its_bars_must_close(strapped):
    position, strip = strip_of(strapped)
    walls, forces = strapped.forces.of_strip(position)
    mesh, ones = (Bars(0.02, 0.2),) * 2, np.ones(forces.thrust.shape)
    walls = walls._replace(torque=np.where(walls.is_centred[:, None], 100, 900) * ones)
    forces = forces._replace(thrust=20 * ones, span=6 * ones[:, :1], width=1.2 * ones[:, :1])
    for top, bends in ((mesh, 0.6), (None, 0.3)):
        given = replace(strip, depth=0.8, bottom=mesh, top=top, bend=0.3)
        found = Checks(strapped.site, footings.check_strip(strapped.forces.loaded[position], given, walls, forces))
        found.have(rules.STRIP_CLOSED, 0.7, bends)
    tef, d = 0.96 / 4, 1.2 - 0.08
    vmin = 35 * (1 + sqrt(0.2 / d)) ** 1.5 * sqrt(30)
    found.have(rules.STRIP_TORSION, 100 / (2 * 0.96 * 0.56 * tef * FCTD) + 60 / (vmin * 0.8 * d), 1)
