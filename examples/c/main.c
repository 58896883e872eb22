/* Removes the ringing from a pulse, and compares the result with the truth. */

#include <math.h>
#include <stdio.h>

#include "ungibbs.h"

enum { LEN = 256, CAPACITY = 8 };

static const double PI = 3.14159265358979323846, RISE = 60.3, FALL = 170.6;

static UNGIBBS_WORKSPACE(workspace, UNGIBBS_DERING_SIZE(float, LEN, CAPACITY));
static float samples[LEN];

/* A pulse of height 1 behind an ideal low-pass filter: its Fourier series, cut at Nyquist. */
static double ringing_pulse(int i) {
    double sum = (FALL - RISE) / LEN;
    for (int k = 1; k < LEN / 2; k++) {
        sum += (sin(2 * PI * k * (i - RISE) / LEN) - sin(2 * PI * k * (i - FALL) / LEN)) / (PI * k);
    }
    return sum;
}

static double largest_error(void) {
    double largest = 0;
    for (int i = 0; i < LEN; i++) largest = fmax(largest, fabs((double)samples[i] - (i > RISE && i < FALL)));
    return largest;
}

int main(void) {
    for (int i = 0; i < LEN; i++) samples[i] = (float)ringing_pulse(i);
    double before = largest_error();

    ungibbs_report_f32 report;
    ungibbs_status status = ungibbs_dering_init_f32(workspace, sizeof workspace, LEN, CAPACITY);
    if (status == UNGIBBS_OK) status = ungibbs_dering_process_f32(workspace, samples, LEN, NULL, &report);
    if (status != UNGIBBS_OK) {
        fprintf(stderr, "error: %s\n", ungibbs_status_message(status));
        return 1;
    }

    for (size_t j = 0; j < report.count; j++) {
        printf("a jump of %+.4f at %.4f\n", (double)report.edges[j].height, (double)report.edges[j].position);
    }
    printf("largest error: %.1e before, %.1e after\n", before, largest_error());

    int right = report.count == 2 && largest_error() < 1e-5;
    right = right && fabs((double)report.edges[0].position - RISE) < 1e-4;
    right = right && fabs((double)report.edges[1].position - FALL) < 1e-4;
    printf("ungibbs %s: %s\n", ungibbs_version(), right ? "as expected" : "NOT as expected");
    return !right;
}
