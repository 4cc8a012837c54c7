# shellcheck shell=bash
# What the scripts share.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
jobs=$(getconf _NPROCESSORS_ONLN)
export PYTHONDONTWRITEBYTECODE=1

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

# build FOLDER [CMAKE_OPTIONS...]: quiet unless it fails.
build() {
    local folder=$1
    shift
    mkdir -p "$folder"
    if ! { cmake -S "$root" -B "$folder" "$@" && cmake --build "$folder" -j "$jobs"; } \
        >"$folder/build.log" 2>&1; then
        cat "$folder/build.log" >&2
        fail "the build in $folder failed"
    fi
}
