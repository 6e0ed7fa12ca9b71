# shellcheck shell=bash
# Bash completion for surro. The program knows its own commands, flags and methods; where it has no
# word to offer, bash offers files.
_surro() {
    mapfile -t COMPREPLY < <("$1" --complete "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null)
}
complete -o default -F _surro surro
