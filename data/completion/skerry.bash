# shellcheck shell=bash
# Completion for skerry, on top of bash-completion.

_skerry() {
  # shellcheck disable=SC2034 # _init_completion sets all four
  local cur prev words cword
  _init_completion || return
  if [[ $cur == -* ]]; then
    mapfile -t COMPREPLY < <(compgen -W "$(LC_ALL=C _parse_help "$1")" -- "$cur")
  else
    _filedir
  fi
}

complete -F _skerry skerry
