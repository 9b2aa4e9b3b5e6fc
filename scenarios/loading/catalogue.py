"""The scenarios that come with the package."""

from pathlib import Path

from scenarios.text.yaml_document import load_yaml

DEFAULT_SCENARIO = "iss-rendezvous"


def bundled_scenarios() -> dict[str, Path]:
    """Their files by name, with the default first."""
    paths = (Path(__file__).parents[1] / "bundled").glob("*.yaml")
    return {p.stem: p for p in sorted(paths, key=lambda p: (p.stem != DEFAULT_SCENARIO, p.stem))}


def descriptions() -> dict[str, str]:
    return {name: load_yaml(path).data["description"] for name, path in bundled_scenarios().items()}
