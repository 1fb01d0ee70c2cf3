"""The units that an input may declare, as factors to MPa and mm."""

STRESS_UNITS = {
    "MPa": 1.0,
    "N/mm2": 1.0,
    "Pa": 1e-6,
    "kPa": 1e-3,
    "GPa": 1e3,
    "psi": 6.894757e-3,
    "ksi": 6.894757,
}
LENGTH_UNITS = {"mm": 1.0, "m": 1e3, "cm": 10.0, "um": 1e-3, "in": 25.4, "ft": 304.8}

STRONGEST_MPA = 10_000.0
"""No structural material comes near this, so more points to a wrong unit."""
