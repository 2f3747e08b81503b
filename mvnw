#!/bin/sh
# Runs the Maven that Tycho needs, on a JDK 25. Any installed Maven fetches it the first time,
# so the user's own repository and mirror settings apply.
set -eu
version=3.9.16
cache=${XDG_CACHE_HOME:-$HOME/.cache}/maven

# shellcheck source=features/org.isophase.feature.core/rootfiles/lib/find-java.sh
. "$(dirname -- "$0")/features/org.isophase.feature.core/rootfiles/lib/find-java.sh"
find_java javac
export JAVA_HOME="$jdk"

if [ ! -x "$cache/apache-maven-$version/bin/mvn" ]; then
  if ! command -v mvn >/dev/null; then
    echo "isophase: the first build needs Maven; install any version (the package is called maven)" >&2
    exit 2
  fi
  mkdir -p "$cache"
  scratch=$(mktemp -d "$cache/fetch.XXXXXX")
  trap 'rm -rf "$scratch"' EXIT
  (
    cd "$scratch"
    mvn -q -B org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy \
      -Dartifact="org.apache.maven:apache-maven:$version:tar.gz:bin" -DoutputDirectory=. >&2
    tar xzf ./*.tar.gz
    [ -d "$cache/apache-maven-$version" ] || mv "apache-maven-$version" "$cache"
  )
  rm -rf "$scratch"
fi
exec "$cache/apache-maven-$version/bin/mvn" "$@"
