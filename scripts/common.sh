# shellcheck shell=bash
# What the scripts share.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck source=scripts/limits.sh
source "$root/scripts/limits.sh"
export PYTHONDONTWRITEBYTECODE=1 MPLCONFIGDIR=${MPLCONFIGDIR:-$root/build/matplotlib}
compiler_mib=300 # the most that one job of a build takes

fail() {
    echo "$(basename "$0"): $*" >&2
    exit 2
}

step() {
    printf '\n== %s (%d s in)\n' "$*" "$SECONDS" >&2
}

# Prints a Python that has the module. The first on PATH may not be the one that apt serves.
python_with() {
    local python
    for python in /usr/bin/python3 python3; do
        if "$python" -c "import $1" 2>/dev/null; then
            type -P "$python"
            return
        fi
    done
    fail "no Python has the module $1; run scripts/setup"
}

# The major version of this Clang; 0 if it does not run.
clang_version() {
    "$1" -E -P -x c - <<<__clang_major__ 2>/dev/null | grep -x '[0-9][0-9]*' || echo 0
}

# The latest clang-N on PATH, or clang if that is as late.
newest_clang() {
    local version
    version=$(compgen -c clang- | sed -n 's/^clang-\([0-9]*\)$/\1/p' | sort -n | tail -n 1 || true)
    if ((${version:-0} > $(clang_version clang))); then
        echo "clang-$version"
    else
        echo clang
    fi
}

# Where TMPDIR is mounted noexec, moves it under build/.
use_runnable_tmpdir() {
    local trial
    trial=$(mktemp) || fail "cannot make a file in ${TMPDIR:-/tmp}"
    chmod +x "$trial"
    if ! "$trial" 2>/dev/null; then
        echo "Programs cannot run from ${TMPDIR:-/tmp}, so $root/build/tmp takes its place." >&2
        export TMPDIR=$root/build/tmp
    fi
    rm "$trial"
    mkdir -p "${TMPDIR:-/tmp}" || fail "set TMPDIR to a folder from which programs can run"
}

# build FOLDER [CMAKE_OPTIONS...]: quiet unless it fails.
build() {
    local folder=$1 jobs
    shift
    jobs=$(job_count "the build" "$compiler_mib")
    mkdir -p "$folder"
    if ! { cmake -S "$root" -B "$folder" "$@" && cmake --build "$folder" -j "$jobs"; } \
        >"$folder/build.log" 2>&1; then
        cat "$folder/build.log" >&2
        fail "the build in $folder failed"
    fi
}
