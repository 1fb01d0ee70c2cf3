"""Rules that turn the tensors of two load cases into one cycle's Smax and Smin.

Each module has a function `reduce(cases, pairs, maximum, minimum)`. It fills two arrays (READINGS,
cycles, points), and does not care which case of a pair comes first. A second reading is that of
the opposite principal stress, or else repeats the first. `cases.tensors` is empty unless the module
sets `READS_TENSORS`. The registry holds module names, so that listing the rules loads no compiler.
"""

PAIR_RULES = {
    "envelope": "fatigue_cli.methods.pair_rules.envelope",
    "range": "fatigue_cli.methods.pair_rules.principal_range",
    "signed-mises": "fatigue_cli.methods.pair_rules.signed_mises",
    "tresca": "fatigue_cli.methods.pair_rules.tresca",
}
