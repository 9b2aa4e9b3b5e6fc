format: 1
extends: iss-docking
name: iss-docking-rbar
description: The manual phase, from 1,000 ft below the ISS by the pitch maneuver and V-bar to contact

duration: 130 min
times: {Ti: null}
base_time: START

orbiter:
  loop: null
  relative:           # Axes: +X ahead, +Y right, +Z down
    position: -40, 0, 1000 ft
    velocity: 0.1, 0, -1.3 ft/s

jets:
  attitude: 0, 0, 0 deg               # Nose ahead, and the bay up to the station
  propellant: 2150, 2200, 2200 lb     # About what the rendezvous leaves

ground_error:         # The GPC starts with what the rendezvous has taught it
  relative_position: 30, 30, 30 ft
  relative_velocity: 0.1, 0.1, 0.1 ft/s
  correlation: 0

crew:
  navigation: null
  marks: null
  burns: null
  approach:
    - pilot: true

procedures: null

expect:
  burns: null

dispersions:
  orbiter.loop.behind: null
  orbiter.loop.to: null
  orbiter.relative.position: {normal: {sigma: "40, 40, 40 ft"}}
  orbiter.relative.velocity: {normal: {sigma: "0.1, 0.1, 0.1 ft/s"}}
