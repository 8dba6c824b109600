# Sourced by check and lint with the meson build folder as $1. Installs that build under $scratch,
# where pkg-config finds it, and builds the source package $tarball there.
package=$(cd "$(dirname "$0")" && pwd)
root=$(cd "$package/../.." && pwd)
build=$(cd "${1:?give the meson build folder}" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

quietly() {
    "$@" >"$scratch/output" 2>&1 || { cat "$scratch/output"; return 1; }
}

quietly meson install -C "$build" --no-rebuild --destdir "$scratch/library"
pc_file=$(find "$scratch/library" -name dsgekit.pc)
sed -i.old "s|^prefix=|prefix=$scratch/library|" "$pc_file"
export PKG_CONFIG_PATH=${pc_file%/*}${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH}
export MAKEFLAGS=-j2

quietly R CMD build "$package"
tarball=$(echo "$scratch"/dsgekit_*.tar.gz)
