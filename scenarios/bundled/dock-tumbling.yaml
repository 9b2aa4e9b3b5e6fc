format: 1
extends: dock-three-light
name: dock-tumbling
description: Video docking with a target that pitches at 4,000°/h, by predicting its attitude

target:
  tumble: {pitch: 4000 deg/h}

docking:
  predictive: true
  limits:
    time: 900 s
    beyond: 380 m     # The chaser may have to follow the fixture round to the far side
