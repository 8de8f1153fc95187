# Sourced by scripts/build: finds and verifies the source of FFmpeg 7.1.

release=ffmpeg-7.1.5
release_sha256=de668509caf9e35e3cd162473441fdb29538c6d96ed080292b3cf9e6fc5d558f

# Debian 13 ships FFmpeg 7.1. apt fetches its source from the machine's own mirror and checks the archive's signature.
# The private lists leave the system's apt state alone.
download_from_debian() {
  local folder=$1 keyring=/usr/share/keyrings/debian-archive-keyring.gpg mirror
  command -v apt-get >/dev/null && [[ -f $keyring ]] || return 1
  mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI) $(RELEASE)' |
    awk '!/security/ && !found && $2 ~ /^(bookworm|trixie|stable|oldstable)$/ { print $1; found = 1 }')
  [[ -n $mirror ]] || return 1
  mkdir -p "$folder/lists/partial"
  echo "deb-src [signed-by=$keyring] $mirror trixie main" >"$folder/sources.list"
  local apt=(apt-get -q -o Dir::Etc::sourcelist="$folder/sources.list" -o Dir::Etc::sourceparts=-
    -o Dir::State::lists="$folder/lists" -o Dir::Cache::pkgcache= -o Dir::Cache::srcpkgcache=
    -o APT::Sandbox::User="$(id -un)")
  (cd "$folder" && "${apt[@]}" update && "${apt[@]}" source --download-only ffmpeg &&
    mv ffmpeg_7.1*.orig.tar.xz source.tar.xz)
}

download_release() {
  local tarball=$1/source.tar.xz
  need_packages curl ca-certificates
  curl --fail --location --output "$tarball" "https://ffmpeg.org/releases/$release.tar.xz" &&
    sha256sum --check <<<"$release_sha256  $tarball"
}

# Puts a verified tarball at the given path.
download_ffmpeg() {
  local tarball=$1 folder=$1.download
  say "Downloading FFmpeg 7.1"
  rm -rf "$folder"
  mkdir -p "$folder"
  download_from_debian "$folder" || download_release "$folder" ||
    die "cannot download FFmpeg 7.1; set QUINTET_FFMPEG_SOURCE to a tarball or source tree of it"
  mv "$folder/source.tar.xz" "$tarball"
  rm -rf "$folder"
}

# Fills a new folder with FFmpeg's source.
unpack_ffmpeg() {
  local tree=$1 source=${QUINTET_FFMPEG_SOURCE:-$cache/ffmpeg-7.1.tar.xz}
  [[ -n ${QUINTET_FFMPEG_SOURCE:-} || -f $source ]] || download_ffmpeg "$source"
  [[ -e $source ]] || die "QUINTET_FFMPEG_SOURCE names $source, which does not exist"
  mkdir -p "$tree"
  if [[ -d $source ]]; then
    tar -C "$source" --exclude=.git -cf - . | tar -C "$tree" -xf -
  else
    tar -C "$tree" --strip-components=1 --no-same-owner -xf "$source"
  fi
  grep -qsE '^7\.1(\.|$)' "$tree/RELEASE" || die "$source is not FFmpeg 7.1"
}
