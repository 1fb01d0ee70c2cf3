"""`fatigue loads`."""

import click

from fatigue_cli.cli import options


@click.command(short_help="Check a spectrum and list its cycles.")
@click.argument("spectrum", type=options.FILE)
@options.material
@options.output_format
def loads(spectrum: str, material: str | None, form: str | None) -> None:
    """Check a SPECTRUM, and list its cycles and how often each occurs.

    The JSON is itself a valid spectrum, with the material inside it:

    \b
      fatigue loads spectrum.yaml | fatigue damage part.frd -s -
    """
    from fatigue_cli.analyses.loads import list_loads
    from fatigue_cli.cli import messages, printing
    from fatigue_cli.formats.sources import Sources

    with Sources(digests=False) as sources:
        listed = list_loads(spectrum, sources, material)
    records = [
        {"cycle": number, "name": ""} | cycle for number, cycle in enumerate(listed["cycles"], 1)
    ]
    printing.show(listed, form, "loads_page", records)
    for warning in listed["warnings"]:
        messages.tell("warning", warning)
