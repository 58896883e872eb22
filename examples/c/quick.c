/* The least that a program needs for quick deringing. With -DEMPTY it has none, which shows what that adds. */

#include "ungibbs.h"

#ifndef EMPTY
static UNGIBBS_WORKSPACE(quick, UNGIBBS_QUICK_SIZE(float, 8));
#endif

int main(void) {
    /* A block from the converter, with a step from 0 to 1 that rings at Nyquist. */
    static float block[256];
    float ringing = 0.1f;
    for (int j = 100; j < 256; j++, ringing *= -0.7f) block[j] = 1 + ringing;
#ifndef EMPTY
    ungibbs_quick_options options = {.size = sizeof options, .ends = UNGIBBS_OPEN};
    ungibbs_report_f32 report;
    if (ungibbs_quick_init_f32(quick, sizeof quick, 8) != UNGIBBS_OK) return 1;
    if (ungibbs_quick_process_f32(quick, block, 256, &options, &report) != UNGIBBS_OK) return 1;
    if (report.count != 1 || !(report.flags & UNGIBBS_FLAG_SMOOTHED) || block[101] < 0.98f) return 1;
#endif
    return block[200] < 0.99f;
}
