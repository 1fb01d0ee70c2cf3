"""The options that a file states under `analysis`. A flag wins over them."""

import os
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeVar

from fatigue_cli.analyses.registry import COMMANDS, load
from fatigue_cli.assessment.job import FACTORS, Job, unused_option
from fatigue_cli.formats.sources import Sources
from fatigue_cli.formats.spectrum_file import SpectrumFile, read_spectrum
from fatigue_cli.formats.validation import validate
from fatigue_cli.formats.yaml_document import Document
from fatigue_cli.model.duty import Instructions
from fatigue_cli.model.errors import InputError, suggest
from fatigue_cli.model.result import Json
from fatigue_cli.model.schema import plain_key

KindOfJob = TypeVar("KindOfJob", bound=Job)
Content = TypeVar("Content", bound=Instructions)

SPECTRUM_READERS = ("damage", "plane", "crack")


def with_spectrum(
    job: KindOfJob, name: str, sources: Sources, material: str | None = None
) -> tuple[KindOfJob, SpectrumFile]:
    file = read_spectrum(name, sources, material)
    job, spectrum = with_file(job, file.duty, file.document, SPECTRUM_READERS)
    return job, replace(file, duty=spectrum)


def with_file(
    job: KindOfJob, content: Content, document: Document, readers: Sequence[str] = ()
) -> tuple[KindOfJob, Content]:
    """The job with the file's options, and the file's content with those options validated.

    One file may serve several `readers`. An option of another one is named in a finding.
    """
    commands = [job.command, *readers] if job.command in readers or not readers else readers
    checked, taken, places = Json(), Json(), dict(job.from_file)
    for typed_key, typed in (content.analysis or {}).items():
        key = plain_key(typed_key)
        where = f"{key} ({document.where(('analysis', typed_key))})"
        if key in checked:
            raise InputError(where, "it is given twice", "Keep one.")
        command, checked[key] = _checked(typed_key, typed, document, commands)
        if command != job.command and job.command in commands:
            document.warnings.append(unused_option(where, f"it is for fatigue {command}"))
        elif command == job.command and key in job.rivals():
            document.warnings.append(unused_option(where, "a flag chooses another way", "note"))
        elif command == job.command and key not in job.model_fields_set:
            taken[key], places[key] = checked[key], where
        if key in FACTORS and getattr(content, key, None) not in (None, checked[key]):
            where = f"{key} ({document.where((key,))})"
            document.warnings.append(unused_option(where, "that under analysis wins"))
    stated = job.model_dump(exclude_unset=True) | taken
    if "fail_on" in checked and job.command in commands:
        stated["fail_on"] = list(dict.fromkeys([*job.fail_on, *checked["fail_on"]]))
    if content.accept and job.command in commands:
        stated["accept"] = content.accept | job.accept
    job = type(job).model_validate(stated | {"from_file": places})
    return job, content.model_copy(update={"analysis": checked or None})


def options_of(command: str) -> list[str]:
    """Those that a file may state."""
    job_type: type[Job] = load(COMMANDS[command].job)
    return [name for name in job_type.model_fields if name not in job_type.never_in_a_file]


def spectrum_options_schema() -> Json:
    """A list of one may be written as its value, and each reader has its own `method`."""
    forms: dict[str, list[Json]] = {}
    for command in SPECTRUM_READERS:
        schemas = load(COMMANDS[command].job).model_json_schema()["properties"]
        for name in options_of(command):
            known, schema = forms.setdefault(name, []), schemas[name]
            for form in schema.get("anyOf", [schema]):
                bare = {key: part for key, part in form.items() if key not in ("default", "title")}
                known += (one for one in (bare, bare.get("items")) if one and one not in known)
    return {name: {"anyOf": known} for name, known in forms.items()}


def _checked(key: str, typed: Any, document: Document, commands: Sequence[str]) -> tuple[str, Any]:
    """The first of the commands that takes this value, and the value as its job has it."""
    name, refusals = plain_key(key), []
    for command in (command for command in commands if name in options_of(command)):
        try:
            job = validate(load(COMMANDS[command].job), {key: typed}, document, ("analysis",))
        except InputError as refusal:
            refusals.append(refusal)
            continue
        value = job.values_of([name])[name]
        return command, os.path.abspath(document.source.beside(value)) if name == "mesh" else value
    if refusals:
        raise refusals[0]
    known = (option for command in commands for option in options_of(command))
    cause = f'"{key}" is no option that can stand under analysis'
    raise InputError(document.where(("analysis", key)), cause, suggest(name, known))
