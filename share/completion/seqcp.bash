# Completion of seqcp for bash 4 or later. It does not need the bash-completion package.

# Splits the line before the cursor into the caller's `words`, without their quotes. COMP_WORDS would break at each
# '=' and ':'. Sets `kept` to the length of the start of the last word that readline does not replace.
_seqcp_split() {
  local line=${COMP_LINE:0:COMP_POINT} word='' quote='' started='' opened=0 char i
  words=() kept=0
  for ((i = 0; i < ${#line}; i++)); do
    char=${line:i:1}
    if [[ $char == \\ && (-z $quote || ($quote == \" && ${line:i+1:1} == [\"\\\$\`])) ]]; then
      i=$((i + 1))
      word+=${line:i:1}
    elif [[ $char == "$quote" ]]; then
      quote=''
    elif [[ -n $quote ]]; then
      word+=$char
    elif [[ $char == [\"\'] ]]; then
      quote=$char opened=${#word}
    elif [[ $char == [[:space:]] ]]; then
      [[ -n $started ]] && words+=("$word")
      word='' started='' kept=0
      continue
    else
      word+=$char
      [[ $char == [=:] && $COMP_WORDBREAKS == *"$char"* ]] && kept=${#word}
    fi
    started=1
  done
  words+=("$word")
  [[ -z $quote ]] || kept=$opened
}

# Offers those of the arguments that start with `current`. `lead` is the "--flag=" before it, if any.
_seqcp_offer() {
  local choice
  for choice; do
    [[ $choice == "$current"* ]] || continue
    choice=$lead$choice
    COMPREPLY+=("${choice:kept}")
  done
}

# Offers folders, and the files whose names match the regular expression $1.
_seqcp_paths() {
  local start=$current path
  [[ $start == \~/* ]] && start=$HOME${start:1}
  compopt -o filenames 2>/dev/null
  while IFS= read -r -d '' path; do
    if [[ -d $path || (-e $path && ${path,,} =~ $1) ]]; then _seqcp_offer "$current${path:${#start}}"; fi
  done < <(
    set +f
    shopt -u failglob
    printf '%s\0' "$start"*
  )
}

_seqcp_models() {
  local name rest
  while IFS=' ' read -r name rest; do
    _seqcp_offer "$name"
  done < <("${words[0]/#\~\//$HOME/}" models 2>/dev/null)
}

_seqcp() {
  local IFS=$' \t\n' words kept
  _seqcp_split
  COMPREPLY=()
  local current=${words[-1]} command='' lead=''
  ((${#words[@]} > 2)) && command=${words[1]}

  # A flag that ends in '=' takes a value.
  local inputs='--param= --distances= --instance= --encoding= --initial=' flags
  case $command in
    '') flags='--version' ;;
    solve) flags="$inputs --time-limit= --moves= --threads= --seed= --exact --stats --output= --report= --quiet" ;;
    check) flags="$inputs --plan= --json" ;;
    init | models) flags='' ;;
    *) return 0 ;;
  esac

  local word flag='' position=0 flags_ended=''
  for word in "${words[@]:2:${#words[@]} > 2 ? ${#words[@]} - 3 : 0}"; do
    if [[ -n $flag ]]; then
      flag=''
    elif [[ -n $flags_ended || $word != -* ]]; then
      position=$((position + 1))
    elif [[ $word == -- ]]; then
      flags_ended=1
    elif [[ " $flags " == *" $word= "* ]]; then
      flag=$word
    fi
  done

  if [[ -z $flag$flags_ended && $current == --*=* ]]; then
    flag=${current%%=*} lead=${current%%=*}= current=${current#*=}
    [[ " $flags " == *" $lead "* ]] || return 0
  fi

  if [[ -n $flag ]]; then
    case $flag in
      --distances) _seqcp_offer exact nearest dimacs ;;
      --initial | --plan) _seqcp_paths '\.(json|sol)$' ;;
      --output) _seqcp_paths '\.(json|csv|geojson|sol)$' ;;
      --report) _seqcp_paths '\.html?$' ;;
    esac
  elif [[ -z $flags_ended && $current == -* ]]; then
    # shellcheck disable=SC2086
    _seqcp_offer ${flags//=/} --help
  else
    case $command:$position in
      :0) _seqcp_offer solve check init models ;;
      solve:0 | check:0 | init:1)
        _seqcp_models
        _seqcp_paths '\.seq$'
        ;;
      solve:* | check:*) _seqcp_paths . ;;
      init:0) _seqcp_paths '^$' ;;
      models:0) _seqcp_models ;;
    esac
  fi
  return 0
}

complete -F _seqcp seqcp
