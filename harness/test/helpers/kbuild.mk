# Stands in for kbuild: it "compiles" by copying, and keeps the records that kbuild keeps.
sources := $(wildcard kernel/sched/*.c)
objects := $(sources:kernel/sched/%.c=$(O)/%.o)

allnoconfig alldefconfig:
	@test ! -e .config -a ! -e include/config || { echo '*** The source tree is not clean'; exit 1; }
	@{ echo '# Linux/$(ARCH) Configuration'; grep -v CONFIG_UNKNOWN $(O)/requested.config; } > $(O)/.config

bzImage: $(objects)
	@mkdir -p $(O)/arch/x86/boot
	@{ echo $(CC) $(FLAVOUR); cat $^; } | tee $(O)/vmlinux > $(O)/arch/x86/boot/bzImage

Image: $(objects)
	@mkdir -p $(O)/arch/arm64/boot
	@echo $(ARCH) $(CROSS_COMPILE) | tee $(O)/vmlinux > $(O)/arch/arm64/boot/Image

# With the option off, a source that says "unguarded" leaves a symbol.
.PHONY: kernel/sched/
kernel/sched/:
	@mkdir -p $(O)/$@
	@echo "int $$(grep -ho unguarded $(sources) | sed 's/$$/_aufair/')x;" | gcc -xc -c - -o $(O)/$@built-in.a

.SECONDEXPANSION:
.DELETE_ON_ERROR:
$(O)/%.o: kernel/sched/%.c $$(if $$(wildcard $(O)/.$$*.o.cmd),,FORCE)
	@echo '  CC      $*.o'
	@! grep -Hn '^error:' $< | sed 's/:error:/: error:/' | grep .
	@grep -H '^warning:' $< || true
	@test ! -e ../stall || { echo half > $@; mv ../stall ../stalled; exec sleep 600; }
	@cp $< $@
	@echo made from $< > $(O)/.$*.o.cmd

FORCE:
