"""Storey results worked out again from the description and from results at the nodes. Each yields its faults."""

from math import prod

import numpy as np

import sismofem as sf

from .description import COLUMN, RAKE
from .weights import UNIT_WEIGHT, dead_weights, live_weights

EXACT = 1e-6


def differs(what, expected, got, tolerance=EXACT, floor=1e-9):
    """``tolerance`` is a fraction of the largest value expected; differences under ``floor`` are round-off."""
    expected, got = np.asarray(expected, float), np.asarray(got, float)
    if expected.shape != got.shape:
        yield f"{what}: shape {got.shape}, expected {expected.shape}"
    elif not (error := np.abs(got - expected)).max(initial=0) <= tolerance * np.abs(expected).max(initial=0) + floor:
        at = np.unravel_index(error.argmax(), error.shape)
        share = error[at] / max(np.abs(expected).max(), 1e-300)
        yield f"{what}{list(map(int, at))}: {got[at]:.6g}, expected {expected[at]:.6g} ({share:.1e} of the largest)"


class Survey:
    """Where the described columns are in a model."""

    def __init__(self, d, model):
        self.d, self.xyz = d, model.coordinates
        xyz, ends = self.xyz, np.array([frame[:2] for frame in model._data.frames])
        ends = np.where(xyz[ends[:, :1], 2] < xyz[ends[:, 1:], 2], ends, ends[:, ::-1])
        chord, area = xyz[ends[:, 1]] - xyz[ends[:, 0]], np.array([frame.section.A for frame in model._data.frames])
        pieces = np.flatnonzero((chord[:, 2] > 0.9 * np.linalg.norm(chord, axis=1)) & np.isclose(area, prod(COLUMN)))

        def nearest(points, end):
            return pieces[np.linalg.norm(xyz[ends[pieces, end]] - np.array(points)[:, None], axis=2).argmin(axis=1)]

        decks, heads, feet = zip(*d.columns, strict=True)
        self.frames = nearest(feet, 0)
        self.heads, self.feet = ends[nearest(heads, 1), 1], ends[self.frames, 0]
        self.deck = np.array([d.decks.index(deck) for deck in decks])
        self.heights = xyz[self.heads, 2] - xyz[self.feet, 2]
        self.joints = self.heads.copy()  # on the floor, over any bearing
        self.bearings = np.array([(link.i, link.j) for link in model._data.links if link.direction == "ux"])
        for lower, upper in self.bearings:
            self.joints[self.heads == lower] = upper
        self.anchors = self.joints[np.unique(self.deck, return_index=True)[1]]
        self.fixed = np.isin(range(len(xyz)), list(model._data.supports))
        self.bare = not (d.wall or any(d.bracing) or d.has("stairs") or d.retaining_walls)

    def drifts(self, states):
        return states.displacements[:, self.heads, :2] - states.displacements[:, self.feet, :2]

    def carried(self, deck):
        """The nodes that a deck's storey carries, or None if it shares them with another."""
        d, (x, _, z) = self.d, self.xyz.T
        if (d.shape == "split" and deck.storey > 0) or (d.shape == "atrium" and deck.storey == 1):
            return None
        inside = (x > d.xs[deck.first] - 0.3) & (x < d.xs[deck.last] + 0.3 + RAKE * (deck.last == len(d.xs) - 1))
        if deck.storey == d.lowest:
            return inside & (~self.fixed if d.base == "slope" else z > d.ground(0) + 1e-3)
        tall = (d.shape == "atrium" and deck.storey == 2) & (x > d.xs[-2] + 0.3) & ~self.fixed
        return inside & (z > np.where(tall, 0, d.level(deck.storey - 1)) + 1e-3)

    def cut(self, n, ritz=False):
        """The forces (states, 3) under deck ``n``: of all that acts above, or else of its columns; or None."""
        if (nodes := self.carried(self.d.decks[n])) is not None:
            return lambda s: (s.by_node(_holding(s) if ritz else s.loads) + s.reactions)[:, nodes, :3].sum(axis=1)
        frames = self.frames[self.deck == n]
        if self.bare:
            return lambda s: np.einsum("kni,nij->kj", s.end_forces[:, frames, 0, :3], s.structure.frames.axes[frames])
        return None


def _holding(states):
    """The loads that hold a Ritz vector in its shape. Unlike a mode's, they are not just its inertia."""
    supplied = states.structure._leftover.removed(states.unbalanced)
    return states.loads + states.unbalanced - supplied


def weight_faults(d, static):
    structure = static["G"].structure
    plan, totals = np.column_stack([np.ones(len(structure.coordinates)), structure.coordinates[:, :2]]), {}
    for case, weights in (("G", list(dead_weights(d))), ("Q", live_weights(d))):
        forces, places, doubts = map(np.array, zip(*weights, strict=True))
        reactions, levers = static[case].all_reactions, np.column_stack([0 * forces + 1, places])
        moments = reactions[:, 3:].sum(axis=0) + np.cross(structure.coordinates, reactions[:, :3]).sum(axis=0)
        totals[case] = np.array([reactions[:, 2].sum(), -moments[1], moments[0]])
        doubt = np.abs(forces * doubts) @ np.abs(levers)
        for n, name in enumerate(("weight", "weight times x", "weight times y")):
            yield from differs(f"{name} of {case}", forces @ levers[:, n], totals[case][n], 1e-5, doubt[n])
    masses = sf.units.g * structure.nodal_mass[:, 0] @ plan
    yield from differs("mass and its moments against the weight's", totals["G"] + totals["Q"] / 2, masses, 1e-5)


def brace_faults(model, analyses):
    """A rigid brace that is said to move gravity between columns must do so, as a stiff real one would."""
    if any("moves gravity" in note for note in analyses.code.warnings):
        bare = model.copy()
        bare._data.rigid_braces = []
        both = analyses.static["G"], sf.static(bare, linear=True)["G"]
        braced, free = (result.all_frame_forces[:, 0, 0] for result in both)
        columns = np.abs(both[0].structure.frames.axes[:, 0, 2]) > 0.7
        if not np.any(columns & (free < 0) & (braced > 0.95 * free)):
            yield "false alarm: no rigid brace takes 5 % off a column"


def floor_faults(survey, structure):
    each = structure.floors.each
    if sorted(each.body[survey.anchors]) != list(range(len(each))):
        yield f"the floors are {each.names}, but there are {len(survey.anchors)}"


def storey_faults(survey, name, response, cuts=True):
    results = response.by_floor
    floors = response.structure.floors.each.body[survey.anchors]
    ratios = np.abs(response.evaluate(survey.drifts)) / survey.heights[:, None]
    worst = np.array([ratios[survey.deck == n].max(axis=0) for n in range(len(floors))])
    # A wall's own lines count too. They lie between columns, but a floor that is not rigid may let them drift more.
    walls = survey.d.wall or survey.d.retaining_walls
    got = results.drift_ratio[floors]
    expected = np.clip(got, worst, worst + 0.25 * worst.max()) if walls else worst
    yield from differs(f"{name}: drift ratio", expected, got)
    ritz = name == "spectrum" and not response.modes.natural.all()
    for n, floor in enumerate(floors if cuts else ()):
        if (cut := survey.cut(n, ritz)) is not None:
            expected = np.abs(response.evaluate(cut)[:2])
            yield from differs(f"{name}: shear of floor {floor}", expected, np.abs(results.shear[floor]), floor=1e-5)


def theta_faults(survey, analyses):
    """P·d/(V·h) by the book, where a floor's columns are all of one height. P-delta changes d and V, but not θ."""
    d, code, xyz = survey.d, analyses.code, survey.xyz
    each = code.structure.floors.each
    for n, floor in enumerate(each.body[survey.anchors]):
        own, cut = survey.deck == n, survey.cut(n)
        if d.p_delta or cut is None or np.ptp(survey.heights[own]) > 0.01:
            continue
        height = survey.heights[own].mean()
        load = -(analyses.static["G"].evaluate(cut) + 0.3 * analyses.static["Q"].evaluate(cut))[2]
        at_feet = (height + code.structure.frames.rigid_ends[survey.frames[own]] @ [1, -1]).sum() / 2  # m of column
        load += at_feet * UNIT_WEIGHT * prod(COLUMN) * (survey.carried(d.decks[n]) is not None)
        yield from differs(f"P of floor {floor}", load, code.floors["x"].gravity[floor], 0.01 if survey.bare else 0.15)

        def centre_drift(states, own=own, floor=floor):
            arms = xyz[survey.heads[own], :2] - states.structure.floors.each.centres[floor]  # Masses may be shifted.
            return np.linalg.pinv(np.column_stack([np.ones(len(arms)), arms]))[0] @ survey.drifts(states)[:, own]

        def loaded_drift(states, own=own, deck=d.decks[n]):
            """Each foot moves on its own bearing, under its own load."""
            x = xyz[survey.bearings[:, 1], 0]
            end = d.xs[deck.last] + 0.3 + RAKE * (deck.last == len(d.xs) - 1)
            under, feet = survey.bearings[(x > d.xs[deck.first] - 0.3) & (x < end)].T
            loads = (analyses.static["G"].all_reactions + 0.3 * analyses.static["Q"].all_reactions)[under, 2]
            heads, shares, moved = survey.heads[own], loads / loads.sum(), states.displacements[:, :, :2]
            # A raked column takes its load from the floor at its head, not above its foot.
            loaded = xyz[feet, :2] - np.outer(xyz[feet, 0] > d.xs[-1] + RAKE / 2, [RAKE, 0])
            arms = np.column_stack([np.ones(len(heads)), xyz[heads, :2] - shares @ loaded])
            return np.linalg.pinv(arms)[0] @ moved[:, heads] - shares @ moved[:, feet]

        on_bearings = d.base == "isolators" and d.decks[n].storey == 1
        if d.torsion == "gamma" or (d.base == "isolated deck" and not d.decks[n].storey):
            continue
        rigid = d.slab in ("rigid", "one-way", "ribbed") and not d.is_roof(d.decks[n], "bare top")
        for axis, direction in enumerate("xy" if rigid else ""):
            earthquake = code.earthquake[direction]
            drift = earthquake.evaluate(loaded_drift if on_bearings else centre_drift)[axis]
            shear = earthquake.evaluate(cut)[axis]
            if d.base == "basement" and not d.decks[n].storey:  # The soil's share counts too.
                above = survey.carried(d.decks[n])
                shear = max(shear, earthquake.evaluate(lambda s, a=above: s.by_node(s.loads)[:, a].sum(axis=1))[axis])
            theta = code.floors[direction].gravity[floor] * drift / (shear * height)
            yield from differs(f"θ of floor {floor}", theta, code.floors[direction].theta[floor], 0.03, 1e-4)


def audit_faults(analyses):
    results = {**analyses.static, "code": analyses.code, "pushover": analyses.push, "history": analyses.history}
    for name, result in results.items():
        yield from (f"{name}: {note}" for note in (() if result is None else result.audit.warnings))
