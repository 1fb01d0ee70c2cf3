# yaml-language-server: $schema=spectrum.schema.json
#
# The same arm, from the solver's own harmonic response to 1 g. All levels are illustrative.
#   fatigue damage sample_data/arm-sine.frd -s configs/shaker-harmonic.yaml
name: Sine tests of the arm
material: 7075-t6.yaml
dwells:
  - {harmonic: true, load: 1, unit: g, frequency: 146.56, amplitude: 12, hours: 2}
sweeps:
  - {harmonic: true, load: 1, unit: g, frequencies: [132, 162], amplitude: 18, rate: 0.1 Hz/s}
