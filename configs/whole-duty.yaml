# yaml-language-server: $schema=spectrum.schema.json
#
# Manoeuvres and vibration of the sample arm, in one sum. A sub-block is one flight. All loads are
# illustrative.
#   fatigue damage sample_data/arm-stop.frd sample_data/arm-modes.frd -s configs/whole-duty.yaml
name: Whole duty of the arm
material: 7075-t6.yaml
life: {sub_blocks: 20000}
load_cases:                         # the ends of the solver's two non-linear steps
  pull: {solver_step: 1, load: 30, unit: N}
  push: {solver_step: 2, load: 30, unit: N}
histories:
  - {name: Manoeuvres, file: arm-force.csv, channels: {F: {positive: pull, negative: push}}, count: 2000}
random:
  - {name: Take-off, base: z, damping: 0.02, psd: shaker-psd.csv, interpolation: log-log, seconds: 180}
