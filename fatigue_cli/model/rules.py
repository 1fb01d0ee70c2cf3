"""The rules that a user chooses from, and their bounds. Nothing is imported: --help lists them."""

MEAN_STRESS_RULES = (
    *("handbook", "soderberg", "goodman", "gerber", "morrow"),
    *("swt", "walker", "fkm", "swt-fkm", "none"),
)
HANDBOOK, SODERBERG, GOODMAN, GERBER, MORROW, SWT, WALKER, FKM, SWT_FKM, NONE = range(10)

RULES_ON_TESTED_RATIOS = ("handbook", "swt-fkm")
"""These use all that a curve says of mean stress. The others bring every cycle to one ratio."""
RULES_THAT_DROP_COMPRESSION = ("handbook", "soderberg")
"""These leave out the part of a cycle below -Smax."""

KNEES = ("original", "elementary", "haibach")
"""Below its knee a curve does no damage, keeps its slope k, or takes the slope 2k - 1."""

FITTED_CURVES = {
    "normal": "curve",
    "shear": "shear_curve",
    "strain-life": "strain_life",
    "shear-strain-life": "shear_strain_life",
    "cyclic": "cyclic_curve",
}
"""What `material fit` can fit, and the key of each in a material."""

ESTIMATES = ("shigley", "fkm")
STRAIN_LIFE_ESTIMATES = ("uniform", "hardness", "medians")
GAP_RULES = ("refuse", "split")
RESIDUES = ("half", "repeat")
"""What rainflow leaves open counts as half cycles, or closes as the signal repeats."""

SCALARS = ("principal", "signed-mises")
"""What is counted in a sequence or a history."""

NEARLY_PROPORTIONAL = 0.36
"""The part of a uniaxial stress that leaves its line as its axis turns by 15 degrees."""

LOAD_FACTORS = 1e-6, 1e3
"""A factor below these is given as 0, and one above them as the upper."""

RESOLVED_UP_TO = 0.05
"""The error in stress up to which a mesh resolves a hot spot."""
