# An I-load file of format 1. Never edit it: every later release must read it as it is.
format: 1
K_UND_WGT: 0.25
UNMOD_ACC_UPDATE_FLAG: ON
SIG_UPDATE: [50 ft, 100 ft, 50 ft, 0.1 ft/s, 0.05 ft/s, 0.05 ft/s]
