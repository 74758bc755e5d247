#pragma once

#include <string_view>

/// Each script hands the words typed so far to `runoff __complete`, so it never goes out of date.
/// CMakeLists.txt copies them from here, since a cross build cannot run the command.
namespace command {

constexpr std::string_view bash_script = R"bash(# Completion of runoff for bash.
_runoff() {
  local kind word
  COMPREPLY=()
  {
    read -r kind
    while IFS=$'\t' read -r word _; do COMPREPLY+=("$word"); done
  } < <("${1/#\~/$HOME}" __complete "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null)
  [[ $kind == files ]] || compopt +o default 2>/dev/null
  return 0
}
complete -o default -F _runoff runoff
)bash";

constexpr std::string_view zsh_script = R"zsh(#compdef runoff
_runoff() {
  local -a lines
  lines=("${(@f)$(${(Q)~words[1]} __complete "${(@Q)words[2,CURRENT-1]}" "$PREFIX" 2>/dev/null)}")
  if [[ $lines[1] == files ]]; then
    compset -P '--[^=]#='
    _files
  else
    shift lines
    lines=("${(@)${(@)lines%$'\t'}/$'\t'/:}")
    _describe runoff lines
  fi
}
if [[ $funcstack[1] == _runoff ]]; then _runoff "$@"; else compdef _runoff runoff; fi
)zsh";

constexpr std::string_view fish_script = R"fish(# Completion of runoff for fish.
function __runoff_ask
    set -l words (commandline -opc)
    set -l current (commandline -ct)
    set -l program (string replace -r '^~' $HOME -- $words[1])
    set -e words[1]
    command -q $program; and $program __complete $words "$current" 2>/dev/null
end
complete -c runoff -f -a '(__runoff_ask)[2..-1]'
complete -c runoff -F -n 'contains files (__runoff_ask)[1]'
)fish";

}  // namespace command
