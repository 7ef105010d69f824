// SPDX-License-Identifier: GPL-2.0-only
/* How a program starts, and its arguments of the form name=value. */
#include "lib.h"

static char **options;

/*
 * The host closes our input just after it has started us. Handling that takes
 * the ssh server a tick or two, which must not fall into a measurement.
 */
static void __attribute__((constructor)) await_silence(void)
{
	char byte;

	while (getenv("AUFAIR_AWAIT_EOF") && read(0, &byte, 1) > 0)
		;
}

void parse_options(char **argv)
{
	options = argv + 1;
}

const char *option(const char *name, const char *otherwise)
{
	size_t length = strlen(name);

	for (char **o = options; *o; o++)
		if (!strncmp(*o, name, length) && (*o)[length] == '=')
			return *o + length + 1;
	return otherwise;
}

s64 number(const char *name, s64 otherwise)
{
	const char *value = option(name, NULL);

	return value ? atoll(value) : otherwise;
}

bool option_is(const char *name, const char *value)
{
	return !strcmp(option(name, ""), value);
}

int policy_named(const char *name)
{
	static const char * const names[] = {
		[SCHED_OTHER] = "other", [SCHED_FIFO] = "fifo",
		[SCHED_RR] = "rr", [SCHED_BATCH] = "batch",
		[SCHED_IDLE] = "idle", [POLICY_DEADLINE] = "deadline",
	};

	if (!strcmp(name, "aufair"))
		return aufair();
	for (int policy = 0; policy < ARRAY_SIZE(names); policy++)
		if (names[policy] && !strcmp(name, names[policy]))
			return policy;
	errno = 0;
	die("no policy is called %s", name);
}
