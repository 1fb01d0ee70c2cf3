"""Life under random stress, from its spectrum. The names here load nothing, for --help."""

METHODS = (
    *("narrow-band", "hancock", "krenk", "wirsching-light"),
    *("zhao-baker", "dirlik", "tovo-benasciutti"),
)
CORRECTIONS = ("jensen", "winterstein-first", "winterstein-second", "sarkani", "lutes")
REDUCTIONS = ("von-mises", "max-variance")
DEFAULT_METHOD = "dirlik"
