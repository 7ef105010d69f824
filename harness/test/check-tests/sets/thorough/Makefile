TESTS = t1 t2 t3 t4
CFLAGS = -O2 -g -Wall -Werror
LDFLAGS = -static

all: $(TESTS) test

$(TESTS): common.o

test: $(TESTS)
	@for test in $(TESTS); do sudo ./$$test || exit 1; done
