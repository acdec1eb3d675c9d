# Completion for the programs of PADX.
_padx() {
    local current=${COMP_WORDS[COMP_CWORD]} candidate
    COMPREPLY=()
    while IFS=$'\t' read -r candidate _; do
        if [[ $candidate == '<files>' ]]; then
            compopt -o filenames 2>/dev/null
            mapfile -t -O ${#COMPREPLY[@]} COMPREPLY < <(compgen -f -- "$current")
        elif [[ $candidate == "$current"* && ($candidate != -* || $current == -*) ]]; then
            COMPREPLY+=("$candidate")
        fi
    done < <("${BASH_SOURCE[0]%/*}/../../padx/complete" "${COMP_WORDS[@]:0:COMP_CWORD}")
}
complete -F _padx padx padx-mpi padsc galaxlite
