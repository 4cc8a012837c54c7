"""Writing files whole or not at all, by the rules that docs/data.md gives for the command."""
import errno
import gzip
import os
import re
import shutil
import tempfile
from pathlib import Path

MAX_LINKS = 40
DESCRIPTOR = re.compile(r"(?:/dev|/proc/(\d+)(?:/task/\d+)?)/fd/(\d+)")


def follow_links(file: Path) -> Path:
    """The end of a chain of links, which need not exist, or a descriptor's name on the way."""
    for _ in range(MAX_LINKS):
        file = Path(os.path.realpath(file.parent), file.name)
        if DESCRIPTOR.fullmatch(str(file)) or not file.is_symlink():
            return file
        file = file.parent / os.readlink(file)
    raise OSError(errno.ELOOP, os.strerror(errno.ELOOP), str(file))


def take_identity(temporary: Path, target: Path) -> bool:
    """Whether the temporary file could be made to pass for the old one."""
    old = target.stat()
    try:
        os.chown(temporary, old.st_uid, old.st_gid)
        shutil.copystat(target, temporary)
        os.utime(temporary)
    except OSError:
        return False
    return old.st_nlink == 1


def overwrite(target: Path, content: bytes) -> None:
    with target.open("r+b") as stream:
        size = stream.seek(0, os.SEEK_END)
        try:  # grow first, so that a full disk shows before the old content is touched
            os.posix_fallocate(stream.fileno(), 0, max(len(content), 1))
        except OSError:
            stream.truncate(size)
            raise
        stream.seek(0)
        stream.write(content)
        stream.truncate()


def replace_regular(target: Path, content: bytes) -> None:
    exists = target.exists()
    if exists and not os.access(target, os.W_OK):  # renaming would get round its permissions
        raise OSError(errno.EACCES, os.strerror(errno.EACCES), str(target))
    if exists and not os.access(target.parent, os.W_OK):
        overwrite(target, content)
        return
    with tempfile.TemporaryDirectory(prefix=".tmp-", dir=target.parent) as folder:
        temporary = Path(folder, "new")
        with temporary.open("wb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if exists and not take_identity(temporary, target):
            overwrite(target, content)
        else:
            temporary.replace(target)


def replace(file: Path, text: str) -> None:
    content = text.encode()
    if file.suffix.lower() == ".gz":
        content = gzip.compress(content, mtime=0)
    file.parent.mkdir(parents=True, exist_ok=True)
    target = follow_links(file)
    descriptor = DESCRIPTOR.fullmatch(str(target))
    if descriptor and descriptor[1] in (None, str(os.getpid())):
        with open(int(descriptor[2]), "wb", closefd=False) as stream:
            stream.write(content)
    elif descriptor or (target.exists() and not target.is_file()):
        with target.open("ab") as stream:
            stream.write(content)
    else:
        replace_regular(target, content)
