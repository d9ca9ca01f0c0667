# A solver that prints one order. "crashes" exits with an error, and "spins" never ends.
name: outside
command:
  - sh
  - -c
  - |
    [ "$0" != crashes ] || { echo "no licence" >&2; exit 3; }
    echo sequence 6 5 4 3 2 1
    while [ "$0" = spins ]; do :; done
  - "{mood}"
params: {mood: {type: string, default: ends}}
