format: 1
extends: dock-three-light
name: dock-ring
description: Video docking from 300 m by a ring of lights, which seldom works without prediction

docking:
  system: ring
  camera: {position: 2.5 m}     # In the chaser's fixture, as CR-162076 requires of this system
  aid: {centre: -3 m}           # On the target's end face, round its fixture

iloads:
  CAMERA_POSITION: 2.5 m
  AID_CENTRE: -3 m

expect:                         # In 1982 it never docked either
  outcome: [docked, timeout, hard_contact]
