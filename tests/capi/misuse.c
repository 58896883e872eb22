/* Every mistake that the interface can see gets its status, and leaves every byte as it was. */

#include <math.h>
#include <string.h>

#include "real.h"

enum { LEN = 128, CAPACITY = 4 };

/* Everything that a call could write. */
static struct {
    UNGIBBS_WORKSPACE(dering, UNGIBBS_DERING_SIZE(real, LEN, CAPACITY));
    UNGIBBS_WORKSPACE(stream, UNGIBBS_STREAM_SIZE(real, LEN, CAPACITY));
    UNGIBBS_WORKSPACE(fft, UNGIBBS_FFT_SIZE(real, LEN));
    UNGIBBS_WORKSPACE(concentration, UNGIBBS_CONCENTRATION_SIZE(real, LEN));
    UNGIBBS_WORKSPACE(sawtooth, UNGIBBS_SAWTOOTH_SIZE(real, LEN));
    UNGIBBS_WORKSPACE(chebyshev, UNGIBBS_CHEBYSHEV_SIZE(real, LEN));
    UNGIBBS_WORKSPACE(legendre, UNGIBBS_LEGENDRE_SIZE(real, LEN));
    UNGIBBS_WORKSPACE(interval, UNGIBBS_INTERVAL_SIZE(real, LEN, CAPACITY));
    UNGIBBS_WORKSPACE(gegenbauer, UNGIBBS_GEGENBAUER_SIZE(real, LEN, CAPACITY));
    UNGIBBS_WORKSPACE(spare, UNGIBBS_STREAM_SIZE(real, LEN, CAPACITY));
    real in[LEN], out[LEN], value;
    U(complex) modes[LEN / 2];
    U(edge) edges[CAPACITY];
    U(detection) found;
    U(report) report;
    U(stream_info) info;
    size_t count;
} m, before;

#define REFUSED(status, call) \
    (memcpy(&before, &m, sizeof m), CHECK((call) == (status)), CHECK(memcmp(&before, &m, sizeof m) == 0))

/* The faults that a sweep puts into one pointer at a time. */
static const ungibbs_status FAULTS[] = {UNGIBBS_NULL, UNGIBBS_MISALIGNED, UNGIBBS_OVERLAP, UNGIBBS_UNINITIALISED};
static ungibbs_status fault;
static int victim, seen, spoiled, refusals;
static void *written;

static void *spoil(const void *pointer, int nullable, int workspace) {
    void *bad = (void *)pointer;
    if (seen++ != victim) return bad;
    if (fault == UNGIBBS_NULL && !nullable) bad = NULL;
    if (fault == UNGIBBS_MISALIGNED) bad = (char *)bad + 2;
    if (fault == UNGIBBS_OVERLAP && !nullable && !workspace) bad = written;
    if (fault == UNGIBBS_UNINITIALISED && workspace) bad = m.spare;
    spoiled = bad != pointer;
    return bad;
}

#define WORK(pointer) spoil(pointer, 0, 1)
#define NEED(pointer) spoil(pointer, 0, 0)
#define MAYBE(pointer) spoil(pointer, 1, 0)

/* Tries each fault in each marked pointer of a call that writes `target`. Without a fault the call must succeed. */
#define SWEEP(target, call) \
    for (size_t f = 0; f < sizeof FAULTS / sizeof *FAULTS; f++) \
        for (victim = 0, seen = 1; victim < seen; victim++) { \
            fault = FAULTS[f], written = (target), seen = spoiled = 0; \
            memcpy(&before, &m, sizeof m); \
            ungibbs_status status = (call); \
            CHECK(status == (spoiled ? fault : UNGIBBS_OK)); \
            CHECK(!spoiled || memcmp(&before, &m, sizeof m) == 0); \
            refusals += spoiled; \
        }

#define INIT(routine, ...) \
    do { \
        size_t size = U(routine##_size)(__VA_ARGS__); \
        REFUSED(UNGIBBS_NULL, U(routine##_init)(NULL, size, __VA_ARGS__)); \
        REFUSED(UNGIBBS_MISALIGNED, U(routine##_init)((char *)m.routine + 2, size, __VA_ARGS__)); \
        REFUSED(UNGIBBS_WORKSPACE_TOO_SMALL, U(routine##_init)(m.routine, size - 1, __VA_ARGS__)); \
        CHECK(U(routine##_init)(m.routine, sizeof m.routine, __VA_ARGS__) == UNGIBBS_OK); \
    } while (0)

static void workspaces(void) {
    INIT(dering, LEN, CAPACITY);
    INIT(stream, LEN, CAPACITY);
    INIT(fft, LEN);
    INIT(concentration, LEN);
    INIT(sawtooth, LEN);
    INIT(chebyshev, LEN);
    INIT(legendre, LEN);
    INIT(interval, LEN, CAPACITY);
    INIT(gegenbauer, LEN, CAPACITY);

    CHECK(U(dering_size)(15, CAPACITY) == 0 && U(dering_size)(LEN, 0) == 0 && U(dering_size)(SIZE_MAX, SIZE_MAX) == 0);
    REFUSED(UNGIBBS_TOO_SHORT, U(dering_init)(m.dering, sizeof m.dering, 15, CAPACITY));
    REFUSED(UNGIBBS_PARAMETER, U(dering_init)(m.dering, sizeof m.dering, LEN, 0));
    REFUSED(UNGIBBS_UNINITIALISED, U(dering_process)(m.stream, m.out, LEN, NULL, NULL));
#ifdef DOUBLE
    REFUSED(UNGIBBS_UNINITIALISED, ungibbs_stream_reset_f32(m.stream));
#else
    REFUSED(UNGIBBS_UNINITIALISED, ungibbs_stream_reset_f64(m.stream));
#endif
    memcpy(m.spare, m.stream, sizeof m.spare);
    REFUSED(UNGIBBS_UNINITIALISED, U(stream_reset)(m.spare));
}

static void pointers(void) {
    U(options) options = {.size = sizeof options};
    U(filter) filter = {.size = sizeof filter, .kind = UNGIBBS_FILTER_FEJER};
    U(viscosity) viscosity = {.size = sizeof viscosity};

    SWEEP(m.dering, U(dering_process)(WORK(m.dering), NEED(m.out), LEN, MAYBE(&options), MAYBE(&m.report)))
    SWEEP(m.out, U(dering_resample)(WORK(m.dering), NEED(m.in), LEN, MAYBE(&options), NEED(m.out), LEN, MAYBE(&m.report)))
    SWEEP(m.out, U(dering_process_modes)(WORK(m.dering), NEED(m.modes), LEN / 2, NULL, NEED(m.out), LEN, NULL))
    SWEEP(m.stream, U(stream_push)(WORK(m.stream), NEED(m.in), LEN, NULL, NEED(m.out), LEN, NEED(&m.count), NULL, NULL))
    SWEEP(m.stream, U(stream_flush)(WORK(m.stream), MAYBE(&options), NEED(m.out), LEN, NEED(&m.count), NULL, NULL))
    SWEEP(m.stream, U(stream_describe)(WORK(m.stream), NEED(&m.info)))
    SWEEP(m.stream, U(stream_reset)(WORK(m.stream)))
    SWEEP(m.out, U(fft_forward)(WORK(m.fft), NEED(m.in), LEN, NEED(m.out)))
    SWEEP(m.fft, U(fft_inverse)(WORK(m.fft), NEED(m.in), LEN, NEED(m.out)))
    SWEEP(m.modes, U(series_modes)(NEED(m.in), LEN, NEED(m.modes), LEN / 2))
    SWEEP(m.out, U(series_set_modes)(NEED(m.modes), LEN / 2, NEED(m.out), LEN))
    SWEEP(m.in, U(series_evaluate)(NEED(m.in), LEN, 1, NEED(&m.value)))
    SWEEP(m.out, U(series_resample)(NEED(m.in), LEN, NEED(m.out), LEN))
    SWEEP(m.out, U(series_differentiate)(NEED(m.out), LEN, LEN))
    SWEEP(m.out, U(series_average_over_cells)(NEED(m.out), LEN))
    SWEEP(m.out, U(series_recover_point_values)(NEED(m.out), LEN))
    SWEEP(m.out, U(filter_apply)(NEED(m.out), LEN, MAYBE(&filter)))
    SWEEP(m.out, U(filter_apply_fourier)(NEED(m.out), LEN, MAYBE(&filter)))
    SWEEP(m.out, U(viscosity_apply_fourier)(NEED(m.in), LEN, 1, MAYBE(&viscosity), NEED(m.out)))
    SWEEP(m.out, U(viscosity_apply_legendre)(NEED(m.in), LEN, MAYBE(&viscosity), NEED(m.out)))
    SWEEP(m.concentration,
          U(concentration_detect)(WORK(m.concentration), 0, NEED(m.in), LEN, NULL, NEED(m.edges), CAPACITY, NEED(&m.found)))
    SWEEP(m.concentration,
          U(concentration_detect)(WORK(m.concentration), UNGIBBS_FOURIER, NEED(m.in), LEN, NULL, NEED(m.edges), 1,
                                   NEED(&m.found)))
    SWEEP(m.sawtooth, U(sawtooth_locate)(WORK(m.sawtooth), NEED(m.in), LEN, NULL, NEED(m.edges), 1, NEED(&m.count)))
    SWEEP(m.out,
          U(sawtooth_reconstruct)(WORK(m.sawtooth), NEED(m.in), LEN, NEED(m.edges), 1, MAYBE(&filter), NULL, NEED(m.out)))
    SWEEP(m.chebyshev, U(chebyshev_nodes)(WORK(m.chebyshev), NEED(m.out), LEN))
    SWEEP(m.out, U(chebyshev_forward)(WORK(m.chebyshev), NEED(m.in), LEN, NEED(m.out)))
    SWEEP(m.out, U(chebyshev_inverse)(WORK(m.chebyshev), NEED(m.in), LEN, NEED(m.out)))
    SWEEP(m.legendre, U(legendre_nodes)(WORK(m.legendre), NEED(m.out), LEN))
    SWEEP(m.out, U(legendre_forward)(WORK(m.legendre), NEED(m.in), LEN, NEED(m.out)))
    SWEEP(m.out, U(legendre_inverse)(WORK(m.legendre), NEED(m.in), LEN, NEED(m.out)))
    SWEEP(m.in, U(basis_evaluate)(0, NEED(m.in), LEN, 0, NEED(&m.value)))
    SWEEP(m.out, U(basis_differentiate)(0, NEED(m.out), LEN))
    U(interval_options) few = {sizeof few, UNGIBBS_BAND_LIMITED, 5};
    SWEEP(m.out, U(interval_process_modes)(WORK(m.interval), 0, NEED(m.in), LEN, MAYBE(&few), NEED(m.in), 2, NEED(m.out), NULL))
    SWEEP(m.out, U(interval_process_values)(WORK(m.interval), 0, NEED(m.in), LEN, NULL, NEED(m.in), 2, NEED(m.out), NULL))
    U(gegenbauer_options) low = {sizeof low, &(U(gegenbauer_choice)){1, 1}, 1, 0, 0};
    m.edges[0].position = 0;
    SWEEP(m.out, U(gegenbauer_reconstruct)(WORK(m.gegenbauer), 0, NEED(m.in), LEN, NEED(m.edges), 1, MAYBE(&low),
                                           NEED(m.in), 2, NEED(m.out)))
    const real partly_outside[] = {0, 2};
    REFUSED(UNGIBBS_PARAMETER, U(gegenbauer_reconstruct)(m.gegenbauer, 0, m.in, LEN, m.edges, 1, &low, partly_outside, 2, m.out));

    REFUSED(UNGIBBS_NULL, U(filter_apply)(m.out, LEN, NULL));
    REFUSED(UNGIBBS_OVERLAP, U(dering_process)(m.dering, m.out, LEN, NULL, (void *)(m.out + LEN - 2)));
    REFUSED(UNGIBBS_OVERLAP, U(series_resample)(m.in, 9, m.in + 8, 8));
    CHECK(U(series_resample)(m.out, 8, m.out + 8, 8) == UNGIBBS_OK);
}

static void values(void) {
    REFUSED(UNGIBBS_EMPTY, U(dering_process)(m.dering, NULL, 0, NULL, &m.report));
    REFUSED(UNGIBBS_WRONG_LENGTH, U(dering_process)(m.dering, m.out, LEN - 1, NULL, &m.report));
    REFUSED(UNGIBBS_TOO_LONG, U(dering_process)(m.dering, m.out, SIZE_MAX / 2, NULL, &m.report));
    REFUSED(UNGIBBS_TOO_SHORT, U(stream_push)(m.stream, m.in, LEN, NULL, m.out, LEN - 1, &m.count, NULL, NULL));
    m.out[5] = NAN;
    REFUSED(UNGIBBS_NOT_A_NUMBER, U(dering_process)(m.dering, m.out, LEN, NULL, &m.report));
    REFUSED(UNGIBBS_NOT_A_NUMBER, U(series_evaluate)(m.out, LEN, 0, &m.value));
    m.out[5] = INFINITY;
    REFUSED(UNGIBBS_INFINITE, U(fft_forward)(m.fft, m.out, LEN, m.in));
    m.out[5] = 0;
}

static void options(void) {
    struct { U(options) known; size_t later; } grown;
    CHECK(ungibbs_options_init(&grown, sizeof grown) == UNGIBBS_OK && grown.known.size == sizeof grown);
    CHECK(U(dering_process)(m.dering, m.out, LEN, &grown.known, NULL) == UNGIBBS_OK);
    grown.later = 1;
    REFUSED(UNGIBBS_OPTIONS_SIZE, U(dering_process)(m.dering, m.out, LEN, &grown.known, NULL));
    REFUSED(UNGIBBS_OPTIONS_SIZE, U(dering_process)(m.dering, m.out, LEN, &(U(options)){.size = 0}, NULL));
    REFUSED(UNGIBBS_NULL, ungibbs_options_init(NULL, sizeof grown));

    U(options) options = {.size = sizeof options, .data = 3};
    REFUSED(UNGIBBS_PARAMETER, U(dering_process)(m.dering, m.out, LEN, &options, NULL));
    options = (U(options)){.size = sizeof options, .response = (void *)m.out, .response_len = LEN / 2};
    REFUSED(UNGIBBS_OVERLAP, U(dering_process)(m.dering, m.out, LEN, &options, NULL));
    U(filter) filter = {.size = sizeof filter, .kind = UNGIBBS_FILTER_VANDEVEN, .order = 2.5};
    REFUSED(UNGIBBS_PARAMETER, U(filter_apply)(m.out, LEN, &filter));
    filter.kind = UNGIBBS_FILTER_CUSTOM;
    REFUSED(UNGIBBS_NULL, U(filter_apply)(m.out, LEN, &filter));
}

static void reenter(void *status, uint64_t sample, const U(edge) *edge) {
    CHECK(sample == LEN / 2 - 1 && edge->position == 0.5);
    REFUSED(UNGIBBS_BUSY, U(stream_init)(m.stream, sizeof m.stream, LEN, CAPACITY));
    REFUSED(UNGIBBS_BUSY, U(fft_init)(m.stream, sizeof m.stream, LEN));
    /* Other workspaces are free, even one that holds a copy of this one. */
    memcpy(m.spare, m.stream, sizeof m.spare);
    CHECK(U(stream_init)(m.spare, sizeof m.spare, LEN, CAPACITY) == UNGIBBS_OK);
    CHECK(U(fft_init)(m.fft, sizeof m.fft, LEN) == UNGIBBS_OK);
    *(ungibbs_status *)status = U(stream_reset)(m.stream);
}

static void reentry(void) {
    U(options) options = {.size = sizeof options, .data = UNGIBBS_POINTS};
    ungibbs_status inner = UNGIBBS_OK;
    CHECK(U(stream_push)(m.stream, m.in, LEN, &options, m.out, LEN, &m.count, reenter, &inner) == UNGIBBS_OK);
    CHECK(inner == UNGIBBS_BUSY && U(stream_reset)(m.stream) == UNGIBBS_OK);

    /* Memory that was kept over a restart in the middle of a call. */
    memcpy(m.stream, before.stream, sizeof m.stream);
    CHECK(U(stream_reset)(m.stream) == UNGIBBS_BUSY);
    CHECK(U(stream_init)(m.stream, sizeof m.stream, LEN, CAPACITY) == UNGIBBS_OK && U(stream_reset)(m.stream) == UNGIBBS_OK);
}

static void strings(void) {
    CHECK(strcmp(ungibbs_version(), UNGIBBS_VERSION) == 0);
    for (ungibbs_status status = UNGIBBS_OK; status <= UNGIBBS_TOO_MANY_STEPS; status++) {
        for (ungibbs_status other = -1; other < status; other++) {
            CHECK(strcmp(ungibbs_status_message(status), ungibbs_status_message(other)) != 0);
        }
    }
}

int main(void) {
    for (int i = LEN / 2; i < LEN; i++) m.in[i] = 1;
    workspaces();
    pointers();
    values();
    options();
    reentry();
    strings();
    printf("misuse: %d bad pointers refused in %s\n", refusals, sizeof(real) == 4 ? "f32" : "f64");
    return 0;
}
