format: 1
extends: iss-rendezvous
name: gps-rendezvous
description: The ISS rendezvous with GPS resetting navigation, while two of three receivers go wrong

iloads:
  SHUTTLE_FILTER_FLAG: false    # GPS knows where the Orbiter is, so marks correct the target

crew:
  gps:
    - note: GPS on
      keys: SPEC 55 PRO, ITEM 1 EXEC
    - at: START + 1 min
      note: Three receivers agree, so let them reset navigation
      check: GPS_STATUS[0] == 2 and GPS_STATUS[1] == 2 and GPS_STATUS[2] == 2
      keys: SPEC 33 PRO, ITEM 42 EXEC
    - at: START + 2 min
      check: [norm(R_FILT_ERROR) < 200 ft, norm(V_FILT_ERROR) < 0.5 ft/s]

    - at: Ti - 30 min
      note: Receiver 2 goes 5,000 ft wrong, and says nothing
      fault: gps2 bias x 5000 ft
    - at: Ti - 20 min
      note: The other two have outvoted it
      check: GPS_STATUS[1] == 8 and norm(R_FILT_ERROR) < 300 ft

    - at: Ti + 10 min
      note: Receiver 3 freezes, which leaves one right and one wrong
      fault: gps3 frozen
    - at: Ti + 30 min
      note: Selection has kept to receiver 1. Deselect receiver 2.
      check: GPS_STATUS[0] == 2 and GPS_STATUS[1] == 8 and GPS_STATUS[2] == 6
      keys: SPEC 33 PRO, ITEM 32 EXEC

expect:
  allowed_alarms: [TGT ELEVATION, GPS 2 FAIL, GPS 3 FAIL]
  at_end:
    - GPS_STATUS[0] == 2 and GPS_STATUS[1] == 3
    - T_LAST_FILT - T_GPS_LAST_UPDATE < 305 s
    - norm(R_FILT_ERROR) < 400 ft     # Without GPS it is thousands of feet
    - norm(R_TV_ERROR) < 400 ft
