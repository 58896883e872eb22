/* Real front ends from C: responses, learning, the one call and the tracker, on a square wave behind a resonance. */

#include <math.h>
#include <string.h>

#include "real.h"

enum { LEN = 1024, EDGES = 10, SPAN = 52 };

static real record[LEN], samples[LEN], table[128];
static size_t edges_seen;

/* The resonance s^2 + 0.6 s + 0.73 delays an edge by 0.6 / 0.73. */
static double place(size_t edge) { return 70.2 + 87.33 * (double)edge; }
static double step(double t) { return t < 0 ? 0 : 1 - exp(-0.3 * t) * (cos(0.8 * t) + 0.375 * sin(0.8 * t)); }

static int is_level(double value) { return fabs(value) < 8e-3 || fabs(value - 1) < 8e-3; }

static void on_edge(void *context, uint64_t sample, const U(edge) *edge) {
    CHECK(context == &edges_seen && fabs((double)sample + edge->position - place(edges_seen++)) < 0.05);
}

static void check_samples(size_t len) {
    for (size_t j = 0; j < len; j++) CHECK(is_level(samples[j]));
}

static void check_figures(const U(response) *response) {
    U(response_info) info;
    CHECK(U(response_describe)(response, &info) == UNGIBBS_OK);
    CHECK(fabs(info.overshoot - exp(-3.14159265 * 0.375)) < 5e-3 && info.preshoot < 5e-3 && info.settling_time > 10);
}

static void sizes(void) {
    for (size_t len = 8; len <= 4096; len++) CHECK(U(tracker_size)(len) - 1 < UNGIBBS_TRACKER_SIZE(real, len));
    CHECK(U(learner_size)(39, 1024) == 0 && U(restorer_stream_size)(255, 8, SPAN) == 0 && U(tracker_size)(0) == 0);
}

static void responses(void) {
    static real values[400], taps[399];
    const U(complex) poles[] = {{(real)-0.3, (real)0.8}, {(real)-0.3, (real)-0.8}};
    U(response) response;
    for (size_t k = 0; k < 400; k++) values[k] = (real)step((double)k / 8 - 2);
    for (size_t k = 0; k < 399; k++) taps[k] = values[k + 1] - values[k];
    CHECK(U(response_from_taps)(taps, 399, 8, table, 128, &response) == UNGIBBS_OK);
    check_figures(&response);
    CHECK(U(response_from_samples)(values, 400, 8, table, 128, &response) == UNGIBBS_OK);
    check_figures(&response);
    CHECK(U(response_from_poles)(poles, 2, NULL, 0, table, 128, &response) == UNGIBBS_OK);
    check_figures(&response);
    CHECK(U(response_from_poles)(poles, 1, NULL, 0, table, 128, &response) == UNGIBBS_PARAMETER);
    CHECK(U(response_from_taps)(table, 8, 1, table, 128, &response) == UNGIBBS_OVERLAP);
}

static void restoring(void) {
    static UNGIBBS_WORKSPACE(work, UNGIBBS_RESTORER_STREAM_SIZE(real, LEN, 16, SPAN));
    static real fine[2 * LEN - 1];
    U(restorer_options) options = {.size = sizeof options, .ends = UNGIBBS_OPEN};
    U(restorer_report) report;
    memcpy(samples, record, sizeof record);
    CHECK(U(restorer_init)(work, sizeof work, LEN, 16, SPAN) == UNGIBBS_OK);
    CHECK(U(restorer_resample)(work, samples, LEN, &options, fine, 2 * LEN - 1, &report) == UNGIBBS_OK);
    CHECK(report.count == EDGES && fabs(report.edges[3].position - 2 * place(3)) < 0.1 && is_level(fine[147]));
    CHECK(U(restorer_process)(work, samples, LEN, &options, &report) == UNGIBBS_OK);
    CHECK(report.count == EDGES && report.flags == 0 && report.method == UNGIBBS_METHOD_LEARNT && !report.learn_status);
    check_figures(&report.learnt);
    check_samples(LEN);

    edges_seen = 0;
    CHECK(U(restorer_stream_init)(work, sizeof work, 512, 16, SPAN) == UNGIBBS_OK);
    CHECK(U(restorer_process)(work, samples, LEN, &options, NULL) == UNGIBBS_UNINITIALISED);
    size_t early, late;
    U(restorer_stream_info) info;
    CHECK(U(restorer_stream_push)(work, record, LEN, NULL, fine, LEN, &early, on_edge, &edges_seen) == UNGIBBS_OK);
    CHECK(U(restorer_stream_flush)(work, NULL, fine + early, 511, &late, on_edge, &edges_seen) == UNGIBBS_OK);
    CHECK(U(restorer_stream_describe)(work, &info) == UNGIBBS_OK);
    CHECK(edges_seen == EDGES && early == LEN - 511 && late == 511 && info.report.learnt.len > 0);
    memcpy(samples, fine, sizeof record);
    check_samples(LEN);
    CHECK(U(restorer_stream_reset)(work) == UNGIBBS_OK && U(restorer_stream_describe)(work, &info) == UNGIBBS_OK);
    CHECK(info.report.learnt.len == 0 && info.latency == 511 && info.hop == 384);
}

static void learning_and_tracking(void) {
    static UNGIBBS_WORKSPACE(learner, UNGIBBS_LEARNER_SIZE(real, SPAN, LEN));
    static UNGIBBS_WORKSPACE(tracker, UNGIBBS_TRACKER_SIZE(real, 2 * SPAN));
    static int16_t narrow[LEN];
    static uint16_t counts[LEN];
    static int32_t wide[LEN];
    real bad = (real)NAN, rest[64];
    U(response) response;
    U(tracker_info) info;
    size_t count;
    CHECK(U(learner_init)(learner, sizeof learner, SPAN, LEN) == UNGIBBS_OK);
    CHECK(U(learner_observe)(learner, record, 200, &count) == UNGIBBS_OK && count == 2);
    CHECK(U(learner_learn)(learner, &response) == UNGIBBS_TOO_FEW_EDGES);
    CHECK(U(learner_observe)(learner, record + 200, LEN - 200, &count) == UNGIBBS_OK && count == EDGES);
    CHECK(U(learner_learn)(learner, &response) == UNGIBBS_OK);
    check_figures(&response);

    CHECK(U(tracker_init)(tracker, 100, &response) == UNGIBBS_WORKSPACE_TOO_SMALL);
    CHECK(U(tracker_init)(tracker, sizeof tracker, NULL) == UNGIBBS_NULL);
    CHECK(U(tracker_init)(tracker, sizeof tracker, &response) == UNGIBBS_OK);
    memcpy(samples, record, sizeof record);
    edges_seen = 0;
    for (size_t j = 0; j < LEN; j++) {
        CHECK(U(tracker_process)(tracker, &bad, 1, NULL, NULL) == UNGIBBS_NOT_A_NUMBER);
        CHECK(U(tracker_process)(tracker, samples + j, 1, on_edge, &edges_seen) == UNGIBBS_OK);
    }
    check_samples(LEN);
    CHECK(U(tracker_describe)(tracker, &info) == UNGIBBS_OK && info.unexplained_count == 0 && edges_seen == EDGES);
    CHECK(U(tracker_flush)(tracker, rest, 64, &count, NULL, NULL) == UNGIBBS_OK && count == info.latency);
    CHECK(U(tracker_process)(tracker, (real *)response.table, 1, NULL, NULL) == UNGIBBS_OVERLAP);

    for (size_t j = 0; j < LEN; j++) wide[j] = counts[j] = (uint16_t)((narrow[j] = (int16_t)(8000 * record[j])) + 40000);
    CHECK(U(tracker_process_i16)(tracker, narrow, LEN, NULL, NULL) == UNGIBBS_OK);
    CHECK(U(tracker_init)(tracker, sizeof tracker, &response) == UNGIBBS_OK);
    CHECK(U(tracker_process_u16)(tracker, counts, LEN, NULL, NULL) == UNGIBBS_OK);
    CHECK(U(tracker_init)(tracker, sizeof tracker, &response) == UNGIBBS_OK);
    CHECK(U(tracker_process_i32)(tracker, wide, LEN, NULL, NULL) == UNGIBBS_OK);
    for (size_t j = 0; j < LEN; j++) {
        CHECK(is_level(narrow[j] / 8000.0) && is_level((counts[j] - 40000) / 8000.0) && wide[j] == counts[j]);
    }
}

int main(void) {
    for (size_t j = 0; j < LEN; j++) {
        double value = 1e-3 * ((double)rand() / RAND_MAX - 0.5);
        for (size_t k = 0; k < EDGES; k++) value += (k % 2 ? -1 : 1) * step((double)j - place(k) + 0.6 / 0.73);
        record[j] = (real)value;
    }
    sizes();
    responses();
    restoring();
    learning_and_tracking();
    return 0;
}
