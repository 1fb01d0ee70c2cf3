"""What each kind of result says, as typed values.

They lie below the analyses that make them, since stored results load into the same types.
"""

from importlib import import_module

from pydantic import ValidationError

from fatigue_cli.model.summaries.base import Json, Summary

KINDS = {
    "damage": "damage.DamageSummary",
    "plane": "plane.PlaneSummary",
    "spectral": "spectral.SpectralSummary",
    "sum": "added.AddedSummary",
    "crack": "crack.CrackSummary",
    "pin": "damage.PinSummary",
    "stress": "inputs.StressSummary",
    "rainflow": "inputs.RainflowSummary",
    "material": "materials.MaterialSummary",
    "score": "materials.ScoreSummary",
    "distance": "materials.DistanceCalibration",
    "contact_stress": "contact.ContactStressSummary",
    "contact_life": "contact.ContactLifeSummary",
    "contact_angle": "contact.ContactAngleSummary",
    "contact_calibration": "contact.CalibrationSummary",
}
"""Those that a result file can hold."""


def stored_summary(kind: str, content: Json) -> Summary:
    """From the JSON of this or any earlier release. A kind that is not known keeps its keys."""
    name = KINDS.get(kind, "base.Summary")
    if kind == "spectral" and "hot_spots" in content:
        name = "spectral.SpectralMapSummary"
    module, _, attribute = name.partition(".")
    summary_type: type[Summary] = getattr(import_module(f"{__name__}.{module}"), attribute)
    try:
        return summary_type.of_stored(content)
    except ValidationError:  # Its values and its keys can still be read, though not reported.
        return Summary.of_stored(content)
