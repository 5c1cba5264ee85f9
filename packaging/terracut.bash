# Bash completion for terracut. The commands and their flags are read from the program's help.

# Adds the folders, and the files that match a pattern.
_terracut_files() {
    compopt -o filenames 2>/dev/null
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(
        shopt -s extglob nocasematch
        compgen -d -- "$2"
        compgen -f -- "$2" | while IFS= read -r file; do
            [[ ! -d $file && $file == $1 ]] && printf '%s\n' "$file"
        done
    )
}

_terracut_words() {
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -W "$1" -- "$2")
}

_terracut() {
    local program=${1/#\~\//$HOME/} word=$2 before=$3 command=${COMP_WORDS[1]} flags
    COMPREPLY=()
    if ((COMP_CWORD == 1)); then
        _terracut_words "--help --version $("$program" --help | sed -n 's/^  \([a-z]*\) .*/\1/p')" "$word"
        return
    fi
    [[ $before == = ]] && before=${COMP_WORDS[COMP_CWORD - 2]}
    [[ $before == -o ]] && before=--output
    # A line for each flag, with the name of its value.
    flags=$("$program" "$command" --help 2>/dev/null |
        sed -n 's/^  \(-., \|    \)\(--[a-z-]*\)\( [A-Z][^ ]*\| [^ ]*|[^ ]*\)\?.*/\2\3/p')
    case $(awk -v flag="$before" '$1 == flag { print $2 }' <<<"$flags") in
    '') ;;
    FILE) _terracut_files '*' "$word"; return ;;
    DIR) _terracut_files '' "$word"; return ;;
    GOAL) _terracut_words 'support strength time' "$word"; return ;;
    LOAD) _terracut_words 'tension bending torsion' "$word"; return ;;
    NAME) _terracut_words 'pla petg abs asa resin' "$word"; return ;;
    auto*) _terracut_words 'auto butt' "$word"; return ;;
    PLAN*) _terracut_files '*.json' "$word"; return ;;
    NAME*) _terracut_words 'fdm resin exact' "$word"; _terracut_files '*.@(json|ini|3mf|gcode)' "$word"; return ;;
    KIND*)
        mapfile -t COMPREPLY < <(compgen -P "${word%"${word##*,}"}" -W 'upright whole common_base general' -- "${word##*,}")
        return ;;
    mm*) _terracut_words 'mm cm m in' "$word"; return ;;
    x*) _terracut_words 'x y z' "$word"; return ;;
    *) return ;;
    esac
    case $command:$word in
    *:-*) _terracut_words "$(cut -d' ' -f1 <<<"$flags")" "$word" ;;
    plan:* | inspect:* | split:* | batch:*) _terracut_files '*.@(stl|3mf|obj|step|stp|dxf|json)' "$word" ;;
    report:*) _terracut_files '*.json?(l)?(.partial)' "$word" ;;
    *) _terracut_files '*.@(stl|3mf|obj|step|stp|dxf|json)' "$word" ;;
    esac
}

complete -F _terracut terracut
