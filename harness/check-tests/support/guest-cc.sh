#!/bin/sh
# The guest has no compiler. A script that compiles a test gets a copy of the program that was built from that file.
output=a.out
for argument; do
	[ "$previous" = -o ] && output=$argument
	case $argument in
	*.c) [ -f "${argument%.c}" ] && program=${argument%.c} ;;
	esac
	previous=$argument
done
[ -z "$program" ] || [ "$program" -ef "$output" ] || cp "$program" "$output"
