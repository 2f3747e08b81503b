# shellcheck shell=sh

# Under an ASCII locale Java cannot open files whose names have other letters.
case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in
  C | POSIX) export LC_ALL=C.UTF-8 ;;
esac

# find_java TOOL sets `jdk` to a Java 25 or newer that has bin/TOOL, or says how to get one and exits.
find_java() {
  is_recent_java "${JAVA_HOME-}" "$1" && return
  on_path=$(readlink -f "$(command -v "$1")" 2>/dev/null) || on_path=
  for candidate in "${on_path%/bin/*}" /usr/lib/jvm/* /Library/Java/JavaVirtualMachines/*/Contents/Home \
    /opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home "${HOME-}"/.sdkman/candidates/java/* "${HOME-}"/.jdks/*; do
    is_recent_java "$candidate" "$1" && return
  done
  echo "isophase: no JDK 25 or newer was found; install one (Eclipse Temurin, or your system's openjdk-25-jdk) and point JAVA_HOME at it" >&2
  exit 2
}

is_recent_java() {
  [ -x "$1/bin/$2" ] && [ -f "$1/release" ] || return 1
  while IFS='="' read -r key _ java_version _; do
    if [ "$key" = JAVA_VERSION ]; then
      # shellcheck disable=SC2034 # the result, for the script that sources this one
      jdk=$1
      [ "${java_version%%[!0-9]*}" -ge 25 ]
      return
    fi
  done <"$1/release"
  return 1
}
