# SPDX-License-Identifier: GPL-2.0
#
# The flags that make rustc and libclang agree with this kernel's configuration. The kernel's own
# KBUILD_RUSTFLAGS will not do: older ones lack whole architectures, and many need CONFIG_RUST.

rustc-minor := $(shell $(RUSTC) --version | cut -d. -f2)
# $(call since,MINOR): "y" if rustc is 1.MINOR or later.
since = $(shell test $(rustc-minor) -ge $(1) && echo y)

target-flags-y := -Cpanic=abort -Ccodegen-units=1 -Csymbol-mangling-version=v0 \
	-Crelocation-model=static -Zfunction-sections=n -Cdebug-assertions=n -Coverflow-checks=y \
	-Copt-level=$(if $(CONFIG_CC_OPTIMIZE_FOR_SIZE),s,2)
target-flags-$(CONFIG_FRAME_POINTER) += -Cforce-frame-pointers=y
target-flags-$(or $(CONFIG_CFI),$(CONFIG_CFI_CLANG)) += -Zsanitizer=kcfi \
	-Zsanitizer-cfi-normalize-integers -Zmerge-functions=disabled

# Checks by function call, of the heap alone, suit a kernel from either C compiler.
ifdef CONFIG_64BIT
target-flags-$(CONFIG_KASAN_GENERIC) += -Zsanitizer=kernel-address \
	-Zsanitizer-recover=kernel-address $(addprefix -Cllvm-args=-asan-, \
	instrumentation-with-call-threshold=0 stack=0 globals=0 \
	$(if $(CONFIG_CC_HAS_KASAN_MEMINTRINSIC_PREFIX),kernel-mem-intrinsic-prefix=1))
endif

ifdef CONFIG_ARM64
clang-target := aarch64-linux-gnu
target-flags-y += --target=aarch64-unknown-none-softfloat
target-flags-y += $(if $(CONFIG_UNWIND_TABLES),-Cforce-unwind-tables=y -Zuse-sync-unwind=n)
target-flags-$(CONFIG_ARM64_PTR_AUTH_KERNEL) += \
	-Zbranch-protection=$(if $(CONFIG_ARM64_BTI_KERNEL),bti$(comma))pac-ret
target-flags-$(CONFIG_SHADOW_CALL_STACK) += -Zfixed-x18 \
	$(if $(CONFIG_DYNAMIC_SCS),,-Zsanitizer=shadow-call-stack)
endif

ifdef CONFIG_ARM
clang-target := arm-linux-gnueabi
# The first of these is ARMv6, and runs on ARMv7 too.
target-flags-y += --target=$(if $(CONFIG_THUMB2_KERNEL),armv7,arm)-unknown-linux-gnueabi
target-flags-y += -Cforce-unwind-tables=$(if $(CONFIG_ARM_UNWIND),y,n)
target-flags-$(CONFIG_THUMB2_KERNEL) += -Ctarget-feature=+thumb-mode,+strict-align
endif

ifdef CONFIG_X86_64
clang-target := x86_64-linux-gnu
# These options have no prefix before Linux 6.9.
mitigates = $(or $(CONFIG_MITIGATION_$(1)),$(CONFIG_$(1)))
target-flags-y += --target=x86_64-unknown-none -Zplt=y
target-flags-$(call mitigates,RETPOLINE) += $(if $(call since,89),-Zretpoline-external-thunk, \
	$(addprefix -Ctarget-feature=+retpoline-,external-thunk indirect-branches indirect-calls))
target-flags-$(call mitigates,RETHUNK) += -Zfunction-return=thunk-extern
# rustc passes these on to LLVM, but would warn that it does not know them.
target-flags-$(call mitigates,SLS) += -Ctarget-feature=+harden-sls-ijmp,+harden-sls-ret -Awarnings
target-flags-$(CONFIG_X86_KERNEL_IBT) += -Zcf-protection=branch
target-flags-y += $(if $(call since,93),-Cjump-tables=n,-Zno-jump-tables)
target-flags-$(CONFIG_CALL_PADDING) += \
	-Zpatchable-function-entry=$(CONFIG_FUNCTION_PADDING_BYTES),$(CONFIG_FUNCTION_PADDING_BYTES)
endif

# libclang gets only the flags that can change a declaration, so none of gcc's own can upset it.
clang-flags = --target=$(clang-target) -nostdinc $(LINUXINCLUDE) \
	-include $(srctree)/include/linux/compiler_types.h \
	$(filter -D% -U% -std=% -fshort-wchar -funsigned-char -fms-% -mabi=aapcs-linux -march=armv% \
		-mthumb -marm, $(KBUILD_CPPFLAGS) $(KBUILD_CFLAGS)) \
	-O2 -w -fno-builtin -D__BINDGEN__ -DMODULE \
	-DKBUILD_MODNAME='"pcf85176"' -DKBUILD_BASENAME='"pcf85176"'
