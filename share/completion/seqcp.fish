# Completion of seqcp for fish.

# Whether the command is one of the arguments. A later word of the same spelling, such as a folder, does not count.
function __seqcp_command
    set -l words (commandline -opc)
    set -q words[2]; and contains -- $words[2] $argv
end

function __seqcp_no_command
    test (count (commandline -opc)) -eq 1
end

# Whether the cursor is at an argument whose place, such as "solve:0", matches the regular expression.
function __seqcp_at
    set -l words (commandline -opc)
    set -q words[2]; or return
    set -l position 0
    set -l is_value false
    for word in $words[3..]
        if $is_value
            set is_value false
        else if not string match -q -- '-*' $word
            set position (math $position + 1)
        else if not string match -qr -- '=|^(--|-h|--help|--exact|--stats|--quiet|--json)$' $word
            set is_value true
        end
    end
    not $is_value; and string match -qr -- "^($argv[1])\$" $words[2]:$position
end

function __seqcp_models
    set -l program (commandline -opc)[1]
    set program (string replace -r -- '^~/' $HOME/ $program)
    type -q -- $program; and $program models 2>/dev/null | string replace -r ' +' \t
end

# Folders, and the files whose extension matches the regular expression.
function __seqcp_paths
    set -l start (commandline -ct | string replace -r -- '^--[a-z-]+=' '')
    # A command without completions gets fish's own list of files.
    complete -C "__seqcp_any_file $start" | string match -ier -- "(?:/|\.(?:$argv[1]))\$"
end

complete -c seqcp -f
complete -c seqcp -s h -l help -d 'Print help'
complete -c seqcp -n __seqcp_no_command -l version -d 'Print the version'
complete -c seqcp -n __seqcp_no_command -a solve -d 'Find a plan'
complete -c seqcp -n __seqcp_no_command -a check -d 'List the rules that a plan breaks, and what it costs'
complete -c seqcp -n __seqcp_no_command -a init -d 'Write a starter model and sample tables'
complete -c seqcp -n __seqcp_no_command -a models -d 'List the built-in models, or print one'

complete -c seqcp -n '__seqcp_at "(solve|check|models):0|init:1"' -a '(__seqcp_models)'
complete -c seqcp -n '__seqcp_at "(solve|check):0|init:1"' -a '(__seqcp_paths seq)'
complete -c seqcp -n '__seqcp_at "(solve|check):[1-9][0-9]*"' -F
complete -c seqcp -n '__seqcp_at init:0' -a '(__fish_complete_directories)'

complete -c seqcp -n '__seqcp_command solve check' -l param -x -d 'Set a parameter of the model: NAME=VALUE'
complete -c seqcp -n '__seqcp_command solve check' -l distances -xa 'exact nearest dimacs' -d 'How to round distances'
complete -c seqcp -n '__seqcp_command solve check' -l instance -x -d 'Which instance of a file that has several'
complete -c seqcp -n '__seqcp_command solve check' -l encoding -x -d 'The code page of files that are not Unicode'
complete -c seqcp -n '__seqcp_command solve check' -l initial -xa '(__seqcp_paths "json|sol")' -d 'An earlier plan'

complete -c seqcp -n '__seqcp_command solve' -l time-limit -x -d 'Seconds from start to exit'
complete -c seqcp -n '__seqcp_command solve' -l moves -x -d 'Stop after so many moves'
complete -c seqcp -n '__seqcp_command solve' -l threads -x -d 'How many threads search'
complete -c seqcp -n '__seqcp_command solve' -l seed -x -d 'Seed of the random choices'
complete -c seqcp -n '__seqcp_command solve' -l exact -d 'Search until the answer is proved'
complete -c seqcp -n '__seqcp_command solve' -l stats -d 'Report the speed of the search and the time of each rule'
complete -c seqcp -n '__seqcp_command solve' -l output -xa '(__seqcp_paths "json|csv|geojson|sol")' -d 'Write the plan'
complete -c seqcp -n '__seqcp_command solve' -l report -xa '(__seqcp_paths "html?")' -d 'Write a page with the plan'
complete -c seqcp -n '__seqcp_command solve' -l quiet -d 'Show no progress'

complete -c seqcp -n '__seqcp_command check' -l plan -xa '(__seqcp_paths "json|sol")' -d 'The plan to judge'
complete -c seqcp -n '__seqcp_command check' -l json -d 'Print the verdict as JSON'
