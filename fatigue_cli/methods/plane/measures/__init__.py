"""Ways to give a shear path one amplitude and one mean.

Each entry names a module and its function `(history, rows, normals, found)`, which fills a column
of `measured` for each plane through `path.record`. The registry holds names, so that listing the
measures loads no compiler.
"""

MEASURES = {
    "circle": ("fatigue_cli.methods.plane.measures.circle", "circle"),
    "chord": ("fatigue_cli.methods.plane.measures.calipers", "chord"),
    "projection": ("fatigue_cli.methods.plane.measures.calipers", "projection"),
    "hull": ("fatigue_cli.methods.plane.measures.calipers", "rectangle"),
    "variance": ("fatigue_cli.methods.plane.measures.main_axis", "along_main_axis"),
}
