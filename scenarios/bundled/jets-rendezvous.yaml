format: 1
extends: iss-rendezvous
name: jets-rendezvous
description: The ISS rendezvous, with the Orbiter as a rigid body on its 44 jets and its autopilot

jets: {}
