format: 1
extends: jets-rendezvous
name: crew-rules
description: The ISS rendezvous on jets, with each burn trimmed only as far as crews trimmed it

# The checklist (JSC-48072-134, at second hand) gives two rules for a burn. The choice of engine is
# inherited. It is the RCS on all axes under 4 ft/s, the +X RCS up to 6, and one OMS engine above.
# The other is below. Nothing is fitted to the checklist's statistics of the burns.
iloads:
  VGO_TRIM_TOL: 0.2 ft/s      # A residual under this, on any axis, is left alone
