"""The tasks that capabilities add to the flight load. Other flights do not even import them."""

from collections.abc import Iterator

from compool.autopilot import CYCLE
from gpc_exec.computer.task import FlightTask
from iloads import ILoads
from iloads.consistency import SEQUENCER_PERIOD
from principal_functions import fcos
from principal_functions.guidance.burn import GUIDANCE_PERIOD
from sops.sensors import PICTURE_PERIOD


def optional_tasks(iloads: ILoads) -> Iterator[FlightTask]:
    if iloads.imu_units > 1:
        from principal_functions.imus.redundancy import imu_rm

        yield FlightTask("IMU_RM", imu_rm, GUIDANCE_PERIOD, 198, 3, True)
    if iloads.orbit_dap:
        from principal_functions.autopilot.cycle import orbit_dap
        from principal_functions.autopilot.steering import dap_steering

        # The fastest task ranks below the two SOPs that it reads, so that their data are fresh.
        yield FlightTask("ORBIT_DAP", orbit_dap, CYCLE, 248, 6, True)
        yield FlightTask("DAP_STEERING", dap_steering, GUIDANCE_PERIOD, 165, 8, True)
    if iloads.video_system:
        from principal_functions.video_docking.autopilot import video_autopilot
        from principal_functions.video_docking.cycle import video_guidance
        from principal_functions.video_docking.sequencer import video_sequencer

        rank = 215 if iloads.jet_period < PICTURE_PERIOD else 145
        yield FlightTask(fcos.VIDEO_AUTOPILOT, video_autopilot, iloads.jet_period, rank, 12)
        yield FlightTask(fcos.VIDEO_GUIDANCE, video_guidance, PICTURE_PERIOD, 150, 100)
        yield FlightTask("VIDEO_SEQUENCER", video_sequencer, SEQUENCER_PERIOD, 105, 1, True)
