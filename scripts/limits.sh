# shellcheck shell=bash
# The CPUs and memory that a script may use. support/ finds the same for the command, which is not yet
# built when these are needed; the tests hold both to the same machines. ROOT is as in cgroups.h.

# cgroups ROOT CONTROLLER: the folder of this process's group and of each above it.
cgroups() {
    local controllers group type top point rest inside
    [[ -r $1/proc/self/cgroup && -r $1/proc/self/mountinfo ]] || return 0
    while IFS=: read -r _ controllers group; do
        [[ $group && $group != /..* && (! $controllers || ,$controllers, == *,$2,*) ]] || continue
        type="cgroup2 *"
        [[ ! $controllers ]] || type="cgroup *[ ,]$2,*"
        while read -r _ _ _ top point rest; do
            [[ $rest, == *" - "$type && $group/ == "${top%/}"/* ]] || continue
            inside=${group#"${top%/}"}/
            while [[ $inside ]]; do
                inside=${inside%/*}
                echo "$1${point//\\040/ }$inside"
            done
        done <"$1/proc/self/mountinfo"
    done <"$1/proc/self/cgroup"
}

# numbers FILE [KEY]: the rest of the line that begins with the key; nothing for "max" or -1.
numbers() {
    [[ ! -r $1 ]] || sed -nE "s/^${2-} *([0-9][0-9 ]*)(kB)?$/\1/p" "$1"
}

# cpu_count [ROOT]: those of the affinity mask, or the tightest quota rounded up.
cpu_count() {
    local count group time period
    count=$(env -u OMP_NUM_THREADS -u OMP_THREAD_LIMIT nproc)
    while read -r group; do
        read -r time period <<<"$(numbers "$group/cpu.max") $(numbers "$group/cpu.cfs_quota_us") \
            $(numbers "$group/cpu.cfs_period_us")"
        if ((time && period && (time - 1) / period < count)); then
            count=$(((time - 1) / period + 1))
        fi
    done < <(cgroups "${1-}" cpu)
    echo "$count"
}

# memory_room [ROOT]: in bytes; 2^62 if there is no known limit.
memory_room() {
    local room group limit held cache
    local keys='active_file inactive_file slab_reclaimable' key
    room=$(numbers "${1-}/proc/meminfo" MemAvailable:)
    room=$(((${room:-1 << 52}) * 1024))
    while read -r group; do
        held=$(numbers "$group/memory.current")$(numbers "$group/memory.usage_in_bytes")
        [[ ! -e $group/memory.usage_in_bytes ]] || keys='total_active_file total_inactive_file'
        for key in $keys; do
            cache=$(numbers "$group/memory.stat" "$key")
            held=$((held > cache ? held - cache : 0))
        done
        for limit in $(for key in max high limit_in_bytes; do numbers "$group/memory.$key"; done) \
            $(numbers "$group/memory.stat" hierarchical_memory_limit); do
            room=$((limit - held < room ? limit - held : room))
        done
    done < <(cgroups "${1-}" memory)
    echo $((room < 0 ? 0 : room))
}

# how_many_fit WHAT MIB: how many times that much memory is available. Fails if not even once.
how_many_fit() {
    local room=$(($(memory_room "") >> 20)) cap=${GRAYPATH_MEMORY_MIB-}
    [[ $cap =~ ^[0-9]*$ ]] || fail "GRAYPATH_MEMORY_MIB=$cap: not a whole number of MiB"
    if [[ $cap ]] && ((${#cap} < 19 && 10#$cap < room)); then
        room=$((10#$cap))
    fi
    ((room >= $2)) || fail "$1 needs $2 MiB of memory, and $room MiB are available"
    echo $((room / $2))
}

# job_count WHAT MIB: how many jobs of that size to run at once.
job_count() {
    local fit cpus
    fit=$(how_many_fit "$@") || exit
    cpus=$(cpu_count "")
    echo $((fit < cpus ? fit : cpus))
}
