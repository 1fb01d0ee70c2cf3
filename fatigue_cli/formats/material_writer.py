"""The material of a result, as a material file."""

from typing import BinaryIO

import yaml

from fatigue_cli.model.result import Result


def write(result: Result, file: BinaryIO) -> None:
    material = result.summary.as_json()["material"]
    text = yaml.safe_dump(material, sort_keys=False, allow_unicode=True, width=96)
    file.write(text.encode())
