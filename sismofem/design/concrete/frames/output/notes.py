"""What the design of frames assumes, and what it leaves to the engineer."""

from collections.abc import Iterator

from .....errors import Note
from ....basis.job import Job
from ....basis.part import Omission


def omissions(job: Job, has_unknown_floors: bool) -> Iterator[Omission]:
    if job.settings.ductile and has_unknown_floors:
        reason = Note("Those beside a beam add to what the columns must outdo; give their area as slab_bars=.")
        yield Omission(Note("Bars of the floors"), reason, blocks=False)
    if any(cage.lap or cage.smooth or cage.brittle for cage in job.given.values()):
        reason = Note("Laps at the ends, and smooth or brittle bars, are not allowed in a new design; use sf.assess.")
        yield Omission(Note("Old detailing"), reason)


def assumptions(job: Job) -> Iterator[Note]:
    settings = job.settings
    yield Note(
        "Cover {cover:.0f} mm; steel of class {steel}; γc = 1.5 and γs = 1.15, and in an earthquake {c:g} and {s:g}.",
        cover=1e3 * settings.cover,
        steel=settings.steel_class,
        c=settings.seismic_factors[0],
        s=settings.seismic_factors[1],
    )
    yield Note("Seismic peaks of N, My and Mz are paired with every sign. Moments are not redistributed.")
    yield Note("Live load is patterned for beams and columns. Hoops take all the shear and torsion.")
    yield Note(
        "Beams in a rigid floor take the axial force of collectors, to which the floor delivers its load evenly."
    )
    yield Note("Hoops are closed with 135° hooks. Any anchor plates must be certified for the full force of their bar.")
    if settings.ductile:
        yield _slab_note(job)
        yield Note("Strong columns are not asked for under a roof, nor where walls take over half of the base shear.")
    if job.borrows_class:
        yield Note(
            "NCSE-02's μ gets the capacity design of class {name}. Its limits on bars through a joint, and at μ = 2 on "
            "a beam's width, eccentricity and supports, are then advisory; name the class with ductility= to make "
            "them binding.",
            name=settings.ductility,
        )


def _slab_note(job: Job) -> Note:
    if job.slab_bars is not None:
        return Note("The slab adds {area:.1f} cm² to each beam's hogging resistance.", area=1e4 * job.slab_bars)
    return Note(
        "A floor's bars within four thicknesses of a beam add to its hogging resistance: those designed for a "
        "meshed slab, or else 0.2 % of its thickness, taken as 150 mm if it has none. Give slab_bars= if there "
        "are more."
    )
