# Stands in for kbuild: it "compiles" by copying, and keeps the records that kbuild keeps.
sources := $(wildcard kernel/sched/*.c)
objects := $(sources:kernel/sched/%.c=$(O)/%.o)

allnoconfig alldefconfig:
	@test ! -e .config -a ! -e include/config || { echo '*** The source tree is not clean'; exit 1; }
	@grep -v CONFIG_UNKNOWN $(O)/requested.config > $(O)/.config

bzImage: $(objects)
	@mkdir -p $(O)/arch/x86/boot
	@{ echo $(CC) $(FLAVOUR); cat $^; } | tee $(O)/vmlinux > $(O)/arch/x86/boot/bzImage

.SECONDEXPANSION:
.DELETE_ON_ERROR:
$(O)/%.o: kernel/sched/%.c $$(if $$(wildcard $(O)/.$$*.o.cmd),,FORCE)
	@echo '  CC      $*.o'
	@! grep -H '^error:' $<
	@test -z "$$STALL" || { echo half > $@; touch "$$STALL"; exec sleep 600; }
	@cp $< $@
	@echo made > $(O)/.$*.o.cmd

FORCE:
