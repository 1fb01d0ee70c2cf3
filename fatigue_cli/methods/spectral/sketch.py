"""A PSD in few enough points for a chart."""

import numpy as np

from fatigue_cli.model.psd import Psd
from fatigue_cli.model.result import Json

_STRETCHES = 400


def sketch(psd: Psd) -> Json:
    """The extremes of each stretch of a logarithmic axis, so that no peak is lost."""
    frequencies = psd.frequencies if psd.sampled or psd.log_log else psd.knots
    frequencies = frequencies[frequencies > 0]
    density = psd.at(frequencies)
    edges = np.geomspace(frequencies[0], frequencies[-1], _STRETCHES, endpoint=False)
    starts = np.unique(np.append(0, np.searchsorted(frequencies, edges[1:-1])))
    kept = {
        start + int(pick(part))
        for start, part in zip(starts, np.split(density, starts[1:]), strict=True)
        for pick in (np.argmin, np.argmax)
    }
    rows = sorted(kept | {0, len(density) - 1})
    return {"frequency": frequencies[rows].tolist(), "density": density[rows].tolist()}
