"""`${rheoexp.default:CLASS}` in a config is the default of the field that its key names.

So a default stands in its dataclass alone, and the class is imported only once the value is needed.
Hydra imports this file whenever it composes a config.
"""

import dataclasses
from typing import Any

from hydra.utils import get_class
from omegaconf import Node, OmegaConf


def default(path: str, *, _node_: Node) -> Any:
    owner: Any = get_class(path)
    value = {field.name: field.default for field in dataclasses.fields(owner)}[str(_node_._key())]
    return OmegaConf.create(list(value)) if isinstance(value, tuple) else value


OmegaConf.register_new_resolver("rheoexp.default", default, replace=True)
