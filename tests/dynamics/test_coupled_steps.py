"""The train under a force that depends on its motion, against one linear system made from matrix exponentials."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.linalg import expm

from camstudio.dynamics.coupled import respond_with_tool
from camstudio.dynamics.tool_loading import Coupling
from camstudio.dynamics.train import Chain
from camstudio.dynamics.vibration import contact_force

PERIOD, STEPS = 0.37, 30
PHASE = np.arange(STEPS) * math.tau / STEPS
TRAVEL = np.array([2.1 - 1.3 * np.cos(PHASE), 1.3 * math.tau / PERIOD * np.sin(PHASE) + 2 * np.sin(2 * PHASE)])
CHAIN = Chain(
    np.array([0.23, 0.07, 0.19]),
    np.array([[1347.0, -1300, 0], [-1300, 1300, 0], [0, 0, 4300]]),
    np.array([[4.7, -4.1, 0], [-4.1, 4.1, 0], [0, 0, 9]]),
    2900.0,
    6.1,
    np.array([0.0, 1, -1]),
    1 / (1 / 1300 + 1 / 2900 + 1 / 4300),
)
LOAD = 31 * np.cos(PHASE + 0.4) + 17 * (PHASE > 2)
VARYING = Coupling(0.06 * np.cos(PHASE - 0.7), 1.9 * np.sin(2 * PHASE + 1), 170 * np.sin(PHASE), LOAD)


def solved(coupling, from_rest):
    """The positions, velocities and accelerations at each step. The unknowns are the first state and every force."""
    step, (s, v), ends = PERIOD / STEPS, TRAVEL, CHAIN.ends
    stiffness = CHAIN.stiffness + CHAIN.contact * np.outer(ends, ends)
    system = np.diag([0.0] * 6 + [1, 1, 1, 0, 1], 1)  # the state, the cam's cubic, and the force with its rate
    system[:3, 3:6] = np.eye(3)
    system[3:6, :6] = -np.hstack([stiffness, CHAIN.damping + CHAIN.contact_damping * np.outer(ends, ends)])
    system[3:6, 6:8], system[3, 10] = np.outer(ends, [CHAIN.contact, CHAIN.contact_damping]), 1
    system[3:6] /= CHAIN.masses[:, None]
    unit, onward = np.eye(8 + STEPS), expm(system * step)
    state, force, one, rows, equations = unit[:6], unit[6:-1], unit[-1], [], []
    for n in range(STEPS + 1):
        k, following, last = n % STEPS, (n + 1) % STEPS, state
        misses = [s[following] - s[k] - step * v[k], v[following] - v[k]]
        cubic = [s[k], v[k], *np.linalg.solve([[step**2 / 2, step**3 / 6], [step, step**2 / 2]], misses)]
        whole = np.vstack([state, np.outer(cubic, one), force[n], (force[min(n + 1, STEPS)] - force[n]) / step])
        rows.append(np.vstack([state, system[3:6] @ whole]))
        inertia, damping, spring, load = (np.broadcast_to(each, STEPS)[k] for each in coupling)
        resisting = inertia * rows[-1][6] + damping * (state[3] - v[k] * one) + spring * (state[0] - s[k] * one)
        equations.append(force[n] + resisting + load * one)
        state = onward[:6] @ whole
    rest = np.append(np.linalg.solve(stiffness, CHAIN.contact * ends * s[0] - [LOAD[0], 0, 0]), np.zeros(3))
    equations = np.vstack([equations, unit[:6] - (np.outer(rest, one) if from_rest else last)])
    unknowns = np.append(np.linalg.solve(equations[:, :-1], -equations[:, -1]), 1)
    return (np.array(rows) @ unknowns).T


@pytest.mark.parametrize("from_rest", [False, True])
@pytest.mark.parametrize("coupling", [VARYING, Coupling(0.0, 0.0, 0.0, LOAD)], ids=["varying", "a load alone"])
def test_the_response_is_exact_at_every_step(coupling, from_rest):
    found, rows = respond_with_tool(replace(CHAIN), PERIOD, TRAVEL, coupling, from_rest), solved(coupling, from_rest)
    ours = np.vstack([found.position, found.velocity, found.acceleration])
    assert ours == pytest.approx(rows, rel=1e-7, abs=1e-8)


def test_the_steady_state_is_the_default():
    assert respond_with_tool(CHAIN, PERIOD, TRAVEL, VARYING).position[0, 0] == pytest.approx(
        solved(VARYING, False)[0, 0]
    )


def test_the_force_on_the_cam_is_the_same_by_newtons_law_and_by_the_contacts_compression():
    """The highest mode is too quick for these steps, so it is found by the first."""
    response, rows = respond_with_tool(CHAIN, PERIOD, TRAVEL, VARYING), solved(VARYING, False)[:, :-1]
    expected = 2900 * (TRAVEL[0] - rows[1] + rows[2]) + 6.1 * (TRAVEL[1] - rows[4] + rows[5])
    motion = response.at(np.arange(STEPS) * PERIOD / STEPS)
    assert contact_force(CHAIN, response, motion, TRAVEL, VARYING) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(("rings", "growth", "steady"), [(0.5, 1.002, False), (0.5, 1.0005, True), (0.7, 1.3, True)])
def test_a_stiffness_that_swings_at_twice_the_trains_frequency_pumps_it(rings, growth, steady):
    """In Mathieu's equation with no damping, a swing of ε grows the vibration by exp(π·ε/4) in a turn."""
    stiffness = 0.23 * (math.tau * rings / PERIOD) ** 2
    chain = Chain(np.array([0.23]), np.zeros((1, 1)), np.zeros((1, 1)), stiffness, 0.0, np.ones(1), stiffness)
    swing = 4 / math.pi * math.log(growth) * stiffness * np.cos(PHASE)
    pumping = Coupling(0 * PHASE, 0.0, swing, LOAD)
    assert (respond_with_tool(chain, PERIOD, TRAVEL, pumping) is not None) == steady


def test_a_train_too_stiff_for_the_steps_takes_the_tools_load_along_the_rigid_motion():
    stiff = replace(CHAIN, stiffness=CHAIN.stiffness + 1e6 * np.array([[1, -1, 0], [-1, 1, 0], [0, 0, 1]]), contact=1e6)
    found = respond_with_tool(stiff, PERIOD, TRAVEL, VARYING)
    assert found.position[0, :-1] == pytest.approx(TRAVEL[0], abs=0.02)
