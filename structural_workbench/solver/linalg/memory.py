"""How much memory is free, so that a model too large for it is refused and not killed."""

import ctypes
import os
import sys
from pathlib import Path

from structural_workbench.solver.errors import ModelError

if sys.platform == "linux":
    import resource

ALWAYS_FITS = 16 * 2**20  # bytes; asking the system would cost a small model more than solving


def require_memory(needed: int, unknowns: int) -> None:
    """Refuse the model unless `needed` bytes are to be had."""
    if needed <= ALWAYS_FITS:
        return
    available = available_memory()
    if available is not None and needed > available:
        raise ModelError(
            f"The model has {unknowns:,} unknowns and needs about {_amount(needed)} of memory to "
            f"solve, but only {_amount(available)} is available. Use a coarser mesh, analyse the "
            "structure in parts, or close other programs."
        )


def available_memory() -> int | None:
    """The bytes that this process can still take, or None if the system does not say."""
    if sys.platform == "linux":
        return linux_memory(Path("/"))
    if sys.platform == "win32":
        # MEMORYSTATUSEX: its length and the load, then total and free physical memory, and more.
        status = (ctypes.c_uint64 * 8)(64)
        return status[2] if ctypes.windll.kernel32.GlobalMemoryStatusEx(status) else None
    # macOS compresses and swaps other programs on demand, so what is installed is the limit.
    try:
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    except (OSError, ValueError):
        return None


def linux_memory(root: Path) -> int | None:
    """The least that the machine, the control groups and the process's own limits leave."""
    room = _control_group_room(root)
    machine = _numbers(root / "proc/meminfo")
    if "MemAvailable" in machine:
        room.append(1024 * machine["MemAvailable"])
    if sys.platform == "linux":
        process = _numbers(root / "proc/self/status")
        for kind, used in ((resource.RLIMIT_AS, "VmSize"), (resource.RLIMIT_DATA, "VmData")):
            limit = resource.getrlimit(kind)[0]
            if limit != resource.RLIM_INFINITY:
                room.append(limit - 1024 * process.get(used, 0))
    return max(min(room), 0) if room else None


def _control_group_room(root: Path) -> list[int]:
    """What the process's group and each group above it leave. Cached files can be given up."""
    room = []
    for line in _text(root / "proc/self/cgroup").splitlines():
        _, controllers, name = line.split(":", 2)
        if not controllers:
            mount, files, prefix = "", ("memory.max", "memory.current"), ""
        elif "memory" in controllers.split(","):
            mount, prefix = "memory", "total_"
            files = ("memory.limit_in_bytes", "memory.usage_in_bytes")
        else:
            continue
        group = Path(name.lstrip("/"))
        for level in (group, *group.parents):
            folder = root / "sys/fs/cgroup" / mount / level
            limit, used = (_text(folder / file).strip() for file in files)
            if limit.isdigit() and used.isdigit():
                usage = _numbers(folder / "memory.stat")
                cached = sum(usage.get(f"{prefix}{age}_file", 0) for age in ("active", "inactive"))
                room.append(int(limit) - int(used) + cached)
    return room


def _numbers(path: Path) -> dict[str, int]:
    """The lines of a file that give a name and then a number."""
    lines = (line.replace(":", " ").split() for line in _text(path).splitlines())
    return {words[0]: int(words[1]) for words in lines if len(words) > 1 and words[1].isdigit()}


def _text(path: Path) -> str:
    try:
        return path.read_text(errors="replace")
    except OSError:
        return ""


def _amount(size: int) -> str:
    return f"{size / 1e9:.1f} GB" if size >= 1e9 else f"{size / 1e6:.0f} MB"
