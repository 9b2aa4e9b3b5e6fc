format: 1
extends: iss-rendezvous
name: radar-failure
description: The radar dies after Ti, and the crew finishes on the star tracker and the COAS

crew:
  trouble:
    - at: Ti + 5 min
      fault: radar failed

  recovery:
    - at: Ti + 6 min
      when: not RR_RANGE_GOOD
      note: The radar has no lock, so test it
      keys: SPEC 22 PRO, ITEM 30 EXEC
    - when: RR_SELF_TEST
      if: not RR_RANGE_GOOD
      note: It cannot find its own test target. Turn it off, and go back to the star tracker
      keys:
        - SPEC 22 PRO, ITEM 30 EXEC, ITEM 6 EXEC
        - SPEC 33 PRO, ITEM 2 EXEC, ITEM 18 EXEC, ITEM 21 EXEC, ITEM 12 EXEC

    # The tracker needs sunlight, but the crew can see the station's own lights from 20,000 ft.
    - at: Ti + 40 min
      when: not ST_GOOD and norm(DEL_R_TARG) < 19 kft
      note: Night. Take marks with the COAS in the overhead window
      keys: SPEC 22 PRO, ITEM 9 EXEC, ITEM 27 EXEC, SPEC 33 PRO, ITEM 14 EXEC
    - do: marks to the end

procedures:
  mark:
    - when: MM_CODE == 201 and T_IMUS - COAS_TIME > 20 s
      keys: SPEC 22 PRO, EXEC
    - when: T_IMUS - COAS_TIME < 20 s
  five marks: [do: mark, do: mark, do: mark, do: mark, do: mark]
  25 marks: [do: five marks, do: five marks, do: five marks, do: five marks, do: five marks]
  marks to the end: [do: 25 marks, do: 25 marks, do: 25 marks, do: 25 marks, do: 25 marks]

expect:
  at_end:
    - not KU_ANT_ENA
    - DOING_ST_RR_COAS == 3
    - N_ACCEPT[0] > 20 and N_REJECT[0] < 3     # COAS marks since MC4
    - norm(R_REL_ERROR) < 120 ft
