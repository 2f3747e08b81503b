# shellcheck shell=sh disable=SC2154 # bin/isophase sets the variables

# Sets `options` for Java. Each is needed to run at all, or saves a tenth of a whole run.

# Java would log to the standard output. The export lets the Vector API be loaded late, and our libraries use Unsafe.
options='-Xlog:disable -XX:MaxRAMPercentage=75 -Djava.awt.headless=true
  --add-exports java.base/jdk.internal.module=ALL-UNNAMED --sun-misc-unsafe-memory-access=allow'

# Under a limit on address space the heap takes half, and what Java and the C library reserve besides would exceed the rest.
# shellcheck disable=SC3045 # every shell that we know of has it
kilobytes=$(ulimit -v 2>/dev/null) || kilobytes=unlimited
if [ "$kilobytes" != unlimited ]; then
  if [ "$kilobytes" -lt 2000000 ]; then
    echo "isophase: the address space is limited to $((kilobytes / 1024)) MB, too little for Java; allow 2 GB or more (ulimit -v, h_vmem)" >&2
    exit 2
  fi
  export MALLOC_ARENA_MAX="${MALLOC_ARENA_MAX:-2}"
  options="$options -XX:CompressedClassSpaceSize=64m -XX:ReservedCodeCacheSize=96m"
fi

if [ "$command" = workbench ]; then
  options="$options -Disophase.desktop=true --enable-native-access=ALL-UNNAMED"
  [ "$(uname)" != Darwin ] || options="$options -XstartOnFirstThread"
  if [ -z "${DBUS_SESSION_BUS_ADDRESS-}" ]; then
    # Outside a desktop session, as over ssh, SWT and GTK would complain that its services are missing.
    options="$options -Dorg.eclipse.swt.internal.SessionManagerDBus.disable=true"
    export GSETTINGS_BACKEND="${GSETTINGS_BACKEND:-memory}" NO_AT_BRIDGE=1
  fi
else
  # Only a window needs a concurrent collector. Java refuses to start if the user names a second one.
  case "${ISOPHASE_JAVA_OPTS-} ${JAVA_TOOL_OPTIONS-} ${JDK_JAVA_OPTIONS-} ${_JAVA_OPTIONS-}" in
    *+UseSerialGC* | *+UseParallelGC* | *+UseG1GC* | *+UseZGC* | *+UseShenandoahGC*) ;;
    *) options="$options -XX:+UseSerialGC" ;;
  esac
fi
[ ! -d /sys/kernel/mm/transparent_hugepage ] || options="$options -XX:+UseTransparentHugePages"

# Whether the optimising compiler pays for itself on all of the code: in a process that stays, or on a large input.
runs_long() {
  case $command in workbench | python) return 0 ;; esac
  flag=
  for word in "$@"; do
    case $word in *.zarr | *.zarr/*) return 0 ;; esac
    # What an earlier run has written says nothing of this one.
    case $flag in -o | --output) flag= && continue ;; esac
    flag=$word
    if [ -d "$word" ]; then
      bytes=$(find "$word/" -maxdepth 1 -type f -exec wc -c {} + 2>/dev/null | awk '$2 != "total" { n += $1 } END { printf "%.0f", n }')
    elif [ -f "$word" ] && [ -r "$word" ]; then
      bytes=$(wc -c <"$word")
    else
      continue
    fi
    [ "$bytes" -lt 500000000 ] || return 0
  done
  return 1
}

# Other runs optimise only the loops in hot-loops.json, and code that turns out hot though the training never reached it.
# The cache records which compiler each method had. It knows no lambda's class, so those must not draw in their bodies.
# shellcheck disable=SC2016 # the dollar is part of a method's name
inlining='-XX:CompileCommand=quiet -XX:CompileCommand=dontinline,*::lambda$* -XX:CompileCommand=inline,*.Trilinear::sample'
if [ -n "$training" ]; then
  # Every method skips the profiling tier and asks for the optimising compiler, which refuses those that are not listed.
  # The cache cannot hold classes of a module that is loaded late, as the Vector API is.
  never=2000000000
  options="$options $inlining -Disophase.scalar=true -XX:Tier0ProfilingStartPercentage=0
    -XX:Tier3InvocationThreshold=$never -XX:Tier3MinInvocationThreshold=$never
    -XX:Tier3CompileThreshold=$never -XX:Tier3BackEdgeThreshold=$never
    -XX:Tier4InvocationThreshold=100 -XX:Tier4MinInvocationThreshold=1
    -XX:Tier4CompileThreshold=2000 -XX:Tier4BackEdgeThreshold=8000"
elif runs_long "$@"; then
  options="$options -XX:+UnlockDiagnosticVMOptions -XX:-AOTReplayTraining"
elif [ -f "$caches/$archive" ]; then
  # A hot loop is called for each row, so it needs no second version that is entered in mid-loop.
  # Touching fresh memory costs more than collecting a small young generation often.
  options="$options $inlining -XX:Tier2BackedgeNotifyFreqLog=30 -Xmn32m"
else
  options="$options -XX:TieredStopAtLevel=1 -Disophase.scalar=true"
fi
