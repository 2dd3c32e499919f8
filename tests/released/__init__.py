"""Files that LineSite 0.1.0 wrote from its generated examples, to test that what users stored still opens.

``format-1.tar.xz`` has a folder for each job, with its inputs, its results with their styles and records,
and its field sheet. ``radio`` has the project of its sheets too. Radio and the field survey ran in Chinese,
and the others in English. Never write these files again with a later version.
"""

import lzma
import tarfile
from pathlib import Path


def unpack(folder):
    """Write the files into a folder, and return it."""
    with (
        lzma.open(Path(__file__).with_name("format-1.tar.xz")) as stream,
        tarfile.open(fileobj=stream) as tar,
    ):
        for member in filter(tarfile.TarInfo.isfile, tar):
            (folder / member.name).parent.mkdir(parents=True, exist_ok=True)
            (folder / member.name).write_bytes(tar.extractfile(member).read())
    return folder
