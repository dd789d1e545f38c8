"""From the forces of a code analysis to bars, foundations and cost."""

from collections import Counter
from collections.abc import Mapping, Sequence

from .._checks import between, choice, identifier, instance, listing, positive
from .._process import collector_paused, spare_blas
from .._progress import progress, stage
from ..codes.ncse02 import NCSE02
from ..codes.profile import profile_named
from ..errors import InputError, Note, warn, warning_once
from ..fem.structure import Structure
from ..materials.detailing import Detailing
from ..seismic.result import SeismicAnalysis
from .basis.grades import Overrides, grade_of
from .basis.job import Job
from .basis.part import Part
from .basis.quantities import Prices, Quantities
from .basis.settings import BARS, HOOPS, Settings
from .concrete.details.design import design_details
from .concrete.frames.design import design_frames
from .concrete.slabs.part import design_slabs
from .concrete.walls.part import design_walls
from .ductility import class_for, design_basis
from .foundations.demands.modelled import ModelledRafts
from .foundations.ground import Ground
from .foundations.part import design_foundations
from .leftovers import SERVICE, leftovers
from .result import Design


@warning_once()
@progress("Designing")
@spare_blas()
@collector_paused()
def design(
    analysis: SeismicAnalysis,
    fck: float | None = None,
    fyk: float | None = None,
    ductility: str | None = None,
    *,
    cover: float | None = None,
    exposure: str | None = None,
    profile: str | None = None,
    bars: Sequence[float] = BARS,
    hoops: Sequence[float] = HOOPS,
    steel_class: str = "C",
    seismic_factors: tuple[float, float] | None = None,
    given: Mapping[str | int, Detailing] | None = None,
    slab_bars: float | None = None,
    foundations: Ground | None = None,
    prices: Prices | None = None,
    floor_area: float | None = None,
) -> Design:
    """Choose and check the reinforcement of a building to EN 1992-1-1, with the rules of its ductility and its site.

    Args:
        analysis: The result of ``seismic_analysis``.
        fck: The strength of all the concrete, in kPa, up to C50. None means each material's own, or else C30.
        fyk: The yield strength of all the bars, in kPa. None means each material's own, or else B500.
        ductility: "DCL", "DCM" or "DCH". None means the lowest class that earns the analysis's q or μ.
        cover: The clear cover to the stirrups, in m. None means each material's own, or else what the exposure and the
            bars need, and at least 30 mm.
        exposure: The exposure class of all the concrete, such as "XC3". None means each material's own, or else XC1.
        profile: The national choices, "Spain" or "EN". None means the analysis's.
        bars: The diameters on sale for longitudinal bars, in m.
        hoops: The diameters on sale for stirrups, in m.
        steel_class: The ductility class of the bars, "B" or "C". Class B raises the curvature ductility that is needed
            by half.
        seismic_factors: The partial factors (γc, γs) in an earthquake. None means those of the profile, (1.5, 1.15) in
            both. The Lorca guide has (1.3, 1.0).
        given: Cages of your own, as {group name or frame id: ``Detailing``}. They are checked as they are, one for a
            whole span, with the strengths of its material. The design chooses the rest.
        slab_bars: The area of the floor's bars that yield with each beam, in m². None takes those designed for a meshed
            slab, or else 0.2 % of a rigid floor's thickness, which counts as 150 mm if it has none.
        foundations: The ``Ground`` on which to design the foundations. None leaves them outside the scope.
        prices: The ``Prices``. None means those of the Lorca guide.
        floor_area: What the cost is divided by, in m². None means the area of the model's floors.

    Returns:
        A ``Design``.
    """
    structure = instance("design: analysis", analysis, SeismicAnalysis).structure
    name = class_for(analysis) if ductility is None else ductility
    national = analysis.profile if profile is None else profile_named(profile)
    shared = Settings(
        ductility=name,
        bars=bars,  # type: ignore[arg-type]
        hoops=hoops,  # type: ignore[arg-type]
        steel_class=steel_class,
        seismic_factors=national.seismic_factors if seismic_factors is None else seismic_factors,
        profile=national,
    )
    overrides = Overrides(fck, fyk, cover, exposure)
    settings = _commonest_grade(structure, overrides, shared)
    prices = Prices() if prices is None else instance("design: prices", prices, Prices)
    area = structure.anatomy.floor_area if floor_area is None else positive("floor_area", floor_area)
    slab_bars = None if slab_bars is None else between("slab_bars, in m²,", slab_bars, 0, 0.01)
    cages = _cages(structure, {} if given is None else given, overrides, settings)
    borrows_class = ductility is None and settings.ductile and isinstance(analysis.site, NCSE02)
    job = Job(analysis, settings, cages, foundations, slab_bars, overrides, borrows_class)
    if job.forces.seismic.all():
        raise InputError('design needs gravity loads; add a case "G", or name a "permanent" one in actions.')
    parts = _parts(job)
    for part in parts:
        part.ledger.profile = national

    omitted = [*(each for part in parts for each in part.omissions), *leftovers(structure, parts), SERVICE]
    items = [item for part in parts for item in part.items]
    uncosted = [note for part in parts for note in part.uncosted]
    quantities = Quantities.of_building(items, prices, area, structure.floors.names, uncosted)
    result = Design(job, parts, omitted, quantities)
    notes = [note for part in parts for note in part.warnings]
    if names := [each.name for each in omitted if each.blocks or each.frames or each.shells]:
        notes.append(Note("These are not designed: {names}. See not_designed.", names=listing(names, 4)))
    result.warnings = tuple(map(warn, dict.fromkeys(notes)))
    return result


def _commonest_grade(structure: Structure, overrides: Overrides, shared: Settings) -> Settings:
    materials = [frame.material for frame in structure.data.frames] + [
        shell.material for shell in structure.data.shells
    ]
    counts = Counter(material for material in materials if material.is_concrete)
    return grade_of(max(counts, key=counts.__getitem__, default=None), overrides, shared)


def _parts(job: Job) -> list[Part]:
    """Each designs only what those given to it have left. Slabs come first, since their bars yield with the beams."""
    rafts = ModelledRafts(job)
    stage("slabs")
    slabs = design_slabs(job, (), for_rafts=rafts.job_with_lifting)
    stage("beams and columns")
    frames = design_frames(job, slabs)
    stage("walls")
    walls = design_walls(job, [*slabs, *frames])
    above = [*frames, *walls, *slabs]
    stage("foundations")
    return [design_basis(job), *above, *design_details(job, above), *design_foundations(job, above, rafts)]


def _cages(
    structure: Structure, given: Mapping[str | int, Detailing], overrides: Overrides, settings: Settings
) -> dict[int, Detailing]:
    cages: dict[int, Detailing] = {}
    for key, cage in instance('given, as in {"columns": cage},', given, Mapping).items():
        instance(f"given[{key!r}]", cage, Detailing)
        if isinstance(key, str):
            frames = structure.groups[choice("group", key, structure.groups)].frames
        else:
            frames = (identifier("frame", key, len(structure.frames)),)
        for frame in frames:
            grade = grade_of(structure.data.frames[frame].material, overrides, settings)
            if cage.fc < grade.fck or min(cage.fy, cage.fy_hoop or cage.fy) < grade.fyk:
                raise InputError(
                    f"given[{key!r}] is weaker than the fck and fyk that it would be checked with; lower those to suit."
                )
            cages[frame] = cage
    return cages
