/* Images: a rectangle whose modes and pixel means are known, in rows with gaps between them. */

#include <math.h>
#include <string.h>

#include "real.h"

enum { W = 40, H = 33, STRIDE = 43, SPAN = (H - 1) * STRIDE + W };
#define PI 3.14159265358979323846
#define GAP 77

typedef U(complex) pair;
static UNGIBBS_WORKSPACE(work, UNGIBBS_IMAGE_SIZE(real, W, H));
static UNGIBBS_WORKSPACE(complex_work, UNGIBBS_COMPLEX_IMAGE_SIZE(real, W, H));
static real ringing[2 * H * STRIDE], pixels[SPAN];
static pair modes[W * H], complex_pixels[SPAN];

/* Mode k of a pulse that reaches this far to either side of pixel 0, and its sum and its mean at pixel j. */
static double mode(int k, double reach, int n) { return k ? sin(2 * PI * k * reach / n) / (PI * k) : 2 * reach / n; }

static double sum(int j, double reach, int n) {
    double total = 0;
    for (int k = -(n / 2); k < n - n / 2; k++) total += mode(k, reach, n) * cos(2 * PI * k * j / n);
    return total;
}

static double mean(int j, double reach, int n) { return fmin(fmax(reach + 0.5 - fmin(j, n - j), 0), 1); }

/* The RMS error of values that lie `step` reals apart. The gaps must be as they were. */
static double error(const real *values, int step) {
    double total = 0;
    for (int i = 0; i < SPAN; i++) {
        int x = i % STRIDE, y = i / STRIDE;
        if (x >= W) CHECK(values[i * step] == GAP);
        else total += pow(values[i * step] - mean(x, 9.3, W) * mean(y, 7.6, H), 2);
    }
    return sqrt(total / (W * H));
}

int main(void) {
    U(image_options) options = {.size = sizeof options};
    U(image_report) report;
    for (int i = 0; i < 2 * H * STRIDE; i++)
        ringing[i] = i % STRIDE < W ? (real)(sum(i % STRIDE, 9.3, W) * sum(i / STRIDE, 7.6, H)) : GAP;
    for (int i = 0; i < W * H; i++) modes[i].re = (real)(mode(i % W - W / 2, 9.3, W) * mode(i / W - H / 2, 7.6, H));
    for (int i = 0; i < SPAN; i++) complex_pixels[i].re = GAP;
    const double bound = 0.3 * error(ringing, 1);

    CHECK(U(image_size)(1, 1) <= UNGIBBS_IMAGE_SIZE(real, 1, 1) && U(image_size)(0, 1) == 0);
    CHECK(U(image_init)(work, U(image_size)(W, H) - 1, W, H) == UNGIBBS_WORKSPACE_TOO_SMALL);
    CHECK(U(image_init)(work, sizeof work, W, H) == UNGIBBS_OK);
    CHECK(U(complex_image_init)(complex_work, sizeof complex_work, W, H) == UNGIBBS_OK);

    memcpy(pixels, ringing, sizeof pixels);
    CHECK(U(image_process)(work, pixels, H, W, STRIDE, NULL, NULL) == UNGIBBS_WRONG_LENGTH);
    CHECK(U(image_process)(work, pixels, W, H, W - 1, NULL, NULL) == UNGIBBS_PARAMETER);
    CHECK(U(image_process)(work, pixels, W, H, SIZE_MAX, NULL, NULL) == UNGIBBS_TOO_LONG);
    CHECK(U(image_process)(work, NULL, W, H, STRIDE, NULL, NULL) == UNGIBBS_NULL);
    CHECK(U(image_process)(complex_work, pixels, W, H, STRIDE, NULL, NULL) == UNGIBBS_UNINITIALISED);
    options.band_width = W;
    CHECK(U(image_process)(work, pixels, W, H, STRIDE, &options, NULL) == UNGIBBS_PARAMETER);
    pixels[STRIDE] = NAN;
    CHECK(U(image_process)(work, pixels, W, H, STRIDE, NULL, NULL) == UNGIBBS_NOT_A_NUMBER);
    pixels[STRIDE] = ringing[STRIDE];
    CHECK(memcmp(pixels, ringing, sizeof pixels) == 0);

    CHECK(U(image_process)(work, pixels, W, H, STRIDE, NULL, &report) == UNGIBBS_OK);
    CHECK(report.flags == (UNGIBBS_FLAG_RINGS | UNGIBBS_FLAG_HAS_EDGES) && error(pixels, 1) < bound);

    CHECK(U(image_survey)(work, ringing, W, H, STRIDE, 0, &report) == UNGIBBS_EMPTY);
    CHECK(U(image_survey)(work, ringing, W, H, STRIDE, 2, &report) == UNGIBBS_OK);
    CHECK((report.flags & UNGIBBS_FLAG_RINGS) && report.band_width == W && report.band_height == H);

    memcpy(pixels, ringing, sizeof pixels);
    options.band_height = H;
    options.centred = 1;
    CHECK(U(image_process_modes)(work, modes, W, &options, pixels, W, H, STRIDE, NULL) == UNGIBBS_OK);
    CHECK(error(pixels, 1) < bound);
    CHECK(U(complex_image_process_modes)(complex_work, modes, W, &options, complex_pixels, W, H, STRIDE, NULL) == 0);
    CHECK(error(&complex_pixels[0].re, 2) < bound);

    for (int i = 0; i < SPAN; i++) complex_pixels[i] = (pair){0, ringing[i]};
    CHECK(U(complex_image_survey)(complex_work, complex_pixels, W, H, STRIDE, 1, &report) == UNGIBBS_OK && (report.flags & UNGIBBS_FLAG_RINGS));
    CHECK(U(complex_image_process)(complex_work, complex_pixels, W, H, STRIDE, NULL, NULL) == UNGIBBS_OK);
    CHECK(error(&complex_pixels[0].im, 2) < bound);
    return 0;
}
