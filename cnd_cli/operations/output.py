"""Where a proposal is written, for an operator to edit and put in DATA."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from cnd_cli.core.errors import UsageError
from cnd_cli.core.files import write_atomically
from cnd_cli.core.read_options import DecimalMark
from cnd_cli.publish.spreadsheets.editable import is_inside, refuse_to_replace


@dataclass(frozen=True)
class Output:
    # A file or a folder. With None, the proposal's usual name in the current folder.
    path: Path | None
    force: bool
    data_folder: Path | None
    mark: DecimalMark | None

    def is_in_data(self, file: Path) -> bool:
        return self.data_folder is not None and is_inside(file, self.data_folder)

    def folder_for(self, names: Iterable[str]) -> Path:
        """The folder for results that are no input, checked before the long work on them."""
        folder = self.path or Path()
        if self.is_in_data(folder):
            raise UsageError(
                "{path} is inside DATA, where its files would be read as input. Give an --output "
                "outside DATA.",
                path=folder,
            )
        self.refuse_existing([folder / name for name in names])
        return folder

    def refuse_existing(self, paths: Sequence[Path]) -> None:
        """Of files in one folder, before their content is known."""
        folder = paths[0].parent
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        if not nearest.is_dir() or not os.access(nearest, os.W_OK):
            raise UsageError(
                "{path} is not a folder that you can write in. Give another --output.", path=nearest
            )
        refuse_to_replace(dict.fromkeys(paths, b""), force=True)
        if not self.force and (taken := next(filter(Path.exists, paths), None)):
            raise UsageError(
                "{path} exists already. Give another --output, or --force to replace it.",
                path=taken,
            )

    def write(self, files: Mapping[Path, bytes]) -> None:
        """None is written if any would replace other content."""
        refuse_to_replace(files, self.force)
        for file, content in files.items():
            write_atomically(file, content)
