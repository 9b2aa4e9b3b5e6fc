# The start is a reconstruction, not a tracked state. STS-134's reported burns were flown backwards
# from its Ti point, behind an ISS state that comes from an element set. Masses and areas are
# estimates. The burns' times and sizes are those of the Mission Report, JSC-37461, at second hand.
format: 1
name: sts-134
extends: iss-rendezvous
description: Endeavour's two-day chase of the ISS in May 2011, from a reconstructed start after OMS-2

epoch: 2011-05-16T13:36:30
met: 0/00:40:02       # Lift-off was at 12:56:28 UTC
duration: 1/19:50:00
times:
  Ti: 1/18:01:43      # 07:38:13 UTC on 18 May, 36 minutes before orbital sunset

target:
  state:
    name: ISS
    epoch: 2011-05-16T13:36:30
    frame: GCRF
    position: -5836.819505, 1382.227892, -3041.360130 km
    velocity: 1.195802566, -5.791043211, -4.929680188 km/s
    mass: 375000 kg
    drag_area: 1365 m^2
    drag_coefficient: 2.2

orbiter:
  weight: 118000 kg
  loop: null
  state:
    epoch: 2011-05-16T13:36:30
    frame: GCRF
    position: -5224.375317, 4047.418665, 118.440882 km
    velocity: -3.056877993, -3.754360587, -6.110415052 km/s

world:
  vehicle:            # The drag that the reconstruction assumed, in any attitude
    areas: 240, 240, 240 m^2
    drag_coefficient: 2.2

# The ground solves NC1 with NC2 and NC3 standing at their flown sizes. Each of those then takes
# the aim over in its turn.
phasing:
  drag_area: 240 m^2
  drag_coefficient: 2.2
  burns:
    - {name: NC1, at: 2011-05-16T15:48:38.1, dv: 100 ft/s, behind: 40 nmi, reached_at: NC4}
    - {name: NC2, at: 2011-05-17T06:22:51.6, dv: 11.2 ft/s, behind: 40 nmi, reached_at: NC4}
    - {name: NC3, at: 2011-05-17T15:41:14, dv: 2.7 ft/s, behind: 40 nmi, reached_at: NC4}
    - {name: NC4, at: 2011-05-18T06:07:27.4}

crew:
  attitude:
    - note: Fly nose first, with the payload bay to the Earth
      keys: RESUME, ITEM 8 +2 EXEC, ITEM 14 +3 EXEC, ITEM 19 EXEC

  ground burn:        # Once for each burn that the ground sends up
    - at: TIG_GUID - 12 min
      keys: OPS 202 PRO, ITEM 4 EXEC                   # RCS
    - if: norm(DELTA_V_LVLH_GUID) > 6 ft/s
      keys: RESUME, ITEM 1 EXEC                        # Both OMS engines
    - keys: RESUME, ITEM 22 EXEC                       # Load the burn
    - if: norm(BURN_DV_LVLH) > 4 ft/s
      keys: RESUME, ITEM 27 EXEC                       # Turn to the burn attitude
    - at: BURN_TIG - 15 s
      keys: RESUME, EXEC
    - when: BURN_PHASE == 0
      keys: OPS 201 PRO, ITEM 19 EXEC                  # Track the Earth again

expect:
  burns:
    NC1: 90.6, 96.6 ft/s      # Endeavour's was 93.6
    Ti: null

# These of iss-rendezvous belong to its own start.
dispersions:
  epoch: null
  orbiter: null
