"""The criteria of regularity that can be measured on a model. They bear on μ or q, and fail no building."""

from collections.abc import Iterator

import numpy as np
import shapely

from ..._checks import joined
from ..._types import Bools, Floats, Ints
from ...codes.en1998_1 import regularity as limits
from ...codes.en1998_1.regularity import ABRUPT_CHANGES, IN_ELEVATION, IN_PLAN
from ...codes.ncse02_rules import linear_analysis as ncse02
from ...codes.verdict.check import Rule, StoreyCheck
from ...errors import Note
from ...fem.anatomy.floors import EachFloor
from ...fem.anatomy.labels import largest
from ...fem.structure import Structure
from ..action.floor_forces import Rigidity
from .checks import by_floor, floors_of

ECCENTRIC = Rule(Note("Eccentricity (m)"), IN_PLAN, advisory=True)
FLEXIBLE = Rule(Note("Torsional flexibility ls/r"), IN_PLAN, advisory=True)
RECESSED = Rule(Note("Recess: share of the floor's area"), IN_PLAN, advisory=True)
SLENDER = Rule(Note("Slenderness of the plan"), IN_PLAN, advisory=True)
SOFT = Rule(Note("Soft storey: stiffness above/own"), ABRUPT_CHANGES, advisory=True)
SOFT_TO_MEAN = Rule(Note("Soft storey: mean of three above/own"), ABRUPT_CHANGES, advisory=True)
HEAVY = Rule(Note("Mass over that of the floor below"), ABRUPT_CHANGES, advisory=True)
SETBACK = Rule(Note("Setback: share of the width below"), IN_ELEVATION, advisory=True)
TOTAL_SETBACK = Rule(Note("Setback: share of the width at the ground"), IN_ELEVATION, advisory=True)
PLANTED = Rule(Note("Columns and walls that stand on a floor"), IN_ELEVATION, advisory=True)

# These lower q, but are too common, or too plain to see, to be warned of.
_QUIET = (RECESSED, SLENDER, HEAVY, TOTAL_SETBACK, PLANTED)
_LISTED_SETBACK = 0.05  # of the width
_LISTED_SLENDERNESS = 3.0
_SYMMETRIC = 0.02  # of the width, between the setbacks of two faces
_LEAST_WIDTH = 1.0  # m


class Regularity:
    """Its ``checks``, and by floor whether they are missed. A light housing on the roof counts for nothing."""

    def __init__(self, structure: Structure, rigidity: Rigidity, ncse: bool) -> None:
        self._structure, self._each, self._rigidity = structure, structure.floors.each, rigidity
        self._is_storey = ~structure.anatomy.basements.held & ~self._each.is_housing
        self._edges = structure.anatomy.extents.limits(rigidity.axes)  # (floors, low and high, axes)
        self._widths = self._edges[:, 1] - self._edges[:, 0]
        self._measurable_widths = np.where(self._widths > _LEAST_WIDTH, self._widths, np.nan)
        self.checks: list[StoreyCheck] = []

        eccentric = self._eccentricity(ncse)
        self.torsionally_flexible = self._torsional_flexibility()
        self.irregular_in_plan = eccentric | self.torsionally_flexible | self._shape()
        self.irregular_in_elevation = (
            self._stiffness() | self._mass() | self._setbacks() | self._total_setbacks() | self._continuity()
        )

    def _check(self, rule: Rule, demands: Floats, limit: Floats | float) -> Bools:
        """``demands`` are (floors, directions), or (floors, 1) for no direction. NaN is not checked."""
        demands = np.where(self._each.is_housing[:, None], np.nan, demands)
        self.checks += by_floor(rule, self._each.names, demands, limit)
        return np.any(demands > np.multiply(limit, 1 + 1e-9), axis=1)

    def _eccentricity(self, ncse: bool) -> Bools:
        offsets = np.abs(self._rigidity.eccentricities).round(9)
        if ncse:
            rule = ECCENTRIC._replace(clause=ncse02.REGULARITY)
            return self._check(rule, offsets, ncse02.largest_eccentricity(self._widths))
        return self._check(ECCENTRIC, offsets, limits.largest_eccentricity(self._rigidity.radii))

    def _torsional_flexibility(self) -> Bools:
        # Where one stiff element takes nearly all, r comes out as zero; ls/r is then shown as 100.
        ratios = np.minimum(self._each.spread_gyration[:, None] / np.maximum(self._rigidity.radii, 1e-9), 100)
        return self._check(FLEXIBLE, ratios, limits.MOST_GYRATION_RATIO)

    def _shape(self) -> Bools:
        anatomy = self._structure.anatomy
        recesses = np.array([_largest_recess(outline.shape) for outline in anatomy.outlines])
        narrow, long = np.sort(anatomy.extents.widths(anatomy.plan.axes), axis=1).T
        has_area = self._is_storey & (narrow > _LEAST_WIDTH)
        slenderness = long / np.maximum(narrow, _LEAST_WIDTH)
        slenderness = np.where(has_area & (slenderness > _LISTED_SLENDERNESS), slenderness, np.nan)
        recesses = np.where(has_area & (recesses > 1e-6), recesses, np.nan)
        is_recessed = self._check(RECESSED, recesses[:, None], limits.MOST_RECESS)
        return is_recessed | self._check(SLENDER, slenderness[:, None], limits.MOST_SLENDERNESS)

    def _stiffness(self) -> Bools:
        each = self._each
        is_left_out = each.isolated | each.is_housing  # Isolators are meant to be soft.
        own = np.where(is_left_out[:, None], np.nan, self._rigidity.stiffness)
        first = _above(own, each)
        second = _above(first, each)
        mean = (first + second + _above(second, each)) / 3
        is_soft = self._check(SOFT, first / own, 1 / limits.SOFT_STOREY)
        return is_soft | self._check(SOFT_TO_MEAN, mean / own, 1 / limits.SOFT_TO_MEAN)

    def _mass(self) -> Bools:
        """Only a floor that is heavier than the one below is listed."""
        masses = self._each.masses[:, None]
        growth = masses / self._of_storey_below(np.where(masses > 0, masses, np.nan))
        return self._check(HEAVY, np.where(growth > 1.05, growth, np.nan), limits.MOST_MASS_GROWTH)

    def _of_storey_below(self, values: Floats) -> Floats:
        return _from(np.where(self._is_storey[:, None], values, np.nan), self._each.below)

    def _setbacks(self) -> Bools:
        """Against the storey below. Both faces count together if they step back alike."""
        each = self._each
        low, high = self._edges.swapaxes(0, 1)
        width_below = self._of_storey_below(self._measurable_widths)
        at_low = ((low - self._of_storey_below(low)) / width_below).round(6)
        at_high = ((self._of_storey_below(high) - high) / width_below).round(6)
        is_symmetric = np.abs(at_low - at_high) <= _SYMMETRIC
        setback = np.where(is_symmetric, at_low + at_high, np.maximum(at_low, at_high))

        top = largest(len(each), each.building, each.elevations)[each.building]
        height_share = (each.feet - each.grounds) / np.maximum(top - each.grounds, 1e-9)
        allowed = limits.largest_setback(is_symmetric, height_share[:, None])
        return self._check(SETBACK, np.where(setback > _LISTED_SETBACK, setback, np.nan), allowed)

    def _total_setbacks(self) -> Bools:
        """Against the lowest storey, where the two faces differ."""
        low, high = self._edges.swapaxes(0, 1)
        base = self._lowest_storeys()
        width = self._measurable_widths[base]
        at_low = ((low - low[base]) / width).round(6)
        at_high = ((high[base] - high) / width).round(6)
        setback = np.maximum(at_low, at_high)
        is_listed = (np.abs(at_low - at_high) > _SYMMETRIC) & (setback > _LISTED_SETBACK)
        return self._check(TOTAL_SETBACK, np.where(is_listed, setback, np.nan), limits.MOST_TOTAL_SETBACK)

    def _lowest_storeys(self) -> Ints:
        """Under each floor."""
        below = self._each.below
        lowest = np.arange(len(below))
        while True:
            next_down = below[lowest]
            goes_on = (next_down >= 0) & self._is_storey[next_down]
            if not goes_on.any():
                return lowest
            lowest[goes_on] = next_down[goes_on]

    def _continuity(self) -> Bools:
        each, columns = self._each, self._each.columns
        is_planted = np.isin(columns.foot, self._structure.anatomy.framing.planted) & self._is_storey[columns.floor]
        counts = np.bincount(columns.floor[is_planted], minlength=len(each)).astype(float)
        return self._check(PLANTED, np.where(counts > 0, counts, np.nan)[:, None], 0.0)

    def notes(self) -> Iterator[Note]:
        missed = [check for check in self.checks if not check.passed and check.applied not in _QUIET]
        faults = []
        for name in dict.fromkeys(check.name for check in missed):
            storeys = floors_of(check for check in missed if check.name == name)
            faults.append(Note("{check} in storey {storeys}", check=name, storeys=storeys))
        if faults:
            yield Note("Irregular: {faults}. Review the μ or q used.", faults=joined(faults, "; "))


def _largest_recess(shape: shapely.Geometry) -> float:
    """The area between the outline and its convex envelope, at its worst, over that within the outline."""
    if not shape.area:
        return 0.0
    filled = shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(shape))))
    recesses = shapely.get_parts((filled.convex_hull - filled).buffer(-1e-4).buffer(1e-4, join_style="mitre"))
    return float(shapely.area(recesses).max(initial=0) / filled.area)


def _from(values: Floats, floors: Ints) -> Floats:
    """The rows of some floors, and NaN for the floor -1."""
    return np.where(floors[:, None] >= 0, values[floors], np.nan)


def _above(values: Floats, each: EachFloor) -> Floats:
    """The rows of the floors above. Of twin towers, which are equally heavy, the larger value counts."""
    found, chosen = _from(values, each.above), each.above[each.below]
    twins = (each.below >= 0) & (each.stack[chosen] != each.stack[each.below])
    twins &= np.isclose(each.masses, each.masses[chosen], rtol=1e-6, atol=0)
    np.fmax.at(found, each.below[twins], values[twins])
    return found
