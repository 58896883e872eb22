/* Quick deringing makes an ideal pulse sharp, damps other ringing unless it is strict, and refuses misuse. */

#include <math.h>
#include <string.h>

#include "real.h"

enum { LEN = 128, CAPACITY = 4 };
static const double RISE = 20.3, FALL = 70.6;

static UNGIBBS_WORKSPACE(work, UNGIBBS_QUICK_SIZE(real, CAPACITY));
static real samples[LEN], before[LEN];

static void ideal_pulse(void) {
    const double pi = acos(-1);
    U(report) report;
    for (int j = 0; j < LEN; j++) {
        double sum = (FALL - RISE) / LEN;
        for (int k = 1; k < LEN / 2; k++) {
            sum += (sin(2 * pi * k * (j - RISE) / LEN) - sin(2 * pi * k * (j - FALL) / LEN)) / (pi * k);
        }
        samples[j] = (real)sum;
    }
    CHECK(U(quick_process)(work, samples, LEN, NULL, &report) == UNGIBBS_OK);
    CHECK(report.count == 2 && report.flags == UNGIBBS_FLAG_CORRECTED);
    CHECK(fabs(report.edges[0].position - RISE) < 1e-3 && fabs(report.edges[1].height + 1) < 1e-3);
    for (int j = 0; j < LEN; j++) CHECK(fabs(samples[j] - (j > RISE && j < FALL)) < 4e-4);
}

static void resonance(void) {
    ungibbs_quick_options options = {.size = sizeof options, .ends = UNGIBBS_OPEN, .strict = 1};
    U(report) report;
    for (int j = 0; j < LEN; j++) samples[j] = before[j] = (real)(j < 60 ? 0 : 1 + 0.1 * pow(-0.7, j - 60));
    CHECK(U(quick_process)(work, samples, LEN, &options, &report) == UNGIBBS_OK);
    CHECK(report.count == 1 && report.flags == UNGIBBS_FLAG_UNEXPLAINED && !memcmp(samples, before, sizeof before));
    options.strict = 0;
    CHECK(U(quick_process)(work, samples, LEN, &options, &report) == UNGIBBS_OK);
    CHECK(report.count == 1 && (report.flags & UNGIBBS_FLAG_SMOOTHED) && fabs(samples[61] - 1) < 0.02);
}

static void misuse(void) {
    ungibbs_quick_options options = {.size = sizeof options, .strict = 2};
    samples[5] = (real)NAN;
    memcpy(before, samples, sizeof before);
    CHECK(U(quick_process)(work, samples, LEN, &options, NULL) == UNGIBBS_PARAMETER);
    CHECK(U(quick_process)(work, samples, LEN, NULL, NULL) == UNGIBBS_NOT_A_NUMBER);
    CHECK(U(quick_process)(work, samples + 6, 31, NULL, NULL) == UNGIBBS_TOO_SHORT);
    CHECK(U(quick_process)(work, (real *)work, LEN, NULL, NULL) == UNGIBBS_OVERLAP);
    CHECK(memcmp(before, samples, sizeof before) == 0);
}

int main(void) {
    CHECK(U(quick_size)(0) == 0);
    for (size_t capacity = 1; capacity < 2000; capacity += 1 + capacity / 4) {
        CHECK(U(quick_size)(capacity) > 0 && U(quick_size)(capacity) <= UNGIBBS_QUICK_SIZE(real, capacity));
    }
    CHECK(U(quick_init)(work, sizeof work, CAPACITY) == UNGIBBS_OK);
    ideal_pulse();
    resonance();
    misuse();
    printf("quick: a pulse made sharp and a resonance damped in %s\n", sizeof(real) == 4 ? "f32" : "f64");
    return 0;
}
