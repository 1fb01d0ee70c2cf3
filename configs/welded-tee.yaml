# yaml-language-server: $schema=spectrum.schema.json
#
#   fatigue damage sample_data/tee.frd -s configs/welded-tee.yaml --exclude box:,-90,,,, -o tee.html
#
# The clamp at x = -100 is left out. The loads are invented.
name: Welded tee
material:
  name: S355 plate
  yield_strength: 355
  ultimate_strength: 490
  curve: {type: weld, code: en1993, detail: 160, partial_factor: 1.15}

regions:
  - name: Toes
    where: ["box:-12,-12,,,0,0", "box:12,12,,,0,0"]
    toe: {thickness: 10, plate: "box:,,,,,0", rule: a-linear}
    material:
      name: S355 fillet weld
      yield_strength: 355
      ultimate_strength: 490
      curve: {type: weld, code: en1993, detail: 100, partial_factor: 1.15}

load_cases:
  pull: {step: 1, load: 10000}
  press: {step: 2, load: 100}
  working: {combine: {pull: 20000, press: 150}}
  reversed: {combine: {pull: -8000}}
  lifting: {combine: {pull: 30000, press: 250}}

cycles:
  - {name: Work, between: [working, reversed], count: 5e5}
  - {name: Lift, between: [lifting, zero], count: 5e4}
