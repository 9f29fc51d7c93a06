"""The elastic train's response to the cam, in the steady state or from rest.

The cam's motion is taken as the cubic through its exact displacement and velocity at even steps of time. Each
mode's response to that is known in closed form: a polynomial that follows the cubic, and a free vibration that
is kicked at every step. Summing the kicks is a convolution, done by FFT. So no step is too long for a stiff
mode, and a jump in velocity is handled as well as a smooth law.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import tau

import numpy as np

from camstudio.arrays import Floats, Points
from camstudio.dynamics.train import Chain

LEAST_STEPS = 1440
MOST_STEPS = 46_080


@dataclass(frozen=True, eq=False)
class Response:
    """A row for each coordinate, at even steps from the start of the turn to its end, both included."""

    period: float
    position: Floats
    velocity: Floats
    acceleration: Floats

    @cached_property
    def sample_times(self) -> Floats:
        """Steps close enough to draw the ringing where there is any, and few where there is none."""
        signals = self.acceleration[:, :-1]
        bend = np.abs(np.roll(signals, 1, axis=1) - 2 * signals + np.roll(signals, -1, axis=1))
        need = np.sqrt(bend.max(axis=0) / (np.abs(signals).max() + 1e-300) / 0.016)
        steps = np.flatnonzero(np.diff(np.floor(np.cumsum(np.minimum(need, 1))), prepend=0))
        return steps * (self.period / len(need))

    def at(self, time: Floats) -> tuple[Floats, Floats, Floats]:
        """Between the steps, by Hermite cubics."""
        steps = self.position.shape[1] - 1
        place = np.clip(time / self.period, 0, 1) * steps
        k = np.minimum(place.astype(int), steps - 1)
        t, step = place - k, self.period / steps
        blend, early, late = t**2 * (3 - 2 * t), step * t * (1 - t) ** 2, step * t**2 * (t - 1)
        (x0, x1), (v0, v1), (a0, a1) = (
            (rows.take(k, axis=1), rows.take(k + 1, axis=1))
            for rows in (self.position, self.velocity, self.acceleration)
        )
        return (
            x0 + blend * (x1 - x0) + early * v0 + late * v1,
            v0 + blend * (v1 - v0) + early * a0 + late * a1,
            a0 + t * (a1 - a0),
        )


def steps_for(chain: Chain, period: float, most: int = MOST_STEPS) -> int:
    """Enough to draw the lowest mode well, and to see the highest."""
    wanted = period * max(32 * chain.frequencies[0], 8 * chain.frequencies[-1])
    return min(LEAST_STEPS * 2 ** int(np.ceil(np.log2(max(wanted / LEAST_STEPS, 1)))), most)


def resonant_mode(chain: Chain, period: float) -> int | None:
    """An undamped mode that rings a whole number of times a turn. It has no steady state."""
    rings = chain.frequencies * period
    hit = (np.abs(rings - rings.round()) < 1e-3) & (rings > 0.5) & (-chain.roots.real.max() * period < 1e-4)
    return int(hit.argmax()) if hit.any() else None


def respond(chain: Chain, period: float, travel: Floats, velocity: Floats, from_rest: bool = False) -> Response:
    """`travel` and `velocity` are at even steps over one turn, without the end.

    Per mode, w′ = λ·w + s, as `Chain.modes` sets out.
    """
    count = len(travel)
    step = period / count
    slope, next_velocity = (np.roll(travel, -1) - travel) / step, np.roll(velocity, -1)
    second = (6 * slope - 4 * velocity - 2 * next_velocity) / step
    third = 6 * (velocity + next_velocity - 2 * slope) / step**2
    root = chain.roots[:, None]
    inverse = 1 / root
    following = -inverse * (travel + inverse * (velocity + inverse * (second + inverse * third)))
    kicks = inverse**3 * (second - np.roll(second + third * step, 1) + inverse * (third - np.roll(third, 1)))
    if from_rest:
        kicks = np.append(kicks, kicks[:, :1], axis=1)
        kicks[:, 0] = -travel[0] * inverse[:, 0] - following[:, 0]
        decay = np.exp(root * step * np.arange(count + 1))
        free = np.fft.ifft(np.fft.fft(kicks, 3 * count) * np.fft.fft(decay, 3 * count))[:, : count + 1]
    else:
        free = np.fft.ifft(np.fft.fft(kicks) / (1 - np.exp(root * step) * _delays(count)))
        free = np.append(free, free[:, :1], axis=1)
    w = np.append(following, following[:, :1], axis=1) + free
    rate, gains = root * w + np.append(travel, travel[0]), chain.modes[1]
    second_rate = root * rate + np.append(velocity, velocity[0])
    return Response(period, (gains @ w).real, (gains @ rate).real, (gains @ second_rate).real)


@lru_cache(maxsize=8)
def _delays(count: int) -> Points:
    return np.exp(-1j * tau * np.arange(count) / count)
