"""A roller's life, load, speed and width, on a base circle or an eccentric."""

import math

import numpy as np
import pytest

from tests.analysis.eccentric import ARM, SECANT, SIDES, STILL, judged, near, peak, quoted, rpm, shown, status

SPIN = 70 * 43 / 9  # rpm, on the base circle at 70


def hours(rating, force=230):
    """ISO 281, for needles."""
    return (rating / force) ** (10 / 3) * 1e6 / (60 * SPIN)


def rolling(id, follower, **tables):
    return judged(id, **{"follower": follower, "segments": STILL, "speed": 70} | tables)


@SIDES
def test_a_bearing_must_last_the_life_that_is_asked(share, broken):
    check = rolling("bearing-life", {"bearing_rating": 1900}, limits={"life": share * hours(1900)})
    assert (check.status, check.value) == ("fail" if broken else "pass", near(hours(1900)))
    assert check.results == {"bearing_life": near(hours(1900)), "max_roller_speed": near(SPIN)}
    assert quoted(check) == shown(SPIN, hours(1900), share * hours(1900))


@SIDES
def test_that_life_holds_up_to_half_the_rating(share, broken):
    check = rolling("bearing-life", {"bearing_rating": 460 / share}, limits={"life": 3})
    assert (check.status, "over half" in check.message) == ("warn" if broken else "pass", broken)


def test_with_no_life_asked_it_is_only_given():
    check = rolling("bearing-life", {"bearing_rating": 300})
    assert (check.status, check.value) == ("skipped", near(hours(300)))


@SIDES
def test_with_no_life_asked_a_bearing_should_last_300_hours(share, broken):
    rating = 230 * (300 / share / hours(230)) ** 0.3
    check = rolling("short-bearing-life", {"bearing_rating": rating})
    assert (check and (check.status, check.value, check.aim)) == (("warn", near(300 / share), 300) if broken else None)


@SIDES
@pytest.mark.parametrize(
    ("id", "key", "times", "statuses"),
    [
        ("roller-load", "bearing_rating", 2, ("pass", "warn")),
        ("roller-load", "bearing_rating", 1, ("warn", "fail")),
        ("roller-static-load", "static_rating", 1, ("pass", "fail")),
    ],
)
def test_the_greatest_load_is_on_the_flank(id, key, times, statuses, share, broken):
    load, angle = peak(230 * SECANT)
    rating = times * 230 * SECANT.max() / share
    check = judged(id, follower={key: rating})
    assert (check.status, check.value, check.limit, check.angle) == (statuses[broken], load, rating, angle)
    assert check.aim == (rating / 2 if id == "roller-load" else None)
    assert ("over its" in check.message) == (check.status == "fail")


def test_a_drums_roller_is_loaded_most_at_the_inner_radius():
    assert judged("roller-static-load", "face", follower={"static_rating": 900}).value == near(
        230 * np.hypot(1, 7 / 53.5)
    )


@SIDES
def test_a_blow_counts_with_the_standing_load(share, broken):
    total = 230 + 0.8 * math.sqrt(5e6 * 0.6)
    impact = {"velocity": 800, "stiffness": 5000, "angle": 70}
    check = rolling("roller-static-load", {"static_rating": total / share}, loads={"mass": 0.6}, impact=impact)
    assert (check.status, check.value, check.angle) == ("fail" if broken else "pass", near(total, 5e-3), 70)


@SIDES
def test_a_roller_turns_by_the_ratio_of_the_radii(share, broken):
    check = rolling("roller-speed", {"speed_limit": SPIN / share})
    assert (check.status, check.value, check.limit) == ("fail" if broken else "pass", near(SPIN), SPIN / share)


@pytest.mark.parametrize("id", ["bearing-life", "roller-load", "roller-static-load", "roller-speed"])
def test_only_a_rated_roller_is_judged(id):
    ratings = {"bearing_rating": 9, "static_rating": 9, "speed_limit": 9}
    assert not judged(id, limits={"life": 9})
    assert not judged(id, follower=ratings | {"tip": "shoe"}, limits={"life": 9})
    assert status(id, follower=ratings, limits={"life": 9}, speed=None) == "skipped"


@pytest.mark.parametrize(
    ("kind", "width", "expected", "depth"),
    [
        ("groove", 17, "pass", 2),
        ("groove", 13.3, "pass", 0.15),
        ("groove", 13, None, None),
        ("face", 13.3, "warn", 0.15),
        ("face", 13, None, None),
        ("conjugate", 29, "warn", 1.5),
        ("conjugate", 26, None, None),
        ("disc", 40, None, None),
    ],
)
def test_a_wide_roller_is_set_outboard(kind, width, expected, depth):
    check = judged("roller-width", kind, follower={"width": width})
    assert (check and (check.status, check.value, quoted(check))) == (
        expected and (expected, near(depth), shown(width, 13, depth))
    )


@pytest.mark.parametrize("kind", ["groove", "barrel"])
@SIDES
def test_the_top_of_a_crown_must_stay_on_the_track(kind, share, broken):
    check = judged("roller-width", kind, follower={"width": 26 * share, "crown_radius": 400}, segments=STILL)
    assert check.status == ("fail" if broken else "warn")


@SIDES
def test_a_patch_of_contact_should_stay_on_the_track(share, broken):
    """The crown's radius is the roller's, so on a flat track the patch is a circle."""
    half = (3 * 230 * 19 / (4 * 206_000 / 1.82)) ** (1 / 3)
    follower = {"radius": 19, "crown_radius": 19, "width": 26 - 2 * half / share}
    check = judged("roller-width", "linear-groove", follower=follower, segments=STILL)
    assert (check.status, "patch" in check.message) == ("warn" if broken else "pass", broken)


def test_a_roller_that_fits_its_track_is_not_listed_however_broad_its_patch():
    assert not judged("roller-width", "groove", 9000, follower={"width": 13, "crown_radius": 9e4})
    assert not judged("roller-width", "face", follower={"width": 40, "tip": "roller"}, cam={"width": None})


@SIDES
def test_a_stem_may_be_twice_as_thick_as_a_pairs_cam_is_wide(share, broken):
    check = judged("stem-width", "conjugate", follower={"stem_diameter": 26 * share})
    gap = 13 * share - 6.5
    assert (check and (check.status, check.value, quoted(check))) == (
        ("warn", near(gap), shown(gap)) if broken else None
    )


@pytest.mark.parametrize(("kind", "follower"), [("disc", {}), ("conjugate", ARM), ("conjugate", {"beside_cam": True})])
def test_any_other_stem_may_be_thicker(kind, follower):
    assert not judged("stem-width", kind, follower=follower | {"stem_diameter": 40})
    assert not judged("stem-width", "conjugate", cam={"width": 0.3})


@pytest.mark.parametrize(("width", "expected"), [(13.6, "warn"), (26, "fail")])
def test_a_slight_overhang_counts_and_a_crown_on_the_very_edge_is_off(width, expected):
    assert status("roller-width", "groove", 900, follower={"width": width, "crown_radius": 9e4}) == expected


def test_a_stress_with_no_bound_puts_no_load_on_the_roller():
    spike = [("harmonic", 20, 14), ("harmonic", 20, -14), ("dwell", 320, 0)]
    assert status("roller-static-load", follower={"static_rating": 0.3}, segments=spike) == "skipped"


@pytest.mark.parametrize(
    ("id", "follower", "tables"),
    [
        ("roller-static-load", {"static_rating": 9000}, {}),
        ("roller-load", {"bearing_rating": 9000}, {}),
        ("roller-bending", {"radius": 1.3}, {}),
        ("roller-crown", {"part": "NATR8-PP", "radius": None}, {"limits": {"contact_stress": 30}}),
        ("contact-stress", {}, {}),
        ("yield", {"material": "steel-1040-tempered"}, {}),
    ],
)
def test_a_valves_roller_is_judged_at_idle_where_inertia_relieves_no_spring(id, follower, tables):
    loads = {"mass": 0.7, "preload": 0, "spring_rate": 90}
    tables = tables | {"follower": follower, "loads": loads, "limits": tables.get("limits", {"contact_stress": 9e3})}
    at_rest, engine = judged(id, **tables), judged(id, speed=rpm(3e4), valve={"lash": 0}, **tables)
    assert engine.value == near(at_rest.value)
    assert judged(id, speed=rpm(3e4), **tables).value != near(at_rest.value, 0.02)


@pytest.mark.parametrize(("width", "expected"), [(25.5, "warn"), (25.9, "fail")])
def test_a_drums_rim_falls_away_under_a_crown_on_the_flank(width, expected):
    """There the roller touches 4.2 aside, where the rim is 0.13 lower."""
    steep = [("dwell", 30, 0), ("harmonic", 40, 14), ("harmonic", 290, -14)]
    assert status("roller-width", "barrel", follower={"width": width, "crown_radius": 400}, segments=steep) == expected
