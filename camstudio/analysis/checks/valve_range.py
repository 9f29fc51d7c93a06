"""The check on a valve at the speeds that its engine passes through."""

import numpy as np

from camstudio.analysis.check import listed
from camstudio.analysis.checks.valve import SeatCheck
from camstudio.analysis.criterion import Finding, Margin, Verdict, not_judged
from camstudio.analysis.mechanism import Mechanism, Trace
from camstudio.analysis.remedy_options import Measure, less, more
from camstudio.analysis.valve.lower_speeds import Reading, reading_at, readings_below, with_ends_of_bands
from camstudio.analysis.valve.seating import seating_limit
from camstudio.arrays import true_runs
from camstudio.design import units as u
from camstudio.design.terms import EngineTerms
from camstudio.design.units import significant, to_digits
from camstudio.dynamics.valve.parts import seat_of


class LowerSpeeds(SeatCheck):
    id, title, order = "lower-speeds", "Lower speeds", 85
    explanation = """
        An engine runs at every speed up to the design's. An elastic train's ringing meets the nose and the seat in a
        phase that changes with the speed, so a valve that is sound at the top can float, bounce or seat too hard in
        bands below it. This check simulates those speeds, down to `valve.lowest_engine_speed`, and fails on any such
        band. Its value is the greatest share of the limit on seating or on bounce. A rigid train has no such bands.

        **To mend it,** stiffen or damp the train, give the lobe a higher closing ramp, or reduce the lash. For an
        engine that keeps to one speed, give that as the lowest.
    """
    remedies = Measure.NEW_RAMPS, more("train", "stiffness"), more("train", "damping_ratio"), less("valve", "lash")

    def applies(self, mechanism: Mechanism) -> bool:
        return bool(mechanism.valve_train and mechanism.elastic and mechanism.slowest_share < 1)

    def is_slow(self, trace: Trace) -> bool:
        return _sound_at_its_own_speed(trace.mechanism)

    def margin(self, trace: Trace) -> Margin | None:
        readings = _readings(trace.mechanism)
        return max(1 + 1e-9 - max(each.nearness for each in readings), -1.0) if readings else None

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        mechanism, design = trace.mechanism, trace.mechanism.design
        if not (readings := _readings(mechanism)):
            return not_judged("Mend the valve's float, seating and bounce at the design's speed first.")
        assert mechanism.valve_train
        readings = with_ends_of_bands(mechanism.valve_train, readings, seating_limit(design))
        hardest, highest = max(readings, key=lambda each: each.seating), max(readings, key=lambda each: each.bounce)
        velocity, height = hardest.seating * seating_limit(design), highest.bounce * seat_of(design).allowed_bounce
        faults = [
            f"{words} {bands}"
            for fault, words in enumerate(("floats", "bounces", "seats too hard"))
            if (bands := _bands(readings, [each.faults[fault] for each in readings]))
        ]
        lowest = f"{_rpm(readings[0].speed)} engine rpm" if mechanism.slowest_share else "idle"
        found = f"The valve {'; it '.join(faults)}." if faults else f"From {lowest} up, it neither floats nor bounces."
        rebound = f"rebounds by up to {design.show(height, u.LENGTH, 2)}" if height else "stays there"
        message = (
            f"{found} It meets its seat at up to {design.show(velocity, u.VELOCITY, 3)}, "
            f"at {_rpm(hardest.speed)} engine rpm, and {rebound}."
        )
        advice = "Stiffen or damp the train, give the lobe a higher closing ramp, or reduce the lash."
        results: dict[str, float | None] = {"max_seating_velocity": velocity, "max_bounce_height": height}
        floating = (EngineTerms.per_cam * each.speed for each in readings if each.floating > 1)
        results["min_floating_speed"] = next(floating, None)
        # Float has no size to set against a limit, and a share below 1 would look like a pass.
        share = max(hardest.seating, highest.bounce)
        return Finding(message, None if faults and share <= 1 else share, 1.0, None, advice, (), results)


def _sound_at_its_own_speed(mechanism: Mechanism) -> bool:
    train = mechanism.valve_train
    assert train
    own = reading_at(train, train.shaft.mean_speed, seating_limit(mechanism.design))
    return bool(train.steady.hardest_seating) and own.nearness <= 1 + 1e-9


def _readings(mechanism: Mechanism) -> tuple[Reading, ...]:
    """None are taken while the design's own speed fails, as other checks say."""
    train = mechanism.valve_train
    if not train or not _sound_at_its_own_speed(mechanism):
        return ()
    return readings_below(train, mechanism.slowest_share * train.shaft.mean_speed, seating_limit(mechanism.design))


def _bands(readings: tuple[Reading, ...], faulty: list[bool]) -> str:
    """`from 4,180 to 4,300 and near 5,100 engine rpm`, or nothing."""
    ends = [[_rpm(readings[end].speed) for end in run] for run in true_runs(np.array(faulty))]
    bands = [f"near {low}" if low == high else f"from {low} to {high}" for low, high in ends]
    return f"{listed(bands, len(bands))} engine rpm" if bands else ""


def _rpm(speed: float) -> str:
    return significant(to_digits(EngineTerms.per_cam * speed, 3))
