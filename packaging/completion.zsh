#compdef padx padx-mpi padsc galaxlite

local line offers_files
local -a candidates
for line in ${(f)"$(${functions_source[_padx]:h}/../../padx/complete ${(Q)words[1,CURRENT-1]})"}; do
    if [[ $line == '<files>' ]]; then
        offers_files=1
    elif [[ $line != -* || $PREFIX == -* ]]; then
        candidates+=("${line/$'\t'/:}")
    fi
done
_describe argument candidates
[[ -z $offers_files ]] || _files
