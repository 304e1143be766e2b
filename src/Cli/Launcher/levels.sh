# shellcheck shell=sh
# Sets $levels to the names of the builds that this processor can run, the fastest first.
# The x86-64 levels are those of the psABI: v4 has 512-bit vectors, v3 has 256 bits, and v2 has 128.
# The last name is always "portable", the build for the .NET runtime, which adapts to any processor.

processor_has() {
    for feature in "$@"; do
        case "$features " in
            *" $feature "*) ;;
            *) return 1 ;;
        esac
    done
}

# Linux lists only the features that the kernel and the hypervisor allow. Other systems get the portable build.
features=$(grep -s -m 1 -E '^(flags|Features)' /proc/cpuinfo) || features=
levels=portable
if processor_has asimd; then
    levels="armv8-a $levels"
elif processor_has lm cx16 popcnt pni ssse3 sse4_1 sse4_2; then
    levels="x86-64-v2 $levels"

    # The runtime's own switches turn the wider builds off too.
    if [ "${DOTNET_EnableAVX2:-}" != 0 ] && processor_has avx avx2 fma f16c bmi1 bmi2 abm movbe; then
        levels="x86-64-v3 $levels"
        if [ "${DOTNET_EnableAVX512:-}" != 0 ] && processor_has avx512f avx512bw avx512cd avx512dq avx512vl; then
            levels="x86-64-v4 $levels"
        fi
    fi
fi
