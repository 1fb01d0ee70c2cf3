# yaml-language-server: $schema=spectrum.schema.json
#
# Illustrative overloads that make the fillet of sample_data/fork.frd yield.
#   fatigue damage sample_data/fork.frd -s configs/hard-landings.yaml --plasticity neuber -o loops.html
#   fatigue plane sample_data/fork.frd -s configs/hard-landings.yaml --plasticity neuber --criterion all --surface -o criteria.html
#   fatigue damage sample_data/fork.frd -s configs/hard-landings.yaml --plasticity neuber --distance line -o depth.html
#   fatigue plane sample_data/fork.frd -s configs/hard-landings.yaml --method variance --distance susmel --distance-at hot-spots
#
# The fork's mesh is far too coarse for this critical distance, and the last two say so.
name: Nose gear, hard landings
material: notch-alloy.yaml
units: {stress: MPa, length: mm}
life: {blocks: 50, scatter_factor: 4}

load_cases:
  vertical: {step: 1, load: 1000}
  drag: {step: 2, load: 1000}
  side: {step: 3, load: 1000}
  flight: zero
  spin_up: {combine: {vertical: 11000, drag: 9000}}
  spring_back: {combine: {vertical: 11000, drag: -7000}}
  drift: {combine: {vertical: 7000, side: 2200}}
  static: {combine: {vertical: 4035}}
  tow_aft: {combine: {vertical: 4035, drag: 4500}}
  tow_forward: {combine: {vertical: 4035, drag: -4500}}

# One sequence, so that the towing feels the residual stress of the landing.
sequences:
  - name: Hard landing
    steps: [flight, spin_up, spring_back, drift, static, tow_aft, tow_forward, static]
    count: 1
