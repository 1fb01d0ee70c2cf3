"""What a step is, from the description that Abaqus gives its frame."""

import re

from fatigue_cli.model.step_kind import StepKind

_NUMBER = r" *= *([-+]?(?:\d+\.?\d*|\.\d+)(?:E[-+]?\d+)?)"


def kind_of_frame(frame: str) -> StepKind:
    """A frame with a step time may be static or dynamic, and does not say which."""

    def stated(words: str) -> float | None:
        match = re.search(words + _NUMBER, frame, re.IGNORECASE)
        return float(match[1]) if match else None

    if mode := re.search(r"(?:^|, )Mode +(\d{1,9})", frame):
        if (factor := stated("EigenValue")) is not None:
            return StepKind("buckling", mode=int(mode[1]), buckling_factor=factor)
        return StepKind("mode", mode=int(mode[1]), frequency=stated("Freq"))
    if not (increment := re.search(r"(?:^|, )Increment +(\d{1,9})", frame)):
        return StepKind()
    if (frequency := stated("Frequency")) is not None:
        return StepKind("harmonic", increment=int(increment[1]), frequency=frequency)
    return StepKind("increment", increment=int(increment[1]), time=stated("Step Time"))
