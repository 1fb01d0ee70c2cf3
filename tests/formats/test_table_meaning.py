"""What a table's labels, titles, footers and error values mean."""

from pathlib import Path

import numpy as np
import openpyxl
import pytest

from fatigue_cli.formats.tables.labels import label_of
from fatigue_cli.model.errors import InputError
from tests.formats.test_table import numbers_of, table_of
from tests.samples import plain_hdf5, spectrum, text, uniaxial

KSI = 6.894757
STRESSES, CYCLES = [58, 58, 52, 52, 46, 46], np.array([7900, 12600, 1e5, 158e3, 158e4, 1e6])


@pytest.mark.parametrize(
    ("typed", "name", "unit"),
    [
        ("Stress amplitude ksi", "Stress amplitude", "ksi"),
        ("Fz_kN", "Fz", "kN"),
        ("S11 / MPa", "S11", "MPa"),
        ("Stress in MPa", "Stress", "MPa"),
        ("Stress (in ksi)", "Stress", "ksi"),
        ("Stress, N/mm²", "Stress", "N/mm²"),
        ("stress_N_mm2", "stress", "N/mm2"),
        ("Stress N mm-2", "Stress", "N/mm2"),
        ("sigma_m_MPa", "sigma_m", "MPa"),
        ("StressMPa", "Stress", "MPa"),
        ("Fz_kN_filtered", "Fz filtered", "kN"),
        ("Fz [kN] (left)", "Fz (left)", "kN"),
        ("[kN] Fz", "Fz", "kN"),
        ("Fz {kN}", "Fz", "kN"),
        ("Force in lbf", "Force", "lbf"),
        ("Torque in lbf", "Torque", "in lbf"),
        ("Mx_kN_m", "Mx", "kN m"),
        ("PSD_ksi2_Hz", "PSD", "ksi2/Hz"),
        ("PSD (ksi)^2/Hz", "PSD", "(ksi)^2/Hz"),
        ("Stress 1000 psi", "Stress", "ksi"),
        ("Stress x100 MPa", "Stress", "x100 MPa"),
        ("Load / kNN", "Load", "kNN"),
        ("time_ms", "time", "ms"),
        ("x_m", "x", "m"),
        ("exx µε", "exx", "microstrain"),
        ("Drag N", "Drag", "N"),
        ("kN", "kN", "kN"),
        *((same, same, None) for same in ("sigma_m", "S_min", "F_in", "log N", "torsion bar")),
        *((same, same, None) for same in ("Smin/Smax", "Fz_LB", "Axial strain", "gauge_PA2")),
    ],
)
def test_a_unit_is_found_in_a_label_and_a_word_is_not_taken_for_one(typed, name, unit):
    assert label_of(typed)[:2] == (name, unit)


@pytest.mark.parametrize(
    "above",
    [
        "step,sxx\n-,ksi",
        "step,sxx\n,ksi",
        "step,sxx [ksi]\n-,-",
        "step,sxx\n----,---\nno.,ksi\n====,===",
        "step,sxx\n\nUnit,ksi",
        "step,sxx\n# -,ksi",
        "# step,sxx\n# -,ksi",
        "-,ksi\nstep,sxx",
        "step,sxx\n-,ksi\nAvg,Smp",
        ",Stress [ksi]\nstep,sxx",
        "All stresses in ksi\nstep,sxx",
        "# Units: in, lbf, ksi\nstep,sxx",
        "Load cell of 50 kN, yield 480 MPa\nstep,sxx_ksi",
        "step,sxx [kip/in^2]",
    ],
)
def test_a_unit_is_used_wherever_it_is_written(fatigue, above):
    steps = fatigue("stress", text("t.csv", f"{above}\n1,10\n2,20.5\n")).json["steps"]
    assert [step["max_mises"] for step in steps] == pytest.approx([10 * KSI, 20.5 * KSI])


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("step,sxx [ksi]\n-,MPa\n1,10\n", ["line 2", "MPa"]),
        ("step,sxx\n-,furlong\n1,10\n", ["furlong"]),
        ("step,sxx_kN\n1,10.5\n", ["kN"]),
        ("step,sxx\nksi,-\n1,10\n", ["line 2", "cannot be in ksi"]),
        ("Stress in ksi, loads in MPa\nstep,sxx\n1,10.5\n", ["several"]),
        ("step,sxx\n1,10.5\n#REF!,5\n3,4\n", ["line 3", "#REF!"]),
        ("case,sxx\na,10.5\n#BEZUG!,5\nc,4\n", ["line 3", "#BEZUG!"]),
    ],
)
def test_a_unit_or_a_name_that_cannot_be_used_is_refused(fatigue, content, words):
    assert fatigue("stress", text("t.csv", content)).refused(*words)


def test_a_footnote_gives_the_unit_and_a_quantity_in_a_title_does_not(fatigue):
    noted = fatigue("stress", text("t.csv", "step,sxx\n1,10.5\n\nAll values in ksi.\n")).json
    assert noted["steps"][0]["max_mises"] == pytest.approx(10.5 * KSI)
    plain = fatigue("stress", text("t.csv", "Yield 70 ksi, by Kip\nstep,sxx\n1,10.5\n")).json
    assert plain["steps"][0]["max_mises"] == 10.5


@pytest.mark.parametrize(
    ("label", "factor"),
    [("Fz_kN", 1e3), ("Fz (left)", 1), ("Fz [g]", 1), ("Fz [kp]", 9.80665)]
    + [(f"Fz {unit}", None) for unit in ("[kNN]", "[t]", "[mN]", "(tonnes)", "[furlong]")],
)
def test_a_history_converts_its_unit_or_refuses_it(fatigue, label, factor):
    history = {"file": text("s.csv", f"{label}\n-1\n1\n"), "channels": {"Fz": "a"}, "count": 1}
    loads = spectrum(
        load_cases={"a": {"step": 1, "load": factor or 1}}, cycles=[], histories=[history]
    )
    ran = fatigue("damage", plain_hdf5(uniaxial([100])), "-s", loads)
    if factor is None:
        assert ran.refused("cannot be converted", "unit:")
    else:
        assert ran.json["hot_spots"][0]["peak_stress"] == pytest.approx(100)


@pytest.mark.parametrize(
    ("header", "lives"),
    [
        *((f"Amplitude,N,{r}", CYCLES) for r in ("R-ratio", "R value", "Load ratio", "Smin/Smax")),
        *((f"Amplitude,{n},R", np.log10(CYCLES)) for n in ("log N", "log10(Nf)", "lgN", "N (log)")),
        ("Amplitude,ln(cycles),R", np.log(CYCLES)),
        *((f"Amplitude,{n},R", 2 * CYCLES) for n in ("2Nf", "Reversals to failure")),
        *((f"Amplitude,{n},R", CYCLES / 1e3) for n in ("kcycles", "N x1000", "Cycles [10^3]")),
        ("Amplitude,Life (million cycles),R", CYCLES / 1e6),
        ("Alloy 7075, R = 0.1\nAmplitude,Cycles,Specimen", CYCLES),
    ],
)
def test_the_usual_names_of_lives_and_ratios_are_understood(fatigue, header, lives):
    rows = "".join(f"{stress},{n:.10g},0.1\n" for stress, n in zip(STRESSES, lives, strict=True))
    ran = fatigue("material", "fit", text("t.csv", f"{header}\n{rows}"))
    curve = ran.json["material"]["curve"]
    assert curve["slope"] == pytest.approx(-np.polyfit(np.log(STRESSES), np.log(CYCLES), 1)[0])
    assert (curve["cycles"], curve["ratio"]) == (pytest.approx(np.exp(np.log(CYCLES).mean())), 0.1)
    assert "unused-column" not in ran.codes


def test_a_column_of_numbers_that_is_not_used_is_named(fatigue):
    rows = "".join(f"{stress},{n},2.5\n" for stress, n in zip(STRESSES, CYCLES, strict=True))
    fitted = fatigue("material", "fit", text("t.csv", f"Amplitude,N,Kt\n{rows}"))
    assert "unused-column" in fitted.codes
    assert "not used: Kt" in fitted.err
    counted = fatigue("loads", "--rainflow", "t.csv", "--channel", "N")
    assert (counted.codes, counted.json["notes"][0][-15:]) == ([], " Amplitude, Kt.")


@pytest.mark.parametrize(
    "error",
    ["####", "##", "#WERT!", "#NV", "#N/D", "#¡VALOR!", "#ЗНАЧ!", "#HIÁNYZIK", "#名前?", "Err:502"],
)
@pytest.mark.parametrize(
    "form", ["a\n1\n{}\n2\n", "a\n1\n2.5\n{}\n", "a,b\n1,2.5\n{},3\n4,5\n", "a b\n1 2\n{} 3\n"]
)
def test_an_error_value_is_refused_with_its_cell(form, error):
    with pytest.raises(InputError, match=rf"line [34]\b.*{error.replace('?', '')}"):
        numbers_of(form.format(error))


@pytest.mark.parametrize(
    "comment", ["# 5", "## Part 2", "#3.5", "#note", "#END", "########\n# Second run\n########"]
)
def test_a_real_comment_is_passed_over(comment):
    assert numbers_of(f"{comment}\na\n1\n{comment}\n2.5\n{comment}\n") == [[1, 2.5]]


def test_a_workbook_names_the_cell_of_an_error_and_of_a_formula_with_no_value():
    for value, words in (("#DIV/0!", "cell B3.*#DIV/0!"), ("=B2*2", "cell B3.*no saved value")):
        book = openpyxl.Workbook()
        for row in ([None, "Fz"], [None, 1], [None, value], [None, 2]):
            book.active.append(row)
        book.save("t.xlsx")
        with pytest.raises(InputError, match=words):
            table_of(None, "t.xlsx").numbers(0)


@pytest.mark.parametrize(
    ("last", "is_footer"),
    [
        *((row, True) for row in ("Total,7", "Summe:,99", "Max,5", ",7", "Checked by JS")),
        *((row, False) for row in ("max,9", "peak,-8", "P4,7", "hard landing,7")),
    ],
)
def test_a_footer_is_left_out_and_named_but_a_peak_is_kept(fatigue, last, is_footer):
    ran = fatigue("loads", "--rainflow", text("t.csv", f"case,Fz\nP1,-2\nP2,5\nP3,4\n{last}\n"))
    assert ran.json["samples"] == (3 if is_footer else 4)
    assert (
        ran.json["notes"]
        == [f'Left out as totals or notes below the data: t.csv, line 5 ("{last}").'] * is_footer
    )


def test_rows_that_only_look_like_a_footer_are_data_or_are_refused(fatigue):
    steps = fatigue("stress", text("t.csv", "case,sxx\nlow,1\nhigh,9.5\nmean,4\ntotal,20\n")).json
    assert len(steps["steps"]) == 4
    Path("l.csv").write_text("case,a\nlow,1\nhigh,2\nTotal,3\n")
    Path("c.csv").write_text("from,to,count\nlow,high,5\nlow,a,5\nTotal,low,10\n")
    loads = spectrum(
        load_cases={"a": {"step": 1}}, cycles=[], load_table="l.csv", cycle_table="c.csv"
    )
    assert len(fatigue("loads", loads).json["cycles"]) == 3
    for last in ("hard landing,low,", "low,high,many"):
        Path("c.csv").write_text(f"from,to,count\nlow,high,5\nlow,a,5\n{last}\n")
        assert fatigue("loads", loads).refused("line 4")
    for content in (
        "a\n1\n2.5\nOVER\n",
        "a\n1\n2.5\nout of range\n",
        "t,a\n0,1\n1,2\n2,3\n3,1.5\n4,no signal\n",
    ):
        assert fatigue("loads", "--rainflow", text("t.csv", content)).refused("not a number")
    subtotal = text("t.csv", "case,Fz\nP1,1\nP2,2\nSubtotal,3\nP3,-1\n")
    assert fatigue("loads", "--rainflow", subtotal).refused("line 4", "sum up")


def test_a_time_alone_is_not_counted_and_a_column_of_no_numbers_names_its_cell(fatigue):
    alone = text("t.csv", "time [s]\n0\n0.1\n0.2\n")
    assert fatigue("loads", "--rainflow", alone).refused("no channel beside its time")
    bracketed = text("t.csv", "time,Fz\n0,(2)\n1,(1)\n2,(3)\n")
    assert fatigue("loads", "--rainflow", bracketed).refused('line 2, column "Fz"')
