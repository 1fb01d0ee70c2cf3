# Random loads on sample_data/fork.frd. All values are illustrative.
#   fatigue spectral sample_data/fork.frd -s configs/runway.yaml -o runway.html
name: Nose gear, rough runway
material: 7075-t6.yaml
units: {stress: MPa, length: mm}
duration: 6.0e5                     # s: 20 000 flights of half a minute
psd: runway-psd.csv
interpolation: log-log
loads:                              # each takes the column of its own name
  vertical: {step: 1, load: 1000, unit: N}
  drag: {step: 2, load: 1000, unit: N}
  side: {step: 3, load: 1000, unit: N}
cross_spectra:
  - {between: [vertical, drag], coherence: 0.5, phase: 20}
