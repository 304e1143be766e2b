# shellcheck shell=sh disable=SC2034,SC2154
# What the scripts `kite` and `build` both know of the checkout at $root.

# shellcheck source=src/Cli/Launcher/levels.sh
. "$root/src/Cli/Launcher/levels.sh"
best_level=${levels%% *}

# Each build is a folder here, named after its level or "quick". Its file "built" has the time at which it began.
builds=$root/artifacts/kite

# Folders count too: their time changes when a file is deleted or renamed.
is_current() {
    [ -f "$builds/$1/built" ] &&
        [ -z "$(find "$root/src" "$root"/Directory.* "$root/global.json" -newer "$builds/$1/built" -print -quit)" ]
}

# Prints why nothing can be built here, or nothing if something can.
obstacle_to_building() {
    if ! command -v dotnet >/dev/null; then
        echo "dotnet is not on PATH. Get the .NET 10 SDK from https://dotnet.microsoft.com/download"
    elif ! dotnet --list-sdks 2>/dev/null | grep -q '^10\.'; then
        echo "this dotnet has no .NET 10 SDK. Get it from https://dotnet.microsoft.com/download"
    elif ! mkdir -p "$builds" 2>/dev/null || [ ! -w "$builds" ]; then
        echo "$builds cannot be written"
    fi
}

refuse() {
    echo "error: $*" >&2
    exit 2
}
