"""From a composed config to checked settings, before any work starts."""

from __future__ import annotations

import dataclasses
import inspect
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hydra.utils import get_object
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import MissingMandatoryValue

from rheoexp.errors import InputError, SettingError, check_number

if TYPE_CHECKING:
    from rheoexp.continuum.solver import Solver
    from rheoexp.floes.case import FloeSettings
    from rheoexp.learning.optimisers import Optimiser
    from rheoexp.learning.problem import Penalty, Training
    from rheoexp.learning.uncertainty import Uncertainty
    from rheoexp.physics.channel import Channel
    from rheoexp.physics.forcing import Forcing
    from rheoexp.physics.material import Material
    from rheoexp.reading.source import DataSettings
    from rheoexp.rheology.form import Form
    from rheoexp.tracking.location import TrackingSettings
    from rheoexp.tracking.sources import RheologySource

Plain = dict[str, Any]


@dataclasses.dataclass(frozen=True)
class Config:
    """Each top-level node, built. An experiment's own nodes are attributes too.

    `adapt` and `split` name optional functions. The first takes this config and the user's
    overrides, and returns the plain config to run instead. The second returns the overrides of
    jobs that a multirun can launch beforehand, to fill the cache.
    """

    plain: Plain
    extra: Plain
    name: str
    task: str
    adapt: str | None
    split: str | None
    seed: int
    cache: Path
    workers: int | None
    material: Material
    dem: FloeSettings
    forcing: Forcing
    data: DataSettings
    network: Form
    penalty: Penalty
    optimizer: Optimiser
    training: Training
    uncertainty: Uncertainty
    solver: Solver
    rheology: RheologySource
    tracking: TrackingSettings
    channel: Channel | None = None

    def __post_init__(self) -> None:
        check_number(self, "seed", at_least=0, at_most=2**62, whole=True)
        check_number(self, "workers", at_least=1, whole=True, optional=True)

    def __getattr__(self, name: str) -> Any:
        try:
            return self.__dict__["extra"][name]
        except KeyError:
            raise AttributeError(f"this experiment's config has no {name}") from None


def resolve(cfg: DictConfig) -> Plain:
    if OmegaConf.is_missing(cfg, "task"):
        raise InputError("no experiment is chosen: add +experiment=NAME. --help lists them")
    try:
        own = OmegaConf.masked_copy(cfg, [str(key) for key in cfg if key != "hydra"])
        plain: Any = OmegaConf.to_container(own, resolve=True, throw_on_missing=True)
    except MissingMandatoryValue as error:
        raise InputError(f"{error.full_key} needs a value: add {error.full_key}=...") from None
    return plain


def build(plain: Plain) -> Config:
    built = {key: build_node(key, node) for key, node in plain.items()}
    fields = {field.name for field in dataclasses.fields(Config)} - {"plain", "extra"}
    extra = {key: built.pop(key) for key in plain if key not in fields}
    for key in extra:
        if not (isinstance(plain[key], dict) and "_target_" in plain[key]):
            raise InputError(f"unknown key {key}. --cfg job lists the keys of an experiment")
    if missing := fields - set(built) - {"channel"}:
        raise InputError(f"the config needs {', '.join(sorted(missing))}: do not delete keys")
    built["cache"] = Path(str(built["cache"])).expanduser().absolute()
    return Config(plain=plain, extra=extra, **built)


def adapted(config: Config, overrides: Sequence[str]) -> Config:
    return build(get_object(config.adapt)(config, list(overrides))) if config.adapt else config


def build_node(key: str, node: Any) -> Any:
    """Call a node's `_target_` on its other keys. Lists become tuples, to suit frozen classes."""
    if isinstance(node, list):
        return tuple(build_node(key, item) for item in node)
    if not (isinstance(node, dict) and "_target_" in node):
        return node
    values = {k: build_node(f"{key}.{k}", value) for k, value in node.items() if k != "_target_"}
    try:
        target = get_object(node["_target_"])
    except (ImportError, ValueError) as error:
        raise InputError(f"{key}._target_={node['_target_']} cannot be imported") from error
    if unknown := set(values) - set(known := inspect.signature(target).parameters):
        raise InputError(f"unknown key {key}.{min(unknown)}: {key} has {', '.join(known)}")
    try:
        return target(**values)
    except SettingError as error:
        raise InputError(f"{key}.{error}") from None
