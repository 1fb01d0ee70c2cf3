"""Check a spectrum, and list its cycles and their occurrences."""

from fatigue_cli.formats.sources import Sources
from fatigue_cli.formats.spectrum_file import SpectrumFile, read_spectrum
from fatigue_cli.model.errors import some
from fatigue_cli.model.result import Json


def list_loads(name: str, sources: Sources, material: str | None = None) -> Json:
    """The spectrum with its material and occurrences. This is itself a valid spectrum."""
    file = read_spectrum(name, sources, material)
    return file.resolved() | {"warnings": spectrum_warnings(file)}


def spectrum_warnings(file: SpectrumFile) -> list[str]:
    """What is valid, but more often a slip than a choice."""
    spectrum, warnings = file.spectrum, list(file.document.warnings)
    if unused := spectrum.unused_cases():
        warnings.append(f"No cycle uses these load cases: {some(unused)}.")
    cycles = enumerate(spectrum.cycles, start=1)
    if steady := [number for number, cycle in cycles if cycle.between[0] == cycle.between[1]]:
        warnings.append(
            f"These cycles pair a load case with itself: {some(steady)}. "
            "The envelope rule gives them damage, though nothing varies."
        )
    return warnings
