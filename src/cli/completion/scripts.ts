/**
 * Each script hands the line to `sq completion SHELL --line` and takes a reply from each line of its output. Replies
 * are never evaluated or expanded, so no asset's name can run anything. With no reply, the shell completes file names.
 */
export const SCRIPTS = {
  bash: `# Add to ~/.bashrc: eval "$(sq completion bash)"
_sq() {
  local reply
  COMPREPLY=()
  while IFS= read -r reply; do
    COMPREPLY+=("$reply")
  done < <(command sq completion bash --line="\${COMP_LINE:0:COMP_POINT}" --word="$2" 2>/dev/null)
}
complete -o default -F _sq sq
`,
  zsh: `#compdef sq
# Add to ~/.zshrc, after compinit: eval "$(sq completion zsh)"
_sq() {
  local -a replies
  local line="\${(j: :)words[1,CURRENT-1]} $QIPREFIX$PREFIX"
  replies=(\${(f)"$(command sq completion zsh --line="$line" 2>/dev/null)"})
  if (( $#replies )); then compadd -a replies; else _files; fi
}
if [[ $funcstack[1] == _sq ]]; then _sq "$@"; else compdef _sq sq; fi
`,
};

export type Shell = keyof typeof SCRIPTS;
