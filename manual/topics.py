"""Which public names, and which of the results that they return, go on each page of the reference."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Topic:
    page: str
    title: str
    names: str  # As they follow "sf.", with spaces between.
    results: dict[str, str] = field(default_factory=dict)  # The path of each class, and its public methods.


TOPICS = [
    Topic("building", "Building", "Building"),
    Topic("materials", "Materials and sections", "Material Section Ribs Infill Leaf units"),
    Topic("model", "Model", "Model"),
    Topic(
        "code-analysis",
        "Code analysis",
        "seismic_analysis NCSE02 EC8 TableSpectrum Wind wall_forces foundation_loads simplified_method "
        "simplified_period torsion_factor lateral_force_method",
    ),
    Topic(
        "linear-analysis", "Linear analysis", "static modal ritz buckling response_spectrum combine_directions envelope"
    ),
    Topic(
        "design",
        "Design",
        "concrete.design concrete.Design concrete.Detailing concrete.Prices compare_variants concrete.check_columns "
        "concrete.Reinforcement concrete.ConcreteSection concrete.shear concrete.slenderness "
        "concrete.membrane_reinforcement",
    ),
    Topic(
        "foundations",
        "Foundations",
        "foundations.Ground foundations.Piling foundations.Pile foundations.Soil foundations.pile_forces "
        "foundations.check_soil_reduction",
    ),
    Topic(
        "existing-buildings",
        "Assessment and dampers",
        "concrete.as_built concrete.AsBuilt assess design_retrofit ShearBuilding size_dampers add_damper_braces",
    ),
    Topic(
        "nonlinear-analysis", "Nonlinear analysis", "time_history pushover Rayleigh ModalDamping record_suite ida sweep"
    ),
    Topic(
        "laws",
        "Laws of links and hinges",
        "Elastic Bilinear BoucWen Trilinear Viscous Gap CompressionOnly TensionOnly MasonryStrut Law",
    ),
    Topic("records", "Records", "Record read_record read_spectrum artificial_records check_record_set"),
    Topic("reading-and-writing", "Reading and writing", "write_report Table read_model read_mesh write_opensees"),
    Topic("examples", "Example buildings", "examples.example_a examples.example_b examples.alicante"),
    Topic("errors", "Errors", "SismofemError InputError FileError MechanismError ConvergenceError SismofemWarning"),
]
