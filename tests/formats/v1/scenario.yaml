# A scenario of format 1. Never edit it: every later release must read it as it is.
format: 1
name: hop
description: One Clohessy-Wiltshire hop along the V-bar
seed: 7
epoch: 2023-03-24T18:45:00
met: 2/03:00:00
duration: 30 min
times: {Go: 5 min}
base_time: Go
target:
  name: Probe
  mass: 5000 kg
  drag_area: 20 m^2
  drag_coefficient: 2.2
  state:
    epoch: 2023-03-24T18:41:29.004
    frame: EME2000
    position: 4482.285420, -1945.879050, -4735.454317 km
    velocity: [5.092194344 km/s, 4.987268857 km/s, 2.771174647 km/s]
orbiter:
  weight: 230000 lb
  relative: {position: "-2000, 0, 0 ft", velocity: "0, 0, 0 ft/s"}
ground_error:
  relative_position: 40, 80, 40 ft
  relative_velocity: 0.08, 0.04, 0.04 ft/s
  common_position: 100, 1000, 100 ft
  common_velocity: 1, 0.1, 0.2 ft/s
  correlation: -0.9
world:
  environment: {density_scale: 1.2, disturbance: 1 ug}
  vehicle: {turn_rate: 0.5 deg/s}
  imu: {bias: 10 ug}
  radar: {range_bias: 20 ft}
  star_tracker: {noise: 20 arcsec}
iload_file: iloads.yaml
iloads: {RNG_MIN: 90 ft}
target_sets:
  21: {t1: 0 min, dt: 10 min, elevation: 0 deg, offset: "-1000, 0, 0 ft"}
procedures:
  fly:
    - keys: ITEM 27 EXEC
    - when: not PROX_T1_STAR_STATUS
      keys: [OPS 202 PRO, ITEM 22 EXEC, EXEC]
    - when: BURN_PHASE == 0
      keys: OPS 201 PRO
crew:
  all:
    - keys: SPEC 33 PRO, ITEM 1 EXEC, ITEM 2 EXEC, RESUME, ITEM 19 EXEC
    - when: RR_RANGE_GOOD
      by: Go - 3 min
      keys: SPEC 33 PRO, ITEM 13 EXEC, ITEM 17 EXEC, ITEM 20 EXEC, ITEM 23 EXEC, ITEM 4 EXEC
    - at: Go - 90 s
      if: N_ACCEPT[2] > 9
      burn: Hop
      keys: SPEC 34 PRO, ITEM 21 {Go} EXEC, ITEM 26 EXEC, ITEM 1 +21 EXEC
      do: fly
    - at: T2_TIG
      note: The end of the hop
      aim: -1000, 0, 0 ft
      end: true
expect:
  outcome: arrived
  miss: 200 ft
  burns: {Hop: "1, 3 ft/s"}
  overruns: 0
  allowed_alarms: [TGT ELEVATION]
  at_end: [DOING_REND_NAV, "N_REJECT[2] == 0"]
