"""The train's motion while neither contact opens or closes, which is linear and so has a closed form.

As in `dynamics.vibration`, the cam's lift is the cubic through its exact displacement and velocity at even steps of
time. The state is then a part in proportion to that cubic's derivatives, plus a free vibration that is kicked at each
step. That holds at any moment, so no step is too long for a stiff seat.
"""

from dataclasses import dataclass

import numpy as np

from camstudio.arrays import Floats, Indices, Points, differences
from camstudio.caching import cached_property
from camstudio.dynamics.valve.parts import Parts

# The inputs: the cam's lift beyond the lash and its derivatives, the standing load and its rate, and a constant.
_S, _V, _A, _J, _F, _DF, _ONE = range(7)
_INPUTS = 7
_DIED_AWAY = 40  # e-folds, after which less than rounding is left

# The rows that a regime gives. A contact changes when both of its two tests are positive.
FIRST_TESTS, SECOND_TESTS = slice(0, 4, 2), slice(1, 4, 2)  # each has the cam's, and then the seat's
CAM_FORCE, SEAT_FORCE, CAM_LIFT, CAM_ACCELERATION, APPROACH, VELOCITY, ACCELERATION, LIFT = range(4, 12)
STATE = slice(LIFT, None)  # the positions, the valve's first, and then the velocities


@dataclass(frozen=True, eq=False)
class Drive:
    """What acts on the train, at even steps of time over one turn, with both of its ends."""

    period: float
    lift: Floats  # beyond the lash, and so negative inside it
    velocity: Floats
    standing: Floats  # linear between the steps

    @cached_property
    def step(self) -> float:
        return self.period / (len(self.lift) - 1)

    @cached_property
    def _at_steps(self) -> Floats:
        """The inputs at the start of each; and the terms in the time since then, of the first five inputs, in its
        square, of the first two, and in its cube, of the first."""
        step, early, late = self.step, self.velocity[:-1], self.velocity[1:]
        slope, rate = differences(self.lift) / step, differences(self.standing) / step
        acceleration, jerk = (6 * slope - 4 * early - 2 * late) / step, 6 * (early + late - 2 * slope) / step**2
        inputs = [self.lift[:-1], early, acceleration, jerk, self.standing[:-1], rate, np.ones(len(rate))]
        return np.array([*inputs, early, acceleration, jerk, 0 * jerk, rate, acceleration / 2, jerk / 2, jerk / 6])

    @cached_property
    def steps_in_inputs(self) -> Floats:
        """Their jumps, at the start of each step of time but the first."""
        rows, jumps = self._at_steps, np.zeros((_INPUTS, len(self.lift) - 1))
        for stepping in (_A, _J, _DF):
            jumps[stepping, 1:] = differences(rows[stepping])
        jumps[_A, 1:] -= self.step * rows[_J, :-1]
        return jumps

    def at(self, time: Floats) -> tuple[Floats, Indices, Floats]:
        """The inputs, the step in which each time lies, and the time since its start."""
        index = np.minimum((time * (1 / self.step)).astype(int), len(self.lift) - 2)
        since, rows = time - index * self.step, self._at_steps.take(index, axis=1)
        linear, square = rows[_INPUTS:-3], rows[-3:-1]
        square[0] += since * rows[-1]
        linear[:2] += since * square
        rows[:_DF] += since * linear
        return rows[:_INPUTS], index, since

    def at_moment(self, time: float) -> tuple[list[float], int, float]:
        """The same for one time, without numpy's overhead."""
        index = min(int(time * (1 / self.step)), len(self.lift) - 2)
        since, (s, v, a, j, load, rate) = time - index * self.step, self._at_steps[:_ONE, index].tolist()
        s, v = s + since * (v + since * (a / 2 + since * j / 6)), v + since * (a + since * j / 2)
        return [s, v, a + since * j, j, load + since * rate, rate, 1.0], index, since


class Regime:
    """Its rows are `by_input`·inputs + Re(`by_mode`·w), where w holds each mode's free vibration."""

    def __init__(self, parts: Parts, on_cam: bool, on_seat: bool) -> None:
        self.on_cam, self.on_seat = on_cam, on_seat
        count = len(parts.masses)
        # Each quantity here is a row of coefficients, of the state and then of the inputs.
        unit = np.eye(2 * count + _INPUTS)
        position, velocity, given = unit[:count], unit[count : 2 * count], unit[2 * count :]
        pressed, approach = given[_S] - parts.ends @ position, given[_V] - parts.ends @ velocity
        seated = parts.preload * given[_ONE] - parts.seat * position[0]
        seat = seated - parts.seat_damping * velocity[0]
        forces = -parts.stiffness @ position - parts.damping @ velocity
        forces[0] += (seat if on_seat else 0.0) - given[_F]
        if not (on_cam or on_seat):
            forces[0] -= max(parts.least_rate - parts.stiffness[0].sum(), 0.0) * position[0]
        touching = (parts.contact or parts.seat) * pressed
        cam = touching + parts.contact_damping * approach
        carried = on_cam and parts.contact is None
        if carried:
            cam = parts.masses[0] * given[_A] - forces[0]
        accelerations = (forces + np.outer(parts.ends, cam) if on_cam else forces) / parts.masses[:, None]
        tests = [*((-cam, -cam) if on_cam else (touching, cam)), *((-seat, -seat) if on_seat else (seated, seat))]
        own = [cam * on_cam, seat * on_seat, given[_S], given[_A], approach, velocity[0], accelerations[0]]
        rows = np.vstack([tests, own, position, velocity])
        if carried:
            self.roots, shapes, self.to_modes = np.zeros(0, complex), np.zeros((2, 0)), np.zeros((0, 2), complex)
            self.following = np.eye(2, _INPUTS)
        else:
            shapes = self._solve(np.vstack([velocity, accelerations]), 2 * count)
        self.by_input = rows[:, : 2 * count] @ self.following + rows[:, 2 * count :]
        self.by_mode = rows[:, : 2 * count] @ shapes
        # The rows again, as one real matrix for the inputs and the real and imaginary parts of w.
        self.by_parts = np.hstack([self.by_input, self.by_mode.real, -self.by_mode.imag])
        # Each root, with the most that a unit of its mode adds to a test.
        self.felt = list(zip(self.roots.tolist(), np.abs(self.by_mode[:4]).max(axis=0).tolist(), strict=True))

    def _solve(self, rates: Floats, size: int) -> Points:
        """For ẋ = A·x + B·u. Returns the modes' shapes, quickest first, with one of each conjugate pair."""
        system, pushes = rates[:, :size], rates[:, size:]
        inverse = np.linalg.inv(system)
        # x = G·u follows the inputs if A·G + B gives G·u̇, and each input's rate is the next one.
        self.following = -inverse @ pushes
        for rate in (_V, _A, _J, _DF):
            self.following[:, rate] += inverse @ self.following[:, rate - 1]
        roots, shapes = np.linalg.eig(system)
        kept = [n for n in np.argsort(-np.abs(roots)) if roots[n].imag >= 0]
        self.roots, self.to_modes = roots[kept].astype(complex), np.linalg.inv(shapes)[kept].astype(complex)
        return np.asarray(shapes[:, kept] * np.where(self.roots.imag > 0, 2, 1))


class DrivenRegime:
    """A regime at one speed."""

    def __init__(self, regime: Regime, drive: Drive) -> None:
        self.regime, self.drive, self.roots = regime, drive, regime.roots[:, None]
        # The free vibration that makes up for the jumps so far, at the start of each step.
        self.kicked: Points | None = None
        if len(regime.roots) and (regime.on_cam or drive.steps_in_inputs[_DF].any()):
            self.kicked = -(regime.to_modes @ regime.following) @ drive.steps_in_inputs
            decay, reach = np.exp(self.roots * drive.step), 1
            fading = -regime.roots.real.max() * drive.step  # e-folds in a step, of the mode that lasts longest
            while reach < self.kicked.shape[1] and reach * fading < _DIED_AWAY:  # a running sum with decay, by doubling
                self.kicked[:, reach:] += decay * self.kicked[:, :-reach]
                decay, reach = decay * decay, 2 * reach

    def begin(self, start: float, state: Floats) -> tuple[Points, Points]:
        """The amplitudes that continue from this state, (modes, 1), and the whole free vibration there."""
        inputs, index, since = self.drive.at_moment(start)
        free = self.regime.to_modes.dot(state - self.regime.following.dot(inputs))[:, None]
        if self.kicked is None:
            return free, free
        return free - self.kicked[:, index : index + 1] * np.exp(self.roots * since), free

    def rows(self, time: Floats, start: Floats | float, amplitudes: Points) -> tuple[Floats, Points]:
        """And the free vibration. The start and the amplitudes may be one phase's, or one for each time."""
        inputs, index, since = self.drive.at(time)
        free = amplitudes * np.exp(self.roots * (time - start))
        if self.kicked is not None:
            free += self.kicked.take(index, axis=1) * np.exp(self.roots * since)
        return self.regime.by_parts.dot(np.concatenate([inputs, free.real, free.imag])), free
