"""Which readings of a level are one point, and how a file's own heights check its lines."""

import random

import pytest
from pytest import approx

from tests.field.books import job_of, reversed_by, said, values_of
from tests.formats.levelling import codes, heights_of, line
from trigpoint.analysis.adjustment import adjust
from trigpoint.formats.jobtext.write import write_job
from trigpoint.model.faults import open_doubts, warnings_of
from trigpoint.model.kinds import Kind
from trigpoint.model.names import turning_points

WEIR = line("WEIR=212.416 TP1=212.88 (1)=212.95 (2)=213.02 (3)=212.73 GATE=213.2 WEIR=212.416")
MILL = line("MILL=58.302 TP1=58.77 (1)=58.9 (2)=58.51 (3)=59.27 (4)=58.65 KILN=59.1 MILL=58.302")
BOTH = "height WEIR 212.416 fixed\nheight MILL 58.302 fixed"
TOGETHER = pytest.mark.parametrize("files", [lambda *each: ["".join(each)], lambda *each: each, "added"])


def opened(files, *lines, control=()):
    """In one file, in a file each, or with the last added to the job text of the others."""
    if files == "added":
        return job_of(write_job(job_of(*lines[:-1], *control)), lines[-1])
    return job_of(*files(*lines), *control)


def redundancy(job):
    return len(job.observations) - len(job.points) + 1


def worst(job):
    return abs(adjust(job).solution.residuals).max()


@TOGETHER
def test_two_sites_that_count_alike_stay_apart(files):
    job = opened(files, WEIR, MILL, control=[BOTH])
    heights = heights_of(job)
    assert [heights[name] for name in ("1", "1~2", "4", "TP1", "TP1~2")] == approx([212.95, 58.9, 58.65, 212.88, 58.77])
    assert not codes(job)
    assert "1~2" not in reversed_by(job, "level-numbers-reused").points.names
    assert "TP1~2" not in reversed_by(job, "turning-numbers-reused").points.names


def test_a_site_without_control_rests_on_its_entered_height():
    job = job_of(WEIR + MILL, "height WEIR 212.416 fixed")
    assert heights_of(job)["KILN"] == approx(59.1)
    assert any("KILN" in each.points for each in open_doubts(adjust(job).findings))
    assert heights_of(job_of(WEIR + MILL))["KILN"] == approx(59.1)


@TOGETHER
def test_marks_that_are_read_again_join_and_their_foot_plates_do_not(files):
    first = line("BM=50.3 14=50.71 2000=50.1 16=50.69 9=50.75 2001=50.2 BM=50.3", 0)
    again = line("BM=50.3 14=50.711 2000=50.11 16=50.69 9=50.749 2001=50.43 BM=50.3", 100)
    job = opened(files, first, again)
    assert sorted(job.points.names) == ["14", "16", "2000", "2000~2", "2001", "2001~2", "9", "BM"]
    assert not codes(job)
    assert redundancy(job) == 5
    assert redundancy(reversed_by(job, "level-numbers-agree")) == 2


@TOGETHER
def test_two_buildings_with_the_same_mark_numbers_stay_apart(files):
    first = line("A=100 12=100.91 7=100.24 15=101.14 3=100.5 A=100")
    job = opened(files, first, line("B=100 12=99.9 7=100.08 15=100.14 3=100.02 B=100"))
    assert (heights_of(job)["7"], heights_of(job)["7~2"]) == approx((100.24, 100.08))
    assert not codes(job)


@TOGETHER
@pytest.mark.parametrize(
    ("forward", "back"),
    [
        ("A=10 1=10.4 B=11", "B=11 1=10.7 A=10.3"),
        ("200=10 1=10.4 2=10.9 350=11", "350=11 1=10.7 2=10.2 200=10.3"),
        ("101=10 102=10.4 103=10.9 104=11", "104=11 103=10.9 102=10.7 101=10.3"),
        ("101=10 102=10.4 103=10.9 104=11", "101=10 102=10.4 103=10.9 104=11.3"),
        ("A=10 X1=10.4 B=11", "A=10 X1=10.7 C=11"),
        ("A=10 14=10.4 7=10.9 22=10.2", "A=10 14=10.7 7=11.2 22=10.5"),
    ],
)
def test_a_real_misclosure_still_fails(files, forward, back):
    assert worst(opened(files, line(forward, 0), line(back, 0))) > 0.03


def test_a_loop_closes_on_its_number_even_after_a_count_that_leads_there():
    assert worst(job_of(line("46=100 45=99.9 1000=99.3 46=100.3"))) == approx(0.1)


def test_a_mark_that_nearly_agrees_joins_with_a_doubt():
    job = job_of(line("A=10 (14)=10.4 B=11 A=10") + line("A=10 (14)=10.42 C=9"))
    assert codes(job) == ["level-number-nearly-agrees"]
    assert worst(job) == approx(0.01)
    assert worst(reversed_by(job, "level-number-nearly-agrees")) == approx(0, abs=1e-9)


def test_a_typed_number_that_nothing_confirms_is_a_doubt():
    apart = job_of(line("A=10 4021=10.4 B=11", 0) + line("C=10 4021=10.7 D=11", 0))
    assert codes(apart) == ["level-number-unproven"]
    assert redundancy(reversed_by(apart, "level-number-unproven")) == 0
    assert codes(job_of(line("A=10 4021=10.4 B=11") + line("A=10 4021=10.7 D=11"))) == ["level-number-at-two-heights"]


def test_a_line_goes_on_from_where_the_last_stopped():
    first, second = line("A=10 1=10.5 2=11.07"), line("B=20 1=19.5 2=19.3")
    job = job_of(first + second + line("2=19.3 C=20.3", 0))
    assert heights_of(job)["C"] == approx(20.3)
    assert "level-number-guessed" in codes(job)
    by_height = job_of(first + second + line("2=11.07 C=12"))
    assert "2" in {start for start, end in values_of(by_height, Kind.LEVEL) if end == "C"}
    assert values_of(by_height, Kind.LEVEL)["1", "2"] == approx(0.57)
    assert not codes(by_height)
    assert not codes(job_of(first + line("2=11.07 3=11.5 C=12", 0)))


def test_sites_that_begin_on_one_number_are_told_apart_by_their_entered_heights():
    job = job_of(line("1=212.4 A=213 1=212.4") + line("1=58.3 B=59 1=58.3"))
    assert (heights_of(job)["A"], heights_of(job)["B"]) == approx((213, 59))


def test_a_lettered_series_that_is_begun_again_is_other_points():
    first, second = "A=10 V1=10.2 V2=10.9 V3=10.4 B=11", "B=11 V1=11.5 V2=11.1 V3=11.3 A=10"
    assert worst(job_of(line(first, 0) + line(second, 0))) == approx(0, abs=1e-9)


def test_control_always_joins_and_a_count_gives_it_the_place_that_fits():
    control = "height A 10 fixed\nheight 2 {} fixed".format
    once = line("A=10 1=10.5 2=11 3=11.2 B=12")
    assert not codes(job_of(once, control(11)))
    missed = job_of(once, control(11.4))
    assert (codes(missed), worst(missed)) == (["counted-number-misses-control"], approx(0.2))
    assert heights_of(reversed_by(missed, "counted-number-misses-control"))["B"] == approx(12)
    twice = job_of(once + line("B=12 1=12.3 2=12.9 C=13"), control(12.9))
    assert (heights_of(twice)["2~2"], codes(twice)) == (approx(11), [])
    assert codes(job_of(once, "point 2 100 200 fixed")) == ["counted-number-on-control"]


def test_a_real_entered_height_outranks_a_round_one():
    job = job_of(line("NAIL=0 1=0.5 POST=0.8 NAIL=0") + line("BM=267.158 POST=266.2 BM=267.158"))
    assert heights_of(job)["NAIL"] == approx(265.4)
    assert "entered-height-set-aside" in codes(job, "warning")
    assert heights_of(reversed_by(job, "entered-height-set-aside"))["NAIL"] == 0


def test_entered_heights_are_tried_against_each_other_and_the_control():
    first = line("A=31.25 P=32")
    assert not warnings_of(job_of(first + line("B=33.5 P=32", 33.502), "height A 31.25 fixed").findings)
    assert not warnings_of(job_of(line("A=31.25 P=32", 0) + line("B=33.5 P=32", 0)).findings)
    job = job_of(first + line("B=33.5 P=32", 33.56))
    assert codes(job) == ["entered-heights-disagree"]
    assert worst(reversed_by(job, "entered-heights-disagree", 1)) == approx(0.03)
    assert codes(job_of(first, "height A 31.52 fixed")) == ["entered-height-misses-control"]


def test_the_closing_height_checks_the_line():
    stops = "OAK=88.214 1=88.7 ELM=90.5"
    job = job_of(line(stops, closing=90.547))
    assert (codes(job), "47.0 mm" in said(job)) == (["line-misses-closing-height"], True)
    assert adjust(reversed_by(job, "line-misses-closing-height")).solution.residuals.sum() == approx(0.047)
    assert not warnings_of(job_of(line(stops, closing=90.502)).findings)
    assert not codes(job_of(line(stops, closing=90.547), "height OAK 88.214 fixed\nheight ELM 90.547 fixed"))


def test_a_line_that_is_taken_up_again_is_checked_from_the_height_that_it_had():
    other = line("C=0 D=1").replace("   1|", "   2|")
    more = "".join(line("B=11.3 E=12").splitlines(keepends=True)[2:])
    assert "from 3 rises by at most 0.00 mm" in said(job_of(line("A=10.1 B=11.3") + other + more))


SIGNED = "Station,BS,HI,FS,Elev\nBM1,+1.520,101.520,,100\nTP1,+1.105,101.375,-1.250,100.270\nOAK,,,-2.100,99.275\n"


def test_signed_foresights_are_told_from_an_inverted_staff_by_the_books_heights():
    for text in (SIGNED, "\n".join(row.rpartition(",")[0] for row in SIGNED.split("\n"))):
        job = job_of(text)
        assert (heights_of(job)["OAK"], warnings_of(job.findings)) == (approx(99.275), ())
    roof = job_of("Station,BS,FS,Elev\nBM1,1.5,,100\nTP1,1.0,-1.2,102.7\nROOF,,-2.1,105.8\n")
    assert heights_of(roof)["ROOF"] == approx(105.8)


def test_signed_foresights_without_heights_are_a_doubt():
    job = job_of("Station,BS,FS\nBM1,1.5,\nTP1,1.0,-1.2\nB,,-2.1\n", "height BM1 100 fixed")
    assert (heights_of(job)["B"], codes(job)) == (approx(99.2), ["foresights-taken-as-signed"])
    assert heights_of(reversed_by(job, "foresights-taken-as-signed"))["B"] == approx(105.8)


def test_turning_points_can_be_folded_away():
    job = job_of(line("A=10 1=10.5 2=11 40=11.1 TP7=11.2 (3)=11 B=12 4=12.2 5=12.4 TP8=12 A=10"))
    assert [name for name, flag in zip(job.points.names, turning_points(job), strict=True) if flag] == [
        "1",
        "2",
        "4",
        "5",
        "TP8",
    ]


@pytest.mark.parametrize("seed", range(4))
def test_many_lines_that_all_count_from_one_join_only_at_their_benchmarks(seed):
    chance, text, count = random.Random(seed), "", 6
    benchmarks = [f"{100 + 10 * at}={chance.gauss(100, 1):.5f}" for at in range(count)]
    for at in range(12):
        stops = [chance.choice(["{}={:.5f}", "({})={:.5f}"]).format(n, chance.gauss(100, 0.4)) for n in range(1, 7)]
        text += line(" ".join([benchmarks[at % 6], *stops, benchmarks[(at + 1) % 6]]), 0)
        count += len(stops)
    job = job_of(text)
    assert (len(job.points), codes(job)) == (count, [])


@TOGETHER
@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("(1)=10.004", "(1)=10.005"),
        ("(1)=10.002 (2)=9.998 (3)=10.001", "(1)=10.003 (2)=9.997 (3)=10.004"),
        ("(1)=10.004 (2)=9.99", "(1)=10.016 (2)=10.001"),
        ("1=10.02 2=9.97 3=10.01 4=10.04", "1=9.99 2=10.01 3=10.0104 4=10"),
    ],
)
def test_counted_numbers_on_a_level_floor_stay_apart(files, first, second):
    job = opened(files, line(f"HALL=10 {first} DOOR=10.003"), line(f"HALL=10 {second} STAIR=9.996"))
    assert (len(job.points), codes(job)) == (3 + 2 * len(first.split()), [])


def test_numbers_that_a_floor_cannot_tell_are_named_and_joined_by_a_click():
    job = job_of(line("HALL=10 (1)=10.004 DOOR=10.003") + line("HALL=10 (1)=10.005 STAIR=9.996"))
    assert codes(job, "warning") == ["level-numbers-untold"]
    assert worst(reversed_by(job, "level-numbers-untold")) == approx(0.0005)


@pytest.mark.parametrize(("relief", "count"), [(0.003, 20), (0.03, 6), (0.3, 2)])
def test_a_floor_that_is_read_again_joins_by_the_pattern_of_its_heights(relief, count):
    chance = random.Random(1)
    floor = [chance.gauss(10, relief) for _ in range(count)]
    runs = [" ".join(f"({at})={chance.gauss(true, 0.0003):.5f}" for at, true in enumerate(floor, 1)) for _ in range(2)]
    job = job_of("".join(line(f"A=10 {run} B=10.01") for run in runs))
    assert (len(job.points), codes(job), codes(job, "warning")) == (count + 2, [], [])


ANOTHER_SITE = line("X=0 Y=0.4 X=0")


@pytest.mark.parametrize(
    ("earlier", "later", "control"),
    [
        (line("A=0 B=0.3 1=0.5") + ANOTHER_SITE, "1=0 2=0.2 3=0.6 1=0", ()),
        (line("1=0 2=0.2 3=0.6 1=0"), "C=0 1001=-0.7 1=1.1 C=0", ()),
        (line("1=0 A=0.2 1=0"), "1=0 C=0.7 1=0", ["height A 52.3 fixed"]),
    ],
)
def test_sites_that_share_only_the_number_one_are_a_doubt(earlier, later, control):
    job = job_of(earlier + line(later), *control)
    assert codes(job) == ["level-number-guessed"]
    assert "1~2" in reversed_by(job, "level-number-guessed").points.names


@pytest.mark.parametrize(
    ("lines", "control"),
    [
        (["A=0 1=0.5", "1=0 B=0.2"], ["height A 52.3 fixed"]),
        (["1=0 A=0.2 1=0", "1=0 C=0.7 1=0"], []),
        (["1=0 A=0.2 1=0", "1=0 C=0.7 1=0"], ["height 1 52.3 fixed"]),
        (["1=0 A=0.2 1=0", "1=0 C=0.7 1=0"], ["height A 52.3 fixed\nheight C 52.8 fixed"]),
        (["1=0 20=0.5", "30=0 1=0.2", "20=0 30=-0.7"], []),
    ],
)
def test_a_benchmark_called_one_is_no_doubt(lines, control):
    job = job_of("".join(map(line, lines)), *control)
    assert ("1~2" in job.points.names, codes(job)) == (False, [])
