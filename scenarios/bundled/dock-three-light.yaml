format: 1
name: dock-three-light
description: Video docking from 300 m, by three flashing lights

duration: 20 min      # The docking has a limit of its own

target:
  state:              # Circular, at a height of 300 km
    name: LDEF
    epoch: 2023-03-24T12:00:00
    frame: EME2000
    position: 6678.137, 0, 0 km
    velocity: 0, 6.789530, 3.686414 km/s
    mass: 9700 kg
    drag_area: 25 m^2
    drag_coefficient: 2.2
  tumble: {roll: 0 deg/h, pitch: 0 deg/h, yaw: 0 deg/h}

orbiter:              # The chase vehicle. The seed scatters its true start about this one.
  weight: 3700 kg
  relative: {position: "-300, 0, 0 m", velocity: "0, 0, -0.347 m/s"}    # At rest, seen from the stars

ground_error:         # So navigation hands over the start as it is written above
  relative_position: 0, 0, 0 ft
  relative_velocity: 0, 0, 0 ft/s

docking:
  system: three-light

crew:
  handover:
    - note: Start rendezvous navigation, whose estimate video guidance takes
      keys: SPEC 33 PRO, ITEM 1 EXEC
    - when: VIDEO_CONTROL
      keys: SPEC 33 PRO, ITEM 1 EXEC

expect:
  outcome: docked
