"""The one scene from which the page, the report and the exports draw."""

from trigpoint.output.scene.build import build_scene, levelling_diagram
from trigpoint.output.scene.marks import Scene

__all__ = ["Scene", "build_scene", "levelling_diagram"]
