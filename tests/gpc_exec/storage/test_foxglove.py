"""The log's 3D topics, read by a ROS decoder and held against Foxglove's own schemas."""

import numpy as np
import pytest
from foxglove_schemas_protobuf.FrameTransforms_pb2 import FrameTransforms
from foxglove_schemas_protobuf.SceneUpdate_pb2 import SceneUpdate
from mcap.reader import make_reader
from mcap_ros2.decoder import DecoderFactory
from scipy.spatial.transform import Rotation

from gpc_exec.storage.log import foxglove
from sops.simulation import appearance
from sops.simulation.approach import shapes
from tests.support.cockpit import CLOSE, run_of

FOOT = 0.3048


def decoded(run, folder):
    (log,) = run.save_log(folder)
    messages = {"/tf": [], "/scene": []}
    with log.open("rb") as file:
        reader = make_reader(file, decoder_factories=[DecoderFactory()])
        for schema, channel, raw, message in reader.iter_decoded_messages(topics=[*messages]):
            assert schema.name.startswith("foxglove_msgs/msg/")
            messages[channel.topic].append((raw.log_time, message))
    return messages


def xyz(vector):
    return np.array([vector.x, vector.y, vector.z])


def turn(q):
    return Rotation.from_quat([q.x, q.y, q.z, q.w])


@pytest.fixture(scope="module")
def docking(tmp_path_factory):
    run = run_of(CLOSE)
    run.fly(60)
    run.timeline.go_to(0)  # The scene must survive a rewind, and not be written twice.
    run.fly(38.41)
    return run.flight.surroundings.parts["approach"], decoded(run, tmp_path_factory.mktemp("log"))


@pytest.mark.parametrize("theirs", [FrameTransforms, SceneUpdate])
def test_the_schemas_have_foxgloves_fields_in_its_order(theirs):
    name, text = foxglove.schema(theirs.DESCRIPTOR.name)
    blocks = [block.split("\n") for block in f"{name}\n{text}".split("\n" + "=" * 80 + "\n")]
    ours = {head.rpartition("/")[2]: [line.split() for line in lines] for head, *lines in blocks}
    simple = {1: "float64", 7: "uint32", 8: "bool", 9: "string", 12: "uint8[]", 14: "uint8"}

    def compare(descriptor, our_name):
        assert [name for _, name in ours[our_name]] == [field.name for field in descriptor.fields]
        for (kind, _), field in zip(ours[our_name], descriptor.fields, strict=True):
            if field.message_type is None:
                assert kind == simple[field.type] + "[]" * field.is_repeated
            elif not field.message_type.full_name.startswith("google"):
                assert kind.endswith("[]") == field.is_repeated
                compare(field.message_type, kind.removesuffix("[]").partition("/")[2])

    compare(theirs.DESCRIPTOR, theirs.DESCRIPTOR.name)


def test_the_transforms_put_the_ring_where_the_simulation_has_it(docking):
    simulation, messages = docking
    assert len(messages["/tf"]) == 11
    time, last = messages["/tf"][-1]
    orbiter, target = last.transforms
    assert [(t.parent_frame_id, t.child_frame_id) for t in last.transforms] == [
        ("lvlh", "orbiter"),
        ("lvlh", "target"),
    ]
    assert orbiter.timestamp.sec * 10**9 + orbiter.timestamp.nanosec == time
    layout = simulation.layout
    ring = xyz(orbiter.translation) / FOOT + turn(orbiter.rotation).apply(layout.ring)
    from_port = turn(target.rotation).inv().apply(ring) - layout.port
    assert from_port == pytest.approx(simulation.geometry.place_of(layout.ring), abs=1e-6)
    assert orbiter.translation.z < 0  # Its centre of mass is below the port, and Z is up.


def test_each_solid_fills_its_parts_box(docking):
    simulation, messages = docking
    ((_, scene),) = messages["/scene"]
    shown = (
        (appearance.ORBITER, simulation.layout.ring),
        (appearance.STATION, simulation.layout.port),
    )
    for entity, name, (parts, origin) in zip(
        scene.entities, ("orbiter", "target"), shown, strict=True
    ):
        assert (entity.frame_id, entity.frame_locked) == (name, True)
        in_order = sorted(parts, key=lambda part: part.axis is not None)
        for solid, part in zip([*entity.cubes, *entity.cylinders], in_order, strict=True):
            half = abs(turn(solid.pose.orientation).apply(xyz(solid.size))) / 2
            box = (xyz(solid.pose.position) + np.array([-half, half])) / FOOT - origin
            assert pytest.approx(np.array([part.x, part.y, part.z])) == box.T
            if part.axis is not None:
                assert turn(solid.pose.orientation).apply([0, 0, 1])[part.axis] == pytest.approx(1)
                assert (solid.bottom_scale, solid.top_scale) == part.ends


def test_without_jets_the_imu_gives_the_attitude(tmp_path):
    run = run_of("iss-rendezvous")
    run.fly(700)
    orbiter = decoded(run, tmp_path)["/tf"][-1][1].transforms[0]
    place = xyz(orbiter.translation)
    assert place[0] == pytest.approx(-40 * 1852, rel=0.1)
    # By now the crew has pointed the overhead windows, which face body −Z, at the target.
    windows = turn(orbiter.rotation).apply([0, 0, -1])
    assert windows == pytest.approx(-place / np.linalg.norm(place), abs=0.03)


def test_quaternions_agree_with_scipys_all_the_way_round():
    turns = Rotation.random(200, rng=1)
    ours = Rotation.from_quat(foxglove._quaternions(turns.as_matrix()))
    assert (ours * turns.inv()).magnitude().max() < 1e-12


def test_the_station_that_is_drawn_is_inside_the_one_that_can_be_hit():
    for part in appearance.STATION:
        low, high = np.transpose([part.x, part.y, part.z])
        assert any(all(low >= box.low) and all(high <= box.high) for box in shapes.STATION), part
