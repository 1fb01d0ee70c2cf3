"""Each spectral method as a sum of Weibull distributions of amplitude, and its wording."""

from typing import NamedTuple


class Term(NamedTuple):
    """So many cycles a second, whose amplitude exceeds S with the chance exp(-(S/scale)^shape)."""

    name: str
    rate: str
    scale: str
    shape: str = "2"


class Formula(NamedTuple):
    """`steps` are the quantity and the equation of each of its constants. s is the RMS stress."""

    words: str
    terms: tuple[Term, ...]
    steps: tuple[tuple[str, str], ...] = ()


_RAYLEIGH, _OF_RANGES = "sqrt(2) * s", "sqrt(2) * a2 * s"
_ALPHA1 = ("Bandwidth", "a1 = m1 / sqrt(m0 * m2)")
METHODS = {
    "narrow-band": Formula(
        "one Rayleigh amplitude for each up-crossing", (Term("Rayleigh", "n0", _RAYLEIGH),)
    ),
    "hancock": Formula(
        "the narrow-band damage times the irregularity", (Term("Rayleigh", "a2 * n0", _RAYLEIGH),)
    ),
    "krenk": Formula(
        "for each peak, a Rayleigh amplitude scaled by the irregularity",
        (Term("Rayleigh", "np", _OF_RANGES),),
    ),
    "wirsching-light": Formula(
        "the narrow-band damage times a factor that was fitted for slopes from 3 to 6",
        (Term("Rayleigh", "L * n0", _RAYLEIGH),),
        (
            ("Slope, within the factor's range", "bw = min(max(b, 1.5), 20)"),
            ("Least factor", "A = 0.926 - 0.033 * bw"),
            ("Factor", "L = A + (1 - A) * (1 - sqrt(1 - a2^2))^(1.587 * bw - 2.323)"),
        ),
    ),
    "zhao-baker": Formula(
        "for each peak, a Weibull or a Rayleigh amplitude",
        (Term("Weibull", "W * np", "A * s", "B"), Term("Rayleigh", "(1 - W) * np", _RAYLEIGH)),
        (
            ("Weibull shape", "B = 1.1 + 9 * max(a2 - 0.9, 0)"),
            ("Weibull scale over the RMS", "A = (8 - 7 * a2)^(-1 / B)"),
            ("Weibull share", "W = (1 - a2) / (1 - sqrt(2 / pi) * Gamma(1 + 1 / B) * A)"),
        ),
    ),
    "dirlik": Formula(
        "for each peak, an exponential amplitude or one of two Rayleigh amplitudes",
        (
            Term("Exponential", "D1 * np", "1.25 * D1 * s", "1"),
            Term("First Rayleigh", "D2 * np", "sqrt(2) * abs(R) * s"),
            Term("Second Rayleigh", "(1 - D1 - D2) * np", _RAYLEIGH),
        ),
        (
            _ALPHA1,
            ("Dirlik's first share", "D1 = 2 * a2 * (a1 - a2) / (1 + a2^2)"),
            ("Dirlik's scale", "R = (a2 * (1 - a1) - D1^2) / (1 - a2 - D1 + D1^2)"),
            ("Dirlik's second share", "D2 = (1 - a2 - D1 + D1^2) / (1 - R)"),
        ),
    ),
    "tovo-benasciutti": Formula(
        "a weighted mean of the narrow-band damage and that of successive ranges",
        (Term("Narrow band", "W * n0", _RAYLEIGH), Term("Ranges", "(1 - W) * np", _OF_RANGES)),
        (
            _ALPHA1,
            ("Fitted part", "A = 1.112 * (1 - a1) * (1 - a2) * exp(2.11 * a2)"),
            ("Weight", "W = (a1 - a2) * (A + a1 - a2) / (1 - a2)^2"),
        ),
    ),
}

CORRECTIONS = {
    "jensen": "a factor from the kurtosis and from the rate of the stress",
    "winterstein-first": "a factor of the first order in the kurtosis",
    "winterstein-second": "a factor of the second order in the kurtosis",
    "sarkani": "the shape of the stress is applied to Rayleigh amplitudes",
    "lutes": "the rainflow damage of a simulated stress of this shape, over that of a Gaussian one",
}

REDUCTIONS = {
    "von-mises": "the PSD of an equivalent von Mises stress, which sees no hydrostatic stress",
    "max-variance": "the shear on the plane, and in the direction, where it varies most",
    "weld": "the stresses that the weld's code counts, each with its own PSD",
}
