/* A program that listens is told which parameter was refused. */

#include <string.h>

#include "real.h"

static UNGIBBS_WORKSPACE(work, UNGIBBS_DERING_SIZE(real, 64, 4));
static real samples[64];
static char heard[200];

static void listen(const char *message) { strcpy(heard, message); }

static int is_refused_with(U(options) options, const char *message) {
    heard[0] = 0;
    options.size = sizeof options;
    return U(dering_process)(work, samples, 64, &options, NULL) == UNGIBBS_PARAMETER && !strcmp(heard, message);
}

int main(void) {
    CHECK(U(dering_init)(work, sizeof work, 64, 4) == UNGIBBS_OK);
    CHECK(is_refused_with((U(options)){.ends = 7}, ""));
    ungibbs_explain_parameters(listen);
    CHECK(is_refused_with((U(options)){.ends = 7}, "ends must be one of its constants"));
    CHECK(is_refused_with((U(options)){.data = 7}, "data must be one of its constants"));
    CHECK(is_refused_with((U(options)){.flat_band = (real)0.01}, "the flat band must be at least 7 modes wide"));
    ungibbs_explain_parameters(NULL);
    CHECK(is_refused_with((U(options)){.data = 7}, ""));
    return 0;
}
