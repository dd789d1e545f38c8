"""The slabs, stairs, rafts and floors of a design: their forces, their bars, and the checks of those bars."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from ...._table import Table
from ....codes.en1998_1.foundations import common_overstrength
from ....codes.verdict.check import Check
from ....codes.verdict.ledger import Ledger
from ....errors import Note
from ....fem.anatomy.slabs.slab import RAFT, Slab
from ...basis.job import Job
from ...basis.layout import Layout
from ...basis.part import Omission, Part
from .check.bare_columns import check_bare_columns
from .check.floors import BuiltFloor, check_floors
from .check.point_loads import leave_point_loads_open, loads_on_nodes
from .check.punching import Resistance
from .check.slab import check_slab
from .choose import advice
from .choose.floors import choose_floor
from .choose.slab import Designed, choose_slabs
from .demands import shells
from .demands.bare_columns import bare_columns
from .demands.cuts import in_plane_forces
from .demands.floors import Floor, floors_of, tilt_tension
from .demands.loading import Factors, SlabLoads
from .output import quantities, schedules
from .output.floor_schedules import floor_tables
from .output.plans import slab_layouts

_MOST_SLABS = 400
_FACET = 8  # shells: past that many slabs, a smaller plane is a facet of a curved shell


def raft_factor(job: Job) -> float:
    return common_overstrength(job.q) if job.settings.ductile else 1.0


def design_slabs(job: Job, done: Sequence[Part], for_rafts: Job | None = None) -> list[Part]:
    """``for_rafts`` has further combinations, in which they lift."""
    found = job.anatomy.slabs.each
    faceted = len(found) > _MOST_SLABS
    slabs = [slab for slab in found if not (slab.curved or (faceted and len(slab.shells) < _FACET))]
    floors = floors_of(job, slabs)
    parts: list[SlabPart] = []
    for title, is_raft, own_job in ((Note("Slabs"), False, job), (Note("Rafts"), True, for_rafts or job)):
        if own := [slab for slab in slabs if (slab.kind == RAFT) == is_raft]:
            parts.append(SlabPart(title, own_job, own, SlabLoads(own_job, own), floors))
    whole = FloorPart(job, list(floors.values()), [designed for part in parts for designed in part.slabs])
    designed_slabs = set(slabs)
    if curved := tuple(shell for slab in found if slab not in designed_slabs for shell in slab.shells.tolist()):
        whole.omissions.append(Omission(Note("Shells"), Note("A curved shell is not designed here."), shells=curved))
    return [whole, *parts]


def _failures(ledger: Ledger) -> dict[int, list[Check]]:
    failed = defaultdict(list)
    for member, check in ledger.worst(failed=True):
        failed[member].append(check)
    return failed


class SlabPart(Part):
    """Floors and stairs, or else rafts. In its ledger each slab is followed by its joints with columns and walls."""

    def __init__(
        self,
        title: Note,
        job: Job,
        slabs: list[Slab],
        loading: SlabLoads | None = None,
        floors: Mapping[int, Floor] | None = None,
    ) -> None:
        super().__init__(title, Ledger())
        self._job = job
        is_raft = slabs[0].kind == RAFT
        factors = Factors.of_rafts(raft_factor(job)) if is_raft else Factors.of_floors(job)
        loading = loading or SlabLoads(job, slabs)
        demands = list(_demands(slabs, loading, factors, floors or {}))
        self.slabs = choose_slabs(job, slabs, demands, loading, factors)

        self._members: list[tuple[Designed, int | None]] = []  # each with the number of its control, if it is one
        point_loads = loads_on_nodes(job)
        for designed in self.slabs:
            bars, own_demands, joints = designed
            check_slab(self.ledger, bars, own_demands, joints)
            leave_point_loads_open(self.ledger, len(self._members), bars, point_loads)
            self._members += [(designed, None), *((designed, n) for n in range(len(joints.controls) if joints else 0))]
            self.items.append(quantities.of_slab(bars, joints))
            if not all(build.bends for build in bars.slab.builds):
                reason = Note("It has no bending stiffness in the model, so only the steel in its plane is designed.")
                self.omissions.append(Omission(bars.slab.name, reason, blocks=False))
        self._advise()
        if not is_raft:
            self._state_scope(job)

    def _advise(self) -> None:
        resistances: dict[Slab, Resistance] = {}
        for member, failed in _failures(self.ledger).items():
            designed, control = self._members[member]
            bars, joints = designed.bars, designed.joints
            if control is None or joints is None:
                self.ledger.advice[member] = advice.for_slab(designed, failed)
                continue
            if bars.slab not in resistances:
                resistances[bars.slab] = Resistance(bars.slab, bars.layer, joints)
            self.ledger.advice[member] = advice.for_joint(designed, resistances[bars.slab], control, failed)

    def _state_scope(self, job: Job) -> None:
        self.covers = ("diaphragms",)
        controls = [control for each in self.slabs if each.joints for control in each.joints.controls]
        if not controls or not job.settings.ductile:  # Only the ductile classes have rules for joints.
            return
        self.covers += ("joints and punching",)
        self.assumptions.append(
            Note(
                "Punching is checked with 1.3 times the earthquake. Where they can, its links also resist the "
                "earthquake before it is reduced by μ or q."
            )
        )
        if any(control.flat for control in controls):
            reason = Note("Columns are not made stronger than a slab with no beams. Let walls take the earthquake.")
            self.omissions.append(Omission(Note("Strong columns in flat slabs"), reason, blocks=False))

    def schedules(self) -> Iterable[Table]:
        return schedules.slab_tables(self.title, self.slabs)

    def working(self, member: int) -> Iterable[Table]:
        designed, control = self._members[member]
        bars, joints = designed.bars, designed.joints
        if control is None or joints is None:
            return schedules.slab_tables(self.title, [designed])
        return [schedules.joint_working(bars, Resistance(bars.slab, bars.layer, joints), control)]

    def layouts(self) -> Iterable[Layout]:
        return slab_layouts(self.slabs)


def _demands(
    slabs: list[Slab], loading: SlabLoads, factors: Factors, floors: Mapping[int, Floor]
) -> Iterator[shells.ShellDemands]:
    layouts: dict[object, shells.Layout] = {}
    for slab in slabs:
        lines = (*slab.lines, *(slab.supports.column_lines(axis) for axis in range(2)))
        key = (slab.likeness, *(each.round(3).tobytes() for each in lines))
        if key not in layouts:
            layouts[key] = shells.Layout.of(slab)
        yield shells.shell_demands(slab, layouts[key], loading, factors, tilt_tension(slab, floors.get(slab.floor)))


class FloorPart(Part):
    """Each floor as a whole: as a diaphragm if it is rigid or braced, and as what ties the building together.

    In its ledger the floors are followed by the columns that carry a rigid one with no beam.
    """

    def __init__(self, job: Job, floors: list[Floor], slabs: list[Designed]) -> None:
        super().__init__(Note("Diaphragms"), Ledger())
        self._job = job
        forces = in_plane_forces(job, floors)
        self.floors = []
        for floor in floors:
            meshed = [each.bars for each in slabs if each.bars.slab.floor == floor.number]
            in_plane = forces.get(floor.number)
            self.floors.append(BuiltFloor(floor, choose_floor(job, floor, meshed, in_plane), meshed, in_plane))
        check_floors(self.ledger, job, self.floors)
        for member, failed in _failures(self.ledger).items():
            self.ledger.advice[member] = advice.for_floor(self.floors[member].bars.thickness, failed)

        check_bare_columns(self.ledger, job, bare_columns(job, floors))
        for member in _failures(self.ledger):
            self.ledger.advice.setdefault(member, Note("Deepen the floor, enlarge the column, or give it beams."))
        self.items += quantities.of_decks(job)
        self.items += (item for built in self.floors if (item := quantities.of_floor(built)).steel)
        self._say_what_is_left(has_rigid=bool(forces))

    def _say_what_is_left(self, has_rigid: bool) -> None:
        anatomy, decks = self._job.anatomy, self._job.structure.data.decks
        if has_rigid:
            self.covers = ("diaphragms",)
            self.assumptions.append(
                Note("A rigid floor is taken as one deep beam. Mesh it to see the forces round holes and recesses.")
            )
        meshed = {built.floor.number for built in self.floors if any(bars.slab.volume for bars in built.slabs)}
        bare = [
            n for n, outline in enumerate(anatomy.outlines) if outline.area and not outline.decks and n not in meshed
        ]
        if bare or any(deck.volume is None for deck in decks):
            self.uncosted.append(Note("the floors"))
        elif decks:
            self.uncosted.append(Note("the floors' steel for gravity"))

        if any(deck.volume is None for deck in decks):
            reason = Note("They are not designed for gravity, and with no thickness their concrete is not counted.")
        elif decks:
            reason = Note(
                "They are not designed for gravity. Their concrete is counted, but of their steel only the diaphragm's."
            )
        elif any(built.forces is not None and not built.slabs for built in self.floors):
            reason = Note("The model has them only as diaphragms: design them for gravity, and add their concrete.")
        else:
            return
        self.omissions.append(Omission(Note("Slabs of rigid floors"), reason, blocks=False))

    def schedules(self) -> Iterable[Table]:
        return floor_tables(self._job, self.floors)

    def working(self, member: int) -> Iterable[Table]:
        return floor_tables(self._job, self.floors[member : member + 1])
