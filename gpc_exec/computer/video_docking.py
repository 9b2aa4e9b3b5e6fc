"""The tasks that a video docking adds to the flight load."""

from gpc_exec.computer.task import FlightTask
from iloads import ILoads
from iloads.consistency import SEQUENCER_PERIOD
from principal_functions import fcos
from principal_functions.compiler.jit import compile_kernels
from sops.samples import PICTURE_PERIOD, SENSOR_PERIOD


def docking_tasks(iloads: ILoads) -> tuple[FlightTask, ...]:
    """Other flights have none, and neither import these nor compile their kernels."""
    if not iloads.video_system:
        return ()
    from principal_functions.video_docking.autopilot import video_autopilot
    from principal_functions.video_docking.cycle import video_guidance
    from principal_functions.video_docking.sequencer import video_sequencer
    from sops.video import CAMERA_SOPS, video_imu_sop

    compile_kernels()
    camera_sop, jets = CAMERA_SOPS[iloads.video_system], iloads.jet_period
    rank = 215 if jets < PICTURE_PERIOD else 145
    # fmt: off
    return (
        FlightTask(fcos.VIDEO_IMU_SOP,      video_imu_sop,                 SENSOR_PERIOD,    235,  2),
        FlightTask(fcos.VIDEO_AUTOPILOT,    video_autopilot,               jets,             rank, 12),
        FlightTask(fcos.VIDEO_CAMERA_SOP,   camera_sop,                    PICTURE_PERIOD,   155,  3),
        FlightTask(fcos.VIDEO_GUIDANCE,     video_guidance,                PICTURE_PERIOD,   150,  100),
        FlightTask("VIDEO_SEQUENCER",       video_sequencer,               SEQUENCER_PERIOD, 105,  1, True),
    )
    # fmt: on
