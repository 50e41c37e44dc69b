# shellcheck shell=bash
# Completion for skerry-cli, on top of bash-completion. It keeps no lists: the commands, options
# and choices are read from --help, and the ids from `models` and `gallery`.

# The helpers share the local variables of _skerry_cli.

_skerry_cli_ask() {
  LANGUAGE='' LC_ALL=C.UTF-8 "$program" "$@" 2> /dev/null
}

# Offers those words of standard input that complete the present one. compgen -W would expand
# them, and a user's own model may have any name.
_skerry_cli_offer() {
  local word
  while read -r word _; do
    [[ $word == "$cur"* ]] && COMPREPLY+=("$word")
  done
}

# Succeeds if the option takes a value, and sets `placeholder` and `description` from its help.
_skerry_cli_find_option() {
  local line pattern='^  ((-.), )?(--[a-z-]+)=([^ ]+) +(.*)'
  while IFS= read -r line; do
    [[ $line =~ $pattern ]] || continue
    if [[ $1 && ($1 == "${BASH_REMATCH[2]}" || $1 == "${BASH_REMATCH[3]}") ]]; then
      placeholder=${BASH_REMATCH[4]} description=${BASH_REMATCH[5]}
      return
    fi
  done <<< "$help"
  return 1
}

# The choices stand in the placeholder, as in up|down, or end the description, as in "a, b or c".
_skerry_cli_choices() {
  local listing='([a-z-]+, )+[a-z-]+( or [a-z-]+)?$' before=
  [[ $placeholder == LIST && $cur == *,* ]] && before=${cur%,*},
  if [[ $placeholder == *'|'* ]]; then
    tr '|' '\n' <<< "$placeholder" | grep -x '[a-z-]*'
  elif [[ $description =~ $listing ]]; then
    local choices choice
    IFS=', ' read -ra choices <<< "${BASH_REMATCH[0]/ or /, }"
    for choice in "${choices[@]}"; do
      echo "$before$choice"
    done
  fi
}

# Completes what the help calls `placeholder`.
_skerry_cli_value() {
  case $placeholder in
    MODEL)
      _filedir '@(model|ode)'
      _skerry_cli_offer < <(_skerry_cli_ask models)
      ;;
    DOCUMENT)
      _filedir '@(skerry|png|svg)'
      _skerry_cli_offer < <(_skerry_cli_ask gallery | sed 's/^/gallery:/')
      __ltrim_colon_completions "$cur"
      ;;
    FILE | DATA | SHARD*) _filedir ;;
    *) _skerry_cli_offer < <(_skerry_cli_choices) ;;
  esac
}

# Sets `placeholder` to the operand of the usage line that is due, if one is.
_skerry_cli_find_operand() {
  local operands given=0 i
  read -ra operands < <(sed -n 's/ -.*//; 2s/.*\]//p' <<< "$help")
  for ((i = 2; i < cword; i++)); do
    if [[ ${words[i]} != -* ]]; then
      given=$((given + 1))
    elif _skerry_cli_find_option "${words[i]}"; then
      i=$((i + 1))
    fi
  done
  [[ ${operands[0]-} == *… ]] && given=0
  placeholder=${operands[given]-} description=
  [[ $placeholder ]]
}

_skerry_cli() {
  # shellcheck disable=SC2034 # _init_completion sets `split`
  local cur prev words cword split help placeholder description program=${1/#\~/$HOME}
  _init_completion -s -n : || return

  if ((cword == 1)); then
    _skerry_cli_offer < <(_skerry_cli_ask --help | grep '^  '; printf '%s\n' --help --version)
    return
  fi

  help=$(_skerry_cli_ask "${words[1]}" --help) || return
  if _skerry_cli_find_option "$prev"; then
    _skerry_cli_value
  elif [[ $cur != -* ]] && _skerry_cli_find_operand; then
    _skerry_cli_value
  else
    _skerry_cli_offer < <(sed -En 's/^  (-., )?(--[a-z-]+).*/\2/p' <<< "$help")
  fi
}

complete -F _skerry_cli skerry-cli
