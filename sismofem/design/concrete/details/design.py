"""The details follow from the bars of the members, and so come after them."""

from collections.abc import Sequence

from ...basis.job import Job
from ...basis.part import Part
from ..frames.output.columns import ColumnPart
from .of_columns import ColumnDetails
from .of_floors import FloorDetails


def design_details(job: Job, done: Sequence[Part]) -> list[Part]:
    of_columns = [ColumnDetails(part.ledger, *part.as_checked) for part in done if isinstance(part, ColumnPart)]
    return [*of_columns, FloorDetails(job, done)]
