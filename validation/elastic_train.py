"""The further case with an elastic train: one mass, integrated in time until it repeats.

The row is the natural frequency in Hz, and the least and greatest force along the slide in N.
"""

import math

import numpy as np
from disc_cam import displacement, read_design
from numerical import Figures, Values, greatest, least, show
from scipy.integrate import solve_ivp
from statics import MASS_UNIT

TURNS = 4  # each leaves about a hundredth of the start's disturbance


def figures() -> Figures:
    design = read_design("elastic")
    loads, train = design["loads"], design["train"]
    mass, spring_rate, stiffness = loads["mass"] * MASS_UNIT["mm"], loads["spring_rate"], train["stiffness"]
    omega = math.sqrt((spring_rate + stiffness) / mass)
    damping, degrees_per_second = 2 * train["damping_ratio"] * mass * omega, 6 * design["speed"]

    def train_force(time: Values, state: Values) -> Values:
        """What the train's spring and damper pass from the cam to the mass. The state is position and velocity."""
        angle, step = degrees_per_second * time, 1e-3
        rate = (displacement(design, angle + step) - displacement(design, angle - step)) / (2 * step)
        return stiffness * (displacement(design, angle) - state[0]) + damping * (degrees_per_second * rate - state[1])

    def rates(time: float, state: Values) -> Values:
        """The closing spring acts between the mass and the frame."""
        position, velocity = state
        return velocity, (train_force(time, state) - spring_rate * position) / mass

    period = 360 / degrees_per_second
    motion = solve_ivp(rates, (0, TURNS * period), [0, 0], "DOP853", dense_output=True, rtol=1e-9, atol=1e-8).sol

    def force_in_last_turn(angle: Values) -> Values:
        time = (TURNS - 1) * period + np.mod(angle, 360) / degrees_per_second
        return loads["preload"] + train_force(time, motion(time))

    return {"elastic": [omega / math.tau, least(force_in_last_turn), greatest(force_in_last_turn)]}


if __name__ == "__main__":
    show(figures())
