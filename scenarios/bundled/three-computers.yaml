# History: a rendezvous was flown on three computers in a redundant set.
# Ours: the flight, and the flipped bit. No such upset is recorded of any rendezvous.
format: 1
extends: iss-rendezvous
name: three-computers
description: The ISS rendezvous on three computers; a bit flips in one, and the others vote it out

computers:
  count: 3

times:
  Upset: 80 min

crew:
  trouble:              # Fly with --set crew.trouble=null for a flight with no fault
    - at: Upset
      fault: gpc2 upset V_FILT[0] bit 45
    - at: Upset + 25 min
      if: GPC_FAILED[1]
      note: Reload GPC 2
      fault: gpc2 reload

expect:
  allowed_alarms: [TGT ELEVATION, GPC 1 FAIL, GPC 2 FAIL, GPC 3 FAIL]

dispersions:            # Each case flips a bit of its own, in any computer, at any time
  times.Upset: {uniform: [1 min, 175 min]}
  crew.trouble.0.fault: {choice: [gpc any upset any]}
