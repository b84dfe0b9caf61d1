#!/usr/bin/env zsh
# press_tab.zsh bash|zsh COMPLETION_FILE LINE...
# Types each line and a tab into an interactive shell on a terminal of its own, and prints what the terminal shows.
# A form feed ends the screen of each line.
zmodload zsh/zpty
local shell=$1 file=$2 line screen
shift 2
export TERM=vt100 INPUTRC=/dev/null HISTFILE=/dev/null

if [[ $shell == bash ]]; then
  zpty terminal bash --norc -i
  zpty -w terminal "source ${(q)file}; bind 'set show-all-if-ambiguous on'; bind 'set page-completions off'"
else
  mkdir -p functions && cp $file functions/_fairc
  zpty terminal zsh -f -i
  zpty -w terminal 'fpath=($PWD/functions $fpath); autoload compinit; compinit -u -D; bindkey -e; unsetopt listambiguous'
fi
# The quotes keep the marker as typed apart from the marker as printed.
zpty -w terminal 'PS1="> "; stty cols 200 rows 200; echo "mark"er'
zpty -r terminal screen '*marker*'

# Ctrl-A and Ctrl-K clear the line. The terminal itself would act on an early Ctrl-U, before the shell saw the tab.
for line; do
  zpty -w terminal "$line"$'\t\C-a\C-k''echo "mark"er'
  zpty -r terminal screen '*marker*'
  print -r -- $screen$'\f'
done
zpty -d terminal
