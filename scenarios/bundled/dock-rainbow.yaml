format: 1
extends: dock-three-light
name: dock-rainbow
description: Video docking from 300 m, by a rainbow beacon and stereo ranging

docking:
  system: rainbow
