# SPDX-License-Identifier: GPL-2.0
#
# Runs bindgen: first on the helpers, and then on the headers, for only what Rust code names.

bindings := $(addprefix $(obj)/rust/bindings/,bindings_generated.rs bindings_helpers_generated.rs)
targets += helpers.rs layout.s rust/bindings/bindings_generated.rs

bindgen = $(BINDGEN) $< -o $@ --rust-target=1.85 --use-core --with-derive-default \
	--ctypes-prefix=ffi --no-layout-tests --no-debug='.*' \
	--formatter=prettyplease $(1) -- $(clang-flags) $(includes) -Wp,-MMD,$(depfile)

# The cases of errname() in older.c.
filechk_errors = sed -nE 's/^$(pound)\s*define\s+(E\w+)\s+([0-9]+).*/case \2: return "\1";/p' \
	$(addprefix $(srctree)/include/,linux/errno.h uapi/asm-generic/errno*.h)
$(obj)/errors.h: FORCE
	$(call filechk,errors)

quiet_cmd_helpers = BINDGEN $(notdir $@)
      cmd_helpers = $(call bindgen,--blocklist-type='.*' --allowlist-var='' \
	--allowlist-function='rust_helper_.*' --enable-function-attribute-detection); \
	sed -Ei 's/pub fn rust_helper_(\w+)/$(pound)[link_name = "used_helper_\1"] pub fn \1/' $@
$(obj)/helpers.rs: $(here)/helpers.c $(obj)/errors.h FORCE
	$(call if_changed_dep,helpers)

filechk_reached = $(here)/reached $< $(here)/missing.rs $(rust)/bindings $(rust)/kernel $(driver)
$(obj)/reached: $(obj)/helpers.rs FORCE
	$(call filechk,reached)

quiet_cmd_bindings = BINDGEN $(notdir $@)
      cmd_bindings = $(call bindgen,$(shell grep -Ev '^$(pound)|^$$' $(rust)/bindgen_parameters) \
	--allowlist-item="$$(cat $(obj)/reached)|RUST_CONST_HELPER_.*" \
	--blocklist-function="$$(sed -nE 's/.*"used_helper_(\w+)".*/\1/p' $(obj)/helpers.rs | tr '\n' '|')"); \
	sed -i 's/pub const RUST_CONST_HELPER_/pub const /' $@
$(word 1,$(bindings)): $(here)/bindings.h $(obj)/reached FORCE
	$(call if_changed_dep,bindings)

filechk_structures = $(here)/layout c $< $(driver)
$(obj)/structures.h: $(word 1,$(bindings)) FORCE
	$(call filechk,structures)
$(obj)/layout.s: $(obj)/structures.h

filechk_helper_bindings = cat $(obj)/helpers.rs $(here)/missing.rs; $(here)/layout rust $<
$(word 2,$(bindings)): $(obj)/layout.s $(obj)/helpers.rs FORCE
	$(call filechk,helper_bindings)
