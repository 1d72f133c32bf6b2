"""Small jobs whose answers can be worked by hand."""

from pathlib import Path

import trigpoint
from trigpoint.analysis.adjustment import adjust
from trigpoint.formats.jobtext.read import read_job

EXAMPLES = Path(__file__).parents[2] / "examples"
HOSTILE = "<img src=x onerror=alert(1)>&{0}%s"

POLAR = """
precision a-priori
point A 1000 2000 fixed
station A
  azimuth  P 30-00-04 ±2"
  azimuth  P 30-00-00 ±2"
  distance P 500.004 ±3mm
  distance P 500.000 ±3mm
"""
"""P is at the means, 30-00-02 and 500.002 m, with σ = 3/√2 mm along the sight and 2″/√2 across."""

NAMED = f"""
title </title><script>alert(1)</script> Čakovec
note <b>bold</b>
tolerance relative 1mm
tolerance level 1mm
between A "{HOSTILE}"
point A 0 0 10 fixed
point B 0 100 fixed
station A
  direction B 0-00-00
  direction "{HOSTILE}" 300-00-00
  distance "{HOSTILE}" 100.002
distance B "{HOSTILE}" 100.000
distance B "<i>loose" 40
level A "{HOSTILE}" 1.000
level "{HOSTILE}" A -1.002
"""


def example(number):
    return next(EXAMPLES.glob(f"{number}-*.trig"))


def adjusted(text):
    return adjust(read_job(text))


def result_of(text):
    return trigpoint.adjust(trigpoint.parse(text))
