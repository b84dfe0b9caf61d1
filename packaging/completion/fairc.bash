# Bash completion for fairc. Commands, options and their values come from the program's own help.
# shellcheck shell=bash

# Prints "NAME VALUE" for each option of command $2 of program $1: "-o FILE", "--format text|json", "--full ".
_fairc_options() {
  local line pattern='^  (-[[:alpha:]], )?(--[[:lower:]-]+)( [^ ]+)?'
  while IFS= read -r line; do
    [[ $line =~ $pattern ]] || continue
    [[ ${BASH_REMATCH[1]} ]] && echo "${BASH_REMATCH[1]%, }${BASH_REMATCH[3]}"
    echo "${BASH_REMATCH[2]}${BASH_REMATCH[3]}"
  done < <("$1" "$2" --help 2>/dev/null)
}

_fairc_offer() {
  mapfile -t COMPREPLY < <(compgen -W "$1" -- "$2")
}

_fairc() {
  local program=${1/#\~/$HOME} word=$2 before=$3 command=${COMP_WORDS[1]} name value names=
  COMPREPLY=()
  if ((COMP_CWORD == 1)) || [[ $command == help ]]; then
    names=$("$program" --help 2>/dev/null | sed -n '/^Commands:/,/^$/s/^  \([a-z][a-z-]*\).*/\1/p')
    _fairc_offer "$names --help --version" "$word"
    return
  fi

  # Bash splits --format=json into three words.
  [[ $before == = ]] && before=${COMP_WORDS[COMP_CWORD - 2]}
  while read -r name value; do
    names+=" $name"
    [[ $name == "$before" && $value ]] || continue
    case $value in
      *'|'*) _fairc_offer "${value//|/ }" "$word" ;;
      FILE*) compopt -o default ;;
    esac
    return
  done < <(_fairc_options "$program" "$command")

  if [[ $word == -* ]]; then
    _fairc_offer "$names" "$word"
  else
    compopt -o default
  fi
}

complete -F _fairc fairc
