// SPDX-License-Identifier: GPL-2.0-only
/* Ends a program that cannot set its test up. The host fails that test. */
#include "lib.h"

#include <stdarg.h>

void die(const char *format, ...)
{
	int error = errno;
	va_list args;

	va_start(args, format);
	vfprintf(stderr, format, args);
	va_end(args);
	fprintf(stderr, "%s%s\n", error ? ": " : "",
		error ? strerror(error) : "");
	_exit(1);
}
