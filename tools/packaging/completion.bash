# shellcheck shell=bash
# Options and their choices come from the program's own help, so that they cannot fall behind it.
_beltscan() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} prefix='' words
  if ((COMP_CWORD == 1)); then
    words="--help --version $("$1" --help | sed -n '/^Subcommands/,$s/^  \([a-z]*\) .*/\1/p')"
  elif [[ $previous == --symbolog* ]]; then
    [[ $current == *,* ]] && prefix=${current%,*},
    words="default all $("$1" symbologies | grep -o '^[a-z][a-z0-9-]*')"
  elif [[ $current == -* ]]; then
    words=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | grep -oE -- '--[a-z-]+')
  else
    words=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | awk -v option="$previous" '$1 == option && $2 ~ /^[a-z|]+$/ {print $2}' | tr '|' ' ')
  fi
  mapfile -t COMPREPLY < <(compgen -P "$prefix" -W "$words" -- "${current##*,}")
}
complete -o default -F _beltscan beltscan
