# Comes before the commands of a page. The arguments are the command that starts the built program.
set -Eeuo pipefail
program=("$@")
running=()
trap 'echo "Exit code $?: $BASH_COMMAND" >&2' ERR
trap 'stop_all || exit 1' EXIT

# Whatever a command names, it reaches the page's own server; and an error from that is a failure.
curl() { command curl --disable --silent --show-error --fail-with-body --connect-to "::${SWAN_SERVER#http://}" "$@"; }

swan() {
  case " $* " in
    *" --help "*) "${program[@]}" "$@" ;;
    " agent "* | " lab "* | *" --storage"* | *" --config"*) echo "This reaches beyond its folder; mark it as not run." >&2 && false ;;
    " up "*" --urls"* | " up --urls"*) stop_all && start has_plan "$@" ;;
    " up "*) stop_all && start has_plan "$@" --urls "$SWAN_SERVER" ;;
    " serve "*) stop_all && start is_ready "$@" ;;
    " emulate "*) start has_switches "$@" ;;
    *) "${program[@]}" "$@" ;;
  esac
}

probe() { curl --header "Authorization: Bearer ${SWAN_ADMIN_TOKEN:-none}" "$SWAN_SERVER$1" 2>/dev/null; }
is_ready() { probe /readyz >/dev/null; }
has_plan() { probe /api/v1/plan >/dev/null; }
has_switches() { [[ $(probe /api/v1/switches) == *'"connected":true'* ]] && has_plan; }

# Leaves a command running, once the condition shows that it is ready.
start() {
  local condition=$1
  shift
  "${program[@]}" "$@" &
  running=("$!" "${running[@]}")
  until "$condition"; do
    kill -0 "${running[0]}" 2>/dev/null || { echo "It ended before it was ready: swan $*" >&2 && return 1; }
    sleep 0.5
  done
}

# The latest first. Each must end with 0.
stop_all() {
  local process status=0
  for process in "${running[@]}"; do
    kill "$process" 2>/dev/null || true
    wait "$process" || { status=$? && echo "A command that was left running ended with $status." >&2; }
  done
  running=()
  return "$status"
}
