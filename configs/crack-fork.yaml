# A crack at the hot spot that fatigue damage finds in the sample fork. The constants are
# illustrative.
#   fatigue crack configs/crack-fork.yaml
name: Crack in the upper fillet of the fork
growth:
  law: walker
  c: 1.5e-10
  m: 3.2
  walker_exponent: 0.6
  threshold: 2
  toughness: 29
  units: {rate: m/cycle, intensity: MPa*sqrt(m)}
  compression: ignored
yield_strength: 496
crack: {initial: 0.25}
geometry: 0.73                      # a half-round surface crack
load: {spectrum: nose-gear.yaml, exports: ../sample_data/fork.frd, point: 11086}
