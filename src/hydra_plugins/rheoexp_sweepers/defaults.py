"""`${rheoexp.default:CLASS}` in a config is the default of the field that its key names.

So a default stands in its dataclass alone, and the class is imported only once the value is needed.
Hydra imports this file whenever it composes a config.
"""

import dataclasses
from typing import Any

from hydra.core.config_store import ConfigStore
from hydra.utils import get_class
from omegaconf import Node, OmegaConf

from rheoexp.tasks.groups import SUITED


def default(path: str, *, _node_: Node) -> Any:
    owner: Any = get_class(path)
    value = {field.name: field.default for field in dataclasses.fields(owner)}[str(_node_._key())]
    return OmegaConf.create(list(value)) if isinstance(value, tuple) else value


OmegaConf.register_new_resolver("rheoexp.default", default, replace=True)


# An experiment that suits its method to the data lists this among its defaults. Hydra then lets
# the keys of any method through, and they are checked once the method is known.
_OPEN = {group: OmegaConf.create({}, flags={"struct": False}) for group in SUITED}
ConfigStore.instance().store("suited_to_data", _OPEN, package="_global_")
