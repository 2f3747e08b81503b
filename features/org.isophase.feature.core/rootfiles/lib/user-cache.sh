# shellcheck shell=sh disable=SC2154 # bin/isophase sets the variables

# For an installation without caches: points `caches` at the user's own, and has the first job record them
# in the background. Nothing here may fail the job.
key=$(printf %s "$classes$java_version" | cksum)
caches=${XDG_CACHE_HOME:-${HOME:-/nonexistent}/.cache}/isophase/${key%% *}
case $command:${ISOPHASE_MAKE_CACHE-} in
  *:0 | :* | completion:* | python:* | workbench:*) ;;
  *)
    if [ ! -d "$caches" ] && mkdir -p "${caches%/*}" 2>/dev/null; then
      # An attempt that failed or was killed is repeated a day later; caches of a month ago go.
      find "${caches%/*}" -mindepth 1 -maxdepth 1 \( -name '*.making' -mtime +0 -o -mtime +30 \) -exec rm -rf {} + 2>/dev/null || :
      if mkdir "$caches.making" 2>/dev/null; then
        (
          ISOPHASE_MAKE_CACHE=1 ISOPHASE_CACHES=$caches.making TMPDIR=$caches.making ISOPHASE_JAVA_OPTS='' \
            nice -n 19 "$home/bin/isophase" && mv "$caches.making" "$caches"
        ) </dev/null >/dev/null 2>&1 &
      fi
    fi
    ;;
esac
