#!/bin/sh
# Stands in for every C compiler while tests are built. Its programs name a loader that only the guest has, so a
# Makefile that also runs them cannot do so on the host.
links=yes
for argument; do
	shift
	case $argument in
	-c | -S | -E | -M | -MM | -shared) links= ;;
	# These would not run in the guest, or would make the program depend on where it is built.
	-static* | -m32 | -march=* | -fsanitize* | -g* | -s) continue ;;
	-Werror* | -pedantic-errors) continue ;;
	esac
	set -- "$@" "$argument"
done

if [ "$links" ]; then
	set -- "$@" -x c "$AUFAIR_SUPPORT/line-buffered.c" -pthread -lm "-Wl,--dynamic-linker=$AUFAIR_LOADER"
fi

# gcc 14 refuses what earlier releases only warn of.
old='-Wno-error=implicit-function-declaration -Wno-error=implicit-int -Wno-error=int-conversion'
# On this PATH, gcc is the real one, also for a wrapper such as ccache.
PATH=$AUFAIR_PATH
exec gcc $AUFAIR_DEFINES "$@" -w -fcommon $old -Wno-error=incompatible-pointer-types
