"""The designed joints of class DCH. Each is named after the column under it."""

from collections import Counter
from collections.abc import Iterable

from ....._table import Column, Table
from .....codes.verdict.ledger import Checked, Ledger
from .....errors import Note
from .....materials.detailing import Detailing
from ....basis.part import Part
from ....basis.quantities import Item
from ....basis.settings import STEEL_DENSITY, bar_area
from ..bars.records import ColumnBars, JointBars
from ..bars.texts import hoops_text
from ..check.anchorage import Bond
from ..check.joints import FrameJoints
from ..members.shapes import Shape
from ..members.spans import Spans
from .drawings import hoop_length


def joint_entries(columns: Spans, joints: FrameJoints) -> list[Checked]:
    entries, seen = [], Counter[str]()
    for row in joints.under.tolist():
        name = Note("Joint over {column}", column=columns.members[row].name)
        seen[name] += 1
        if seen[name] > 1:
            name = Note("{name} ({number})", name=name, number=seen[name])
        entries.append(Checked(name, columns.storeys[row]))
    return entries


class JointPart(Part):
    def __init__(
        self, columns: Spans, of_columns: ColumnBars, joints: FrameJoints, bars: JointBars, ledger: Ledger
    ) -> None:
        super().__init__(Note("Joints"), ledger)
        self._rows = []
        depths = joints.depth.max(axis=1)
        anchorage = Bond.at_yield(bars.diameter, joints.grades).anchorage[:, 0]
        for n, entry in enumerate(ledger.members):
            row = joints.under[n]
            shape = columns.shapes[row]
            usual = of_columns.cages[row][0]
            hoop, spacing, ties, on_a_face, diameter = (values[n, 0] for values in bars)
            cage = usual.replace(hoop=hoop, spacing=spacing, legs=[legs + ties for legs in usual.legs])
            extra = 4 * int(on_a_face)
            extra_text = f"{extra}Ø{1e3 * diameter:.0f}" if extra else None
            self._rows.append((entry.name, entry.storey, hoops_text(cage, shape), extra_text))

            more_stirrups = _stirrups_in_a_metre(shape, cage) - _stirrups_in_a_metre(shape, usual)
            of_bars = extra * bar_area(diameter) * (depths[n] + 2 * anchorage[n])
            volume = more_stirrups * depths[n] + of_bars
            self.items.append(Item("columns", entry.storey, steel=STEEL_DENSITY * volume))

    def schedules(self) -> Iterable[Table]:
        columns = [Column("Joint"), Column("Storey"), Column("Hoops"), Column("Extra vertical bars")]
        note = Note("Extra bars are shared among the four faces, and are anchored above and below the joint.")
        return [Table("Joint schedule", columns, self._rows, [note])]


def _stirrups_in_a_metre(shape: Shape, cage: Detailing) -> float:
    """Their volume."""
    return hoop_length(shape, cage) * bar_area(cage.hoop) / cage.spacing
