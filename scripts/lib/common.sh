# Sourced by the shell scripts: the project's folders, messages, and Debian packages.
# shellcheck disable=SC2034  # The scripts that source this file use its variables.

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/../.." && pwd)
build=$root/build
cache=${QUINTET_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/quintet}
jobs=${QUINTET_JOBS:-$(nproc)}

# Lets clones in different folders share compiled objects.
export CCACHE_BASEDIR=$root CCACHE_NOHASHDIR=1

say() { printf '==> %s\n' "$*" >&2; }

die() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

# Installs those of the named Debian packages that are missing. Elsewhere, the tools' own errors say what is.
need_packages() {
  command -v dpkg-query >/dev/null || return 0
  local package missing=() as_root=()
  for package; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0

  say "Installing ${missing[*]}"
  if ((EUID != 0)); then
    command -v sudo >/dev/null || die "run this as root first: apt-get install ${missing[*]}"
    as_root=(sudo)
  fi
  "${as_root[@]}" apt-get -q update >&2 || say "apt-get update failed; trying the package lists as they are"
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get -q -y -o DPkg::Lock::Timeout=300 --no-install-recommends install "${missing[@]}" >&2
}

# Conformance streams and footage are too large for the repository; a folder `shared` beside it is found by itself.
find_shared_folder() {
  if [[ -z ${QUINTET_SHARED:-} && -d $root/../shared/conformance ]]; then
    QUINTET_SHARED=$(cd "$root/../shared" && pwd)
    export QUINTET_SHARED
  fi
  [[ -n ${QUINTET_SHARED:-} ]] || say "QUINTET_SHARED is not set: skipping tests on conformance streams and footage"
}
