# yaml-language-server: $schema=spectrum.schema.json
#
# The sample arm lands on a stop when it is pushed, so each sign has a load case of its own. The
# force is illustrative.
#   fatigue damage sample_data/arm-stop.frd -s configs/arm-stop.yaml -o manoeuvres.h5
name: Arm with a stop
material: 7075-t6.yaml
life: {sub_blocks: 20000}
load_cases:                         # the ends of the solver's two non-linear steps
  pull: {solver_step: 1, load: 30, unit: N}
  push: {solver_step: 2, load: 30, unit: N}
histories:
  - {name: Manoeuvres, file: arm-force.csv, channels: {F: {positive: pull, negative: push}}, count: 2000}
