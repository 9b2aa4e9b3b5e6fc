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
iloads:
  SIG_UPDATE: [40, 40, 40, 0.15, 0.15, 0.15]
  COV_COR_UPDATE: [0, 0, 0, 0, 0, 0, 0]

crew:
  navigation:
    - note: Start rendezvous navigation, with the radar on
      keys: SPEC 33 PRO, ITEM 1 EXEC, ITEM 2 EXEC
    - when: DOING_REND_NAV
      keys: SPEC 33 PRO, ITEM 4 EXEC, ITEM 13 EXEC, ITEM 17 EXEC, ITEM 20 EXEC, ITEM 23 EXEC
    - when: TARGET_STATE_VALID and norm(DEL_R_TARG) < 250 ft and NOW > START + 5 min
      note: The radar is too noisy this close, so stop rendezvous navigation
      keys: SPEC 33 PRO, ITEM 1 EXEC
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
