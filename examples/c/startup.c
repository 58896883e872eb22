/* Starts a C program on QEMU's Cortex-M4F board, with newlib's semihosting for its output and exit code. */

#include <stdint.h>
#include <stdlib.h>

#define STACK_TOP 0x20400000
#define CPACR (*(volatile uint32_t *)0xE000ED88)

void _start(void);

static void reset(void) {
    CPACR |= 0xFu << 20; /* Switches the floating-point unit on. */
    __asm__ volatile("dsb; isb");
    _start();
}

static void fault(void) { _Exit(2); }

__attribute__((section(".vectors"))) void (*const vectors[])(void) = {(void (*)(void))STACK_TOP, reset, fault, fault};
