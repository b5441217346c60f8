# shellcheck shell=bash
# Completes twoscale's commands and flags from its own --help, and otherwise file names.
_twoscale() {
    local word=${COMP_WORDS[COMP_CWORD]} choices=
    if [ "$COMP_CWORD" = 1 ]; then
        choices=$("$1" --help | sed -n '/^Subcommands/,/^$/s/^  \([a-z]\+\) .*/\1/p')
    elif [[ $word == -* ]]; then
        choices=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | grep -o -- '--[a-z0-9-]\+' | sort -u)
    elif [ "$COMP_CWORD" = 2 ] && [ "${COMP_WORDS[1]}" = hook ]; then
        choices="install remove"
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _twoscale twoscale
