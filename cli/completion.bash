# shellcheck shell=bash
# Completion for graypath.

_graypath_options() {
    local shared="--radix --apply-type --gray-type --kernel --threads"
    local files="--input --input-format --output --format --width"
    case $1 in
    kernels) echo "$shared --json" ;;
    xy) echo "$shared $files --start --count" ;;
    n) echo "$shared $files" ;;
    verify) echo "$shared --start --count --workload --full --expect --shard --state --plugin --json" ;;
    merge) echo "--expect --json" ;;
    stress) echo "$shared --seed --seconds --workload --case --plugin" ;;
    soak) echo "${shared% --threads} --seed --seconds --cpus --one-at-a-time --log --stop-on-fault --plugin --json" ;;
    bench) echo "$shared --suite --workload --plugin --benchmark_filter= --benchmark_out=" ;;
    try) echo "${shared% --kernel*} --workload --seconds --seed --call --in-process --json" ;;
    tune) echo "--kernel --threads --dry-run" ;;
    compare) echo "$shared --workload --count --threshold --json" ;;
    draw) echo "$shared --level --format --output" ;;
    rect-to-n-runs) echo "$shared --max-runs --output --format" ;;
    *) echo "$shared" ;;
    esac
}

_graypath() {
    local word=${COMP_WORDS[COMP_CWORD]} command=${COMP_WORDS[1]} choices
    case ${COMP_WORDS[COMP_CWORD - 1]} in
    --apply-type) choices="TsF Ts Fs FsT sT sF" ;;
    --gray-type) choices="reflected modular" ;;
    --kernel) choices="auto $("$1" kernels 2>/dev/null | awk '$2 == "yes" { print $1 }')" ;;
    --workload)
        choices="range array inverse"
        [[ $command == verify ]] && choices+=" scatter"
        ;;
    --suite) choices="main batches layouts paths radices calls threads digest every-radix all" ;;
    --width) choices="32 64" ;;
    --format | --input-format)
        choices="text tsv csv raw npy"
        [[ $command == draw ]] && choices="text svg"
        ;;
    *)
        if ((COMP_CWORD == 1)); then
            choices="kernels xy n verify merge stress soak bench try tune compare draw n-start
                level-to-n-range n-to-level dxdy turn rect-to-n-range rect-to-n-runs to-gray from-gray
                --help --version"
        elif [[ $word == -* ]]; then
            choices="$(_graypath_options "$command") --help"
        fi
        ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "${choices-}" -- "$word")
}

complete -o default -F _graypath graypath
