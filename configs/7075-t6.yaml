# yaml-language-server: $schema=material.schema.json
#
# The strengths are those of the tested lots, not design allowables.
name: 7075-T6 bar
source: >-
  MIL-HDBK-5J, figure 3.7.6.1.8(a): unnotched rod and bar. Taken from the transcription in
  bckasper3/KasperCalc, with which a second text agrees; not compared with the printed handbook.
unit: ksi
group: wrought-aluminium
yield_strength: 72
ultimate_strength: 82
curve:
  type: handbook      # log10 N = a - b log10(Seq - c), with Seq = Smax (1 - R)^exponent
  a: 18.22
  b: 7.77
  c: 10.15
  exponent: 0.62
  # The transcription has no tested range of R. Without stress_ratios, -1 to 0.1 is assumed.
