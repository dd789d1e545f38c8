"""Frames with members that are too small: each remedy is followed to the letter, and its failure must go."""

import re
from dataclasses import dataclass, field
from itertools import pairwise, product

import numpy as np
import pytest

import sismofem as sf
from sismofem.design.concrete.frames.members.restraint import Restraint

from .frames import CONCRETE, designed

R = sf.Section.rectangle


@dataclass
class Frame:
    """The sizes (b, h) of its members, by their names."""

    x: list
    storeys: list
    load: float
    site: sf.EC8
    options: dict
    sizes: dict = field(default_factory=dict)

    @classmethod
    def drawn(cls, seed, ductility):
        rng = np.random.default_rng(seed)
        x = np.cumsum([0, *rng.choice([2.5, 4, 5, 6], 2)]).tolist()
        site = sf.EC8(rng.choice([0.15, 0.25, 0.35]), "C", q=3.3 if ductility == "DCM" else 4.5)
        frame = cls(x, [3.5, 3, 3][: rng.integers(2, 4)], rng.uniform(4, 9), site, {"ductility": ductility})
        side = rng.choice([0.25, 0.3, 0.35, 0.4])
        beam = [(0.15, 0.3), (0.2, 0.3), (0.25, 0.35), (0.3, 0.5), (0.7, 0.25), (0.2, 0.75)][rng.integers(6)]
        columns = ["".join(each) for each in product("ABC", "12")]
        beams = [f"{i}{row}-{j}{row}" for i, j in pairwise("ABC") for row in "12"] + [f"{i}1-{i}2" for i in "ABC"]
        for storey in range(1, len(frame.storeys) + 1):
            frame.sizes |= {f"{name}, storey {storey}": (side, side) for name in columns}
            frame.sizes |= {f"{name}, storey {storey}": beam for name in beams}
        return frame

    def design(self):
        b = sf.Building(self.x, [0, 5], self.storeys, CONCRETE)
        b.slab("rigid", 0.15)
        for name, size in self.sizes.items():
            where, storey = name.split(", storey ")
            if "-" in where:
                b.beams(R(*size), where, int(storey), modifiers={"Iy": 0.5, "J": 0.1})
            else:
                b.columns(R(*size), where, int(storey), modifiers={"Iy": 0.5, "Iz": 0.5})
        b.floor_load("G", self.load - 3.75)
        b.floor_load("Q", 2)
        return designed(b, self.site, **self.options)

    def enlarge(self, name, millimetres):
        if name in self.sizes:
            self.sizes[name] = tuple(np.maximum(self.sizes[name], np.array(millimetres, float) / 1e3))

    def follow(self, member, advice):
        """Whether it held any remedy."""
        name = member.removeprefix("Joint over ")
        if size := re.search(r"(\d+)×(\d+) mm", advice):
            self.enlarge(name, size.groups())
        if side := re.search(r"columns of (\d+) mm", advice):
            ends, storey = name.split(", storey ")
            for end in ends.split("-"):
                self.enlarge(f"{end}, storey {storey}", [side[1]] * 2)
        if depth := re.search(r"beams to about (\d+) mm", advice):
            column, storey = name.split(", ")
            for beam in [each for each in self.sizes if "-" in each and column in each and storey in each]:
                self.enlarge(beam, [0, depth[1]])
        if cover := re.search(r"cover of (\d+) mm", advice):
            self.options["cover"] = max(self.options["cover"], int(cover[1]) / 1e3)
        return bool(size or side or depth or cover)


def of_frames(design):
    """By member and rule. Drift and the behaviour factor are not theirs."""
    return {(check.member, check.rule): advice for check, advice in design.failures if ", storey " in check.member}


def left_after_following(frame):
    before = of_frames(frame.design())
    assert before
    for (member, _), advice in before.items():
        assert frame.follow(member, advice), f"{member}: {advice}"
    return before.keys() & of_frames(frame.design()).keys()


@pytest.mark.parametrize(
    ("seed", "ductility"), [(0, "DCM"), (12, "DCM"), (2, "DCH"), (7, "DCH"), (9, "DCH"), (14, "DCH")]
)
def test_a_failure_goes_when_its_remedy_is_followed(seed, ductility):
    assert not left_after_following(Frame.drawn(seed, ductility))


def test_a_member_that_fails_in_size_and_in_cover_gets_both_remedies():
    frame = Frame.drawn(2, "DCM")
    frame.options["cover"] = 0.015
    assert not left_after_following(frame)


def test_the_same_beams_hold_a_stiffer_column_less_well():
    """(5.16) with k = 1 at both ends is √6. With k = 8 it is √41, and a column that walls brace keeps its length."""
    length = np.full((1, 2), 3.0)
    restraint = Restraint(k=np.ones((1, 2, 2)), free=length, swaying=length, held_below=np.array([[0, np.inf]]))
    assert restraint.effective()[0] == pytest.approx([3 * 6**0.5, 3])
    assert restraint.effective(8.0)[0] == pytest.approx([3 * 41**0.5, 3])


def of_columns(design):
    return {member: advice for (member, _), advice in of_frames(design).items() if "-" not in member}


def test_a_column_on_slight_beams_is_advised_a_size_that_works_at_its_new_length():
    frame = Frame.drawn(15, "DCM")
    for member, advice in of_columns(frame.design()).items():
        assert frame.follow(member, advice)
    assert not of_columns(frame.design())


def test_where_no_size_of_column_works_deeper_beams_do():
    frame = Frame([0, 5], [5, 5, 5], 12, sf.EC8(0.25, "C", q=1.5), {})
    columns = [f"{name}, storey {n}" for name in ("A1", "A2", "B1", "B2") for n in (1, 2, 3)]
    beams = [f"{name}, storey {n}" for name in ("A1-B1", "A2-B2", "A1-A2", "B1-B2") for n in (1, 2, 3)]
    frame.sizes = dict.fromkeys(columns, (0.35, 0.35)) | dict.fromkeys(beams, (0.3, 0.2))
    assert "Deepen its beams" in of_columns(frame.design())["A1, storey 2"]

    frame.sizes |= dict.fromkeys(beams, (0.3, 0.6))
    assert "A1, storey 2" not in of_columns(frame.design())
