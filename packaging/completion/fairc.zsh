#compdef fairc
# Zsh completion for fairc. Commands, options and their values come from the program's own help.

local program=${words[1]/#\~/$HOME} help line name value summary action MATCH MBEGIN MEND
local -a commands specs match mbegin mend

if ((CURRENT == 2)) || [[ $words[2] == help ]]; then
  help=$($program --help 2>/dev/null)
  for line in ${(f)${${help#*Commands:}%%Examples:*}}; do
    [[ $line =~ '^  ([a-z-]+) +(.*)' ]] && commands+=("$match[1]:$match[2]")
  done
  [[ $PREFIX == -* ]] && commands=('--help:List the commands' '--version:Print the version')
  _describe command commands
  return
fi

help=$($program $words[2] --help 2>/dev/null)
# A long summary goes on in deeply indented lines.
for line in ${(f)${help//$'\n        ' ##/  }}; do
  [[ $line =~ '^  ((-[[:alpha:]], )?--[a-z-]+)( [^ ]+)? +(.*)' ]] || continue
  value=${match[3]# }
  summary=${${match[4]//  / }//\]/\\]}
  case $value in
    *'|'*) action="(${value//|/ })" ;;
    FILE*) action=_files ;;
    *) action=' ' ;;
  esac
  for name in ${(s:, :)match[1]}; do
    if [[ -z $value ]]; then
      specs+=("${name}[$summary]")
    elif [[ $name == --* ]]; then
      specs+=("*${name}=[$summary]:$value:$action")
    else
      specs+=("*${name}+[$summary]:$value:$action")
    fi
  done
done

shift words
((CURRENT--))
_arguments -S $specs '*:file:_files'
