# How sigscan starts its JVM. The launcher of the source tree and the installed one both read this.
# They set:
#   home      the folder that holds signatures/
#   jar       sigscan.jar, with lib/ beside it
#   archives  the folder for class-data archives
#   lock      a file to lock while one is made
#   is_built  a function that succeeds if the jars are complete

collector=-XX:+UseSerialGC
# For the commands that load signatures: a heap that starts small and gives memory back.
engine_options="-XX:MaxRAMPercentage=60 -Xmn32m -XX:MaxHeapFreeRatio=50 -XX:-ShrinkHeapInSteps"
# Less inlining gets the hot loops compiled seconds sooner, and they run as fast.
engine_options="$engine_options -XX:FreqInlineSize=50 -XX:InlineSmallCode=500"
# For the others, which end before the optimising compiler would pay.
brief_options="-XX:TieredStopAtLevel=1"

# Status 1 means "infected", so every failure here gives 2.
fail() {
  printf 'sigscan: %s\n' "$1" >&2
  exit 2
}

find_java() {
  java=$(command -v "${JAVA_HOME:+$JAVA_HOME/bin/}java") && [ -x "$java" ] ||
    fail "Java 17 or later is needed; install it or correct JAVA_HOME"
  jdk=$(readlink -f -- "$java")
  jdk=${jdk%/bin/java}
  version=
  if [ -r "$jdk/release" ]; then
    while IFS='="' read -r key _ value _; do
      [ "$key" != JAVA_VERSION ] || version=$value
    done <"$jdk/release"
  fi
  case ${version%%.*} in
    [1-9] | 1[0-6]) fail "$java is older than Java 17; set JAVA_HOME to a newer one" ;;
  esac
  # A class-data archive fits only the JDK and the jar paths that it was made with.
  archive=$archives$jdk/$version$home/classes.jsa
}

is_archive_current() {
  [ -f "$archive" ] || return
  for file in "$jar" "${jar%/*}"/lib/*.jar "$jdk/release"; do
    [ ! "$file" -nt "$archive" ] || return
  done
}

# Lists the classes that a training run loads, and stores them parsed and verified. The archive appears
# whole or not at all. A failure leaves an empty one, so that it is not tried again at every start.
# The caller holds the lock.
write_archive() (
  is_built && ! is_archive_current || exit
  work=$archives/work
  # Every user runs the code in the archive, so all may read it and only its owner may change it.
  umask 022
  rm -rf "$work" && mkdir -p "$work" "${archive%/*}" && cd "$work" || exit
  # The training run's daemon must not talk to the caller's service manager.
  unset NOTIFY_SOCKET LISTEN_FDS LISTEN_PID WATCHDOG_USEC
  XDG_CACHE_HOME=$work nice timeout 120 "$jdk/bin/java" $brief_options -XX:DumpLoadedClassList=list \
    --add-opens=java.base/java.io=ALL-UNNAMED "-Dsigscan.home=$home" \
    -cp "$jar" dev.sigscan.daemon.internal.cli.ClassArchiveTraining &&
    nice "$jdk/bin/java" -Xshare:dump -XX:+UseG1GC -Xmx512m -XX:SharedClassListFile=list \
      -XX:SharedArchiveFile=new -cp "$jar" &&
    sync new || { rm -f new && touch new; }
  mv -f new "$archive"
  rm -rf "$work"
) </dev/null >/dev/null 2>&1

# Makes a missing or stale archive, unless another process is making it.
make_archive() (
  flock -n 9 && write_archive
) 9>"$lock"

# Makes a missing or stale archive for later commands. This one does not wait for it.
renew_archive_in_background() {
  # Under a service manager the child would count as part of the service, and hold its sockets.
  [ -z "${NOTIFY_SOCKET:-}${LISTEN_FDS:-}" ] || return
  [ -n "$version" ] && [ -w "${lock%/*}" ] && ! is_archive_current || return
  (
    exec </dev/null >/dev/null 2>&1 3>&- 4>&- 5>&- 6>&- 7>&- 8>&- 9>"$lock"
    # The job inherits the lock. Were it to take the lock itself, it could start writing after this
    # command had ended, and nobody could wait for it.
    flock -n 9 || exit
    write_archive &
  )
}

# Replaces the shell, so the JVM keeps its process id, descriptors and environment.
exec_java() {
  # A link with the name of one of ClamAV's programs starts its stand-in.
  case ${0##*/} in
    clamscan | clamdscan | clamd) set -- "${0##*/}" "$@" ;;
  esac
  case "${1:-} ${2:-}" in
    "daemon "* | "clamd "*)
      options=$engine_options
      # SIGUSR2 reloads, as with clamd, so the JVM must suspend its threads with another signal.
      export _JAVA_SR_SIGNUM=50
      ;;
    "clamscan "* | "db check" | "db pack" | "db sample" | "db filler") options=$engine_options ;;
    "scan "*)
      options=$engine_options
      for argument; do
        case $argument in
          --) break ;;
          --socket | --socket=*) options=$brief_options ;;
        esac
      done
      ;;
    *) options=$brief_options ;;
  esac
  # The JVM refuses two collectors, so the user's choice replaces ours.
  case "${SIGSCAN_JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${_JAVA_OPTIONS:-}" in
    *-XX:+Use*GC*) ;;
    *) options="$collector $options" ;;
  esac
  # The JVM prints its own warnings to standard output unless told otherwise. An archive that it
  # cannot use costs only time, and deserves none.
  options="$options -Xlog:disable -Xlog:all=warning,cds*=off:stderr -XX:+DisplayVMOutputToStderr"
  options="$options -XX:-UsePerfData"
  set -- "-Dsigscan.home=$home" -jar "$jar" "$@"
  if [ -s "$archive" ] && is_archive_current; then
    # Moving the archive to a random address would rewrite, and so copy, most of its pages.
    set -- "-XX:SharedArchiveFile=$archive" \
      -XX:+UnlockDiagnosticVMOptions -XX:ArchiveRelocationMode=0 "$@"
  fi

  # The options are split at spaces, but not expanded as file names.
  set -f
  if [ -n "${SIGSCAN_JAVA_OPTS:-}" ]; then
    options="$options $SIGSCAN_JAVA_OPTS"
    # A JVM that rejects an option exits with status 1, so try them first.
    complaint=$("$java" $options -version 2>&1 </dev/null) ||
      fail "Java does not start with SIGSCAN_JAVA_OPTS: $complaint"
  fi
  exec "$java" $options "$@"
}
