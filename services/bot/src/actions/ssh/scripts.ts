// The fixed shell scripts that run a command on another machine. Each is one line of POSIX sh, and uses only what
// BusyBox has. Their names start with `_t_`, to stay clear of the command's variables.
import { BOOT_ID } from "../process-table.ts";

/** Reads the runner, and makes up for what Dropbear does not give it and OpenSSH does. */
export const LAUNCHER = [
  "IFS= read -r _t_script || exit",
  // Dropbear leaves all commands of a connection in one session.
  "_t_f=; command -v setsid >/dev/null && _t_f=setsid",
  // It also makes the pipes as root, so that no other user can open /dev/stderr.
  "if [ -d /proc/self/fd ] && ! { [ -p /proc/self/fd/2 ] && [ -w /proc/self/fd/2 ]; }",
  'then { $_t_f sh -c "$_t_script" 2>&1 >&3 3>&- | cat >&2; } 3>&1 | cat',
  'elif kill -0 -$$ 2>/dev/null; then eval "$_t_script"',
  'else exec $_t_f sh -c "$_t_script"; fi',
].join("; ");

/** Reads a /proc/PID/stat, and fails for a process that has ended. */
const STAT = [
  '_t_stat() { read -r _t_line <"$1" || return',
  '_t_pid=${_t_line%% *}; set -- ${_t_line##*") "}',
  '_t_parent=$2 _t_group=$3 _t_session=$4 _t_id="$_t_boot:$_t_pid:${20}"; [ "$1" != Z ]; }',
];

/** Finds the command's processes: its session or, where it got none of its own, its descendants. */
const SCAN = [
  "_t_scan() { _t_pids= _t_ids= _t_strays= _t_was=$_t_kin",
  'for _t_f in /proc/[0-9]*/stat; do _t_stat "$_t_f" || continue',
  'case $_t_pid in $$|"$_t_self") continue;; esac',
  'if [ "$_t_leads" ]; then [ "$_t_session" = $$ ] || [ "$_t_group" = $$ ] || continue',
  'else case $_t_kin in *" $_t_pid "*) ;; *" $_t_parent "*) _t_kin="$_t_kin$_t_pid ";; *) continue;; esac; fi',
  '_t_pids="$_t_pids $_t_pid" _t_ids="$_t_ids $_t_id"',
  '[ "$_t_group" = $$ ] || _t_strays="$_t_strays $_t_pid"; done',
  '[ "$_t_was" = "$_t_kin" ] || _t_scan; }',
];

/** TERM, KILL 2 s later, and then the closing marks with whatever lives on. */
const END = [
  `_t_end() { trap '' TERM PIPE; _t_kin=" $$ " _t_leads=; kill -0 -$$ && _t_leads=1`,
  "_t_stat /proc/self/stat; _t_self=$_t_pid; _t_scan",
  "kill -TERM -$$; kill -TERM $_t_strays",
  // Without /proc there is no telling when they have gone.
  "[ -r /proc/self/stat ] || { _t_close 143; sleep 2; kill -KILL -$$; exit; }",
  'for _t_n in 0.1 1 1; do sleep $_t_n; _t_scan; [ "$_t_pids" ] || break; done',
  'for _t_n in 0.1 1; do [ "$_t_pids" ] || break; kill -KILL $_t_pids; sleep $_t_n; _t_scan; done',
  '_t_close "143$_t_ids"; }',
];

export const RUNNER = [
  "read -r _t_n || exit",
  // The dot keeps $(…) from dropping line breaks at the end. A transfer that is cut short runs nothing.
  'while [ "$_t_n" -gt 0 ]; do read -r _t_f || exit',
  `_t_f=$(printf '%b.' "$_t_f")`,
  'set -- "$@" "${_t_f%.}"',
  "_t_n=$((_t_n - 1)); done",
  "_t_mark=$1 _t_size=$2 _t_cwd=$3 _t_n=$4; shift 4",
  "exec 3<&0 4</dev/null",
  'if [ "$_t_size" -gt 0 ]; then _t_f=$(mktemp) || exit',
  'exec 4<"$_t_f"; head -c "$_t_size" >"$_t_f"; _t_got=$(wc -c <"$_t_f"); rm -f "$_t_f"',
  '[ $_t_got -eq "$_t_size" ] || exit; fi',
  // What this shell has to say from here on, such as "Terminated", is not the command's output.
  "exec 5>&1 6>&2 2>/dev/null",
  'export TERM="${TERM:-dumb}"',
  '[ "$XDG_RUNTIME_DIR" ] || { [ -d /run/user ] && _t_f=/run/user/$(id -u) && [ -O "$_t_f" ] && export XDG_RUNTIME_DIR="$_t_f"; }',
  ...STAT,
  ...SCAN,
  ...END,
  `_t_close() { printf '%s%s\\n' "$_t_mark" "$1" >&5; printf '%s\\n' "$_t_mark" >&6; }`,
  `read -r _t_boot <${BOOT_ID}; _t_stat /proc/$$/stat`,
  `printf '\\n %s%s' "$_t_id" "$_t_mark"; printf %s "$_t_mark" >&6`,
  // One more line on standard input ends the command.
  "{ read -r _t_f <&3 && _t_end; } >/dev/null & _t_watch=$!",
  "trap : TERM",
  '(exec <&4 2>&6 3<&- 4<&- 5>&- 6>&-; cd -- "$_t_cwd" || exit 126',
  'while [ "$_t_n" -gt 0 ]; do export "$1"; shift; _t_n=$((_t_n - 1)); done',
  'exec "$@")',
  "_t_n=$?",
  // A watcher that is ending the command ignores this, and has the last word.
  'kill "$_t_watch"; wait "$_t_watch"',
  '_t_close "$_t_n"',
].join("; ");

/** Takes a script's text, the index in the command line for its file's path, and the command line. */
export const WITH_FILE = [
  "_t_dir=$(mktemp -d) || exit 126",
  `trap 'rm -rf "$_t_dir"' EXIT; trap 'exit 143' TERM`,
  'printf %s "$1" >"$_t_dir/script" || exit 126',
  "_t_n=$2; shift 2",
  'for _t_f do shift; set -- "$@" "$_t_f"; _t_n=$((_t_n - 1)); [ "$_t_n" != 0 ] || set -- "$@" "$_t_dir/script"; done',
  '"$@"',
].join("; ");
