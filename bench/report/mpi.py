"""Starting ranks on this machine alone, with Open MPI 4 or 5."""
import re
import shutil
import subprocess
from functools import cache


@cache
def private_network() -> tuple[str, ...]:
    """Words that run a command with loopback as its only interface; none if that is not allowed.

    Whatever its flags, mpirun listens on every interface for other hosts' daemons.
    """
    if shutil.which("unshare"):
        for privilege in ((), ("--map-current-user", "--keep-caps")):
            words = ("unshare", "--net", *privilege,
                     "sh", "-c", 'ip link set lo up && exec "$@"', "sh")
            if subprocess.run([*words, "true"], stderr=subprocess.DEVNULL).returncode == 0:
                return words
    return ()


@cache
def control_on_loopback() -> tuple[str, ...]:
    """Open MPI 5 refuses version 4's flag on a host that has any other interface."""
    version = subprocess.run(["mpirun", "--version"], check=True, capture_output=True, text=True)
    if re.search(r"\) [1-4]\.", version.stdout):
        return "--mca", "oob_tcp_if_include", "lo"
    return "--pmixmca", "ptl_base_if_include", "lo"


def mpirun(transport: str = "vader") -> tuple[str, ...]:
    """The ranks talk through shared memory (vader), or through tcp on loopback."""
    return ("mpirun", "--allow-run-as-root", *control_on_loopback(), "--mca", "pml", "ob1",
            "--mca", "btl", f"self,{transport}", "--mca", "btl_tcp_if_include", "lo")


def launcher(transport: str = "vader") -> tuple[str, ...]:
    return (*private_network(), *mpirun(transport))
