/*
 * Calls every routine at every length up to 64 and at each length on the command line.
 *
 * Each buffer has its exact size, between guard words; with -DBARE it has none, so that valgrind sees its bounds.
 * The program prints its inputs and a hash of each result, which bits.rs compares with those of the Rust interface.
 */

#include <math.h>
#include <string.h>

#include "real.h"

#ifdef BARE
enum { GUARD = 0 };
#else
enum { GUARD = 64 };
#endif
enum { CAPACITY = 4, GUARD_BYTE = 0xA5, MOST_BUFFERS = 128 };

/* The routines that cost O(len^2) stop here. */
enum { LONGEST_QUADRATIC = 129 };

static const double PI = 3.14159265358979323846;

static struct { unsigned char *start; size_t bytes; } buffers[MOST_BUFFERS];
static size_t buffer_count;

static void *guarded(size_t bytes) {
    unsigned char *start = malloc(bytes + 2 * GUARD);
    CHECK(start && buffer_count < MOST_BUFFERS);
    for (int i = 0; i < GUARD; i++) start[i] = start[GUARD + bytes + i] = GUARD_BYTE;
    buffers[buffer_count].start = start;
    buffers[buffer_count++].bytes = bytes;
    return start + GUARD;
}

static void check_guards_and_free(void) {
    while (buffer_count) {
        unsigned char *start = buffers[--buffer_count].start, *end = start + GUARD + buffers[buffer_count].bytes;
        for (int i = 0; i < GUARD; i++) CHECK(start[i] == GUARD_BYTE && end[i] == GUARD_BYTE);
        free(start);
    }
}

static real *reals(size_t len) { return guarded(len * sizeof(real)); }

static real *copy(const real *values, size_t len) { return memcpy(reals(len), values, len * sizeof(real)); }

/* A workspace of exactly the size that the query gives, which the macro must cover. */
#define WORKSPACE(routine, BOUND, ...) \
    size_t size = U(routine##_size)(__VA_ARGS__); \
    void *work = guarded(size); \
    if (U(routine##_init)(work, size, __VA_ARGS__) != UNGIBBS_OK) { \
        CHECK(size == 0); \
        return; \
    } \
    CHECK(size <= BOUND(real, __VA_ARGS__))

/* FNV-1a, over everything noted since the last line. */
static uint32_t hash = 2166136261u;

static void note(const void *values, size_t count) {
    for (size_t i = 0; i < count * sizeof(real); i++) hash = (hash ^ ((const unsigned char *)values)[i]) * 16777619u;
}

static void note_count(size_t count) { note(&(real){(real)count}, 1); }

static void line(const char *name, ungibbs_status status, const void *values, size_t count) {
    if (status == UNGIBBS_OK) {
        note(values, count);
        printf("%s %08lx\n", name, (unsigned long)hash);
    } else {
        printf("%s refused\n", name);
    }
    hash = 2166136261u;
}

static void report_line(const char *name, ungibbs_status status, const U(report) *report, real *values, size_t len) {
    if (status == UNGIBBS_OK) {
        note(report->edges, 4 * report->count);
        note(&report->misfit, 1);
        note(&report->noise, 1);
        note_count(report->flags);
    }
    line(name, status, values, len);
}

static void dering(const real *input, const real *series, size_t len) {
    WORKSPACE(dering, UNGIBBS_DERING_SIZE, len, CAPACITY);
    U(report) *report = guarded(sizeof *report);
    real *values = copy(input, len), *finer = reals(len + 7);
    report_line("process", U(dering_process)(work, values, len, NULL, report), report, values, len);
    for (uint32_t data = UNGIBBS_BAND_LIMITED; data <= UNGIBBS_POINTS; data++) {
        U(options) options = {.size = sizeof options, .data = data, .ends = UNGIBBS_OPEN};
        values = copy(input, len);
        report_line("open", U(dering_process)(work, values, len, &options, report), report, values, len);
        ungibbs_status status = U(dering_resample)(work, input, len, &options, finer, len + 7, report);
        report_line("resample", status, report, finer, len + 7);
    }

    U(complex) *gains = guarded((len / 2 + 1) * sizeof *gains);
    for (size_t k = 0; k <= len / 2; k++) gains[k] = (U(complex)){2, 0.5};
    U(options) known = {sizeof known, .response = gains, .response_len = len / 2 + 1, .flat_band = 0.75, .work_limit = 3};
    values = copy(input, len);
    report_line("known", U(dering_process)(work, values, len, &known, report), report, values, len);

    U(complex) *modes = guarded(len / 2 * sizeof *modes);
    CHECK(U(series_modes)(series, len, modes, len / 2) == UNGIBBS_OK);
    ungibbs_status status = U(dering_process_modes)(work, modes, len / 2, NULL, finer, len + 7, report);
    report_line("process_modes", status, report, finer, len + 7);
}

static void on_edge(void *context, uint64_t sample, const U(edge) *edge) {
    CHECK(context == &hash);
    note_count((size_t)sample);
    note(edge, 4);
}

static void stream(const real *input, size_t len) {
    WORKSPACE(stream, UNGIBBS_STREAM_SIZE, len, CAPACITY);
    real *output = reals(len), *rest = reals(len - 1);
    size_t *written = guarded(sizeof *written);
    for (int period = 0; period < 2; period++) {
        CHECK(U(stream_push)(work, input, len, NULL, output, len, written, on_edge, &hash) == UNGIBBS_OK);
        line("push", UNGIBBS_OK, output, *written);
    }
    CHECK(U(stream_flush)(work, NULL, rest, len - 1, written, on_edge, &hash) == UNGIBBS_OK);
    U(stream_info) *info = guarded(sizeof *info);
    CHECK(U(stream_describe)(work, info) == UNGIBBS_OK);
    note_count(info->latency);
    note_count(info->hop);
    note_count(info->flags);
    line("flush", U(stream_reset)(work), rest, *written);
}

static void fourier(const real *input, real *series, size_t len) {
    WORKSPACE(fft, UNGIBBS_FFT_SIZE, len);
    line("forward", U(fft_forward)(work, input, len, series), series, len);
    real *values = reals(len), *finer = reals(len + 7), *value = reals(1);
    line("inverse", U(fft_inverse)(work, series, len, values), values, len);

    U(complex) *modes = guarded((len / 2 + 1) * sizeof *modes);
    line("modes", U(series_modes)(series, len, modes, len / 2 + 1), modes, 2 * (len / 2 + 1));
    line("set_modes", U(series_set_modes)(modes, len / 2 + 1, values, len), values, len);
    line("evaluate", U(series_evaluate)(series, len, 2.25, value), value, 1);
    line("finer", U(series_resample)(series, len, finer, len + 7), finer, len + 7);
    line("average", U(series_average_over_cells)(values, len), values, len);
    line("differentiate", U(series_differentiate)(values, len, 3), values, len);
    line("recover", U(series_recover_point_values)(values, len), values, len);
}

static real parabola(void *context, real eta) { return *(real *)context - eta * eta; }

static void multipliers(const real *input, const real *series, size_t len) {
    for (uint32_t kind = UNGIBBS_FILTER_NONE; kind <= UNGIBBS_FILTER_CUSTOM; kind++) {
        U(filter) filter = {sizeof filter, parabola, &(real){2}, .order = 6, .cutoff = 0.25, .strength = 9, .kind = kind};
        real *modes = copy(input, len), *filtered = copy(series, len);
        line("filter", U(filter_apply)(modes, len, &filter), modes, len);
        line("filter_fourier", U(filter_apply_fourier)(filtered, len, &filter), filtered, len);
    }
    real *rate = reals(len);
    for (uint32_t profile = UNGIBBS_PROFILE_SMOOTH; profile <= UNGIBBS_PROFILE_STEP; profile++) {
        U(viscosity) options = {sizeof options, .threshold = 2, .profile = profile, .form = UNGIBBS_FORM_DERIVATIVE};
        line("viscosity", U(viscosity_apply_legendre)(input, len, &options, rate), rate, len);
        line("viscosity_fourier", U(viscosity_apply_fourier)(series, len, 3, &options, rate), rate, len);
    }
    U(viscosity) hyper = {sizeof hyper, .amplitude = 0.5, .hyper_order = 2};
    line("hyperviscosity", U(viscosity_apply_fourier)(series, len, 3, &hyper, rate), rate, len);
    line("viscosity", U(viscosity_apply_legendre)(input, len, NULL, rate), rate, len);
}

static void detection_line(ungibbs_status status, const U(detection) *found, const U(edge) *edges) {
    CHECK(status == UNGIBBS_OK);
    note(&found->threshold, 1);
    note_count(found->flags);
    line("detect", status, edges, 4 * found->count);
}

static void concentration(const real *series, size_t len) {
    WORKSPACE(concentration, UNGIBBS_CONCENTRATION_SIZE, len);
    U(edge) *edges = guarded(CAPACITY * sizeof *edges);
    U(detection) *found = guarded(sizeof *found);
    U(concentration_options) options = {
        sizeof options, 0.5, 2, {UNGIBBS_FACTOR_POLYNOMIAL, UNGIBBS_FACTOR_EXPONENTIAL, 0}, {2, 5, 0}, 3, UNGIBBS_POINTS};
    detection_line(U(concentration_detect)(work, UNGIBBS_FOURIER, series, len, NULL, edges, CAPACITY, found), found, edges);
    detection_line(U(concentration_detect)(work, UNGIBBS_FOURIER, series, len, &options, edges, CAPACITY, found), found, edges);
    for (uint32_t basis = UNGIBBS_CHEBYSHEV; basis <= UNGIBBS_LEGENDRE; basis++) {
        detection_line(U(concentration_detect)(work, basis, series, len, &options, edges, CAPACITY, found), found, edges);
    }
}

static void sawtooth(const real *series, size_t len) {
    WORKSPACE(sawtooth, UNGIBBS_SAWTOOTH_SIZE, len);
    U(edge) *edges = guarded(2 * sizeof *edges);
    size_t *count = guarded(sizeof *count);
    real *values = reals(len);
    U(filter) filter = {.size = sizeof filter, .kind = UNGIBBS_FILTER_LANCZOS};
    for (uint32_t collocation = 0; collocation <= 1; collocation++) {
        U(sawtooth_options) options = {sizeof options, collocation ? UNGIBBS_POINTS : UNGIBBS_BAND_LIMITED, !collocation};
        CHECK(U(sawtooth_locate)(work, series, len, &options, edges, 2, count) == UNGIBBS_OK);
        note(edges, 4 * *count);
        line("sawtooth", U(sawtooth_reconstruct)(work, series, len, edges, *count, &filter, &options, values), values, len);
    }
}

#define TRANSFORM(basis, BOUND) \
    static void basis(const real *input, real *modes, size_t len) { \
        WORKSPACE(basis, BOUND, len); \
        real *values = reals(len); \
        line("nodes", U(basis##_nodes)(work, values, len), values, len); \
        line("forward", U(basis##_forward)(work, input, len, modes), modes, len); \
        line("inverse", U(basis##_inverse)(work, modes, len, values), values, len); \
    }

TRANSFORM(chebyshev, UNGIBBS_CHEBYSHEV_SIZE)
TRANSFORM(legendre, UNGIBBS_LEGENDRE_SIZE)

static const real POSITIONS[] = {-1, -0.5, 0.25, 1};

static void interval(uint32_t basis, const real *input, const real *modes, size_t len) {
    WORKSPACE(interval, UNGIBBS_INTERVAL_SIZE, len, CAPACITY);
    U(report) *report = guarded(sizeof *report);
    real *positions = copy(POSITIONS, 4), *output = reals(4);
    ungibbs_status status = U(interval_process_modes)(work, basis, modes, len, NULL, positions, 4, output, report);
    report_line("interval", status, report, output, 4);
    U(interval_options) points = {sizeof points, UNGIBBS_POINTS, 0};
    status = U(interval_process_values)(work, basis, input, len, &points, positions, 4, output, report);
    report_line("interval", status, report, output, 4);
}

static void gegenbauer(uint32_t basis, const real *modes, size_t len) {
    WORKSPACE(gegenbauer, UNGIBBS_GEGENBAUER_SIZE, len, CAPACITY);
    real *positions = copy(POSITIONS, 4), *output = reals(4);
    U(edge) edge = {.position = 0.125};
    U(gegenbauer_options) options[] = {
        {.size = sizeof *options},
        {sizeof *options, &(U(gegenbauer_choice)){2, 3}, 1, 0, 0},
        {sizeof *options, .k_lambda = 0.125, .k_degree = 0.0625},
    };
    for (int i = 0; i < 3; i++) {
        ungibbs_status status = U(gegenbauer_reconstruct)(work, basis, modes, len, &edge, 1, &options[i], positions, 4, output);
        line("gegenbauer", status, output, 4);
    }
}

static void polynomials(const real *input, const real *series, size_t len) {
    gegenbauer(UNGIBBS_FOURIER, series, len);
    for (uint32_t basis = UNGIBBS_CHEBYSHEV; basis <= UNGIBBS_LEGENDRE; basis++) {
        real *modes = copy(input, len), *value = reals(1);
        (basis == UNGIBBS_CHEBYSHEV ? chebyshev : legendre)(input, modes, len);
        interval(basis, input, modes, len);
        gegenbauer(basis, modes, len);
        line("evaluate", U(basis_evaluate)(basis, modes, len, 0.25, value), value, 1);
        line("differentiate", U(basis_differentiate)(basis, modes, len), modes, len);
    }
}

/* A ringing pulse on a wave, with a little noise. */
static real *make_input(size_t len) {
    real *input = reals(len);
    printf("input");
    for (size_t i = 0; i < len; i++) {
        double rise = (double)i - 0.27 * (double)len - 0.123, fall = (double)i - 0.71 * (double)len - 0.123;
        double ringing = cos(PI * fall) / (fall + copysign(0.2, fall)) - cos(PI * rise) / (rise + copysign(0.2, rise));
        double wave = 0.3 * sin(2 * PI * (double)i / (double)len), noise = 1e-3 * sin((double)(i * i));
        input[i] = (real)((rise > 0 && fall < 0) + ringing / (PI * PI) + wave + noise);
        printf(" %.17g", (double)input[i]);
    }
    printf("\n");
    return input;
}

static void exercise(size_t len) {
    real *input = make_input(len), *series = reals(len);
    fourier(input, series, len);
    multipliers(input, series, len);
    dering(input, series, len);
    stream(input, len);
    concentration(series, len);
    sawtooth(series, len);
    if (len <= LONGEST_QUADRATIC) polynomials(input, series, len);
    check_guards_and_free();
}

int main(int argc, char **argv) {
    printf("%s\n", sizeof(real) == 4 ? "f32" : "f64");
    for (size_t len = 1; len <= 64; len++) exercise(len);
    exercise(256);
    for (int i = 1; i < argc; i++) exercise(strtoul(argv[i], NULL, 10));
    printf("end\n");
    return 0;
}
