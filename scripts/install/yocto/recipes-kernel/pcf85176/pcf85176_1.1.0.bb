# SPDX-License-Identifier: GPL-2.0

SUMMARY = "Driver for I2C segment-LCD controllers"
DESCRIPTION = "Shows text, numbers and icons on a segment LCD behind a PCF85176 or a chip like it."
SECTION = "kernel"
LICENSE = "GPL-2.0-only"
LIC_FILES_CHKSUM = "file://LICENSE;md5=cddb1ca8562c38d09e789a0725fe5d7f"

DEPENDS += "bindgen-cli-native clang-native rust-native xz-native"

# The build takes rust/ from this release of Linux, whatever the board's kernel is.
LINUX_TARBALL = "linux_7.3.4.orig.tar.xz"

FILESEXTRAPATHS:prepend := "${THISDIR}/../../../../..:"
SRC_URI = "\
    file://LICENSE;subdir=pcf85176 \
    file://Makefile;subdir=pcf85176 \
    file://drivers;subdir=pcf85176 \
    file://scripts/install;subdir=pcf85176 \
    ${DEBIAN_MIRROR}/main/l/linux/${LINUX_TARBALL};name=linux;unpack=0 \
"
SRC_URI[linux.sha256sum] = "9894ebada187044287613061502d9131dfd600ea4cd03f7028541d7cf44000df"

# Yocto 5.0 has no UNPACKDIR.
UNPACKDIR ??= "${WORKDIR}"
S = "${UNPACKDIR}/pcf85176"

# Not module-rust, which needs a kernel with Rust. This builds for one with or without it.
inherit module

export LIBCLANG_PATH = "${STAGING_LIBDIR_NATIVE}"
EXTRA_OEMAKE += "RUST_FROM=bundled LINUX_TARBALL=${DL_DIR}/${LINUX_TARBALL}"
EXTRA_OEMAKE += "RUSTC=${STAGING_BINDIR_NATIVE}/rustc BINDGEN=${STAGING_BINDIR_NATIVE}/bindgen"
MODULES_MODULE_SYMVERS_LOCATION = "build/module"

RPROVIDES:${PN} += "kernel-module-pcf85176"
