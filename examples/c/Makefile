# make check        builds the library and main.c, and runs it on the host
# make check-m4f    does the same on an emulated Cortex-M4F

ROOT := ../..
BUILD := $(ROOT)/target/c/example
CFLAGS ?= -std=c99 -O2 -Wall -Wextra -pedantic

.PHONY: check check-m4f

check:
	mkdir -p $(BUILD)
	library=$$($(ROOT)/scripts/library.sh) && \
	$(CC) $(CFLAGS) -I$(ROOT)/include main.c "$$library" -Wl,--gc-sections -lm -o $(BUILD)/host
	$(BUILD)/host

check-m4f:
	mkdir -p $(BUILD)
	library=$$($(ROOT)/scripts/library.sh thumbv7em-none-eabihf) && \
	$(ROOT)/scripts/m4f.sh $(BUILD)/m4f $(CFLAGS) -I$(ROOT)/include main.c "$$library" -lm
