#!/bin/sh
# Stands in for the tool that it is named after, and for the program that a compiler builds.
# It logs each call to $MOCK_LOG. A step named in $MOCK_FAIL fails; one in $MOCK_HANG never ends.
PATH=/usr/bin:/bin
tool=${0##*/}
call="$tool $*"

step() {
  printf '%s: %s\n' "$1" "$call" >>"$MOCK_LOG"
  case " $MOCK_HANG " in *" $1 "*)
    mktemp >/dev/null
    sleep 600 &
    echo "hanging: $$ $!" >>"$MOCK_LOG"
    wait
  esac
  case " $MOCK_FAIL " in *" $1 "*)
    echo "${MOCK_MESSAGE:-error: $1 went wrong}" >&2
    exit "${MOCK_CODE:-1}"
  esac
}

for argument; do
  case $previous in -o) output=$argument ;; esac
  case $argument in -out:*) output=${argument#-out:} ;; esac
  previous=$argument
done

case $call in
  "rustc -vV" | *"ocamlopt -config" | "mcs --version" | "mono --version")
    step version
    printf '%s %s\nhost: mock-host\n' "$tool" "${MOCK_VERSION:-1}" ;;
  "dotnet --list-sdks")
    for version in ${MOCK_SDKS-8.0.100 10.0.100}; do echo "$version [${MOCK_LOG%/*}/sdk]"; done ;;
  "ocamlfind query"*)
    step query ;;
  "cargo build"*)
    case $call in *--offline*) step offline ;; *) step online ;; esac
    library=$CARGO_TARGET_DIR/libdashu_int-0123.rlib
    mkdir -p "$CARGO_TARGET_DIR" && : >"$library"
    printf '{"reason":"compiler-artifact","target":{"kind":["lib"]},"filenames":["%s"]}\n' "$library" ;;
  *"-linkpkg empty.ml"*)
    step link ;;
  *empty.ml* | *empty.rs*)
    step empty ;;
  rustc* | ocaml* | mcs* | "dotnet exec"*)
    echo half >"$output"
    step compile
    rm "$output" && cp "$0" "$output" ;;
  mono* | dotnet*)
    step run
    cmp "$0" "$1" || exit 1
    [ "$tool" = mono ] || [ -f "${1%.dll}.runtimeconfig.json" ] || exit 1
    echo "x0 = 42" ;;
  *)
    step run
    echo "x0 = 42" ;;
esac
