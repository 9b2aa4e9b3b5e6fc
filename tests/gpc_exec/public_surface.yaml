# The public surface. Add what you make public; what has been released never goes.
python:  # A callable has its parameters.
  Compool:
  Event: "name"
  InputError:
  LambertError:
  Mission:
  Mission.load: "scenario='iss-rendezvous', *, seed=None, target=None, epoch=None, iloads=None, overrides=(), record=True"
  Mission.replay: "log=None, *, tracking=None, orbiter=None, target=None, gps=None, epoch=None, iloads=None, overrides=(), record=True, true_orbiter=None, true_target=None"
  Mission.connect: "scenario='iss-rendezvous', *, seed=None, target=None, epoch=None, iloads=None, overrides=(), record=True"
  Mission.start:
  Mission.exchange: "step=None, /, **fields"
  Mission.restore: "checkpoint, *, record=True"
  Mission.pool:
  Mission.time:
  Mission.duration:
  Mission.finished:
  Mission.run: "until=None, *, realtime=None"
  Mission.step: "count=1"
  Mission.back: "count=1"
  Mission.digest: ""
  Mission.keys: "keystrokes"
  Mission.controls: "text"
  Mission.set: "name, value"
  Mission.fault: "text"
  Mission.command: "text"
  Mission.schedule: "task, *, priority=40, cost=0.001, name=None, at=None, in_=None, on=None, every=None, after=None, while_=None, until=None, repeat=False, dependent=False, deadline=None, locks=(), host_limit=30.0"
  Mission.cancel: "name"
  Mission.terminate: "name"
  Mission.set_event: "event, value=True"
  Mission.signal: "event"
  Mission.summary: ""
  Mission.save: "folder, *, force=False"
  Mission.checkpoint: "file"
  Mission.use_navigator: "navigator, *, shadow=False"
  Mission.use_targeter: "solve"
  Mission.measure: "name, function"
  Mission.trace: "name, every=None"
  Mission.history: ""
  Mission.innovations: ""
  Mission.truth:
  Mission.iloads:
  Mission.declare: "name, value, unit='', meaning=''"
  Mission.update_priority: "name, priority"
  Mission.use_locks: "protocol"
  Mission.queued: "name"
  Mission.timing: ""
  TaskSet: "source=None, *, overrides=()"
  TaskSet.pool:
  TaskSet.duration:
  TaskSet.run: "until=None"
  TaskSet.attach: "name, function"
  TaskSet.save: "folder, *, span=None, force=False"
  analyse_schedule: "source, *, until=None, overrides=(), with_file=None, out=None, span=None, force=False"
  lock:
  unlock: ""
  spend: "seconds"
  exclusive: "procedure"
  wait_for_dependents: ""
  Cycle: "time, sensed_dv, marks"
  Estimate: "orbiter, target, covariance=None"
  Mark: "kind, sensor, time, value, sigma"
  Prior: "time, orbiter, target, covariance"
  Problem: "name, time, orbiter, target, mu, dt, aim, offset"
  predict: "state, duration, *, epoch=None, step=60.0, method='rectified', gravity='4x4', degree=None, gm=None, radius=None, drag=True, mass=None, drag_area=None, drag_coefficient=None"
  run_campaign: "scenario='iss-rendezvous', *, runs, out=None, seed=None, overrides=(), with_file=None, budget=False, workers=None, scheduler=None, force=False"
  assess_safety: "scenario='iss-rendezvous', *, keep_out=None, coast='24 h', runs=None, seed=None, overrides=(), out=None, workers=None, scheduler=None, force=False"
  plan_rendezvous: "orbiter, target, *, epoch=None, ti=None, table=None, keep_out=None"
  RendezvousPlan:
  RendezvousPlan.summary: ""
  RendezvousPlan.scenario: ""
  RendezvousPlan.report: ""
  RendezvousPlan.save: "file, *, force=False"
  target: "orbiter, target, *, dt, offset=None, method='lambert', t1=0.0, elevation=None, next_offset=None, next_dt=None, height=None, tpi=None, steps=21, epoch=None, drag=True"
  Targeting:
  Targeting.summary: ""
  Targeting.report: ""
  Targeting.save: "folder, *, force=False"
  smooth: "log=None, *, tracking=None, orbiter=None, target=None, epoch=None, gravity=None, true_orbiter=None, true_target=None, overrides=()"
  tune: "log=None, *, tracking=None, orbiter=None, target=None, epoch=None, overrides=()"
  compare: "a, b"
  lambert: "r0, r1, normal, dt, mu, *, return_alarms=False"
  geodetic_to_ef: "latitude, longitude, height"
  ef_to_topdet: "latitude, longitude"
  ef_to_runway: "latitude, longitude, azimuth"
  ef_to_scanner: "latitude, longitude, azimuth"
  sbody_to_m50: "quaternion"
  wait: "what=None, *, until=None"
commands:  # What is in brackets may be left out.
  gpc: "[--version]"
  list: "[--json]"
  run: "[ARGUMENT] [--with] [--orbiter] [--target] [--epoch] [--seed] [--set] [--iloads] [--from] [--until] [--realtime]
    [--out] [--trace] [--sensor-log] [--force] [--json] [--units]"
  plan: "--orbiter --target [--epoch] [--ti] [--table] [--keep-out] [--out] [--report] [--force] [--json] [--units]"
  target: "--orbiter --target --dt [--offset] [--method] [--t1] [--elevation] [--next-offset] [--next-dt] [--height]
    [--tpi] [--steps] [--epoch] [--no-drag] [--out] [--force] [--json] [--units]"
  predict: "ARGUMENT --duration [--epoch] [--step] [--method] [--gravity] [--degree] [--gm] [--radius]
    [--no-drag] [--mass] [--drag-area] [--drag-coefficient] [--frame] [--time-scale] [--out]
    [--force] [--json] [--units]"
  replay: "[ARGUMENT] [--with] [--tracking] [--orbiter] [--target] [--gps] [--epoch] [--set] [--iloads]
    [--true-orbiter] [--true-target] [--until] [--out] [--trace] [--force] [--json] [--units]"
  smooth: "[ARGUMENT] [--tracking] [--orbiter] [--target] [--epoch] [--gravity] [--true-orbiter] [--true-target]
    [--set] [--out] [--force] [--json] [--units]"
  tune: "[ARGUMENT] [--tracking] [--orbiter] [--target] [--epoch] [--set] [--out] [--force] [--json] [--units]"
  compare: "ARGUMENT ARGUMENT [--out] [--force] [--json] [--units]"
  debug: "[ARGUMENT] [--with] [--script] [--target] [--epoch] [--seed] [--set] [--iloads] [--from] [--out]
    [--force] [--units]"
  campaign: "[ARGUMENT] [--with] --runs --out [--seed] [--set] [--budget] [--workers] [--scheduler] [--force] [--json] [--units]"
  safety: "[ARGUMENT] [--keep-out] [--coast] [--runs] [--seed] [--set] [--workers] [--scheduler] [--out] [--force] [--json] [--units]"
  schedule: "[ARGUMENT] [--until] [--set] [--with] [--span] [--out] [--force] [--json]"
  connect: "[ARGUMENT] [--with] [--target] [--epoch] [--seed] [--set] [--iloads] [--out] [--force] [--units]"
  fly: "[ARGUMENT] [--port] [--no-browser] [--seed] [--set] [--with] [--out] [--force] [--units]"
  new: "[ARGUMENT] [--expand]"
  check: "ARGUMENT [--json] [--units]"
  schema: ""
summary: >
  computers computers.count computers.dilemmas computers.failed computers.running
  alarms arrival arrival.aim_ft arrival.miss_ft arrival.name arrival.position_ft arrival.utc burns
  burns.dv_fps burns.engine burns.name burns.residuals_fps burns.tig_s burns.tig_utc cpu_load digest
  failures format host_lateness_s marks marks.coas_horizontal marks.coas_horizontal.accepted
  marks.coas_horizontal.inhibited marks.coas_horizontal.rejected marks.coas_vertical
  marks.coas_vertical.accepted marks.coas_vertical.inhibited marks.coas_vertical.rejected
  marks.range marks.range.accepted marks.range.inhibited marks.range.rejected marks.range_rate
  marks.range_rate.accepted marks.range_rate.inhibited marks.range_rate.rejected marks.shaft
  marks.shaft.accepted marks.shaft.inhibited marks.shaft.rejected marks.tracker_horizontal
  marks.tracker_horizontal.accepted marks.tracker_horizontal.inhibited
  marks.tracker_horizontal.rejected marks.tracker_vertical marks.tracker_vertical.accepted
  marks.tracker_vertical.inhibited marks.tracker_vertical.rejected marks.trunnion
  marks.trunnion.accepted marks.trunnion.inhibited marks.trunnion.rejected navigation
  navigation.final_error_ft navigation.final_sigma_ft navigation.within_3_sigma outcome overruns
  navigation.final_time_s navigation.final_utc navigation.error_over_sigma
  navigation.error_over_sigma.phase navigation.error_over_sigma.from_s navigation.error_over_sigma.to_s
  navigation.error_over_sigma.position navigation.error_over_sigma.velocity navigation.guidance
  navigation.guidance.final_time_s navigation.guidance.final_utc navigation.guidance.final_error_ft
  navigation.guidance.final_error_fps navigation.guidance.at_burns navigation.guidance.at_burns.name
  navigation.guidance.at_burns.error_ft warnings
  passed scenario seed simulated_s start_utc target tasks tasks.cycles tasks.load tasks.name
  tasks.overruns tasks.preemptions tasks.priority wall_s waypoints waypoints.aim_ft
  waypoints.miss_ft waypoints.name waypoints.position_ft waypoints.utc
  closest_approach closest_approach.range_ft closest_approach.time_s closest_approach.speed_fps
  imus imus.count imus.in_use imus.dilemmas imus.failed
  provenance provenance.release provenance.platform provenance.libraries
scenarios: >
  iss-rendezvous coelliptic-rendezvous dock-rainbow dock-ring dock-three-light dock-tumbling
  dock-from-behind false-target gps-rendezvous ground-uplink
  jets-rendezvous crew-rules onorbit-coast ops-transitions prox-ops radar-failure
  imu-failure inspection sts-134 rendezvous-and-dock
  three-computers sts-135 sts-9 common-fault
  iss-docking iss-docking-ti iss-docking-rbar iss-docking-30ft
