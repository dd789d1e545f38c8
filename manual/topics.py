"""Which public names, and which of the results that they return, go on each page of the reference."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Topic:
    page: str
    title: str
    about: str  # The page's first paragraph.
    names: str  # As they follow "sf.", with spaces between.
    results: dict[str, str] = field(default_factory=dict)  # Each class's path within sismofem, and its public methods.


TOPICS = [
    Topic(
        page="building",
        title="Building",
        about="[The methods](../methods/building.md) explain how these parts become a model.",
        names="Building",
    ),
    Topic(
        page="materials",
        title="Materials and sections",
        about="See also the [conventions](../methods/conventions.md), [slabs](../methods/slabs.md) and "
        "[infills](../methods/infills-foundations.md).",
        names="Material Section Ribs Infill Leaf units",
        results={
            "materials.infill:Strut": "law",
        },
    ),
    Topic(
        page="model",
        title="Model",
        about="The [conventions](../methods/conventions.md) give the axes and signs, and [the "
        "anatomy](../methods/anatomy.md) says how members are recognised.",
        names="Model",
        results={
            "fem.data:Group": "",
            "fem.anatomy.anatomy:Anatomy": "",
        },
    ),
    Topic(
        page="code-analysis",
        title="Code analysis",
        about="[Code analysis](../methods/codes.md) give the method, and [verdicts](../methods/verdicts.md) say what"
        " a pass means.",
        names="seismic_analysis NCSE02 EC8 TableSpectrum Wind wall_forces foundation_loads simplified_method "
        "simplified_period torsion_factor lateral_force_method",
        results={
            "seismic.result:SeismicAnalysis": "envelope plot",
            "seismic.storey_checks.floor_results:SeismicFloors": "",
            "seismic.storey_checks.floor_results:StoreyResults": "",
            "codes.verdict.verdict:Verdict": "table",
            "codes.verdict.verdict:Entry": "",
            "codes.verdict.check:Check": "",
            "codes.verdict.check:StoreyCheck": "",
            "seismic.coverage:Topic": "",
            "seismic.combining.combinations:Combination": "",
            "codes.en1998_1.structural_systems:StructuralSystem": "",
            "seismic.systems.limit:DuctilityLimit": "largest",
            "seismic.forces.wall_forces:WallForces": "piece signed peak envelope_tables",
            "fem.anatomy.walls.pieces:WallPiece": "",
            "seismic.forces.foundation_loads:FoundationLoads": "signed peak",
            "seismic.action.lateral:StoreyForces": "torques shared apply",
            "seismic.action.simplified:SimplifiedForces": "",
        },
    ),
    Topic(
        page="linear-analysis",
        title="Linear analysis",
        about="[The theory](../methods/theory.md) gives the methods, and [storeys](../methods/storeys.md) says how "
        "drifts and shears are found.",
        names="static modal ritz buckling response_spectrum combine_directions envelope",
        results={
            "fem.results.response:Response": "displacement reaction frame_forces frame_displacement shell_forces "
            "link_force link_deformation section_cut evaluate plot save",
            "fem.results.response:StaticResult": "",
            "seismic.action.response_spectrum:SpectrumResult": "",
            "seismic.combining.combinations:Envelope": "",
            "fem.results.by_floor:FloorResults": "describe",
            "solvers.linear.modes:Modes": "dominant first plot save",
            "solvers.linear.buckling:Buckling": "plot save",
            "fem.results.audit:Audit": "",
        },
    ),
    Topic(
        page="design",
        title="Design",
        about="The methods are those of [the design](../methods/design.md) and of [the quick "
        "checks](../methods/concrete.md).",
        names="concrete.design concrete.Design concrete.Detailing concrete.Prices compare_variants "
        "concrete.check_columns concrete.Reinforcement concrete.ConcreteSection concrete.shear "
        "concrete.slenderness concrete.membrane_reinforcement",
        results={
            "design.check_tables:Failure": "",
            "design.basis.part:Omission": "",
            "design.basis.quantities:Quantities": "of",
            "design.variants:Comparison": "plot",
            "design.concrete.checks:ColumnChecks": "",
            "design.concrete.section:MomentCurvature": "plot",
            "design.concrete.section_checks:Shear": "",
            "design.concrete.section_checks:Slenderness": "",
        },
    ),
    Topic(
        page="foundations",
        title="Foundations",
        about="`Ground` and `Piling` are for [designing foundations](../methods/design-foundations.md). The rest are "
        "for [modelling them](../methods/infills-foundations.md).",
        names="foundations.Ground foundations.Piling foundations.Pile foundations.Soil foundations.pile_forces "
        "foundations.check_soil_reduction",
        results={
            "design.foundations.soil:StripModuli": "",
        },
    ),
    Topic(
        page="existing-buildings",
        title="Assessment and dampers",
        about="The methods are those of [members that yield](../methods/members.md), [the "
        "assessment](../methods/assessment.md) and [the retrofit](../methods/retrofit.md).",
        names="concrete.as_built concrete.AsBuilt assess design_retrofit ShearBuilding size_dampers add_damper_braces",
        results={
            "design.concrete.assessment.result:Assessment": "checks frame_ratios plot",
            "design.concrete.assessment.limit_states:LimitState": "",
            "design.concrete.assessment.limit_states:Failure": "",
            "design.concrete.assessment.pushes:Push": "target",
            "design.retrofit.result:RetrofitDesign": "ground type_table plot save",
            "design.retrofit.confirmation:Confirmation": "",
            "design.retrofit.demands:Device": "",
            "design.retrofit.member_checks:FailingMember": "",
            "design.retrofit.demands:ColumnForces": "",
            "design.retrofit.demands:FoundationForces": "",
            "design.dampers.design:DamperDesign": "plot save",
            "design.dampers.retrofit:Retrofit": "confirm save",
            "design.dampers.retrofit_check:RetrofitCheck": "",
        },
    ),
    Topic(
        page="nonlinear-analysis",
        title="Nonlinear analysis",
        about="The methods are those of [nonlinear analysis](../methods/nonlinear.md) and of [many "
        "runs](../methods/many-runs.md).",
        names="time_history pushover Rayleigh ModalDamping record_suite ida sweep",
        results={
            "solvers.history.result:History": "displacement velocity acceleration reaction frame_forces "
            "shell_forces link_force link_deformation section_cut at "
            "error_against plot save",
            "solvers.history.energy:Energy": "",
            "solvers.nonlinear.pushover_result:Pushover": "at plot save",
            "solvers.nonlinear.members.results:MemberResults": "of_frame",
            "studies.suite:Suite": "",
            "studies.ida:IDA": "fragility plot",
            "studies.fragility:Fragility": "plot",
            "studies.sweep:Sweep": "array",
        },
    ),
    Topic(
        page="laws",
        title="Laws of links and hinges",
        about="Every law has the methods of `Law`. [Adding a law](../contributing/adding-a-law.md) shows how to write"
        " your own.",
        names="Elastic Bilinear BoucWen Trilinear Viscous Gap CompressionOnly TensionOnly MasonryStrut Law",
        results={
            "materials.laws.base:Loop": "",
        },
    ),
    Topic(
        page="records",
        title="Records",
        about="[Ground motions](../methods/records.md) describes the formats and the methods.",
        names="Record read_record read_spectrum artificial_records check_record_set",
        results={
            "motions.spectra:RecordSpectra": "plot",
            "motions.record_set:RecordSetCheck": "plot",
        },
    ),
    Topic(
        page="reading-and-writing",
        title="Reading and writing",
        about="See also [files](files.md), [other programs](../methods/importing.md) and "
        "[meshes](../methods/meshes.md).",
        names="write_report Table read_model read_mesh write_opensees",
        results={
            "io.models.csi.imported:ImportedModel": "node frames shells links modes result base_shears",
            "io.models.csi.imported:SpectrumCase": "",
        },
    ),
    Topic(
        page="examples",
        title="Example buildings",
        about="[The Lorca examples](../lorca.md) and [the Alicante block](../verification/alicante_block.md) set "
        "these beside their published results.",
        names="examples.example_a examples.example_b examples.alicante",
        results={
            "building.examples.lorca:Example": "compare",
        },
    ),
    Topic(
        page="errors",
        title="Errors",
        about="An error names the place, the cause and the remedy. A warning ends by saying what it means for the "
        "result.",
        names="SismofemError InputError FileError MechanismError ConvergenceError SismofemWarning",
        results={
            "_notes.cautions:Caution": "",
        },
    ),
]
