# Files as version 1 wrote and read them. Never remake them: every release must open these.
material: material.yaml
units: {stress: MPa, length: mm}
life: {sub_blocks: 1000, blocks: 20, scatter_factor: 8}
load_cases:
  pull: {step: 1, load: 1000}
  push: {step: 2}
  static: {combine: {pull: 1000}}
  flight: zero
cycles:
  - {name: Reversal, between: [static, push], count: 2}
  - {between: [push, flight], count: 1}
