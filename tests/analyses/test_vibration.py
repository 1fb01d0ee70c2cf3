"""Dwells, sweeps and random events, beside simulations in time and the solver's own response."""

import shutil
from math import gamma, log, pi
from pathlib import Path

import numpy as np
import pytest
from scipy.signal import cont2discrete, lfilter

from fatigue_cli import api
from tests.duty import (
    DWELL,
    FIRST_MODE,
    GRAVITY,
    MODES,
    NECK,
    ON_THE_BASE,
    SINE,
    STEEL,
    STOP,
    SWEEP,
    at_random,
    duty,
    flat_psd,
    largest_principal,
    per_cycle,
    printed_modes,
)
from tests.samples import DATA, plain_hdf5, text, third_party, uniaxial
from tests.welds import saved, weld

HARMONIC = {"harmonic": True}
MISES_FORM = np.diag([1.5, 1.5, 1.5, 3, 3, 3]) - np.pad(np.full((3, 3), 0.5), (0, 3))


def in_time(tensors, acceleration, step, modes=3):
    """The stress (samples, 6) from the equation of motion of each mode, for a base in g."""
    stress = 0
    for tensor, hertz, factor in zip(tensors[:modes], *printed_modes()[:, :modes], strict=True):
        if abs(factor) > 1e-9:
            system = [-factor * GRAVITY], [1, 2 * 0.02 * 2 * pi * hertz, (2 * pi * hertz) ** 2]
            (top,), bottom, _ = cont2discrete(system, step, "foh")
            stress = stress + np.outer(lfilter(top, bottom, acceleration), tensor)
    return stress


def counted(signal):
    cycles = api.rainflow(signal)
    return cycles.counts @ per_cycle(cycles.ranges / 2)


@pytest.fixture
def neck(load):
    field, tensors = load(MODES)
    return tensors[:, list(field.points.ids).index(NECK)]


def one_mode(stress=1000.0, hertz=50, damping=0.03):
    """A uniaxial mode whose static stress is 1 MPa for a unit of load."""
    force = (2 * pi * hertz) ** 2 / stress
    mode = {"step": 1, "frequency": hertz, "damping": damping, "forces": force}
    return plain_hdf5(uniaxial([stress])), {"modes": [mode]}


@pytest.mark.parametrize("rate", ["0.5 octave/min", "0.8 Hz/s"])
def test_a_sweep_is_the_rainflow_of_its_simulation(fatigue, neck, rate):
    step = 1 / 9000
    if "Hz" in rate:
        hertz = 120 + 0.8 * np.arange(0, 60 / 0.8, step)
    else:
        hertz = 120 * 2 ** (np.arange(0, 120 * np.log2(1.5), step) / 120)
    stress = in_time(neck, 10 * np.sin(2 * pi * np.cumsum(hertz) * step), step)
    signed = np.sign(stress[:, 0]) * largest_principal(stress)
    sweep = ON_THE_BASE | SWEEP | {"frequencies": [180, 120], "rate": rate}
    ran = fatigue("damage", MODES, "-s", duty(sweeps=[sweep]), "--explain", NECK)
    assert ran.json["explain"]["damage"] == pytest.approx(counted(signed), rel=0.02)
    (event,) = ran.json["explain"]["counted_events"]
    cycles = sum(line["count"] for line in event["cycles"]) + event["other_cycles"]
    assert (cycles, event["seconds"]) == pytest.approx(
        (hertz.sum() * step, len(hertz) * step), 1e-4
    )


def test_a_random_event_is_the_rainflow_of_its_simulation(fatigue, neck):
    step, count = 1 / 6000, 900_000
    hertz, random = np.fft.rfftfreq(count, step), np.random.default_rng(1)
    sizes = np.sqrt(2 * 0.5 * hertz[1]) * ((hertz >= 20) & (hertz <= 400))
    base = np.fft.irfft(sizes * np.exp(2j * pi * random.random(len(hertz))), count) * count / 2
    stress = in_time(neck, base, step)
    signed = np.sign(stress[:, 0]) * np.sqrt(np.einsum("sc,cd,sd->s", stress, MISES_FORM, stress))
    event = ON_THE_BASE | {"psd": flat_psd(high=400), "seconds": count * step}
    check = fatigue("damage", MODES, "-s", duty(random=[event]), "--explain", NECK).json["explain"]
    assert check["counted_events"][0]["random"]["rms"] == pytest.approx(signed.std(), rel=0.005)
    assert check["damage"] == pytest.approx(counted(signed), rel=0.1)


@pytest.mark.parametrize("frequency", [20, 47, 50, 80])
def test_a_dwell_on_one_mode_has_its_closed_form(fatigue, frequency):
    export, modes = one_mode()
    dwell = modes | {"frequency": frequency, "amplitude": 9, "seconds": 700, "count": 3}
    amplitude = 9 / abs(1 - (frequency / 50) ** 2 + 0.06j * frequency / 50)
    ran = fatigue("damage", export, "-s", duty(dwells=[dwell], life={"scatter_factor": 2}))
    assert ran.json["max_damage"] == pytest.approx(4200 * frequency * per_cycle(amplitude))


@pytest.mark.parametrize("damping", [0.2, 0.02, 1e-4])
def test_a_sweep_with_a_profile_is_its_integral(fatigue, damping):
    export, modes = one_mode(damping=damping)
    levels = np.array([10, 60, 60]) * damping
    sweep = modes | {"frequencies": [5, 45, 300], "amplitude": levels.tolist(), "rate": "1 dec/min"}
    near = 50 * (1 + damping * np.sinh(np.linspace(-12, 12, 100_001)))
    hertz = np.union1d(np.geomspace(5, 300, 100_001), near[(near > 5) & (near < 300)])
    load = np.exp(np.interp(np.log(hertz), np.log([5, 45, 300]), np.log(levels)))
    damage = per_cycle(load / abs(1 - (hertz / 50) ** 2 + 2j * damping * hertz / 50))
    integral = 60 / log(10) * np.diff(hertz) @ (damage[1:] + damage[:-1]) / 2
    ran = fatigue("damage", export, "-s", duty(sweeps=[sweep]))
    assert ran.json["max_damage"] == pytest.approx(integral, rel=0.002)


@pytest.mark.parametrize(
    ("key", "event", "tolerance"),
    [
        ("dwells", DWELL, 0.002),
        ("dwells", DWELL | {"frequency": 133}, 0.01),
        ("sweeps", SWEEP, 0.005),
        ("sweeps", SWEEP | {"amplitude": [2, 20]}, 0.03),
        ("random", {"hours": 1}, 0.005),
    ],
)
def test_the_modes_give_what_the_solvers_harmonic_steps_give(fatigue, key, event, tolerance):
    """To 0.02% in stress at a solved frequency. Between them, the error is the interpolation's."""
    event = event | ({"psd": flat_psd(132, 162)} if key == "random" else {})
    runs = [
        fatigue("damage", export, "-s", duty(**{key: [event | way]}))
        for export, way in ((MODES, ON_THE_BASE), (SINE, HARMONIC))
    ]
    assert runs[1].json["max_damage"] == pytest.approx(runs[0].json["max_damage"], rel=tolerance)
    assert runs[1].codes == []


def test_both_parts_of_a_harmonic_stress_count(fatigue):
    """60 MPa in phase and 80 MPa out of it."""
    dwell = HARMONIC | {"frequency": 1.5, "amplitude": 4, "load": 2, "seconds": 1e6}
    ran = fatigue("damage", DATA / "calculix/harmonic.frd", "-s", duty(dwells=[dwell]))
    (line,) = fatigue(
        "damage", DATA / "calculix/harmonic.frd", "-s", "duty.yaml", "--explain", 1
    ).json["explain"]["counted_events"][0]["cycles"]
    solved = fatigue("stress", DATA / "calculix/harmonic.frd", "--point", 1).json["at_point"][0]
    assert line["amplitude"] == pytest.approx(2 * np.hypot(solved["sxx"], solved["sxx_imaginary"]))
    assert solved["sxx_imaginary"] / solved["sxx"] == pytest.approx(4 / 3, rel=1e-4)
    assert "coarse-frequencies" not in ran.codes


@pytest.mark.parametrize("key", ["dwells", "sweeps", "random"])
def test_solved_frequencies_that_miss_a_resonance(fatigue, key):
    few = ("--step", 1, "--step", 8, "--step", 19, "--step", 25)
    fatigue("stress", SINE, *few, "-o", "few.h5")
    event = {"dwells": DWELL, "sweeps": SWEEP, "random": {"hours": 1, "psd": flat_psd(132, 162)}}
    spectrum = duty(**{key: [event[key] | HARMONIC]})
    ran, true = (fatigue("damage", export, "-s", spectrum) for export in ("few.h5", SINE))
    assert ran.codes == ["coarse-frequencies"]
    assert ran.json["max_damage"] < true.json["max_damage"] / 3


def test_loads_beyond_the_solved_band(fatigue):
    ran = fatigue("damage", SINE, "-s", duty(random=[at_random(**HARMONIC)]))
    assert ran.codes == ["unsolved-band"]
    wide = SWEEP | HARMONIC | {"frequencies": [20, 162]}
    assert fatigue("damage", SINE, "-s", duty(sweeps=[wide])).refused("20 Hz", "132 to 162")


def test_two_harmonic_loads_add_by_their_coherence(fatigue):
    shutil.copy(SINE, "other.frd")
    loads = {"a": HARMONIC | {"channel": "base"}, "b": HARMONIC | {"channel": "base"}}
    loads["b"]["file"], rms = "other.frd", []
    for cross in ({"coherence": 0}, {"coherence": 1}, {"coherence": 1, "phase": 120}):
        crosses = [{"between": ["a", "b"]} | cross]
        content = {"psd": flat_psd(132, 162), "duration": 1, "loads": loads}
        file = duty(**content, cross_spectra=crosses)
        rms.append(fatigue("spectral", SINE, "-s", file).json["rms"])
    assert np.array(rms) / rms[2] == pytest.approx([2**0.5, 2, 1])


def test_spectral_and_damage_agree_and_need_no_typed_mode(fatigue):
    frequencies, factors = printed_modes()
    typed = [
        {"step": k + 1, "frequency": float(hertz), "damping": 0.02, "forces": {"base": float(f)}}
        for k, (hertz, f) in enumerate(zip(frequencies, GRAVITY * factors, strict=True))
    ]
    common = {"psd": flat_psd(), "duration": 36000}
    runs = [
        fatigue("spectral", MODES, "-s", duty(**common, loads={"base": {}}, modes=typed)),
        fatigue("spectral", MODES, "-s", duty(**common, **ON_THE_BASE), "-o", "map.html"),
        fatigue("damage", MODES, "-s", duty(random=[at_random(**ON_THE_BASE)])),
    ]
    assert [ran.json["max_damage"] for ran in runs] == pytest.approx(
        [runs[0].json["max_damage"]] * 3, rel=1e-5
    )
    assert [ran.codes for ran in runs] == [[], [], []]
    assert "146.561" in Path("map.html").read_text()


@pytest.mark.parametrize("unit", ["g^2/Hz", None])
@pytest.mark.parametrize(("slip", "is_wrong"), [(1.001, False), (0.1, True), (-1, True)])
def test_a_slip_in_a_typed_force(fatigue, unit, slip, is_wrong):
    forces = np.round(GRAVITY * printed_modes()[1], 3) * [slip, *[1] * 7]
    modes = [{"step": k + 1, "forces": float(force)} for k, force in enumerate(forces)]
    file = duty(psd=flat_psd(unit=unit), duration=1, damping=0.02, modes=modes)
    ran = fatigue("spectral", MODES, "-s", file)
    assert ("modal-force" in ran.codes) == is_wrong
    assert ("mode of step 1 is given" in ran.err) == is_wrong


@pytest.mark.parametrize("unit", ["N^2/Hz", None])
def test_the_forces_of_a_point_load_are_not_taken_for_a_slip(fatigue, unit):
    modes = [{"step": k, "forces": force} for k, force in ((1, 420), (3, -390), (5, 370))]
    file = duty(psd=flat_psd(level=1e-3, unit=unit), duration=1, damping=0.02, modes=modes)
    assert "modal-force" not in fatigue("spectral", MODES, "-s", file).codes


@pytest.mark.parametrize(
    ("keys", "codes"),
    [
        ({}, set()),
        ({"modes": [{"step": 1}]}, {"missing-modes"}),
        ({"modes": [{"step": 2}, {"step": 5}]}, {"missing-mass"}),
        ({"base": [0, 1, 1]}, set()),
        ({"base": "x"}, {"missing-mass"}),
    ],
)
def test_modes_that_are_too_few(fatigue, keys, codes):
    ran = fatigue("damage", MODES, "-s", duty(random=[at_random(**ON_THE_BASE | keys)]))
    assert {code for code in ran.codes if code.startswith("missing")} == codes


def test_missing_mass_matters_away_from_resonance(fatigue):
    for frequency, is_missed in ((20, True), (FIRST_MODE, False)):
        dwell = DWELL | ON_THE_BASE | {"frequency": frequency, "modes": [{"step": 1}]}
        assert (
            "missing-mass" in fatigue("damage", MODES, "-s", duty(dwells=[dwell])).codes
        ) == is_missed


def test_an_acceleration_has_a_unit(fatigue):
    def damage(header, level, **keys):
        event = ON_THE_BASE | {"psd": flat_psd(level=level, unit=header), "hours": 1} | keys
        return fatigue("damage", MODES, "-s", duty(random=[event]))

    in_g = damage("g^2/Hz", 0.5).json["max_damage"]
    in_si = 0.5 * 9.80665**2
    for ran in (
        damage("(m/s^2)^2/Hz", in_si),
        damage(None, in_si, unit="m/s2"),
        damage("g^2/Hz", 0.5, unit="in/s²"),
    ):
        assert ran.json["max_damage"] == pytest.approx(in_g)
    assert damage(None, 0.5).refused("line", "has no unit", "m/s2")
    assert damage("N^2/Hz", 0.5).refused("is in N")


def test_the_modes_are_in_the_units_of_the_export(fatigue):
    spectrum = duty(dwells=[DWELL | ON_THE_BASE])
    in_mm = fatigue("damage", MODES, "-s", spectrum).json["max_damage"]
    in_m = fatigue("damage", MODES, "-s", spectrum, "--length-unit", "m").json["max_damage"]
    assert in_m == pytest.approx(in_mm / 1000**5)
    assert "modal-units" in fatigue("damage", MODES, "-s", spectrum, "--stress-unit", "psi").codes


def as_ansys_prints(frequencies, factors):
    rows = [
        f"{k:6d}  {hertz:10.6g}  {1 / hertz:12.5E}  {factor:12.5E}  0.5  0.1E-04  0.5  0.11"
        for k, (hertz, factor) in enumerate(zip(frequencies, factors, strict=True), 1)
    ]
    title = "          ***** PARTICIPATION FACTOR CALCULATION *****  Z  DIRECTION\n  CUMULATIVE\n"
    return title + "  MODE   FREQUENCY   PERIOD   PARTIC.FACTOR\n" + "\n".join(rows) + "\n ----\n"


def as_abaqus_prints(frequencies, factors):
    def table(title, rows):
        lines = [f"{k:8d}  " + "  ".join(f"{v:.5E}" for v in row) for k, row in enumerate(rows, 1)]
        return f"\r\n\r\n      {title}   \r\n\r\n MODE NO    X-COMPONENT\r\n\r\n" + "\r\n".join(
            lines
        )

    return "".join(
        [
            "      TOTAL MASS OF MODEL\r\n\r\n         2.1400000E-05\r\n",
            table("E I G E N V A L U E    O U T P U T", [(1, 1, f, 1, 0) for f in frequencies]),
            table(
                "P A R T I C I P A T I O N   F A C T O R S", [(0, 0, f, 0, 0, 0) for f in factors]
            ),
            table("E F F E C T I V E   M A S S", [(0, 0, f * f, 0, 0, 0) for f in factors]),
        ]
    )


def as_a_table(frequencies, factors):
    return "mode,z\n" + "".join(f"{k},{factor}\n" for k, factor in enumerate(factors, 1))


@pytest.mark.parametrize(
    ("name", "printed", "mass"),
    [
        ("solve.out", as_ansys_prints, "88%"),
        ("job.dat", as_abaqus_prints, "90%"),
        ("t.csv", as_a_table, ""),
    ],
)
def test_factors_as_other_solvers_print_them(fatigue, name, printed, mass):
    dwell = DWELL | ON_THE_BASE
    expected = fatigue("damage", MODES, "-s", duty(dwells=[dwell])).json["max_damage"]
    dwell["participation"] = text(name, printed(*printed_modes()))
    ran = fatigue("damage", MODES, "-s", duty(dwells=[dwell])).json
    assert ran["max_damage"] == pytest.approx(expected, rel=1e-4)
    assert any(f"hold {mass}" in note for note in ran["notes"]) == bool(mass)
    if name != "job.dat":
        assert fatigue("damage", MODES, "-s", duty(dwells=[dwell | {"base": "y"}])).refused(
            "along y"
        )


def test_factors_of_another_run_or_of_none_are_refused(fatigue):
    shutil.copy(MODES, "arm.frd")
    spectrum = duty(dwells=[DWELL | ON_THE_BASE])
    assert fatigue("damage", "arm.frd", "-s", spectrum).refused("no .dat beside", "participation")
    text("arm.dat", MODES.with_suffix(".dat").read_text().replace("0.1465614E+03", "0.1565614E+03"))
    assert fatigue("damage", "arm.frd", "-s", spectrum).refused("arm.dat", "156.561", "146.561")


@pytest.mark.parametrize(
    ("export", "keys", "words"),
    [
        (STOP, {}, ["hold no modes"]),
        (MODES, {"base": "up"}, ["base is no direction"]),
        (MODES, {"base": [0, 0, 0]}, ["base is no direction"]),
        (MODES, {"damping": 2}, ["damping is 2", "0.02"]),
        (MODES, {"damping": "2%"}, ["damping is 2%", "0.02"]),
        (MODES, {"damping": None}, ['"damping" is missing']),
        (MODES, {"unit": None}, ["has no unit"]),
        (MODES, {"unit": "N"}, ["no unit of acceleration"]),
        (MODES, {"load": 3}, ["solved for no load"]),
        (MODES, {"harmonic": True}, ["base and harmonic"]),
        (MODES, {"base": None}, ["must drive"]),
        (MODES, {"base": None, "harmonic": True}, ["damping is for modes"]),
        (MODES, {"base": None, "damping": None, "harmonic": True}, ["no harmonic steps"]),
        (MODES, {"rate": 1}, ["no rate of a sweep", "octave/min"]),
        (MODES, {"rate": "0 Hz/s"}, ["no rate of a sweep"]),
        (MODES, {"frequencies": [20, 80, 20]}, ["count: 2"]),
        (MODES, {"amplitude": [1, 2, 3]}, ["3 amplitudes"]),
        (MODES, {"solver_step": 4}, ["solver's step 4"]),
        (MODES, {"modes": [{"step": 9}]}, ["step 9"]),
        (MODES, {"steady": "weight"}, ['"weight"', "not defined"]),
        (SINE, {"modes": [{"step": 1, "forces": 2}], "base": None}, ["harmonic: true"]),
    ],
)
def test_refusals(fatigue, export, keys, words):
    sweep = {key: value for key, value in (SWEEP | ON_THE_BASE | keys).items() if value is not None}
    assert fatigue("damage", export, "-s", duty(sweeps=[sweep])).refused("duty.yaml, line", *words)


def test_each_command_says_where_the_others_file_goes(fatigue):
    spectrum = duty(random=[at_random(**ON_THE_BASE)])
    assert fatigue("spectral", MODES, "-s", spectrum).refused("fatigue damage")
    assert fatigue("plane", MODES, "-s", spectrum).refused("cannot judge a random load")
    assert fatigue("damage", MODES, "-s", duty(psd="psd.csv")).refused("fatigue spectral")


def whole(**keys):
    """Every kind of vibration, beside cycles of the arm's states under contact."""
    return {
        "load_cases": {"pull": {"solver_step": 1}, "push": {"solver_step": 2}},
        "cycles": [{"between": ["pull", "push"], "count": 1e5}],
        "dwells": [DWELL | ON_THE_BASE],
        "sweeps": [SWEEP | ON_THE_BASE | {"count": 200, "steady": "push"}],
        "random": [at_random(**ON_THE_BASE)],
    } | keys


@pytest.mark.parametrize(
    "options",
    [(), ("--method", "invariant", "--mean-stress", "goodman"), ("--kf", 1.2, "--surface")],
)
def test_one_sum_is_that_of_its_events_at_every_point(fatigue, columns, options):
    keys, alone = whole(), []
    for key in ("cycles", "dwells", "sweeps", "random"):
        spectrum = duty(load_cases=keys["load_cases"], **{key: keys[key]})
        fatigue("damage", STOP, MODES, "-s", spectrum, "-o", "alone.csv", *options)
        alone.append(columns("alone.csv")["damage"])
    ran = fatigue("damage", STOP, MODES, "-s", duty(**keys), "-o", "all.csv", *options)
    summed, row = columns("all.csv"), int(np.sum(alone, axis=0).argmax())
    np.testing.assert_allclose(summed["damage"], np.sum(alone, axis=0), rtol=1e-6)
    assert [event["kind"] for event in ran.json["events"]] == ["cycle", "dwell", "sweep", "random"]
    shares = [event["damage"] for event in ran.json["events"]]
    assert shares == pytest.approx([damage[row] for damage in alone], rel=1e-3)
    assert summed["governing_cycle"][row] == 1 + np.argmax(shares)
    assert ran.codes == []


def test_the_whole_duty_has_a_load_factor_a_cross_check_and_a_page(fatigue):
    spectrum = duty(**whole())
    ran = fatigue("damage", STOP, MODES, "-s", spectrum, "-o", "all.h5").json
    at_the_limit = fatigue("damage", STOP, MODES, "-s", spectrum, "--kf", ran["min_load_factor"])
    assert at_the_limit.json["max_damage"] == pytest.approx(1, rel=1e-4)
    invariant = fatigue("damage", STOP, MODES, "-s", spectrum, "--method", "invariant").json
    assert ran["cross_check"]["max_damage"] == pytest.approx(invariant["max_damage"])
    fatigue("report", "all.h5", "-o", "all.md")
    page = Path("all.md").read_text()
    assert [
        word for word in ("Random loads at", "the lines that do", "146.561") if word not in page
    ] == []


def test_a_spectrum_with_vibration_reads_back(fatigue):
    expected = fatigue("damage", STOP, MODES, "-s", duty(**whole())).json["max_damage"]
    Path("other").mkdir()
    text("other/again.json", fatigue("loads", "duty.yaml").out)
    assert fatigue("damage", STOP, MODES, "-s", "other/again.json").json["max_damage"] == expected
    for form in ("table", "csv"):
        assert "octave/min" in fatigue("loads", "duty.yaml", "--format", form).out


def test_vibration_at_a_distance_and_in_a_region(fatigue):
    keys = whole(material=STEEL | {"critical_distance": 0.3})
    plain = fatigue("damage", STOP, MODES, "-s", duty(**keys)).json["max_damage"]
    deeper = fatigue("damage", STOP, MODES, "-s", "duty.yaml", "--distance", "point").json
    assert 0.3 * plain < deeper["max_damage"] < 0.9 * plain
    keys["regions"] = [{"name": "neck", "where": "box:20,40,-20,20,-1,4", "kf": 1.1}]
    in_a_region = fatigue("damage", STOP, MODES, "-s", duty(**keys)).json
    assert in_a_region["max_damage"] == pytest.approx(plain * 1.1**5)


def test_a_sweep_of_shear_is_caught_by_the_cross_check(fatigue):
    export = plain_hdf5(np.array([[[0, 0, 0, 1.0, 0, 0]] * 20]))
    sweep = {
        "case": "twist",
        "frequencies": [10, 20],
        "amplitude": 150,
        "rate": "1 Hz/s",
        "count": 1e4,
    }
    ran = fatigue(
        "damage", export, "-s", duty(load_cases={"twist": {"step": 1}}, sweeps=[sweep])
    ).json
    assert ran["max_damage"] == pytest.approx(1.5e6 * per_cycle(150))
    assert ran["cross_check"]["max_damage"] == pytest.approx(1.5e6 * per_cycle(150 * 3**0.5))
    assert ran["failed_by"] == ["cross-check"]


def test_vibration_of_a_weld_is_on_the_curve_of_its_code(fatigue):
    """Above the knee, N = 2e6 (71/range)^3."""
    export, cases = plain_hdf5(uniaxial([2.0])), {"unit": {"step": 1, "load": 2}}
    sweep = {
        "case": "unit",
        "frequencies": [10, 20],
        "amplitude": 60,
        "rate": "1 Hz/s",
        "count": 500,
    }
    random = {"case": "unit", "psd": flat_psd(99.9, 100.1, 40**2 / 0.2, None), "seconds": 1000}
    content = {"material": weld(), "load_cases": cases, "sweeps": [sweep], "random": [random]}
    ran = fatigue("damage", export, "-s", saved("weld.yaml", content), "-o", "weld.html").json
    swept, shaken = (event["damage"] for event in ran["events"])
    assert swept == pytest.approx(75_000 / 2e6 * (120 / 71) ** 3, rel=1e-3)
    assert shaken == pytest.approx(1e5 / 2e6 * (80 * 2**0.5 / 71) ** 3 * gamma(2.5), rel=0.01)
    assert ran["welds"][0]["usage"] == pytest.approx(swept + shaken)


@pytest.mark.parametrize("key", ["dwells", "sweeps", "random"])
def test_vibration_that_breaks_the_part_or_meets_no_number(fatigue, key):
    events = {"dwells": DWELL | {"unit": "N"}, "sweeps": SWEEP, "random": at_random()}
    event = {name: value for name, value in events[key].items() if name != "unit"}
    spectrum = duty(**{key: [event | {"step": 1, "count": 1e-9}]})
    ran = fatigue("damage", plain_hdf5(uniaxial([1, 120])), "-s", spectrum).json
    assert (ran["failed_by"], ran["static_failures"]) == (["damage", "static"], 1)
    assert fatigue("damage", plain_hdf5(uniaxial([1, np.nan])), "-s", spectrum).refused("NaN")


def test_a_cluster_gives_the_same_sum(fatigue, cluster):
    words = "damage", STOP, MODES, "-s", duty(**whole())
    assert (
        fatigue(*words, "--scheduler", cluster[0]).json["events"] == fatigue(*words).json["events"]
    )


def solved(name):
    return third_party(name, "faults/duty")


def test_the_solved_bracket_has_its_right_values(fatigue):
    on_y = {"base": "y", "damping": 0.02, "unit": "g"}
    random = on_y | {"psd": str(solved("base-psd.csv")), "hours": 360}
    ran = fatigue("damage", solved("modes.frd"), "-s", duty(random=[random]), "--explain", 153)
    stress = ran.json["explain"]["counted_events"][0]["random"]
    assert (stress["rms"], stress["damage_per_second"]) == pytest.approx((38.21, 4.967e-7), 2e-4)
    assert ran.codes == []

    dwell = HARMONIC | {"frequency": 83.503, "amplitude": 3, "hours": 1}
    ran = fatigue("damage", solved("sine.frd"), "-s", duty(dwells=[dwell])).json
    assert (ran["critical_point"], ran["max_damage"]) == pytest.approx((312, 0.1433), 1e-3)

    sweep = {"frequencies": [40, 160], "amplitude": 3, "rate": "1 octave/min"}
    ran = fatigue("damage", solved("modes.frd"), "-s", duty(sweeps=[sweep | on_y]))
    assert ran.json["max_damage"] == pytest.approx(9.12e-5, rel=1e-3)
    ran = fatigue("damage", solved("sine.frd"), "-s", duty(sweeps=[sweep | HARMONIC]))
    assert ran.json["max_damage"] == pytest.approx(1.11e-4, rel=5e-3)
    assert "coarse-frequencies" in ran.codes

    cases = {"pull": {"solver_step": 1, "load": 40}, "push": {"solver_step": 2, "load": 40}}
    channels = {"F": {"positive": "pull", "negative": "push"}}
    history = {"file": str(solved("tip-force.csv")), "channels": channels, "count": 1.6e6}
    spectrum = duty(load_cases=cases, histories=[history], random=[random])
    ran = fatigue("damage", solved("stop.frd"), solved("modes.frd"), "-s", spectrum).json
    assert (ran["critical_point"], ran["verdict"]) == (319, "fail")
    assert [event["damage"] for event in ran["events"]] == pytest.approx([0.6429, 0.638], 1e-3)
