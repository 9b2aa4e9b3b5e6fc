format: 1
name: iss-rendezvous
description: From 40 nmi behind the ISS to 600 ft below it, by NCC, Ti and four midcourse burns

seed: 1
met: 1/18:00:00       # Mission elapsed time at the start
duration: 200 min     # The flight gives up here
times:
  Ti: 92 min          # Terminal phase initiation, counted from the start
base_time: Ti         # Target sets 9 to 12 count from it

target:
  state:              # From the ISS ephemeris published by NASA JSC's trajectory office
    name: ISS
    epoch: 2023-03-24T18:41:29.004
    frame: EME2000
    position: 4482.285420, -1945.879050, -4735.454317 km
    velocity: 5.092194343892, 4.987268857019, 2.771174646982 km/s
    mass: 473832 kg
    drag_area: 1618.4 m^2
    drag_coefficient: 2.5

orbiter:
  weight: 250000 lb
  loop:               # Just after the last phasing burn. Axes: +X ahead, +Y right, +Z down
    behind: 246 kft
    to: -48600, 0, 1200 ft
    after: 92 min

# The crew works down each checklist in order, and down all of them side by side.
crew:
  navigation:
    - note: Start rendezvous navigation
      keys: SPEC 33 PRO, ITEM 1 EXEC
    - when: DOING_REND_NAV
      note: Point the overhead windows at the target
      keys: RESUME, ITEM 8 +1 EXEC, ITEM 14 +3 EXEC, ITEM 19 EXEC
    - when: N_ACCEPT[0] > 9 and R_MEAS_RSS < 1 kft
      note: The filter has settled, so target from its state
      keys: SPEC 33 PRO, ITEM 4 EXEC

  marks:              # Fly with --set crew.marks=null to see what they are worth
    - at: Ti - 88 min
      note: Star tracker pass
      keys: SPEC 22 PRO, ITEM 6 EXEC, SPEC 33 PRO, ITEM 12 EXEC, ITEM 23 EXEC
    - when: norm(DEL_R_TARG) < 150 kft
      note: Radar on
      keys: SPEC 33 PRO, ITEM 2 EXEC
    - when: RR_RANGE_GOOD and RR_RANGE < 135 kft
      note: Radar marks
      keys: SPEC 33 PRO, ITEM 13 EXEC, ITEM 17 EXEC, ITEM 20 EXEC, SPEC 22 PRO, ITEM 9 EXEC

  burns:
    - at: Ti - 65 min
      burn: NCC
      keys: SPEC 34 PRO, ITEM 1 +9 EXEC
      do: compute and burn

    - at: Ti - 7 min
      burn: Ti
      keys: SPEC 34 PRO, ITEM 1 +10 EXEC
      do: compute and burn

    - at: Ti + 18 min
      burn: MC1
      keys: SPEC 34 PRO, ITEM 1 +11 EXEC
      do: compute and burn

    # MC2 is flown when the target stands 29.07° high, and base time moves to that moment.
    - at: Ti + 38 min
      note: Find the time of MC2
      keys: SPEC 34 PRO, ITEM 1 +12 EXEC
      do: compute
    - do: limit the slip of MC2
    - at: PROX_BASE_TIME - 3 min
      burn: MC2
      do: compute
    - if: ALARM
      note: The elevation has come too soon, so burn at the time first found
      keys: SPEC 34 PRO, ITEM 1 +19 EXEC
      do: compute
    - do: limit the slip of MC2
    - do: burn

    - at: PROX_BASE_TIME + 15 min
      burn: MC3
      keys: SPEC 34 PRO, ITEM 1 +13 EXEC
      do: compute and burn

    - at: PROX_BASE_TIME + 25 min
      burn: MC4
      keys: SPEC 34 PRO, ITEM 1 +14 EXEC
      do: compute and burn

    - at: PROX_BASE_TIME + 40 min
      note: Arrival on the R-bar
      aim: 0, 0, 600 ft
      end: true

procedures:
  compute:
    - keys: SPEC 34 PRO, ITEM 27 EXEC
    - when: not PROX_T1_STAR_STATUS

  burn:
    - keys: OPS 202 PRO, ITEM 4 EXEC, ITEM 22 EXEC     # RCS, and load the burn
    - if: norm(BURN_DV_LVLH) > 6 ft/s and BURN_TIG - NOW > 5 min
      keys: RESUME, ITEM 2 EXEC, ITEM 22 EXEC          # One OMS engine, and load again
    - if: norm(BURN_DV_LVLH) > 4 ft/s and BURN_TIG - NOW > 5 min
      keys: RESUME, ITEM 27 EXEC                       # Turn to the burn attitude
    - at: BURN_TIG - 15 s
      keys: RESUME, EXEC
    - when: BURN_PHASE == 0
      keys: OPS 201 PRO, ITEM 19 EXEC                  # Track the target again

  compute and burn:
    - do: compute
    - if: not ALARM
      do: burn

  limit the slip of MC2:
    - if: ALARM or PROX_BASE_TIME > Ti + 56.9 min + 1 s
      note: MC2 would be over 7 min late, so burn at that limit
      keys: SPEC 34 PRO, ITEM 21 {Ti + 56.9 min} EXEC, ITEM 26 EXEC, ITEM 1 +19 EXEC
      do: compute
    - if: PROX_BASE_TIME < Ti + 46.9 min - 1 s
      note: MC2 would be over 3 min early, so burn at that limit
      keys: SPEC 34 PRO, ITEM 21 {Ti + 46.9 min} EXEC, ITEM 26 EXEC, ITEM 1 +19 EXEC
      do: compute

expect:
  outcome: arrived
  miss: 300 ft
  burns:
    Ti: 7, 12 ft/s
  overruns: 0
  allowed_alarms: TGT ELEVATION     # The checklist provides for it

# What `gpc campaign` varies; `gpc run` ignores it. The spreads are estimates. Each seed also draws
# its own ground errors, biases and noise. A lognormal factor averages 1.
dispersions:
  epoch: {uniform: [0 h, 24 h]}                           # Any lighting, over any ground
  orbiter.loop.behind: {normal: {sigma: 10 kft}}
  orbiter.loop.to: {normal: {sigma: "3000, 500, 500 ft"}} # The last phasing burn's error
  orbiter.weight: {uniform: {within: 20000 lb}}
  target.drag_coefficient: {lognormal: {sigma: 0.15}}
  iloads.TARGET_KFACTOR: {lognormal: {sigma: 0.05}}       # So the GPC is not told the true drag
  world:
    environment:
      density_scale: {lognormal: {sigma: 0.4}}
      disturbance: {lognormal: {sigma: 0.2}}
    vehicle:
      thrust_error: {lognormal: {sigma: 0.2}}
      oms_misalignment: {lognormal: {sigma: 0.2}}
    imu:
      bias: {lognormal: {sigma: 0.2}}
    radar:
      range_noise: {lognormal: {sigma: 0.2}}
      rate_noise: {lognormal: {sigma: 0.2}}
      angle_noise: {lognormal: {sigma: 0.2}}
      angle_bias: {lognormal: {sigma: 0.2}}
    star_tracker:
      noise: {lognormal: {sigma: 0.2}}
      bias: {lognormal: {sigma: 0.2}}
