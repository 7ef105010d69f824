/**
 * Most of a kernel's build time is gcc parsing the same headers again. These flags spare it work that
 * only serves diagnostics, and leave the code as it is.
 */
const flags = [
	// Messages lose their "in expansion of macro" notes.
	'-ftrack-macro-expansion=0',
	// Without that tracking, these two warn of what macros do.
	'-Wno-tautological-compare',
	'-Wno-int-in-bool-context',
	// This one reads the text of each header a second time.
	'-Wno-misleading-indentation',
	// And this one walks each expression again.
	'-Wno-sequence-point',
];

/** This is non-empty where diagnostics matter more than time: in the scheduler, with W=1, and with -Werror. */
const needsDiagnostics =
	'$(filter kernel/sched -Werror,$(obj) $(KBUILD_CPPFLAGS) $(KBUILD_CFLAGS) $(ccflags-y))$(KBUILD_EXTRA_WARN)';

const fastFlags = `$(if ${needsDiagnostics},,$(if $(CONFIG_CC_IS_GCC),${flags.join(' ')}))`;

/** The class's own files always get line numbers, so that a crash or a hang can name its place. */
const classFlags = '$(if $(findstring aufair,$@), $(if $(CONFIG_DEBUG_INFO),,-g1) $(AUFAIR_CFLAGS))';

/** make expands this argument anew for each file. A later CFLAGS_KERNEL= replaces it. */
export const compileFlags = `CFLAGS_KERNEL=${fastFlags}${classFlags}`;

/**
 * This keeps the class's functions and variables as they are written. The kernel's compile-time assertions need more
 * optimization, and without that macro it leaves them out.
 */
export const debugFlags = 'AUFAIR_CFLAGS=-Og -U__OPTIMIZE__';

/** These variables put the compiler's heap in huge pages, which cuts its page faults by a tenth. */
export const hugePageHeap = {
	GLIBC_TUNABLES: `glibc.malloc.hugetlb=1:glibc.malloc.top_pad=${16 << 20}:glibc.malloc.mmap_threshold=${32 << 20}`,
};
