#!/bin/sh
# Builds static release archives and their SHA256SUMS into dist/, or into $DIST.
#
#   scripts/release.sh v1.2.3               every platform
#   scripts/release.sh v1.2.3 linux/arm64   only those named
set -eu

case "${1:-}" in
"" | -* | *[!A-Za-z0-9.+_-]*)
	echo "usage: $0 VERSION [OS/ARCH...]" >&2
	exit 2
	;;
esac
version=$1
shift
[ $# -gt 0 ] || set -- linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64

root=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "${DIST:=$root/dist}"
dist=$(cd "$DIST" && pwd)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
cd "$root"

for target in "$@"; do
	os=${target%/*} arch=${target#*/}
	name=sojourn_${version}_${os}_$arch
	mkdir "$stage/$name"
	CGO_ENABLED=0 GOOS=$os GOARCH=$arch \
		go build -trimpath -ldflags "-s -w -X main.version=$version" -o "$stage/$name/" ./cmd/sojourn
	mkdir "$stage/$name/examples"
	cp -R README.md docs deploy "$stage/$name/"
	cp -R examples/nginx examples/caddy examples/portal "$stage/$name/examples/"
	if [ "$os" = windows ]; then
		rm -f "$dist/$name.zip"
		(cd "$stage" && zip -qr "$dist/$name.zip" "$name")
	else
		tar -czf "$dist/$name.tar.gz" -C "$stage" "$name"
	fi
	echo "built $name"
done

cd "$dist"
if command -v sha256sum >/dev/null; then
	sha256sum sojourn_"$version"_*
else
	shasum -a 256 sojourn_"$version"_*
fi >SHA256SUMS
