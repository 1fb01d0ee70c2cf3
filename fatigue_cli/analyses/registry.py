"""Every command and every judge, by the names of their modules. Nothing heavy is imported."""

from importlib import import_module
from typing import Any, NamedTuple


class Command(NamedTuple):
    """The class of its job, and its function `run(job, run)`."""

    job: str
    run: str


class JudgeEntry(NamedTuple):
    """`chosen_by` has options that choose the judge. With none, it is `--method NAME`."""

    command: str
    judge: str
    chosen_by: dict[str, Any] | None = None


COMMANDS = {
    "init": Command("example.InitJob", "example.write_example"),
    "loads": Command("loads.job.LoadsJob", "loads.spectrum.list_loads"),
    "loads --rainflow": Command("loads.job.RainflowJob", "loads.rainflow.count_signal"),
    "stress": Command("stress.job.StressJob", "stress.run.run_stress"),
    "material list": Command("materials.jobs.ListJob", "materials.library.list_library"),
    "material show": Command("materials.jobs.ShowJob", "materials.library.show_material"),
    "material plot": Command("materials.jobs.PlotJob", "materials.library.show_material"),
    "material fit": Command("materials.jobs.FitJob", "materials.fit.fit_material"),
    "material estimate": Command(
        "materials.jobs.EstimateJob", "materials.estimate.estimate_material"
    ),
    "material score": Command("materials.jobs.ScoreJob", "materials.score.score_tests"),
    "material distance": Command("materials.jobs.DistanceJob", "materials.distance.calibrate"),
    "damage": Command("damage.job.DamageJob", "damage.run.run_damage"),
    "plane": Command("plane.job.PlaneJob", "plane.run.run_plane"),
    "contact stress": Command("contact.jobs.StressJob", "contact.stress.run_stress"),
    "contact life": Command("contact.jobs.LifeJob", "contact.life.run_life"),
    "contact angle": Command("contact.jobs.AngleJob", "contact.angle.run_angle"),
    "contact calibrate": Command("contact.jobs.CalibrateJob", "contact.calibrate.calibrate"),
    "pin": Command("pin.job.PinJob", "pin.run.run_pin"),
    "spectral": Command("spectral.job.SpectralJob", "spectral.run.run_spectral"),
    "crack": Command("crack.job.CrackJob", "crack.life.run_crack"),
}

PREPARE = {
    "damage": "damage.run.prepare",
    "plane": "plane.run.prepare",
    "spectral": "spectral.run.prepare",
}
"""For the commands that judge every point: from a job to its Assessment, as a worker needs it."""

JUDGES = {
    "principal": JudgeEntry("damage", "damage.principal.PrincipalJudge"),
    "invariant": JudgeEntry("damage", "damage.invariant.InvariantJudge"),
    "strain-life": JudgeEntry("damage", "damage.strain.StrainJudge", {"plasticity": "neuber"}),
    "criteria": JudgeEntry("plane", "plane.criteria.CriteriaJudge", {"criterion": "findley"}),
    "counting": JudgeEntry("plane", "plane.counting.CountingJudge", {"method": "variance"}),
    "strain-criteria": JudgeEntry("plane", "plane.strain.StrainJudge", {"criterion": "swt"}),
    "spectral": JudgeEntry("spectral", "spectral.judge.SpectralJudge", {"method": "dirlik"}),
}

WELD_JUDGES = {"damage": "damage.weld.WeldJudge", "spectral": "spectral.weld.RandomWeldJudge"}
"""By command. No option chooses these: they serve each zone whose curve is that of a weld."""

SUMMED_JUDGE = "damage.summed.SummedJudge"
"""It takes the place of any judge of `damage` where a spectrum has sweeps or random events."""

DAMAGE_METHODS = tuple(
    name for name, entry in JUDGES.items() if entry.command == "damage" and not entry.chosen_by
)


def load(name: str) -> Any:
    """A class or a function, by its path within `analyses`."""
    module, _, attribute = name.rpartition(".")
    return getattr(import_module(f"{__package__}.{module}"), attribute)
