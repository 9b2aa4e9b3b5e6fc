format: 1
extends: iss-docking-rbar
name: iss-docking-30ft
description: The last 30 ft to the ISS, from the hold for alignment to contact

duration: 60 min

orbiter:
  relative:           # Of the centre of mass, which is 39 ft below the docking ring and 8 ft behind it
    position: 104, -0.7, 47.5 ft
    velocity: 0, 0, 0 ft/s

jets:
  attitude: 0, 90, 0 deg              # Tail to the Earth, and the bay to the station
  propellant: 1600, 1650, 1650 lb

crew:
  navigation: null    # The radar cannot see this close

dispersions:
  orbiter.relative.position: {normal: {sigma: "1, 0.5, 0.5 ft"}}
  orbiter.relative.velocity: {normal: {sigma: "0.01, 0.01, 0.01 ft/s"}}
