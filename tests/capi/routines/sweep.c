/* A sweep of two echoes, from 50 kHz to 900 MHz, gives their two steps. */

#include <math.h>
#include <string.h>

#include "real.h"

enum { POINTS = 101, LEN = 256, CAPACITY = 8, SAMPLES = 320 };
static const double START = 50e3, STEP = 8.9995e6, TIMES[] = {12.345e-9, 83.2e-9}, HEIGHTS[] = {0.2, -0.7};

static UNGIBBS_WORKSPACE(work, UNGIBBS_TDR_SIZE(real, LEN, CAPACITY));
static U(complex) sweep[POINTS];
static real response[SAMPLES], before[SAMPLES];

int main(void) {
    for (size_t len = 16; len < 5000; len += 1 + len / 8) {
        CHECK(U(tdr_size)(len, 1) > 0 && U(tdr_size)(len, 1) <= UNGIBBS_TDR_SIZE(real, len, 1));
    }
    for (int j = 0; j < POINTS; j++) {
        for (int echo = 0; echo < 2; echo++) {
            double phase = -2 * acos(-1) * (START + j * STEP) * TIMES[echo];
            sweep[j].re += (real)(HEIGHTS[echo] * cos(phase));
            sweep[j].im += (real)(HEIGHTS[echo] * sin(phase));
        }
    }

    U(trace) trace;
    CHECK(U(tdr_init)(work, sizeof work, LEN, CAPACITY) == UNGIBBS_OK);
    CHECK(U(tdr_process)(work, sweep, POINTS, START, STEP, response, SAMPLES, &trace) == UNGIBBS_OK);
    CHECK(trace.report.count == 2 && !(trace.report.flags & UNGIBBS_FLAG_UNSETTLED) && trace.start < 0);
    for (int echo = 0; echo < 2; echo++) {
        CHECK(fabs(trace.start + trace.report.edges[echo].position * trace.interval - TIMES[echo]) < 1e-12);
    }
    for (int i = 0; i < SAMPLES; i++) {
        double time = trace.start + i * (double)trace.interval;
        double exact = HEIGHTS[0] * (time > TIMES[0]) + HEIGHTS[1] * (time > TIMES[1]);
        CHECK(fabs(response[i] - exact) < (sizeof(real) == 4 ? 1e-3 : 1e-6));
    }

    memcpy(before, response, sizeof before);
    CHECK(U(tdr_process)(work, sweep, POINTS, 11 * STEP, STEP, response, SAMPLES, &trace) == UNGIBBS_PARAMETER);
    CHECK(U(tdr_process)(work, sweep, POINTS, START, STEP, response, POINTS - 1, &trace) == UNGIBBS_TOO_SHORT);
    CHECK(U(tdr_process)(work, sweep, POINTS, START, STEP, response, SAMPLES, NULL) == UNGIBBS_NULL);
    CHECK(U(tdr_process)(work, (void *)response, POINTS, START, STEP, response, SAMPLES, &trace) == UNGIBBS_OVERLAP);
    CHECK(memcmp(before, response, sizeof before) == 0);
    printf("sweep: two echoes found in %s\n", sizeof(real) == 4 ? "f32" : "f64");
    return 0;
}
