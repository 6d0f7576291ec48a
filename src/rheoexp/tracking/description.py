"""The Markdown at the top of a run's page. In code blocks, users' text stays text."""

import shlex
from collections.abc import Mapping, Sequence

WIDTH = 70  # letters of a code block that a window of 1280 px shows
TAG = "mlflow.note.content"
MOST_SCORES = 8
_TRAINING = (
    "?workflowType=machine_learning"  # without it, MLflow shows its pages for language models
)


def runs_page(experiment_id: str) -> str:
    return f"#/experiments/{experiment_id}/runs{_TRAINING}"


def artifact_page(experiment_id: str, run_id: str, name: str) -> str:
    return f"#/experiments/{experiment_id}/runs/{run_id}/artifacts/{name}{_TRAINING}"


def model_page(experiment_id: str, model_id: str) -> str:
    return f"#/experiments/{experiment_id}/models/{model_id}{_TRAINING}"


def code_block(lines: Sequence[str]) -> str:
    printable = ("".join(c if c.isprintable() else " " for c in line) for line in lines)
    return "\n".join(f"    {line}" for line in printable)


def command_lines(arguments: Sequence[str]) -> list[str]:
    """Our command with these arguments, as a shell takes it, broken to fit."""
    lines = ["python -m rheoexp"]
    for word in map(shlex.quote, arguments):
        if len(lines[-1]) + len(word) + 3 > WIDTH:
            lines[-1] += " \\"
            lines.append(" ")
        lines[-1] += f" {word}"
    return lines


def describe_run(
    arguments: Sequence[str],
    scores: Mapping[str, float],
    links: Mapping[str, str],
    table: str = "",
    law: str | None = None,
) -> str:
    """The links and scores come first, since MLflow folds a long description.

    `scores` have names that MLflow allows for metrics, and `law` is the URI of a learned law.
    """
    parts = [
        " · ".join(f"[{label}]({address})" for label, address in links.items()),
        " · ".join(f"`{name}`&nbsp;**{scores[name]:.3g}**" for name in list(scores)[:MOST_SCORES]),
    ]
    blocks = [
        command_lines(arguments) if arguments else [],
        ["import rheoexp", f'law = rheoexp.load_rheology("{law}")'] if law else [],
        table.splitlines(),
    ]
    parts += [code_block(lines) for lines in blocks if lines]
    return "\n\n".join(filter(None, parts))
