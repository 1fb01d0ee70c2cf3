# From the hot spot of a stored result to an inspection interval. The load is that result's spectrum.
# The sizes and the toughness are illustrative.
#   fatigue damage sample_data/fork.frd -s configs/nose-gear.yaml -o damage.h5
#   fatigue crack configs/crack-inspection.yaml damage.h5 -o crack.html --fail-above 1
name: Inspection of the fork's upper fillet
growth: {standard: 7075-T6-sheet, toughness: 29, units: {intensity: MPa*sqrt(m)}}
yield_strength: 496
crack: {initial: 0.25}
geometry: 0.73                      # a half-round surface crack
limit_stress: 300
inspection: {detectable: 1.5, factor: 2}
analysis: {required_repeats: 500}   # flights
