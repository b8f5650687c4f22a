# SPDX-License-Identifier: GPL-2.0
#
# Builds the crates that the driver needs, from `core` to `kernel`.

export RUSTC_BOOTSTRAP := 1

# The configuration. What it says about Rust is about the packager's compiler, so that is replaced.
define filechk_cfg
	grep -v '^--cfg=CONFIG_RUST' $(objtree)/include/generated/rustc_cfg; \
	printf -- '--cfg=%s\n' MODULE CONFIG_RUST $(features) \
		"CONFIG_RUSTC_VERSION_TEXT=\"$$($(RUSTC) --version)\"" \
		$(if $(call since,88),CONFIG_RUSTC_HAS_SPAN_FILE) \
		$(if $(call since,89),CONFIG_RUSTC_HAS_FILE_WITH_NUL) \
		$(if $(call since,91),CONFIG_RUSTC_HAS_FILE_AS_C_STR)
endef
$(obj)/cfg: FORCE
	$(call filechk,cfg)

# Each crate's prerequisites are its root and then the crates that it uses.
crate-name = $(patsubst lib%,%,$(basename $(notdir $(1))))
edition = 2021
rustc = $(RUSTC) @$(obj)/cfg --edition=$(edition) -L$(obj) --out-dir=$(obj) $(crate-flags) \
	$(addprefix --extern=,$(call crate-name,$(filter %.rlib %.so,$^)))
cargo-features = $(foreach name,$(1),--cfg='feature="$(name)"')

# HOSTCC may have a wrapper before the compiler, and flags after it.
host-linker := $(lastword $(shell echo $(HOSTCC) | sed 's/ -.*//'))

# For the build machine: the macros. They run for seconds, so optimising them would not pay.
quiet_cmd_host_crate = RUSTC H $(notdir $@)
      cmd_host_crate = $(rustc) $< --cap-lints=allow --crate-name=$(call crate-name,$@) \
	-Clinker=$(host-linker) \
	--crate-type=$(if $(filter %.so,$@),proc-macro --extern=proc_macro,rlib)

parser := $(addprefix $(obj)/,libproc_macro2.rlib libquote.rlib libsyn.rlib)
macros := $(addprefix $(obj)/,libmacros.so libpin_init_internal.so)

# $(call crate,FILE,ROOT,CRATES,KIND)
define crate
targets += $(1)
$(obj)/$(1): $(2) $(3) $(obj)/cfg FORCE
	+$$(call if_changed,$(4)_crate)
endef

$(obj)/libproc_macro2.rlib: private crate-flags = $(call cargo-features,proc-macro) \
	--cfg=wrap_proc_macro $(if $(call since,88),--cfg=proc_macro_span_file --cfg=proc_macro_span_location)
$(obj)/libquote.rlib: private edition = 2018
$(obj)/libquote.rlib: private crate-flags = $(call cargo-features,proc-macro)
$(obj)/libsyn.rlib: private crate-flags = \
	$(call cargo-features,clone-impls derive full parsing printing proc-macro visit visit-mut)
$(obj)/libpin_init_internal.so $(obj)/libpin_init.rlib: private crate-flags = \
	--cfg=kernel --cfg=USE_RUSTC_FEATURES

$(eval $(call crate,libproc_macro2.rlib,$(rust)/proc-macro2/lib.rs,,host))
$(eval $(call crate,libquote.rlib,$(rust)/quote/lib.rs,$(word 1,$(parser)),host))
$(eval $(call crate,libsyn.rlib,$(rust)/syn/lib.rs,$(wordlist 1,2,$(parser)),host))
$(eval $(call crate,libmacros.so,$(rust)/macros/lib.rs,$(parser),host))
$(eval $(call crate,libpin_init_internal.so,$(rust)/pin-init/internal/src/lib.rs,$(parser),host))

# For the kernel. These hold only bitcode: machine code is made once, for what the driver reaches.
rustc-target = env OBJTREE=$(abspath $(obj)) RUST_MODFILE=pcf85176 $(rustc) $(target-flags-y) \
	-Zunstable-options --sysroot=/dev/null $(addprefix --remap-path-prefix=,$(renames))
rustc-library = $(rustc-target) --cap-lints=allow --crate-name=$(call crate-name,$@) \
	--crate-type=rlib -Clinker-plugin-lto
quiet_cmd_target_crate = RUSTC L $(notdir $@)
      cmd_target_crate = $(rustc-library) $<
quiet_cmd_core_crate = $(quiet_cmd_target_crate)
      cmd_core_crate = $(here)/no-simd/compile $(RUST_LIB_SRC) $(abspath $(obj))/library $(rustc-library)

libs = $(patsubst %,$(obj)/lib%.rlib,$(1))

$(obj)/libcore.rlib: private edition = $(if $(call since,87),2024,2021)
$(obj)/libcore.rlib: private crate-flags = --cfg=no_fp_fmt_parse

$(eval $(call crate,libcore.rlib,$(RUST_LIB_SRC)/core/src/lib.rs,,core))
$(eval $(call crate,libcompiler_builtins.rlib,$(rust)/compiler_builtins.rs,$(call libs,core),target))
$(eval $(call crate,libffi.rlib,$(rust)/ffi.rs,$(call libs,compiler_builtins),target))
$(eval $(call crate,libbuild_error.rlib,$(rust)/build_error.rs,$(call libs,compiler_builtins),target))
$(eval $(call crate,libpin_init.rlib,$(rust)/pin-init/src/lib.rs,$(call libs,compiler_builtins) $(macros),target))
$(eval $(call crate,libbindings.rlib,$(rust)/bindings/lib.rs,$(call libs,ffi pin_init) $(bindings),target))
$(eval $(call crate,libkernel.rlib,$(rust)/kernel/lib.rs,$(call libs,bindings build_error ffi pin_init) $(macros),target))
