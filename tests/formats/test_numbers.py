import math

import pytest

from trigpoint.formats.numbers import Unreadable, format_angles, format_lengths, parse_angle, parse_number


@pytest.mark.parametrize(
    "text", ["-1234.5", "−1234,5", "–1 234,5", "-1\xa0234.50", "-1,234.5", "-1.234,5", "-1'234.5", " -1.2345E+3 "]
)
def test_a_number_however_it_is_spelt(text):
    assert parse_number(text) == -1234.5


@pytest.mark.parametrize("text", ["", "nan", "inf", "1e999", "1_000", "1.2.3", "1,23.4", "12 34", "1O0", "--1", "5m"])
def test_what_is_not_a_number(text):
    with pytest.raises(Unreadable):
        parse_number(text)


@pytest.mark.parametrize(
    "text",
    [
        "12-34-56",
        "12 34 56",
        "12:34:56,0",
        "12°34'56\"",
        "12° 34′ 56″",
        "12º34’56''",
        "12d34m56s",
        "+12–34–56",
        "12°34'56",
    ],
)
def test_degrees_however_they_are_spelt(text):
    assert math.degrees(parse_angle(text, "dms")) == pytest.approx(12 + 34 / 60 + 56 / 3600, abs=1e-12)


@pytest.mark.parametrize(
    ("text", "unit", "degrees"),
    [
        ("-0-30-00", "dms", -0.5),
        ("−0°30'", "gon", -0.5),
        ("-0.3000", "ddd.mmss", -0.5),
        ("10.3", "ddd.mmss", 10.5),
        ("359.595999", "ddd.mmss", 360 - 0.01 / 3600),
        ("100,5", "gon", 90.45),
        ("1600", "mil", 90),
        ("90", "dms", 90),
        ("50 gon", "dms", 45),
        ("12.5°", "gon", 12.5),
    ],
)
def test_angles_in_each_unit(text, unit, degrees):
    assert math.degrees(parse_angle(text, unit)) == pytest.approx(degrees, abs=1e-12)


@pytest.mark.parametrize(
    ("text", "unit", "cause"),
    [
        ("12.3456", "dms", "packed"),
        ("12-34-56", "gon", "looks like degrees"),
        ("12-60-00", "dms", "below 60"),
        ("12.7500", "ddd.mmss", "below 60"),
        ("12-34.5-56", "dms", "last part"),
        ("--5", "deg", "not an angle"),
    ],
)
def test_a_doubtful_angle_names_its_cause(text, unit, cause):
    with pytest.raises(Unreadable, match=cause):
        parse_angle(text, unit)


def test_writing_hides_conversion_noise_and_keeps_real_digits():
    foot = 1200 / 3937
    lengths = [12.3, -0.0, 1.23456789, 19_999_999.99, 5_072_800.1234]
    expected = ["12.300", "0.000", "1.23456789", "19999999.990", "5072800.1234"]
    assert format_lengths(length * foot / foot for length in lengths) == expected
    assert format_angles([math.radians(-0.5), math.radians(1) - 1e-15], "dms") == ["-0-30-00.0", "1-00-00.0"]
