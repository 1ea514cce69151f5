#!/usr/bin/env bash
# Puts the binaries on the path of a job's later steps.
set -euo pipefail

# The tar of Git for Windows takes a drive letter for a host, so it is given no paths.
unpack() { (cd "$RUNNER_TEMP" && tar -xzf -); }

case "$ARCHIVE" in
  "") cargo install --locked --path "$GITHUB_ACTION_PATH/../../.." --root "$RUNNER_TEMP/refcheck" ;;
  https://*) curl --fail --silent --show-error --location --retry 3 "$ARCHIVE" | unpack ;;
  *) unpack <"$ARCHIVE" ;;
esac
echo "$RUNNER_TEMP/refcheck/bin" >>"$GITHUB_PATH"
