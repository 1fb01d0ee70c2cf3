import json
from pathlib import Path

import pytest

from tests.samples import NOSE_GEAR, text

TYPED = """\
material:
  name: Lega più dura
  yield_strength: 439
  ultimate_strength: 510
  curve: {type: basquin, measure: amplitude, stress: 124, cycles: 1e7, slope: 11.9}
life: {sub_blocks: 1000, blocks: 20, scatter_factor: 8}
load_cases:
  vertical: {step: 1, load: 1000}
  static: {combine: {vertical: 4035}}
  tow_aft: {combine: {static: 1, vertical: -3.2e2}}
  flight: zero
cycles:
  - {between: [static, flight], count: 1}
  - {between: [static, tow_aft], count: 2}
"""
BASQUIN = "type: basquin, measure: amplitude, stress: 124, cycles: 1e7, slope: 11.9"


def test_occurrences_are_count_times_life(fatigue):
    cycles = fatigue("loads", text("s.yaml", TYPED)).json["cycles"]
    assert [cycle["occurrences"] for cycle in cycles] == [160_000, 320_000]


def test_the_json_of_loads_reads_back_as_itself(fatigue):
    first = fatigue("loads", NOSE_GEAR).json
    first["name"] = "Carrello \N{AIRPLANE DEPARTURE}"
    assert fatigue("loads", text("s.json", json.dumps(first, indent="\t"))).json == first


@pytest.mark.parametrize(
    "saved",
    [
        TYPED.encode("utf-8-sig"),
        TYPED.encode("utf-16"),
        TYPED.encode("utf-16-le"),
        TYPED.encode("cp1252"),
        TYPED.replace("\n", "\r\n").encode(),
        TYPED.replace("\n", "\r").encode(),
        TYPED.replace("-3.2e2", "\N{MINUS SIGN}320").encode(),
        TYPED.replace("scatter_factor", "Scatter Factor").replace("basquin", "Basquin").encode(),
        TYPED.replace("- {between: [static, f", "- &one {between: [static, f")
        .replace("{between: [static, tow", "{<<: *one, between: [static, tow")
        .encode(),
    ],
)
def test_it_reads_the_same_however_it_was_saved(fatigue, saved):
    Path("other.yaml").write_bytes(saved)
    assert fatigue("loads", "other.yaml").json == fatigue("loads", text("s.yaml", TYPED)).json


@pytest.mark.parametrize("name", ["31", "7a", "010", "no", "1:2", "1e3", "null", "2026-01-01"])
def test_a_name_is_kept_as_typed(fatigue, name):
    listed = fatigue("loads", text("s.yaml", TYPED.replace("tow_aft", name))).json
    assert name in listed["load_cases"]
    assert listed["cycles"][1]["between"] == ["static", name]


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("[static, tow_aft]", "[static, tow_atf]", 14, ['cycle 2 uses load case "tow_atf"']),
        ("{vertical: 4035}", "{vertcal: 4035}", 9, ['Did you mean "vertical"?']),
        ("{vertical: 4035}", "{tow_aft: 1}", 10, ["loop: tow_aft -> static -> tow_aft"]),
        ("{vertical: 4035}", "{vertical: 4,035}", 9, ['"035" is empty']),
        ("scatter_factor", "scater_factor", 6, ['Did you mean "scatter_factor"?']),
        ("blocks: 20", "blocks: 20, Blocks: 2", 6, ["twice"]),
        ("blocks: 20", "blocks: 0", 6, ['"blocks" is 0', "above 0"]),
        ("blocks: 20", "blocks: ", 6, ["no value"]),
        ("blocks: 20", "blocks: 1e300", 13, ["occurs more than"]),
        ("flight: zero", "static: zero", 11, ["twice", "line 9"]),
        ("flight: zero", "flight: 0", 11, ["zero"]),
        ("load: 1000", "load: 0", 8, ["cannot be 0"]),
        ("step: 1,", "step: 0,", 8, ["at least 1"]),
        ("step: 1,", "step: 1.5,", 8, ["whole number"]),
        ("step: 1,", "", 8, ["solved or combined"]),
        ("count: 2", "count: -2", 14, ["at least 0"]),
        ("count: 2", "count: .nan", 14, ["a number"]),
        ("count: 2", "count: inf", 14, ["finite"]),
        ("count: 2", "count: yes", 14, ["a number"]),
        ("count: 2", "count: 2, occurrences: 5", 14, ["320000"]),
        (", count: 2", "", 14, ['"count" is missing']),
        ("[static, tow_aft]", "[static]", 14, ["exactly two"]),
        ("[static, tow_aft]", "[static, flight, flight]", 14, ["exactly two"]),
        ("  flight", "\tflight", 11, ["tabs"]),
        ("life:", "units: {stress: bar}\nlife:", 6, ['"bar"', "ksi"]),
        ("measure: amplitude, ", "", 5, ["amplitude or a range"]),
        ("slope: 11.9", "slope: -0.084", 5, ["k = -1/b"]),
        ("basquin", "wohler", 5, ["handbook, basquin"]),
        (BASQUIN, "type: handbook, a: 14, b: -5.8, exponent: 0.5", 5, ['"b" is -5.8']),
        (BASQUIN, "type: handbook, a: 9, b: 5, exponent: 1, stress_ratios: [0, -1]", 5, ["lowest"]),
        ("439", "539", 3, ["above ultimate_strength"]),
        ("510", "510e6", 4, ["unit: Pa"]),
        ("510", "510 MPa", 4, ["no unit"]),
    ],
)
def test_a_mistake_is_named_with_its_line(fatigue, old, new, line, words):
    assert old in TYPED
    ran = fatigue("loads", text("s.yaml", TYPED.replace(old, new)))
    assert ran.refused(f"s.yaml, line {line}:", *words)


def test_a_mistake_in_the_material_file_names_that_file(fatigue):
    Path("sub").mkdir()
    text("sub/m.yaml", "name: x\nyeild_strength: 5\n")
    ran = fatigue("loads", text("s.yaml", "material: sub\\m.yaml\n" + TYPED[TYPED.index("life") :]))
    assert ran.refused("m.yaml, line 2:", 'Did you mean "yield_strength"?')


ALIASES = "a0: &a0 [x]\n" + "".join(f"a{k + 1}: &a{k + 1} [{f'*a{k},' * 9}]\n" for k in range(12))
MERGES = "a0: &a0 {x: 1}\n" + "".join(
    f"a{k + 1}: &a{k + 1} {{<<: [{f'*a{k},' * 9}]}}\n" for k in range(40)
)


@pytest.mark.parametrize(
    ("content", "word"),
    [
        ("", "empty"),
        ("- 1", "mapping"),
        ("\x01\x02", "not YAML"),
        ("a: 1\n---\nb: 2", "single document"),
        ("a: " + "[" * 100_000, "nest"),
        ("b: " + "[" * 30 + "]" * 30, "nests more than 20"),
        ("a: &a [*a]", "expands"),
        (ALIASES, "expands"),
        (MERGES, "merge"),
        ("#" * 5_000_000, "too large"),
        ("a: !!python/object/apply:os.getcwd []", "unknown key"),
    ],
    ids=lambda value: value[:12],
)
def test_what_is_beyond_the_limits_is_refused(fatigue, content, word):
    assert fatigue("loads", text("s.yaml", content)).refused("s.yaml", word)


def test_an_unknown_code_page_is_warned_of(fatigue):
    Path("s.yaml").write_bytes(TYPED.replace("Lega più dura", "Сплав").encode("cp1251"))
    assert "Save it as UTF-8" in fatigue("loads", "s.yaml").json["warnings"][0]


def test_likely_slips_are_warned_of(fatigue):
    ran = fatigue("loads", text("s.yaml", TYPED.replace("[static, tow_aft]", "[static, static]")))
    unused, steady = ran.json["warnings"]
    assert "tow_aft" in unused
    assert "itself: 2" in steady
    assert ran.err.count("warning: ") == 2
