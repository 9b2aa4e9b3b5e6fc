format: 1
extends: iss-docking
name: iss-docking-ti
description: From 12 minutes before the Ti burn, 8 nmi behind the ISS, to contact

duration: 250 min
times: {Ti: 12 min}

orbiter:
  loop: null
  relative:           # Where iss-docking is then. Axes: +X ahead, +Y right, +Z down
    position: -45160, 100, 7625 ft
    velocity: 5.2, -0.2, -15.9 ft/s

jets:
  propellant: 2420, 2455, 2455 lb

ground_error:         # The GPC starts with what the star tracker and the radar have taught it
  relative_position: 100, 100, 100 ft
  relative_velocity: 0.2, 0.2, 0.2 ft/s
  correlation: 0
iloads:
  DAP_FIRST_CONFIGS: [1, 7]
  SIG_UPDATE: [150, 150, 150, 0.3, 0.3, 0.3]
  COV_COR_UPDATE: [0, 0, 0, 0, 0, 0, 0]

crew:
  marks:
    - note: Radar on
      keys: SPEC 33 PRO, ITEM 2 EXEC
    - when: DOING_REND_NAV and RR_RANGE_GOOD
      note: Radar marks
      keys: SPEC 33 PRO, ITEM 13 EXEC, ITEM 17 EXEC, ITEM 20 EXEC, ITEM 23 EXEC

dispersions:
  orbiter.loop.behind: null
  orbiter.loop.to: null
  orbiter.relative.position: {normal: {sigma: "300, 100, 100 ft"}}
  orbiter.relative.velocity: {normal: {sigma: "0.2, 0.2, 0.2 ft/s"}}
