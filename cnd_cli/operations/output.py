"""Where a proposal is written, for an operator to edit and put in DATA."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from cnd_cli.core.files import write_atomically
from cnd_cli.core.options import DecimalMark
from cnd_cli.publish.editable import is_inside, refuse_to_replace


@dataclass(frozen=True)
class Output:
    # A file or a folder. With None, the proposal's usual name in the current folder.
    path: Path | None
    force: bool
    data_folder: Path | None
    mark: DecimalMark | None

    def is_in_data(self, file: Path) -> bool:
        return self.data_folder is not None and is_inside(file, self.data_folder)

    def write(self, files: Mapping[Path, bytes]) -> None:
        """None is written if any would replace other content."""
        refuse_to_replace(files, self.force)
        for file, content in files.items():
            write_atomically(file, content)
