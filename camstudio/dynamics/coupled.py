"""The elastic train under a tool whose ratio changes, and under working loads.

The chain keeps a constant mass, and the rest of the tool's load is a force on it, which is linear between the steps in
time. That force depends on the motion that it causes. So each step takes the state to the next by a matrix of its own,
and their product over the turn gives the periodic state, and says whether it is stable (Floquet's theory).
"""

import math

import numpy as np

from camstudio.arrays import Floats
from camstudio.dynamics.tool_loading import Coupling
from camstudio.dynamics.train import Chain
from camstudio.dynamics.vibration import Response, respond, respond_to_force

_MOST_GROWTH = 1.001  # of a free vibration in one turn
_FEWEST_STEPS = 4  # in a period of the lowest mode, to follow the change in its frequency


def respond_with_tool(
    chain: Chain, period: float, travel: Floats, coupling: Coupling | None, from_rest: bool = False
) -> Response | None:
    """As `respond`. `travel` has rows of the cam's displacement and velocity, at the steps of the `coupling`.

    None if there is no steady state, because the changing ratio pumps the vibration.
    """
    driven = respond(chain, period, travel[0], travel[1], from_rest)
    if coupling is None:
        return driven
    position, velocity, acceleration = (
        rows[0, :-1] for rows in (driven.position, driven.velocity, driven.acceleration)
    )
    force = -coupling.load - coupling.against(position - travel[0], velocity - travel[1], acceleration)
    if np.ndim(coupling.inertia) and len(force) >= _FEWEST_STEPS * chain.frequencies[0] * period:
        # A first turn from rest does not end as it began.
        gained = (rows[0, -1] - rows[0, 0] for rows in (driven.position, driven.velocity, driven.acceleration))
        pushed = _balanced(chain, period, coupling, force, force[0] - coupling.against(*gained)[0], from_rest)
    else:
        pushed = respond_to_force(chain, period, force, from_rest)
    if pushed is None:
        return None
    return Response(
        period,
        driven.position + pushed.position,
        driven.velocity + pushed.velocity,
        driven.acceleration + pushed.acceleration,
    )


def _balanced(
    chain: Chain, period: float, coupling: Coupling, first: Floats, at_end: float, from_rest: bool
) -> Response | None:
    """The response to the force f for which f + against(that response) = `first` at each step, and then `at_end`.

    With y the positions and velocities that f causes, y[k + 1] = onward·y[k] + early·f[k] + late·f[k + 1]. The state
    w = y − late·f needs only f[k] to advance, and f[k] is linear in w[k].
    """
    count, system = len(chain.masses), chain.system()
    onward, early, late, static = _one_step(chain, period / len(first))
    size = 2 * count + 1
    rows = np.append(-system[count], 0)[:, None] * coupling.inertia  # f at each step, from w and a constant 1
    rows[0] -= coupling.stiffness
    rows[count] -= coupling.damping
    rows[-1] = first
    divisor = 1 + coupling.inertia / chain.masses[0] - late @ rows[:-1]
    rows /= divisor
    plain = np.eye(size)
    plain[:-1, :-1] = onward
    steps = rows.T @ np.kron(np.append(onward @ late + early, 0), np.eye(size)) + plain.ravel()
    within, starts = _products(steps.reshape(-1, size, size))
    if from_rest:
        initial = (static - late) * first[0]
    else:
        turn = starts[-1]
        if not np.isfinite(turn).all() or np.abs(np.linalg.eigvals(turn[:-1, :-1])).max() > _MOST_GROWTH:
            return None
        initial = np.linalg.solve(np.eye(size - 1) - turn[:-1, :-1], turn[:-1, -1])
    at_starts = starts @ np.append(initial, 1)
    states = (within.reshape(len(within), -1, size) @ at_starts[:-1, :, None]).reshape(-1, size).T
    states = np.column_stack([states, at_starts[-1]])
    force = (np.column_stack([rows, np.append(rows[:-1, 0], at_end / divisor[0])]) * states).sum(axis=0)
    state = states[:-1] + late[:, None] * force
    acceleration = system[count:] @ state
    acceleration[0] += force / chain.masses[0]
    return Response(period, state[:count], state[count:], acceleration)


def _one_step(chain: Chain, step: float) -> tuple[Floats, Floats, Floats, Floats]:
    """What a step makes of the state, and of a unit force on the load at its start and at its end; and the state in
    which a unit force rests."""
    roots, shapes = chain.state_modes
    inverse = np.linalg.inv(shapes)
    pushed, growth = inverse[:, len(chain.masses)] / chain.masses[0] / roots, np.expm1(roots * step)
    late = pushed * (growth / (roots * step) - 1)
    early, late, static = (shapes @ np.column_stack([pushed * growth - late, late, -pushed])).real.T
    return (shapes * (growth + 1) @ inverse).real, early, late, static


def _products(steps: Floats) -> tuple[Floats, Floats]:
    """The running products of square matrices, in blocks, so that the loops are as short as the root of their count.

    From a block's start to each of its steps, (blocks, steps in a block, ...); and from the first to each block's start
    and to the end, (blocks + 1, ...).
    """
    count, size = steps.shape[:2]
    length = next(each for each in range(math.isqrt(count), 0, -1) if count % each == 0)
    blocks = steps.reshape(-1, length, size, size)
    within, starts = np.empty_like(blocks), np.empty((len(blocks) + 1, size, size))
    within[:, 0] = starts[0] = np.eye(size)
    for place in range(length - 1):
        np.matmul(blocks[:, place], within[:, place], out=within[:, place + 1])
    for block, whole in enumerate(blocks[:, -1] @ within[:, -1]):
        np.dot(whole, starts[block], out=starts[block + 1])
    return within, starts
