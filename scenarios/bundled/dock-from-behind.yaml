format: 1
extends: dock-three-light
name: dock-from-behind
description: Video docking with a still target whose aid faces away, by flying round until it is seen

docking:
  predictive: true
  start:
    target_attitude: 0, 0, 180 deg
  limits:
    time: 900 s
    beyond: 380 m     # The way round may lead past the target
