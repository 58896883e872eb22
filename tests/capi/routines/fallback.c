/* Each routine leaves ringing that no model explains, until it is told to use the fallback. */

#include <math.h>
#include <string.h>

#include "real.h"

enum { LEN = 256, CAPACITY = 8, SPAN = 52, STEP_AT = 100 };

static UNGIBBS_WORKSPACE(work, UNGIBBS_RESTORER_STREAM_SIZE(real, LEN, CAPACITY, SPAN));
static real before[LEN], samples[2 * LEN];

static double ringing(const real *values) {
    double sum = 0;
    for (int j = STEP_AT + 3; j < STEP_AT + 40; j++) sum += (values[j] - 1) * (values[j] - 1);
    return sum;
}

static void check_samples(int is_on, uint32_t flags) {
    CHECK(!(flags & UNGIBBS_FLAG_SMOOTHED) == !is_on);
    CHECK(is_on ? ringing(samples) < 0.5 * ringing(before) : !memcmp(samples, before, sizeof before));
}

static void record(int is_on) {
    U(options) options = {.size = sizeof options, .ends = UNGIBBS_OPEN};
    U(report) report;
    uint32_t treatment;
    memcpy(samples, before, sizeof before);
    CHECK(U(dering_init)(work, sizeof work, LEN, CAPACITY) == UNGIBBS_OK);
    CHECK(!is_on || U(dering_use_fallback)(work) == UNGIBBS_OK);
    CHECK(U(dering_process)(work, samples, LEN, &options, &report) == UNGIBBS_OK && report.count == 1);
    CHECK(U(dering_treatment)(work, 0, &treatment) == UNGIBBS_OK);
    CHECK(treatment == (is_on ? UNGIBBS_EDGE_SMOOTHED : UNGIBBS_EDGE_LEFT));
    CHECK(U(dering_treatment)(work, CAPACITY, &treatment) != UNGIBBS_OK);
    CHECK(U(restorer_use_fallback)(work) == UNGIBBS_UNINITIALISED);
    check_samples(is_on, report.flags);
}

static void restored_record(int is_on) {
    U(restorer_options) options = {.size = sizeof options, .ends = UNGIBBS_OPEN};
    U(restorer_report) report;
    uint32_t treatment;
    memcpy(samples, before, sizeof before);
    CHECK(U(restorer_init)(work, sizeof work, LEN, CAPACITY, SPAN) == UNGIBBS_OK);
    CHECK(!is_on || U(restorer_use_fallback)(work) == UNGIBBS_OK);
    CHECK(U(restorer_process)(work, samples, LEN, &options, &report) == UNGIBBS_OK && report.count == 1);
    CHECK(U(restorer_treatment)(work, 0, &treatment) == UNGIBBS_OK);
    CHECK(treatment == (is_on ? UNGIBBS_EDGE_SMOOTHED : UNGIBBS_EDGE_LEFT));
    real overshoot;
    CHECK(U(restorer_overshoot)(work, &overshoot) == UNGIBBS_OK && (is_on || (overshoot > 0.1 && overshoot < 0.3)));
    check_samples(is_on, report.flags);
}

static void stream(int is_on) {
    U(stream_info) info;
    size_t early, late;
    CHECK(U(stream_init)(work, sizeof work, LEN, CAPACITY) == UNGIBBS_OK);
    CHECK(!is_on || U(stream_use_fallback)(work) == UNGIBBS_OK);
    CHECK(U(stream_push)(work, before, LEN, NULL, samples, LEN, &early, NULL, NULL) == UNGIBBS_OK);
    CHECK(U(stream_describe)(work, &info) == UNGIBBS_OK);
    CHECK(U(stream_flush)(work, NULL, samples + early, LEN, &late, NULL, NULL) == UNGIBBS_OK);
    check_samples(is_on, info.flags);
}

static void restored_stream(int is_on) {
    U(restorer_stream_info) info;
    size_t early, late;
    CHECK(U(restorer_stream_init)(work, sizeof work, LEN, CAPACITY, SPAN) == UNGIBBS_OK);
    CHECK(!is_on || U(restorer_stream_use_fallback)(work) == UNGIBBS_OK);
    CHECK(U(restorer_stream_push)(work, before, LEN, NULL, samples, LEN, &early, NULL, NULL) == UNGIBBS_OK);
    CHECK(U(restorer_stream_flush)(work, NULL, samples + early, LEN, &late, NULL, NULL) == UNGIBBS_OK);
    CHECK(U(restorer_stream_describe)(work, &info) == UNGIBBS_OK);
    check_samples(is_on, info.report.flags);
}

/* Three echoes of 0.1, within a resolution of each other. Gives the highest value of the response. */
static double peak_of_sweep(int is_on) {
    static U(complex) sweep[100];
    static const double TIMES[] = {0.2, 0.2031, 0.2053};
    U(trace) trace;
    double peak = 0;
    memset(sweep, 0, sizeof sweep);
    for (int j = 0; j < 100; j++) {
        for (int echo = 0; echo < 3; echo++) {
            sweep[j].re += (real)(0.1 * cos(2 * acos(-1) * j * TIMES[echo]));
            sweep[j].im -= (real)(0.1 * sin(2 * acos(-1) * j * TIMES[echo]));
        }
        sweep[j].re += (real)(2e-4 * (rand() / (double)RAND_MAX - 0.5));
    }
    CHECK(U(tdr_init)(work, sizeof work, LEN, CAPACITY) == UNGIBBS_OK);
    CHECK((is_on ? U(tdr_process) : U(tdr_process_strict))(work, sweep, 100, 0, 1, samples, 2 * LEN, &trace) == UNGIBBS_OK);
    CHECK(!(trace.report.flags & UNGIBBS_FLAG_SMOOTHED) == !is_on);
    for (int j = 0; j < 2 * LEN; j++) peak = fmax(peak, samples[j]);
    return peak;
}

int main(void) {
    for (int j = STEP_AT; j < LEN; j++) before[j] = (real)(1 + 0.15 * exp(-0.25 * (j - STEP_AT)) * cos(2.9 * (j - STEP_AT)));
    for (int is_on = 0; is_on < 2; is_on++) {
        record(is_on);
        restored_record(is_on);
        stream(is_on);
        restored_stream(is_on);
    }
    CHECK(peak_of_sweep(1) - 0.3 < 0.3 * (peak_of_sweep(0) - 0.3));
    printf("fallback: five routines in %s\n", sizeof(real) == 4 ? "f32" : "f64");
    return 0;
}
