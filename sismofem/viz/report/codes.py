"""The chapter on the codes that were applied."""

from collections import Counter

from ..._table import Column, Table
from ...codes import clause
from ...codes.ec8 import EC8
from ...codes.ncse02 import NCSE02
from ...codes.profile import SPAIN, Profile
from ...codes.verdict.verdict import MET, NOT_MET, OPEN
from ...errors import Note
from ...units import MPa, mm
from .blocks import Chapter
from .subject import Subject
from .wording import SHORT_STANDARD

_CONCRETE = Note("Design of concrete structures")
_SUBJECTS = {
    clause.NCSE02: Note("Spain's code for earthquake-resistant construction"),
    clause.STRUCTURAL_CODE: _CONCRETE,
    clause.CTE: Note("Spain's building code: foundations"),
    clause.EN1990: Note("Basis of design, and combinations of actions"),
    clause.EN1992: _CONCRETE,
    clause.EN1997: Note("Geotechnical design"),
    clause.EN1998_1: Note("Design of buildings for earthquakes"),
    clause.EN1998_3: Note("Assessment and retrofit of buildings for earthquakes"),
    clause.EN1998_5: Note("Foundations and retaining structures in earthquakes"),
}


def describe_codes(out: Chapter, subject: Subject) -> None:
    if subject.profile is None:
        return
    out.paragraph(
        Note("The national choices are {profile}.", profile=subject.profile.title),
        Note("The annex of clauses lists each one that applies, with its outcome."),
    )
    out.tables(_standard_table(subject))
    if subject.design is not None:
        out.tables(_profile_table(subject.profile))


def _standard_table(subject: Subject) -> Table:
    entries = subject.entries
    of_the_site = {NCSE02: clause.NCSE02, EC8: clause.EN1998_1}.get(type(subject.site))
    columns = [Column("Standard"), Column("Subject"), Column("Clauses met"), Column("Not met"), Column("Left open")]
    rows = []
    for standard, title in _SUBJECTS.items():
        states = Counter(entry.state for entry in entries if entry.clause.startswith(standard))
        counts = [states[state] for state in (MET, NOT_MET, OPEN)]
        if any(counts) or standard == of_the_site:
            rows.append([standard, title, *counts])
    note = Note("In the tables, {short} stands for the Código Estructural's Anejo 19.", short=SHORT_STANDARD)
    return Table("Standards applied", columns, rows, [note] * (subject.profile == SPAIN))


def _profile_table(profile: Profile) -> Table:
    in_service, in_earthquake = profile.sliding_factors
    rows = [
        (Note("Lowest grade of reinforced concrete"), profile.least_fck / MPa, "MPa"),
        (Note("Allowance for deviation in the cover"), profile.cover_deviation / mm, "mm"),
        (Note("Greatest cot θ of the struts in shear"), profile.most_cot_theta, ""),
        (Note("Thinnest bar of a column"), profile.least_column_bar / mm, "mm"),
        (Note("Greatest spacing of the stirrups of a column"), profile.column_hoop_spacing / mm, "mm"),
        (Note("Greatest spacing of the main bars of a slab"), profile.slab_spacing / mm, "mm"),
        (Note("Safety factor against sliding, in service"), in_service, ""),
        (Note("Safety factor against sliding, in an earthquake"), in_earthquake, ""),
    ]
    return Table("Main national values", [Column("Parameter"), Column("Value"), Column("Unit")], rows)
