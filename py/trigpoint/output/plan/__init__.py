"""The plan as SVG, for the report and as a file of its own. It is drawn for white paper."""

from trigpoint.model.units import Units
from trigpoint.output.plan.key import KEY_HEIGHT, key
from trigpoint.output.plan.labels import labels
from trigpoint.output.plan.layers import LAYERS
from trigpoint.output.plan.sheet import WIDTH, Sheet
from trigpoint.output.scene import Scene
from trigpoint.output.svg import drawing, element


def plan_svg(scene: Scene, units: Units) -> str:
    """The whole network with north up, its ellipses and bars at the job's confidence, scale bars and a key."""
    sheet = Sheet(scene)
    height = sheet.height + KEY_HEIGHT
    return drawing(
        WIDTH,
        height,
        "Diagram of the levelling network" if scene.schematic else "Plan of the network",
        element("rect", width=WIDTH, height=height, fill="#fff"),
        (layer(sheet) for layer in LAYERS),
        labels(sheet),
        key(sheet, units),
    )
