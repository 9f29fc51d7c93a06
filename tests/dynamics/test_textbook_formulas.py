"""The spring, the blow, the chain and the wave, each called directly and worked out again in another form."""

import math
from functools import cache

import numpy as np
import pytest

from camstudio.analysis.mechanism import Mechanism
from camstudio.design.conversion import in_units
from camstudio.design.materials import wire_of
from camstudio.dynamics.impact import impact_factor, landing_speed, spring_work
from camstudio.dynamics.loading import missing_loads, spring_of
from camstudio.dynamics.spring import Coil, coil, coil_of
from camstudio.dynamics.surge import worst_wave
from camstudio.dynamics.train import Chain, series_stiffness
from camstudio.dynamics.vibration import Response, contact_force, resonant_mode, steps_for
from tests.linkages import linked
from tests.support import design, of_kind
from tests.valve.by_hand import plain

COIL = Coil(3.1, 27.0, 6.5, 1.7, 79_300.0, 1630.0, 310.0, 7.83e-9)
SPRING = {"wire_diameter": 3.1, "mean_diameter": 27, "active_coils": 6.5, "free_length": 52, "installed_length": 39}


def test_a_coil_is_a_twisted_wire():
    length, polar = math.pi * 27 * 6.5, math.pi * 3.1**4 / 32
    assert COIL.rate == pytest.approx(79_300 * polar / length / 13.5**2)
    assert (COIL.solid_length, COIL.active_mass) == pytest.approx((25.42, 7.83e-9 * length * math.pi * 1.55**2))
    assert COIL.surge_frequency == pytest.approx(3.1 / (math.tau * 6.5 * 27**2) * math.sqrt(79_300 / (2 * 7.83e-9)))
    shear, index = 13.5 * 1.55 / polar, 27 / 3.1
    swing = 45 * shear * (1 + 0.75 / (index - 1) + 0.615 / index)
    mean = 125 * (shear + 1 / (math.pi * 1.55**2))
    assert COIL.stresses(80, 170) == pytest.approx((swing, mean))
    assert COIL.fatigue_factor(80, 170) == pytest.approx(1 / (swing / 310 + mean / (0.67 * 1630)))
    assert COIL.fatigue_factor(0, 0) > 1e6


@pytest.mark.parametrize("slenderness", [5.2, 5.3, 9.1])
def test_a_coil_buckles_as_haringx_has_it(slenderness):
    """With Poisson's ratio 0.3, the critical share of the free length is 0.8125·(1 − √(1 − 6.866·(2·D/L)²))."""
    inside = 1 - 6.86581 * (2 / slenderness) ** 2
    expected = 0.8125 * (1 - math.sqrt(inside)) if inside > 0 else math.inf
    assert COIL.buckling_deflection(27 * slenderness) / (27 * slenderness) == pytest.approx(expected, rel=1e-5)


def test_a_coil_takes_its_wires_figures_unless_it_is_given_its_own():
    cam = design(spring=SPRING | {"material": "chrome-silicon"})
    wire, found = wire_of(cam), coil_of(cam)
    strength = 6.894757 * wire.strength_kpsi * (3.1 / 25.4) ** -wire.strength_exponent
    assert (found.tensile_strength, found.shear_modulus, found.density) == pytest.approx((strength, 81_700, 7.83e-9))
    assert coil_of(in_units(cam, "inch")).tensile_strength == pytest.approx(strength / 6.894757e-3, rel=1e-5)
    assert (coil(cam, wire, 3.1, 27, 6.5).end_coils, found.endurance_limit) == (2, wire.endurance_limit)
    assert spring_of(cam) == pytest.approx(np.array([1, 13]) * COIL.rate * 81_700 / 79_300)
    own = {"shear_modulus": 7e4, "tensile_strength": 1630, "endurance_limit": 310, "end_coils": 1.7}
    found = coil_of(design(spring=SPRING | {"material": "chrome-silicon"} | own))
    assert {key: getattr(found, key) for key in own} == own


def test_a_blow_by_its_energy():
    assert spring_work(7.0, 13.0, 4.0) == pytest.approx(7 * 8.5 * 9)
    assert 0.3 * landing_speed(0.3, 1.7, 11.0, 23.0) ** 2 / 2 == pytest.approx(1.7 * 11 + 23)
    assert landing_speed(0.3, 1.7, -0.01, 0.0) == 0
    squeeze = impact_factor(0.3, 41.0, 730.0, 0.11, 9.8) * 0.3 * 9.8 / 730
    assert 730 * squeeze**2 / 2 == pytest.approx(0.3 * 9.8 * squeeze + (0.3 * 41) ** 2 / (2 * 0.41))


def test_what_the_loads_leave_out_is_nothing():
    bare = dict.fromkeys(("spring_rate", "preload", "external_force"))
    found = Mechanism(
        design("rocker", loads=bare | {"spring_arm": None, "inertia": 0.003, "external_torque": 2})
    ).loading
    assert (found.rate, found.preload, found.weight, found.drag, found.tool) == (0, 0, 0, 0, None)
    assert missing_loads(of_kind("groove", loads=bare)) == []
    assert missing_loads(design(speed=None, shaft={"speeds": [{"angle": 0, "speed": 90}]})) == []
    assert missing_loads(design(speed=None)) == ["the speed"]


DEGREE, PUSH = math.pi / 180, {"work": [{"from": 20, "to": 90, "force": 7}]}


@pytest.mark.parametrize(
    ("name", "tool", "expected"),
    [
        ("four-bar", {"inertia": 0.006}, (6 * DEGREE**2, 0)),
        ("four-bar", {"torque": 1.3}, (0, 1300 * DEGREE)),
        ("slot", {"mass": 0.7}, (0.7e-3, 0)),
        ("slot", {"force": 23}, (0, 23)),
    ],
)
def test_a_tools_loads_are_for_each_unit_of_its_lift(name, tool, expected):
    found = Mechanism(linked(name, tool=tool)).tool_loading
    assert (found.mass, found.force) == pytest.approx(expected)
    cam = linked(name, loads=PUSH)
    found = Mechanism(cam).tool_loading
    assert found.resistance(50) == pytest.approx(7 * cam.tool.rocker * DEGREE if name == "four-bar" else 7)


@pytest.mark.parametrize("case", ["rocker", "double-dwell"])
def test_with_no_tool_a_working_load_acts_at_the_tip(case):
    cam = design(case, loads=PUSH)
    found = Mechanism(cam).tool_loading
    lever = cam.follower.arm_length * DEGREE if case == "rocker" else 1
    assert (found.mass, found.force, found.resistance(50)) == pytest.approx((0, 0, 7 * lever))


TRAIN = {"stiffness": 1300, "damping_ratio": 0.07}
TAPPET, SHAFT = {"mass": 0.11, "contact_stiffness": 2900}, {"camshaft_mass": 0.7, "camshaft_stiffness": 4300}


@pytest.mark.parametrize("more", [{}, TAPPET, SHAFT, TAPPET | SHAFT], ids=["one", "tappet", "shaft", "three"])
def test_an_arms_chain_responds_as_its_impedances_at_the_tip_do(more):
    loads = {"inertia": 0.003, "spring_rate": 7, "preload": 130, "spring_arm": 61, "drag": 0.02}
    cam = design("rocker", loads=loads, train=TRAIN | more)
    chain, square, omega = Mechanism(cam).elastic.chain, cam.follower.arm_length**2, np.array([1e-3, 370, 2900])
    mass, rate = 3 / square, 7 * 61**2 / square

    def spring(stiffness, carried, besides=0.0):
        return stiffness + 2j * omega * 0.07 * math.sqrt((stiffness + besides) * carried)

    load, rod = rate + 0.02j * omega - mass * omega**2, spring(1300, mass, rate)
    tip = 1 / (1 / load + 1 / rod)  # its force for each unit of the motion beneath the rod
    above = tip - 0.11e-3 * omega**2 if "mass" in more else tip
    below = ("mass" in more) / spring(2900, 0.11e-3) + ("camshaft_mass" in more) / (
        spring(4300, 7e-4) - 7e-4 * omega**2
    )
    force = 1 / (1 / above + below)
    assert chain.dynamic_stiffness(omega) / square == pytest.approx(np.abs(force), rel=1e-5)
    assert chain.transmissibility(omega) == pytest.approx(force / above * tip / load, rel=1e-6)
    series = 1 / (1 / 1300 + ("mass" in more) / 2900 + ("camshaft_mass" in more) / 4300)
    assert (series_stiffness(cam.train), chain.overall / square) == pytest.approx((series, series))
    assert chain.static_gain == pytest.approx(series / (series + rate))
    assert chain.carried_mass / square == pytest.approx(mass + more.get("mass", 0) / 1e3)
    assert chain.damped
    still = Mechanism(
        design("rocker", loads=loads | {"drag": None}, train=TRAIN | more | {"damping_ratio": 0})
    ).elastic.chain
    assert not still.damped
    assert math.tau * still.frequencies == pytest.approx(
        np.sort(np.linalg.eigvals(still.system()).imag)[len(still.masses) :]
    )
    assert np.isfinite(still.transmissibility(np.abs(still.roots))).all()


def one_mass(hertz, damping=0.0, rate=0.0):
    stiffness = 0.23 * (math.tau * hertz) ** 2 - rate
    return Chain(np.array([0.23]), np.array([[rate]]), np.zeros((1, 1)), stiffness, damping, np.ones(1), stiffness)


@pytest.mark.parametrize("rate", [0.0, 1e-9, 0.4])
def test_aloft_only_the_closing_spring_acts_or_one_too_weak_to_tell(rate):
    found = -0.23 * one_mass(30, 3.0, rate).system_aloft(0.03)[1]
    assert 0 < found[0] == pytest.approx(rate, abs=3e-5 * 0.23 / 0.03**2 if rate < 0.1 else 1e-12)
    assert found[1] == 0


@pytest.mark.parametrize(
    ("rings", "damping", "resonant"),
    [(7.0009, 0, 0), (6.9989, 0, None), (1, 0, 0), (5e-4, 0, None), (7, 1e-4, 0), (7, 2e-4, None)],
)
def test_only_an_undamped_whole_number_of_rings_has_no_steady_state(rings, damping, resonant):
    assert resonant_mode(one_mass(rings / 0.37, damping), 0.37) == resonant


def test_there_are_eight_steps_to_a_ring_of_the_highest_mode():
    def chain(highest):
        stiffness = np.diag([(math.tau * 3) ** 2, 0])
        return Chain(np.ones(2), stiffness, np.zeros((2, 2)), (math.tau * highest) ** 2, 0.0, np.array([0.0, 1]), 1.0)

    assert [steps_for(chain(each / 0.37), 0.37) for each in (3, 179, 181, 721, 1e6)] == [1440, 1440, 2880, 11520, 46080]


@pytest.mark.parametrize(("rings", "by_newton"), [(5.4, False), (5.6, True)])
def test_the_force_is_the_contacts_own_while_there_are_two_steps_to_a_ring(rings, by_newton):
    chain, response = one_mass(rings / 0.37, 3.0, 0.4), Response(0.37, *np.zeros((3, 1, 11)))
    motion, cam = tuple(np.array([[[0.3]], [[0.7]], [[1.9]]])), np.array([[0.5], [1.3]])
    expected = 0.23 * 1.9 + 0.4 * 0.3 if by_newton else chain.contact * 0.2 + 3 * 0.6
    assert contact_force(chain, response, motion, cam) == pytest.approx([expected])


RATIOS = np.array([0.4, 1.45, 2.55, 4.3, 7.1, 11.7, 16.4, 60])


def spectrum(seed):
    draw, order = np.random.default_rng(seed), np.arange(1, 65)
    return draw.uniform(0.2, 1, 64) * np.exp(1j * draw.uniform(0, math.tau, 64)) / order**2.5 * (order <= 24)


@cache
def integrated(name):
    """The worst wave over a close scan of the band, for each ratio."""
    z = math.pi * np.linspace(0.95, 1.05, 81)[:, None, None] / RATIOS[:, None] * np.arange(1, 25) * (1 - 0.01j)
    terms = spectrum(name)[:24] * (np.array([z / np.tan(z), z / np.sin(z)]) - 1)
    return 128 * np.abs(np.fft.irfft(np.insert(terms, 0, 0, axis=-1), 256)).max(axis=(0, 1, 3))


@pytest.mark.parametrize("name", range(4))
def test_many_springs_waves_at_once_are_those_of_a_scan(name):
    found = worst_wave(spectrum(name), RATIOS, RATIOS)
    assert found.deflection == pytest.approx(integrated(name), rel=0.02)


@pytest.mark.parametrize(("hertz", "damping"), [(0.07, 0.03), (30, 170.0)], ids=["very slow", "overdamped"])
def test_a_train_that_hardly_rings_still_transmits_as_its_impedances_do(hertz, damping):
    chain, omega = one_mass(hertz, damping), math.tau * hertz * np.array([0.3, 1.7])
    push = chain.contact + 1j * omega * damping
    assert chain.transmissibility(omega) == pytest.approx(push / (push - 0.23 * omega**2))


def test_three_masses_with_no_closing_spring_drift_together_on_one_too_weak_to_tell():
    chain = Mechanism(design(loads={"spring_rate": 0}, train=TRAIN | TAPPET | SHAFT)).elastic.chain
    assert 1e-4 < 0.03 * np.abs(np.linalg.eigvals(chain.system_aloft(0.03))).min() < 1e-2
    assert chain.with_load_mass(0.3).masses == pytest.approx([0.3, 0.11e-3, 0.7e-3])


def test_a_spring_at_the_valve_counts_the_square_of_the_ratio_in_the_trains_frequency():
    chain = Mechanism(plain("push rod", train=TRAIN)).elastic.chain
    assert (math.tau * chain.frequencies) ** 2 == pytest.approx([(1300 + 37 * 1.6**2) / (0.12e-3 + 0.1e-3 * 1.6**2)])


def test_it_is_the_highest_mode_that_must_have_two_steps_to_a_ring():
    chain = Chain(np.ones(2), np.diag([7.0, 0]), np.zeros((2, 2)), 1e6, 0.0, np.array([0.0, 1]), 1.0)
    motion, cam = tuple(np.array([[[0.3], [0.1]], [[0], [0]], [[1.9], [0.6]]])), np.array([[0.5], [0]])
    assert contact_force(chain, Response(0.37, *np.zeros((3, 2, 11))), motion, cam) == pytest.approx([2.5 + 7 * 0.3])


def test_a_response_is_drawn_to_a_five_hundredth_of_its_ringing_and_interpolated_to_its_end():
    """A chord over a phase h misses a sine by h²/8."""
    omega, time = math.tau * 7 / 0.37, np.linspace(0, 0.37, 1441)
    rows = np.array([np.sin(omega * time), omega * np.cos(omega * time), -(omega**2) * np.sin(omega * time)]) / omega**2
    response = Response(0.37, *np.stack([0 * rows, 0.3 * rows], axis=1))
    count = 7 * np.sqrt(np.abs(np.sin(np.linspace(0, math.tau, 9999))) / (8 * 0.002)).mean() * math.tau
    assert len(response.sample_times) == pytest.approx(count, abs=2)
    drawn = np.interp(time, response.sample_times, np.sin(omega * response.sample_times), period=0.37)
    assert np.abs(drawn + rows[2]).max() < 0.005
    between = np.array([0.1234, 0.36987])
    assert response.at(between)[0][1] * omega**2 == pytest.approx(0.3 * np.sin(omega * between), abs=1e-9)
    kinked = Response(0.3, *np.array([[[0, 0, 0, 1.0]], [[0, 0, 0, 30]], [[0, 0, 0, 600]]]))
    assert kinked.at(np.array([0.25]))[0][0] == pytest.approx([0.125])


def test_a_lone_harmonic_within_the_band_is_magnified_by_one_over_the_damping_ratio():
    harmonics = np.zeros(64, complex)
    harmonics[6] = 0.3
    found = worst_wave(harmonics, 7.23, 7.23)
    assert (found.deflection[0], found.order[0]) == (pytest.approx(30, rel=2e-3), 7)


def test_a_run_up_finds_a_small_harmonic_whose_multiples_add_up():
    """Eight larger ones meet the first mode alone. The 23rd meets it while the 46th and 69th meet the next two."""
    harmonics = np.zeros(128, complex)
    harmonics[[12, 13, 14, 15, 16, 17, 18, 28]], harmonics[[22, 45, 68]] = 1.05, [1, 0.9, 0.9]
    z = math.pi * np.linspace(0.995, 1.005, 21)[:, None] * np.arange(1, 129) / 23 * (1 - 0.01j)
    terms = np.insert(harmonics * (np.array([z / np.tan(z), z / np.sin(z)]) - 1), 0, 0, axis=-1)
    found = worst_wave(harmonics, 12, 29)
    assert found.deflection[0] == pytest.approx(512 * np.abs(np.fft.irfft(terms, 1024)).max(), rel=0.02)
    assert found.order[0] == 23


def test_only_a_mode_that_rings_resonates_and_at_its_damped_frequency():
    chain = one_mass(0.07, 0.03)
    omega = math.sqrt((math.tau * 0.07) ** 2 - (0.03 / 0.46) ** 2)
    assert np.ravel(chain.resonances) == pytest.approx(
        [omega, 1 / abs(1 / (chain.contact + 0.03j * omega) - 1 / (0.23 * omega**2))]
    )
    assert len(one_mass(30, 170.0).resonances[0]) == 0


def test_weaker_harmonics_at_higher_modes_do_not_hide_the_one_at_the_first():
    harmonics = np.zeros(128, complex)
    harmonics[12], harmonics[[96, 100, 102, 106, 108, 112, 126]] = 1, 0.05
    found = worst_wave(harmonics, 12, 14)
    assert (found.deflection[0], found.order[0]) == (pytest.approx(100, rel=0.1), 13)
