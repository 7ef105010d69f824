// SPDX-License-Identifier: GPL-2.0-only
/* Program start-up, and the parser for arguments of the form name=value. */
#include "lib.h"

static char **options;

/*
 * The host closes standard input just after it has started the program.
 * Handling that takes the ssh server a tick or two, which must not fall into a
 * measurement.
 */
static void __attribute__((constructor)) wait_for_eof(void)
{
	char byte;

	while (getenv("AUFAIR_AWAIT_EOF") && read(0, &byte, 1) > 0)
		;
}

void parse_options(char **argv)
{
	options = argv + 1;
}

const char *option(const char *name, const char *fallback)
{
	size_t length = strlen(name);

	for (char **o = options; *o; o++)
		if (!strncmp(*o, name, length) && (*o)[length] == '=')
			return *o + length + 1;
	return fallback;
}

s64 int_option(const char *name, s64 fallback)
{
	const char *value = option(name, NULL);

	return value ? atoll(value) : fallback;
}

bool option_is(const char *name, const char *value)
{
	return !strcmp(option(name, ""), value);
}
