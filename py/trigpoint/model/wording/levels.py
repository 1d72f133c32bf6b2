"""What is said of level runs, and of M5 files."""

from trigpoint.model.wording import Wording, doubt, error, note, warning, words

SKIPPED = "Skipped {lines:# line|# lines} ({lines}): "

WORDING: dict[str, Wording] = {
    # M5
    "m5-line-cut-short": error("This line is cut short. Download the file again, or delete the line."),
    "m5-value-unreadable": error("A value should be a tag, a number and a unit. Correct it, or delete the line."),
    "m5-length-unit": error("Lengths must be in m, ft or in. Export the file in one of these."),
    "m5-angle-unit": error("Angles must be in DMS, DEG, gon or mil. Export the file in one."),
    "m5-offset-without-distance": error("This shot has an offset but no distance. Delete the offset or the shot."),
    "m5-offsets-applied": note("Offsets (Tv, Th, Tl, Tr, Ts) were applied to their shots."),
    "m5-scale-applied": warning("The instrument's scale, {scale}, was taken as already applied."),
    "dini-value-unreadable": error(
        "A value should be a tag, such as Rb, and a number. Correct it, or delete the line."
    ),
    "dini-unit-assumed": note("This layout states no unit, and was read in metres. If it is in feet, choose that."),
    "skipped-cancelled": warning(SKIPPED + "the reading was cancelled in the field."),
    "skipped-faulty-record": doubt(SKIPPED + "the instrument marked the record as faulty."),
    "skipped-repeated-set-up": warning(SKIPPED + "the set-up was repeated."),
    "skipped-design": warning(SKIPPED + "the values are a design for setting out."),
    "skipped-result": warning(SKIPPED + "the record holds a result, not a measurement."),
    "skipped-stationing": warning(SKIPPED + "the stationing was not finished, or gave only a height."),
    # Pairing the readings
    "foresight-follows-foresight": doubt(
        "This foresight follows another, and was taken as read from the same set-up. If a backsight is missing, add it."
    ),
    "backsight-alone": warning(SKIPPED + "the backsight has no foresight."),
    "foresight-alone": doubt(SKIPPED + "the sight has no backsight."),
    "foresights-signed": note(
        "The foresights are written with a minus sign, to be added, as the book's own heights show."
    ),
    "foresights-taken-as-signed": doubt(
        "Every foresight has a minus sign. That was taken to mean that they are added, and not that the staff hung "
        "upside down."
    ),
    "staff-was-inverted": words("The staff was upside down"),
    "staff-on-backsight": warning(
        SKIPPED + "the staff was read again on the backsight, which gives no height difference."
    ),
    "levels-read": note(
        "Levelling: {runs:# run|# runs} of {setups:# set-up|# set-ups}, as {sections:# section|# sections}."
    ),
    "level-setups-weighted": note("Where sights have no lengths, each set-up of the level was given 1 mm."),
    "benchmarks-not-found": warning("Chosen as benchmarks, but in no level run: {names}. Check the names."),
    "turning-points-summed": note("Summed into the sections between the chosen benchmarks, and not kept: {names}."),
    # Which stops are one point
    "join-points": words("{count:It is the same point|They are the same points}"),
    "part-points": words("{count:It is another point|They are other points}"),
    "level-numbers-agree": note(
        "Taken as the same {points:point|points} as before, since the heights agree: {points}."
    ),
    "level-lines-meet": note("Lines were joined at {points}, where one of them begins or ends."),
    "level-number-nearly-agrees": doubt(
        "The number {names} is read again, {gap} from its earlier height, and was taken as the same point."
    ),
    "level-number-guessed": doubt(
        "A line begins or ends on the number {names}, and no heights show whether that is the point {points} of "
        "another line. It was taken to be."
    ),
    "counted-number-misses-control": doubt(
        "{points} is control, and misses its height by {gap}. The instrument may only have counted on to this number."
    ),
    "counted-number-on-control": doubt(
        "The instrument counted on to {points}, which is also a control point without a height. They were taken as one."
    ),
    "turning-numbers-reused": note(
        "The {names:name|names} {names} also {names:stands|stand} for other places, so here the turning "
        "{points:point is|points are} {points}."
    ),
    "level-name-unchanged": warning(
        "{names} is at two heights here, so it was taken as a name for turning points, which became {points}."
    ),
    "level-numbers-reused": warning(
        "The heights show that {names} {names:is|are} not the earlier {points:point|points} of that "
        "number, so here {points:it is|they are} {points}."
    ),
    "level-numbers-untold": warning(
        "The ground is too level for the heights to show whether {names} {names:is|are} the earlier "
        "{points:point|points} of that number. Here {points:it is|they are} kept apart, as {points}."
    ),
    "level-number-at-two-heights": doubt(
        "The number {names} is {gap} from the height of {other}, and was taken as another point, {points}. If it is "
        "the same, a reading or an entered height is wrong."
    ),
    "level-number-unproven": doubt(
        "The number {names} is also in a line that nothing ties to this one. It was taken as another point, {points}."
    ),
    # The file's own heights
    "double-rises-differ": warning("The two rises between {points} differ by {spread}."),
    "readings-miss-height": doubt(
        "The readings miss the recorded height of {points} by {miss}. They are used: was a record deleted or edited?"
    ),
    "readings-nearly-give-height": warning(
        "The readings miss the recorded height of {points} by {miss}. They are used."
    ),
    "setup-counted-twice": warning(
        "The readings miss the recorded height of {points} by {miss}. They are used: the instrument counted this "
        "set-up twice."
    ),
    "rises-match-heights": note("The recorded heights differ from {count:# rise|# rises} by at most {largest}."),
    "hold-entered-heights": words("Fix {names} as entered"),
    "entered-heights-arbitrary": note(
        "Lines were begun at round heights that do not fit together. Heights start from {height} at {origin}."
    ),
    "entered-height-set-aside": warning(
        "This line was begun at a height of {entered}, which was not used. Heights start from {height}, entered for "
        "{origin}, which puts {points} at {found}."
    ),
    "entered-heights-disagree": doubt(
        "The height entered for {points}, {entered}, was not used. Heights start from {height} at {origin}, which "
        "puts it at {found}: {gap} away."
    ),
    "entered-height-misses-control": doubt(
        "The height entered for {points} is {entered}, but the control puts it at {found}: {gap} away."
    ),
    "line-misses-closing-height": doubt(
        "The line from {start} has a misclosure of {miss} on the height entered for {end}, {height}. Check both "
        "benchmarks, and the line."
    ),
    "line-meets-closing-height": note(
        "The line from {start} closes within {miss} of the height entered for {end}, {height}."
    ),
}
