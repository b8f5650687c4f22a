# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# How any of the packages is put together. Sourced by ../deb, which fills $stage between a
# begin_package and an end_package.

packaging=$TOP/scripts/install/debian
version=$(our_version)
release=

# The time of the last commit, which a tarball's files have too. The same source thus gives the
# same package.
: "${SOURCE_DATE_EPOCH:=$(cd "$TOP" &&
	{ { [ -e .git ] && git log -1 --format=%ct; } 2>/dev/null || date -r Makefile +%s; })}"
export SOURCE_DATE_EPOCH

umask 022
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 1' HUP INT TERM

# fill TEMPLATE
fill() {
	sed -e "s/@PACKAGE@/$package/g; s/@VERSION@/$version/g; s/@RELEASE@/$release/g" \
		-e "s/@DATE@/$(date -Rud "@$SOURCE_DATE_EPOCH")/" "$1"
}

# add MODE FOLDER FILE...: to the package.
add() {
	add_mode=$1 add_folder=$2
	shift 2
	install -D -m "$add_mode" -t "$stage$add_folder" "$@"
}

# begin_package NAME ARCHITECTURE [TEMPLATES]: those are in the folder of that name, by default.
begin_package() {
	package=$1 architecture=$2 templates=$packaging/${3:-$1}
	stage=$work/${package}_$architecture
	mkdir -p "$stage/DEBIAN"
}

write_control() {
	cat <<-END
		Package: $package
		Version: $version
		Architecture: $architecture
		Maintainer: $(sed -n 's/^ -- \(.*>\).*/\1/p' "$packaging/changelog")
		Installed-Size: $(du -sk --apparent-size "$stage/usr" | cut -f1)
		Priority: optional
	END
	fill "$templates/control"
}

end_package() (
	cd "$stage" || exit
	add 644 "/usr/share/doc/$package" "$packaging/copyright"
	fill "$packaging/changelog" | gzip -9n >"usr/share/doc/$package/changelog.gz"
	[ ! -d usr/share/man ] || gzip -9nr usr/share/man
	[ ! -f "$templates/lintian-overrides" ] ||
		install -D -m 644 "$templates/lintian-overrides" "usr/share/lintian/overrides/$package"

	write_control >DEBIAN/control
	for script in postinst prerm postrm; do
		[ -f "$templates/$script" ] || continue
		fill "$templates/$script" >"DEBIAN/$script"
		chmod +x "DEBIAN/$script"
	done
	[ ! -d etc ] || find etc -type f -printf '/%p\n' | LC_ALL=C sort >DEBIAN/conffiles
	find usr -type f -print0 | LC_ALL=C sort -z | xargs -0 md5sum >DEBIAN/md5sums
	chmod -R u=rwX,go=rX .
	find . -exec touch -hd "@$SOURCE_DATE_EPOCH" {} +
	dpkg-deb --root-owner-group -Zxz --build . "$work/new.deb" >/dev/null

	# The manual names the packages with a *, which an earlier version would match too.
	mkdir -p "$TOP/build"
	rm -f "$TOP/build/$package"_*_"$architecture.deb"
	mv "$work/new.deb" "$TOP/build/${package}_${version}_$architecture.deb"
	echo "The package is $TOP/build/${package}_${version}_$architecture.deb"
)
