#!/bin/sh
# Built by loopc. This script carries a .NET assembly and runs it with @RUNTIME@.
if ! command -v @RUNTIME@ >/dev/null; then
  # shellcheck disable=SC2016
  printf '%s\n' 'error: `@RUNTIME@` is not on the PATH' 'hint: @ADVICE@' >&2
  exit 4
fi
# .NET cannot load from a path with a colon.
case ${TMPDIR-} in *:*) TMPDIR=/tmp ;; esac
folder=$(mktemp -d) || exit 4
trap 'rm -rf "$folder"' EXIT
trap 'kill "$!" 2>/dev/null; exit 129' HUP
trap 'kill "$!" 2>/dev/null; exit 130' INT
trap 'kill "$!" 2>/dev/null; exit 143' TERM
# @FILES@
# Each collection scans the whole stack, so with a small nursery deep calls take quadratic time.
export MONO_GC_PARAMS="${MONO_GC_PARAMS:-nursery-size=64m}"
# In the background, because a shell puts off its traps until a foreground command ends.
MONO_DISABLE_SHARED_AREA=1 @RUNTIME@ "$folder/@ASSEMBLY@" "$@" &
wait "$!"
