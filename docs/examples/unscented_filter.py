"""An unscented Kalman filter that flies the rendezvous in place of the Shuttle's filter.

    python unscented_filter.py
    gpc run --with unscented_filter.py --out results

Marks say where one vehicle is from the other, and almost nothing of where the pair is. So the
target is only propagated, and the filter estimates the Orbiter's state relative to it.
"""

import math

import numpy as np

from gpc_exec import Estimate, Mission

MU, EARTH_RADIUS, J2 = 3.986004418e14, 6378137.0, 1.08263e-3

# The filter's state: relative position and velocity, then the biases of the range and of the
# direction. The direction's is a small vector that is added to it.
POSITION, VELOCITY, RANGE_BIAS, DIRECTION_BIAS = slice(0, 3), slice(3, 6), 6, slice(7, 10)
SIZE = 10

ACCELERATION_NOISE = 2e-7  # m²/s³: drag, leaks, and the gravity that J2 leaves out
BIAS_TIME = 2000.0  # s. A sensor's bias turns with the Orbiter, so it is not constant here.
RANGE_BIAS_SIGMA = 8.0  # m
DIRECTION_BIAS_SIGMA = {"star_tracker": 3e-4, "radar": 2e-3, "coas": 1e-3}  # rad
IMU_COUNT = 0.0105  # m/s. The accelerometers' bias adds one count now and then.
EDIT_LIMIT = 30.0  # A mark is dropped if its squared residual is over so many variances.


def rates(states):
    """The derivative of each row, in a field with J2."""
    r = states[:, :3]
    r2 = np.sum(r * r, axis=1, keepdims=True)
    oblateness = 1.5 * J2 * EARTH_RADIUS**2 / r2 * ([1, 1, 3] - 5 * r[:, 2:] ** 2 / r2)
    return np.hstack([states[:, 3:], -MU * r / r2**1.5 * (1 + oblateness)])


def propagate(states, dt):
    """One Runge-Kutta step."""
    a = rates(states)
    b = rates(states + dt / 2 * a)
    c = rates(states + dt / 2 * b)
    return states + dt / 6 * (a + 2 * b + 2 * c + rates(states + dt * c))


class UnscentedFilter:
    def start(self, prior):
        self.time, self.target, self.sensor = prior.time, prior.target, None
        self.mean, self.covariance = np.zeros(SIZE), np.eye(SIZE) * 1e-12
        self.mean[:6], self.covariance[:6, :6] = prior.orbiter - prior.target, prior.covariance
        self.covariance[RANGE_BIAS, RANGE_BIAS] = RANGE_BIAS_SIGMA**2

    def update(self, cycle):
        self.predict(cycle.time - self.time, cycle.sensed_dv)
        self.time = cycle.time
        for mark in cycle.marks:
            self.correct(mark)
        return Estimate(self.target + self.mean[:6], self.target, self.covariance[:6, :6])

    def sigma_points(self):
        """Two for each dimension, of equal weight, that have the estimate's mean and covariance."""
        spread = np.linalg.cholesky(SIZE * self.covariance).T
        return self.mean + np.vstack([spread, -spread])

    def predict(self, dt, sensed_dv):
        is_burning = np.linalg.norm(sensed_dv) > 1.8 * IMU_COUNT
        kick = np.concatenate([np.zeros(3), sensed_dv / 2]) * is_burning
        fading = math.exp(-dt / BIAS_TIME)

        points = self.sigma_points()
        moved = propagate(np.vstack([self.target, self.target + points[:, :6] + kick]), dt)
        self.target, points[:, :6] = moved[0], moved[1:] + kick - moved[0]
        points[:, DIRECTION_BIAS] *= fading

        noise = np.zeros(SIZE)
        noise[VELOCITY] = ACCELERATION_NOISE * dt + is_burning * IMU_COUNT**2 / 2
        noise[DIRECTION_BIAS] = DIRECTION_BIAS_SIGMA.get(self.sensor, 1e-6) ** 2 * (1 - fading**2)
        self.mean = points.mean(axis=0)
        self.covariance = np.cov(points.T, bias=True) + np.diag(noise)

    def correct(self, mark):
        if mark.kind == "direction" and mark.sensor != self.sensor:
            self.change_sensor(mark.sensor)
        points = self.sigma_points()
        expected = self.expected(mark, points)
        residual = mark.value - expected.mean(axis=0)
        joint = np.cov(np.hstack([points, expected]).T, bias=True)
        cross, variance = joint[:SIZE, SIZE:], joint[SIZE:, SIZE:]
        weight = np.linalg.inv(variance + mark.sigma**2 * np.eye(len(residual)))
        if residual @ weight @ residual < EDIT_LIMIT:
            self.mean = self.mean + cross @ weight @ residual
            self.covariance = self.covariance - cross @ weight @ cross.T

    def expected(self, mark, points):
        """A row for each sigma point: what the sensor would have read, at the mark's own time."""
        states = np.vstack([self.target, self.target + points[:, :6]])
        if mark.time != self.time:
            states = propagate(states, mark.time - self.time)
        to_target = states[0] - states[1:]
        distance = np.linalg.norm(to_target[:, POSITION], axis=1, keepdims=True)
        line = to_target[:, POSITION] / distance
        if mark.kind == "range":
            return distance + points[:, [RANGE_BIAS]]
        if mark.kind == "range_rate":
            return np.sum(line * to_target[:, VELOCITY], axis=1, keepdims=True)
        line = line + points[:, DIRECTION_BIAS]
        return line / np.linalg.norm(line, axis=1, keepdims=True)

    def change_sensor(self, sensor):
        """What was learnt of one sensor's bias says nothing of the next one's."""
        self.sensor, bias = sensor, DIRECTION_BIAS
        self.mean[bias] = self.covariance[bias, :] = self.covariance[:, bias] = 0.0
        self.covariance[bias, bias] = DIRECTION_BIAS_SIGMA[sensor] ** 2 * np.eye(3)


def setup(mission):
    mission.use_navigator(UnscentedFilter())


if __name__ == "__main__":
    mission = Mission.load("iss-rendezvous")
    setup(mission)
    mission.run()
    summary = mission.summary()
    print(f"{summary['outcome']}, {summary['arrival']['miss_ft']} ft from the aim point")
    print("Final error of this filter, ft:  ", summary["navigator"]["final_error_ft"])
    print("Final error of the Shuttle's, ft:", summary["navigation"]["final_error_ft"])
