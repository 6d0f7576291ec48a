"""From a composed config to checked settings, before any work starts."""

from __future__ import annotations

import copy
import dataclasses
import inspect
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hydra.utils import get_method, get_object
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import MissingMandatoryValue

from rheoexp.errors import InputError, SettingError, check_number
from rheoexp.settings import Settings, among, changed_settings, settings_of, warn_of_unused
from rheoexp.tasks.groups import pending_keys, unknown_key

if TYPE_CHECKING:
    from rheoexp.continuum.solver import Solver
    from rheoexp.floes.case import FloeSettings
    from rheoexp.learning.method import Method
    from rheoexp.learning.objective import Penalty
    from rheoexp.learning.optimisers import Optimiser
    from rheoexp.learning.uncertainty import Uncertainty
    from rheoexp.physics.channel import Channel
    from rheoexp.physics.forcing import Forcing
    from rheoexp.physics.material import Material
    from rheoexp.reading.source import DataSettings
    from rheoexp.rheology.form import Form
    from rheoexp.tracking.location import TrackingSettings
    from rheoexp.tracking.run import Run
    from rheoexp.tracking.sources import RheologySource

Plain = dict[str, Any]


# The keys that say how a run is carried out and kept, on which no result depends.
PLUMBING = ("name", "task", "adapt", "split", "cache", "workers", "tracking", "rheology.store")


@dataclasses.dataclass
class Usage:
    """The settings that the user has `given`, and those that the task has read.

    A node that the task takes from its config counts as read `whole`. Of one that it only hands
    on, the parts that get it say what they have `used`.
    """

    given: Settings = dataclasses.field(default_factory=dict)
    whole: set[str] = dataclasses.field(default_factory=set)
    used: Settings = dataclasses.field(default_factory=dict)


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
    training: Method[Any]
    uncertainty: Uncertainty
    solver: Solver
    rheology: RheologySource
    tracking: TrackingSettings
    channel: Channel | None = None
    usage: Usage = dataclasses.field(default_factory=Usage)

    def __post_init__(self) -> None:
        check_number(self, "seed", at_least=0, at_most=2**62, whole=True)
        check_number(self, "workers", at_least=1, whole=True, optional=True)

    def __getattribute__(self, name: str) -> Any:
        own = object.__getattribute__(self, "__dict__")
        if name in own.get("plain", ()) and "usage" in own:
            own["usage"].whole.add(name)
        return object.__getattribute__(self, name)

    def __getattr__(self, name: str) -> Any:
        try:
            return self.__dict__["extra"][name]
        except KeyError:
            raise AttributeError(f"this experiment's config has no {name}") from None

    @property
    def nodes(self) -> dict[str, Any]:
        """The built nodes by their keys. To take one from here does not count as reading it."""
        return {key: vars(self).get(key, self.extra.get(key)) for key in self.plain}

    def note_used(self, used: Settings) -> None:
        self.usage.used |= used

    @property
    def used(self) -> Settings:
        """Each setting that the task has read so far, with the value that it took."""
        whole = {key: node for key, node in self.nodes.items() if key in self.usage.whole}
        return settings_of(**whole) | self.usage.used

    def warn_of_unused(self) -> None:
        """A long task calls this once it has said what it will read, so as to warn in time."""
        given = self.usage.given
        warn_of_unused(among(given, list(given), but=PLUMBING), self.used)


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
    """A config that will adapt to its data may hold keys of a part that is yet to be chosen."""
    pending = set(pending_keys(plain)) if plain.get("adapt") else set()
    return _built(plain, pending)


def _built(plain: Plain, pending: Collection[tuple[str, str]] = ()) -> Config:
    known = copy.deepcopy(plain)
    for group, key in pending:
        del known[group][key]
    built = {key: build_node(key, node) for key, node in known.items()}
    fields = {field.name for field in dataclasses.fields(Config)} - {"plain", "extra", "usage"}
    extra = {key: built.pop(key) for key in plain if key not in fields}
    for key in extra:
        if not (isinstance(plain[key], dict) and "_target_" in plain[key]):
            raise InputError(f"unknown key {key}. --cfg job lists the keys of an experiment")
    if missing := fields - set(built) - {"channel"}:
        raise InputError(f"the config needs {', '.join(sorted(missing))}: do not delete keys")
    built["cache"] = Path(str(built["cache"])).expanduser().absolute()
    return Config(plain=plain, extra=extra, **built)


def adapted(config: Config, overrides: Sequence[str]) -> Config:
    """The config that runs, which knows what the user gave: here, or in an experiment's file."""
    written = flat_values(config.plain)
    named = {override.partition("=")[0].lstrip("+~") for override in overrides}
    keys = named | set(changed_settings(**config.nodes))
    config.usage.given = given = {key: x for key, x in written.items() if key in keys}
    if config.adapt:
        config = _built(get_object(config.adapt)(config, list(overrides)))
    return dataclasses.replace(config, usage=Usage(given))


def flat_values(plain: Plain, prefix: str = "") -> Settings:
    """A plain config by its keys on the command line, as `settings_of` gives a built one."""
    flat: Settings = {}
    for key, value in plain.items():
        if isinstance(value, dict):
            flat |= flat_values(value, f"{prefix}{key}.")
        elif key == "_target_":
            flat[prefix.rstrip(".")] = value.rpartition(".")[2]
        else:
            flat[prefix + key] = value
    return flat


def run_task(config: Config, run: Run) -> None:
    """Then the run's parameters are what the task read, and the user is told of the rest."""
    task = get_method(config.task)
    config.usage.whole.clear()
    try:
        task(config, run)
        config.warn_of_unused()
    finally:
        used, keys = config.used, flat_values(config.plain)
        shown = among(used, list(keys), but=[key for key in PLUMBING if key != "name"])
        read = {key: shown[key] for key in keys if key in shown}
        lists = {key: list(x) for key, x in read.items() if isinstance(x, tuple)}
        run.parameters({"name": config.name} | read | lists)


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
        raise InputError(unknown_key(key, min(unknown), list(known)))
    try:
        return target(**values)
    except SettingError as error:
        raise InputError(f"{key}.{error}") from None
