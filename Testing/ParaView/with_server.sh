#!/bin/bash
# Runs a client beside a pvserver of two ranks: with_server.sh PORT COMMAND...
# pvserver listens on every address, so call this in a network namespace of its own.
set -euo pipefail
port=$1
shift

ip link set lo up
mpiexec --oversubscribe -n 2 pvserver --disable-registry --server-port="$port" >/dev/null &
server=$!
trap 'kill "$server" 2>/dev/null || true' EXIT

# The client keeps trying until the server is up, and the server ends when the client leaves.
"$@"
wait "$server"
