"""The elastic train's response to the cam, in the steady state or from rest.

The cam's motion is taken as the cubic through its exact displacement and velocity at even steps of time. Each
mode's response to that is known in closed form: a polynomial that follows the cubic, and a free vibration that
is kicked at every step. Summing the kicks is a convolution, done by FFT. So no step is too long for a stiff
mode, and a jump in velocity is handled as well as a smooth law.

Times are in seconds, and the travel in lengths for a slide or radians for an arm.
"""

from functools import lru_cache
from math import tau

import numpy as np

from camstudio.arrays import Floats, Points, clipped, differences, following, preceding
from camstudio.caching import cached_property
from camstudio.dynamics.tool_loading import Coupling
from camstudio.dynamics.train import Chain
from camstudio.records import record

LEAST_STEPS = 1440
MOST_STEPS = 46_080


@record(eq=False)
class Response:
    """Each array is (masses, steps + 1), at even steps from the start of the turn to its end, both included."""

    period: float
    position: Floats
    velocity: Floats
    acceleration: Floats

    @cached_property
    def sample_times(self) -> Floats:
        """Times close enough to draw the ringing where there is any, and few where there is none."""
        signals = self.acceleration[:, :-1]
        second_difference = np.abs(preceding(signals) - 2 * signals + following(signals))
        density = np.sqrt(second_difference.max(axis=0) / (np.abs(signals).max() + 1e-300) / 0.016)
        wanted = np.minimum(density, 1).cumsum().astype(int)  # so far, at each step
        wanted[1:] -= wanted[:-1]
        return wanted.nonzero()[0] * (self.period / len(density))

    @cached_property
    def _cubics(self) -> Floats:
        """In the share of each step that has passed: (3, masses, steps) at its start, and the terms in its powers.

        Those are three rows for the first power, and two each, of position and velocity, for the second and third.
        """
        motion = np.array([self.position, self.velocity, self.acceleration])
        gained, slopes = differences(motion), motion[1:] * (self.period / (motion.shape[-1] - 1))
        early = slopes[..., :-1]
        third = early + slopes[..., 1:] - 2 * gained[:2]
        return np.concatenate([motion[..., :-1], early, gained[2:], gained[:2] - early - third, third])

    def at(self, time: Floats) -> tuple[Floats, Floats, Floats]:
        """Position, velocity and acceleration, each (masses, times), at times from 0 to the period.

        The first two are cubic Hermite interpolants, and the acceleration is linear between the steps.
        """
        steps = self.position.shape[1] - 1
        place = clipped(time / self.period, 0.0, 1.0) * steps
        step = np.minimum(place.astype(int), steps - 1)
        share, terms = place - step, self._cubics.take(step, axis=-1)
        terms[3:5] += share * (terms[6:8] + share * terms[8:])
        position, velocity, acceleration = terms[:3] + share * terms[3:6]
        return position, velocity, acceleration


def contact_force(
    chain: Chain,
    response: Response,
    motion: tuple[Floats, Floats, Floats],
    cam: Floats,
    coupling: Coupling | None = None,
) -> Floats:
    """The force on the cam, less the preload. `motion` is from `response.at`, and `cam` starts with rows of s and ṡ.

    The compression of the contact gives the ringing best. But if the highest mode is too quick for the steps, the
    contact is so stiff that it would magnify the error of interpolation.
    """
    if 2 * chain.frequencies[-1] * response.period > response.position.shape[1]:
        force = chain.force_from_motion(*motion)
        if coupling is None:
            return force
        return force + coupling.against(motion[0][0] - cam[0], motion[1][0] - cam[1], motion[2][0]) + coupling.load
    return chain.force(cam, np.array(motion[:2]))


@lru_cache(maxsize=16)
def steps_for(chain: Chain, period: float, most: int = MOST_STEPS) -> int:
    """Steps to a turn: enough to draw the lowest mode well, and to see the highest."""
    wanted = period * max(32 * chain.frequencies[0], 8 * chain.frequencies[-1])
    return min(LEAST_STEPS * 2 ** int(np.ceil(np.log2(max(wanted / LEAST_STEPS, 1)))), most)


@lru_cache(maxsize=16)
def resonant_mode(chain: Chain, period: float) -> int | None:
    """The index of an undamped mode that rings a whole number of times a turn, and so has no steady state."""
    cycles = chain.frequencies * period
    resonant = (np.abs(cycles - cycles.round()) < 1e-3) & (cycles > 0.5) & (-chain.roots.real.max() * period < 1e-4)
    return int(resonant.argmax()) if resonant.any() else None


def respond(chain: Chain, period: float, travel: Floats, velocity: Floats, from_rest: bool = False) -> Response:
    """The periodic response, or the first turn from rest, by modal superposition.

    The cam's `travel` and `velocity` (per second) are (steps,), at even steps over one turn, without the end.
    Per mode, w′ = λ·w + s, as `Chain.modes` sets out. The modal arrays are (modes, steps), or one longer with the end.
    """
    step = period / len(travel)
    roots, gains = chain.roots[:, None], chain.modes[1]
    particular, kicks = _particular_solution(roots, step, travel, velocity)
    if from_rest:
        free = _free_vibration_from_rest(roots, step, kicks, -travel[0] * (1 / roots[:, 0]) - particular[:, 0])
    else:
        free = _periodic_free_vibration(chain, step, kicks)
    modal = np.empty((3, *free.shape), complex)  # with its two rates
    np.add(_with_end(particular), free, out=modal[0])
    np.add(roots * modal[0], _with_end(travel), out=modal[1])
    np.add(roots * modal[1], _with_end(velocity), out=modal[2])
    return Response(period, *(gains @ modal).real)


def respond_to_force(chain: Chain, period: float, force: Floats, from_rest: bool = False) -> Response:
    """The same for a force on the load, with the cam held still. The force is linear between the steps."""
    step, roots, gains = period / len(force), chain.roots[:, None], chain.force_gains
    slope, inverse = (following(force) - force) / step, 1 / roots
    kicks = inverse**2 * (slope - preceding(slope))
    if from_rest:
        free = _free_vibration_from_rest(roots, step, kicks, inverse[:, 0] ** 2 * slope[0])
    else:
        free = _periodic_free_vibration(chain, step, kicks)
    modal_rate = roots * free - inverse * _with_end(slope)
    modal = inverse * (modal_rate - _with_end(force))
    return Response(period, (gains @ modal).real, (gains @ modal_rate).real, (gains @ (roots * modal_rate)).real)


def _hermite_derivatives(step: float, travel: Floats, velocity: Floats) -> tuple[Floats, Floats]:
    """The acceleration at the start of each step, and the constant jerk within it, of the periodic Hermite cubic."""
    slope, next_velocity = (following(travel) - travel) / step, following(velocity)
    acceleration = (6 * slope - 4 * velocity - 2 * next_velocity) / step
    return acceleration, 6 * (velocity + next_velocity - 2 * slope) / step**2


def _particular_solution(roots: Points, step: float, travel: Floats, velocity: Floats) -> tuple[Points, Points]:
    """w = −(s/λ + ṡ/λ² + s̈/λ³ + jerk/λ⁴) at the start of each step, and the kick that the free vibration gets there.

    The cubic's acceleration and jerk jump between steps, and so does this w. The kick makes up for that jump.
    """
    acceleration, jerk = _hermite_derivatives(step, travel, velocity)
    inverse = 1 / roots
    particular = -inverse * (travel + inverse * (velocity + inverse * (acceleration + inverse * jerk)))
    acceleration_jump, jerk_jump = acceleration - preceding(acceleration + jerk * step), jerk - preceding(jerk)
    return particular, inverse**3 * (acceleration_jump + inverse * jerk_jump)


def _periodic_free_vibration(chain: Chain, step: float, kicks: Points) -> Points:
    """Solves free[k] = exp(λ·step)·free[k − 1] + kicks[k] round the turn: a circular convolution, by FFT."""
    return _with_end(np.fft.ifft(np.fft.fft(kicks) * _ringing_spectrum(chain, step, kicks.shape[1])))


def _free_vibration_from_rest(roots: Points, step: float, kicks: Points, initial: Points) -> Points:
    """The same recurrence from free[0] = `initial`, (modes,): a linear convolution, by FFT with zero padding."""
    count = kicks.shape[1]
    kicks = _with_end(kicks)
    kicks[:, 0] = initial
    impulse_response = np.exp(roots * step * np.arange(count + 1))
    return np.fft.ifft(np.fft.fft(kicks, 3 * count) * np.fft.fft(impulse_response, 3 * count))[:, : count + 1]


def _with_end(periodic: Points) -> Points:
    """A copy, with the first step repeated as the end of the turn."""
    return np.concatenate([periodic, periodic[..., :1]], axis=-1)


@lru_cache(maxsize=1)  # a drag leaves it alone
def _ringing_spectrum(chain: Chain, step: float, count: int) -> Points:
    """The discrete Fourier transform of each mode's free vibration, kicked once in every turn."""
    return 1 / (1 - np.exp(chain.roots[:, None] * step) * _unit_delay(count))


@lru_cache(maxsize=8)
def _unit_delay(count: int) -> Points:
    """What a delay of one step multiplies each term of a discrete Fourier transform by."""
    return np.exp(-1j * tau * np.arange(count) / count)
