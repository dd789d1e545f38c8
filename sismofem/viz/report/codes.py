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
from .blocks import Chapter, table_of
from .subject import Subject
from .wording import SHORT_STANDARD

_OF_SITES = {NCSE02: clause.NCSE02, EC8: clause.EN1998_1}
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
    out.tables(_standard_table(subject, subject.profile))
    if subject.design is not None:
        out.tables(_profile_table(subject.profile))


def _standard_table(subject: Subject, profile: Profile) -> Table:
    of_the_site = _OF_SITES.get(type(subject.site))
    cites_spanish_code = profile.concrete_standard == SPAIN.concrete_standard
    rows = []
    for standard, title in _SUBJECTS.items():
        if standard == clause.EN1992 and not cites_spanish_code:
            standard = profile.concrete_standard
        entries = [entry for entry in subject.entries if entry.clause.startswith(standard)]
        states = Counter(entry.state for entry in entries)
        if states.keys() & {MET, NOT_MET, OPEN} or standard == of_the_site:
            row = {
                Column("Standard"): standard,
                Column("Subject"): title,
                Column("Clauses met"): states[MET],
                Column("Not met"): states[NOT_MET],
                Column("Left open"): states[OPEN],
            }
            rows.append(row)
    note = Note("In the tables, {short} stands for the Código Estructural's Anejo 19.", short=SHORT_STANDARD)
    notes = [note] if cites_spanish_code else []
    return table_of(Note("Standards applied"), rows, *notes)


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
