import numpy as np
import pytest
from scipy import optimize, stats

from fatigue_cli.methods.sn_fit import fit_curve
from tests.samples import plain_hdf5, spectrum, text, third_party_signal, uniaxial

TESTS = (
    "Stress amplitude [MPa],Cycles,Runout\n300,1e4,0\n300,2e4,no\n200,3e5,\n200,2e5,0\n150,1e6,1\n"
)


def specimens(count, seed=0, limit=None):
    """N = 1e6 (S/200)^-8, with a scatter of 0.25, stopped at 3e6 cycles."""
    random = np.random.default_rng(seed)
    stresses = random.choice(np.linspace(150, 300, 7), count)
    lives = 1e6 * (stresses / 200) ** -8 * 10 ** random.normal(0, 0.25, count)
    if limit:
        lives[stresses < limit * 10 ** random.normal(0, 0.04, count)] = np.inf
    return stresses, np.minimum(lives, 3e6), lives < 3e6


def test_known_parameters_are_recovered_where_least_squares_misses_them():
    stresses, cycles, failed = specimens(4000)
    fit = fit_curve(stresses, cycles, failed)
    assert 0.15 < 1 - failed.mean() < 0.3
    assert fit.slope == pytest.approx(8, abs=3 * fit.slope_error)
    assert fit.scatter == pytest.approx(0.25, rel=0.04)
    assert fit.cycles * (200 / fit.stress) ** -fit.slope == pytest.approx(1e6, rel=0.04)
    plain = -np.polyfit(np.log10(stresses[failed]), np.log10(cycles[failed]), 1)[0]
    assert abs(plain - 8) > 6 * fit.slope_error


def test_a_fatigue_limit_is_recovered_with_its_scatter():
    fit = fit_curve(*specimens(1500, limit=210), with_limit=True)
    assert (fit.stress, fit.slope) == (pytest.approx(210, rel=0.01), pytest.approx(8, rel=0.05))
    assert (fit.scatter, fit.limit_scatter) == pytest.approx((0.25, 0.04), rel=0.1)


def test_with_no_runouts_it_is_least_squares():
    stresses, cycles, failed = specimens(60)
    x, y = np.log10(stresses[failed]), np.log10(cycles[failed])
    fit, line = fit_curve(10**x, 10**y, failed[failed]), stats.linregress(x, y)
    assert fit.slope == pytest.approx(-line.slope)
    assert fit.slope_error == pytest.approx(line.stderr * (1 - 2 / len(x)) ** 0.5, rel=1e-4)


def test_real_tests_agree_with_the_censored_normal_of_scipy(fatigue):
    path = third_party_signal("fatigue-data-fractures.csv")
    found = fatigue("material", "fit", path, "--measure", "amplitude").json
    x, y, runout = (np.array([test[key] for test in found["tests"]]) for key in found["tests"][0])

    def profile(slope):
        level = np.log10(y) + slope * np.log10(x / 300)
        normal = stats.norm(*stats.norm.fit(stats.CensoredData.right_censored(level, runout)))
        return -np.where(runout, normal.logsf(level), normal.logpdf(level)).sum()

    best = optimize.minimize_scalar(profile, (20, 25), tol=1e-4)
    assert found["fit"]["slope"] == pytest.approx(best.x, rel=1e-3)
    assert found["fit"]["log_likelihood"] == pytest.approx(-best.fun)
    assert "use --knee" in found["warnings"][0]


@pytest.mark.filterwarnings("ignore")
def test_real_tests_with_a_fatigue_limit_agree_with_pylife(fatigue):
    """pyLife takes a run-out as proof of endurance. Here it may be a life cut short."""
    woehler = pytest.importorskip("pylife.materialdata.woehler", reason="pyLife is not installed")
    import pandas

    paths = [third_party_signal(f"fatigue-data-{kind}.csv") for kind in ("fractures", "plain")]
    flags = "--measure", "amplitude", "--knee", "original"
    ours, unmarked = (fatigue("material", "fit", path, *flags).json["fit"] for path in paths)
    assert ours == unmarked
    table = pandas.read_csv(paths[1], sep="\t").set_axis(["load", "cycles"], axis=1)
    analysis = woehler.MaxLikeFull(woehler.determine_fractures(table, 1e7).fatigue_data)
    analysis.use_all_fractures()
    theirs, decile_to_decile = analysis.analyze(), 2 * stats.norm.ppf(0.9)
    assert ours["fatigue_limit"] == pytest.approx(theirs.SD, rel=0.002)
    assert ours["limit_scatter"] == pytest.approx(np.log10(theirs.TS) / decile_to_decile, rel=0.01)
    assert ours["slope"] == pytest.approx(theirs.k_1, rel=0.05)
    assert ours["scatter"] == pytest.approx(np.log10(theirs.TN) / decile_to_decile, rel=0.02)
    # With the run-outs so long that no life is cut short, the two models are one.
    lives = np.where(table.cycles < 1e7, table.cycles, 1e20)
    same = fit_curve(table.load.to_numpy(), lives, lives < 1e7, with_limit=True)
    assert (same.slope, same.stress, same.cycles) == pytest.approx(
        (theirs.k_1, theirs.SD, theirs.ND), rel=1e-3
    )


def test_the_fitted_file_serves_a_damage_sum(fatigue):
    flags = "--yield-strength", 400, "--name", "Stahl", "-o", "m.yaml", "-o", "fit.png"
    found = fatigue("material", "fit", text("t.csv", TESTS), *flags).json
    curve = found["material"]["curve"]
    assert (found["fit"]["runouts"], curve["measure"], curve["ratio"]) == (1, "amplitude", -1)
    export = plain_hdf5(uniaxial([250], [-250]))
    result = fatigue("damage", export, "-s", spectrum(material="m.yaml")).json
    life = curve["cycles"] * (250 / curve["stress"]) ** -curve["slope"]
    assert (result["material"], result["max_damage"]) == ("Stahl", pytest.approx(1000 / life))
    assert 2e4 < life < 2e5


def test_tests_with_no_outcomes_are_failures_unless_a_flag_says(fatigue):
    command = "material", "fit", text("t.csv", TESTS.replace("Runout", "Lot"))
    warnings = fatigue(*command).json["warnings"]
    assert warnings[0] == "These columns of t.csv are not used: Lot."
    assert "every test counts as a failure" in warnings[1]
    assert fatigue(*command, "--runout", 1e6).json["fit"]["runouts"] == 1


def test_the_unit_of_the_tests_changes_nothing(fatigue):
    in_mpa = fatigue("material", "fit", text("t.csv", TESTS)).json
    in_ksi = fatigue("material", "fit", text("t.csv", TESTS.replace("MPa", "ksi"))).json
    assert in_ksi["material"]["curve"] == in_mpa["material"]["curve"]
    assert in_ksi["tests"][0]["stress"] == pytest.approx(300 * 6.894757)


@pytest.mark.parametrize(
    ("old", "new", "flags", "words"),
    [
        (" amplitude", "", (), ["--measure"]),
        ("", "", ("--measure", "range"), ["says amplitude"]),
        ("", "", ("--unit", "ksi"), ["says MPa"]),
        ("MPa", "kN", (), ['"kN"']),
        ("Cycles", "Days", (), ["no column of cycles"]),
        ("2e4,no", "2e4,maybe", (), ["line 3", '"maybe"']),
        ("2e4", "0", (), ["line 3", "above 0"]),
        ("200,", "300,", (), ["1 stress level"]),
        ("200,", "9000,", (), ["no S-N curve"]),
        ("", "", ("--knee", "haibach"), ["two run-outs"]),
        ("", "", ("--ratio", 1), ["stress ratio"]),
        ("Runout", "Mean stress", (), ["one stress ratio"]),
        ("", "", ("--yield-strength", 5, "--ultimate-strength", 4), ["--yield-strength"]),
    ],
)
def test_tests_that_give_no_curve_are_refused(fatigue, old, new, flags, words):
    assert fatigue("material", "fit", text("t.csv", TESTS.replace(old, new)), *flags).refused(
        *words
    )
