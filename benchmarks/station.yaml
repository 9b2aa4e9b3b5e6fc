format: 1
extends: onorbit-coast
name: station
description: Coast behind the ISS with the radar and the filter at work, for as long as is asked

orbiter:
  relative: {position: "-40, 0, 0 kft"}

crew:
  coast: null
  navigation:
    - keys: SPEC 33 PRO, ITEM 1 EXEC, ITEM 2 EXEC
    - when: DOING_REND_NAV
      keys: RESUME, ITEM 8 +1 EXEC, ITEM 14 +3 EXEC, ITEM 19 EXEC
    - keys: SPEC 33 PRO, ITEM 4 EXEC
    - when: RR_RANGE_GOOD
      keys: SPEC 33 PRO, ITEM 13 EXEC, ITEM 17 EXEC, ITEM 20 EXEC, ITEM 23 EXEC

expect:
  at_end:
    - DOING_REND_NAV and RR_RANGE_GOOD
