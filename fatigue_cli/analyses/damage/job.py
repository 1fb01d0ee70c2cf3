"""What `fatigue damage` is asked."""

from typing import Annotated

from fatigue_cli.analyses.registry import DAMAGE_METHODS
from fatigue_cli.assessment.job import FieldJob, MeanStressRule, Text
from fatigue_cli.methods.low_cycle import NOTCH_RULES, STRAIN_MEAN_RULES
from fatigue_cli.methods.pair_rules import PAIR_RULES
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.rules import SCALARS
from fatigue_cli.model.schema import one_of

_USUAL_MEAN_RULES = {"strain-life": STRAIN_MEAN_RULES[0], "invariant": "swt-fkm"}


class DamageJob(FieldJob):
    command = "damage"
    chooses_the_way = ("method",)

    method: Annotated[str, *one_of(DAMAGE_METHODS, "method")] = "principal"
    pair_rule: Annotated[str, *one_of(PAIR_RULES, "pair rule")] = "envelope"
    scalar: Annotated[str, *one_of(SCALARS, "scalar")] = "principal"
    mean_stress: MeanStressRule | None = None
    plasticity: Annotated[str, *one_of(NOTCH_RULES, "notch rule")] | None = None
    screen: bool = False
    explain: Text | None = None

    @property
    def judge(self) -> str:
        return "strain-life" if self.plasticity and self.method == "principal" else self.method

    @property
    def gives_margin(self) -> bool:
        return True

    @property
    def mean_stress_rule(self) -> str:
        """Each method has a default of its own."""
        return self.mean_stress or _USUAL_MEAN_RULES.get(self.judge, "handbook")

    def require_sense(self) -> None:
        super().require_sense()
        if self.screen and self.distance:
            raise self.refusal("screen", "a stress at a distance cannot be estimated", "Remove it.")
        if self.plasticity and self.judge != "strain-life":
            raise self.refusal("plasticity", f"--method {self.method} cannot apply it")
        if self.plasticity and self.mean_stress_rule not in STRAIN_MEAN_RULES:
            cause = (
                f"{self.mean_stress} is a rule for S-N curves, and --plasticity uses strain-life"
            )
            raise self.refusal(
                "mean_stress", cause, f"Choose from: {', '.join(STRAIN_MEAN_RULES)}."
            )

    def spectrum_name(self) -> str:
        if self.spectrum is None:
            raise InputError("fatigue damage", "there is no spectrum", "Give one with -s.")
        return self.spectrum
