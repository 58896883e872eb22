/* The solvers with a flux as a callback, and the sharpening call, against exact solutions. */

#include <math.h>
#include <string.h>

#include "real.h"

#define N 128
#define PI 3.14159265358979323846

static UNGIBBS_WORKSPACE(eno, UNGIBBS_ENO_SIZE(real, N));
static UNGIBBS_WORKSPACE(viscous, UNGIBBS_FOURIER_SV_SIZE(real, N));
static UNGIBBS_WORKSPACE(sharpener, UNGIBBS_SHARPENER_SIZE(real, N, 4));

/* Traffic, whose top speed is the context. */
static real flow(void *top, real density) { return *(real *)top * density * (1 - density); }
static real speed(void *top, real density) { return *(real *)top * (1 - 2 * density); }

static real top = 2;

/* At t = 10, from 0.9 on (31.5, 95.5) and 0.2 elsewhere: the queue's back has moved by -2, and its front is a fan. */
static double queue(double x) { return x < 29.5 ? 0.2 : fmax(0.2, fmin(0.9, 0.5 - (x - 95.5) / 40)); }

static double error(const real *values) {
    double sum = 0;
    for (int j = 0; j < N; j++) sum += fabs(values[j] - queue(j));
    return sum / N;
}

static void sizes(void) {
    for (size_t len = 8; len <= 4096; len = len * 3 / 2 + 1) {
        CHECK(U(eno_size)(len) > 0 && U(eno_size)(len) <= UNGIBBS_ENO_SIZE(real, len));
        CHECK(U(fourier_sv_size)(len) > 0 && U(fourier_sv_size)(len) <= UNGIBBS_FOURIER_SV_SIZE(real, len));
        for (size_t capacity = 1; capacity < 100; capacity *= 3)
            CHECK(U(sharpener_size)(len, capacity) > 0 && U(sharpener_size)(len, capacity) <= UNGIBBS_SHARPENER_SIZE(real, len, capacity));
    }
    CHECK(U(eno_size)(7) == 0 && U(fourier_sv_size)(3) == 0 && U(sharpener_size)(4097, 1) == 0);
}

/* The Chebyshev series of a unit step at x = 3 on [2, 4], cut off at the nodes' degree. */
static void interval(void) {
    U(grid) grid = {.size = sizeof grid, .left = 2, .right = 4, .interval = 1, .basis = UNGIBBS_CHEBYSHEV};
    real values[N], places[3] = {2.99f, 3.01f, 4}, output[3];
    for (int j = 0; j < N; j++) {
        values[j] = 0.5;
        for (int k = 1; k < N; k += 2) values[j] -= (real)(2 * sin(k * PI / 2) / (k * PI) * cos(k * PI * j / (N - 1)));
    }
    CHECK(U(sharpener_process)(sharpener, values, N, &grid, places, 3, output, NULL) == UNGIBBS_OK);
    CHECK(fabs(output[0]) < 1e-3 && fabs(output[1] - 1) < 1e-3 && fabs(output[2] - 1) < 1e-3);
    places[2] = 5, output[0] = 7;
    CHECK(U(sharpener_process)(sharpener, values, N, &grid, places, 3, output, NULL) == UNGIBBS_PARAMETER && output[0] == 7);
    CHECK(U(sharpener_process)(sharpener, values, N, &grid, NULL, 3, output, NULL) == UNGIBBS_WRONG_LENGTH);
}

int main(void) {
    U(law) law = {.size = sizeof law, .flux = flow, .speed = speed, .context = &top, .period = N};
    U(eno_options) limited = {.size = sizeof limited, .limiter = 1, .limiter_m = -1};
    U(edge) edges[2];
    U(sharpening) found;
    real initial[N], values[N], sharp[N], time;
    size_t count;
    for (int j = 0; j < N; j++) initial[j] = j >= 32 && j < 96 ? 0.9f : 0.2f;
    sizes();

    CHECK(U(eno_init)(eno, sizeof eno, N, NULL, NULL) == UNGIBBS_NULL);
    CHECK(U(eno_init)(eno, sizeof eno, N, &law, &limited) == UNGIBBS_PARAMETER);
    CHECK(U(eno_advance)(eno, 1) == UNGIBBS_UNINITIALISED);
    CHECK(U(eno_init)(eno, sizeof eno, N, &law, NULL) == UNGIBBS_OK);
    CHECK(U(eno_set)(eno, initial, N, 5) == UNGIBBS_OK && U(eno_advance)(eno, 15) == UNGIBBS_OK);
    CHECK(U(eno_set)(eno, initial, N, (real)NAN) == UNGIBBS_PARAMETER && U(eno_advance)(eno, 14) == UNGIBBS_PARAMETER);
    CHECK(U(eno_get)(eno, values, N - 1, &time) == UNGIBBS_WRONG_LENGTH);
    CHECK(U(eno_get)(eno, values, N, &time) == UNGIBBS_OK && time == 15 && error(values) < 3e-3);
    CHECK(U(eno_edges)(eno, edges, 2, &count) == UNGIBBS_OK && count == 1);
    CHECK(fabs(edges[0].position - 29.5) < 1e-2 && fabs(edges[0].height - 0.7) < 1e-2);

    CHECK(U(fourier_sv_init)(viscous, sizeof viscous, N, &law, NULL) == UNGIBBS_OK);
    CHECK(U(eno_advance)(viscous, 10) == UNGIBBS_UNINITIALISED);
    CHECK(U(fourier_sv_set)(viscous, initial, N, 0) == UNGIBBS_OK && U(fourier_sv_advance)(viscous, 10) == UNGIBBS_OK);
    CHECK(U(fourier_sv_get)(viscous, values, N, NULL) == UNGIBBS_OK && error(values) < 1e-2);

    CHECK(U(sharpener_init)(sharpener, sizeof sharpener, N, 4) == UNGIBBS_OK);
    CHECK(U(sharpener_process)(sharpener, values, N, NULL, NULL, N, values, NULL) == UNGIBBS_OVERLAP);
    CHECK(U(sharpener_process)(sharpener, values, N, NULL, NULL, N, sharp, &found) == UNGIBBS_OK && error(sharp) < error(values) / 2);
    CHECK(found.count == 1 && found.flags == 0 && fabs(found.edges[0].position - 29.5) < 0.15);
    interval();

    /* A flux that turns to NaN, and a march that is too long, leave the last good state. */
    top = (real)NAN;
    CHECK(U(fourier_sv_advance)(viscous, 11) == UNGIBBS_BLOW_UP);
    CHECK(U(fourier_sv_get)(viscous, sharp, N, &time) == UNGIBBS_OK && time == 10 && !memcmp(sharp, values, sizeof sharp));
    top = 2, law.max_steps = 3;
    CHECK(U(eno_init)(eno, sizeof eno, N, &law, NULL) == UNGIBBS_OK && U(eno_set)(eno, initial, N, 0) == UNGIBBS_OK);
    CHECK(U(eno_advance)(eno, 10) == UNGIBBS_TOO_MANY_STEPS && U(eno_get)(eno, values, N, &time) == UNGIBBS_OK && time == 0);
    return 0;
}
