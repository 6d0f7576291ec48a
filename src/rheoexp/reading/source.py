"""The `data` group: a file with its options, and the data in it."""

from dataclasses import dataclass

from rheoexp.data.contents import Data
from rheoexp.errors import InputError
from rheoexp.reading.options import ReadOptions, name_of


@dataclass(frozen=True)
class DataSettings(ReadOptions):
    def read(self) -> Data:
        """Whatever the file holds, even if no law can be learned from it."""
        from rheoexp.reading.recognition import read_data

        return read_data(self)

    def load(self) -> Data:
        """Data that can support a law."""
        data = self.read()
        if data.obstacles:
            reasons = "".join(f"\n- {obstacle}" for obstacle in data.obstacles)
            raise InputError(
                f"{name_of(self.path)} cannot support a law:{reasons}\n"
                "+experiment=inspect shows what it does hold."
            )
        return data
