# yaml-language-server: $schema=spectrum.schema.json
#
# A shaft that turns under a fixed bending moment, and carries a steady torque. All values are
# illustrative.
#   fatigue damage sample_data/shaft.frd -s configs/shaft.yaml
name: Drive shaft
material:
  name: Shaft steel
  yield_strength: 650
  ultimate_strength: 900
  curve: {type: basquin, measure: amplitude, stress: 300, cycles: 1.0e6, slope: 9}
load_cases:                         # each was solved for 100 N m
  bend_y: {step: 1, load: 100, unit: N m}
  bend_z: {step: 2, load: 100, unit: N m}
  twist: {step: 3, load: 100, unit: N m}
  cruise_torque: {combine: {twist: 250}}
  full_torque: {combine: {twist: 400}}
rotations:
  - name: Cruise
    cosine: bend_y
    sine: bend_z
    amplitude: 110
    steady: cruise_torque
    rpm: 1500
    hours: 5000
  - {name: Full load, cosine: bend_y, sine: bend_z, amplitude: 220, steady: full_torque, count: 1.0e6}
