// SPDX-License-Identifier: GPL-2.0-only
/* Prints observations as JSON lines. Only a program's first process does so. */
#include "lib.h"

#include <stdarg.h>

void report(const char *name, s64 value)
{
	printf("{\"%s\":%lld}\n", name, value);
}

void report_list(const char *name, const s64 *values, int count)
{
	printf("{\"%s\":[", name);
	for (int i = 0; i < count; i++)
		printf("%s%lld", i ? "," : "", values[i]);
	printf("]}\n");
}

void report_text(const char *name, const char *text)
{
	printf("{\"%s\":\"", name);
	for (const unsigned char *c = (void *)text; c && *c; c++) {
		bool plain = *c >= ' ' && *c <= '~' && !strchr("\"\\", *c);

		printf(plain ? "%c" : "\\u%04x", *c);
	}
	printf("\"}\n");
}

/*
 * Prints a list with one row. The host concatenates all lists that have the
 * same name. In @format, ' stands for ".
 */
void report_row(const char *table, const char *format, ...)
{
	char row[512];
	va_list args;

	va_start(args, format);
	vsnprintf(row, sizeof(row), format, args);
	va_end(args);
	for (char *c = row; (c = strchr(c, '\''));)
		*c = '"';
	printf("{\"%s\":[{%s}]}\n", table, row);
}
