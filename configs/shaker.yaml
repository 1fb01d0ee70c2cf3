# yaml-language-server: $schema=spectrum.schema.json
#
# A shaker test of the sample arm, from its modes. All levels are illustrative.
#   fatigue damage sample_data/arm-modes.frd -s configs/shaker.yaml -o shaker.h5 -o shaker.html
name: Shaker test of the arm
material: 7075-t6.yaml
dwells:
  - {name: Resonance dwell, base: z, damping: 0.02, mode: 1, amplitude: 12, unit: g, hours: 2}
sweeps:
  - name: Sine sweep
    base: z
    damping: 0.02
    frequencies: [20, 60, 2000]
    amplitude: [2, 18, 18]
    unit: g
    rate: 1 octave/min
    count: 20
random:
  - {name: Random, base: z, damping: 0.02, psd: shaker-psd.csv, interpolation: log-log, hours: 8}
